//! How the picture is cut into tiles, and a tile into blocks.
//!
//! A tile is stored as blocks of 4x4 pixels, one to a vector, row by row. A small triangle then
//! touches few vectors, and a vector more often shows a single triangle than a row of 16 would.

use fearless_simd::Simd;

use super::simd::{Block, Floats, LANES, Words, words};
use crate::frame::NO_PRIMITIVE;
use crate::stages::math::Lanes;

/// Pixels along a tile's side. With one sample, its depths and ids take 32 KiB.
pub(super) const TILE: usize = 64;
/// Pixels along a block's side.
pub(super) const BLOCK: usize = 4;
pub(super) const BLOCKS_ACROSS: usize = TILE / BLOCK;
pub(super) const BLOCKS: usize = BLOCKS_ACROSS * BLOCKS_ACROSS;
/// Each lane's pixel within its block.
pub(super) const LANE_X: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
pub(super) const LANE_Y: [i32; LANES] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];
/// Vectors in a batch. What so many work on stays in the first-level cache.
pub(super) const JOBS: usize = 8;
/// [`NO_PRIMITIVE`], as lanes hold it.
pub(super) const NOTHING: i32 = NO_PRIMITIVE.cast_signed();

/// The nearest opaque primitive at one sample of each pixel of a block.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub depth: Block<f32>,
    pub ids: Block<i32>,
}

/// A block's pixels, in the tile whose top left pixel is `origin`. Each has its x in the low half of a
/// word, and its y in the high half.
#[inline(always)]
pub(super) fn pixels<S: Simd>(simd: S, origin: [i32; 2], block: usize) -> Words<S> {
    let left = origin[0] + (block % BLOCKS_ACROSS * BLOCK) as i32;
    let top = origin[1] + (block / BLOCKS_ACROSS * BLOCK) as i32;
    (words(simd, &LANE_X) | (words(simd, &LANE_Y) << 16)) + (left | top << 16)
}

/// The centres of such pixels.
#[inline(always)]
pub(super) fn centres<S: Simd>(pixels: Words<S>) -> [Floats<S>; 2] {
    [Floats::from_ints(pixels & 0xffff) + 0.5, Floats::from_ints(pixels >> 16) + 0.5]
}
