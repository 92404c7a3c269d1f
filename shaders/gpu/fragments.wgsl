// Where the hardware pipeline's fragments go: opaque ones to the targets, and see-through ones to
// the A-buffer. `Samples` is a texture with as many samples as the frame; or, if `APART`, with a
// layer for each, which a pass of its own draws as the instance of that number.

@group(0) @binding(BIND_MESH) var<storage> mesh: array<u32>;
@group(0) @binding(BIND_PAINTS) var<uniform> current_paint: Paint;
@group(0) @binding(BIND_COLOR_TARGET) var color_target: Samples;
@group(0) @binding(BIND_DEPTH_TARGET) var depth_target: Samples;
@group(0) @binding(BIND_ID_TARGET) var id_target: Samples;

// Both are four bytes. Integer targets cannot have several samples.
struct Opaque {
    @location(0) color: vec4f,
    @location(1) id: vec4f,
}

fn mesh_word(index: u32) -> u32 {
    return mesh[index];
}

fn mesh_four(index: u32) -> vec4u {
    return vec4u(mesh[4u * index], mesh[4u * index + 1u], mesh[4u * index + 2u], mesh[4u * index + 3u]);
}

fn opaque(color: vec4f, id: u32) -> Opaque {
    return Opaque(encode_levels(color) * (1.0 / 255.0), unpack_color(id));
}

// A value that is linear on the screen, as (at the centre, per pixel in x, per pixel in y).
fn screen_plane(value: f32) -> vec3f {
    return vec3f(value, dpdx(value), dpdy(value));
}

fn at_sample(plane: vec3f, sample: u32) -> f32 {
    return select(plane.x + dot(plane.yz, from_centre(sample)), plane.x, APART != 0u);
}

// In pixels.
fn from_centre(sample: u32) -> vec2f {
    return vec2f(sample_offset(sample) - i32(HALF_PIXEL)) / 256.0;
}

// If samples are drawn apart, moves a point so that this sample comes to its pixel's centre.
fn for_pass(clip: vec4f, sample: u32) -> vec4f {
    let shift = from_centre(sample) * vec2f(-2.0, 2.0) / vec2f(globals.size);
    return select(clip, clip + vec4f(shift * clip.w, 0.0, 0.0), APART != 0u);
}

fn add_layers(position: vec4f, depth: vec3f, coverage: u32, id: u32, color: vec4f) {
    let pixel = vec2u(position.xy);
    // With four samples, Mesa 22's scissor lets through some samples of the pixels beside it.
    let in_region = all(pixel - job.region_origin < job.region_size);
    for (var sample = 0u; sample < SAMPLES; sample++) {
        let here = select(min(at_sample(depth, sample), 0.9999999), 1.0, has(current_paint, PAINT_OVERLAY));
        let covered = in_region && ((coverage >> sample) & 1u) != 0u && color.a > 0.0;
        if covered && here > load_sample(depth_target, pixel, sample).x {
            add_layer(first_sample_of(pixel) + sample, Fragment(here, id, color));
        }
    }
}

fn opaque_sample(pixel: vec2u, sample: u32) -> Fragment {
    let stored = load_sample(color_target, pixel, sample);
    var seen = Fragment(0.0, NO_PRIMITIVE, vec4f(decode_srgb(stored.rgb), 1.0) * stored.a);
    if DETAILED != 0u {
        seen.depth = load_sample(depth_target, pixel, sample).x;
        seen.id = pack4x8unorm(load_sample(id_target, pixel, sample));
    }
    return seen;
}
