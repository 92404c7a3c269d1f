//! Rasterizes a tile's pieces, a block of 4x4 pixels at a time.

use fearless_simd::Simd;

use super::bins::{Binned, Bins};
use super::layers::Layers;
use super::simd::{Floats, LANES, Mask, Words, floats, greater, lane_bits, same_word, words};
use super::tile::{BLOCK, BLOCKS_ACROSS, LANE_X, LANE_Y, Plane, TILE, Tile};
use crate::stages::lanes::{Ints, Lanes};
use crate::stages::raster::{Edge, sample_offsets};
use crate::stages::transform::SUBPIXEL_BITS;

/// The pixels at which the blocks of a row begin.
const BLOCK_STARTS: [i32; LANES] = [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60];
/// In a piece more blocks wide than this, it pays to find the blocks that each row touches.
const WIDE: usize = 3;

/// Fills the z-buffer, and then lists the see-through fragments in front of it.
pub(super) fn rasterize<S: Simd>(simd: S, bins: &[Bins], index: usize, tile: &mut Tile) {
    if tile.samples == 1 {
        scan_pieces::<S, 1, false>(simd, bins, index, tile);
        scan_pieces::<S, 1, true>(simd, bins, index, tile);
    } else {
        scan_pieces::<S, 4, false>(simd, bins, index, tile);
        scan_pieces::<S, 4, true>(simd, bins, index, tile);
    }
}

#[inline(never)]
fn scan_pieces<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    bins: &[Bins],
    index: usize,
    tile: &mut Tile,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let blocks = tile.planes.as_chunks_mut::<SAMPLES>().0;
            for bins in bins {
                for binned in bins.of_tile(index, TRANSPARENT) {
                    scan_piece::<S, SAMPLES, TRANSPARENT>(
                        simd,
                        binned,
                        tile.origin,
                        blocks,
                        &mut tile.layers,
                    );
                }
            }
        },
    );
}

/// The first and last block of the tile, along one axis, that a span of pixels reaches.
#[inline(always)]
fn block_span([first, last]: [u16; 2], origin: i32) -> [usize; 2] {
    let (first, last) = (i32::from(first) - origin, i32::from(last) - origin);
    [first.max(0) as usize / BLOCK, last.min(TILE as i32 - 1) as usize / BLOCK]
}

/// Bit `n` is set unless the `n`th block from the one at `corner` is wholly outside some edge.
#[inline(always)]
fn touched_blocks<S: Simd>(simd: S, edges: &[Edge; 3], corner: [i32; 2]) -> u32 {
    let mut worst = same_word(simd, 0);
    for edge in edges {
        let innermost = edge.margin(corner) + (edge.a.max(0) + edge.b.max(0)) * BLOCK as i32;
        worst |= words(simd, &BLOCK_STARTS) * edge.a + innermost;
    }
    lane_bits(greater(worst, worst.all(-1)))
}

#[inline(always)]
fn scan_piece<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    binned: &Binned,
    origin: [i32; 2],
    blocks: &mut [[Plane; SAMPLES]],
    layers: &mut Layers,
) {
    let (piece, offsets) = (&binned.piece, sample_offsets(SAMPLES as u32));
    let [left, right] = block_span(binned.bounds[0], origin[0]);
    let [top, bottom] = block_span(binned.bounds[1], origin[1]);
    let corner = [
        (origin[0] + (left * BLOCK) as i32) << SUBPIXEL_BITS,
        (origin[1] + (top * BLOCK) as i32) << SUBPIXEL_BITS,
    ];
    let edges = [piece.edge(0), piece.edge(1), piece.edge(2)];

    // An edge's margin is its value at the first block's first pixel, which depends on the sample,
    // plus a number of whole-pixel steps, which does not. So steps are compared with thresholds.
    let mut thresholds = [[0; 3]; SAMPLES];
    for sample in 0..SAMPLES {
        let position = [corner[0] + offsets[sample][0], corner[1] + offsets[sample][1]];
        for edge in 0..3 {
            thresholds[sample][edge] = -1 - edges[edge].margin(position);
        }
    }
    let (lane_x, lane_y) = (words(simd, &LANE_X), words(simd, &LANE_Y));
    let mut row_steps = [lane_x; 3];
    for edge in 0..3 {
        row_steps[edge] = lane_x * edges[edge].a + lane_y * edges[edge].b;
    }
    // From the piece's first corner to each pixel's, in sub-pixel steps: whole numbers, so exact.
    let row_x = Floats::from_ints((lane_x << SUBPIXEL_BITS) + (corner[0] - piece.x[0]));
    let mut y = Floats::from_ints((lane_y << SUBPIXEL_BITS) + (corner[1] - piece.y[0]));
    let block_step = (BLOCK << SUBPIXEL_BITS) as f32;

    for row in top..bottom + 1 {
        let (mut steps, mut x, mut columns) = (row_steps, row_x, left..right + 1);
        if right - left >= WIDE {
            let row_corner =
                [corner[0], corner[1] + ((((row - top) * BLOCK) as i32) << SUBPIXEL_BITS)];
            let touched = touched_blocks(simd, &edges, row_corner) & ((2 << (right - left)) - 1);
            let skipped = touched.trailing_zeros() as usize % 32;
            columns = left + skipped..left + 32 - touched.leading_zeros() as usize;
            for edge in 0..3 {
                steps[edge] += edges[edge].a * (skipped * BLOCK) as i32;
            }
            x += skipped as f32 * block_step;
        }
        for column in columns {
            let block = row * BLOCKS_ACROSS + column;
            let planes = &mut blocks[block];
            let mut found = [(0, x); SAMPLES];
            for sample in 0..SAMPLES {
                let inside = covered(&steps, &thresholds[sample]);
                let [right, down] = offsets[sample];
                let depth = piece.depth.at([x + right as f32, y + down as f32]);
                if TRANSPARENT {
                    let seen = in_front(simd, &planes[sample], depth, binned.id);
                    found[sample] = (lane_bits(inside & seen), depth);
                } else {
                    keep_nearer(simd, &mut planes[sample], inside, depth, binned.id);
                }
            }
            if TRANSPARENT {
                layers.push(block, binned.id, &found);
            }
            for edge in 0..3 {
                steps[edge] += edges[edge].a * BLOCK as i32;
            }
            x += block_step;
        }
        for edge in 0..3 {
            row_steps[edge] += edges[edge].b * BLOCK as i32;
        }
        y += block_step;
    }
}

#[inline(always)]
fn covered<S: Simd>(steps: &[Words<S>; 3], thresholds: &[i32; 3]) -> Mask<S> {
    greater(steps[0], steps[0].all(thresholds[0]))
        & greater(steps[1], steps[1].all(thresholds[1]))
        & greater(steps[2], steps[2].all(thresholds[2]))
}

/// Pieces come in order of id, so a tie leaves the earlier one in place.
#[inline(always)]
fn keep_nearer<S: Simd>(simd: S, plane: &mut Plane, inside: Mask<S>, depth: Floats<S>, id: u32) {
    let stored = floats(simd, &plane.depth.0);
    let wins = inside & depth.above(stored);
    plane.depth.0 = *Floats::choose(wins, depth, stored);
    plane.ids.0 = *Floats::choose_ints(wins, same_word(simd, id as i32), words(simd, &plane.ids.0));
}

/// `raster::is_nearer` on lanes. As signed numbers, ids that are drawn lie above `NO_PRIMITIVE`.
#[inline(always)]
fn in_front<S: Simd>(simd: S, plane: &Plane, depth: Floats<S>, id: u32) -> Mask<S> {
    let stored = floats(simd, &plane.depth.0);
    let earlier = greater(words(simd, &plane.ids.0), same_word(simd, id as i32));
    depth.above(stored) | (earlier & !stored.above(depth))
}
