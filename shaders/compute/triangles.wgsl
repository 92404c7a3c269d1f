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
// A triangle's edge margins at the samples of one pixel: a vector for each edge.
alias Margins = array<vec4i, 3>;

fn triangle_capacity(table_size: vec2u) -> u32 {
    return table_size.y * TABLE_WIDTH / 3u;
}

fn store_triangle(index: u32, triangle: SetUpTriangle) {
    textureStore(new_triangles, cell(3u * index), vec4u(vec3u(triangle.x), triangle.id));
    textureStore(new_triangles, cell(3u * index + 1u), vec4u(vec3u(triangle.y), bitcast<u32>(triangle.depth_origin)));
    textureStore(new_triangles, cell(3u * index + 2u), bitcast<vec4u>(vec4f(triangle.depth_slope, triangle.depth_range)));
}

fn load_texels(index: u32) -> TriangleTexels {
    return array(entry(triangles, 3u * index), entry(triangles, 3u * index + 1u), entry(triangles, 3u * index + 2u));
}

fn triangle_from(texels: TriangleTexels) -> SetUpTriangle {
    let depth = bitcast<vec4f>(texels[2]);
    return SetUpTriangle(vec3i(texels[0].xyz), texels[0].w, vec3i(texels[1].xyz), bitcast<f32>(texels[1].w), depth.xy, depth.zw);
}

fn load_triangle(index: u32) -> SetUpTriangle {
    return triangle_from(load_texels(index));
}

// `bounds` are as `triangle_bounds` gives them. A tiny triangle touches at most two tiles each way.
fn is_tiny(bounds: vec4i) -> bool {
    let size = bounds.zw - bounds.xy + 1;
    return (size.x * size.y <= TINY_SAMPLES / i32(SAMPLES)) & all(size <= vec2i(i32(TILE)));
}

// The first tile in `xy`, and the last in `zw`.
fn tiles_of(bounds: vec4i) -> vec4u {
    return (vec4u(bounds) - job.region_origin.xyxy) / TILE;
}

// Columns and rows of tiles.
fn tile_grid() -> vec2u {
    return (job.region_size + TILE - 1u) / TILE;
}

fn tile_number(tile: vec2u) -> u32 {
    return tile.y * tile_grid().x + tile.x;
}

// With one sample, all four components are that one's.
fn margins_at(triangle: SetUpTriangle, pixel: vec2i) -> Margins {
    let corner = pixel << vec2u(SUBPIXEL_BITS);
    let a = edge_margins(triangle, corner + sample_offset(0u));
    let b = edge_margins(triangle, corner + sample_offset(1u));
    let c = edge_margins(triangle, corner + sample_offset(2u));
    let d = edge_margins(triangle, corner + sample_offset(3u));
    return Margins(vec4i(a.x, b.x, c.x, d.x), vec4i(a.y, b.y, c.y, d.y), vec4i(a.z, b.z, c.z, d.z));
}

// The triangle's depths at the samples of the pixel that lies `step` from `pixel`, where it has
// `margins`. They are zero where it does not cover the sample.
fn sample_depths(triangle: SetUpTriangle, margins: Margins, pixel: vec2i, step: vec2i) -> vec4f {
    let gained = edges_a(triangle) * step.x + edges_b(triangle) * step.y;
    let signs = (margins[0] + gained.x) | (margins[1] + gained.y) | (margins[2] + gained.z);
    let corner = (pixel + step) << vec2u(SUBPIXEL_BITS);
    let depth = vec4f(
        depth_at(triangle, corner + sample_offset(0u)),
        depth_at(triangle, corner + sample_offset(1u)),
        depth_at(triangle, corner + sample_offset(2u)),
        depth_at(triangle, corner + sample_offset(3u)),
    );
    return select(vec4f(0.0), depth, signs >= vec4i(0));
}
