// Finishes the region's pixels. The back end defines
// `fn opaque_samples(pixel) -> array<Fragment, 4>`, of which the first `SAMPLES` are read.

@group(0) @binding(BIND_DEPTHS) var<storage, read_write> depths: array<PixelWords>;
@group(0) @binding(BIND_IDS) var<storage, read_write> ids: array<PixelWords>;
@group(0) @binding(BIND_PIXELS) var<storage, read_write> pixels: array<u32>;

// Rows are padded as a copy from a texture needs them, so that the host reads both alike.
fn place_of(pixel: vec2u) -> u32 {
    let local = pixel - job.region_origin;
    let stride = (job.region_size.x + ROW_ALIGNMENT - 1u) / ROW_ALIGNMENT * ROW_ALIGNMENT;
    return local.y * stride + local.x;
}

fn under_layers(opaque: Fragment, index: u32) -> Fragment {
    if may_have(TRANSPARENT) {
        let head = atomicLoad(&heads[index]);
        if head != 0u {
            return lay_over(layer_at(head), opaque);
        }
    }
    return opaque;
}

@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn finish_pixels(@builtin(global_invocation_id) thread: vec3u) {
    if any(thread.xy >= job.region_size) {
        return;
    }
    let pixel = job.region_origin + thread.xy;
    let first = first_sample_of(pixel);
    let opaque = opaque_samples(pixel);
    var seen = array(under_layers(opaque[0], first), opaque[1], opaque[2], opaque[3]);
    if SAMPLES == 4u {
        seen[1] = under_layers(opaque[1], first + 1u);
        seen[2] = under_layers(opaque[2], first + 2u);
        seen[3] = under_layers(opaque[3], first + 3u);
    }
    if DETAILED {
        depths[first / SAMPLES] = pixel_words(bitcast<vec4u>(vec4f(seen[0].depth, seen[1].depth, seen[2].depth, seen[3].depth)));
        ids[first / SAMPLES] = pixel_words(vec4u(seen[0].id, seen[1].id, seen[2].id, seen[3].id));
    }
    pixels[place_of(pixel)] = encode_pixel(resolve(seen[0].color, seen[1].color, seen[2].color, seen[3].color));
}
