//! The division by w, and the viewport: from clip space to the screen.
//! Twin: `shaders/classic/viewport.wgsl`.

use super::transform::ClipPoint;
use crate::stages::math::{Lanes, TINY};

/// Device coordinates count in steps of 1/256 pixel.
pub(crate) const SUBPIXEL_BITS: u32 = 8;
pub(crate) const HALF_PIXEL: i32 = 1 << (SUBPIXEL_BITS - 1);
/// Depth below 2^-40 is zero, which keeps depth slopes clear of subnormal numbers.
const LEAST_DEPTH: f32 = f32::from_bits((127 - 40) << 23);

/// A point on the sub-pixel grid: origin top left, y down. Depth is 1 near and 0 far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DevicePoint<L: Lanes> {
    pub x: L::Ints,
    pub y: L::Ints,
    pub depth: L,
}

/// Divides by w and snaps to the sub-pixel grid, ties to even. Expects a point in the view volume.
/// Equal inputs snap equally, so triangles that share a vertex leave no gap.
#[inline(always)]
pub(crate) fn device_from_clip<L: Lanes>(size: [u32; 2], point: &ClipPoint<L>) -> DevicePoint<L> {
    let (half_x, half_y) = (size[0] as i32 * HALF_PIXEL, size[1] as i32 * HALF_PIXEL);
    let inverse_w = 1.0 / point.w.max(TINY);
    let (x, y, depth) = (point.x * inverse_w, point.y * inverse_w, point.z * inverse_w);
    DevicePoint {
        x: (x.clamp(-1.0, 1.0) * half_x as f32).nearest_int() + half_x,
        y: (y.clamp(-1.0, 1.0) * -half_y as f32).nearest_int() + half_y,
        depth: L::select(depth.above(LEAST_DEPTH), depth.min(1.0), 0.0),
    }
}

/// The size of a pixel in normalised device coordinates (NDC), which run from -1 to 1 with y up.
#[inline(always)]
pub(crate) fn ndc_per_pixel(size: [u32; 2]) -> [f32; 2] {
    [2.0 / size[0] as f32, -2.0 / size[1] as f32]
}

#[inline(always)]
pub(crate) fn ndc_from_pixel<L: Lanes>(size: [u32; 2], pixel: [L; 2]) -> [L; 2] {
    let step = ndc_per_pixel(size);
    [pixel[0] * step[0] - 1.0, pixel[1] * step[1] + 1.0]
}

pub(crate) fn pixel_centre(pixel: [u32; 2]) -> [f32; 2] {
    pixel.map(|coordinate| coordinate as f32 + 0.5)
}
