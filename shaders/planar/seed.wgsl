// Finds the region around a seed. Twin: `src/planar/fill/seed.rs`.
//
// A stack would keep one invocation busy and leave the rest idle. Instead, with one invocation for
// each pixel, neighbours are joined into trees by hooking and shortcutting (Shiloach and Vishkin,
// 1982), until every region is one tree. The region filled is the same.

struct Forest {
    changed: atomic<u32>,
    // Each pixel points to one of its region that comes no later. A wall points to WALL.
    parents: array<atomic<u32>>,
}

@group(0) @binding(1) var<storage, read_write> forest: Forest;

fn parent(index: u32) -> u32 {
    return atomicLoad(&forest.parents[index]);
}

var<private> size: vec2u;

// Reads the size of the canvas. False if this invocation has no pixel.
fn take_size(index: u32) -> bool {
    size = vec2u(take(), take());
    return index < size.x * size.y;
}

@compute @workgroup_size(GROUP)
fn plant(@builtin(global_invocation_id) id: vec3u) {
    if take_size(id.x) {
        read_at++;
        let color = take();
        let over_color = take() == 1u;
        let is_open = (parameters[read_at + id.x] == color) == over_color;
        atomicStore(&forest.parents[id.x], select(WALL, id.x, is_open));
    }
}

fn join(a: u32, b: u32) {
    let pair = vec2u(parent(a), parent(b));
    let first = min(pair.x, pair.y);
    let last = max(pair.x, pair.y);
    if last != WALL && first < last {
        atomicMin(&forest.parents[last], first);
        atomicStore(&forest.changed, 1u);
    }
}

// Looks left and down only: the other neighbours look this way themselves.
@compute @workgroup_size(GROUP)
fn hook(@builtin(global_invocation_id) id: vec3u) {
    if !take_size(id.x) {
        return;
    }
    let diagonals = take() == EIGHT;
    let x = id.x % size.x;
    if x > 0u {
        join(id.x, id.x - 1u);
    }
    if id.x >= size.x {
        let below = id.x - size.x;
        join(id.x, below);
        if diagonals && x > 0u {
            join(id.x, below - 1u);
        }
        if diagonals && x + 1u < size.x {
            join(id.x, below + 1u);
        }
    }
}

@compute @workgroup_size(GROUP)
fn shortcut(@builtin(global_invocation_id) id: vec3u) {
    if take_size(id.x) && parent(id.x) != WALL {
        for (var jump = 0u; jump < 32u && parent(parent(id.x)) != parent(id.x); jump++) {
            atomicMin(&forest.parents[id.x], parent(parent(id.x)));
        }
    }
}

@compute @workgroup_size(1)
fn begin_round() {
    atomicStore(&forest.changed, 0u);
}
