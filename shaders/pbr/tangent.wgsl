// Interpolates what only physically based materials need of a triangle: a tangent, and a second set
// of texture coordinates. Twin: `src/stages/pbr/tangent.rs`.

struct CornerExtra {
    // Its direction, and its handedness in `w`.
    tangent: vec4f,
    uv: vec2f,
}

fn view_from_tangent(tangent: vec4f) -> vec4f {
    return vec4f(linear_map(placement().view_from_model, tangent.xyz), tangent.w * placement().winding);
}

fn tangent_at(extras: array<CornerExtra, 3>, weights: vec3f) -> vec4f {
    return extras[0].tangent * weights.x + extras[1].tangent * weights.y + extras[2].tangent * weights.z;
}

fn with_second_uv(facet: Facet, extras: array<CornerExtra, 3>) -> Facet {
    var second = facet;
    second.u = vec3f(extras[0].uv.x, extras[1].uv.x, extras[2].uv.x);
    second.v = vec3f(extras[0].uv.y, extras[1].uv.y, extras[2].uv.y);
    return second;
}
