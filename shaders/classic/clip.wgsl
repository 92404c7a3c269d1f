// Cuts a triangle to the view volume in homogeneous coordinates. This comes before the division by w,
// which would mirror what is behind the eye into the picture. Twin: `src/stages/classic/clip.rs`.

// The twin keeps the corners and their count in one struct. FXC, which DirectX 12 falls back on,
// cannot write to an array inside a struct at an index that varies, so here they are kept apart.
alias Polygon = array<ClipPoint, MAX_CORNERS>;

// Cuts away what is out of view, one plane after another (Sutherland and Hodgman, 1974). It fills
// `polygon`, and returns how many corners that has. `set_up_triangles` has already accepted or
// rejected every triangle that its outcodes decide.
fn clip(corners: array<ClipPoint, 3>, polygon: ptr<function, Polygon>) -> u32 {
    (*polygon)[0] = corners[0];
    (*polygon)[1] = corners[1];
    (*polygon)[2] = corners[2];
    var count = 3u;
    for (var plane = 0u; plane < PLANES; plane++) {
        // The result is copied and not the input: Mesa 25 miscompiles a copy of the input on OpenGL.
        var kept: Polygon;
        let given_count = count;
        count = 0u;
        for (var index = 0u; index < given_count; index++) {
            let start = (*polygon)[index];
            let end = (*polygon)[select(index + 1u, 0u, index + 1u == given_count)];
            let at_start = plane_distance(plane, start);
            let at_end = plane_distance(plane, end);
            if at_start >= 0.0 && count < MAX_CORNERS {
                kept[count] = start;
                count++;
            }
            if min(at_start, at_end) < 0.0 && max(at_start, at_end) > 0.0 && count < MAX_CORNERS {
                let leaves = at_start > 0.0;
                kept[count] = crossing(plane, select_point(end, start, leaves), select_point(start, end, leaves));
                count++;
            }
        }
        *polygon = kept;
    }
    return count;
}

// Zero on the plane, and positive on its inner side: left, right, bottom, top, near, far and section.
fn plane_distance(plane: u32, point: ClipPoint) -> f32 {
    let p = point.position;
    switch plane {
        case 0u: { return p.w + p.x; }
        case 1u: { return p.w - p.x; }
        case 2u: { return p.w + p.y; }
        case 3u: { return p.w - p.y; }
        case 4u: { return p.w - p.z; }
        case 5u: { return p.z; }
        default: { return point.kept; }
    }
}

// Bit `n` is set if the point lies outside plane `n`.
fn outcode(point: ClipPoint) -> u32 {
    return outside_bit(0u, point) | outside_bit(1u, point) | outside_bit(2u, point) | outside_bit(3u, point)
        | outside_bit(4u, point) | outside_bit(5u, point) | outside_bit(6u, point);
}

// Twin: part of `outcode`.
fn outside_bit(plane: u32, point: ClipPoint) -> u32 {
    return u32(plane_distance(plane, point) < 0.0) << plane;
}

// Where an edge crosses a plane, put exactly on it. It is always found from the inside end, so that
// both triangles on the edge get just the same point.
fn crossing(plane: u32, inside: ClipPoint, outside: ClipPoint) -> ClipPoint {
    let within = plane_distance(plane, inside);
    let beyond = plane_distance(plane, outside);
    var point = point_between(inside, outside, within / (within - beyond));
    let p = point.position;
    switch plane {
        case 0u: { point.position.x = -p.w; }
        case 1u: { point.position.x = p.w; }
        case 2u: { point.position.y = -p.w; }
        case 3u: { point.position.y = p.w; }
        case 4u: {
            let on_plane = select(p.z, p.w, inside.position.w == outside.position.w);
            point.position = vec4f(p.xy, on_plane, on_plane);
        }
        case 5u: { point.position.z = 0.0; }
        default: { point.kept = 0.0; }
    }
    return point;
}

fn point_between(a: ClipPoint, b: ClipPoint, t: f32) -> ClipPoint {
    return ClipPoint(mix(a.position, b.position, t), mix(a.kept, b.kept, t));
}

// No twin: Rust chooses between points with `if`.
fn select_point(a: ClipPoint, b: ClipPoint, takes_b: bool) -> ClipPoint {
    return ClipPoint(select(a.position, b.position, takes_b), select(a.kept, b.kept, takes_b));
}
