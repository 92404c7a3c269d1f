// Fills a rectangle, and masks pixels with a pattern, with one invocation for each pixel.
// Twins: `src/planar/fill/mod.rs` and `src/planar/fill/pattern.rs`.

@compute @workgroup_size(GROUP)
fn rectangle(@builtin(global_invocation_id) id: vec3u) {
    let corner = take_pixel();
    let size = vec2u(take_pixel());
    if id.x < size.x * size.y {
        write_at = 2u * id.x;
        put_pixel(corner + vec2i(vec2u(id.x % size.x, id.x / size.x)));
    }
}

@compute @workgroup_size(GROUP)
fn tile(@builtin(global_invocation_id) id: vec3u) {
    let anchor = take_pixel();
    let size = take_pixel();
    let count = take();
    if id.x >= count {
        return;
    }
    let pattern_at = read_at + 2u * count;
    read_at += 2u * id.x;
    let offset = take_pixel() - anchor;
    let at = offset - size * vec2i(floor_divide(offset.x, size.x), floor_divide(offset.y, size.y));
    results[id.x] = parameters[pattern_at + u32(at.y * size.x + at.x)];
}
