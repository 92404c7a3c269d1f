// From primitives to tiles: transform, clip, set up and bin, and then rasterize.
//
// WGSL has no 64-bit atomics to keep a depth and an id together, so opaque pieces are rasterized
// twice: once to find each sample's greatest depth, and once to find the lowest id that has it.

// Pixels along a tile's side.
const TILE = 16u;

// A piece in a tile; the tile's column is in the low half of `tile`, and its row in the high half.
struct Item {
    piece: u32,
    tile: u32,
}

@group(0) @binding(BIND_PIECES) var<storage, read_write> pieces: array<Piece>;
@group(0) @binding(BIND_ITEMS) var<storage, read_write> items: array<Item>;
// Pieces that span more than two tiles each way.
@group(0) @binding(BIND_LARGE) var<storage, read_write> large: array<u32>;
// Positive floats order as their bits do.
@group(0) @binding(BIND_DEPTHS) var<storage, read_write> depths: array<atomic<u32>>;
// Inverted, so that a cleared buffer holds NO_PRIMITIVE and the greatest value wins.
@group(0) @binding(BIND_IDS) var<storage, read_write> ids: array<atomic<u32>>;
// Workgroup counts for indirect dispatches, in the order of the LAUNCH_ constants.
@group(0) @binding(BIND_LAUNCHES) var<storage, read_write> launches: array<vec4u>;

@compute @workgroup_size(1)
fn begin_job() {
    atomicStore(&queues.to_clip, 0u);
    atomicStore(&queues.pieces, 0u);
    atomicStore(&queues.large, 0u);
    atomicStore(&queues.items, 0u);
    queues.first_node = atomicLoad(&status.nodes_used);
}

fn launch(threads: u32) -> vec4u {
    return vec4u(min((threads + GROUP_SIZE - 1u) / GROUP_SIZE, MAX_GROUPS), 1u, 1u, 0u);
}

// Sizes the next dispatches from the counts so far, so that the host need not read them.
@compute @workgroup_size(1)
fn count_work() {
    launches[LAUNCH_CLIP] = launch(atomicLoad(&queues.to_clip));
    launches[LAUNCH_BIN] = launch(atomicLoad(&queues.large) * GROUP_SIZE);
    launches[LAUNCH_ITEMS] = launch(min(atomicLoad(&queues.items), MAX_GROUPS * GROUP_SIZE));
    launches[LAUNCH_NODES] = launch(min(atomicLoad(&status.nodes_used) - queues.first_node, MAX_GROUPS * GROUP_SIZE));
}

fn tiles_of(bounds: vec4i) -> vec4u {
    return (vec4u(bounds) - job.region_origin.xyxy) / TILE;
}

fn add_item(piece: u32, tile: vec2u) {
    let index = atomicAdd(&queues.items, 1u);
    if index < arrayLength(&items) {
        items[index] = Item(piece, tile.x | (tile.y << 16u));
    } else {
        atomicMax(&status.items_wanted, index + 1u);
    }
}

fn add_piece(corners: array<DevicePoint, 3>, facing: i32, primitive: u32) {
    let area = doubled_area(corners);
    if !is_kept(area, facing) {
        return;
    }
    let piece = set_up(corners, area, job.first_id + primitive);
    let bounds = piece_bounds(piece);
    if any(bounds.xy > bounds.zw) {
        return;
    }
    let index = atomicAdd(&queues.pieces, 1u);
    if index >= arrayLength(&pieces) {
        atomicMax(&status.pieces_wanted, index + 1u);
        return;
    }
    pieces[index] = piece;
    let tiles = tiles_of(bounds);
    if any(tiles.zw > tiles.xy + 1u) {
        large[atomicAdd(&queues.large, 1u)] = index;
        return;
    }
    for (var row = tiles.y; row <= tiles.w; row++) {
        for (var column = tiles.x; column <= tiles.z; column++) {
            add_item(index, vec2u(column, row));
        }
    }
}

// Hidden primitives are in no draw, and the others wait for the job of their kind.
fn is_due(primitive: u32, draw: Draw, paint: Paint) -> bool {
    return primitive < job.count && job.first_index + primitive - draw.first < draw.count
        && has(paint, PAINT_TRANSPARENT) == (job.transparent != 0u);
}

// One thread for each triangle.
@compute @workgroup_size(GROUP_SIZE)
fn set_up_triangles(@builtin(global_invocation_id) thread: vec3u) {
    let draw = draw_of(thread.x);
    let paint = paints[draw.paint];
    if !is_due(thread.x, draw, paint) {
        return;
    }
    let clip = clip_corners(read_triangle(thread.x, draw.offset));
    let codes = vec3u(outcode(clip[0]), outcode(clip[1]), outcode(clip[2]));
    if (codes.x | codes.y | codes.z) == 0u {
        let corners = array(device_from_clip(clip[0]), device_from_clip(clip[1]), device_from_clip(clip[2]));
        add_piece(corners, facing_of(paint), thread.x);
    } else if (codes.x & codes.y & codes.z) == 0u {
        queues.crossing[atomicAdd(&queues.to_clip, 1u)] = thread.x;
    }
}

// One thread for each triangle that crosses a plane. They are few, and would hold up the others.
@compute @workgroup_size(GROUP_SIZE)
fn clip_triangles(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x >= atomicLoad(&queues.to_clip) {
        return;
    }
    let primitive = queues.crossing[thread.x];
    let draw = draw_of(primitive);
    var polygon = clip_triangle(clip_corners(read_triangle(primitive, draw.offset)));
    let first = device_from_clip(polygon.corners[0]);
    for (var index = 2u; index < polygon.count; index++) {
        let corners = array(first, device_from_clip(polygon.corners[index - 1u]), device_from_clip(polygon.corners[index]));
        add_piece(corners, facing_of(paints[draw.paint]), primitive);
    }
}

// One thread for each stroke.
@compute @workgroup_size(GROUP_SIZE)
fn set_up_strokes(@builtin(global_invocation_id) thread: vec3u) {
    let draw = draw_of(thread.x);
    let paint = paints[draw.paint];
    if !is_due(thread.x, draw, paint) {
        return;
    }
    let segment = read_segment(thread.x, draw.offset, paint);
    if segment.is_drawn {
        let corners = rectangle(segment, paint.width);
        add_piece(array(corners[0], corners[1], corners[2]), 0, thread.x);
        add_piece(array(corners[0], corners[2], corners[3]), 0, thread.x);
    }
}

// One workgroup for each large piece. A tile is left out if it is wholly outside some edge.
@compute @workgroup_size(GROUP_SIZE)
fn bin_large(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    for (var turn = group.x; turn < atomicLoad(&queues.large); turn += MAX_GROUPS) {
        let index = large[turn];
        let piece = pieces[index];
        let tiles = tiles_of(piece_bounds(piece));
        let size = tiles.zw - tiles.xy + 1u;
        let to_innermost = (max(edges_a(piece), vec3i(0)) + max(edges_b(piece), vec3i(0))) * i32(TILE);
        for (var place = member; place < size.x * size.y; place += GROUP_SIZE) {
            let tile = tiles.xy + vec2u(place % size.x, place / size.x);
            let corner = vec2i(job.region_origin + tile * TILE) << vec2u(SUBPIXEL_BITS);
            if all(edge_margins(piece, corner) + to_innermost >= vec3i(0)) {
                add_item(index, tile);
            }
        }
    }
}

const FIND_DEPTH = 0u;
const FIND_ID = 1u;
const FIND_LAYERS = 2u;

fn visit(goal: u32, sample: u32, depth: f32, id: u32) {
    let bits = bitcast<u32>(depth);
    if goal == FIND_DEPTH {
        // The id there is that of an earlier job's piece, which has now lost.
        if atomicMax(&depths[sample], bits) < bits {
            atomicStore(&ids[sample], 0u);
        }
    } else if goal == FIND_ID {
        if atomicLoad(&depths[sample]) == bits {
            atomicMax(&ids[sample], ~id);
        }
    } else if is_nearer(depth, id, bitcast<f32>(atomicLoad(&depths[sample])), ~atomicLoad(&ids[sample])) {
        add_layer(sample, Fragment(depth, id, vec4f(0.0)));
    }
}

// Walks one item's samples. A thread's work is thus bounded, however large the piece.
fn scan_item(goal: u32, index: u32) {
    if index >= min(atomicLoad(&queues.items), arrayLength(&items)) {
        return;
    }
    let item = items[index];
    let piece = pieces[item.piece];
    let corner = vec2i(job.region_origin + vec2u(item.tile & 0xffffu, item.tile >> 16u) * TILE);
    let bounds = piece_bounds(piece);
    let first = max(bounds.xy, corner);
    let last = min(bounds.zw, corner + i32(TILE - 1u));
    for (var sample = 0u; sample < SAMPLES; sample++) {
        let offset = sample_offset(sample);
        let margins = edge_margins(piece, (first << vec2u(SUBPIXEL_BITS)) + offset);
        var pixel = first;
        while pixel.y <= last.y {
            let here = margins + edges_a(piece) * (pixel.x - first.x) + edges_b(piece) * (pixel.y - first.y);
            let depth = depth_at(piece, (pixel << vec2u(SUBPIXEL_BITS)) + offset);
            if ((here.x | here.y | here.z) >= 0) & (depth > 0.0) {
                visit(goal, first_sample_of(vec2u(pixel)) + sample, depth, piece.id);
            }
            pixel = select(vec2i(pixel.x + 1, pixel.y), vec2i(first.x, pixel.y + 1), pixel.x == last.x);
        }
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn find_depths(@builtin(global_invocation_id) thread: vec3u) {
    scan_item(FIND_DEPTH, thread.x);
}

@compute @workgroup_size(GROUP_SIZE)
fn find_ids(@builtin(global_invocation_id) thread: vec3u) {
    scan_item(FIND_ID, thread.x);
}

@compute @workgroup_size(GROUP_SIZE)
fn find_layers(@builtin(global_invocation_id) thread: vec3u) {
    scan_item(FIND_LAYERS, thread.x);
}
