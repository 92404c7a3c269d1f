// The description of a frame; the fields are documented in the twins, `src/frame.rs` and
// `src/backend/wgsl/job.rs`.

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

struct EnvironmentLight {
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
    depth_per_pixel: vec2f,
    exposure: f32,
    neutral: u32,
    style: StyleValues,
    environment: EnvironmentLight,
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
    material: u32,
    first: u32,
    count: u32,
    placement: u32,
    earlier: u32,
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
    if INSTANCED {
        return own_placement;
    }
    return job.placement;
}

fn hidden_zero() -> u32 {
    return job.zero;
}

// Where a pixel's first sample is kept, in buffers that cover the job's region.
fn first_sample_of(pixel: vec2u) -> u32 {
    let local = pixel - job.region_origin;
    return (local.y * job.region_size.x + local.x) * SAMPLES;
}
