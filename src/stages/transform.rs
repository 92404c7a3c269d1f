//! Takes points from model space to view, clip and device space. Twin: `shaders/transform.wgsl`.

use super::lanes::Lanes;
use super::vector::{TINY, V3};
use crate::frame::Placement;

/// Device coordinates count in steps of 1/256 pixel.
pub(crate) const SUBPIXEL_BITS: u32 = 8;
/// Half a pixel, in those steps.
pub(crate) const HALF_PIXEL: i32 = 1 << (SUBPIXEL_BITS - 1);
/// Depth below 2^-40 is zero, which keeps depth slopes clear of subnormal numbers.
const LEAST_DEPTH: f32 = f32::from_bits((127 - 40) << 23);

/// A point in homogeneous clip space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ClipPoint<L> {
    pub x: L,
    pub y: L,
    pub z: L,
    pub w: L,
    /// How far it lies on the kept side of the section plane.
    pub kept: L,
}

/// A point on the sub-pixel grid: origin top left, y down. Depth is 1 near and 0 far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DevicePoint<L: Lanes> {
    pub x: L::Ints,
    pub y: L::Ints,
    pub depth: L,
}

/// One row of a matrix, applied to the point (p, 1).
#[inline(always)]
fn apply_row<L: Lanes>(row: &[f32; 4], p: V3<L>) -> L {
    (p.x * row[0] + p.y * row[1]) + (p.z * row[2] + row[3])
}

#[inline(always)]
pub(crate) fn view_from_model<L: Lanes>(placement: &Placement, position: V3<L>) -> V3<L> {
    let [x, y, z] = &placement.view_from_model;
    V3::new(apply_row(x, position), apply_row(y, position), apply_row(z, position))
}

/// The result is not of unit length.
#[inline(always)]
pub(crate) fn view_from_normal<L: Lanes>(placement: &Placement, normal: V3<L>) -> V3<L> {
    let [x, y, z] = &placement.view_from_normal;
    let like = normal.x;
    V3::new(
        normal.dot(V3::all(like, x)),
        normal.dot(V3::all(like, y)),
        normal.dot(V3::all(like, z)),
    )
}

#[inline(always)]
pub(crate) fn clip_from_model<L: Lanes>(placement: &Placement, position: V3<L>) -> ClipPoint<L> {
    let [x, y, z, w] = &placement.clip_from_model;
    let sectioned = placement.sectioned != 0;
    ClipPoint {
        x: apply_row(x, position),
        y: apply_row(y, position),
        z: apply_row(z, position),
        w: apply_row(w, position),
        kept: if sectioned { apply_row(&placement.section, position) } else { position.x.all(1.0) },
    }
}

/// Divides by w and snaps to the sub-pixel grid, ties to even. Expects a point in the view volume.
/// Equal inputs snap equally, so triangles that share a vertex leave no gap.
#[inline(always)]
pub(crate) fn device_from_clip<L: Lanes>(size: [u32; 2], point: &ClipPoint<L>) -> DevicePoint<L> {
    let (half_x, half_y) = (size[0] as i32 * HALF_PIXEL, size[1] as i32 * HALF_PIXEL);
    let inverse_w = point.w.at_least(TINY).inverse();
    let depth = (point.z * inverse_w).within(0.0, 1.0);
    DevicePoint {
        x: ((point.x * inverse_w).within(-1.0, 1.0) * half_x as f32).nearest_int() + half_x,
        y: ((point.y * inverse_w).within(-1.0, 1.0) * -half_y as f32).nearest_int() + half_y,
        depth: L::choose(depth.exceeds(LEAST_DEPTH), depth, depth.all(0.0)),
    }
}

/// The size of a pixel in normalised device coordinates; negative in y, which points up there.
#[inline(always)]
pub(crate) fn ndc_per_pixel(size: [u32; 2]) -> [f32; 2] {
    [2.0 / size[0] as f32, -2.0 / size[1] as f32]
}

/// Normalised device coordinates of a place in pixels; a pixel's centre is at +0.5.
#[inline(always)]
pub(crate) fn ndc_from_pixel<L: Lanes>(size: [u32; 2], pixel: [L; 2]) -> [L; 2] {
    let step = ndc_per_pixel(size);
    [pixel[0] * step[0] - 1.0, pixel[1] * step[1] + 1.0]
}
