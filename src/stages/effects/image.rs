//! Reads the images that passes make. Twin: `shaders/effects/image.wgsl`.

use crate::frame::TAP_PERIOD;
use crate::stages::math::{Ints, Lanes};

const LANE_NUMBERS: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Words, row by row.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub words: &'a [u32],
    pub size: [u32; 2],
    /// Whether `words` and `size` are those that [`deinterleave`] gives.
    pub deinterleaved: bool,
}

/// Splits each row into `TAP_PERIOD` shorter ones, by column modulo that (Bavoil, 2014).
/// Texels that have the same taps then lie side by side. Gives the words, and their size.
/// No twin: it only arranges memory for many lanes.
pub(crate) fn deinterleave(words: &[u32], width: u32, outside: u32) -> (Vec<u32>, [u32; 2]) {
    let (short, period) = (width.div_ceil(TAP_PERIOD) as usize, TAP_PERIOD as usize);
    let height = words.len() / width as usize * period;
    let mut split = vec![outside; short * height];
    for (row, parts) in words.chunks(width as usize).zip(split.chunks_mut(short * period)) {
        for (x, &word) in row.iter().enumerate() {
            parts[x % period * short + x / period] = word;
        }
    }
    (split, [short as u32, height as u32])
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub(crate) fn new(words: &'a [u32], size: [u32; 2]) -> Self {
        Self { words, size, deinterleaved: false }
    }

    /// The columns from one lane's texel to the next one's.
    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        if self.deinterleaved { TAP_PERIOD as usize } else { 1 }
    }

    /// The texel at (x, y) in the first lane, and those to its right in the others. A filter's
    /// lanes all have the same taps, so it never has to gather.
    #[inline(always)]
    pub(crate) fn run<L: Lanes>(&self, like: L, [x, y]: [i32; 2], outside: u32) -> L::Ints {
        let period = TAP_PERIOD as i32;
        let [x, y] = match self.deinterleaved {
            true => [x.div_euclid(period), y * period + x.rem_euclid(period)],
            false => [x, y],
        };
        let ([width, height], count) = (self.size.map(u32::cast_signed), L::COUNT as i32);
        if y < 0 || y >= height || x <= -count || x >= width {
            like.bits().broadcast(outside.cast_signed())
        } else if x >= 0 && x + count <= width {
            like.bits().load(&self.words[(y * width + x) as usize..])
        } else {
            like.bits().load(&self.run_over_edge([x, y], outside))
        }
    }

    #[inline(never)]
    fn run_over_edge(&self, [x, y]: [i32; 2], outside: u32) -> [u32; 16] {
        let width = self.size[0] as i32;
        let (mut run, first, end) = ([outside; 16], x.max(0), width.min(x + 16));
        let row = &self.words[(y * width) as usize..];
        run[(first - x) as usize..(end - x) as usize]
            .copy_from_slice(&row[first as usize..end as usize]);
        run
    }
}

/// 0 in the first lane, 1 in the next, and so on.
/// No twin: a shader thread has one lane.
#[inline(always)]
pub(crate) fn lane_numbers<L: Lanes>(like: L) -> L {
    L::from_ints(like.bits().load(&LANE_NUMBERS))
}

/// Each lane's word.
#[inline(always)]
pub(crate) fn word_at<I: Ints>(words: &[u32], index: I) -> I {
    index.gather(bytemuck::cast_slice(words))
}

/// That word and the next.
/// No twin: a shader thread loads the two words one by one.
#[inline(always)]
pub(crate) fn pair_at<I: Ints>(words: &[u32], index: I) -> [I; 2] {
    index.gather_pair(bytemuck::cast_slice(words))
}

/// The four texels around a place, and how far the place lies from the first toward the last.
pub(crate) struct Quad<L: Lanes> {
    /// Top left, top right, bottom left and bottom right.
    pub words: [L::Ints; 4],
    pub fraction: [L; 2],
}

/// `place` is in texels, whose centres are at +0.5. The image is at least 2 texels each way.
#[inline(always)]
pub(crate) fn quad_at<L: Lanes>(texels: Rows, place: [L; 2]) -> Quad<L> {
    let [width, height] = [texels.size[0] as f32, texels.size[1] as f32];
    let x = (place[0] - 0.5).clamp(0.0, width - 1.0);
    let y = (place[1] - 0.5).clamp(0.0, height - 1.0);
    let left = x.floor().min(width - 2.0);
    let top = y.floor().min(height - 2.0);
    let first = (top * width + left).nearest_int();
    let [upper_left, upper_right] = pair_at(texels.words, first);
    let [lower_left, lower_right] = pair_at(&texels.words[texels.size[0] as usize..], first);
    Quad {
        words: [upper_left, upper_right, lower_left, lower_right],
        fraction: [x - left, y - top],
    }
}

/// A word that holds a positive distance to 16 bits, and an amount from 0 to 255.
#[inline(always)]
pub(crate) fn pack_texel<L: Lanes>(distance: L, amount: L) -> L::Ints {
    (distance.bits() & !255) | amount.nearest_int()
}

#[inline(always)]
pub(crate) fn distance_in<L: Lanes>(word: L::Ints) -> L {
    L::with_bits(word & !255)
}

#[inline(always)]
pub(crate) fn amount_in<L: Lanes>(word: L::Ints) -> L {
    L::from_ints(word & 255)
}
