// Clips a polygon against one side of a window. Twin: `src/planar/clip/sutherland_hodgman.rs`.

// One invocation for each vertex and the edge that leads to it. It gives two optional points: where
// the edge is cut, and the vertex if that stays.
@compute @workgroup_size(GROUP)
fn clip_to_boundary(@builtin(global_invocation_id) id: vec3u) {
    let side = take_boundary();
    let closed = take() == 1u;
    let count = take();
    if id.x >= count {
        return;
    }
    let vertices_at = read_at;
    read_at = vertices_at + 4u * ((id.x + count - 1u) % count);
    let before = take_point();
    read_at = vertices_at + 4u * id.x;
    let corner = take_point();

    let before_distance = distance_inside(side, before);
    let depth = distance_inside(side, corner);
    if (closed || id.x > 0u) && crosses(before_distance, depth) {
        write_at = 10u * id.x;
        put(1u);
        put_point(cut(before, corner, before_distance, depth));
    }
    write_at = 10u * id.x + 5u;
    put(u32(!less(depth, ZERO)));
    put_point(corner);
}
