// Clips a line by moving an outside end onto one side of the window at a time.
// Twin: `src/planar/clip/cohen_sutherland.rs`.

@compute @workgroup_size(1)
fn cohen_sutherland() {
    let window = take_window();
    let start = take_point();
    let finish = take_point();
    var order = array(take(), take(), take(), take());
    var ends = array(start, finish);
    var codes = array(outcode(window, start), outcode(window, finish));
    put(codes[0]);
    put(codes[1]);

    // The cuts come after what is only known at the end: their number, and the segment.
    let summary_at = write_at;
    write_at += 10u;
    var cuts = 0u;
    for (; cuts < 4u && (codes[0] | codes[1]) != 0u && (codes[0] & codes[1]) == 0u; cuts++) {
        let end = u32(codes[0] == 0u);
        var tried = 0u;
        while ((codes[end] >> order[tried]) & 1u) == 0u {
            tried++;
        }
        ends[end] = between(meet_side(window, start, finish, order[tried]), ends[0], ends[1]);
        codes[end] = outcode(window, ends[end]);
        put(end);
        put(tried);
        put_point(ends[end]);
        put(codes[end]);
    }
    write_at = summary_at;
    put(u32((codes[0] | codes[1]) == 0u));
    put_point(ends[0]);
    put_point(ends[1]);
    put(cuts);
}

fn meet_side(window: Window, start: Point, finish: Point, side: u32) -> Point {
    // With x and y swapped, the bottom and the top are the left and the right.
    let swap = side == BOTTOM || side == TOP;
    let origin = select(start, start.zwxy, swap);
    let delta = minus(select(finish, finish.zwxy, swap), origin);
    let corner = select(window.low, window.high, side == RIGHT || side == TOP);
    let x = select(corner.xy, corner.zw, swap);
    let y = add(origin.zw, div(mul(delta.zw, sub(x, origin.xy)), delta.xy));
    let low = select(window.low.zw, window.low.xy, swap);
    let high = select(window.high.zw, window.high.xy, swap);
    let graze = mul(magnitude(delta.zw), GRAZE);
    let at_high = select(high, y, less(graze, magnitude(sub(y, high))));
    let point = Point(x, select(low, at_high, less(graze, magnitude(sub(y, low)))));
    return select(point, point.zwxy, swap);
}
