// Each pass ends by counting itself, which proves to the host that it was not cut off.
// Twin: `src/backend/wgsl/proof.rs`, which says why.

struct Proof {
    submission: u32,
    passes: u32,
}

@group(0) @binding(0) var<storage, read_write> proof: Proof;

@compute @workgroup_size(1)
fn count_compute_pass() {
    proof.passes += 1u;
}

struct Mark {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat, either) passes_before: u32,
}

// One triangle over the whole target, of which the scissor leaves the last pixel.
@vertex
fn cover(@builtin(vertex_index) corner: u32, @builtin(instance_index) passes_before: u32) -> Mark {
    let position = vec2f(vec2u(corner & 1u, corner >> 1u)) * 6.0 - 2.0;
    return Mark(vec4f(position, 0.5, 1.0), passes_before);
}

// A pixel that two clipped pieces share is shaded twice, and must still count once.
@fragment
fn count_render_pass(in: Mark) {
    if proof.passes == in.passes_before {
        proof.passes = in.passes_before + 1u;
    }
}
