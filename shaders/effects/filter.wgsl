// The kernels that fill the passes' images, with one thread for each texel. Both WGSL back ends run
// them with exact arithmetic. Twin: `src/stages/effects/filter.rs`.

@group(0) @binding(BIND_TARGET) var target_image: texture_storage_2d<r32uint, write>;
@group(0) @binding(BIND_DEPTHS) var<storage, read_write> depths: array<u32>;

// The job's `first_id` is the first word of the target that the pass writes.
// Twin: part of `filter_row`.
fn store_texel(texel: vec2u, word: u32) {
    if all(texel < globals.size) {
        textureStore(target_image, word_cell(job.first_id + texel.y * globals.size.x + texel.x), vec4u(word));
    }
}

// Keeps the depth of the region that was just drawn.
// No twin: the Rust back ends have their depths in memory already.
@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn keep_depths(@builtin(global_invocation_id) thread: vec3u) {
    if all(thread.xy < job.region_size) {
        let pixel = job.region_origin + thread.xy;
        store_texel(pixel, depths[first_sample_of(pixel)]);
    }
}

// Twin: part of `filter_row`.
@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn distances_filter(@builtin(global_invocation_id) thread: vec3u) {
    store_texel(thread.xy, find_distances(vec2i(thread.xy)));
}

// Twin: part of `filter_row`.
@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn horizons_filter(@builtin(global_invocation_id) thread: vec3u) {
    store_texel(thread.xy, find_horizons(vec2i(thread.xy)));
}

// Twin: part of `filter_row`.
@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn ground_filter(@builtin(global_invocation_id) thread: vec3u) {
    store_texel(thread.xy, light_ground(vec2i(thread.xy)));
}

// Twin: part of `filter_row`.
@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn smooth_filter(@builtin(global_invocation_id) thread: vec3u) {
    store_texel(thread.xy, smooth_texel(vec2i(thread.xy)));
}
