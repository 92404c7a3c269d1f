// Finds the samples that a clipped triangle covers, and its depth there.
// Twin: `src/stages/classic/raster.rs`.
//
// Rust works out areas and edge values in 64 bits, which WGSL lacks. Here 32-bit arithmetic, which
// wraps, gives the low bits exactly, and a float estimate supplies what is above them.

struct SetUpTriangle {
    // Clockwise as seen, so that the edge functions are positive inside.
    x: vec3i,
    id: u32,
    y: vec3i,
    depth: DepthPlane,
}

// Whether a triangle has area and is not culled. Twin: part of `orient`.
fn is_kept(area: f32, facing: i32) -> bool {
    return area != 0.0 && select(-1, 1, area > 0.0) != facing;
}

// Also puts the corners in clockwise order. `area` is not zero.
fn set_up(corners: array<DevicePoint, 3>, area: f32, id: u32) -> SetUpTriangle {
    let x = vec3i(corners[0].position.x, corners[1].position.x, corners[2].position.x);
    let y = vec3i(corners[0].position.y, corners[1].position.y, corners[2].position.y);
    return SetUpTriangle(select(x.xzy, x, area > 0.0), id, select(y.xzy, y, area > 0.0), depth_plane(corners, area));
}

// Positive if the corners run clockwise as seen. It is correctly rounded, and so zero only if the true
// area is.
fn doubled_area(corners: array<DevicePoint, 3>) -> f32 {
    let b = corners[1].position - corners[0].position;
    let c = corners[2].position - corners[0].position;
    let low = f32((b.x * c.y - b.y * c.x) & 0xffffff);
    let estimate = f32(b.x) * f32(c.y) - f32(b.y) * f32(c.x);
    return round((estimate - low) * 0x1p-24f) * 0x1p24f + low;
}

// The edge functions (Pineda, 1988), `a (x - x0) + b (y - y0)`, with an edge in each component.
struct Edges {
    a: vec3i,
    b: vec3i,
}

// All three at once.
fn edge(triangle: SetUpTriangle) -> Edges {
    return Edges(triangle.y - triangle.y.yzx, triangle.x.yzx - triangle.x);
}

// A left edge runs up, and a level top edge runs right.
fn is_top_left(edges: Edges) -> vec3<bool> {
    return (edges.a > vec3i(0)) | ((edges.a == vec3i(0)) & (edges.b > vec3i(0)));
}

// The fill rule: a sample just on an edge is inside only if that is a top or a left edge. The
// neighbour has the same edge the other way round, so exactly one of the two draws the sample.
// Each result is zero or more if the sample is inside that edge. A step of one pixel adds `a` or `b`
// to it. Far from an edge only its sign is right, which is all that the steps across a tile need.
fn margin(triangle: SetUpTriangle, sample: vec2i) -> vec3i {
    let edges = edge(triangle);
    let dx = sample.x - triangle.x;
    let dy = sample.y - triangle.y;
    let shift = vec3u(SUBPIXEL_BITS);
    let fraction = edges.a * (dx & vec3i(255)) + edges.b * (dy & vec3i(255)) - vec3i(!is_top_left(edges));
    let wrapped = edges.a * (dx >> shift) + edges.b * (dy >> shift) + (fraction >> shift);
    let estimate = vec3f(edges.a) * vec3f(dx >> shift) + vec3f(edges.b) * vec3f(dy >> shift);
    let far = select(vec3i(-0x40000000), vec3i(0x40000000), estimate > vec3f(0.0));
    return select(wrapped, far, abs(estimate) > vec3f(0x1p30f));
}

// For each edge, its margins at the four samples of one pixel. With one sample, all four are that one's.
alias Margins = array<vec4i, 3>;

// Twin: part of `is_inside`.
fn margins_at(triangle: SetUpTriangle, pixel: vec2i) -> Margins {
    let a = margin(triangle, sample_position(pixel, 0u));
    let b = margin(triangle, sample_position(pixel, 1u));
    let c = margin(triangle, sample_position(pixel, 2u));
    let d = margin(triangle, sample_position(pixel, 3u));
    return Margins(vec4i(a.x, b.x, c.x, d.x), vec4i(a.y, b.y, c.y, d.y), vec4i(a.z, b.z, c.z, d.z));
}

// Whether no margin is negative, at each sample of the pixel that lies `step` from that of `margins`.
fn is_inside(triangle: SetUpTriangle, margins: Margins, step: vec2i) -> vec4<bool> {
    let gained = edge(triangle).a * step.x + edge(triangle).b * step.y;
    return ((margins[0] + gained.x) | (margins[1] + gained.y) | (margins[2] + gained.z)) >= vec4i(0);
}

// The triangle's depth at each sample of the pixel that lies `step` from `pixel`, where it has `margins`;
// zero where it does not cover the sample. `compute/scan.wgsl` and `compute/tiny.wgsl` loop over pixels.
fn rasterize(triangle: SetUpTriangle, margins: Margins, pixel: vec2i, step: vec2i) -> vec4f {
    let depth = vec4f(
        depth_at(triangle, sample_position(pixel + step, 0u)),
        depth_at(triangle, sample_position(pixel + step, 1u)),
        depth_at(triangle, sample_position(pixel + step, 2u)),
        depth_at(triangle, sample_position(pixel + step, 3u)),
    );
    return select(vec4f(0.0), depth, is_inside(triangle, margins, step));
}

// The first pixel that can be covered, in `xy`, and the last, in `zw`, within the job's region.
fn bounds(triangle: SetUpTriangle) -> vec4i {
    let x = pixel_span(triangle.x);
    let y = pixel_span(triangle.y);
    let end = vec2i(job.region_origin + job.region_size);
    return vec4i(max(vec2i(x[0], y[0]), vec2i(job.region_origin)), min(vec2i(x[1], y[1]), end - 1));
}

// The first and last pixel, along one axis, that can have a sample between three corners.
fn pixel_span(at: vec3i) -> vec2i {
    let outermost = select(32, i32(HALF_PIXEL), SAMPLES == 1u);
    let low = min(min(at.x, at.y), at.z);
    let high = max(max(at.x, at.y), at.z);
    return vec2i(low + (outermost - 1), high - outermost) >> vec2u(SUBPIXEL_BITS);
}

// Twin: one entry of `sample_offsets`.
fn sample_offset(sample: u32) -> vec2i {
    if SAMPLES == 1u {
        return vec2i(i32(HALF_PIXEL));
    }
    // A byte for each sample: x is 96, 224, 32 and 160, and y is 32, 96, 160 and 224.
    return vec2i((vec2u(0xa020e060u, 0xe0a06020u) >> vec2u(sample * 8u)) & vec2u(255u));
}

fn sample_position(pixel: vec2i, sample: u32) -> vec2i {
    return (pixel << vec2u(SUBPIXEL_BITS)) + sample_offset(sample);
}

// Depth across a triangle. It has been divided by w, and so is linear on the screen.
struct DepthPlane {
    origin: f32,
    slope: vec2f,
    range: vec2f,
}

fn depth_plane(corners: array<DevicePoint, 3>, area: f32) -> DepthPlane {
    let z = vec3f(corners[0].depth, corners[1].depth, corners[2].depth);
    let b = vec3f(vec2f(corners[1].position - corners[0].position), z[1] - z[0]);
    let c = vec3f(vec2f(corners[2].position - corners[0].position), z[2] - z[0]);
    let slope = vec2f(b.z * c.y - c.z * b.y, c.z * b.x - b.z * c.x) * (1.0 / area);
    return DepthPlane(z[0], slope, vec2f(min_element(z), max_element(z)));
}

fn depth_at(triangle: SetUpTriangle, sample: vec2i) -> f32 {
    let plane = triangle.depth;
    let offset = vec2f(sample - vec2i(triangle.x[0], triangle.y[0]));
    let depth = offset.y * plane.slope.y + plane.origin + offset.x * plane.slope.x;
    return min(max(depth, plane.range[0]), plane.range[1]);
}

// The z-buffer's test, at four samples. The greater depth is the nearer; a tie goes to the lower id.
fn is_nearer(depth: vec4f, id: u32, than_depth: vec4f, than_id: vec4u) -> vec4<bool> {
    return (depth > than_depth) | ((depth == than_depth) & (depth > vec4f(0.0)) & (vec4u(id) < than_id));
}
