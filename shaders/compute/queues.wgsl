// The lists that one kernel makes for the next. Their lengths stay on the adapter.

// Places in `Queues::lengths`. Those that are reserved together are neighbours.
const TINY_TRIANGLES = 0u;
const BINNED_TRIANGLES = 1u;
const ITEMS = 2u;
const TOUCHED_TILES = 3u;
const FRAGMENTS = 4u;
const LARGE_TRIANGLES = 5u;
const CROSSING_TRIANGLES = 6u;
const LISTS = 7u;

// Counted afresh for each job.
struct Queues {
    lengths: array<atomic<u32>, LISTS>,
    // Nodes before this one belong to earlier jobs.
    first_node: u32,
    // The tiles in which the job may draw something.
    touched: array<u32, MAX_GROUPS>,
    // Triangles that cross a plane.
    crossing: array<u32>,
}

@group(0) @binding(BIND_QUEUES) var<storage, read_write> queues: Queues;
// Opaque fragments to shade: 14 bits each of x and y within the region, and a bit for each sample.
@group(0) @binding(BIND_FRAGMENTS) var<storage, read_write> fragments: array<u32>;

var<workgroup> wanted_by_group: array<atomic<u32>, 2>;
var<workgroup> granted_to_group: vec2u;

fn length_of(list: u32) -> u32 {
    return atomicLoad(&queues.lengths[list]);
}

// Room at the end of a list, for one of the few threads that want any. Gives where it begins.
fn append(list: u32, count: u32) -> u32 {
    return atomicAdd(&queues.lengths[list], count);
}

// The same in a list and the one after it, for a whole workgroup, all of whose threads must call it.
// They add up their wishes in workgroup memory, so that only one of them waits for the global counts.
fn append_together(list: u32, counts: vec2u, member: u32) -> vec2u {
    if member == 0u {
        atomicStore(&wanted_by_group[0], 0u);
        atomicStore(&wanted_by_group[1], 0u);
    }
    workgroupBarrier();
    let own = vec2u(atomicAdd(&wanted_by_group[0], counts.x), atomicAdd(&wanted_by_group[1], counts.y));
    workgroupBarrier();
    if member == 0u {
        let wanted = vec2u(atomicLoad(&wanted_by_group[0]), atomicLoad(&wanted_by_group[1]));
        granted_to_group = vec2u(append(list, wanted.x), append(list + 1u, wanted.y));
    }
    workgroupBarrier();
    return granted_to_group + own;
}
