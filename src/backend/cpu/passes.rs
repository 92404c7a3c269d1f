//! Runs the passes that come before a frame, and keeps their results for the next one.

use std::sync::{Arc, Mutex};

use fearless_simd::Simd;
use rayon::prelude::*;

use super::layout::{BLOCK, BLOCKS_ACROSS, TILE};
use super::shader::Shader;
use super::simd::{same_float, with_simd};
use super::tile::Tile;
use super::turns::Turns;
use super::{Cpu, resolve};
use crate::backend::Stopwatch;
use crate::frame::{Filter, Frame, Image, Work};
use crate::stages::effects::filter::filter_row;
use crate::stages::effects::image::{Rows, deinterleave};
use crate::stages::effects::occlusion::FAR;
use crate::threads::lock;

impl Cpu {
    /// Brings `self.images` up to date.
    pub(super) fn run_passes(&mut self, frame: &Frame, watch: &mut Stopwatch) {
        let last = std::mem::take(&mut self.passes);
        for image in Image::ALL {
            let words = frame.words_in(image);
            if words == 0 {
                self.images[image] = Arc::default();
            } else if words != self.images[image].len() {
                Arc::make_mut(&mut self.images[image]).resize(words, 0);
            }
        }
        for pass in frame.passes_after(&last) {
            let mut target = std::mem::take(&mut self.images[pass.target]);
            let words = &mut Arc::make_mut(&mut target)[pass.words()];
            match &pass.work {
                Work::Depth(frame) => self.draw_depth(frame, words),
                Work::Filter(filter) => self.run_filter(filter, words),
            }
            self.images[pass.target] = target;
            watch.lap(pass.target.stage());
        }
        self.passes.clone_from(&frame.passes);
    }

    fn run_filter(&self, filter: &Filter, words: &mut [u32]) {
        let (mut source, level) =
            (Rows::new(&self.images[filter.source], filter.globals.size), self.level);
        let split = (filter.kernel.column_patterns() > 1)
            .then(|| deinterleave(source.words, source.size[0], FAR.to_bits()));
        if let Some((words, size)) = &split {
            source = Rows { words, size: *size, deinterleaved: true };
        }
        let rows = words.par_chunks_mut(filter.globals.size[0] as usize).enumerate();
        self.pool.install(|| {
            rows.with_max_len(8).for_each(|(y, row)| {
                with_simd!(level, simd => {
                    filter_row(same_float(simd, 0.0), filter, source, y as i32, row)
                });
            });
        });
    }

    fn draw_depth(&mut self, frame: &Frame, words: &mut [u32]) {
        self.set_up_and_bin(frame);
        let bands = words.chunks_mut(frame.globals.size[0] as usize * TILE);
        let (bands, turns) =
            (bands.map(Mutex::new).collect::<Vec<_>>(), Turns::new(frame.globals.size));
        self.pool.broadcast(|thread| {
            let tile = &mut lock(&self.tiles[thread.index()]);
            with_simd!(self.level, simd => self.draw_depth_tiles(simd, frame, &bands, &turns, tile));
        });
    }

    /// Only cut-outs are shaded, to find their holes.
    fn draw_depth_tiles<S: Simd>(
        &self,
        simd: S,
        frame: &Frame,
        bands: &[Mutex<&mut [u32]>],
        turns: &Turns,
        tile: &mut Tile,
    ) {
        let (mut shader, width) = (Shader::new(simd, frame), frame.globals.size[0] as usize);
        let columns = turns.columns;
        for [column, row] in turns.take() {
            let is_empty = self.binned.is_empty(row * columns + column);
            if !is_empty {
                tile.begin([column, row], 1);
                let index = row * columns + column;
                self.binned.rasterize(&mut shader, index, tile, |shader, tile, blocks| {
                    if !tile.layers.is_empty() {
                        resolve::resolve(shader, tile, blocks);
                    }
                });
            }
            for (y, words) in lock(&bands[row]).chunks_mut(width).enumerate() {
                let words = &mut words[column * TILE..width.min((column + 1) * TILE)];
                if is_empty { words.fill(0) } else { copy_depths(tile, y, words) }
            }
        }
    }
}

/// Copies the start of one of a tile's rows.
fn copy_depths(tile: &Tile, y: usize, words: &mut [u32]) {
    let mut row = [[0.0; BLOCK]; BLOCKS_ACROSS];
    for (run, plane) in row.iter_mut().zip(&tile.planes[y / BLOCK * BLOCKS_ACROSS..]) {
        *run = plane.depth.0.as_chunks().0[y % BLOCK];
    }
    words.copy_from_slice(&bytemuck::cast_slice(&row)[..words.len()]);
}
