//! A model of what a rasterizer may draw, to which both pictures of a comparison are held.
//!
//! `outline` finds where each primitive lies, `coverage` which samples it may cover, and `patches` and
//! `stack` what may then be seen at one. `shading`, `shaded_point`, `filtering` and `extremes` find in
//! which colours. `judge` tells whether one picture's pixel is among them, and `trial` why two differ.

mod bounds;
mod corners;
mod coverage;
mod extremes;
mod filtering;
mod judge;
mod outline;
mod patches;
mod polygon;
mod range;
mod shaded_point;
mod shading;
mod stack;
#[cfg(all(test, feature = "gpu"))]
pub(super) mod tests;
mod trial;

use glam::DVec2;
use outline::{Outline, rough_bounds};
use rayon::prelude::*;
use trial::Trial;

use super::quirks::Quirks;
use super::{Cause, Verdict};
use crate::canvas::Canvas;
use crate::frame::Frame;
use crate::stages::classic::raster::{sample_offsets, sample_position};
use crate::stages::classic::viewport::SUBPIXEL_BITS;
use crate::stages::primitive::Primitive;

/// So many rows, or so many doubtful pixels, share one memory of outlines.
const BAND_ROWS: usize = 16;
const RUN_PIXELS: usize = 256;
/// Primitives are gathered for so many doubtful pixels at a time, which bounds the memory needed.
const BATCH_PIXELS: usize = 1 << 18;

/// One of the two pictures of a frame.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    /// With the images that this picture's passes made.
    frame: &'a Frame,
    canvas: &'a Canvas,
    quirks: Quirks,
    is_exact: bool,
}

impl<'a> Side<'a> {
    /// `hardware` has the quirks of the adapter that drew it, unless an exact back end did.
    pub(super) fn new(frame: &'a Frame, canvas: &'a Canvas, hardware: Option<Quirks>) -> Self {
        let quirks = match hardware {
            None => Quirks::EXACT,
            // With a section, no target is multisampled.
            Some(quirks) if frame.is_sectioned() => {
                Quirks { shades_samples: true, mirrors_depth: false, ..quirks }
            }
            Some(quirks) => quirks,
        };
        Self { frame, canvas, quirks, is_exact: hardware.is_none() }
    }

    fn color(&self, pixel: [u32; 2]) -> [u8; 4] {
        self.canvas.color[self.canvas.index(pixel)]
    }
}

/// The verdict on each pixel that differs.
pub(super) fn judge_pictures(sides: [Side; 2]) -> Vec<Option<Verdict>> {
    judge_all(sides, Trial::quickly, Trial::fully)
}

/// The same for one pixel.
pub(super) fn judge_pixel(sides: [Side; 2], pixel: [u32; 2]) -> Option<Verdict> {
    let mut trial = Trial::new(sides);
    match trial.quickly(pixel)? {
        Cause::Unexplained => trial.fully(pixel, &gather_for(sides, &[pixel])[0]),
        cause => Some(cause.into()),
    }
}

/// The verdict on each texel in which two depth maps differ by more than one primitive's depths may.
/// They have no ids, so both sides' canvas is an exact one of their frame.
pub(super) fn judge_depth_maps(sides: [Side; 2], maps: [&[f32]; 2]) -> Vec<Option<Verdict>> {
    let canvas = sides[0].canvas;
    let depths = |pixel: [u32; 2]| maps.map(|map| map[canvas.index(pixel)]);
    let quickly = |trial: &mut Trial, pixel: [u32; 2]| {
        let id = canvas.ids[canvas.index(pixel)];
        (!trial.depths_agree(id, centre_of(pixel), depths(pixel))).then_some(Cause::Unexplained)
    };
    judge_all(sides, quickly, |trial, pixel, ids| Some(trial.depths(pixel, ids, depths(pixel))))
}

/// Judges every pixel `quickly`. Those that this leaves unexplained are judged `fully`, from the ids
/// of all the primitives that may touch them.
fn judge_all<'a>(
    sides: [Side<'a>; 2],
    quickly: impl Fn(&mut Trial<'a>, [u32; 2]) -> Option<Cause> + Sync,
    fully: impl Fn(&mut Trial<'a>, [u32; 2], &[u32]) -> Option<Verdict> + Sync,
) -> Vec<Option<Verdict>> {
    let width = sides[0].canvas.size[0] as usize;
    let mut verdicts = vec![None; sides[0].canvas.color.len()];
    verdicts.par_chunks_mut(width * BAND_ROWS).enumerate().for_each(|(band, rows)| {
        let mut trial = Trial::new(sides);
        for (y, row) in (band * BAND_ROWS..).zip(rows.chunks_mut(width)) {
            for (x, verdict) in (0..).zip(row) {
                *verdict = quickly(&mut trial, [x, y as u32]).map(Verdict::from);
            }
        }
    });
    let in_doubt = Some(Verdict::from(Cause::Unexplained));
    let doubtful: Vec<usize> = (0..verdicts.len()).filter(|&at| verdicts[at] == in_doubt).collect();
    for batch in doubtful.chunks(BATCH_PIXELS) {
        let pixels: Vec<_> =
            batch.iter().map(|index| [(index % width) as u32, (index / width) as u32]).collect();
        let (nearby, fully) = (gather_for(sides, &pixels), &fully);
        let found: Vec<_> = (pixels.par_chunks(RUN_PIXELS).zip(nearby.par_chunks(RUN_PIXELS)))
            .flat_map_iter(|(pixels, nearby)| {
                let mut trial = Trial::new(sides);
                pixels.iter().zip(nearby).map(move |(&pixel, ids)| fully(&mut trial, pixel, ids))
            })
            .collect();
        batch.iter().zip(found).for_each(|(&index, verdict)| verdicts[index] = verdict);
    }
    verdicts
}

/// [`gather`] for two pictures. Whatever an exact back end may draw at a pixel, hardware may too.
fn gather_for([first, second]: [Side; 2], pixels: &[[u32; 2]]) -> Vec<Vec<u32>> {
    gather(first.frame, pixels, if first.is_exact { second.quirks } else { first.quirks })
}

/// For each pixel, the ids of all primitives that may touch it, in rising order. There must be some
/// pixels, sorted by row and then by column.
pub(super) fn gather(frame: &Frame, pixels: &[[u32; 2]], quirks: Quirks) -> Vec<Vec<u32>> {
    let (top, bottom) = (pixels[0][1], pixels[pixels.len() - 1][1]);
    let row_starts: Vec<usize> =
        (top..=bottom + 1).map(|y| pixels.partition_point(|it| it[1] < y)).collect();
    let touched_by = |mut found: Vec<(usize, u32)>, primitive: Primitive| {
        let Some([low, high]) = rough_bounds(primitive, quirks) else { return found };
        let mut outline = None;
        for y in top.max(low.y as u32)..=bottom.min(high.y as u32) {
            let (start, end) = (row_starts[(y - top) as usize], row_starts[(y - top) as usize + 1]);
            let first = start + pixels[start..end].partition_point(|it| it[0] < low.x as u32);
            for index in (first..end).take_while(|&index| pixels[index][0] <= high.x as u32) {
                let outline = outline.get_or_insert_with(|| Outline::new(primitive, quirks));
                if outline.as_ref().is_some_and(|it| it.may_touch(centre_of(pixels[index]), 0.5)) {
                    found.push((index, primitive.id()));
                }
            }
        }
        found
    };
    let draws: Vec<_> = (frame.instances.iter())
        .flat_map(|instance| instance.draws.iter().map(move |draw| (instance, draw)))
        .collect();
    let primitives = draws.into_par_iter().flat_map(|(instance, draw)| {
        let indices = (draw.first..draw.first + draw.count).into_par_iter().with_min_len(64);
        indices.map(move |index| Primitive { frame, instance, draw, index })
    });
    let mut nearby = vec![Vec::new(); pixels.len()];
    let touches: Vec<_> = primitives.fold(Vec::new, touched_by).collect();
    for (index, id) in touches.into_iter().flatten() {
        nearby[index].push(id);
    }
    nearby
}

fn centre_of(pixel: [u32; 2]) -> DVec2 {
    DVec2::from(pixel.map(f64::from)) + 0.5
}

/// Where a pixel's samples lie, in pixels.
pub(super) fn sample_places(frame: &Frame, pixel: [u32; 2]) -> impl Iterator<Item = DVec2> + use<> {
    sample_offsets(frame.globals.samples).iter().map(move |&offset| {
        DVec2::from(sample_position(pixel, offset).map(f64::from)) / f64::from(1 << SUBPIXEL_BITS)
    })
}
