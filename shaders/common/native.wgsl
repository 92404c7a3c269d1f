// The driver's own float arithmetic, under the names of `exact.wgsl`. The `gpu` back end draws
// triangles with it, as any other program would.

fn fence(x: f32) -> f32 {
    return x;
}

fn add(a: f32, b: f32) -> f32 {
    return a + b;
}

fn sub(a: f32, b: f32) -> f32 {
    return a - b;
}

fn mul(a: f32, b: f32) -> f32 {
    return a * b;
}

fn div(a: f32, b: f32) -> f32 {
    return a / b;
}

fn root(x: f32) -> f32 {
    return sqrt(x);
}
