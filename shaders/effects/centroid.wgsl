// Keeps the shaded point near its pixel, where a triangle covers a sample but not the pixel's centre.
// Twin: `src/stages/effects/centroid.rs`.

fn keep_close(facet: Facet, at: Barycentrics, found: Weights) -> Weights {
    if SAMPLES == 1u {
        return found;
    }
    let half_size = vec2f(globals.size) * 0.5;
    let corners = transpose(mat3x3f(at.x * half_size.x, at.y * half_size.y, facet.w));
    var closest = found.corners;
    var point = weigh(closest, corners);
    if !(min_element(at.areas) < TINY && is_closer(vec3f(1.0, 0.0, 1.0), point)) {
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
    return Weights(closest, 1.0 / max(dot(at.areas, facet.w) / max(point.z, TINY), TINY));
}

fn is_closer(a: vec3f, b: vec3f) -> bool {
    let a_w = max(a.z, 0.0);
    let b_w = max(b.z, 0.0);
    return (a.x * a.x + a.y * a.y) * (b_w * b_w) < (b.x * b.x + b.y * b.y) * (a_w * a_w);
}

fn closest_on_edge(start: vec3f, end: vec3f) -> vec2f {
    let along = end * start.z - start * end.z;
    let to_end = max(dot(end, along), TINY);
    let from_start = max(-dot(start, along), 0.0);
    return vec2f(to_end, from_start) * (1.0 / (to_end + from_start));
}
