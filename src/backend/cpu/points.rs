//! Sets up and rasterizes opaque points, sixteen at a time.
//!
//! A point is a stroke whose ends are one vertex. `effects::stroke` makes it a level square along the
//! axes, so its two triangles need no edge functions: a sample is inside from its left side up to
//! its right one, and from its top down to its bottom.

use fearless_simd::Simd;

use super::bins::{Bins, Entry, Square, bounds_in};
use super::gather::corner;
use super::layout::{BLOCK, BLOCKS_ACROSS, LANE_X, LANE_Y};
use super::shortcuts::is_outside;
use super::simd::{Floats, LANES, SetBits, greater, lane_bits, least, same_word, words};
use super::target::Target;
use super::tile::Tile;
use crate::stages::classic::raster::{pixel_span, sample_offsets};
use crate::stages::classic::transform::{ClipPoint, clip_from_model};
use crate::stages::classic::viewport::{HALF_PIXEL, SUBPIXEL_BITS, device_from_clip};
use crate::stages::effects::stroke::MOST_LIFTED;
use crate::stages::math::{Ints, Lanes};
use crate::stages::primitive::Primitive;

/// Sets up `count` opaque points from `first` on, which is at most sixteen.
#[inline(always)]
pub(super) fn set_up_group<S: Simd>(simd: S, first: Primitive, count: usize, bins: &mut Bins) {
    let (mesh, globals, width) =
        (&first.instance.mesh, &first.frame.globals, first.material().width);
    let mut records = [[0.0; 8]; LANES];
    for (lane, record) in records[..count].iter_mut().enumerate() {
        let [vertex, ..] = mesh.strokes.get(first.index + lane as u32);
        *record = bytemuck::cast(mesh.vertices[vertex as usize]);
    }
    let position = corner(simd, &first, &records, &[0; LANES]).position;
    let clip: ClipPoint<Floats<S>> = clip_from_model(&first.instance.placement, position);
    let centre = device_from_clip(globals.size, &clip);
    let pixel = centre.depth * globals.depth_per_pixel[0] + globals.depth_per_pixel[1];
    let depth = *(centre.depth + pixel * (width * 0.5 + 1.0)).clamp(0.0, MOST_LIFTED);

    let (reach, zero) = ((width * HALF_PIXEL as f32).nearest_int(), same_word(simd, 0));
    let [left, right] = pixel_span(centre.x - reach, centre.x + reach, globals.samples);
    let [top, bottom] = pixel_span(centre.y - reach, centre.y + reach, globals.samples);
    let (left, right) =
        (left.at_least(0), least(right, zero.broadcast(globals.size[0] as i32 - 1)));
    let (top, bottom) =
        (top.at_least(0), least(bottom, zero.broadcast(globals.size[1] as i32 - 1)));
    let missing = lane_bits(is_outside(&clip) | greater(left, right) | greater(top, bottom));

    let shift = BLOCK.ilog2();
    let blocks = [*(left >> shift), *(right >> shift), *(top >> shift), *(bottom >> shift)];
    let (x, y) = (*(centre.x - reach), *(centre.y - reach));
    for lane in SetBits(!missing & ((1 << count) - 1)) {
        let square =
            Square { corner: [x[lane], y[lane]], side: 2 * reach, id: first.id() + lane as u32 };
        let bounds = bounds_in(&blocks, lane);
        bins.push_square(square, depth[lane], bounds);
    }
}

#[inline(never)]
pub(super) fn draw<S: Simd, const SAMPLES: usize>(
    simd: S,
    bins: &[Bins],
    entries: &[Entry],
    tile: &mut Tile,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut target = Target::<SAMPLES, false>::of(tile);
            let places = sample_offsets(SAMPLES as u32);
            // Counting from i32::MIN makes one signed comparison test both sides of the square.
            let lanes =
                [words(simd, &LANE_X) << SUBPIXEL_BITS, words(simd, &LANE_Y) << SUBPIXEL_BITS];
            for entry in entries {
                let Square { corner, side, id } =
                    bins[entry.job as usize].squares[entry.place as usize];
                let end = same_word(simd, i32::MIN + side);
                let [left, right, top, bottom] = entry.blocks;
                for row in usize::from(top)..usize::from(bottom) + 1 {
                    for column in usize::from(left)..usize::from(right) + 1 {
                        let from_corner = |axis: usize, block: usize, sample: usize| {
                            let pixel = target.origin[axis] + (block * BLOCK) as i32;
                            ((pixel << SUBPIXEL_BITS) + places[sample][axis] - corner[axis])
                                ^ i32::MIN
                        };
                        let mut covered = [greater(end, end); SAMPLES];
                        for (sample, covered) in covered.iter_mut().enumerate() {
                            *covered = greater(end, lanes[0] + from_corner(0, column, sample))
                                & greater(end, lanes[1] + from_corner(1, row, sample));
                        }
                        let block = row * BLOCKS_ACROSS + column;
                        target.draw_level(simd, block, &covered, entry.nearest, id);
                    }
                }
            }
        },
    );
}
