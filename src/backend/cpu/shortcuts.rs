//! Shorter ways to what two of the stages give.

use crate::frame::Globals;
use crate::stages::classic::blend::{encode_pixel, sample_share};
use crate::stages::classic::transform::ClipPoint;
use crate::stages::math::{Lanes, Rgba};

/// Whether the outcode is not zero, in a third of the steps.
#[inline(always)]
pub(super) fn is_outside<L: Lanes>(point: &ClipPoint<L>) -> L::Mask {
    let extent = point.x.abs().max(point.y.abs()).max(point.z);
    extent.above(point.w) | point.z.min(point.kept).below(0.0)
}

/// The bytes of a pixel whose samples all have this colour.
#[inline(always)]
pub(super) fn encode_whole_pixel<L: Lanes>(globals: &Globals, color: Rgba<L>) -> L::Ints {
    encode_pixel(globals, if globals.samples == 1 { color } else { sample_share(color) * 4.0 })
}
