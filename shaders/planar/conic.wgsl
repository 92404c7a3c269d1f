// Walks an octant of a circle or a quadrant of an ellipse. Twin: `src/planar/conic.rs`.
// One invocation does each walk. Where its length is not known ahead, the first result gives it.

@compute @workgroup_size(1)
fn midpoint_circle() {
    var at = vec2i(0, take_int());
    var decision = take_int();
    let scale = take_int();
    write_at = 1u;
    put_pixel(at);
    put_int(decision);
    while at.x < at.y {
        at.x += 1;
        if decision >= 0 {
            at.y -= 1;
            decision -= scale * 2 * at.y;
        }
        decision += scale * (2 * at.x + 1);
        put_pixel(at);
        put_int(decision);
    }
    results[0] = write_at / 3u;
}

@compute @workgroup_size(1)
fn polar_circle() {
    var at = Point(ZERO, from_int(take_int()));
    let turns = take();
    let turn = take_point();
    for (var k = 0u; k <= turns; k++) {
        put_pixel(vec2i(round_half_up(at.xy), round_half_up(at.zw)));
        at = Point(dot_product(at, turn), perp_dot(turn, at));
    }
}

fn square(value: i32) -> Wide {
    return wide_product(u32(abs(value)), u32(abs(value)));
}

// Four times the implicit function, at a point given in half pixels. Negative inside.
fn ellipse_function(radii: vec2i, halves: vec2i) -> Wide {
    let sum = wide_add(square(radii.y * halves.x), square(radii.x * halves.y));
    return wide_sub(sum, square(2 * radii.x * radii.y));
}

fn put_step(at: vec2i, region: u32, decision: Wide) {
    put_pixel(at);
    put(region);
    put_pair(decision);
}

@compute @workgroup_size(1)
fn midpoint_ellipse() {
    let radii = take_pixel();
    let squares = vec2u(radii * radii);
    var at = vec2i(0, radii.y);
    write_at = 1u;
    while wide_less(wide_product(squares.y, u32(at.x)), wide_product(squares.x, u32(at.y))) {
        let decision = ellipse_function(radii, 2 * at + vec2i(2, -1));
        put_step(at, 1u, decision);
        at += vec2i(1, -i32(decision.y < SIGN));
    }
    while at.y > 0 {
        let decision = ellipse_function(radii, 2 * at + vec2i(1, -2));
        put_step(at, 2u, decision);
        at += vec2i(i32(decision.y >= SIGN || wide_is_zero(decision)), -1);
    }
    for (; at.x <= radii.x; at.x++) {
        put_step(at, 0u, Wide());
    }
    results[0] = write_at / 5u;
}
