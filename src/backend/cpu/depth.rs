//! The depth test on one block. Triangles may come in any order, since ties go by id.

use fearless_simd::Simd;

use super::layout::Plane;
use super::simd::{Floats, Mask, floats, greater, same_word, words};
use crate::stages::classic::raster::{DepthPlane, sample_offsets};
use crate::stages::math::Lanes;

/// `raster::is_nearer` on lanes. Depths order as their bits do, and the lower id gets one extra.
/// As signed numbers, no id is below that of an empty sample.
#[inline(always)]
pub(super) fn is_nearer<S: Simd>(simd: S, depth: Floats<S>, id: u32, plane: &Plane) -> Mask<S> {
    let earlier = greater(words(simd, &plane.ids.0), same_word(simd, id as i32));
    let minus_one_if_earlier = fearless_simd::SimdMask::to_vector(earlier);
    greater(depth.bits() - minus_one_if_earlier, floats(simd, &plane.depth.0).bits())
}

#[inline(always)]
pub(super) fn store<S: Simd>(simd: S, wins: Mask<S>, depth: Floats<S>, id: u32, plane: &mut Plane) {
    plane.depth.0 = *Floats::select(wins, depth, floats(simd, &plane.depth.0));
    plane.ids.0 = *Floats::select_ints(wins, same_word(simd, id as i32), words(simd, &plane.ids.0));
}

/// `offset` is from the triangle's first corner to each pixel's first sample, in sub-pixel steps.
#[inline(always)]
pub(super) fn sample_depths<S: Simd, const SAMPLES: usize>(
    plane: &DepthPlane<f32>,
    offset: [Floats<S>; 2],
) -> [Floats<S>; SAMPLES] {
    let (mut depths, places) = ([plane.at(offset); SAMPLES], sample_offsets(SAMPLES as u32));
    for sample in 1..SAMPLES {
        // Whole numbers, so this is exact.
        let x = offset[0] + (places[sample][0] - places[0][0]) as f32;
        depths[sample] = plane.at([x, offset[1] + (places[sample][1] - places[0][1]) as f32]);
    }
    depths
}
