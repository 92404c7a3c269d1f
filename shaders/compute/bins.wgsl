// Lists the triangles that touch each tile, in three steps: count them, give each tile that much room,
// and fill it. Each list is then one run of memory, which a workgroup loads at once.
//
// A triangle that covers a whole tile raises its coarse depth while it is counted, so those behind it
// are left out of the list (Greene, Kass and Miller, 1993).

// A triangle whose box spans more tiles than this is large, and gets a workgroup to bin it.
const FEW_TILES = 16u;

// Places in `triangles`.
@group(0) @binding(BIND_LARGE) var<storage, read_write> large: array<u32>;

// `box` is as `tiles_of` gives it.
fn is_large(box: vec4u) -> bool {
    let size = box.zw - box.xy + 1u;
    return size.x * size.y > FEW_TILES;
}

fn visit_tile(triangle: SetUpTriangle, index: u32, tile: vec2u, is_counting: bool) {
    let corner = vec2i(job.region_origin + tile * TILE) << vec2u(SUBPIXEL_BITS);
    let margins = margin(triangle, corner);
    let across = edge(triangle).a * i32(TILE);
    let down = edge(triangle).b * i32(TILE);
    let touches = all(margins + max(across, vec3i(0)) + max(down, vec3i(0)) >= vec3i(0));
    let covers_all = all(margins + min(across, vec3i(0)) + min(down, vec3i(0)) >= vec3i(0));

    // Rounding keeps the order of numbers, so even the rounded depths are least and greatest at corners.
    let side = vec2i(i32(TILE << SUBPIXEL_BITS));
    let to_nearest = select(vec2i(0), side, triangle.depth.slope > vec2f(0.0));
    let nearest = depth_at(triangle, corner + to_nearest);
    let number = tile_number(tile);
    if !touches || bitcast<u32>(nearest) < atomicLoad(&tiles[number].farthest) {
        return;
    }
    if is_counting {
        atomicAdd(&tiles[number].count, 1u);
        if covers_all & (job.kind != JOB_SEE_THROUGH) {
            atomicMax(&tiles[number].farthest, bitcast<u32>(depth_at(triangle, corner + side - to_nearest)));
        }
    } else {
        let item = atomicAdd(&tiles[number].end, 1u);
        if item < arrayLength(&items) {
            items[item] = index;
        }
    }
}

// The first workgroups take a large triangle each, and share out its tiles. In the rest, each thread
// takes one of the other triangles.
fn visit_tiles(group: u32, member: u32, is_counting: bool) {
    let large_count = length_of(LARGE_TRIANGLES);
    let binned_count = length_of(BINNED_TRIANGLES);
    var turn = group;
    loop {
        let is_shared = turn < large_count;
        let index = select((turn - large_count) * GROUP_SIZE + member, large[select(0u, turn, is_shared)], is_shared);
        let triangle = load_triangle(min(index, binned_count - 1u));
        let box = tiles_of(bounds(triangle));
        let size = box.zw - box.xy + 1u;
        var place = select(0u, member, is_shared);
        if (index < binned_count) & (is_large(box) == is_shared) & (place < size.x * size.y) {
            loop {
                visit_tile(triangle, index, box.xy + vec2u(place % size.x, place / size.x), is_counting);
                place += select(1u, GROUP_SIZE, is_shared);
                if place >= size.x * size.y {
                    break;
                }
            }
        }
        turn += MAX_GROUPS;
        if turn >= large_count + groups_for(binned_count) {
            break;
        }
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn count_items(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    visit_tiles(group.x, member, true);
}

// One thread for each tile. It also leaves the counts at zero, for the next job.
@compute @workgroup_size(GROUP_SIZE)
fn allot_lists(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) member: u32) {
    var room = vec2u();
    if thread.x < tile_grid().x * tile_grid().y {
        let count = atomicExchange(&tiles[thread.x].count, 0u);
        room = vec2u(count, min(count | atomicExchange(&tiles[thread.x].has_tiny, 0u), 1u));
    }
    let places = append_together(ITEMS, room, member);
    if room.y != 0u {
        tiles[thread.x].start = places.x;
        atomicStore(&tiles[thread.x].end, places.x);
        queues.touched[places.y] = thread.x;
        if places.x + room.x > arrayLength(&items) {
            atomicMax(&status.items_wanted, places.x + room.x);
        }
    }
}

// The coarse depth only rises, so no tile gets more triangles than were counted.
@compute @workgroup_size(GROUP_SIZE)
fn fill_items(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    visit_tiles(group.x, member, false);
}
