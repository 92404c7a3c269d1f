// Gives a point of a surface its colour, from its material, its textures, the light on it and the
// display options. Twin: `src/stages/shade.rs`.

const BACK_FACE_TINT = vec3f(0.85, 0.1, 0.35);
const OVERDRAW_HEAT = vec4f(0.26, 0.075, 0.02, 0.03);

struct Surface {
    distance: f32,
    normal_view: vec3f,
    side: f32,
    light: Illumination,
    color: vec4f,
}

alias Texels = array<vec4f, 4>;

fn sample_if_mapped(paint: Paint, slot: u32, footprint: Footprint) -> vec4f {
    if has_map(paint, slot) {
        return sample_map(paint.maps[slot], footprint);
    }
    return vec4f(1.0);
}

fn sample_maps(paint: Paint, footprint: Footprint) -> Texels {
    return Texels(
        sample_if_mapped(paint, 0u, footprint),
        sample_if_mapped(paint, 1u, footprint),
        sample_if_mapped(paint, 2u, footprint),
        sample_if_mapped(paint, 3u, footprint),
    );
}

fn apply_map(color: vec3f, paint: Paint, slot: u32, texels: Texels) -> vec3f {
    let map = paint.maps[slot];
    let mapped = mul3(color, add3(scale3(decode_srgb(texels[slot].rgb), map.gain), vec3f(map.base)));
    return select(color, mapped, has_map(paint, slot));
}

// Every step is exact, so none needs a fence.
fn in_stripe(place: f32, stripe: f32) -> bool {
    let eighths = place * 0.125;
    return stripe * 0.125 > eighths - floor(eighths);
}

fn restyle(paint: Paint, surface: Surface, pixel: vec2f, lit: vec3f) -> vec3f {
    var color = lit;
    let remoteness = saturate(mul(sub(surface.distance, globals.cue_start), globals.cue_scale));
    if has(paint, PAINT_HATCH_RISING | PAINT_HATCH_FALLING) {
        let down = select(-pixel.y, pixel.y, has(paint, PAINT_HATCH_RISING));
        color = select(color, scale3(color, 0.25), in_stripe(pixel.x + down, 2.0));
    }
    if has(paint, PAINT_SHOW_DEPTH) {
        color = decode_srgb(vec3f(sub(1.0, remoteness)));
    }
    if has(paint, PAINT_SHOW_NORMALS) {
        color = decode_srgb(scale3(add3(surface.normal_view, vec3f(1.0)), 0.5));
    }
    if has(paint, PAINT_DEPTH_CUE) {
        color = lerp3(saturate(color), globals.cue_color, mul(remoteness, globals.cue_strength));
    }
    return color;
}

// The colour alone; the twin also returns its terms, for pixel history.
fn shade(paint: Paint, surface: Surface, texels: Texels, pixel: vec2f) -> vec4f {
    var ambient = either(paint.ambient, paint.diffuse, AMBIENT_AS_DIFFUSE);
    var diffuse = paint.diffuse;
    var specular = either(paint.specular, paint.specular.rrr, WHITE_HIGHLIGHTS);
    var emissive = either(paint.emissive, vec3f(0.0), NO_EMISSION);
    var alpha = paint.opacity;
    if has(paint, PAINT_VERTEX_COLORS | PAINT_TEXTURED) {
        var tint = vec3f(1.0);
        if has(paint, PAINT_VERTEX_COLORS) {
            tint = decode_srgb(surface.color.rgb);
            alpha = mul(alpha, surface.color.a);
        }
        tint = apply_map(tint, paint, DIFFUSE_MAP, texels);
        specular = apply_map(specular, paint, SPECULAR_MAP, texels);
        emissive = apply_map(emissive, paint, EMISSIVE_MAP, texels);
        if has_map(paint, OPACITY_MAP) {
            let map = paint.maps[OPACITY_MAP];
            alpha = mul(alpha, mul_add(texels[OPACITY_MAP].a, map.gain, map.base));
        }
        ambient = mul3(ambient, tint);
        diffuse = mul3(diffuse, tint);
    }
    if has(paint, PAINT_TINT_BACK) && surface.side < 0.0 {
        ambient = BACK_FACE_TINT;
        diffuse = BACK_FACE_TINT;
    }
    if has(paint, PAINT_UNLIT) {
        ambient = vec3f(0.0);
        specular = vec3f(0.0);
    } else {
        ambient = mul3(ambient, either(globals.ambient, globals.ambient.rrr, WHITE_LIGHTS));
        diffuse = mul3(diffuse, surface.light.diffuse);
        specular = mul3(specular, surface.light.specular);
    }
    let lit = add3(add3(ambient, emissive), add3(diffuse, specular));
    let rgb = saturate(restyle(paint, surface, pixel, lit));
    alpha = select(0.0, saturate(alpha), alpha > 1.0 / 512.0);
    let see_through = select(vec4f(scale3(rgb, alpha), alpha), OVERDRAW_HEAT, has(paint, PAINT_SHOW_OVERDRAW));
    return select(vec4f(rgb, 1.0), see_through, has(paint, PAINT_TRANSPARENT));
}
