// Finds what a triangle's surface is like at a pixel, with perspective-correct weights from the
// unclipped corners (Olano and Greer, 1997). Twin: `src/stages/interpolate.rs`.

struct Corner {
    position: vec3f,
    normal: vec3f,
    uv: vec2f,
    color: u32,
}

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

struct CornerLight {
    diffuse: mat3x3f,
    specular: mat3x3f,
}

struct Weighted {
    weights: vec3f,
    footprint: Footprint,
}

fn make_facet(corners: array<Corner, 3>) -> Facet {
    let a = corners[0];
    let b = corners[1];
    let c = corners[2];
    let first = clip_from_model(a.position).position.xyw;
    let second = clip_from_model(b.position).position.xyw;
    let third = clip_from_model(c.position).position.xyw;
    let clip = transpose(mat3x3f(first, second, third));
    let position_view = mat3x3f(view_from_model(a.position), view_from_model(b.position), view_from_model(c.position));
    let turn = select(-1.0, 1.0, dot3(cross3(sub3(second, first), sub3(third, first)), first) > 0.0);
    var normal_view: mat3x3f;
    if SHADING == SHADING_FLAT {
        let across = cross3(sub3(position_view[1], position_view[0]), sub3(position_view[2], position_view[0]));
        let normal = scale3(unit3(unit3(across)), placement().winding);
        normal_view = mat3x3f(normal, normal, normal);
    } else {
        normal_view = mat3x3f(view_from_normal(a.normal), view_from_normal(b.normal), view_from_normal(c.normal));
    }
    return Facet(
        clip[0], clip[1], clip[2], turn, mul(turn, placement().winding), position_view, normal_view,
        vec3f(a.uv.x, b.uv.x, c.uv.x), vec3f(a.uv.y, b.uv.y, c.uv.y), vec3u(a.color, b.color, c.color),
    );
}

fn facing_normal(normal_view: vec3f, side: f32) -> vec3f {
    return scale3(normal_view, div(side, length3(normal_view)));
}

// Twin: part of `light_corners`.
fn facet_centre(facet: Facet) -> vec3f {
    return weigh(vec3f(1.0 / 3.0), facet.position_view);
}

// Twin: part of `light_corners`.
fn light_point(paint: Paint, position_view: vec3f, normal_view: vec3f, side: f32) -> Illumination {
    return illuminate(paint, position_view, facing_normal(normal_view, side), toward_eye(position_view));
}

// Zero in Phong shading, where it is not read.
fn light_corners(paint: Paint, facet: Facet) -> CornerLight {
    var a: Illumination;
    var b: Illumination;
    var c: Illumination;
    if SHADING == SHADING_GOURAUD {
        a = light_point(paint, facet.position_view[0], facet.normal_view[0], facet.side);
        b = light_point(paint, facet.position_view[1], facet.normal_view[1], facet.side);
        c = light_point(paint, facet.position_view[2], facet.normal_view[2], facet.side);
    } else if SHADING == SHADING_FLAT {
        a = light_point(paint, facet_centre(facet), facet.normal_view[0], facet.side);
        b = a;
        c = a;
    }
    return CornerLight(mat3x3f(a.diffuse, b.diffuse, c.diffuse), mat3x3f(a.specular, b.specular, c.specular));
}

// The weights, and then the inverse of the areas' sum.
fn weights_of(signed_areas: vec3f) -> vec4f {
    let areas = max(signed_areas, vec3f(TINY));
    let inverse_sum = div(1.0, add(add(areas.x, areas.y), areas.z));
    return vec4f(scale3(areas, inverse_sum), inverse_sum);
}

fn is_closer(a: vec3f, b: vec3f) -> bool {
    let a_w = max(a.z, 0.0);
    let b_w = max(b.z, 0.0);
    return mul(add(mul(b.x, b.x), mul(b.y, b.y)), mul(a_w, a_w)) > mul(add(mul(a.x, a.x), mul(a.y, a.y)), mul(b_w, b_w));
}

fn closest_on_edge(start: vec3f, end: vec3f) -> vec2f {
    let along = sub3(scale3(end, start.z), scale3(start, end.z));
    let to_end = max(dot3(end, along), TINY);
    let from_start = max(-dot3(start, along), 0.0);
    let inverse_sum = div(1.0, add(to_end, from_start));
    return vec2f(mul(to_end, inverse_sum), mul(from_start, inverse_sum));
}

// Takes and gives what `weights_of` gives.
fn keep_close(facet: Facet, areas: vec3f, x: vec3f, y: vec3f, found: vec4f) -> vec4f {
    if SAMPLES == 1u {
        return found;
    }
    let half_size = vec2f(globals.size) * 0.5;
    let corners = transpose(mat3x3f(scale3(x, half_size.x), scale3(y, half_size.y), facet.w));
    var closest = found.xyz;
    var point = weigh(closest, corners);
    let is_outside = TINY > min(min(areas.x, areas.y), areas.z);
    if !(is_outside && is_closer(vec3f(1.0, 0.0, 1.0), point)) {
        return found;
    }
    for (var edge = 0u; edge < 3u; edge++) {
        let shares = vec3f(closest_on_edge(corners[edge], corners[(edge + 1u) % 3u]), 0.0);
        let on_edge = select(select(shares, shares.zxy, edge == 1u), shares.yzx, edge == 2u);
        let candidate = weigh(on_edge, corners);
        let wins = is_closer(candidate, point);
        closest = select(closest, on_edge, wins);
        point = select(point, candidate, wins);
    }
    let sum = max(div(dot3(areas, facet.w), max(point.z, TINY)), TINY);
    return vec4f(closest, div(1.0, sum));
}

fn weights_at(facet: Facet, pixel: vec2f) -> Weighted {
    let ndc = ndc_from_pixel(pixel);
    let x = sub3(facet.x, scale3(facet.w, ndc.x));
    let y = sub3(facet.y, scale3(facet.w, ndc.y));
    let areas = scale3(cross3(x, y), facet.turn);
    let kept = keep_close(facet, areas, x, y, weights_of(areas));
    let weights = kept.xyz;
    let inverse_sum = kept.w;

    let uv = vec2f(dot3(weights, facet.u), dot3(weights, facet.v));
    let u = sub3(facet.u, vec3f(uv.x));
    let v = sub3(facet.v, vec3f(uv.y));
    let step = ndc_per_pixel();
    let scale = mul(inverse_sum, facet.turn);
    let per_x = scale3(cross3(y, facet.w), mul(scale, step.x));
    let per_y = scale3(cross3(facet.w, x), mul(scale, step.y));
    return Weighted(weights, Footprint(uv, vec2f(dot3(per_x, u), dot3(per_x, v)), vec2f(dot3(per_y, u), dot3(per_y, v))));
}

fn blend_normals(facet: Facet, weights: vec3f) -> vec3f {
    let n = facet.normal_view;
    let change = add3(scale3(sub3(n[1], n[0]), weights.y), scale3(sub3(n[2], n[0]), weights.z));
    return add3(n[0], change);
}

fn corner_color(paint: Paint, word: u32) -> vec4f {
    let color = unpack_color(word);
    return select(color, vec4f(decode_srgb(color.rgb), color.a), has(paint, PAINT_LINEAR_COLORS));
}

fn blend_colors(paint: Paint, facet: Facet, weights: vec3f) -> vec4f {
    return add4(
        add4(scale4(corner_color(paint, facet.color.x), weights.x), scale4(corner_color(paint, facet.color.y), weights.y)),
        scale4(corner_color(paint, facet.color.z), weights.z),
    );
}

fn surface_at(paint: Paint, facet: Facet, corner_light: CornerLight, weights: vec3f, pixel: vec2f) -> Surface {
    let position_view = weigh(weights, facet.position_view);
    let normal_view = facing_normal(blend_normals(facet, weights), facet.side);
    var light = Illumination(weigh(weights, corner_light.diffuse), weigh(weights, corner_light.specular));
    if SHADING == SHADING_PHONG {
        light = illuminate(paint, position_view, normal_view, sight_line(pixel));
    }
    let color = blend_colors(paint, facet, weights);
    return Surface(-position_view.z, normal_view, facet.side, light, 1.0, color);
}
