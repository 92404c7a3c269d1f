// From primitives to triangles: transform, clip and set up. `tiny.wgsl` and `bins.wgsl` take them
// from there.

// A triangle, and the room that it needs among the tiny ones and among the binned ones: none at all if
// it cannot be seen.
struct Candidate {
    triangle: SetUpTriangle,
    room: vec2u,
}

// Most triangles of a mesh that is finer than the pixels lie within one, and miss its samples.
fn misses_samples(triangle: SetUpTriangle, box: vec4i) -> bool {
    let margins = margins_at(triangle, box.xy);
    let seen = any(box.xy < box.zw) | any((margins[0] | margins[1] | margins[2]) >= vec4i(0));
    return !seen | any(box.xy > box.zw);
}

fn candidate(corners: array<DevicePoint, 3>, facing: i32, primitive: u32, is_wanted: bool) -> Candidate {
    let area = doubled_area(corners);
    let triangle = set_up(corners, select(area, 1.0, area == 0.0), job.first_id + primitive);
    let box = bounds(triangle);
    let is_seen = is_wanted & is_kept(area, facing) & !misses_samples(triangle, box);
    return Candidate(triangle, vec2u(u32(is_seen & is_tiny(box)), u32(is_seen & !is_tiny(box))));
}

// `places` are in the two lists. If the table is too short, `count_work` will say so.
fn keep(made: Candidate, places: vec2u) {
    let capacity = triangle_capacity(textureDimensions(new_triangles));
    let index = select(places.y, capacity - 1u - places.x, made.room.x != 0u);
    if any(made.room != vec2u()) & (index < capacity) {
        store_triangle(index, made.triangle);
        if (made.room.y != 0u) & is_large(tiles_of(bounds(made.triangle))) {
            large[min(append(LARGE_TRIANGLES, 1u), capacity - 1u)] = index;
        }
    }
}

// Hidden primitives are in no draw, and the others wait for the job of their kind.
fn is_due(thread: u32, draw: Draw, material: Material) -> bool {
    return thread < job.count && job.first_index + thread - draw.first < draw.count
        && has(material, TRANSPARENT) == (job.kind == JOB_SEE_THROUGH);
}

// One thread for each triangle. It sets up those that are wholly in view, and lists those that cross a
// plane for `clip_triangles`.
@compute @workgroup_size(GROUP_SIZE)
fn set_up_triangles(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) member: u32) {
    let primitive = min(thread.x, job.count - 1u);
    let draw = draw_of(primitive);
    let material = material_at(draw.material);
    let is_wanted = is_due(thread.x, draw, material);
    let points = transform(read_triangle(primitive, draw.offset));
    let codes = vec3u(outcode(points[0]), outcode(points[1]), outcode(points[2]));
    let is_inside = all(codes == vec3u());
    if is_wanted & !is_inside & ((codes.x & codes.y & codes.z) == 0u) {
        queues.crossing[append(CROSSING_TRIANGLES, 1u)] = primitive;
    }
    // Every thread goes on, but only a triangle that needs no clipping is kept.
    let corners = array(device_from_clip(points[0]), device_from_clip(points[1]), device_from_clip(points[2]));
    let made = candidate(corners, facing_of(material), primitive, is_wanted & is_inside);
    keep(made, append_together(TINY_TRIANGLES, made.room, member));
}

// One thread for each triangle that crosses a plane. They are few, and would hold up the others.
@compute @workgroup_size(GROUP_SIZE)
fn clip_triangles(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x >= length_of(CROSSING_TRIANGLES) {
        return;
    }
    let primitive = queues.crossing[thread.x];
    let draw = draw_of(primitive);
    var polygon: Polygon;
    let count = clip(transform(read_triangle(primitive, draw.offset)), &polygon);
    let first = device_from_clip(polygon[0]);
    for (var index = 2u; index < count; index++) {
        let corners = array(first, device_from_clip(polygon[index - 1u]), device_from_clip(polygon[index]));
        let made = candidate(corners, facing_of(material_at(draw.material)), primitive, true);
        keep(made, vec2u(append(TINY_TRIANGLES, made.room.x), append(BINNED_TRIANGLES, made.room.y)));
    }
}

// One thread for each stroke.
@compute @workgroup_size(GROUP_SIZE)
fn set_up_strokes(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) member: u32) {
    let primitive = min(thread.x, job.count - 1u);
    let draw = draw_of(primitive);
    let material = material_at(draw.material);
    let segment = read_segment(primitive, draw.offset, material);
    let is_wanted = is_due(thread.x, draw, material) & segment.is_drawn;
    let corners = rectangle(segment, material.width);
    let first = candidate(array(corners[0], corners[1], corners[2]), 0, primitive, is_wanted);
    let second = candidate(array(corners[0], corners[2], corners[3]), 0, primitive, is_wanted);
    let places = append_together(TINY_TRIANGLES, first.room + second.room, member);
    keep(first, places);
    keep(second, places + first.room);
}
