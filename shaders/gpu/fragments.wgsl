// Where the hardware pipeline's fragments go: opaque ones to the targets, and see-through ones to
// the A-buffer. `Samples` is a texture with as many samples as the frame.

@group(0) @binding(BIND_PAINTS) var<uniform> current_paint: Paint;
@group(0) @binding(BIND_COLOR_TARGET) var color_target: Samples;
@group(0) @binding(BIND_DEPTH_TARGET) var depth_target: Samples;
@group(0) @binding(BIND_ID_TARGET) var id_target: Samples;

// Both are four bytes. Integer targets cannot have several samples.
struct Opaque {
    @location(0) color: vec4f,
    @location(1) id: vec4f,
}

fn opaque(color: vec4f, id: u32) -> Opaque {
    return Opaque(encode_levels(color) * (1.0 / 255.0), unpack_color(id));
}

// A value that is linear on the screen, as (at the centre, per pixel in x, per pixel in y).
fn screen_plane(value: f32) -> vec3f {
    return vec3f(value, dpdx(value), dpdy(value));
}

fn at_sample(plane: vec3f, sample: u32) -> f32 {
    return plane.x + dot(plane.yz, vec2f(sample_offset(sample) - i32(HALF_PIXEL)) / 256.0);
}

fn add_layers(position: vec4f, depth: vec3f, coverage: u32, id: u32, color: vec4f) {
    let pixel = vec2u(position.xy);
    // With four samples, Mesa 22's scissor lets through some samples of the pixels beside it.
    let in_region = all(pixel - job.region_origin < job.region_size);
    for (var sample = 0u; sample < SAMPLES; sample++) {
        let here = select(min(at_sample(depth, sample), 0.9999999), 1.0, has(current_paint, PAINT_OVERLAY));
        let covered = in_region && ((coverage >> sample) & 1u) != 0u && color.a > 0.0;
        if covered && here > textureLoad(depth_target, pixel, i32(sample)).x {
            add_layer(first_sample_of(pixel) + sample, Fragment(here, id, color));
        }
    }
}

// Without multisampling, OpenGL leaves the coverage mask undefined.
fn covered_samples(coverage: u32) -> u32 {
    return select(coverage, 1u, SAMPLES == 1u);
}

fn opaque_sample(pixel: vec2u, sample: u32) -> Fragment {
    let stored = textureLoad(color_target, pixel, i32(sample));
    var seen = Fragment(0.0, NO_PRIMITIVE, vec4f(decode_srgb(stored.rgb), 1.0) * stored.a);
    if DETAILED != 0u {
        seen.depth = textureLoad(depth_target, pixel, i32(sample)).x;
        seen.id = pack4x8unorm(textureLoad(id_target, pixel, i32(sample)));
    }
    return seen;
}
