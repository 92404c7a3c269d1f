// The display options that change a surface's colour: hatching, depth cueing and the diagnostic styles.
// Twins: `src/stages/effects/style.rs`, and for `StyleValues`, `src/frame/material.rs`.

const BACK_FACE_TINT = vec3f(0.85, 0.1, 0.35);
const OVERDRAW_HEAT = vec4f(0.26, 0.075, 0.02, 0.03);

struct StyleValues {
    cue_color: vec3f,
    cue_strength: f32,
    cue_start: f32,
    cue_scale: f32,
    padding: vec2u,
}

fn tint_back(material: Material, side: f32, color: vec3f) -> vec3f {
    return select(color, BACK_FACE_TINT, has(material, TINT_BACK) & (side < 0.0));
}

fn in_stripe(place: f32, length: f32) -> bool {
    let eighths = place * 0.125;
    return eighths - floor(eighths) < length * 0.125;
}

fn restyle(material: Material, surface: Surface, pixel: vec2f, lit: vec3f) -> vec3f {
    var color = lit;
    let style = globals.style;
    let distance = -surface.position_view.z;
    let remoteness = saturate((distance - style.cue_start) * style.cue_scale);
    if has(material, HATCH_RISING | HATCH_FALLING) {
        let down = select(-pixel.y, pixel.y, has(material, HATCH_RISING));
        color = select(color, color * 0.25, in_stripe(pixel.x + down, 2.0));
    }
    if has(material, SHOW_DEPTH) {
        color = decode_srgb(vec3f(1.0 - remoteness));
    }
    if has(material, SHOW_NORMALS) {
        color = decode_srgb((surface.normal_view + 1.0) * 0.5);
    }
    if has(material, DEPTH_CUE) {
        color = mix(saturate(color), style.cue_color, remoteness * style.cue_strength);
    }
    return color;
}
