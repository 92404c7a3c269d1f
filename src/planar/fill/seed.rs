//! Fills the region around a seed, pixel by pixel or span by span (Smith, 1979). The stack is a
//! `Vec`, so a large region cannot overflow the call stack. Twin: `shaders/planar/seed.wgsl`.

use glam::{IVec2, ivec2};

use super::{Canvas, Span};
use crate::planar::choice::choice;
use crate::planar::{Engine, run};
use crate::{Error, Result};

choice! {
    /// Which pixels are neighbours.
    Connectivity {
        /// Those that share a side.
        Four = "4",
        /// Those that share a side or a corner.
        Eight = "8",
    }
}

/// What a seed fill spreads over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// Boundary fill: every pixel that does not have this colour.
    BoundedBy(u8),
    /// Flood fill: every pixel that has the seed's colour.
    SameColor,
}

/// One step of a seed fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SeedStep {
    /// What it filled.
    pub span: Span,
    /// How many seeds then wait on the stack. The WGSL twin finds the whole region at once: it has
    /// no stack, and lists its steps row by row.
    pub stack: Option<usize>,
}

/// A seed fill's input, with the region reduced to one comparison.
#[derive(Clone, Copy)]
pub(in crate::planar) struct Seeded<'a> {
    pub canvas: &'a Canvas,
    pub seed: IVec2,
    pub connectivity: Connectivity,
    pub color: u8,
    /// Whether the fill spreads over `color`, or over all the others.
    pub over_color: bool,
}

const NEIGHBOURS: [IVec2; 8] = [
    ivec2(1, 0),
    ivec2(-1, 0),
    ivec2(0, 1),
    ivec2(0, -1),
    ivec2(1, 1),
    ivec2(-1, 1),
    ivec2(-1, -1),
    ivec2(1, -1),
];

impl Engine {
    /// Fills one pixel a step, in the order of the recursive algorithm: right, left, up, down, then
    /// the diagonals. The edge of the canvas stops it too.
    pub fn seed_fill(
        &self,
        canvas: &Canvas,
        seed: IVec2,
        region: Region,
        connectivity: Connectivity,
    ) -> Result<Vec<SeedStep>> {
        run!(self, fill_pixels(Seeded::new(canvas, seed, region, connectivity)?))
    }

    /// Fills the same region as [`seed_fill`](Self::seed_fill), one whole span a step.
    pub fn scanline_seed_fill(
        &self,
        canvas: &Canvas,
        seed: IVec2,
        region: Region,
        connectivity: Connectivity,
    ) -> Result<Vec<SeedStep>> {
        run!(self, fill_spans(Seeded::new(canvas, seed, region, connectivity)?))
    }
}

impl<'a> Seeded<'a> {
    fn new(
        canvas: &'a Canvas,
        seed: IVec2,
        region: Region,
        connectivity: Connectivity,
    ) -> Result<Self> {
        let Some(under_seed) = canvas.get(seed) else {
            let [seed, min, max] = [seed, canvas.min, canvas.corners()[1]].map(<(i32, i32)>::from);
            let why = format!("the seed {seed:?} is off the canvas, which is {min:?} to {max:?}");
            return Err(Error::Invalid(why));
        };
        let (color, over_color) = match region {
            Region::BoundedBy(boundary) => (boundary, false),
            Region::SameColor => (under_seed, true),
        };
        Ok(Self { canvas, seed, connectivity, color, over_color })
    }

    /// A canvas with 1 wherever the fill may go.
    fn open_pixels(self) -> Canvas {
        let is_open = |&color: &u8| u8::from((color == self.color) == self.over_color);
        Canvas { colors: self.canvas.colors.iter().map(is_open).collect(), ..*self.canvas }
    }
}

fn fill_pixels(fill: Seeded<'_>) -> Vec<SeedStep> {
    let neighbours = &NEIGHBOURS[..if fill.connectivity == Connectivity::Four { 4 } else { 8 }];
    let mut open = fill.open_pixels();
    let (mut steps, mut stack) = (Vec::new(), vec![fill.seed]);
    while let Some(pixel) = stack.pop() {
        if open.get(pixel) == Some(1) {
            open.set(pixel, 0);
            // In reverse, so that the first neighbour is the next to come off.
            let around = neighbours.iter().rev().map(|&offset| pixel + offset);
            stack.extend(around.filter(|&next| open.get(next) == Some(1)));
            let span = Span { y: pixel.y, left: pixel.x, right: pixel.x };
            steps.push(SeedStep { span, stack: Some(stack.len()) });
        }
    }
    steps
}

fn fill_spans(fill: Seeded<'_>) -> Vec<SeedStep> {
    let reach = i32::from(fill.connectivity == Connectivity::Eight);
    let mut open = fill.open_pixels();
    let is_open = |open: &Canvas, x, y| open.get(ivec2(x, y)) == Some(1);
    let (mut steps, mut stack) = (Vec::new(), vec![fill.seed]);
    while let Some(IVec2 { x, y }) = stack.pop() {
        if !is_open(&open, x, y) {
            continue;
        }
        let mut span = Span { y, left: x, right: x };
        while is_open(&open, span.left - 1, y) {
            span.left -= 1;
        }
        while is_open(&open, span.right + 1, y) {
            span.right += 1;
        }
        span.pixels().for_each(|pixel| open.set(pixel, 0));
        // Each open run that touches the span, above or below, leaves its rightmost pixel as a seed.
        let last = span.right + reach;
        for y in [y + 1, y - 1] {
            let ends_run =
                |&x: &i32| is_open(&open, x, y) && (x == last || !is_open(&open, x + 1, y));
            stack.extend((span.left - reach..=last).filter(ends_run).map(|x| ivec2(x, y)));
        }
        steps.push(SeedStep { span, stack: Some(stack.len()) });
    }
    steps
}
