// Reads one triangle or stroke of the job's chunk of a mesh. Twin: `src/stages/primitive.rs`.

// Vertices of eight floats; from `job.colors_at`, a word of colour for each; from
// `job.primitives_at`, three indices for each triangle or four for each stroke.
@group(0) @binding(BIND_MESH) var<storage> mesh: array<u32>;

fn read_corner(vertex: u32, offset: vec3f) -> Corner {
    let at = vertex * 8u;
    return Corner(
        add3(bitcast<vec3f>(vec3u(mesh[at], mesh[at + 1u], mesh[at + 2u])), offset),
        bitcast<vec3f>(vec3u(mesh[at + 3u], mesh[at + 4u], mesh[at + 5u])),
        bitcast<vec2f>(vec2u(mesh[at + 6u], mesh[at + 7u])),
        mesh[job.colors_at + vertex],
    );
}

fn read_triangle(primitive: u32, offset: vec3f) -> array<Corner, 3> {
    let at = job.primitives_at + primitive * 3u;
    return array(read_corner(mesh[at], offset), read_corner(mesh[at + 1u], offset), read_corner(mesh[at + 2u], offset));
}

fn clip_corners(corners: array<Corner, 3>) -> array<ClipPoint, 3> {
    return array(clip_from_model(corners[0].position), clip_from_model(corners[1].position), clip_from_model(corners[2].position));
}

fn read_segment(primitive: u32, offset: vec3f, paint: Paint) -> Segment {
    let at = job.primitives_at + primitive * 4u;
    let vertices = vec4u(mesh[at], mesh[at + 1u], mesh[at + 2u], mesh[at + 3u]);
    let corners = array(
        read_corner(vertices.x, offset),
        read_corner(vertices.y, offset),
        read_corner(vertices.z, offset),
        read_corner(vertices.w, offset),
    );
    return make_segment(paint, corners, vertices.zw != vertices.xx);
}

fn facing_of(paint: Paint) -> i32 {
    return select(0, i32(job.placement.winding), has(paint, PAINT_CULL));
}
