// What WGSL's own vectors lack. Twins: `src/stages/math/vector.rs` and `src/stages/math/lanes.rs`.

// A squared length below this counts as none at all.
const TINY: f32 = 0x1p-80f;

// Ties go to even, for sizes below 2^22.
fn nearest_int(x: f32) -> i32 {
    return bitcast<i32>(x + 12582912.0) - 0x4b400000;
}

fn sum(v: vec3f) -> f32 {
    return v.x + v.y + v.z;
}

fn min_element(v: vec3f) -> f32 {
    return min(min(v.x, v.y), v.z);
}

fn max_element(v: vec3f) -> f32 {
    return max(max(v.x, v.y), v.z);
}

// Never zero. Twin: `V3::length`.
fn safe_length(v: vec3f) -> f32 {
    return sqrt(max(dot(v, v), TINY));
}

// A zero vector stays zero. Twin: `V3::normalize`.
fn safe_normalize(v: vec3f) -> vec3f {
    return v * (1.0 / safe_length(v));
}

fn linear_map(rows: array<vec4f, 3>, v: vec3f) -> vec3f {
    return vec3f(dot(v, rows[0].xyz), dot(v, rows[1].xyz), dot(v, rows[2].xyz));
}

// Twin: `Rgba::unpack`.
fn unpack_color(word: u32) -> vec4f {
    let bytes = (vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
    return vec4f(vec4i(bytes)) * (1.0 / 255.0);
}
