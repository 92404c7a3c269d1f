// Rasterizes tiny triangles, one to a thread, straight into the z-buffer. A whole workgroup would
// mostly find them at none of its pixels.
//
// WGSL has no 64-bit atomics, so a depth and its id cannot be written as one. A first pass therefore
// finds the nearest depth, and a second one finds the lowest id among those that have that depth.

// Depths are not negative, so they are ordered as their bits are.
@group(0) @binding(BIND_DEPTHS) var<storage, read_write> depths: array<atomic<u32>>;
// Inverted, so that a cleared buffer holds NO_PRIMITIVE.
@group(0) @binding(BIND_IDS) var<storage, read_write> ids: array<atomic<u32>>;

// Goes through the pixels of a tiny triangle's box.
struct Walk {
    triangle: SetUpTriangle,
    box: vec4i,
    margins: Margins,
    // From the first pixel to the one whose turn it is.
    step: vec2i,
}

fn begin_walk(thread: u32) -> Walk {
    let triangle = load_triangle(triangle_capacity(textureDimensions(triangles)) - 1u - thread);
    let box = bounds(triangle);
    return Walk(triangle, box, margins_at(triangle, box.xy), vec2i());
}

fn depths_on(walk: Walk) -> vec4f {
    return rasterize(walk.triangle, walk.margins, walk.box.xy, walk.step);
}

fn first_sample_on(walk: Walk) -> u32 {
    return first_sample_of(vec2u(walk.box.xy + walk.step));
}

// Moves to the next pixel, and says whether there is one.
fn walk_on(walk: ptr<function, Walk>) -> bool {
    let last = (*walk).box.zw - (*walk).box.xy;
    let step = (*walk).step;
    (*walk).step = select(vec2i(step.x + 1, step.y), vec2i(0, step.y + 1), step.x == last.x);
    return any(step < last);
}

// True if it is the nearest so far. The id that was there is then out of date.
fn raise_depth(first_sample: u32, sample: u32, depth: f32) -> bool {
    let bits = bitcast<u32>(depth);
    let is_nearest = sample < SAMPLES && bits != 0u && atomicMax(&depths[first_sample + sample], bits) < bits;
    if is_nearest {
        atomicStore(&ids[first_sample + sample], ~NO_PRIMITIVE);
    }
    return is_nearest;
}

@compute @workgroup_size(GROUP_SIZE)
fn find_tiny_depths(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x >= length_of(TINY_TRIANGLES) {
        return;
    }
    var walk = begin_walk(thread.x);
    var shows = false;
    loop {
        let depth = depths_on(walk);
        let first = first_sample_on(walk);
        shows |= raise_depth(first, 0u, depth.x) | raise_depth(first, 1u, depth.y)
            | raise_depth(first, 2u, depth.z) | raise_depth(first, 3u, depth.w);
        if !walk_on(&walk) {
            break;
        }
    }
    if shows {
        let touched = tiles_of(walk.box);
        atomicStore(&tiles[tile_number(touched.xy)].has_tiny, 1u);
        atomicStore(&tiles[tile_number(touched.zy)].has_tiny, 1u);
        atomicStore(&tiles[tile_number(touched.xw)].has_tiny, 1u);
        atomicStore(&tiles[tile_number(touched.zw)].has_tiny, 1u);
    }
}

fn claim(first_sample: u32, sample: u32, depth: f32, id: u32) {
    if sample < SAMPLES && depth > 0.0 && atomicLoad(&depths[first_sample + sample]) == bitcast<u32>(depth) {
        atomicMax(&ids[first_sample + sample], ~id);
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn find_tiny_ids(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x >= length_of(TINY_TRIANGLES) {
        return;
    }
    var walk = begin_walk(thread.x);
    loop {
        let depth = depths_on(walk);
        let first = first_sample_on(walk);
        claim(first, 0u, depth.x, walk.triangle.id);
        claim(first, 1u, depth.y, walk.triangle.id);
        claim(first, 2u, depth.z, walk.triangle.id);
        claim(first, 3u, depth.w, walk.triangle.id);
        if !walk_on(&walk) {
            break;
        }
    }
}

fn add_if_in_front(first_sample: u32, sample: u32, depth: f32, id: u32) {
    if sample < SAMPLES && depth > 0.0 {
        let opaque = bitcast<f32>(atomicLoad(&depths[first_sample + sample]));
        let opaque_id = ~atomicLoad(&ids[first_sample + sample]);
        if is_nearer(vec4f(depth), id, vec4f(opaque), vec4u(opaque_id)).x {
            add_layer(first_sample + sample, Fragment(depth, id, vec4f(0.0), 0u));
        }
    }
}

// For see-through triangles, which only read the z-buffer.
@compute @workgroup_size(GROUP_SIZE)
fn find_tiny_layers(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x >= length_of(TINY_TRIANGLES) {
        return;
    }
    var walk = begin_walk(thread.x);
    loop {
        let depth = depths_on(walk);
        let first = first_sample_on(walk);
        add_if_in_front(first, 0u, depth.x, walk.triangle.id);
        add_if_in_front(first, 1u, depth.y, walk.triangle.id);
        add_if_in_front(first, 2u, depth.z, walk.triangle.id);
        add_if_in_front(first, 3u, depth.w, walk.triangle.id);
        if !walk_on(&walk) {
            break;
        }
    }
}
