//! The depth test on one block. Triangles may come in any order, since ties go by id.

use fearless_simd::Simd;

use super::layers::Layers;
use super::layout::{Plane, pixels};
use super::simd::{Floats, Mask, floats, greater, same_float, same_word, words};
use super::tile::Tile;
use crate::stages::classic::raster::{DepthPlane, sample_offsets};
use crate::stages::math::Lanes;

/// Where a tile's triangles go: opaque ones to its z-buffer, and see-through ones to its A-buffer.
pub(super) struct Target<'a, const SAMPLES: usize, const TRANSPARENT: bool> {
    /// The tile's top left pixel.
    pub origin: [i32; 2],
    blocks: &'a mut [[Plane; SAMPLES]],
    layers: &'a mut Layers,
}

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

impl<'a, const SAMPLES: usize, const TRANSPARENT: bool> Target<'a, SAMPLES, TRANSPARENT> {
    #[inline(always)]
    pub(super) fn of(tile: &'a mut Tile) -> Self {
        Self {
            origin: tile.origin,
            blocks: tile.planes.as_chunks_mut().0,
            layers: &mut tile.layers,
        }
    }

    /// For something opaque that has one depth all over.
    #[inline(always)]
    pub(super) fn draw_level<S: Simd>(
        &mut self,
        simd: S,
        block: usize,
        covered: &[Mask<S>; SAMPLES],
        depth: f32,
        id: u32,
    ) {
        let depth = same_float(simd, depth);
        for (plane, &covered) in self.blocks[block].iter_mut().zip(covered) {
            store(simd, covered & is_nearer(simd, depth, id, plane), depth, id, plane);
        }
    }

    /// `offset` is from the triangle's first corner to each pixel's first sample, in sub-pixel steps.
    #[inline(always)]
    pub(super) fn draw<S: Simd>(
        &mut self,
        simd: S,
        block: usize,
        covered: &[Mask<S>; SAMPLES],
        (depth_plane, id): (&DepthPlane<f32>, u32),
        offset: [Floats<S>; 2],
    ) {
        let (planes, depths) =
            (&mut self.blocks[block], sample_depths::<S, SAMPLES>(depth_plane, offset));
        let mut seen = *covered;
        for sample in 0..SAMPLES {
            let (plane, depth) = (&mut planes[sample], depths[sample]);
            if TRANSPARENT {
                // Ties are settled later, which spares loading the ids.
                seen[sample] &= !floats(simd, &plane.depth.0).above(depth);
            } else {
                store(simd, seen[sample] & is_nearer(simd, depth, id, plane), depth, id, plane);
            }
        }
        if TRANSPARENT {
            let place = (block, pixels(simd, self.origin, block));
            self.layers.push(place, &seen, (depth_plane, id), [offset[0][0], offset[1][0]]);
        }
    }
}

/// `offset` is as for [`Target::draw`].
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
