// Hands `common/resolve.wgsl` the samples that the hardware drew.

@group(0) @binding(BIND_COLOR_TARGET) var color_target: Samples;
@group(0) @binding(BIND_ID_TARGET) var id_target: Samples;

fn opaque_sample(pixel: vec2u, sample: u32) -> Fragment {
    let stored = load_sample(color_target, pixel, sample);
    var seen = Fragment(0.0, NO_PRIMITIVE, vec4f(decode_srgb(stored.rgb), 1.0) * stored.a, 0u);
    if GROUND && load_sample(depth_target, pixel, sample).x == 0.0 {
        seen.color = backdrop(pixel_centre(pixel));
    }
    if DETAILED {
        seen.depth = load_sample(depth_target, pixel, sample).x;
        seen.id = pack4x8unorm(load_sample(id_target, pixel, sample));
    }
    return seen;
}

fn opaque_samples(pixel: vec2u) -> array<Fragment, 4> {
    let first = opaque_sample(pixel, 0u);
    if SAMPLES == 1u {
        return array(first, first, first, first);
    }
    return array(first, opaque_sample(pixel, 1u), opaque_sample(pixel, 2u), opaque_sample(pixel, 3u));
}
