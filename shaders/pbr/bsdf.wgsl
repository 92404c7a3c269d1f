// How one point of a material scatters light toward the viewer: a diffuse and a GGX lobe, under the
// others in `lobes.wgsl`. Twin: `src/stages/pbr/bsdf.rs`, which documents the fields.

const PHONG_F0 = 0.12;

struct Bsdf {
    to_eye: vec3f,
    normal: vec3f,
    alpha: f32,
    emissive: vec3f,
    occlusion: f32,
    roughness: f32,
    specular: vec3f,
    dielectric: vec2f,
    f0: vec3f,
    f90: f32,
    diffuse: vec3f,
    transmitted: vec3f,
    coat: Coat,
    sheen: Sheen,
    under_coat: f32,
    under_sheen: f32,
}

fn bsdf_at(inputs: Inputs, to_eye: vec3f) -> Bsdf {
    let material = inputs.material;
    let pbr = pbr_of(material);
    let tint = mapped_color(inputs, vertex_tint(material, inputs.surface.color.rgb), DIFFUSE_MAP);
    let base = tint_back(material, inputs.surface.side, tint * material.diffuse);
    let specular = mapped_color(inputs, material.specular, SPECULAR_MAP);
    let f90 = mapped_value(inputs, pbr.specular_strength, SPECULAR_STRENGTH_MAP);
    let f0 = saturate(specular) * select(PHONG_F0, f90, has(material, MICROFACETS));
    let metallic = mapped_value(inputs, pbr.metallic, METALLIC_MAP);
    var bsdf: Bsdf;
    bsdf.to_eye = to_eye;
    bsdf.normal = mapped_normal(inputs, NORMAL_MAP);
    bsdf.alpha = opacity(material, inputs.surface.color.a, inputs.texels);
    bsdf.emissive = mapped_color(inputs, material.emissive, EMISSIVE_MAP);
    bsdf.occlusion = mapped_value(inputs, 1.0, OCCLUSION_MAP);
    bsdf.roughness = mapped_value(inputs, pbr.roughness, ROUGHNESS_MAP);
    bsdf.specular = specular;
    bsdf.dielectric = vec2f(max_element(f0), f90);
    bsdf.f0 = mix(f0, saturate(base), metallic);
    bsdf.f90 = mix(f90, 1.0, metallic);
    bsdf.diffuse = base * (1.0 - metallic);
    bsdf.under_coat = 1.0;
    if has(material, TRANSMISSIVE) {
        let parts = transmit(inputs, bsdf.diffuse, bsdf.roughness);
        bsdf.diffuse = parts[0];
        bsdf.transmitted = parts[1];
    }
    if has(material, COAT) {
        bsdf.coat = coat_at(inputs, to_eye);
        bsdf.under_coat = 1.0 - bsdf.coat.share;
    }
    bsdf.under_sheen = bsdf.under_coat;
    if has(material, SHEEN) {
        bsdf.sheen = sheen_at(inputs, facing_cosine(bsdf.normal, to_eye));
        bsdf.under_sheen -= max_element(bsdf.sheen.color * bsdf.under_coat) * bsdf.sheen.albedo;
    }
    return bsdf;
}

// What is reflected of a white light of intensity 1 in the direction `to_light`.
fn reflect_light(material: Material, bsdf: Bsdf, light: Light, to_light: vec3f) -> Illumination {
    if !has(material, MICROFACETS) {
        let n_dot_l = dot(bsdf.normal, to_light);
        let peak = highlight(n_dot_l, reflection(bsdf.normal, to_light, n_dot_l), bsdf.to_eye, material.shininess);
        return Illumination(bsdf.diffuse * max(n_dot_l, 0.0), bsdf.specular * (peak * light.specular));
    }
    let toward = directions(to_light, bsdf.to_eye);
    let at = angles(bsdf.normal, toward);
    let grazing = schlick(dot(bsdf.to_eye, toward.halfway));
    let arriving = at.n_dot_l * bsdf.under_sheen;
    let entering = 1.0 - mix(bsdf.dielectric[0], bsdf.dielectric[1], grazing);
    var specular = mix(bsdf.f0, vec3f(bsdf.f90), grazing) * (ggx(at, bsdf.roughness) * arriving);
    if has(material, SHEEN) {
        specular += bsdf.sheen.color * bsdf.under_coat * (charlie(at, bsdf.sheen.roughness) * at.n_dot_l);
    }
    if has(material, COAT) {
        specular += vec3f(coat_direct(bsdf.coat, toward));
    }
    return Illumination(bsdf.diffuse * (entering * arriving), specular * light.specular);
}

// What is reflected of the light from all around, and the share of it that enters the dielectric.
struct Reflected {
    light: Illumination,
    entering: f32,
}

fn reflect_environment(material: Material, bsdf: Bsdf) -> Reflected {
    let arriving = irradiance(bsdf.normal);
    var specular = vec3f(0.0);
    var entering = bsdf.under_sheen;
    if has(material, MICROFACETS) || at_run_time(max_element(material.specular) > 0.0) {
        let lobe = albedos(facing_cosine(bsdf.normal, bsdf.to_eye), bsdf.roughness);
        let head_on = lobe.whole - lobe.grazing;
        let once = bsdf.f0 * head_on + bsdf.f90 * lobe.grazing;
        let again = bsdf.f0 * (1.0 / lobe.whole - 1.0) + 1.0;
        specular = once * again * mirrored(bsdf.normal, bsdf.to_eye, bsdf.roughness) * bsdf.under_sheen;
        entering *= 1.0 - (bsdf.dielectric[0] * head_on + bsdf.dielectric[1] * lobe.grazing);
    }
    if has(material, SHEEN) {
        specular += bsdf.sheen.color * bsdf.under_coat * arriving * bsdf.sheen.albedo;
    }
    if has(material, COAT) {
        specular += coat_environment(bsdf.coat, bsdf.to_eye);
    }
    let diffuse = bsdf.diffuse * arriving * entering;
    return Reflected(Illumination(diffuse, specular * globals.environment.specular), entering);
}
