// Rasterizes the tiles that a job touches, a workgroup to each. Its threads load a batch of the tile's
// triangles into workgroup memory, one each, and then each tests its own run of four pixels against all
// of them. So the depth test needs no atomics.

// A workgroup gives up on a longer list, and the host then draws in smaller jobs. That keeps clear of a
// GPU's watchdog, and of the 65,535 turns after which Mesa ends a thread's loops.
const LONGEST_LIST = 2048u;
const RUN = 4u;

// The same buffers as in `tiny.wgsl`, a pixel at a time.
@group(0) @binding(BIND_DEPTHS) var<storage, read_write> depths: array<PixelWords>;
@group(0) @binding(BIND_IDS) var<storage, read_write> ids: array<PixelWords>;

var<workgroup> shared_list: vec2u;
var<workgroup> batch: array<TriangleTexels, GROUP_SIZE>;
var<workgroup> farthest_in_tile: atomic<u32>;

// The nearest so far, at a pixel's samples.
struct Nearest {
    depth: vec4f,
    id: vec4u,
}

// The start and the end of a tile's list; an empty one if the frame must be drawn again anyway.
fn list_of(tile: u32, member: u32) -> vec2u {
    if member == 0u {
        let start = tiles[tile].start;
        let end = atomicLoad(&tiles[tile].end);
        let is_crowded = end - start > LONGEST_LIST;
        if is_crowded {
            atomicStore(&status.crowded, 1u);
        }
        shared_list = select(vec2u(start, end), vec2u(), is_crowded | (end > arrayLength(&items)));
        atomicStore(&farthest_in_tile, ~0u);
    }
    return workgroupUniformLoad(&shared_list);
}

// Loads the first triangles of what is left of a list, and gives their number.
fn load_batch(rest: vec2u, member: u32) -> u32 {
    let count = min(rest.y - rest.x, GROUP_SIZE);
    workgroupBarrier();
    if member < count {
        batch[member] = load_texels(items[rest.x + member]);
    }
    workgroupBarrier();
    return count;
}

// The first pixel of a thread's run, within the region.
fn run_of(tile: u32, member: u32) -> vec2u {
    let corner = vec2u(tile % tile_grid().x, tile / tile_grid().x) * TILE;
    return corner + vec2u(member * RUN % TILE, member * RUN / TILE);
}

fn pixel_number(run: vec2u, column: u32) -> u32 {
    let local = min(run + vec2u(column, 0u), job.region_size - 1u);
    return local.y * job.region_size.x + local.x;
}

fn is_in_region(run: vec2u, column: u32) -> bool {
    return all(run + vec2u(column, 0u) < job.region_size);
}

// Beyond the region, nothing can be nearer.
fn load_nearest(run: vec2u, column: u32) -> Nearest {
    let inside = is_in_region(run, column);
    let depth = bitcast<vec4f>(vec4u(depths[pixel_number(run, column)]));
    let id = ~vec4u(ids[pixel_number(run, column)]);
    return Nearest(select(vec4f(2.0), depth, inside), select(vec4u(NO_PRIMITIVE), id, inside));
}

fn store_nearest(run: vec2u, column: u32, nearest: Nearest) {
    if is_in_region(run, column) {
        depths[pixel_number(run, column)] = pixel_words(bitcast<vec4u>(nearest.depth));
        ids[pixel_number(run, column)] = pixel_words(~nearest.id);
    }
}

fn keep_nearer(so_far: Nearest, depth: vec4f, id: u32) -> Nearest {
    let wins = is_nearer(depth, id, so_far.depth, so_far.id);
    return Nearest(select(so_far.depth, depth, wins), select(so_far.id, vec4u(id), wins));
}

// For each sample that is the first of its pixel to show one of the job's primitives, a bit for each
// sample that shows that one. For the others, zero.
fn fragments_among(id: vec4u) -> vec4u {
    let alike = vec4u(
        sample_bits(id == id.xxxx),
        sample_bits(id == id.yyyy),
        sample_bits(id == id.zzzz),
        sample_bits(id == id.wwww),
    );
    let is_first = (alike & vec4u(0u, 1u, 3u, 7u)) == vec4u();
    return select(vec4u(), alike, is_first & (id - job.first_id < vec4u(job.count)));
}

// Lists what the job has to shade in a run, whose pixels show these ids.
fn list_fragments(run: vec2u, shown: array<vec4u, RUN>, member: u32) {
    // For each sample, four bits for each pixel.
    let found = fragments_among(shown[0]) | (fragments_among(shown[1]) << vec4u(4u))
        | (fragments_among(shown[2]) << vec4u(8u)) | (fragments_among(shown[3]) << vec4u(12u));
    // For each pixel, a bit for each sample at which a fragment begins.
    var firsts = dot(found & (vec4u(0x1111u) << vec4u(0u, 1u, 2u, 3u)), vec4u(1u));
    var place = append_together(FRAGMENTS, vec2u(countOneBits(firsts), 0u), member).x;
    if firsts == 0u {
        return;
    }
    loop {
        let column = firstTrailingBit(firsts) / 4u;
        let samples = (word_of(found, firstTrailingBit(firsts) % 4u) >> (4u * column)) & 15u;
        fragments[place] = (run.x + column) | (run.y << 14u) | (samples << 28u);
        place++;
        firsts &= firsts - 1u;
        if firsts == 0u {
            break;
        }
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn find_nearest(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    let tile = queues.touched[group.x];
    let run = run_of(tile, member);
    let pixel = vec2i(job.region_origin + run);
    var a = load_nearest(run, 0u);
    var b = load_nearest(run, 1u);
    var c = load_nearest(run, 2u);
    var d = load_nearest(run, 3u);
    var rest = list_of(tile, member);
    loop {
        let count = load_batch(rest, member);
        var place = 0u;
        if count > 0u {
            loop {
                let triangle = triangle_from(batch[place]);
                let margins = margins_at(triangle, pixel);
                a = keep_nearer(a, rasterize(triangle, margins, pixel, vec2i(0, 0)), triangle.id);
                b = keep_nearer(b, rasterize(triangle, margins, pixel, vec2i(1, 0)), triangle.id);
                c = keep_nearer(c, rasterize(triangle, margins, pixel, vec2i(2, 0)), triangle.id);
                d = keep_nearer(d, rasterize(triangle, margins, pixel, vec2i(3, 0)), triangle.id);
                place++;
                if place == count {
                    break;
                }
            }
        }
        rest.x += count;
        if rest.x == rest.y {
            break;
        }
    }
    store_nearest(run, 0u, a);
    store_nearest(run, 1u, b);
    store_nearest(run, 2u, c);
    store_nearest(run, 3u, d);
    let farthest = min(min(a.depth, b.depth), min(c.depth, d.depth));
    atomicMin(&farthest_in_tile, bitcast<u32>(min(min(farthest.x, farthest.y), min(farthest.z, farthest.w))));
    list_fragments(run, array(a.id, b.id, c.id, d.id), member);
    // That has a barrier, so all threads have given their depths by now.
    if member == 0u {
        atomicMax(&tiles[tile].farthest, atomicLoad(&farthest_in_tile));
    }
}

// A bit for each sample of a pixel of the run at which the triangle is in front of the opaque surface.
fn in_front(triangle: SetUpTriangle, margins: Margins, pixel: vec2i, column: u32, opaque: Nearest) -> u32 {
    let depth = rasterize(triangle, margins, pixel, vec2i(i32(column), 0));
    return sample_bits(is_nearer(depth, triangle.id, opaque.depth, opaque.id)) << (4u * column);
}

@compute @workgroup_size(GROUP_SIZE)
fn find_layers(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
    let tile = queues.touched[group.x];
    let run = run_of(tile, member);
    let pixel = vec2i(job.region_origin + run);
    let opaque = array(load_nearest(run, 0u), load_nearest(run, 1u), load_nearest(run, 2u), load_nearest(run, 3u));
    var rest = list_of(tile, member);
    loop {
        let count = load_batch(rest, member);
        for (var place = 0u; place < count; place++) {
            let triangle = triangle_from(batch[place]);
            let margins = margins_at(triangle, pixel);
            var seen = in_front(triangle, margins, pixel, 0u, opaque[0]) | in_front(triangle, margins, pixel, 1u, opaque[1])
                | in_front(triangle, margins, pixel, 2u, opaque[2]) | in_front(triangle, margins, pixel, 3u, opaque[3]);
            for (; seen != 0u; seen &= seen - 1u) {
                let column = firstTrailingBit(seen) / 4u;
                let sample = firstTrailingBit(seen) % 4u;
                let depth = depth_at(triangle, sample_position(pixel + vec2i(i32(column), 0), sample));
                add_layer(pixel_number(run, column) * SAMPLES + sample, Fragment(depth, triangle.id, vec4f(0.0), 0u));
            }
        }
        rest.x += count;
        if rest.x == rest.y {
            break;
        }
    }
}
