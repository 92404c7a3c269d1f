// Adds up what a point reflects of the lights and of the environment.
// Twin: `src/stages/pbr/radiance.rs`.

const TEXEL_SLOTS = MAP_SLOTS;

struct Radiance {
    light: vec3f,
    alpha: f32,
    tint: u32,
    normal: vec3f,
}

fn radiance(inputs: Inputs, pixel: vec2f) -> Radiance {
    let material = inputs.material;
    let bsdf = bsdf_at(inputs, safe_normalize(view_direction(pixel)));
    let around = reflect_environment(material, bsdf);
    let occluders = occluders_at(material, inputs.surface, pixel);
    let occlusion = min(bsdf.occlusion, occluders.occlusion);
    let ambient = around.light.diffuse * (occlusion * globals.environment.diffuse);
    var diffuse = vec3f(0.0);
    var specular = around.light.specular * occlusion;
    for (var index = 0u; index != LIGHT_COUNT; index++) {
        let light = globals.lights[index];
        let arriving = incident(light, PLACED_LIGHTS != 0u && light.position.w != 0.0, inputs.surface.position_view);
        let reflected = reflect_light(material, bsdf, light, arriving.to_light);
        let color = arriving.color * light_visibility(occluders, index);
        diffuse += reflected.diffuse * color;
        specular += reflected.specular * color;
    }
    let terms = Terms(ambient, diffuse * globals.environment.diffuse, specular, bsdf.emissive * bsdf.under_coat);
    var leaving = Radiance(sum_of_terms(terms), bsdf.alpha, 0u, bsdf.normal);
    if has(material, TRANSMISSIVE) {
        let passing = saturate(bsdf.transmitted * around.entering);
        let clearest = max(max_element(passing), TINY);
        let glare = max_element(leaving.light) * globals.exposure;
        let cover = clamp(max(1.0 - clearest, glare), 1.0 / 255.0, 1.0);
        leaving.tint = pack_tint(mix(vec3f(1.0), passing * (1.0 / clearest), saturate(bsdf.alpha)));
        leaving.light *= 1.0 / cover;
        leaving.alpha *= cover;
    }
    return leaving;
}

fn sky_radiance(material: Material, to_eye: vec3f) -> vec3f {
    return prefiltered(-to_eye, pbr_of(material).roughness) + material.emissive;
}
