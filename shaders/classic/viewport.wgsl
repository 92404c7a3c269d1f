// The division by w, and the viewport: from clip space to the screen.
// Twin: `src/stages/classic/viewport.rs`.

const LEAST_DEPTH: f32 = 0x1p-40f;

// A point on the grid of 1/256 pixel: origin top left, y down. Depth is 1 near and 0 far.
struct DevicePoint {
    position: vec2i,
    depth: f32,
}

// Divides by w and snaps to the grid, so triangles that share a vertex leave no gap.
fn device_from_clip(point: ClipPoint) -> DevicePoint {
    let half = vec2i(globals.size) * i32(HALF_PIXEL);
    let ndc = point.position.xyz * (1.0 / max(point.position.w, TINY));
    let x = nearest_int(clamp(ndc.x, -1.0, 1.0) * f32(half.x));
    let y = nearest_int(clamp(ndc.y, -1.0, 1.0) * f32(-half.y));
    return DevicePoint(vec2i(x, y) + half, select(0.0, min(ndc.z, 1.0), ndc.z > LEAST_DEPTH));
}

// The size of a pixel in normalised device coordinates (NDC), which run from -1 to 1 with y up.
fn ndc_per_pixel() -> vec2f {
    return vec2f(2.0, -2.0) / vec2f(globals.size);
}

fn ndc_from_pixel(pixel: vec2f) -> vec2f {
    return pixel * ndc_per_pixel() + vec2f(-1.0, 1.0);
}

fn pixel_centre(pixel: vec2u) -> vec2f {
    return vec2f(vec2i(pixel)) + 0.5;
}
