// Fills a polygon from its edge table. Twin: `src/planar/fill/scanline.rs`.
//
// Rust carries the active edge table from row to row. Here all rows are worked at once, so each
// finds its own active edges. The results are a header for each row, then three lists with a slot
// for each crossing: as found, as sorted, and the spans.

struct Job {
    first_row: i32,
    rows: u32,
    slots: u32,
    fill_rule: u32,
    x_rule: u32,
    edges: u32,
}

struct Edge {
    first_row: i32,
    end_row: i32,
    direction: i32,
    low: Point,
    high: Point,
}

// A row's header holds its first slot, its number of crossings and its number of spans.
const HEADER = 3u;
// A crossing holds its row, its edge and its x.
const CROSSING = 4u;

fn take_job() -> Job {
    return Job(take_int(), take(), take(), take(), take(), take());
}

fn edge_at(index: u32) -> Edge {
    read_at = 6u + 11u * index;
    return Edge(take_int(), take_int(), take_int(), take_point(), take_point());
}

fn slot_at(job: Job, list: u32, slot: u32) -> u32 {
    return HEADER * job.rows + CROSSING * (list * job.slots + slot);
}

fn crossing_x(at: u32) -> Double {
    return Double(results[at + 2u], results[at + 3u]);
}

fn x_at(edge: Edge, y: i32) -> Double {
    let delta = minus(edge.high, edge.low);
    return add(edge.low.xy, div(mul(delta.xy, sub(from_int(y), edge.low.zw)), delta.zw));
}

// One invocation for each row.
@compute @workgroup_size(GROUP)
fn find_crossings(@builtin(global_invocation_id) id: vec3u) {
    let job = take_job();
    if id.x >= job.rows {
        return;
    }
    let y = job.first_row + i32(id.x);
    // The rows below have used one slot for each of their crossings.
    var first = 0u;
    for (var index = 0u; index < job.edges; index++) {
        let edge = edge_at(index);
        first += u32(clamp(y, edge.first_row, edge.end_row) - edge.first_row);
    }
    write_at = slot_at(job, 0u, first);
    var count = 0u;
    for (var index = 0u; index < job.edges; index++) {
        let edge = edge_at(index);
        if edge.first_row <= y && y < edge.end_row {
            put(id.x);
            put(index);
            put_pair(x_at(edge, y));
            count++;
        }
    }
    write_at = HEADER * id.x;
    put(first);
    put(count);
}

// One invocation for each crossing, which goes after all those of its row that lie left of it.
@compute @workgroup_size(GROUP)
fn sort_crossings(@builtin(global_invocation_id) id: vec3u) {
    let job = take_job();
    if id.x >= job.slots {
        return;
    }
    let own = slot_at(job, 0u, id.x);
    let header = HEADER * results[own];
    let first = results[header];
    let end = first + results[header + 1u];
    let x = crossing_x(own);
    var place = first;
    for (var slot = first; slot < end; slot++) {
        let other = crossing_x(slot_at(job, 0u, slot));
        place += u32(select(less(other, x), !less(x, other), slot < id.x));
    }
    write_at = slot_at(job, 1u, place);
    put(results[own]);
    put(results[own + 1u]);
    put_pair(x);
}

fn includes(fill_rule: u32, winding: i32) -> bool {
    return select(winding != 0, (winding & 1) == 1, fill_rule == EVEN_ODD);
}

// One invocation for each row.
@compute @workgroup_size(GROUP)
fn spans(@builtin(global_invocation_id) id: vec3u) {
    let job = take_job();
    if id.x >= job.rows {
        return;
    }
    let first = results[HEADER * id.x];
    let end = first + results[HEADER * id.x + 1u];
    var winding = 0;
    var entered = ZERO;
    var count = 0u;
    for (var slot = first; slot < end; slot++) {
        let crossing = slot_at(job, 1u, slot);
        if !includes(job.fill_rule, winding) {
            entered = crossing_x(crossing);
        }
        winding += edge_at(results[crossing + 1u]).direction;
        if !includes(job.fill_rule, winding) {
            let ends = span_ends(entered, crossing_x(crossing), job.x_rule);
            if ends.x <= ends.y {
                write_at = slot_at(job, 2u, first + count);
                put_pixel(ends);
                count++;
            }
        }
    }
    results[HEADER * id.x + 2u] = count;
}

fn span_ends(left: Double, right: Double, rule: u32) -> vec2i {
    if rule == CEIL_HALF_OPEN {
        return vec2i(round_up(left), round_up(right) - 1);
    } else if rule == FLOOR_INCLUSIVE {
        return vec2i(round_down(left), round_down(right));
    } else if rule == ROUND_INCLUSIVE {
        return vec2i(round_half_up(left), round_half_up(right));
    }
    return vec2i(round_up(left), round_down(right));
}
