//! Shares set-up among jobs, keeps their bins within a budget, and skips what is hidden.
//!
//! Instances let a small model ask for a hundred million triangles. A job whose bins are full
//! therefore rasterizes its opaque triangles at once, into z-buffers that wait for their tiles. A
//! frame that large is set up in rounds, the nearest clusters first, and those z-buffers then tell
//! which of the others are hidden. The depth test does not depend on the order, so neither of these
//! changes the picture.

use std::ops::Range;
use std::sync::Mutex;

use fearless_simd::{Level, Simd};
use rayon::prelude::*;

use super::bins::{Bins, Entry};
use super::clusters::{Clusters, Extent};
use super::hierarchical_z::{BlockDepths, block_depths};
use super::layout::{BLOCKS_ACROSS, Plane, TILE};
use super::shader::Shader;
use super::simd::with_simd;
use super::spans::{self, Span};
use super::tile::Tile;
use super::{geometry, scan};
use crate::frame::Frame;
use crate::threads::lock;

/// Every tile looks into every job's bins, so a job should be worth that.
const LEAST_JOB: usize = 1024;
const MOST_JOBS: usize = 32;
/// The bins of all jobs hold this many opaque triangles, at 48 bytes each. In a large picture they
/// hold one for every four samples, which is about the memory of the z-buffers that they spare.
const LEAST_BUDGET: usize = 3 << 19;
/// The share of a large frame's clusters that has had its turn after each round but the last.
const ROUNDS: [f64; 2] = [0.2, 0.5];

/// One frame's triangles, sorted by tile. The memory is kept from frame to frame.
#[derive(Default)]
pub(in crate::backend) struct Binned {
    /// Takes the place of the usual budget, so that a test can fill the bins with a small frame.
    pub budget: Option<usize>,
    clusters: Clusters,
    /// One for each job of set-up.
    jobs: Vec<Bins>,
    /// For each tile, row by row.
    settled: Vec<Mutex<Settled>>,
}

/// What has been rasterized of a tile already. Mostly that is nothing, and `planes` is empty.
#[derive(Default)]
struct Settled {
    planes: Vec<Plane>,
    farthest: BlockDepths,
}

/// What the jobs of one frame share.
struct Work<'a> {
    level: Level,
    frame: &'a Frame,
    /// For each job.
    budget: usize,
    settled: &'a [Mutex<Settled>],
    tiles: &'a [Mutex<Tile>],
}

impl Binned {
    /// Sets up a frame. It must run in the pool that has one of `tiles` for each thread.
    pub(super) fn fill(&mut self, level: Level, frame: &Frame, tiles: &[Mutex<Tile>]) {
        self.clusters.update(frame);
        let mut spans = spans::in_view(frame, &self.clusters);
        let jobs = (count(&spans) / LEAST_JOB).clamp(1, MOST_JOBS.min(4 * tiles.len()));
        let [width, height] = frame.globals.size.map(|pixels| pixels as usize);
        let samples = width * height * frame.globals.samples as usize;
        let usual = LEAST_BUDGET.max(samples / 4);
        // A frame that will need the z-buffers in any case gains little from large bins as well.
        let budget =
            self.budget.unwrap_or(if count(&spans) > 2 * usual { usual / 2 } else { usual });
        self.jobs.resize_with(jobs, Bins::default);
        self.settled.resize_with(width.div_ceil(TILE) * height.div_ceil(TILE), Mutex::default);
        self.settled.iter().for_each(|settled| lock(settled).planes.clear());

        let work = Work { level, frame, budget: budget / jobs, settled: &self.settled, tiles };
        if count(spans.iter().filter(|span| span.has_extent() && span.is_opaque())) > budget {
            spans = work.nearest_first(spans, &mut self.jobs);
        }
        work.set_up(&spans, &mut self.jobs, false);
    }

    /// Tiles are counted row by row.
    pub(super) fn is_empty(&self, index: usize) -> bool {
        self.jobs.iter().all(|bins| bins.is_empty(index))
            && lock(&self.settled[index]).planes.is_empty()
    }

    /// [`scan::rasterize`] for a tile that has just begun.
    pub(super) fn rasterize<S: Simd>(
        &self,
        shader: &mut Shader<S>,
        index: usize,
        tile: &mut Tile,
        finish: impl FnMut(&mut Shader<S>, &mut Tile, Range<usize>),
    ) {
        let is_begun = lock(&self.settled[index]).lend(tile);
        scan::rasterize(shader, &self.jobs, index, is_begun, tile, finish);
    }
}

fn count<'a>(spans: impl IntoIterator<Item = &'a Span<'a>>) -> usize {
    spans.into_iter().map(|span| span.count as usize).sum()
}

impl Settled {
    /// Gives a tile this z-buffer in place of its own, unless it is empty.
    fn lend(&mut self, tile: &mut Tile) -> bool {
        let is_begun = !self.planes.is_empty();
        if is_begun {
            std::mem::swap(&mut tile.planes, &mut self.planes);
        }
        is_begun
    }
}

impl Work<'_> {
    /// Leaves the spans in the bins, or with `settle_all` in the z-buffers.
    fn set_up(&self, spans: &[Span], jobs: &mut [Bins], settle_all: bool) {
        let (total, job_count, size) = (count(spans), jobs.len(), self.frame.globals.size);
        jobs.par_iter_mut().with_max_len(1).enumerate().for_each(|(job, bins)| {
            bins.clear(job, size);
            for span in spans::share(spans, total, job, job_count) {
                with_simd!(self.level, simd => geometry::set_up_span(simd, span.first, span.count, bins));
                if bins.len() > self.budget && span.is_opaque() {
                    with_simd!(self.level, simd => self.settle(simd, bins));
                    bins.release(size);
                }
            }
            if settle_all {
                with_simd!(self.level, simd => self.settle(simd, bins));
                bins.release(size);
            }
        });
    }

    /// Rasterizes all that one job has binned, which is opaque.
    #[inline(never)]
    fn settle<S: Simd>(&self, simd: S, bins: &Bins) {
        let tile = &mut *lock(&self.tiles[rayon::current_thread_index().unwrap_or(0)]);
        let (columns, samples) = (self.columns(), self.frame.globals.samples);
        for index in (0..self.settled.len()).filter(|&index| !bins.is_empty(index)) {
            let settled = &mut *lock(&self.settled[index]);
            let is_begun = settled.lend(tile);
            if is_begun {
                tile.move_to([index % columns, index / columns], samples);
            } else {
                tile.begin([index % columns, index / columns], samples);
            }
            let entries = bins.of_tile(index, false).iter();
            tile.waiting.clear();
            tile.waiting.extend(entries.map(|&entry| Entry { job: 0, ..entry }));
            scan::draw_opaque(simd, std::slice::from_ref(bins), is_begun, tile);
            settled.farthest = block_depths(simd, tile);
            std::mem::swap(&mut tile.planes, &mut settled.planes);
        }
    }

    fn columns(&self) -> usize {
        (self.frame.globals.size[0] as usize).div_ceil(TILE)
    }

    /// Rasterizes the nearer of the opaque spans, and gives those of the rest that may still show.
    fn nearest_first<'s>(&self, spans: Vec<Span<'s>>, jobs: &mut [Bins]) -> Vec<Span<'s>> {
        let mut waiting: Vec<_> = spans.into_par_iter().map(|span| (span, span.extent())).collect();
        let sample = waiting.iter().step_by(waiting.len().div_ceil(1024));
        let mut depths: Vec<f32> = sample.map(|(_, extent)| extent.nearest).collect();
        depths.sort_unstable_by(|a, b| b.total_cmp(a));
        for share in ROUNDS {
            let threshold = depths[(share * depths.len() as f64) as usize];
            let due =
                waiting.extract_if(.., |(span, at)| at.nearest >= threshold && span.is_opaque());
            self.set_up(&due.map(|(span, _)| span).collect::<Vec<_>>(), jobs, true);

            let begun = |it: &Settled| {
                if it.planes.is_empty() { BlockDepths::default() } else { it.farthest }
            };
            let farthest: Vec<_> =
                self.settled.iter().map(|settled| begun(&lock(settled))).collect();
            waiting.retain(|(_, extent)| !self.is_hidden(extent, &farthest));
        }
        waiting.into_iter().map(|(span, _)| span).collect()
    }

    fn is_hidden(&self, extent: &Extent, farthest: &[BlockDepths]) -> bool {
        let ([left, right, top, bottom], columns) =
            (extent.blocks.map(|it| it as usize), self.columns());
        (top..=bottom).all(|y| {
            let tiles = &farthest[y / BLOCKS_ACROSS * columns..];
            (left..=right).all(|x| {
                extent.nearest < tiles[x / BLOCKS_ACROSS][y % BLOCKS_ACROSS][x % BLOCKS_ACROSS]
            })
        })
    }
}
