//! Draws the ground where nothing else is drawn.

use std::ops::Range;

use fearless_simd::Simd;

use super::shortcuts::encode_whole_pixel;
use super::simd::{Floats, LANES, Words, same_float};
use crate::frame::Frame;
use crate::stages::effects::ground::{darken, ground_shade};
use crate::stages::effects::image::lane_numbers;
use crate::stages::math::{Ints, Lanes};

/// The bytes of pixels that show no primitive, unless they are all just the background's.
#[inline(never)]
pub(super) fn ground_pixels<S: Simd>(frame: &Frame, centres: [Floats<S>; 2]) -> Option<Words<S>> {
    centres[0].kernel(
        #[inline(always)]
        || {
            let shade = ground_shade(frame, centres);
            if !Floats::any(shade.above(0.0)) {
                return None;
            }
            Some(encode_whole_pixel(&frame.globals, darken(&frame.globals, shade)))
        },
    )
}

/// Draws over some columns of row `y` of the picture, which already hold the background.
#[inline(never)]
pub(super) fn draw_ground<S: Simd>(
    simd: S,
    frame: &Frame,
    y: usize,
    columns: Range<usize>,
    row: &mut [[u8; 4]],
) {
    let [left, top, right, bottom] = frame.globals.effects.ground.bounds.map(|at| at as usize);
    let (left, right) = (left.max(columns.start), right.min(columns.end));
    if y < top || y >= bottom || left >= right {
        return;
    }
    simd.vectorize(
        #[inline(always)]
        || {
            let down = same_float(simd, y as f32 + 0.5);
            for (x, run) in (left..).step_by(LANES).zip(row[left..right].chunks_mut(LANES)) {
                let across = lane_numbers(down) + (x as f32 + 0.5);
                if let Some(pixels) = ground_pixels(frame, [across, down]) {
                    let mut words = [0; LANES];
                    pixels.store(&mut words);
                    run.copy_from_slice(&words.map(u32::to_le_bytes)[..run.len()]);
                }
            }
        },
    );
}
