// Last touches to a picture that stays in a texture. The pipeline's blend state does the work.
// Twin: `src/backend/finisher.rs`.

@group(0) @binding(0) var right_eye: texture_2d<f32>;

// One triangle over the whole target.
@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.5, 1.0);
}

@fragment
fn join_eyes(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return textureLoad(right_eye, vec2u(position.xy), 0);
}

@fragment
fn premultiply() -> @location(0) vec4f {
    return vec4f(0.0);
}
