//! The sRGB curve, by which files and screens hold light. Polynomials stand in for its powers, as
//! every machine works those out alike. Twin: `shaders/classic/srgb.wgsl`.

use crate::stages::math::{Lanes, V3, quintic};

/// Linear light, from 0 to 1, as sRGB levels from 0 to 255, within 0.09 of a level.
#[inline(always)]
pub(crate) fn encode_srgb<L: Lanes>(light: V3<L>) -> V3<L> {
    // The curve is nearly a square root, and so nearly straight as a function of one.
    let c = [-10.228_38, 387.0839, -357.728_58, 518.113_95, -414.0889, 131.930_45];
    let (V3 { x, y, z }, toe) = (light, 0.003_130_8);
    let curved = V3::new(quintic(x.sqrt(), x, c), quintic(y.sqrt(), y, c), quintic(z.sqrt(), z, c));
    if !L::any(light.min_element().below(toe)) {
        return curved;
    }
    V3::new(
        L::select(x.below(toe), x * 3294.6, curved.x),
        L::select(y.below(toe), y * 3294.6, curved.y),
        L::select(z.below(toe), z * 3294.6, curved.z),
    )
}

/// An sRGB colour, from 0 to 1, as linear light, within 0.02 of a level.
#[inline(always)]
pub(crate) fn decode_srgb<L: Lanes>(encoded: V3<L>) -> V3<L> {
    V3::new(decode_channel(encoded.x), decode_channel(encoded.y), decode_channel(encoded.z))
}

#[inline(always)]
pub(crate) fn decode_channel<L: Lanes>(x: L) -> L {
    let c = [9.207_964e-4, 0.032_606_848, 0.520_829_6, 0.661_581_46, -0.298_882_63, 0.082_943_894];
    L::select(x.above(0.040_45), quintic(x, x * x, c), x * 0.077_399_38)
}
