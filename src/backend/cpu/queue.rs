//! Packs a tile's fragments into whole vectors to be shaded, and hands their colours back.
//!
//! A block on an edge, or behind leaves, has fragments in only some of its lanes. Those lanes are
//! compressed on their way in, and expanded again on their way out.

use bytemuck::{Pod, Zeroable};
use fearless_simd::Simd;

use super::simd::{
    Floats, LANES, Mask, Words, compress, expand, lane_bits, lanes_of, same_word, words,
};
use crate::stages::math::{Lanes, Rgba, V3};

/// In place of an id, in the lanes that fill up the last vector.
const PADDING: i32 = -2;

/// Where some lanes of a block went.
#[derive(Clone, Copy, Default)]
pub(super) struct Ticket {
    first: u32,
    /// A bit for each lane.
    lanes: u32,
}

impl Ticket {
    #[inline(always)]
    pub(super) fn lanes<S: Simd>(self, simd: S) -> Mask<S> {
        lanes_of(simd, self.lanes)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([i32; LANES]);

/// One word for each fragment of a queue.
#[derive(Default)]
struct Column(Vec<CacheLine>);

impl Column {
    #[cold]
    fn resize(&mut self, vectors: usize) {
        self.0.resize(vectors, CacheLine::zeroed());
    }

    /// Sixteen words, which may begin anywhere.
    #[inline(always)]
    fn at(&self, first: usize) -> &[i32; LANES] {
        bytemuck::cast_slice(&self.0)[first..].first_chunk().expect("the queue has made room")
    }

    #[inline(always)]
    fn at_mut(&mut self, first: usize) -> &mut [i32; LANES] {
        let words = bytemuck::cast_slice_mut(&mut self.0);
        words[first..].first_chunk_mut().expect("the queue has made room")
    }

    /// Each of the ticket's lanes gets its word, and the others get zero.
    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, ticket: Ticket) -> Words<S> {
        expand(simd, self.at(ticket.first as usize), ticket.lanes)
    }
}

/// What shading makes of sixteen fragments.
#[derive(Clone, Copy)]
pub(super) struct Colored<S: Simd> {
    pub color: Rgba<Floats<S>>,
    /// As `a_buffer::Fragment::tint`.
    pub tint: Words<S>,
}

impl<S: Simd> From<Rgba<Floats<S>>> for Colored<S> {
    #[inline(always)]
    fn from(color: Rgba<Floats<S>>) -> Self {
        Self { color, tint: same_word(color.alpha.simd, 0) }
    }
}

#[derive(Default)]
pub(super) struct Queue {
    length: usize,
    /// How many vectors have been handed out to be shaded.
    shaded: usize,
    ids: Column,
    /// As `layout::pixels` gives them.
    pixels: Column,
    /// Red, green, blue, alpha and the tint.
    results: [Column; 5],
}

impl Queue {
    pub(super) fn clear(&mut self) {
        (self.length, self.shaded) = (0, 0);
    }

    #[inline(always)]
    fn make_room(&mut self) {
        // Room for the vector that is partly full, the four that a push can add, and one more: a
        // ticket is read and written as a whole vector, which may begin anywhere.
        if self.length / LANES + 6 > self.ids.0.len() {
            let vectors = 2 * self.ids.0.len() + 64;
            for column in [&mut self.ids, &mut self.pixels].into_iter().chain(&mut self.results) {
                column.resize(vectors);
            }
        }
    }

    /// Adds a whole block. While only such are added, the nth is the nth vector.
    #[inline(always)]
    pub(super) fn push_block<S: Simd>(&mut self, ids: Words<S>, pixels: Words<S>) {
        self.make_room();
        (*self.ids.at_mut(self.length), *self.pixels.at_mut(self.length)) = (*ids, *pixels);
        self.length += LANES;
    }

    /// Adds some lanes of each of up to four vectors of ids, all of one block.
    #[inline(always)]
    pub(super) fn push<S: Simd, const N: usize>(
        &mut self,
        lanes: &[Mask<S>; N],
        ids: &[Words<S>; N],
        pixels: Words<S>,
    ) -> [Ticket; N] {
        self.make_room();
        let (mut tickets, mut length) = ([Ticket::default(); N], self.length);
        for place in 0..N {
            tickets[place] = Ticket { first: length as u32, lanes: lane_bits(lanes[place]) };
            // What this writes beyond its own lanes is overwritten by the next.
            compress(ids[place], lanes[place], self.ids.at_mut(length));
            compress(pixels, lanes[place], self.pixels.at_mut(length));
            length += tickets[place].lanes.count_ones() as usize;
        }
        self.length = length;
        tickets
    }

    /// Fills up the last vector, and gives the numbers of those that are yet to be shaded.
    #[inline(always)]
    pub(super) fn take_unshaded(&mut self) -> std::ops::Range<usize> {
        self.make_room();
        *self.ids.at_mut(self.length) = [PADDING; LANES];
        *self.pixels.at_mut(self.length) = [0; LANES];
        self.length = self.length.next_multiple_of(LANES);
        std::mem::replace(&mut self.shaded, self.length / LANES)..self.shaded
    }

    #[inline(always)]
    pub(super) fn ids(&self, vector: usize) -> &[i32; LANES] {
        &self.ids.0[vector].0
    }

    #[inline(always)]
    pub(super) fn pixels(&self, vector: usize) -> &[i32; LANES] {
        &self.pixels.0[vector].0
    }

    /// Gives some lanes of a vector their colours.
    #[inline(always)]
    pub(super) fn answer<S: Simd>(&mut self, vector: usize, lanes: Mask<S>, answer: Colored<S>) {
        let Colored { color: Rgba { rgb, alpha }, tint } = answer;
        let values = [rgb.x.bits(), rgb.y.bits(), rgb.z.bits(), alpha.bits(), tint];
        for (place, column) in self.results.iter_mut().enumerate() {
            let line = &mut column.0[vector].0;
            let others = words(tint.simd, line);
            *line = *Floats::select_ints(lanes, values[place], others);
        }
    }

    /// The colours of a whole vector.
    #[inline(always)]
    pub(super) fn block_color<S: Simd>(&self, simd: S, vector: usize) -> Rgba<Floats<S>> {
        let [red, green, blue, alpha, _] = &self.results;
        let rgb = [
            words(simd, &red.0[vector].0),
            words(simd, &green.0[vector].0),
            words(simd, &blue.0[vector].0),
        ];
        color_with_bits(rgb, words(simd, &alpha.0[vector].0))
    }

    /// The colours of a ticket's lanes, and zero in the others.
    #[inline(always)]
    pub(super) fn color<S: Simd>(&self, simd: S, ticket: Ticket) -> Rgba<Floats<S>> {
        let [red, green, blue, alpha, _] = &self.results;
        let rgb = [red.read(simd, ticket), green.read(simd, ticket), blue.read(simd, ticket)];
        color_with_bits(rgb, alpha.read(simd, ticket))
    }

    #[inline(always)]
    pub(super) fn alpha<S: Simd>(&self, simd: S, ticket: Ticket) -> Floats<S> {
        Floats::with_bits(self.results[3].read(simd, ticket))
    }

    #[inline(always)]
    pub(super) fn tint<S: Simd>(&self, simd: S, ticket: Ticket) -> Words<S> {
        self.results[4].read(simd, ticket)
    }
}

#[inline(always)]
fn color_with_bits<L: Lanes>([red, green, blue]: [L::Ints; 3], alpha: L::Ints) -> Rgba<L> {
    Rgba {
        rgb: V3::new(L::with_bits(red), L::with_bits(green), L::with_bits(blue)),
        alpha: L::with_bits(alpha),
    }
}
