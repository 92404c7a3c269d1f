// Shades what rasterizing found. A job sees only its own chunk, so it shades only its own ids.

// A linear colour for each sample. An opaque fragment's is read at the first sample that shows it. All
// pixels' first samples come first, and so on, since the others are seldom touched.
@group(0) @binding(BIND_COLORS) var<storage, read_write> colors: array<vec4f>;

// Each turn filters the next map that the thread's own material has, so threads with different materials
// keep in step. `unread` has a bit for each slot whose texel would not matter.
fn sample_maps(material: Material, footprints: array<Footprint, 2>, unread: u32) -> Texels {
    var texels: Texels;
    var slots = filtered_slots(material) & ~unread;
    if USED_MAPS != 0u && slots != 0u {
        loop {
            let slot = firstTrailingBit(slots);
            let map = map_of(material, slot);
            texels[slot] = sample_map(texture_of(map), map, footprint_for(map, footprints));
            slots &= slots - 1u;
            if slots == 0u {
                break;
            }
        }
    }
    share_texels(material, &texels);
    return texels;
}

// The stages after the rasterizer: interpolate, light, filter the textures, and multiply.
// Twin: `Primitive::shade`, which filters first. Lighting first lets this skip the specular map.
fn shade(id: u32, pixel: vec2u) -> Shaded {
    let primitive = id - job.first_id;
    let draw = draw_of(primitive);
    let material = material_at(draw.material);
    let centre = pixel_centre(pixel);
    if STROKES {
        return shade_stroke(material, read_segment(primitive, draw.offset, material), centre);
    }
    let facet = make_facet(read_triangle(primitive, draw.offset));
    let extras = read_extras(primitive);
    let at = barycentrics(facet, centre);
    let weights = keep_close(facet, at, weights_at(at.areas));
    let footprints = array(footprint_at(facet, at, weights), footprint_at(with_second_uv(facet, extras), at, weights));
    let surface = surface_at(material, facet, weights.corners);
    let light = light_at(material, facet, weights.corners, surface, centre);
    // Away from a highlight, the specular map would only be multiplied by zero, unless the next slot shares it.
    let is_matt = !has(material, PBR_PATH) && max_element(light.specular) == 0.0
        && !has_bit(material.shared_maps, SPECULAR_MAP + 1u);
    let texels = sample_maps(material, footprints, u32(is_matt) << SPECULAR_MAP);
    if has(material, PBR_PATH) {
        return shade_pbr(Inputs(material, surface, tangent_at(extras, weights.corners), texels), centre);
    }
    return shade_classic(material, surface, cast_shadows(material, surface, light, centre), texels, centre);
}

struct Opaque {
    pixel: vec2u,
    // A bit for each sample that shows it; none for a thread beyond the end of the list.
    samples: u32,
    color: vec4f,
}

// Every thread shades something, since within a branch Mesa loads each uniform once for each lane.
fn shade_fragment(group: vec3u, member: u32) -> Opaque {
    let place = (group.x * SAMPLES + group.y) * GROUP_SIZE + member;
    let count = length_of(FRAGMENTS);
    let word = fragments[min(place, count - 1u)];
    let pixel = job.region_origin + (vec2u(word, word >> 14u) & vec2u(0x3fffu));
    let id = ~word_of(vec4u(ids[first_sample_of(pixel) / SAMPLES]), firstTrailingBit(word >> 28u));
    return Opaque(pixel, select(0u, word >> 28u, place < count), shade(id, pixel).color);
}

// Gives every pixel the background, for `shade_pixels` to draw over.
@compute @workgroup_size(GROUP_SIZE)
fn fill_pixels(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    let background = encode_pixel(globals.background);
    for (var turn = 0u; turn < FILL_RUN; turn++) {
        let place = (group.x * FILL_RUN + turn) * GROUP_SIZE + member;
        if place < arrayLength(&pixels) {
            pixels[place] = background;
        }
    }
}

// The short way for one sample and no layers: a thread for each fragment finishes its pixel.
@compute @workgroup_size(GROUP_SIZE)
fn shade_pixels(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    let shaded = shade_fragment(group, member);
    let bytes = encode_pixel(shaded.color);
    let place = place_of(shaded.pixel);
    if shaded.samples != 0u {
        pixels[place] = bytes;
    }
}

// One thread for each fragment, as in `shade_pixels`. A later job may take any of its samples, so its
// colour is stored at all of them, unless no such job follows.
@compute @workgroup_size(GROUP_SIZE)
fn shade_samples(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    let shaded = shade_fragment(group, member);
    let pixel = first_sample_of(shaded.pixel) / SAMPLES;
    let plane = job.region_size.x * job.region_size.y;
    let is_last = job.kind == JOB_LAST_OPAQUE;
    var samples = shaded.samples;
    if samples == 0u {
        return;
    }
    loop {
        colors[pixel + firstTrailingBit(samples) * plane] = shaded.color;
        samples &= samples - 1u;
        if is_last | (samples == 0u) {
            break;
        }
    }
}

// One thread for each node that this job added.
@compute @workgroup_size(GROUP_SIZE)
fn shade_layers(@builtin(global_invocation_id) thread: vec3u) {
    let end = min(atomicLoad(&status.nodes_used), arrayLength(&nodes));
    let index = queues.first_node + thread.x;
    let own = min(index, end - 1u);
    let place = nodes[own].sample / SAMPLES;
    let pixel = job.region_origin + vec2u(place % job.region_size.x, place / job.region_size.x);
    let shaded = shade(nodes[own].id, pixel);
    if index < end {
        nodes[index].color = channels(shaded.color);
        nodes[index].tint = shaded.tint;
    }
}

fn opaque_samples(pixel: vec2u) -> array<Fragment, 4> {
    let pixel_number = first_sample_of(pixel) / SAMPLES;
    let plane = job.region_size.x * job.region_size.y;
    let depth = bitcast<vec4f>(vec4u(depths[pixel_number]));
    let id = ~vec4u(ids[pixel_number]);
    let background = backdrop(pixel_centre(pixel));
    var color = array(background, background, background, background);
    // Each turn loads the colour of one more fragment. Most pixels have only one.
    var lacking = id != vec4u(NO_PRIMITIVE);
    if any(lacking) {
        loop {
            let sample = firstTrailingBit(sample_bits(lacking));
            let own = colors[pixel_number + sample * plane];
            let alike = id == vec4u(word_of(id, sample));
            color = array(
                select(color[0], own, alike.x),
                select(color[1], own, alike.y),
                select(color[2], own, alike.z),
                select(color[3], own, alike.w),
            );
            lacking &= !alike;
            if !any(lacking) {
                break;
            }
        }
    }
    return array(
        Fragment(depth.x, id.x, color[0], 0u),
        Fragment(depth.y, id.y, color[1], 0u),
        Fragment(depth.z, id.z, color[2], 0u),
        Fragment(depth.w, id.w, color[3], 0u),
    );
}
