//! Rasterizes large triangles: row by row, only the blocks that they touch, and without testing edges
//! in the blocks that they cover.

use fearless_simd::Simd;

use super::bins::{Bins, Entry};
use super::layout::{BLOCK, BLOCKS_ACROSS, LANE_X, LANE_Y};
use super::simd::{Floats, LANES, SetBits, equal, greater, lane_bits, words};
use super::target::Target;
use super::tile::Tile;
use crate::stages::classic::raster::{SetUpTriangle, edge, sample_offsets};
use crate::stages::classic::viewport::SUBPIXEL_BITS;
use crate::stages::math::{Ints, Lanes};

/// The pixels at which the blocks of a row begin.
const BLOCK_STARTS: [i32; LANES] = [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60];

#[inline(never)]
pub(super) fn draw<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    bins: &[Bins],
    entries: &[Entry],
    tile: &mut Tile,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut target = Target::<SAMPLES, TRANSPARENT>::of(tile);
            for entry in entries {
                let (triangle, id) = bins[entry.job as usize].large[entry.place as usize];
                draw_one(simd, &triangle, id, entry.blocks, &mut target);
            }
        },
    );
}

#[inline(always)]
fn draw_one<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    triangle: &SetUpTriangle,
    id: u32,
    [left, right, top, bottom]: [u8; 4],
    target: &mut Target<SAMPLES, TRANSPARENT>,
) {
    let corner = [target.origin[0] << SUBPIXEL_BITS, target.origin[1] << SUBPIXEL_BITS];
    let (edges, places) =
        ([edge(triangle, 0), edge(triangle, 1), edge(triangle, 2)], sample_offsets(SAMPLES as u32));
    let (lane_x, lane_y) = (words(simd, &LANE_X), words(simd, &LANE_Y));

    // An edge's margin is its value in the tile's first pixel, which depends on the sample, plus
    // whole-pixel steps to the block and to the lane, which do not.
    let (mut margins, mut to_lane, mut to_block) = ([[0; SAMPLES]; 3], [lane_x; 3], [lane_x; 3]);
    // The least and the greatest margin in the first block.
    let mut extremes = [[i32::MAX, i32::MIN]; 3];
    for (index, edge) in edges.iter().enumerate() {
        for sample in 0..SAMPLES {
            let margin =
                edge.margin([corner[0] + places[sample][0], corner[1] + places[sample][1]]);
            margins[index][sample] = margin;
            extremes[index] = [extremes[index][0].min(margin), extremes[index][1].max(margin)];
        }
        extremes[index][0] += (edge.a.min(0) + edge.b.min(0)) * (BLOCK as i32 - 1);
        extremes[index][1] += (edge.a.max(0) + edge.b.max(0)) * (BLOCK as i32 - 1);
        to_lane[index] = lane_x * edge.a + lane_y * edge.b;
        to_block[index] = words(simd, &BLOCK_STARTS) * edge.a;
    }
    let first_x =
        Floats::from_ints((lane_x << SUBPIXEL_BITS) + (corner[0] + places[0][0] - triangle.x[0]));
    let first_y =
        Floats::from_ints((lane_y << SUBPIXEL_BITS) + (corner[1] + places[0][1] - triangle.y[0]));
    let (zero, everywhere) = (lane_x.broadcast(0), equal(lane_x, lane_x));
    let columns = (2 << right) - (1 << left);

    for row in i32::from(top)..i32::from(bottom) + 1 {
        let (mut worst, mut best) = (zero, zero);
        for edge in 0..3 {
            let down = edges[edge].b * row * BLOCK as i32;
            worst |= to_block[edge] + (down + extremes[edge][0]);
            best |= to_block[edge] + (down + extremes[edge][1]);
        }
        let (touched, cut) =
            (columns & !lane_bits(greater(zero, best)), lane_bits(greater(zero, worst)));
        let y = first_y + ((row * BLOCK as i32) << SUBPIXEL_BITS) as f32;
        for column in SetBits(touched) {
            let mut covered = [everywhere; SAMPLES];
            if cut >> column & 1 != 0 {
                for edge in 0..3 {
                    let steps =
                        (edges[edge].a * column as i32 + edges[edge].b * row) * BLOCK as i32;
                    for sample in 0..SAMPLES {
                        let threshold = zero.broadcast(!(margins[edge][sample] + steps));
                        covered[sample] &= greater(to_lane[edge], threshold);
                    }
                }
            }
            let x = first_x + (((column * BLOCK) as i32) << SUBPIXEL_BITS) as f32;
            let block = row as usize * BLOCKS_ACROSS + column;
            target.draw(simd, block, &covered, (&triangle.depth, id), [x, y]);
        }
    }
}
