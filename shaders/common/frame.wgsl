// The description of a frame; the fields are documented in the twins, `src/frame.rs` and
// `src/backend/wgsl/job.rs`. Constants in capitals that no shader declares come from
// `src/backend/wgsl/source.rs`, which also fixes those that say what the frame uses.

struct Light {
    position: vec4f,
    color: vec3f,
    specular: f32,
    attenuation: vec3f,
    spot_scale: f32,
    spot_axis: vec3f,
    spot_offset: f32,
    padding: vec3u,
    inverse_range: f32,
}

struct Surroundings {
    panorama_from_view: array<vec4f, 3>,
    even: vec3f,
    mirror_cells: u32,
    glossy_cells: u32,
    diffuse: f32,
    specular: f32,
    padding: u32,
}

struct Globals {
    size: vec2u,
    samples: u32,
    shading: u32,
    background: vec4f,
    eye: vec4f,
    sight: vec4f,
    ambient: vec3f,
    light_count: u32,
    cue_color: vec3f,
    cue_strength: f32,
    cue_start: f32,
    cue_scale: f32,
    depth_per_pixel: vec2f,
    exposure: f32,
    neutral: u32,
    padding: vec2u,
    surroundings: Surroundings,
    lights: array<Light, MAX_LIGHTS>,
    effects: Effects,
}

struct Placement {
    clip_from_model: array<vec4f, 4>,
    view_from_model: array<vec4f, 3>,
    view_from_normal: array<vec4f, 3>,
    section: vec4f,
    winding: f32,
    sectioned: u32,
    padding: vec2u,
}

struct Draw {
    offset: vec3f,
    paint: u32,
    first: u32,
    count: u32,
    placement: u32,
    earlier: u32,
}

struct Map {
    u_row: vec3f,
    channel: u32,
    v_row: vec3f,
    padding: u32,
    base: f32,
    gain: f32,
    texture: u32,
    modes: u32,
}

struct Pbr {
    metallic: f32,
    roughness: f32,
    specular_strength: f32,
    transmission: f32,
    absorption: vec3f,
    coat: f32,
    sheen: vec3f,
    sheen_roughness: f32,
    coat_roughness: f32,
    alpha_cutoff: f32,
    padding: vec2u,
}

struct Paint {
    diffuse: vec3f,
    opacity: f32,
    ambient: vec3f,
    flags: u32,
    specular: vec3f,
    shininess: f32,
    emissive: vec3f,
    width: f32,
    pbr: Pbr,
    // Those after the last that the frame uses are left off.
    maps: array<Map, MAP_COUNT>,
}

struct Job {
    placement: Placement,
    region_origin: vec2u,
    region_size: vec2u,
    first_id: u32,
    first_index: u32,
    count: u32,
    zero: u32,
    first_draw: u32,
    draw_count: u32,
    colors_at: u32,
    primitives_at: u32,
    offset: vec3f,
    kind: u32,
}

@group(0) @binding(BIND_GLOBALS) var<uniform> globals: Globals;
@group(0) @binding(BIND_JOB) var<uniform> job: Job;

// Where one job of `compute` draws many instances, `draw_of` sets these for the thread's own.
var<private> own_placement: Placement;
var<private> earlier_primitives: u32;

fn placement() -> Placement {
    if INSTANCED != 0u {
        return own_placement;
    }
    return job.placement;
}

fn hidden_zero() -> u32 {
    return job.zero;
}

// The same condition, for a branch or a loop that would otherwise depend on uniforms alone. Mesa 22's
// lavapipe compiles such a shader again for each draw, with their values, and never frees it. It leaves
// alone a uniform that is read at an index which it cannot know.
fn at_run_time(condition: bool) -> bool {
    return condition & ((globals.lights[hidden_zero()].padding.x & hidden_zero()) == 0u);
}

// Code for a flag that no paint has is left out when the shader is compiled. A shader for `ONE_PAINT`
// knows all of its flags and maps, and so never branches on that uniform.
fn has(paint: Paint, flags: u32) -> bool {
    return (select(paint.flags, USED_FLAGS, ONE_PAINT != 0u) & (USED_FLAGS & flags)) != 0u;
}

// Whether every paint has one of these flags; if so, the code for paints without them is left out.
fn always(flags: u32) -> bool {
    return (COMMON_FLAGS & flags) != 0u;
}

fn is_per_pixel(paint: Paint) -> bool {
    return always(PAINT_PER_PIXEL) || has(paint, PAINT_PER_PIXEL);
}

fn is_pbr(paint: Paint) -> bool {
    return always(PAINT_PBR) || has(paint, PAINT_PBR);
}

fn has_map(paint: Paint, slot: u32) -> bool {
    return ((USED_MAPS >> slot) & 1u) != 0u && has(paint, PAINT_TEXTURED)
        && (ONE_PAINT != 0u || paint.maps[slot].texture != NO_TEXTURE);
}

// `usual`, unless the shader was compiled for frames in which `known` is sure to equal it.
fn either(usual: vec3f, known: vec3f, when: u32) -> vec3f {
    return select(usual, known, (TRAITS & when) != 0u);
}

// Where a pixel's first sample is kept, in buffers that cover the job's region.
fn first_sample_of(pixel: vec2u) -> u32 {
    let local = pixel - job.region_origin;
    return (local.y * job.region_size.x + local.x) * SAMPLES;
}

fn pixel_centre(pixel: vec2u) -> vec2f {
    return vec2f(vec2i(pixel)) + 0.5;
}
