//! Puts what a triangle covers of a block into a tile's z-buffer or its A-buffer.

use fearless_simd::Simd;

use super::depth::{is_nearer, sample_depths, store};
use super::layers::Layers;
use super::layout::{Plane, pixels};
use super::simd::{Floats, Mask, floats, same_float};
use super::tile::Tile;
use crate::stages::classic::raster::DepthPlane;
use crate::stages::math::Lanes;

/// Where a tile's triangles go: opaque ones to its z-buffer, and see-through ones to its A-buffer.
pub(super) struct Target<'a, const SAMPLES: usize, const TRANSPARENT: bool> {
    /// The tile's top left pixel.
    pub origin: [i32; 2],
    blocks: &'a mut [[Plane; SAMPLES]],
    layers: &'a mut Layers,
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

    /// `offset` is as for [`sample_depths`].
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
