// Finds the point of a triangle that a pixel shows, and its normal, colour and texture coordinates.
// The weights come from the unclipped corners in homogeneous coordinates (Olano and Greer, 1997).
// Twin: `src/stages/classic/interpolate.rs`, which documents the fields.

// What shading needs of a triangle. A matrix has a column for each corner.
struct Facet {
    x: vec3f,
    y: vec3f,
    w: vec3f,
    turn: f32,
    side: f32,
    position_view: mat3x3f,
    normal_view: mat3x3f,
    u: vec3f,
    v: vec3f,
    color: vec3u,
}

fn make_facet(corners: array<Corner, 3>) -> Facet {
    let a = corners[0];
    let b = corners[1];
    let c = corners[2];
    let points = transform(corners);
    let xyw = mat3x3f(points[0].position.xyw, points[1].position.xyw, points[2].position.xyw);
    let turn = select(-1.0, 1.0, dot(cross(xyw[1] - xyw[0], xyw[2] - xyw[0]), xyw[0]) > 0.0);
    let position_view = mat3x3f(view_from_model(a.position), view_from_model(b.position), view_from_model(c.position));
    var normal_view: mat3x3f;
    if SHADING == SHADING_FLAT {
        let across = cross(position_view[1] - position_view[0], position_view[2] - position_view[0]);
        let normal = safe_normalize(safe_normalize(across)) * placement().winding;
        normal_view = mat3x3f(normal, normal, normal);
    } else {
        normal_view = mat3x3f(view_from_normal(a.normal), view_from_normal(b.normal), view_from_normal(c.normal));
    }
    let by_axis = transpose(xyw);
    return Facet(
        by_axis[0], by_axis[1], by_axis[2], turn, turn * placement().winding, position_view, normal_view,
        vec3f(a.uv.x, b.uv.x, c.uv.x), vec3f(a.uv.y, b.uv.y, c.uv.y), vec3u(a.color, b.color, c.color),
    );
}

struct Barycentrics {
    // For each corner, in proportion: the area on the screen between the pixel and the opposite edge,
    // over the corner's w.
    areas: vec3f,
    x: vec3f,
    y: vec3f,
}

fn barycentrics(facet: Facet, pixel: vec2f) -> Barycentrics {
    let ndc = ndc_from_pixel(pixel);
    let x = facet.x - facet.w * ndc.x;
    let y = facet.y - facet.w * ndc.y;
    return Barycentrics(cross(x, y) * facet.turn, x, y);
}

struct Weights {
    corners: vec3f,
    inverse_sum: f32,
}

// Perspective-correct interpolation: the areas are over w, and dividing by their sum undoes that.
// Negative areas are dropped, so that nothing is extrapolated.
fn weights_at(signed_areas: vec3f) -> Weights {
    let areas = max(signed_areas, vec3f(TINY));
    let inverse_sum = 1.0 / sum(areas);
    return Weights(areas * inverse_sum, inverse_sum);
}

fn weigh(weights: vec3f, corners: mat3x3f) -> vec3f {
    return corners[0] * weights.x + corners[1] * weights.y + corners[2] * weights.z;
}

fn footprint_at(facet: Facet, at: Barycentrics, weights: Weights) -> Footprint {
    let uv = vec2f(dot(weights.corners, facet.u), dot(weights.corners, facet.v));
    let u = facet.u - uv.x;
    let v = facet.v - uv.y;
    let step = weights.inverse_sum * facet.turn * ndc_per_pixel();
    let per_x = cross(at.y, facet.w) * step.x;
    let per_y = cross(facet.w, at.x) * step.y;
    return Footprint(uv, vec2f(dot(per_x, u), dot(per_x, v)), vec2f(dot(per_y, u), dot(per_y, v)));
}

// One point of a surface.
struct Surface {
    position_view: vec3f,
    normal_view: vec3f,
    side: f32,
    color: vec4f,
}

fn surface_at(material: Material, facet: Facet, weights: vec3f) -> Surface {
    let normal_view = facing_normal(normal_at(facet, weights), facet.side);
    return Surface(weigh(weights, facet.position_view), normal_view, facet.side, color_at(material, facet, weights));
}

fn normal_at(facet: Facet, weights: vec3f) -> vec3f {
    let n = facet.normal_view;
    return n[0] + ((n[1] - n[0]) * weights.y + (n[2] - n[0]) * weights.z);
}

// A normal of unit length on the side that is seen: faces are lit from both.
fn facing_normal(normal_view: vec3f, side: f32) -> vec3f {
    return normal_view * (side / safe_length(normal_view));
}

fn color_at(material: Material, facet: Facet, weights: vec3f) -> vec4f {
    return corner_color(material, facet.color[0]) * weights.x
        + corner_color(material, facet.color[1]) * weights.y
        + corner_color(material, facet.color[2]) * weights.z;
}

fn corner_color(material: Material, word: u32) -> vec4f {
    let color = unpack_color(word);
    return select(color, vec4f(decode_srgb(color.rgb), color.a), has(material, LINEAR_COLORS));
}
