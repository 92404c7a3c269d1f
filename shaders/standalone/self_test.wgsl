// Runs the arithmetic of `math/exact.wgsl` on given operands, for `rasterscope check`.
// Twin: `src/compare/check/arithmetic.rs`, which lists the same results in the same order.

@group(0) @binding(0) var<uniform> zero: vec4u;
@group(0) @binding(1) var<storage, read> operands: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> results: array<array<f32, 8>>;

fn hidden_zero() -> u32 {
    return zero.x;
}

@compute @workgroup_size(64)
fn self_test(@builtin(global_invocation_id) id: vec3u) {
    let a = operands[id.x].x;
    let b = operands[id.x].y;
    let c = operands[id.x].z;
    results[id.x] = array(
        a + b,
        a - b,
        a * b,
        a * b + c,
        a * b + a * c,
        (a + b) - b,
        a / b,
        sqrt(abs(b)),
    );
}
