// Triangles through the hardware pipeline, which clips, rasterizes, interpolates and tests depth.

@group(0) @binding(BIND_TEXTURES) var diffuse_texture: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 1u) var opacity_texture: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 2u) var specular_texture: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 3u) var emissive_texture: texture_2d<f32>;
@group(0) @binding(BIND_SAMPLERS) var diffuse_sampler: sampler;
@group(0) @binding(BIND_SAMPLERS + 1u) var opacity_sampler: sampler;
@group(0) @binding(BIND_SAMPLERS + 2u) var specular_sampler: sampler;
@group(0) @binding(BIND_SAMPLERS + 3u) var emissive_sampler: sampler;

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
}

// SwiftShader fits its planes to the uncut corners on the screen, in integers. A corner in the eye's
// plane would overflow those, so it is moved to just behind it.
fn off_the_eyes_plane(clip: vec4f) -> vec4f {
    let reach = abs(clip.xy) * vec2f(globals.size);
    let least = max(reach.x, reach.y) / f32(FARTHEST_CORNER);
    return vec4f(clip.xyz, select(clip.w, -least, abs(clip.w) < least));
}

fn varyings(corner: Corner, id: u32, lit_at: vec3f, normal_view: vec3f) -> Varyings {
    let clip = clip_from_model(corner.position);
    var front: Illumination;
    var back: Illumination;
    if SHADING != SHADING_PHONG {
        front = light_point(current_paint, lit_at, normal_view, 1.0);
        back = light_point(current_paint, lit_at, normal_view, -1.0);
    }
    return Varyings(
        off_the_eyes_plane(clip.position), vec4f(view_from_model(corner.position), 1.0), normal_view, corner.uv,
        unpack_color(corner.color), vec3f(corner.uv, clip.kept), id,
        front.diffuse, front.specular, back.diffuse, back.specular, 0u,
    );
}

fn smooth_varyings(corner: Corner, id: u32) -> Varyings {
    return varyings(corner, id, view_from_model(corner.position), view_from_normal(corner.normal));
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
    @builtin(instance_index) sample: u32,
) -> Varyings {
    return in_pass(smooth_varyings(Corner(position + job.offset, normal, uv, color), 0u), sample);
}

// Three vertices for each triangle, for when its id or its own normal is needed.
@vertex
fn own_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) sample: u32) -> Varyings {
    let primitive = index / 3u;
    let corner = read_corner(mesh_word(job.primitives_at + index), job.offset);
    if SHADING == SHADING_FLAT {
        let facet = make_facet(read_triangle(primitive, job.offset));
        return in_pass(varyings(corner, job.first_id + primitive, facet_centre(facet), facet.normal_view[0]), sample);
    }
    return in_pass(smooth_varyings(corner, job.first_id + primitive), sample);
}

fn filtered(slot: u32, texture: texture_2d<f32>, filtering: sampler, footprint: Footprint) -> vec4f {
    if has_map(current_paint, slot) {
        let map = current_paint.maps[slot];
        let lod = level_of_detail(map, vec2f(textureDimensions(texture)), footprint);
        return textureSampleLevel(texture, filtering, map_point(map, footprint.uv), lod);
    }
    return vec4f(1.0);
}

fn shade_fragment(in: Varyings, front: bool) -> vec4f {
    // Mesa 22 takes a value over w at the centroid, but multiplies by w at the pixel's centre.
    // `position_view.w` is 1 at every corner, so it shows that error, and dividing takes it out.
    let mend = select(1.0 / in.position_view.w, 1.0, SAMPLES == 1u || APART);
    let position_view = in.position_view.xyz * mend;
    let footprint = Footprint(in.uv * mend, dpdx(in.at_centre.xy), dpdy(in.at_centre.xy));
    let texels = Texels(
        filtered(DIFFUSE_MAP, diffuse_texture, diffuse_sampler, footprint),
        filtered(OPACITY_MAP, opacity_texture, opacity_sampler, footprint),
        filtered(SPECULAR_MAP, specular_texture, specular_sampler, footprint),
        filtered(EMISSIVE_MAP, emissive_texture, emissive_sampler, footprint),
    );
    let centre = floor(in.position.xy) + 0.5;
    let side = select(-1.0, 1.0, front);
    let normal_view = facing_normal(in.normal_view * mend, side);
    var light = Illumination(
        select(in.back_diffuse, in.front_diffuse, front) * mend,
        select(in.back_specular, in.front_specular, front) * mend,
    );
    if SHADING == SHADING_PHONG {
        light = illuminate(current_paint, position_view, normal_view, sight_line(centre));
    }
    let surface = Surface(-position_view.z, normal_view, side, light, in.color * mend);
    return shade(current_paint, surface, texels, centre);
}

fn is_cut_away(in: Varyings) -> bool {
    return in.at_centre.z < 0.0;
}

@fragment
fn opaque_triangle(in: Varyings, @builtin(front_facing) front: bool) -> Opaque {
    return opaque(shade_fragment(in, front), in.id);
}

// Apart from the above because discarding turns off early depth testing.
@fragment
fn sectioned_triangle(in: Varyings, @builtin(front_facing) front: bool) -> Opaque {
    let out = opaque(shade_fragment(in, front), in.id);
    if is_cut_away(in) {
        discard;
    }
    return out;
}

@fragment
fn see_through_triangle(in: Varyings, @builtin(front_facing) front: bool) {
    let color = shade_fragment(in, front);
    if job.placement.sectioned == 0u || !is_cut_away(in) {
        add_if_in_front(in.position, in.own_sample, in.id, color);
    }
}
