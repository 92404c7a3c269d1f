//! Finds the pixels of a line: the DDA, and Bresenham's (1965) or the midpoint algorithm.
// Twin: `shaders/planar/line.wgsl`.

use glam::{DVec2, IVec2, ivec2};
use rustc_hash::FxHashSet;

use super::choice::choice;
use super::limits::{check_extent, check_pixel_count, check_vertices};
use super::{Engine, run};
use crate::Result;

choice! {
    /// How the DDA turns a position into a pixel.
    Rounding {
        /// To the nearest; 2.5 gives 3 and -2.5 gives -3.
        HalfAwayFromZero = "half-away-from-zero",
        /// To the nearest; 2.5 gives 2 and 3.5 gives 4.
        HalfEven = "half-even",
        /// To the nearest; 2.5 gives 3 and -2.5 gives -2.
        HalfUp = "half-up",
        /// Always down.
        Floor = "floor",
    }
}

choice! {
    /// The step that a decision variable of exactly zero takes.
    Tie {
        /// Along both axes.
        Diagonal = "diagonal",
        /// Along the longer axis only.
        Axial = "axial",
    }
}

choice! {
    /// The end from which a line is walked.
    Start {
        /// The first end given.
        From = "p0",
        /// The left end, or the lower end of a vertical line.
        Leftmost = "leftmost",
    }
}

/// The working of the DDA. Pixel k is the first end plus k increments, rounded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dda {
    /// What each step adds.
    pub increment: DVec2,
    /// The pixels in order, both ends included.
    pub pixels: Vec<IVec2>,
}

/// The working of Bresenham's algorithm.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bresenham {
    /// The pixels in order, both ends included.
    pub pixels: Vec<IVec2>,
    /// The decision variable at each pixel. It picks the next one.
    pub decisions: Vec<i32>,
}

impl Engine {
    /// Draws a line with the digital differential analyser. Positions are exact fractions, so a
    /// half is a half however long the line.
    pub fn dda_line(&self, from: IVec2, to: IVec2, rounding: Rounding) -> Result<Dda> {
        check_extent(&[from, to])?;
        let increment = (to - from).as_dvec2() / f64::from(step_count(to - from).max(1));
        Ok(Dda { increment, pixels: run!(self, dda(from, to - from, rounding))? })
    }

    /// Draws a line with Bresenham's algorithm. The midpoint algorithm arrives at the same decision
    /// variable, and is usually printed with [`Tie::Axial`].
    pub fn bresenham_line(
        &self,
        from: IVec2,
        to: IVec2,
        tie: Tie,
        start: Start,
    ) -> Result<Bresenham> {
        check_extent(&[from, to])?;
        let backwards = start == Start::Leftmost && to.to_array() < from.to_array();
        let (from, to) = if backwards { (to, from) } else { (from, to) };
        run!(self, bresenham(from, to - from, tie))
    }

    /// Joins points, each rounded to a pixel, with Bresenham lines. Gives the pixels that each
    /// segment adds, so none appears twice.
    pub fn polyline(&self, points: &[DVec2]) -> Result<Vec<Vec<IVec2>>> {
        // A closed outline names its first vertex twice.
        check_vertices(points.get(1..).unwrap_or_default())?;
        check_extent(points)?;
        let ends: Vec<IVec2> = points.iter().map(|&point| nearest_pixel(point)).collect();
        check_pixel_count(ends.windows(2).map(|pair| step_count(pair[1] - pair[0]) as u64).sum())?;
        let mut drawn = FxHashSet::default();
        let segment = |pair: &[IVec2]| {
            let line = self.bresenham_line(pair[0], pair[1], Tie::Diagonal, Start::Leftmost)?;
            let mut pixels = line.pixels;
            if pixels[0] != pair[0] {
                pixels.reverse();
            }
            pixels.retain(|&pixel| drawn.insert(pixel));
            Ok(pixels)
        };
        ends.windows(2).map(segment).collect()
    }
}

fn nearest_pixel(point: DVec2) -> IVec2 {
    (point + 0.5).floor().as_ivec2()
}

pub(super) fn step_count(delta: IVec2) -> i32 {
    delta.abs().max_element()
}

fn dda(from: IVec2, delta: IVec2, rounding: Rounding) -> Vec<IVec2> {
    let steps = step_count(delta);
    let axis = |start, moved| round_fraction(start, moved, steps.max(1), rounding);
    (0..=steps).map(|k| ivec2(axis(from.x, k * delta.x), axis(from.y, k * delta.y))).collect()
}

/// Rounds `start + numerator / denominator`.
pub(crate) fn round_fraction(
    start: i32,
    numerator: i32,
    denominator: i32,
    rounding: Rounding,
) -> i32 {
    let below = start + numerator.div_euclid(denominator);
    let past_half = 2 * numerator.rem_euclid(denominator) - denominator;
    let half_goes_up = match rounding {
        Rounding::HalfAwayFromZero => below >= 0,
        Rounding::HalfEven => below & 1 == 1,
        Rounding::HalfUp => true,
        Rounding::Floor => return below,
    };
    below + i32::from(past_half > 0 || past_half == 0 && half_goes_up)
}

/// The decision variable is twice the line's implicit function at the midpoint between the two
/// candidates, with the axes mirrored and swapped into the first octant.
fn bresenham(from: IVec2, delta: IVec2, tie: Tie) -> Bresenham {
    let size = delta.abs();
    let (long, short) = (size.max_element(), size.min_element());
    let diagonal = delta.signum();
    let axial = diagonal * if size.x >= size.y { IVec2::X } else { IVec2::Y };

    let mut line = Bresenham::default();
    let (mut pixel, mut decision) = (from, 2 * short - long);
    for _ in 0..=long {
        line.pixels.push(pixel);
        line.decisions.push(decision);
        if decision > 0 || decision == 0 && tie == Tie::Diagonal {
            pixel += diagonal;
            decision += 2 * (short - long);
        } else {
            pixel += axial;
            decision += 2 * short;
        }
    }
    line
}
