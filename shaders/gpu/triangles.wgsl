// Triangles through the hardware pipeline, which clips, rasterizes, interpolates and tests depth.

// Centroid sampling keeps attributes from being extrapolated at a triangle's edge. Derivatives need
// values from the pixels' centres, hence `at_centre`: u, v and the distance to the section plane.
struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(perspective, centroid) position_view: vec4f,
    @location(1) @interpolate(perspective, centroid) normal_view: vec3f,
    @location(2) @interpolate(perspective, centroid) uv: vec2f,
    @location(3) @interpolate(perspective, centroid) color: vec4f,
    @location(4) at_centre: vec3f,
    @location(5) @interpolate(flat, either) id: u32,
    // Flat and Gouraud shading: a vertex cannot know which side will be seen.
    @location(6) @interpolate(perspective, centroid) front_diffuse: vec3f,
    @location(7) @interpolate(perspective, centroid) front_specular: vec3f,
    @location(8) @interpolate(perspective, centroid) back_diffuse: vec3f,
    @location(9) @interpolate(perspective, centroid) back_specular: vec3f,
    @location(10) @interpolate(flat, either) own_sample: u32,
    @location(11) @interpolate(perspective, centroid) tangent: vec4f,
    @location(12) @interpolate(perspective, centroid) second_uv: vec2f,
    @location(13) second_uv_at_centre: vec2f,
}

// SwiftShader fits its planes to the uncut corners on the screen, in integers. A corner in the eye's
// plane would overflow those, so it is moved to just behind it.
fn off_the_eyes_plane(clip: vec4f) -> vec4f {
    let reach = abs(clip.xy) * vec2f(globals.size);
    let least = max(reach.x, reach.y) / f32(FARTHEST_CORNER);
    return vec4f(clip.xyz, select(clip.w, -least, abs(clip.w) < least));
}

fn varyings(corner: Corner, vertex: u32, id: u32, lit_at: vec3f, normal_view: vec3f) -> Varyings {
    let material = material_at(0u);
    let clip = clip_from_model(corner.position);
    let extra = read_extra(vertex);
    var front: Illumination;
    var back: Illumination;
    if SHADING != SHADING_PHONG && !has(material, PBR_PATH) {
        front = light_point(material, lit_at, normal_view, 1.0);
        back = light_point(material, lit_at, normal_view, -1.0);
    }
    return Varyings(
        off_the_eyes_plane(clip.position), vec4f(view_from_model(corner.position), 1.0), normal_view, corner.uv,
        corner_color(material, corner.color), vec3f(corner.uv, clip.kept), id,
        front.diffuse, front.specular, back.diffuse, back.specular, 0u, extra.tangent, extra.uv, extra.uv,
    );
}

fn smooth_varyings(corner: Corner, vertex: u32, id: u32) -> Varyings {
    return varyings(corner, vertex, id, view_from_model(corner.position), view_from_normal(corner.normal));
}

fn in_pass(vertex: Varyings, sample: u32) -> Varyings {
    var moved = vertex;
    moved.position = for_pass(vertex.position, sample);
    moved.own_sample = sample;
    return moved;
}

// The quick way: an indexed draw, in which triangles share vertices and so have no ids.
@vertex
fn shared_vertex(
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @location(3) color: u32,
    @builtin(vertex_index) vertex: u32,
    @builtin(instance_index) sample: u32,
) -> Varyings {
    return in_pass(smooth_varyings(Corner(position + job.offset, normal, uv, color), vertex, 0u), sample);
}

// Three vertices for each triangle, for when its id or its own normal is needed.
@vertex
fn own_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) sample: u32) -> Varyings {
    let primitive = index / 3u;
    let vertex = mesh_word(job.primitives_at + index);
    let corner = read_corner(vertex, job.offset);
    if SHADING == SHADING_FLAT {
        let facet = make_facet(read_triangle(primitive, job.offset));
        return in_pass(varyings(corner, vertex, job.first_id + primitive, facet_centre(facet), facet.normal_view[0]), sample);
    }
    return in_pass(smooth_varyings(corner, vertex, job.first_id + primitive), sample);
}

fn shade_fragment(in: Varyings, front: bool) -> Shaded {
    // Mesa 22 takes a value over w at the centroid, but multiplies by w at the pixel's centre.
    // `position_view.w` is 1 at every corner, so it shows that error, and dividing takes it out.
    let mend = select(1.0 / in.position_view.w, 1.0, SAMPLES == 1u || is_apart());
    let position_view = in.position_view.xyz * mend;
    let footprint = Footprint(in.uv * mend, dpdx(in.at_centre.xy), dpdy(in.at_centre.xy));
    let second = Footprint(in.second_uv * mend, dpdx(in.second_uv_at_centre), dpdy(in.second_uv_at_centre));
    let texels = sample_maps(array(footprint, second));
    let centre = floor(in.position.xy) + 0.5;
    let side = select(-1.0, 1.0, front);
    let normal_view = facing_normal(in.normal_view * mend, side);
    let surface = Surface(position_view, normal_view, side, in.color * mend);
    let material = material_at(0u);
    if has(material, PBR_PATH) {
        return shade_pbr(Inputs(material, surface, in.tangent * mend, texels), centre);
    }
    var light = Illumination(
        select(in.back_diffuse, in.front_diffuse, front) * mend,
        select(in.back_specular, in.front_specular, front) * mend,
    );
    if SHADING == SHADING_PHONG {
        light = illuminate(material, position_view, normal_view, view_direction(centre));
    }
    return shade_classic(material, surface, cast_shadows(material, surface, light, centre), texels, centre);
}

fn is_cut_away(in: Varyings) -> bool {
    return in.at_centre.z < 0.0;
}

@fragment
fn opaque_triangle(in: Varyings, @builtin(front_facing) front: bool) -> Opaque {
    return opaque(shade_fragment(in, front).color, in.id);
}

// Apart from the above because discarding turns off early depth testing.
@fragment
fn sectioned_triangle(in: Varyings, @builtin(front_facing) front: bool) -> Opaque {
    let out = opaque(shade_fragment(in, front).color, in.id);
    if is_cut_away(in) {
        discard;
    }
    return out;
}

@fragment
fn see_through_triangle(in: Varyings, @builtin(front_facing) front: bool) {
    let shaded = shade_fragment(in, front);
    if placement().sectioned == 0u || !is_cut_away(in) {
        add_if_in_front(in.position, in.own_sample, in.id, shaded);
    }
}
