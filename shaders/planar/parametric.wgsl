// Clips a line by narrowing the range of its parameter: Liang-Barsky and Cyrus-Beck.
// Twin: `src/planar/clip/parametric.rs`.

@compute @workgroup_size(1)
fn narrow() {
    let start = take_point();
    let finish = take_point();
    let delta = minus(finish, start);
    var enter = ZERO;
    var leave = ONE;
    var visible = true;
    for (var sides = take(); sides > 0u; sides--) {
        let side = take_boundary();
        let p = negate(dot_product(side.inward, delta));
        let q = distance_inside(side, start);
        var t = ZERO;
        if is_zero(p) {
            visible &= !less(q, ZERO);
        } else {
            t = div(q, p);
            if less(p, ZERO) {
                enter = greatest(enter, t);
            } else {
                leave = least(leave, t);
            }
        }
        put_pair(p);
        put_pair(q);
        put(u32(!is_zero(p)));
        put_pair(t);
        put_pair(enter);
        put_pair(leave);
    }
    if visible && !less(add(leave, GRAZE), enter) {
        put(1u);
        put_point(point_at(start, finish, delta, enter));
        put_point(point_at(start, finish, delta, greatest(enter, leave)));
    }
}

fn point_at(start: Point, finish: Point, delta: Point, t: Double) -> Point {
    return select(plus(start, times(delta, t)), finish, all(t == ONE));
}
