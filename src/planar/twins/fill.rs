//! Runs the twins that fill.

use std::ops::Range;

use glam::IVec2;

use super::Twins;
use super::source::{FILL, SCANLINE, SEED, WALL};
use super::words::{Reader, words};
use crate::planar::fill::seed::Seeded;
use crate::planar::fill::{Canvas, Crossing, Edge, Row, ScanRules, SeedStep, Span};
use crate::{Error, Result};

impl Twins {
    pub fn rectangle(&self, min: IVec2, size: IVec2) -> Result<Vec<IVec2>> {
        let count = size.element_product() as usize;
        let mut out = self.run(FILL, &[("rectangle", count)], &words![min, size], 2 * count)?;
        Ok(out.list(count, Reader::pixel))
    }

    pub fn tile(&self, pixels: &[IVec2], pattern: &Canvas, anchor: IVec2) -> Result<Vec<bool>> {
        let count = pixels.len();
        let parameters = words![anchor, pattern.size, count, *pixels, pattern.colors[..]];
        let mut out = self.run(FILL, &[("tile", count)], &parameters, count)?;
        Ok(out.list(count, |out| out.word() != 0))
    }

    pub fn scan(&self, table: &[Edge], rows: Range<i32>, rules: ScanRules) -> Result<Vec<Row>> {
        let (height, slots) = (rows.len(), table.iter().map(|edge| edge.rows.len()).sum::<usize>());
        let mut parameters =
            words![rows.start, height, slots, rules.fill as u32, rules.x as u32, table.len()];
        for Edge { rows, direction, low, high } in table {
            parameters.extend(words![rows.start, rows.end, *direction, *low, *high]);
        }
        let slot_at = |list: usize, slot: usize| 3 * height + 4 * (list * slots + slot);
        let passes = [("find_crossings", height), ("sort_crossings", slots), ("spans", height)];
        let mut out = self.run(SCANLINE, &passes, &parameters, slot_at(3, 0))?;

        let headers = out.list(height, |out| [out.count(), out.count(), out.count()]);
        let row = |(y, [first, crossings, spans]): (i32, [usize; 3])| {
            let crossing = |slot| {
                out.at = slot_at(1, slot) + 1;
                Crossing { edge: out.count(), x: out.double() }
            };
            let crossings = (first..first + crossings).map(crossing).collect();
            let span = |slot| {
                out.at = slot_at(2, slot);
                Span { y, left: out.int(), right: out.int() }
            };
            Row { y, crossings, spans: (first..first + spans).map(span).collect() }
        };
        Ok(rows.zip(headers).map(row).collect())
    }

    pub fn fill_pixels(&self, fill: Seeded<'_>) -> Result<Vec<SeedStep>> {
        let step = |IVec2 { x, y }| SeedStep { span: Span { y, left: x, right: x }, stack: None };
        Ok(self.region(fill)?.into_iter().map(step).collect())
    }

    pub fn fill_spans(&self, fill: Seeded<'_>) -> Result<Vec<SeedStep>> {
        let step = |run: &[IVec2]| {
            let span = Span { y: run[0].y, left: run[0].x, right: run[run.len() - 1].x };
            SeedStep { span, stack: None }
        };
        let pixels = self.region(fill)?;
        Ok(pixels.chunk_by(|&left, &right| right == left + IVec2::X).map(step).collect())
    }

    /// The pixels, row by row, that end up in the seed's tree.
    fn region(&self, fill: Seeded<'_>) -> Result<Vec<IVec2>> {
        // The rounds needed grow with the logarithm of the size, so only a fault can use these up.
        const MAX_ROUNDS: usize = 256;
        let Seeded { canvas, connectivity, color, over_color, .. } = fill;
        let count = canvas.colors.len();
        let parameters =
            words![canvas.size, connectivity as u32, color, over_color, canvas.colors[..]];
        let roots = self.gpu.checked(|| {
            let job = self.job(SEED, &parameters, 1 + count);
            job.dispatch(&[("plant", count)])?;
            for _ in 0..MAX_ROUNDS {
                let mut out =
                    job.dispatch(&[("begin_round", 1), ("hook", count), ("shortcut", count)])?;
                if out.word() == 0 {
                    return Ok(out.list(count, Reader::word));
                }
            }
            Err(Error::Gpu("the seed fill did not settle on this adapter".into()))
        })?;
        let own = canvas.index(fill.seed).map_or(WALL, |index| roots[index]);
        let joined = canvas.pixels().zip(roots).filter(|&(_, root)| root == own && root != WALL);
        Ok(joined.map(|((pixel, _), _)| pixel).collect())
    }
}
