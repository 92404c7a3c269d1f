// Says on which sides of a window a point lies. Twin: `src/planar/clip/outcode.rs`.

struct Window {
    low: Point,
    high: Point,
}

fn take_window() -> Window {
    return Window(take_point(), take_point());
}

fn outcode(window: Window, point: Point) -> u32 {
    return (u32(less(point.xy, window.low.xy)) << LEFT)
        | (u32(less(window.high.xy, point.xy)) << RIGHT)
        | (u32(less(point.zw, window.low.zw)) << BOTTOM)
        | (u32(less(window.high.zw, point.zw)) << TOP);
}

// One invocation for each point.
@compute @workgroup_size(GROUP)
fn outcodes(@builtin(global_invocation_id) id: vec3u) {
    let window = take_window();
    if id.x < take() {
        read_at += 4u * id.x;
        results[id.x] = outcode(window, take_point());
    }
}
