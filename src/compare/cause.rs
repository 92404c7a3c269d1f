//! Why two back ends may give a pixel differently.

use std::fmt;

/// Why a pixel differs. Where several apply, the later one in this list is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The colour lies so near halfway between two 8-bit levels that either is right.
    Shading,
    /// The two colours are those of the same surface at two points: within the snapping distance of
    /// the pixel's centre, or in a partly covered pixel, within a pixel of it.
    Interpolation,
    /// The colours are those of one point of a textured surface, and differ as the texture filter's
    /// rounding and mipmap level may.
    Texture,
    /// The colour is right for hardware's own shadow maps, occlusion or ground. Those differ from
    /// the exact ones, but only as their edges and depths may.
    Pass,
    /// Two surfaces lie within depth precision of each other, so either may be in front.
    Depth,
    /// An edge lies within the adapter's snapping distance of a sample, so it may be in or out.
    Edge,
    /// The pixel shows a sliver so thin, or a plane so near its horizon, that rounding alone decides
    /// its depth, its colour or its mipmap level. Any value is accepted there, so this cause proves
    /// nothing, and is given only when no other applies.
    Unbounded,
    /// Nothing allows the difference: a back end or a driver is at fault.
    Unexplained,
}

impl Cause {
    /// Every cause, in the order of a legend.
    pub const ALL: &[Self] = &[
        Self::Edge,
        Self::Depth,
        Self::Pass,
        Self::Interpolation,
        Self::Texture,
        Self::Shading,
        Self::Unbounded,
        Self::Unexplained,
    ];

    /// Its key in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shading => "shading",
            Self::Interpolation => "interpolation",
            Self::Texture => "texture",
            Self::Pass => "pass",
            Self::Depth => "depth",
            Self::Edge => "edge",
            Self::Unbounded => "unbounded",
            Self::Unexplained => "unexplained",
        }
    }

    /// A few words for a legend.
    pub fn description(self) -> &'static str {
        match self {
            Self::Shading => "rounded to the other 8-bit level",
            Self::Interpolation => "shaded at a point close by",
            Self::Texture => "the texture filter's rounding or level",
            Self::Pass => "from its own shadows or occlusion",
            Self::Depth => "two surfaces within depth precision",
            Self::Edge => "an edge within snapping distance",
            Self::Unbounded => "too thin or steep to be judged",
            Self::Unexplained => "nothing allows it",
        }
    }

    /// Its sRGB colour in a difference picture. Most are from Okabe and Ito's palette, and all
    /// stay apart for colour-blind eyes.
    pub fn color(self) -> [u8; 3] {
        match self {
            Self::Shading => [0x00, 0x72, 0xb2],
            Self::Interpolation => [0x00, 0x9e, 0x73],
            Self::Texture => [0x56, 0xb4, 0xe9],
            Self::Pass => [0xf8, 0xc8, 0xa0],
            Self::Depth => [0xff, 0xff, 0xff],
            Self::Edge => [0xf0, 0xe4, 0x42],
            Self::Unbounded => [0xa0, 0x20, 0xff],
            Self::Unexplained => [0xd5, 0x5e, 0x00],
        }
    }
}

/// What is found of a pixel that differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Verdict {
    pub cause: Cause,
    /// For each picture, whether it is outside its bounds there. The cause is then `Unexplained`.
    pub outside: [bool; 2],
}

impl From<Cause> for Verdict {
    fn from(cause: Cause) -> Self {
        Self { cause, outside: [false; 2] }
    }
}

impl Verdict {
    /// The verdict on a pixel that is made of two, as in an anaglyph.
    pub(super) fn join(self, other: Self) -> Self {
        let outside = [0, 1].map(|side| self.outside[side] || other.outside[side]);
        Self { cause: self.cause.max(other.cause), outside }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl serde::Serialize for Cause {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::stages::classic::srgb::{decode_srgb, encode_srgb};

    /// A colour as seen with the given share of red in one merged red-green channel: about 0.11
    /// without L cones, and 0.29 without M cones.
    fn seen_by_dichromat(color: [u8; 3], red_share: f32) -> Vec3 {
        let linear = decode_srgb(color.map(|byte| f32::from(byte) / 255.0).into());
        let merged = linear.x * red_share + linear.y * (1.0 - red_share);
        Vec3::from(encode_srgb([merged, merged, linear.z].into()).to_array())
    }

    #[test]
    fn cause_colors_stay_apart_without_red_or_green_cones() {
        for red_share in [0.11, 0.29] {
            for (index, a) in Cause::ALL.iter().enumerate() {
                for b in &Cause::ALL[..index] {
                    let [seen_a, seen_b] = [a, b].map(|c| seen_by_dichromat(c.color(), red_share));
                    assert!(seen_a.distance(seen_b) > 60.0, "{a} and {b} look alike");
                }
            }
        }
    }
}
