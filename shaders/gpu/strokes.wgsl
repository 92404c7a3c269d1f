// Lines and points through the hardware pipeline. WebGPU's own are one pixel wide, so each is drawn
// as the two triangles of its rectangle.

struct StrokeVaryings {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat, either) id: u32,
    @location(1) @interpolate(flat, either) ends: vec4i,
    @location(2) @interpolate(flat, either) w_and_distance: vec4f,
    @location(3) @interpolate(flat, either) start_color: vec4f,
    @location(4) @interpolate(flat, either) end_color: vec4f,
    @location(5) @interpolate(flat, either) own_sample: u32,
    @location(6) @interpolate(flat, either) position_view: vec3f,
    @location(7) @interpolate(flat, either) normal_view: vec3f,
}

@vertex
fn stroke_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) sample: u32) -> StrokeVaryings {
    let primitive = index / 6u;
    let segment = read_segment(primitive, job.offset, material_at(0u));
    var corners = rectangle(segment, material_at(0u).width);
    // A hexadecimal digit for each of the six vertices: corners 0, 1, 2 and 0, 2, 3.
    let corner = corners[(0x320210u >> (index % 6u * 4u)) & 3u];
    let half = vec2i(globals.size * HALF_PIXEL);
    let ndc = vec2f(corner.position - half) / vec2f(vec2i(half.x, -half.y));
    return StrokeVaryings(
        select(vec4f(0.0, 0.0, -1.0, 1.0), for_pass(vec4f(ndc, corner.depth, 1.0), sample), segment.is_drawn),
        job.first_id + primitive,
        vec4i(segment.start.position, segment.end.position),
        vec4f(segment.w, segment.distance),
        segment.start_color,
        segment.end_color,
        sample,
        segment.position_view,
        segment.normal_view,
    );
}

fn stroke_fragment(in: StrokeVaryings) -> Shaded {
    let segment = Segment(
        true, DevicePoint(in.ends.xy, 0.0), DevicePoint(in.ends.zw, 0.0),
        in.w_and_distance.xy, in.w_and_distance.zw, in.start_color, in.end_color,
        in.position_view, in.normal_view,
    );
    return shade_stroke(material_at(0u), segment, floor(in.position.xy) + 0.5);
}

@fragment
fn opaque_stroke(in: StrokeVaryings) -> Opaque {
    return opaque(stroke_fragment(in).color, in.id);
}

@fragment
fn see_through_stroke(in: StrokeVaryings) {
    add_if_in_front(in.position, in.own_sample, in.id, stroke_fragment(in));
}
