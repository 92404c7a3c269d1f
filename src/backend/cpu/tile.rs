//! A tile's working memory, and its way into the canvas.

use std::ops::Range;

use fearless_simd::Simd;

use super::bins::Entry;
use super::layers::Layers;
use super::layout::{BLOCK, BLOCKS, BLOCKS_ACROSS, NOTHING, Plane, TILE};
use super::queue::Queue;
use super::simd::{Block, LANES, prefetch};
use crate::canvas::Canvas;
use crate::frame::NO_PRIMITIVE;

pub(super) struct Tile {
    /// The top left pixel.
    pub origin: [i32; 2],
    pub samples: usize,
    /// Indexed by `block * samples + sample`.
    pub planes: Vec<Plane>,
    pub layers: Layers,
    /// The triangles that wait their turn, and those whose turn it is.
    pub waiting: Vec<Entry>,
    pub due: Vec<Entry>,
    /// The opaque fragments that are being shaded.
    pub fragments: Queue,
    /// The finished pixels, in rows.
    pub pixels: Vec<[[u8; 4]; TILE]>,
}

impl Tile {
    /// For one of so many threads.
    pub(super) fn new(threads: usize) -> Self {
        let (planes, waiting, due, fragments, pixels) = Default::default();
        let layers = Layers::new(threads);
        Self { origin: [0; 2], samples: 0, planes, layers, waiting, due, fragments, pixels }
    }

    /// For a tile whose `planes` are there already.
    pub(super) fn move_to(&mut self, place: [usize; 2], samples: u32) {
        self.origin = place.map(|tile| (tile * TILE) as i32);
        self.samples = samples as usize;
    }

    pub(super) fn begin(&mut self, place: [usize; 2], samples: u32) {
        self.move_to(place, samples);
        self.planes.clear();
        let empty = Plane { depth: Block::default(), ids: Block([NOTHING; LANES]) };
        self.planes.resize(BLOCKS * self.samples, empty);
        self.layers.clear();
        self.pixels.resize(TILE, [[0; 4]; TILE]);
    }

    #[inline(always)]
    pub(super) fn store_block(&mut self, block: usize, pixels: &[i32; LANES]) {
        let (column, top) = (block % BLOCKS_ACROSS, block / BLOCKS_ACROSS * BLOCK);
        let runs: [[[u8; 4]; BLOCK]; BLOCK] = bytemuck::cast(*pixels);
        for (y, row) in self.pixels[top..top + BLOCK].iter_mut().enumerate() {
            row.as_chunks_mut().0[column] = runs[y];
        }
    }
}

/// The rows of a canvas that one row of tiles covers.
pub(super) struct Band<'a> {
    width: usize,
    samples: usize,
    color: &'a mut [[u8; 4]],
    /// Empty, as `ids` is, if the canvas has no details.
    depth: &'a mut [f32],
    ids: &'a mut [u32],
}

impl<'a> Band<'a> {
    pub(super) fn split(canvas: &'a mut Canvas) -> impl Iterator<Item = Self> {
        let (width, samples) = (canvas.size[0] as usize, canvas.samples as usize);
        let mut depth = canvas.depth.chunks_mut(width * TILE * samples);
        let mut ids = canvas.ids.chunks_mut(width * TILE * samples);
        canvas.color.chunks_mut(width * TILE).map(move |color| {
            let (depth, ids) = (depth.next().unwrap_or_default(), ids.next().unwrap_or_default());
            Self { width, samples, color, depth, ids }
        })
    }

    /// For each row of a run of tiles, the places of its pixels in `color`.
    fn rows(&self, columns: Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
        let (left, right) = (columns.start * TILE, self.width.min(columns.end * TILE));
        (0..self.color.len()).step_by(self.width).map(move |start| start + left..start + right)
    }

    /// Writes a run of tiles in which nothing is drawn.
    pub(super) fn fill(&mut self, columns: Range<usize>, background: i32) {
        for row in self.rows(columns) {
            if !self.ids.is_empty() {
                let samples = row.start * self.samples..row.end * self.samples;
                self.depth[samples.clone()].fill(0.0);
                self.ids[samples].fill(NO_PRIMITIVE);
            }
            self.color[row].fill(background.to_le_bytes());
        }
    }

    /// Its rows of pixels.
    pub(super) fn color_rows(&mut self) -> impl Iterator<Item = &mut [[u8; 4]]> {
        self.color.chunks_mut(self.width)
    }

    /// Also asks for the memory of the next tile in the row, which mostly falls to the same thread.
    pub(super) fn copy<S: Simd>(&mut self, simd: S, column: usize, tile: &Tile) {
        for (y, row) in self.rows(column..column + 1).enumerate() {
            if !self.ids.is_empty() {
                for (x, pixel) in row.clone().enumerate() {
                    let block = y / BLOCK * BLOCKS_ACROSS + x / BLOCK;
                    let lane = y % BLOCK * BLOCK + x % BLOCK;
                    for sample in 0..self.samples {
                        let plane = &tile.planes[block * self.samples + sample];
                        self.depth[pixel * self.samples + sample] = plane.depth.0[lane];
                        self.ids[pixel * self.samples + sample] = plane.ids.0[lane].cast_unsigned();
                    }
                }
            }
            self.color[row.clone()].copy_from_slice(&tile.pixels[y][..row.len()]);
            for line in (0..TILE).step_by(LANES) {
                prefetch(simd, self.color, row.end + line + LANES - 1);
            }
        }
    }
}
