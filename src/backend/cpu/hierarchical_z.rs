//! A tile's coarse depth (Greene, Kass and Miller, 1993): tells in one look that a triangle is hidden.

use fearless_simd::Simd;

use super::bins::Entry;
use super::layout::BLOCKS_ACROSS;
use super::simd::floats;
use super::tile::Tile;
use crate::stages::math::Lanes;

const LEVELS: usize = BLOCKS_ACROSS.ilog2() as usize + 1;

/// For each level and block, the farthest depth in the square of 2^level blocks each way that
/// begins there and ends at the tile's border at the latest. Rows are padded to be read shifted.
pub(super) struct HierarchicalZ([[[f32; 2 * BLOCKS_ACROSS]; BLOCKS_ACROSS]; LEVELS]);

/// The farthest depth in each block of a tile, row by row.
pub(super) type BlockDepths = [[f32; BLOCKS_ACROSS]; BLOCKS_ACROSS];

#[inline(always)]
pub(super) fn block_depths<S: Simd>(simd: S, tile: &Tile) -> BlockDepths {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut depths = BlockDepths::default();
            for (depth, planes) in
                depths.as_flattened_mut().iter_mut().zip(tile.planes.chunks_exact(tile.samples))
            {
                let mut farthest = floats(simd, &planes[0].depth.0);
                for plane in &planes[1..] {
                    farthest = farthest.min(floats(simd, &plane.depth.0));
                }
                *depth = farthest.min_lane();
            }
            depths
        },
    )
}

impl HierarchicalZ {
    #[inline(never)]
    pub(super) fn of<S: Simd>(simd: S, tile: &Tile) -> Self {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut levels = [[[1.0; 2 * BLOCKS_ACROSS]; BLOCKS_ACROSS]; LEVELS];
                for (padded, row) in levels[0].iter_mut().zip(block_depths(simd, tile)) {
                    padded[..BLOCKS_ACROSS].copy_from_slice(&row);
                }
                for level in 1..LEVELS {
                    let half = 1 << (level - 1);
                    for row in 0..BLOCKS_ACROSS {
                        let [upper, lower] = [
                            &levels[level - 1][row],
                            &levels[level - 1][(row + half).min(BLOCKS_ACROSS - 1)],
                        ];
                        let mut farthest = floats(simd, &[1.0; BLOCKS_ACROSS]);
                        for quarter in [&upper[..], &upper[half..], &lower[..], &lower[half..]] {
                            farthest = farthest
                                .min(floats(simd, quarter.first_chunk().expect("rows are padded")));
                        }
                        levels[level][row][..BLOCKS_ACROSS].copy_from_slice(&*farthest);
                    }
                }
                Self(levels)
            },
        )
    }

    #[inline(always)]
    pub(super) fn hides(&self, entry: &Entry) -> bool {
        let [left, right, top, bottom] = entry.blocks;
        let level = (2 * ((right - left) | (bottom - top)) + 1).ilog2() as usize;
        entry.nearest < self.0[level][usize::from(top)][usize::from(left)]
    }
}
