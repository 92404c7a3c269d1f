// Finishes the region's pixels. The back end defines `fn opaque_sample(pixel, sample) -> Fragment`.

@group(0) @binding(BIND_DEPTHS) var<storage, read_write> depths: array<f32>;
@group(0) @binding(BIND_IDS) var<storage, read_write> ids: array<u32>;
@group(0) @binding(BIND_PIXELS) var<storage, read_write> pixels: array<u32>;

// Rows are padded as a copy from a texture needs them, so that the host reads both alike.
fn place_of(pixel: vec2u) -> u32 {
    let local = pixel - job.region_origin;
    let stride = (job.region_size.x + ROW_ALIGNMENT - 1u) / ROW_ALIGNMENT * ROW_ALIGNMENT;
    return local.y * stride + local.x;
}

fn finish_sample(pixel: vec2u, sample: u32) -> vec4f {
    let index = first_sample_of(pixel) + sample;
    var seen = opaque_sample(pixel, sample);
    if (USED_FLAGS & PAINT_TRANSPARENT) != 0u {
        let head = atomicLoad(&heads[index]);
        if head != 0u {
            seen = lay_over(layer_at(head), seen);
        }
    }
    if DETAILED != 0u {
        depths[index] = seen.depth;
        ids[index] = seen.id;
    }
    return seen.color;
}

@compute @workgroup_size(TILE, TILE)
fn resolve(@builtin(global_invocation_id) thread: vec3u) {
    if any(thread.xy >= job.region_size) {
        return;
    }
    let pixel = job.region_origin + thread.xy;
    var color = finish_sample(pixel, 0u);
    if SAMPLES == 4u {
        color = add4(sample_share(color), sample_share(finish_sample(pixel, 1u)));
        color = add4(color, sample_share(finish_sample(pixel, 2u)));
        color = add4(color, sample_share(finish_sample(pixel, 3u)));
    }
    pixels[place_of(pixel)] = encode_pixel(color);
}
