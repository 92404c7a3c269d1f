// Phong's reflection model (Phong, 1975): how much diffuse and specular light reaches a point.
// Works in view space. Twin: `src/stages/classic/light.rs`.

// Light at a point, before the material's colours are applied.
struct Illumination {
    diffuse: vec3f,
    specular: vec3f,
}

// The sum over all lights. `normal` is of unit length, and on the side that is seen.
fn illuminate(material: Material, position: vec3f, normal: vec3f, to_eye: vec3f) -> Illumination {
    // The usual three are spelled out: with a constant index, each keeps only the code it needs.
    var sum = add_light(Illumination(), 0u, material.shininess, position, normal, to_eye);
    sum = add_light(sum, 1u, material.shininess, position, normal, to_eye);
    sum = add_light(sum, 2u, material.shininess, position, normal, to_eye);
    if LIGHT_COUNT > 3u {
        for (var index = 3u; index < LIGHT_COUNT; index++) {
            sum = add_light(sum, index, material.shininess, position, normal, to_eye);
        }
    }
    return sum;
}

fn add_light(so_far: Illumination, index: u32, shininess: f32, position: vec3f, normal: vec3f, to_eye: vec3f) -> Illumination {
    var sum = so_far;
    if index < LIGHT_COUNT {
        let light = globals.lights[index];
        let arriving = incident(light, has_bit(PLACED_LIGHTS, index), position);
        let n_dot_l = dot(normal, arriving.to_light);
        sum.diffuse += arriving.color * max(n_dot_l, 0.0);
        if has_bit(SHINY_LIGHTS, index) {
            let reflected = reflection(normal, arriving.to_light, n_dot_l);
            sum.specular += arriving.color * (highlight(n_dot_l, reflected, to_eye, shininess) * light.specular);
        }
    }
    return sum;
}

// The direction to a light, mirrored in the normal.
fn reflection(normal: vec3f, to_light: vec3f, n_dot_l: f32) -> vec3f {
    return normal * (2.0 * n_dot_l) - to_light;
}

// On the lit side, the cosine between `reflected` and `to_eye` to the power `n`. Working with its
// square spares making `to_eye` a unit vector.
fn highlight(n_dot_l: f32, reflected: vec3f, to_eye: vec3f, n: f32) -> f32 {
    let along = dot(reflected, to_eye);
    let eye_squared = max(dot(to_eye, to_eye), TINY);
    let rim = highlight_rim(n);
    let seen = (min(n_dot_l, along) > 0.0) & (along * along > eye_squared * (rim * rim));
    let squared_cosine = clamp(along * along / eye_squared, TINY, 1.0);
    return select(0.0, power(squared_cosine, n * 0.5), seen);
}

// The cosine at which a highlight has become too faint to show.
fn highlight_rim(n: f32) -> f32 {
    let root = 1.0 - 5.0 / max(n, 5.0);
    return root * root;
}

// The unit direction to a light, and the colour that arrives from it.
struct Incident {
    to_light: vec3f,
    color: vec3f,
}

// `is_placed` says whether the light has a position, which a caller may know when it is compiled.
fn incident(light: Light, is_placed: bool, position: vec3f) -> Incident {
    if is_placed {
        let arriving = attenuate(light, position);
        return Incident(arriving.xyz, light_color(light.color) * arriving.w);
    }
    return Incident(light.position.xyz, light_color(light.color));
}

// The unit direction to a point or spot light, and in `w` the share of its light that arrives.
fn attenuate(light: Light, position: vec3f) -> vec4f {
    let offset = light.position.xyz - position;
    let distance = safe_length(offset);
    let to_light = offset * (1.0 / distance);
    let k = light.attenuation;
    let fading = max((k[2] * distance + k[1]) * distance + k[0], 1.0 / 1024.0);
    let cone = saturate(-dot(to_light, light.spot_axis) * light.spot_scale + light.spot_offset);
    let far = saturate(distance * light.inverse_range);
    let in_range = 1.0 - (far * far) * (far * far);
    return vec4f(to_light, cone * cone * (3.0 - 2.0 * cone) * in_range / fading);
}

// The direction from a point to the viewer; not of unit length.
fn toward_eye(position: vec3f) -> vec3f {
    return globals.eye.xyz - position * globals.eye.w;
}

// The same for whatever is seen at a place in pixels.
fn view_direction(pixel: vec2f) -> vec3f {
    return vec3f(pixel * globals.sight.xz + globals.sight.yw, 1.0);
}
