// Tells shading how much of each light reaches a point, from the shadow maps and the ambient occlusion.
// Twin: `src/stages/effects/occluders.rs`.

struct Occluders {
    occlusion: f32,
    takes_shadows: bool,
    position_view: vec3f,
    normal_view: vec3f,
}

fn occluders_at(material: Material, surface: Surface, pixel: vec2f) -> Occluders {
    let position_view = at_pixel_centre(surface.position_view, surface.normal_view, pixel);
    let occlusion = occlusion_at(material, -position_view.z, surface.normal_view.z, pixel);
    return Occluders(occlusion, has(material, SHADOWED), position_view, surface.normal_view);
}

fn light_visibility(occluders: Occluders, light: u32) -> f32 {
    if !may_have(SHADOWED | OCCLUDED) {
        return 1.0;
    }
    let shadow = globals.effects.shadows[light];
    if may_have(SHADOWED) && shadow.kind >= SHADOW_PARALLEL && occluders.takes_shadows {
        return filter_shadow(shadow, make_receiver(shadow, occluders.position_view, occluders.normal_view));
    }
    return select(1.0, occluders.occlusion, shadow.kind == SHADOW_FILL);
}

fn at_pixel_centre(position_view: vec3f, normal_view: vec3f, pixel: vec2f) -> vec3f {
    let to_eye = view_direction(pixel);
    let origin = vec3f(pixel * globals.effects.sight_origin.xz + globals.effects.sight_origin.yw, 0.0);
    let beside = origin + to_eye * position_view.z;
    let height = dot(normal_view, position_view - beside);
    return beside + to_eye * (height / max(dot(normal_view, to_eye), 1.0 / 16.0));
}

fn occlusion_at(material: Material, distance: f32, facing: f32, pixel: vec2f) -> f32 {
    if may_have(OCCLUDED) {
        return select(1.0, ambient_visibility(distance, facing, pixel), has(material, OCCLUDED));
    }
    return 1.0;
}

// The light on a surface after shadows, and its ambient occlusion.
struct Shadowed {
    light: Illumination,
    occlusion: f32,
}

// For any material; the twin's callers look at its flags first.
fn cast_shadows(material: Material, surface: Surface, unshadowed: Illumination, pixel: vec2f) -> Shadowed {
    if !has(material, SHADOWED | OCCLUDED) {
        return Shadowed(unshadowed, 1.0);
    }
    let occluders = occluders_at(material, surface, pixel);
    let to_eye = view_direction(pixel);
    var open = vec3f(0.0);
    var seen: Illumination;
    for (var index = 0u; index < LIGHT_COUNT; index++) {
        let own = add_light(Illumination(), index, material.shininess, surface.position_view, surface.normal_view, to_eye);
        if sum(own.diffuse) > 0.0 {
            let visibility = light_visibility(occluders, index);
            open += own.diffuse;
            seen.diffuse += own.diffuse * visibility;
            seen.specular += own.specular * visibility;
        }
    }
    if SHADING != SHADING_PHONG {
        let share = 1.0 - sum(open - seen.diffuse) / max(sum(open), TINY);
        seen = Illumination(unshadowed.diffuse * share, unshadowed.specular * share);
    }
    return Shadowed(seen, occluders.occlusion);
}

fn occlude(material: Material, open: Terms, occlusion: f32) -> Terms {
    var terms = open;
    if has(material, OCCLUDED) {
        terms.ambient *= occlusion;
        terms.diffuse = select(terms.diffuse, terms.diffuse * occlusion, has(material, UNLIT));
    }
    return terms;
}
