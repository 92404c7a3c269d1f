//! Ranges of colours, and what blending and rounding make of them.

use glam::{Vec3, Vec4};

use super::bounds::{BLEND, TARGET};
use crate::frame::Globals;
use crate::stages::classic::blend::encode_pixel;
use crate::stages::classic::srgb::{decode_srgb, encode_srgb};
use crate::stages::effects::a_buffer::through_tint;
use crate::stages::fragment::Shaded;
use crate::stages::math::Rgba;

/// The least and greatest value of each of four channels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub low: Vec4,
    pub high: Vec4,
}

/// What a primitive may put on a sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct FragmentRange {
    /// Linear and premultiplied.
    pub color: Range,
    /// The share of each colour behind it that its tint lets through: 1 except for coloured glass.
    pub passing: Range,
}

impl From<Range> for FragmentRange {
    fn from(color: Range) -> Self {
        Self { color, passing: Range { low: Vec4::ONE, high: Vec4::ONE } }
    }
}

impl From<Shaded<f32>> for FragmentRange {
    fn from(shaded: Shaded<f32>) -> Self {
        let passing = through_tint(shaded.tint, rgba(Vec4::ONE));
        Self { color: shaded.color.into(), passing: passing.into() }
    }
}

impl FragmentRange {
    pub(super) const EMPTY: Self = Self { color: Range::EMPTY, passing: Range::EMPTY };

    pub(super) fn join(self, other: Self) -> Self {
        Self { color: self.color.join(other.color), passing: self.passing.join(other.passing) }
    }

    pub(super) fn is_tinted(self) -> bool {
        self.passing.low.truncate().cmplt(Vec3::ONE).any()
    }

    /// Blends it over what lies behind.
    pub(super) fn over(self, back: Range) -> Range {
        if self.color.is_empty() || back.is_empty() {
            return Range::EMPTY;
        }
        let tinted = |back: Vec4, passing: Vec4| back * passing.with_w(1.0);
        let Range { low, high } = self.passing;
        self.color.over(Range { low: tinted(back.low, low), high: tinted(back.high, high) })
    }
}

pub(super) fn rgba(channels: Vec4) -> Rgba<f32> {
    Rgba::broadcast(0.0, &channels.to_array())
}

/// A linear colour with straight alpha, after a change to its 8-bit levels of sRGB.
fn change_levels(color: Vec4, change: impl Fn(Vec4) -> Vec4) -> Vec4 {
    let levels = Vec3::from(encode_srgb(rgba(color).rgb).to_array()).extend(color.w * 255.0);
    let changed = (change(levels) / 255.0).clamp(Vec4::ZERO, Vec4::ONE);
    Vec3::from(decode_srgb(rgba(changed).rgb).to_array()).extend(changed.w)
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

    pub(super) fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    /// Widened on both sides, within 0 to 1.
    pub(super) fn widen(self, by: Vec4) -> Self {
        let clamp = |channels: Vec4| channels.clamp(Vec4::ZERO, Vec4::ONE);
        Self { low: clamp(self.low - by), high: clamp(self.high + by) }
    }

    /// Porter and Duff's "over", for premultiplied colours.
    fn over(self, back: Self) -> Self {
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
        if self.is_empty() {
            return self;
        }
        let store = |color: Vec4, round: fn(f32) -> f32| {
            let straight = (color.truncate() / color.w.max(f32::MIN_POSITIVE)).min(Vec3::ONE);
            let stored = change_levels(straight.extend(color.w), |levels| levels.map(round));
            stored.with_w(1.0) * stored.w
        };
        Self {
            low: store(self.low, |level| (level - TARGET).ceil()),
            high: store(self.high, |level| (level + TARGET).floor()),
        }
    }

    /// Widened by so many 8-bit levels of sRGB, for colours in linear light.
    pub(super) fn widen_encoded(self, levels: f32) -> Self {
        let shifted = |color: Vec4, by: f32| change_levels(color, |levels| levels + by);
        Self { low: shifted(self.low, -levels), high: shifted(self.high, levels) }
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
