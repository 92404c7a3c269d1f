// Finds the samples a triangle covers, using integer edge functions (Pineda, 1988) and the top-left
// rule, and its depth there. Twin: `src/stages/raster.rs`.
//
// Rust works out areas and edge values in 64 bits, which WGSL lacks. Here 32-bit arithmetic, which
// wraps, gives the low bits exactly, and a float estimate supplies what is above them.

struct SetUpTriangle {
    x: vec3i,
    id: u32,
    y: vec3i,
    depth_origin: f32,
    depth_slope: vec2f,
    depth_range: vec2f,
}

// Twin: one entry of `sample_offsets`.
fn sample_offset(sample: u32) -> vec2i {
    if SAMPLES == 1u {
        return vec2i(i32(HALF_PIXEL));
    }
    // A byte for each sample: x is 96, 224, 32 and 160, and y is 32, 96, 160 and 224.
    return vec2i((vec2u(0xa020e060u, 0xe0a06020u) >> vec2u(sample * 8u)) & vec2u(255u));
}

// Correctly rounded, and so zero only if the true area is.
fn doubled_area(corners: array<DevicePoint, 3>) -> f32 {
    let b = corners[1].position - corners[0].position;
    let c = corners[2].position - corners[0].position;
    let low = f32((b.x * c.y - b.y * c.x) & 0xffffff);
    let estimate = f32(b.x) * f32(c.y) - f32(b.y) * f32(c.x);
    return add(mul(round((estimate - low) * 0x1p-24f), 0x1p24f), low);
}

// Whether a triangle has area and is not culled.
// Twin: part of `orient`, whose other part is here in the set-up.
fn is_kept(area: f32, facing: i32) -> bool {
    return area != 0.0 && select(-1, 1, area > 0.0) != facing;
}

// For a triangle that is kept.
fn set_up(corners: array<DevicePoint, 3>, area: f32, id: u32) -> SetUpTriangle {
    let x = vec3i(corners[0].position.x, corners[1].position.x, corners[2].position.x);
    let y = vec3i(corners[0].position.y, corners[1].position.y, corners[2].position.y);
    let z = vec3f(corners[0].depth, corners[1].depth, corners[2].depth);
    let to_b = sub(z.y, z.x);
    let to_c = sub(z.z, z.x);
    let inverse_area = div(1.0, area);
    let slope = vec2f(
        mul(sub(mul(to_b, f32(y.z - y.x)), mul(to_c, f32(y.y - y.x))), inverse_area),
        mul(sub(mul(to_c, f32(x.y - x.x)), mul(to_b, f32(x.z - x.x))), inverse_area),
    );
    let range = vec2f(min(min(z.x, z.y), z.z), max(max(z.x, z.y), z.z));
    return SetUpTriangle(select(x.xzy, x, area > 0.0), id, select(y.xzy, y, area > 0.0), z.x, slope, range);
}

// The first pixel that can be covered, in `xy`, and the last, in `zw`, within the job's region.
// Twin: `SetUpTriangle::bounds`, with `pixel_span`.
fn triangle_bounds(triangle: SetUpTriangle) -> vec4i {
    let margin = select(32, i32(HALF_PIXEL), SAMPLES == 1u);
    let low = vec2i(min(min(triangle.x.x, triangle.x.y), triangle.x.z), min(min(triangle.y.x, triangle.y.y), triangle.y.z));
    let high = vec2i(max(max(triangle.x.x, triangle.x.y), triangle.x.z), max(max(triangle.y.x, triangle.y.y), triangle.y.z));
    return vec4i(
        max((low + (margin - 1)) >> vec2u(SUBPIXEL_BITS), vec2i(job.region_origin)),
        min((high - margin) >> vec2u(SUBPIXEL_BITS), vec2i(job.region_origin + job.region_size) - 1),
    );
}

// The three edges are the three components: this is each one's `a`.
// Twin: part of `SetUpTriangle::edge`.
fn edges_a(triangle: SetUpTriangle) -> vec3i {
    return triangle.y - triangle.y.yzx;
}

// Twin: part of `SetUpTriangle::edge`.
fn edges_b(triangle: SetUpTriangle) -> vec3i {
    return triangle.x.yzx - triangle.x;
}

// Each is zero or more if the sample is inside that edge; a step of one pixel adds `a` or `b`.
// Far from an edge only the sign is right, which is all that the steps across a tile need.
// The triangle covers the sample if none of the three is negative.
// Twin: `Edge::margin`.
fn edge_margins(triangle: SetUpTriangle, sample: vec2i) -> vec3i {
    let a = edges_a(triangle);
    let b = edges_b(triangle);
    let top_left = (a > vec3i(0)) | ((a == vec3i(0)) & (b > vec3i(0)));
    let dx = sample.x - triangle.x;
    let dy = sample.y - triangle.y;
    let shift = vec3u(SUBPIXEL_BITS);
    let fraction = (a * (dx & vec3i(255)) + b * (dy & vec3i(255)) - vec3i(!top_left)) >> shift;
    let wrapped = a * (dx >> shift) + b * (dy >> shift) + fraction;
    let estimate = vec3f(a) * vec3f(dx >> shift) + vec3f(b) * vec3f(dy >> shift);
    let far = select(vec3i(-0x40000000), vec3i(0x40000000), estimate > vec3f(0.0));
    return select(wrapped, far, abs(estimate) > vec3f(0x1p30f));
}

fn depth_at(triangle: SetUpTriangle, sample: vec2i) -> f32 {
    let offset = vec2f(sample - vec2i(triangle.x.x, triangle.y.x));
    let in_row = mul_add(offset.y, triangle.depth_slope.y, triangle.depth_origin);
    let depth = mul_add(offset.x, triangle.depth_slope.x, in_row);
    return min(max(depth, triangle.depth_range.x), triangle.depth_range.y);
}

// At four samples at once.
fn is_nearer(depth: vec4f, id: u32, than_depth: vec4f, than_id: vec4u) -> vec4<bool> {
    return (depth > than_depth) | ((depth == than_depth) & (depth > vec4f(0.0)) & (vec4u(id) < than_id));
}
