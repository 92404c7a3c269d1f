//! The ways in which one adapter's rasterizer and sampler differ from another's.

use serde::Serialize;

use crate::stages::classic::viewport::SUBPIXEL_BITS;

pub(super) const MOST_FILTER_BITS: u32 = 8;

/// What was measured of an adapter. Only an adapter that shows a quirk gets the tolerance for it.
/// The fields' names are keys of `check --json`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Quirks {
    pub subpixel_bits: u32,
    /// The sampler's weights between two texels are right to this many bits. More than eight cannot
    /// be told apart in an 8-bit picture.
    pub subtexel_bits: u32,
    /// The same for its weights between two mipmap levels.
    pub mipmap_bits: u32,
    /// Whether it leaves a triangle uncut that reaches some way beyond the picture's sides.
    pub guard_band: bool,
    /// With four samples, SwiftShader tests coverage at the right places, but takes each sample's
    /// depth at that place's mirror image across the middle of the pixel, left for right.
    pub mirrors_depth: bool,
    /// OpenGL clips depth from -1 to 1. On the way there and back, it loses its finest digits.
    pub signed_depth: bool,
    /// SwiftShader clips a triangle's outline, but fits its planes to the uncut corners, which costs
    /// precision when those are far from the picture.
    pub fits_uncut: bool,
    /// Whether `gpu` draws, and so shades, each sample on its own there. This is known, not measured.
    #[serde(skip)]
    pub shades_samples: bool,
}

impl Quirks {
    /// Those of the exact back ends.
    pub(super) const EXACT: Self = Self {
        subpixel_bits: SUBPIXEL_BITS,
        subtexel_bits: MOST_FILTER_BITS,
        mipmap_bits: MOST_FILTER_BITS,
        guard_band: false,
        mirrors_depth: false,
        signed_depth: false,
        fits_uncut: false,
        shades_samples: false,
    };

    /// The farthest that it, or an exact back end, moves a corner along an axis, in pixels.
    pub(super) fn snap(self) -> f64 {
        0.5 / f64::from(1 << self.subpixel_bits.min(SUBPIXEL_BITS))
    }

    /// How far from its true place the sampler may put a tap, in texels.
    pub(super) fn subtexel_step(self) -> f32 {
        1.0 / (1 << self.subtexel_bits) as f32
    }

    /// How far from the level of detail that it was given the sampler may filter.
    pub(super) fn mipmap_step(self) -> f32 {
        1.0 / (1 << self.mipmap_bits) as f32
    }
}
