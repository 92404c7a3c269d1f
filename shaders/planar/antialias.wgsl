// Measures how much of a pixel a line's rectangle covers, with one invocation for each pixel.
// Twin: `src/planar/antialias.rs`.

var<private> sides: array<Boundary, 4>;

// Reads the sides as seen from this invocation's pixel, and moves past the list of pixels.
// False if there is no such pixel.
fn take_sides(index: u32) -> bool {
    let count = take();
    if index >= count {
        return false;
    }
    read_at += 2u * index;
    let pixel = take_pixel();
    let center = Point(from_int(pixel.x), from_int(pixel.y));
    read_at = 1u + 2u * count;
    for (var i = 0u; i < 4u; i++) {
        let side = take_boundary();
        sides[i] = Boundary(minus(side.origin, center), side.inward);
    }
    return true;
}

@compute @workgroup_size(GROUP)
fn covered_areas(@builtin(global_invocation_id) id: vec3u) {
    if !take_sides(id.x) {
        return;
    }
    // A side adds one corner at most. Rounding could in theory add more, hence the spare room.
    var corners: array<Point, 12>;
    var count = 4u;
    for (var i = 0u; i < count; i++) {
        let low = negate(HALF);
        corners[i] = Point(select(low, HALF, i == 1u || i == 2u), select(low, HALF, i >= 2u));
    }
    for (var s = 0u; s < 4u && count > 0u; s++) {
        var given = corners;
        let given_count = count;
        count = 0u;
        var before = given[given_count - 1u];
        var before_distance = distance_inside(sides[s], before);
        for (var i = 0u; i < given_count && count < 11u; i++) {
            let depth = distance_inside(sides[s], given[i]);
            if crosses(before_distance, depth) {
                corners[count] = cut(before, given[i], before_distance, depth);
                count++;
            }
            if !less(depth, ZERO) {
                corners[count] = given[i];
                count++;
            }
            before = given[i];
            before_distance = depth;
        }
    }
    var doubled = ZERO;
    for (var i = 1u; i < count; i++) {
        let first = corners[0];
        doubled = sub(doubled, perp_dot(minus(corners[i], first), minus(corners[i - 1u], first)));
    }
    write_at = 2u * id.x;
    put_pair(mul(doubled, HALF));
}

@compute @workgroup_size(GROUP)
fn covered_samples(@builtin(global_invocation_id) id: vec3u) {
    if !take_sides(id.x) {
        return;
    }
    let n = take();
    let offsets_at = read_at;
    var covered = 0u;
    for (var i = 0u; i < n * n; i++) {
        read_at = offsets_at + 2u * (i % n);
        let x = take_double();
        read_at = offsets_at + 2u * (i / n);
        let at = Point(x, take_double());
        var inside = true;
        for (var s = 0u; s < 4u && inside; s++) {
            inside = !less(distance_inside(sides[s], at), ZERO);
        }
        covered += u32(inside);
    }
    results[id.x] = covered;
}
