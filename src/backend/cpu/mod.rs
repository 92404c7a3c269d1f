//! The fast CPU pipeline: the formulas of `stages` on sixteen lanes, sorted into tiles.
//!
//! First, threads set up runs of primitives and list the triangles by tile. Then each tile is
//! rasterized into a visibility buffer that stays in cache, and only what is seen gets shaded.

mod batch;
mod binning;
mod bins;
mod cells;
mod clusters;
mod composite;
mod depth;
mod facets;
mod flat;
mod gather;
mod geometry;
mod ground;
mod hierarchical_z;
mod large;
mod layers;
mod layout;
mod map_plan;
mod passes;
mod points;
mod queue;
mod records;
mod resolve;
mod sampler;
mod scan;
mod shader;
mod shortcuts;
pub(super) mod simd;
mod small;
mod spans;
mod steps;
mod stroke_color;
mod target;
#[cfg(all(test, feature = "gpu"))]
mod tests;
mod tile;
mod turns;

use std::sync::Mutex;

use fearless_simd::{Level, Simd};

use self::binning::Binned;
use self::layout::TILE;
use self::shader::Shader;
use self::simd::with_simd;
use self::tile::{Band, Tile};
use self::turns::Turns;
use super::{Rasterizer, Stopwatch};
use crate::canvas::Canvas;
use crate::frame::{Frame, Images, Pass};
use crate::threads::lock;
use crate::{Error, Result};

/// More would only be a slip of the keyboard.
const MAX_THREADS: usize = 1024;

pub(super) struct Cpu {
    pool: rayon::ThreadPool,
    pub(super) level: Level,
    pub(super) binned: Binned,
    /// One for each thread.
    tiles: Vec<Mutex<Tile>>,
    /// The last frame's passes, and their results.
    passes: Vec<Pass>,
    images: Images,
}

impl Cpu {
    /// `threads` is 0 for one on each core. `RASTERSCOPE_SIMD` in the environment can name a
    /// lesser instruction set than the processor's best.
    pub(super) fn new(threads: usize) -> Result<Self> {
        if threads > MAX_THREADS {
            return Err(Error::Invalid(format!(
                "{threads} threads are too many; use at most {MAX_THREADS}"
            )));
        }
        // Unoptimised builds give every step of an inlined kernel its own place on the stack.
        let stack_bytes = if cfg!(debug_assertions) { 32 << 20 } else { 2 << 20 };
        let pool = crate::threads::pool(threads, stack_bytes)?;
        let level = simd::level(&std::env::var("RASTERSCOPE_SIMD").unwrap_or_default());
        let threads = pool.current_num_threads();
        let tiles = (0..threads).map(|_| Mutex::new(Tile::new(threads))).collect();
        let (binned, passes, images) = Default::default();
        Ok(Self { pool, level, binned, tiles, passes, images })
    }

    fn set_up_and_bin(&mut self, frame: &Frame) {
        self.pool.install(|| self.binned.fill(self.level, frame, &self.tiles));
    }

    fn draw_tiles<S: Simd>(
        &self,
        simd: S,
        frame: &Frame,
        bands: &[Mutex<Band>],
        turns: &Turns,
        tile: &mut Tile,
    ) {
        let mut shader = Shader::new(simd, frame);
        let columns = turns.columns;
        for [column, row] in turns.take() {
            let is_empty = |column| self.binned.is_empty(row * columns + column);
            if is_empty(column) {
                // Memory takes long rows faster, so the first of a run of empty tiles fills all.
                if column == 0 || !is_empty(column - 1) {
                    let end = (column..columns).find(|&next| !is_empty(next)).unwrap_or(columns);
                    let mut band = lock(&bands[row]);
                    band.fill(column..end, shader.background_pixel);
                    if frame.globals.effects.ground.is_shown() {
                        for (y, pixels) in (row * TILE..).zip(band.color_rows()) {
                            ground::draw_ground(simd, frame, y, column * TILE..end * TILE, pixels);
                        }
                    }
                }
                continue;
            }
            tile.begin([column, row], frame.globals.samples);
            self.binned.rasterize(&mut shader, row * columns + column, tile, resolve::resolve);
            lock(&bands[row]).copy(simd, column, tile);
        }
    }
}

impl Rasterizer for Cpu {
    fn draw(&mut self, frame: &Frame, canvas: &mut Canvas, watch: &mut Stopwatch) -> Result<()> {
        self.run_passes(frame, watch);
        let with_images =
            (!frame.passes.is_empty()).then(|| frame.with_images(self.images.clone()));
        let frame = with_images.as_ref().unwrap_or(frame);
        if canvas.is_detailed() {
            canvas.images = self.images.clone();
        }
        self.set_up_and_bin(frame);
        watch.lap("geometry");
        let bands: Vec<Mutex<Band>> = Band::split(canvas).map(Mutex::new).collect();
        let turns = Turns::new(frame.globals.size);
        self.pool.broadcast(|thread| {
            let tile = &mut lock(&self.tiles[thread.index()]);
            with_simd!(self.level, simd => self.draw_tiles(simd, frame, &bands, &turns, tile));
        });
        watch.lap("tiles");
        Ok(())
    }
}
