// The frame's draws and paints, and the lists that the kernels pass to one another.

// Counted afresh for each job.
struct Queues {
    to_clip: atomic<u32>,
    pieces: atomic<u32>,
    large: atomic<u32>,
    items: atomic<u32>,
    // Nodes before this one belong to earlier jobs.
    first_node: u32,
    // Triangles that cross a plane.
    crossing: array<u32>,
}

@group(0) @binding(BIND_DRAWS) var<storage> draws: array<Draw>;
@group(0) @binding(BIND_PAINTS) var<storage> paints: array<Paint>;
@group(0) @binding(BIND_QUEUES) var<storage, read_write> queues: Queues;

// The last of the job's draws that starts at or before a primitive of its chunk, or else its first.
fn draw_of(primitive: u32) -> Draw {
    var first = job.first_draw;
    var count = job.draw_count;
    while count > 1u {
        let half = count / 2u;
        first += select(0u, half, draws[first + half].first <= job.first_index + primitive);
        count -= half;
    }
    return draws[first];
}
