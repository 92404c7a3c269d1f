//! Ranges of colours, and what blending and rounding make of them.

use glam::{Vec3, Vec4};

use super::bounds::{BLEND, TARGET};
use crate::frame::Globals;
use crate::stages::blend::encode_pixel;
use crate::stages::curves::{decode_srgb, encode_srgb};
use crate::stages::vector::Rgba;

/// The least and greatest value of each of four channels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub low: Vec4,
    pub high: Vec4,
}

pub(super) fn rgba(channels: Vec4) -> Rgba<f32> {
    Rgba::all(0.0, &channels.to_array())
}

impl From<Rgba<f32>> for Range {
    fn from(color: Rgba<f32>) -> Self {
        Self { low: color.to_array().into(), high: color.to_array().into() }
    }
}

impl Range {
    pub(super) const EMPTY: Self = Self { low: Vec4::INFINITY, high: Vec4::NEG_INFINITY };

    pub(super) fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Widened on both sides, within 0 to 1.
    pub(super) fn widen(self, by: Vec4) -> Self {
        let clamp = |channels: Vec4| channels.clamp(Vec4::ZERO, Vec4::ONE);
        Self { low: clamp(self.low - by), high: clamp(self.high + by) }
    }

    /// Porter and Duff's "over", for premultiplied colours.
    pub(super) fn over(self, back: Self) -> Self {
        let alpha = |front: f32, back: f32| front + back * (1.0 - front);
        Self {
            low: (self.low + back.low * (1.0 - self.high.w)).with_w(alpha(self.low.w, back.low.w)),
            high: (self.high + back.high * (1.0 - self.low.w))
                .with_w(alpha(self.high.w, back.high.w)),
        }
    }

    /// What may be read back, after one of these colours is written to the 8-bit target as sRGB
    /// and straight alpha. They must all have the same alpha.
    pub(super) fn through_target(self) -> Self {
        let store = |color: Vec4, round: fn(f32) -> f32| {
            let straight = (color.truncate() / color.w.max(f32::MIN_POSITIVE)).min(Vec3::ONE);
            let levels = Vec3::from(encode_srgb(straight.to_array().into()).to_array())
                .extend(color.w * 255.0);
            let stored = (levels.map(round) / 255.0).clamp(Vec4::ZERO, Vec4::ONE);
            Vec3::from(decode_srgb(rgba(stored).rgb).to_array()).extend(1.0) * stored.w
        };
        Self {
            low: store(self.low, |level| (level - TARGET).ceil()),
            high: store(self.high, |level| (level + TARGET).floor()),
        }
    }

    /// The range of the mean.
    pub(super) fn mean(samples: &[Self]) -> Self {
        let mean =
            |end: fn(&Self) -> Vec4| samples.iter().map(end).sum::<Vec4>() / samples.len() as f32;
        Self { low: mean(|range| range.low), high: mean(|range| range.high) }
    }

    /// Whether one of these colours is encoded as the given bytes.
    pub(super) fn allows(self, globals: &Globals, bytes: [u8; 4]) -> bool {
        let Self { low, high } = self.widen(Vec4::splat(BLEND));
        let encode = |color: Vec4, alpha: f32| {
            encode_pixel(globals, rgba(color.with_w(alpha))).to_le_bytes()
        };
        // Colour is divided by alpha, so it is least where alpha is greatest.
        let (mut least, mut most) = (encode(low, high.w), encode(high, low.w));
        std::mem::swap(&mut least[3], &mut most[3]);
        (0..4).all(|channel| (least[channel]..=most[channel]).contains(&bytes[channel]))
    }
}
