// A job's set-up triangles, and the tiles that they are sorted into.

// A triangle whose box has at most this many samples is tiny, and is rasterized by a single thread.
const TINY_SAMPLES = 256;

struct Tile {
    // How many triangles its list will have at most, and whether a tiny one has been drawn in it.
    count: atomic<u32>,
    has_tiny: atomic<u32>,
    // Its list, which is a range of `items`.
    start: u32,
    end: atomic<u32>,
    // The coarse z-buffer: the bits of a depth that no sample of the tile will be behind in the end.
    farthest: atomic<u32>,
}

// Three texels for each triangle. Binned ones fill the table from its start, and tiny ones from its end.
@group(0) @binding(BIND_TRIANGLES) var triangles: texture_2d<u32>;
@group(0) @binding(BIND_TRIANGLES + WRITABLE) var new_triangles: texture_storage_2d<rgba32uint, write>;
// Those of the region, row by row.
@group(0) @binding(BIND_TILES) var<storage, read_write> tiles: array<Tile>;
// Places in `triangles`.
@group(0) @binding(BIND_ITEMS) var<storage, read_write> items: array<u32>;

alias TriangleTexels = array<vec4u, 3>;

fn triangle_capacity(table_size: vec2u) -> u32 {
    return table_size.y * TABLE_WIDTH / 3u;
}

fn store_triangle(index: u32, triangle: SetUpTriangle) {
    textureStore(new_triangles, cell(3u * index), vec4u(vec3u(triangle.x), triangle.id));
    textureStore(new_triangles, cell(3u * index + 1u), vec4u(vec3u(triangle.y), bitcast<u32>(triangle.depth.origin)));
    textureStore(new_triangles, cell(3u * index + 2u), bitcast<vec4u>(vec4f(triangle.depth.slope, triangle.depth.range)));
}

fn load_texels(index: u32) -> TriangleTexels {
    return array(entry(triangles, 3u * index), entry(triangles, 3u * index + 1u), entry(triangles, 3u * index + 2u));
}

fn triangle_from(texels: TriangleTexels) -> SetUpTriangle {
    let depth = bitcast<vec4f>(texels[2]);
    let plane = DepthPlane(bitcast<f32>(texels[1].w), depth.xy, depth.zw);
    return SetUpTriangle(vec3i(texels[0].xyz), texels[0].w, vec3i(texels[1].xyz), plane);
}

fn load_triangle(index: u32) -> SetUpTriangle {
    return triangle_from(load_texels(index));
}

// `box` is as `bounds` gives it. A tiny triangle touches at most two tiles each way.
fn is_tiny(box: vec4i) -> bool {
    let size = box.zw - box.xy + 1;
    return (size.x * size.y <= TINY_SAMPLES / i32(SAMPLES)) & all(size <= vec2i(i32(TILE)));
}

// The first tile in `xy`, and the last in `zw`.
fn tiles_of(box: vec4i) -> vec4u {
    return (vec4u(box) - job.region_origin.xyxy) / TILE;
}

// Columns and rows of tiles.
fn tile_grid() -> vec2u {
    return (job.region_size + TILE - 1u) / TILE;
}

fn tile_number(tile: vec2u) -> u32 {
    return tile.y * tile_grid().x + tile.x;
}
