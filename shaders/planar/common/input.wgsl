// Reads a kernel's parameters in the order in which `src/planar/twins` wrote them.

@group(0) @binding(0) var<storage, read> parameters: array<u32>;

var<private> read_at: u32 = 0u;

fn take() -> u32 {
    read_at++;
    return parameters[read_at - 1u];
}

fn take_int() -> i32 {
    return bitcast<i32>(take());
}

fn take_pixel() -> vec2i {
    return vec2i(take_int(), take_int());
}

fn take_double() -> Double {
    return Double(take(), take());
}

fn take_point() -> Point {
    return Point(take_double(), take_double());
}

fn take_boundary() -> Boundary {
    return Boundary(take_point(), take_point());
}
