// The Phong reflection model (Phong, 1975), in view space. Twin: `src/stages/light.rs`.

struct Illumination {
    diffuse: vec3f,
    specular: vec3f,
}

fn toward_eye(position_view: vec3f) -> vec3f {
    return sub3(globals.eye.xyz, scale3(position_view, globals.eye.w));
}

// The unit direction to a point or spot light, and in `w` the share of its light that arrives.
fn reach(light: Light, position_view: vec3f) -> vec4f {
    let offset = sub3(light.position.xyz, position_view);
    let span = length3(offset);
    let to_light = scale3(offset, div(1.0, span));
    let k = light.attenuation;
    let fading = max(mul_add(mul_add(span, k.z, k.y), span, k.x), 1.0 / 1024.0);
    let cone = saturate(mul_add(-dot3(to_light, light.spot_axis), light.spot_scale, light.spot_offset));
    return vec4f(to_light, div(mul(mul(cone, cone), mul_add(cone, -2.0, 3.0)), fading));
}

fn highlight(n_dot_l: f32, n_dot_v: f32, l_dot_v: f32, shininess: f32) -> f32 {
    let r_dot_v = sub(mul(add(n_dot_l, n_dot_l), n_dot_v), l_dot_v);
    let seen = (n_dot_l > 0.0) & (r_dot_v > 0.0) & (mul(sub(r_dot_v, 1.0), shininess) > -12.0);
    return select(0.0, power(clamp(r_dot_v, TINY, 1.0), shininess), seen);
}

// One turn of the twin's loop.
fn add_light(
    so_far: Illumination,
    index: u32,
    shininess: f32,
    position_view: vec3f,
    normal_view: vec3f,
    to_eye: vec3f,
) -> Illumination {
    var sum = so_far;
    if index < LIGHT_COUNT {
        let light = globals.lights[index];
        var color = light.color;
        var to_light = light.position.xyz;
        if ((PLACED_LIGHTS >> index) & 1u) != 0u {
            let reached = reach(light, position_view);
            to_light = reached.xyz;
            color = scale3(color, reached.w);
        }
        let n_dot_l = dot3(normal_view, to_light);
        sum.diffuse = add3(sum.diffuse, scale3(color, max(n_dot_l, 0.0)));
        if ((SHINY_LIGHTS >> index) & 1u) != 0u {
            let peak = highlight(n_dot_l, dot3(normal_view, to_eye), dot3(to_light, to_eye), shininess);
            sum.specular = add3(sum.specular, scale3(color, mul(peak, light.specular)));
        }
    }
    return sum;
}

fn illuminate(paint: Paint, position_view: vec3f, normal_view: vec3f) -> Illumination {
    let to_eye = unit3(toward_eye(position_view));
    // The usual three are spelled out: with a constant index, each keeps only the code it needs.
    var sum = add_light(Illumination(), 0u, paint.shininess, position_view, normal_view, to_eye);
    sum = add_light(sum, 1u, paint.shininess, position_view, normal_view, to_eye);
    sum = add_light(sum, 2u, paint.shininess, position_view, normal_view, to_eye);
    if LIGHT_COUNT > 3u {
        for (var index = 3u; index < LIGHT_COUNT; index++) {
            sum = add_light(sum, index, paint.shininess, position_view, normal_view, to_eye);
        }
    }
    return sum;
}
