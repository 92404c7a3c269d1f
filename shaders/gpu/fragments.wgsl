// Where the hardware pipeline's fragments go: opaque ones to the targets, and see-through ones to
// the A-buffer. `Samples` is a texture with as many samples as the frame; or, if `LAYERED`, with a
// layer for each.

// Whether each sample is drawn on its own, as the instance of that number. That spares shaders the
// sample mask, which naga 30 turns into invalid SPIR-V and GLSL.
fn is_apart() -> bool {
    return (SAMPLES > 1u) & (LAYERED | may_have(TRANSPARENT));
}

@group(0) @binding(BIND_MESH) var<storage> mesh: array<u32>;
@group(0) @binding(BIND_MATERIALS) var<uniform> material_rows: array<vec4u, MATERIAL_ROWS>;
@group(0) @binding(BIND_DEPTH_TARGET) var depth_target: Samples;

// Both are four bytes. Integer targets cannot have several samples.
struct Opaque {
    @location(0) color: vec4f,
    @location(1) id: vec4f,
}

// Only the material that is being drawn is bound.
const ONE_MATERIAL = true;

fn material_row(row: u32) -> vec4u {
    return material_rows[row];
}

fn mesh_word(index: u32) -> u32 {
    return mesh[index];
}

fn mesh_four(index: u32) -> vec4u {
    return vec4u(mesh[4u * index], mesh[4u * index + 1u], mesh[4u * index + 2u], mesh[4u * index + 3u]);
}

// What to write so that the target holds just these whole levels. AMD's drivers cut the value to
// half precision first, which loses up to an eighth of a level, and Vulkan lets the conversion round
// down. A quarter of a level more survives both, and rounding to nearest too.
fn for_target(levels: vec4f) -> vec4f {
    return (levels + 0.25) * (1.0 / 255.0);
}

fn opaque(color: vec4f, id: u32) -> Opaque {
    let id_bytes = (vec4u(id) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
    return Opaque(for_target(round(encode_levels(color))), for_target(vec4f(id_bytes)));
}

// If samples are drawn apart, moves a point so that this sample comes to its pixel's centre.
fn for_pass(clip: vec4f, sample: u32) -> vec4f {
    let from_centre = vec2f(sample_offset(sample) - i32(HALF_PIXEL)) / 256.0;
    let shift = from_centre * vec2f(-2.0, 2.0) / vec2f(globals.size);
    return select(clip, clip + vec4f(shift * clip.w, 0.0, 0.0), is_apart());
}

fn add_if_in_front(position: vec4f, sample: u32, id: u32, shaded: Shaded) {
    let pixel = vec2u(position.xy);
    let depth = select(min(position.z, 0.9999999), 1.0, has(material_at(0u), OVERLAY));
    // Not `&&`, which would branch on an alpha that may come from uniforms alone; see `at_run_time`.
    if (shaded.color.a > 0.0) & (depth > load_sample(depth_target, pixel, sample).x) {
        add_layer(first_sample_of(pixel) + sample, Fragment(depth, id, shaded.color, shaded.tint));
    }
}
