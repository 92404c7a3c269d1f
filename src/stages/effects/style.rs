//! The display options that change a surface's colour: hatching, depth cueing and the diagnostic
//! styles. Twin: `shaders/effects/style.wgsl`.

use crate::frame::*;
use crate::stages::classic::interpolate::Surface;
use crate::stages::classic::srgb::decode_srgb;
use crate::stages::math::{Lanes, V3};

const BACK_FACE_TINT: [f32; 3] = [0.85, 0.1, 0.35];
/// Premultiplied, and far brighter than its alpha, so layers pile up from red by yellow to white.
pub(crate) const OVERDRAW_HEAT: [f32; 4] = [0.26, 0.075, 0.02, 0.03];

/// Replaces one of a material's colours on a back face, if the material asks for that.
#[inline(always)]
pub(crate) fn tint_back<L: Lanes>(material: &Material, side: L, color: V3<L>) -> V3<L> {
    if material.has(TINT_BACK) { V3::select(side.above(0.0), color, BACK_FACE_TINT) } else { color }
}

/// Whether a place lies in the first `length` pixels of a pattern that repeats every eight.
#[inline(always)]
pub(crate) fn in_stripe<L: Lanes>(place: L, length: f32) -> L::Mask {
    let eighths = place * 0.125;
    (eighths - eighths.floor()).below(length * 0.125)
}

/// Applies the options that change a lit colour. `pixel` is the pixel's centre.
#[inline(always)]
pub(crate) fn restyle<L: Lanes>(
    globals: &Globals,
    material: &Material,
    surface: &Surface<L>,
    pixel: [L; 2],
    mut color: V3<L>,
) -> V3<L> {
    let (style, distance) = (&globals.style, -surface.position_view.z);
    let remoteness = ((distance - style.cue_start) * style.cue_scale).saturate();
    if material.has(HATCH_RISING | HATCH_FALLING) {
        let down = if material.has(HATCH_RISING) { pixel[1] } else { -pixel[1] };
        color = V3::select(in_stripe(pixel[0] + down, 2.0), color * 0.25, color);
    }
    if material.has(SHOW_DEPTH) {
        color = decode_srgb(V3::splat(1.0 - remoteness));
    }
    if material.has(SHOW_NORMALS) {
        color = decode_srgb((surface.normal_view + 1.0) * 0.5);
    }
    if material.has(DEPTH_CUE) {
        color = color.saturate().lerp(style.cue_color, remoteness * style.cue_strength);
    }
    color
}
