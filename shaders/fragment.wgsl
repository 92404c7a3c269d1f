// Gives a fragment its colour: puts the effects and the tone map around the classic or the physically
// based shading. Twin: `src/stages/fragment.rs`.

// The twin also has the terms, for pixel history.
struct Shaded {
    color: vec4f,
    tint: u32,
}

fn shade_classic(material: Material, surface: Surface, lit: Shadowed, texels: Texels, pixel: vec2f) -> Shaded {
    var colors = material_colors(material, surface.color.rgb, texels);
    colors.ambient = tint_back(material, surface.side, colors.ambient);
    colors.diffuse = tint_back(material, surface.side, colors.diffuse);
    let terms = occlude(material, apply_light(material, colors, lit.light), lit.occlusion);
    let alpha = opacity(material, surface.color.a, texels);
    return Shaded(finish(material, surface, pixel, sum_of_terms(terms), alpha), 0u);
}

fn shade_pbr(inputs: Inputs, pixel: vec2f) -> Shaded {
    if has(inputs.material, SKY) {
        return shade_sky(inputs, pixel);
    }
    let leaving = radiance(inputs, pixel);
    var surface = inputs.surface;
    surface.normal_view = leaving.normal;
    return Shaded(finish(inputs.material, surface, pixel, leaving.light, leaving.alpha), leaving.tint);
}

fn shade_sky(inputs: Inputs, pixel: vec2f) -> Shaded {
    let emissive = sky_radiance(inputs.material, view_direction(pixel));
    var color = finish(inputs.material, inputs.surface, pixel, emissive, 1.0);
    if has(inputs.material, SHADOWED) {
        color = vec4f(color.rgb * (1.0 - ground_shade(pixel)), color.a);
    }
    return Shaded(color, 0u);
}

fn shade_stroke(material: Material, segment: Segment, pixel: vec2f) -> Shaded {
    let point = stroke_at(segment, pixel);
    let lit = light_stroke(material, point);
    let occlusion = occlusion_at(material, point.distance, 1.0, pixel);
    let shaded = shade_classic(material, lit.surface, Shadowed(lit.light, occlusion), Texels(), pixel);
    return Shaded(select(shaded.color, vec4f(0.0), is_in_gap(material, segment, pixel)), 0u);
}

// Makes a fragment's colour of the light that leaves a point.
fn finish(material: Material, surface: Surface, pixel: vec2f, light: vec3f, alpha: f32) -> vec4f {
    let toned = select(light, tone_map(light), has(material, TONE_MAPPED));
    let rgb = saturate(restyle(material, surface, pixel, toned));
    let see_through = select(premultiply(rgb, alpha), OVERDRAW_HEAT, has(material, SHOW_OVERDRAW));
    return select(vec4f(rgb, 1.0), see_through, has(material, TRANSPARENT));
}
