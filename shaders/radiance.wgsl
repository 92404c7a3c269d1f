// The per-pixel path: adds up what a point reflects of the lights and of its surroundings.
// Twin: `src/stages/radiance.rs`.

const PLAIN_F0 = 0.04f;

struct Reflected {
    diffuse: vec3f,
    specular: vec3f,
}

struct Outlook {
    to_eye: vec3f,
    n_dot_v: f32,
    f0: vec3f,
    f90: f32,
    coat: f32,
    sheen: vec3f,
    base: f32,
    sheen_albedo: f32,
}

struct Surrounding {
    reflected: Reflected,
    entering: f32,
}

fn make_outlook(paint: Paint, material: Resolved, to_eye: vec3f) -> Outlook {
    let n_dot_v = facing_cosine(material.normal, to_eye);
    var coat = 0.0;
    var sheen = vec3f(0.0);
    var base = 1.0;
    var sheen_albedo = 0.0;
    if has(paint, PAINT_COAT) {
        let grazing = schlick(facing_cosine(material.coat_normal, to_eye));
        coat = mul(material.coat, mul_add(grazing, 1.0f - PLAIN_F0, PLAIN_F0));
        base = sub(1.0, coat);
    }
    if has(paint, PAINT_SHEEN) {
        sheen = scale3(material.sheen, base);
        sheen_albedo = albedos(n_dot_v, material.sheen_roughness).sheen;
        base = sub(base, mul(greatest(sheen), sheen_albedo));
    }
    let f0 = lerp3(material.f0, saturate(material.base), material.metallic);
    let f90 = lerp(material.f90, 1.0, material.metallic);
    return Outlook(to_eye, n_dot_v, f0, f90, coat, sheen, base, sheen_albedo);
}

fn direct(paint: Paint, material: Resolved, outlook: Outlook, light: Light, to_light: vec3f) -> Reflected {
    let to_eye = outlook.to_eye;
    if !is_pbr(paint) {
        let n_dot_l = dot3(material.normal, to_light);
        let peak = highlight(n_dot_l, reflection(material.normal, to_light, n_dot_l), to_eye, paint.shininess);
        return Reflected(scale3(material.diffuse, max(n_dot_l, 0.0)), scale3(material.specular, mul(peak, light.specular)));
    }
    let halfway = unit3(add3(to_light, to_eye));
    let at_base = angles(material.normal, to_light, to_eye, halfway);
    let grazing = schlick(dot3(to_eye, halfway));
    let arriving = mul(at_base.n_dot_l, outlook.base);
    let entering = sub(1.0, lerp(greatest(material.f0), material.f90, grazing));
    let fresnel = lerp3(outlook.f0, vec3f(outlook.f90), grazing);
    var specular = scale3(fresnel, mul(ggx(at_base, material.roughness), arriving));
    if has(paint, PAINT_SHEEN) {
        let lobe = mul(charlie(at_base, material.sheen_roughness), at_base.n_dot_l);
        specular = add3(specular, scale3(outlook.sheen, lobe));
    }
    if has(paint, PAINT_COAT) {
        let at_coat = angles(material.coat_normal, to_light, to_eye, halfway);
        let lobe = mul(ggx(at_coat, material.coat_roughness), at_coat.n_dot_l);
        specular = add3(specular, vec3f(mul(lobe, outlook.coat)));
    }
    return Reflected(scale3(material.diffuse, mul(entering, arriving)), scale3(specular, light.specular));
}

fn mirrored(normal: vec3f, to_eye: vec3f, roughness: f32) -> vec3f {
    let alpha = mul(roughness, roughness);
    let mirror = reflection(normal, to_eye, dot3(normal, to_eye));
    let direction = lerp3(mirror, normal, mul(alpha, mul_add(alpha, 0.5, 0.5)));
    return add3(prefiltered(direction, roughness), globals.surroundings.even);
}

fn surrounding(paint: Paint, material: Resolved, outlook: Outlook) -> Surrounding {
    let irradiance = add3(prefiltered_at_end(material.normal, ROUGHEST_LEVEL), globals.surroundings.even);
    var specular = vec3f(0.0);
    var entering = outlook.base;
    if is_pbr(paint) || at_run_time(greatest(paint.specular) > 0.0) {
        let lobe = albedos(outlook.n_dot_v, material.roughness);
        let head_on = sub(lobe.whole, lobe.grazing);
        let once = add3(scale3(outlook.f0, head_on), vec3f(mul(outlook.f90, lobe.grazing)));
        let again = add3(scale3(outlook.f0, sub(div(1.0, lobe.whole), 1.0)), vec3f(1.0));
        let light = mirrored(material.normal, outlook.to_eye, material.roughness);
        specular = scale3(mul3(mul3(once, again), light), outlook.base);
        let lost = add(mul(greatest(material.f0), head_on), mul(material.f90, lobe.grazing));
        entering = mul(entering, sub(1.0, lost));
    }
    if has(paint, PAINT_SHEEN) {
        specular = add3(specular, scale3(mul3(outlook.sheen, irradiance), outlook.sheen_albedo));
    }
    if has(paint, PAINT_COAT) {
        let light = mirrored(material.coat_normal, outlook.to_eye, material.coat_roughness);
        specular = add3(specular, scale3(light, outlook.coat));
    }
    let diffuse = scale3(mul3(material.diffuse, irradiance), entering);
    return Surrounding(Reflected(diffuse, scale3(specular, globals.surroundings.specular)), entering);
}

fn shade_sky(paint: Paint, point: Point, pixel: vec2f) -> Shaded {
    let emissive = add3(prefiltered(-sight_line(pixel), paint.pbr.roughness), paint.emissive);
    var color = finish(paint, 0.0, point.normal_view, pixel, emissive, 1.0);
    if (USED_FLAGS & PAINT_SHADOWED) != 0u && has(paint, PAINT_SHADOWED) {
        color = vec4f(scale3(color.rgb, sub(1.0, ground_shade(pixel))), color.a);
    }
    return Shaded(color, 0u);
}

fn shade_per_pixel(paint: Paint, point: Point, texels: Texels, pixel: vec2f) -> Shaded {
    if always(PAINT_SKY) || has(paint, PAINT_SKY) {
        return shade_sky(paint, point, pixel);
    }
    let material = resolve_material(paint, point, slots_of(paint, texels));
    let outlook = make_outlook(paint, material, unit3(sight_line(pixel)));
    let around = surrounding(paint, material, outlook);
    let shadowing = shadowing_at(paint, point.position_view, point.normal_view, pixel);
    let occlusion = min(material.occlusion, shadowing.occlusion);
    let ambient = scale3(around.reflected.diffuse, mul(occlusion, globals.surroundings.diffuse));
    var specular = scale3(around.reflected.specular, occlusion);
    var diffuse = vec3f(0.0);
    for (var index = 0u; index != LIGHT_COUNT; index++) {
        let light = globals.lights[index];
        let arriving = incident(light, PLACED_LIGHTS != 0u && light.position.w != 0.0, point.position_view);
        let reflected = direct(paint, material, outlook, light, arriving.to_light);
        let color = scale3(arriving.color, light_visibility(shadowing, index));
        diffuse = add3(diffuse, mul3(reflected.diffuse, color));
        specular = add3(specular, mul3(reflected.specular, color));
    }
    diffuse = scale3(diffuse, globals.surroundings.diffuse);
    let emissive = scale3(material.emissive, sub(1.0, outlook.coat));
    var lit = add3(add3(ambient, emissive), add3(diffuse, specular));
    var alpha = material.alpha;
    var tint = 0u;
    if has(paint, PAINT_TRANSMISSIVE) {
        let passing = saturate(scale3(material.transmitted, around.entering));
        let clearest = max(greatest(passing), TINY);
        let glare = mul(greatest(lit), globals.exposure);
        let cover = clamp(max(sub(1.0, clearest), glare), 1.0f / 255.0f, 1.0);
        let hue = scale3(passing, div(1.0, clearest));
        tint = pack_tint(lerp3(vec3f(1.0), hue, saturate(alpha)));
        lit = scale3(lit, div(1.0, cover));
        alpha = mul(alpha, cover);
    }
    return Shaded(finish(paint, -point.position_view.z, material.normal, pixel, lit, alpha), tint);
}
