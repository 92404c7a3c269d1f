//! Runs the twins that draw lines, circles and ellipses.

use glam::{DVec2, IVec2};

use super::Twins;
use super::source::{ANTIALIAS, CONIC, LINE};
use super::words::{Reader, words};
use crate::Result;
use crate::planar::clip::Boundary;
use crate::planar::conic::{CircleStep, EllipseStep};
use crate::planar::line::{Bresenham, Rounding, Tie, step_count};

impl Twins {
    pub fn dda(&self, from: IVec2, delta: IVec2, rounding: Rounding) -> Result<Vec<IVec2>> {
        let count = step_count(delta) as usize + 1;
        let parameters = words![from, delta, rounding as u32];
        Ok(self.run(LINE, &[("dda", count)], &parameters, 2 * count)?.list(count, Reader::pixel))
    }

    pub fn bresenham(&self, from: IVec2, delta: IVec2, tie: Tie) -> Result<Bresenham> {
        let count = step_count(delta) as usize + 1;
        let mut out =
            self.run(LINE, &[("bresenham", 1)], &words![from, delta, tie as u32], 3 * count)?;
        let (pixels, decisions) = (0..count).map(|_| (out.pixel(), out.int())).unzip();
        Ok(Bresenham { pixels, decisions })
    }

    pub fn covered_areas(&self, sides: &[Boundary; 4], pixels: &[IVec2]) -> Result<Vec<f64>> {
        let count = pixels.len();
        let parameters = words![count, *pixels, sides[..]];
        let mut out = self.run(ANTIALIAS, &[("covered_areas", count)], &parameters, 2 * count)?;
        Ok(out.list(count, Reader::double))
    }

    pub fn covered_samples(
        &self,
        sides: &[Boundary; 4],
        pixels: &[IVec2],
        offsets: &[f64],
    ) -> Result<Vec<u32>> {
        let count = pixels.len();
        let parameters = words![count, *pixels, sides[..], offsets.len(), *offsets];
        let mut out = self.run(ANTIALIAS, &[("covered_samples", count)], &parameters, count)?;
        Ok(out.list(count, Reader::word))
    }

    pub fn midpoint_circle(&self, radius: i32, first: i32, scale: i32) -> Result<Vec<CircleStep>> {
        let room = 1 + 3 * (radius as usize + 1);
        let mut out =
            self.run(CONIC, &[("midpoint_circle", 1)], &words![radius, first, scale], room)?;
        Ok(out.counted(|out| (out.pixel(), out.int())))
    }

    pub fn polar_circle(&self, radius: i32, turns: u32, turn: DVec2) -> Result<Vec<IVec2>> {
        let count = turns as usize + 1;
        let mut out =
            self.run(CONIC, &[("polar_circle", 1)], &words![radius, turns, turn], 2 * count)?;
        Ok(out.list(count, Reader::pixel))
    }

    pub fn midpoint_ellipse(&self, radii: IVec2) -> Result<Vec<EllipseStep>> {
        let room = 1 + 5 * (radii.element_sum() as usize + 1);
        let mut out = self.run(CONIC, &[("midpoint_ellipse", 1)], &words![radii], room)?;
        Ok(out.counted(|out| (out.pixel(), out.word(), out.wide() as i64)))
    }
}
