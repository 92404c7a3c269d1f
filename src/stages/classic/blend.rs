//! Joins fragments into a sample, and samples into a pixel. Colours are linear, with premultiplied
//! alpha. Twin: `shaders/classic/blend.wgsl`.

use super::srgb::encode_srgb;
use crate::frame::Globals;
use crate::stages::math::{Ints, Lanes, Rgba, V3};

/// Less alpha than half of an 8-bit step makes a hole, which also leaves depth alone.
#[inline(always)]
pub(crate) fn premultiply<L: Lanes>(rgb: V3<L>, alpha: L) -> Rgba<L> {
    let alpha = L::select(alpha.above(1.0 / 512.0), alpha.min(1.0), 0.0);
    Rgba { rgb: rgb * alpha, alpha }
}

/// Porter and Duff's "over" (1984).
#[inline(always)]
pub(crate) fn over<L: Lanes>(front: Rgba<L>, back: Rgba<L>) -> Rgba<L> {
    front + back * (1.0 - front.alpha)
}

/// The mean of as many samples as the frame has.
pub(crate) fn resolve(globals: &Globals, &[a, b, c, d]: &[Rgba<f32>; 4]) -> Rgba<f32> {
    match globals.samples {
        1 => a,
        _ => sample_share(a) + sample_share(b) + sample_share(c) + sample_share(d),
    }
}

/// What one of four samples adds to its pixel. It is rounded to a multiple of 2^-22, so shares add
/// up exactly, in any order: back ends are free to add equal samples at once.
#[inline(always)]
pub(crate) fn sample_share<L: Lanes>(color: Rgba<L>) -> Rgba<L> {
    Rgba { rgb: color.rgb + 8.0 - 8.0, alpha: color.alpha + 8.0 - 8.0 } * 0.25
}

/// A pixel's four bytes, red lowest: sRGB and straight alpha.
#[inline(always)]
pub(crate) fn encode_pixel<L: Lanes>(globals: &Globals, color: Rgba<L>) -> L::Ints {
    let (mut rgb, mut alpha) = (color.rgb, color.alpha.bits().broadcast(255));
    if globals.background[3] < 1.0 {
        rgb = (rgb * (1.0 / color.alpha.max(1.0 / 4096.0))).saturate();
        alpha = (color.alpha * 255.0).nearest_int();
    }
    let V3 { x, y, z } = encode_srgb(rgb);
    x.nearest_int() | (y.nearest_int() << 8) | (z.nearest_int() << 16) | (alpha << 24)
}
