// Reads one triangle or stroke of the job's chunk of a mesh. The back ends' kernels take it through the
// stages. Twin: `src/stages/primitive.rs`.

// The back end defines `fn mesh_word(index) -> u32`, and `fn mesh_four(index) -> vec4u`, which counts
// in fours. The words hold vertices of eight floats; from `job.colors_at`, a colour for each; from
// the next multiple of four, if the mesh has extras, eight words of those for each; and from
// `job.primitives_at`, three indices for each triangle or four for each stroke.

// No twin: in Rust the indices are a slice.
fn indices_at(primitive: u32, corners: u32) -> u32 {
    return job.primitives_at + (primitive - select(0u, earlier_primitives, INSTANCED)) * corners;
}

// Twin: `Primitive::corner`.
fn read_corner(vertex: u32, offset: vec3f) -> Corner {
    let first = bitcast<vec4f>(mesh_four(2u * vertex));
    let second = bitcast<vec4f>(mesh_four(2u * vertex + 1u));
    return Corner(first.xyz + offset, vec3f(first.w, second.xy), second.zw, mesh_word(job.colors_at + vertex));
}

// Twin: `Primitive::corners`.
fn read_triangle(primitive: u32, offset: vec3f) -> array<Corner, 3> {
    let at = indices_at(primitive, 3u);
    return array(
        read_corner(mesh_word(at), offset),
        read_corner(mesh_word(at + 1u), offset),
        read_corner(mesh_word(at + 2u), offset),
    );
}

// In view space.
// Twin: part of `Primitive::extras`.
fn read_extra(vertex: u32) -> CornerExtra {
    if !may_have(VERTEX_EXTRAS) {
        return CornerExtra();
    }
    let at = (job.colors_at + job.colors_at / 8u + 3u) / 4u + 2u * vertex;
    return CornerExtra(view_from_tangent(bitcast<vec4f>(mesh_four(at))), bitcast<vec2f>(mesh_four(at + 1u).xy));
}

// Twin: `Primitive::extras`.
fn read_extras(primitive: u32) -> array<CornerExtra, 3> {
    let at = indices_at(primitive, 3u);
    return array(read_extra(mesh_word(at)), read_extra(mesh_word(at + 1u)), read_extra(mesh_word(at + 2u)));
}

// Twin: `Primitive::segment`.
fn read_segment(primitive: u32, offset: vec3f, material: Material) -> Segment {
    let at = indices_at(primitive, 4u);
    let vertices = vec4u(mesh_word(at), mesh_word(at + 1u), mesh_word(at + 2u), mesh_word(at + 3u));
    let corners = array(
        read_corner(vertices.x, offset),
        read_corner(vertices.y, offset),
        read_corner(vertices.z, offset),
        read_corner(vertices.w, offset),
    );
    return make_segment(material, corners, vertices.zw != vertices.xx);
}

// Twin: `Primitive::facing`.
fn facing_of(material: Material) -> i32 {
    return select(0, i32(placement().winding), has(material, CULLED));
}
