//! Antialiases a line: treats it as a thin rectangle, and measures how much of each pixel it covers.
// Twin: `shaders/planar/antialias.wgsl`.

use glam::{DVec2, IVec2, dvec2, ivec2};

use super::clip::{Boundary, clip_to_boundary};
use super::limits::{at_most, check_extent, check_pixel_count, require};
use super::polygon::signed_area;
use super::{Engine, run};
use crate::Result;

/// How coverage is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// The exact area of the pixel's square that the line covers.
    Area,
    /// The share that the line covers of n by n evenly spread points, with n from 1 to 16.
    Grid(u32),
}

/// A pixel that a line touches.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Covered {
    /// Where it is.
    pub pixel: IVec2,
    /// How much of it is covered: more than 0, and at most 1.
    pub coverage: f64,
}

const PIXEL_CORNERS: [DVec2; 4] =
    [dvec2(-0.5, -0.5), dvec2(0.5, -0.5), dvec2(0.5, 0.5), dvec2(-0.5, 0.5)];

impl Engine {
    /// Draws the rectangle of the given width that reaches from one end to the other.
    pub fn antialiased_line(
        &self,
        from: DVec2,
        to: DVec2,
        width: f64,
        sampling: Sampling,
    ) -> Result<Vec<Covered>> {
        require(width > 0.0, "a line's width must be more than 0")?;
        require(from.distance(to) > 1e-9, "an antialiased line needs two different ends")?;
        check_extent(&[from, to])?;
        let along = (to - from).normalize();
        let aside = along.perp() * (width / 2.0);
        check_extent(&[aside, -aside])?;
        let sides = [
            Boundary { origin: from, inward: along },
            Boundary { origin: to, inward: -along },
            Boundary { origin: from - aside, inward: along.perp() },
            Boundary { origin: from + aside, inward: -along.perp() },
        ];
        let pixels = candidates(from, to, width)?;
        let coverages = match sampling {
            Sampling::Area => run!(self, covered_areas(&sides, &pixels))?,
            Sampling::Grid(n) => {
                require((1..=16).contains(&n), "supersampling takes 1 to 16 samples each way")?;
                at_most(pixels.len() as u64 * u64::from(n * n), 1 << 23, "samples")?;
                let offsets: Vec<f64> =
                    (0..n).map(|i| (f64::from(i) + 0.5) / f64::from(n) - 0.5).collect();
                let counts = run!(self, covered_samples(&sides, &pixels, &offsets))?;
                counts.into_iter().map(|count| f64::from(count) / f64::from(n * n)).collect()
            }
        };
        // Rounding leaves a speck of area where the line only touches a corner.
        let touched = pixels.into_iter().zip(coverages).filter(|&(_, coverage)| coverage > 1e-12);
        let covered = |(pixel, share): (IVec2, f64)| Covered { pixel, coverage: share.min(1.0) };
        Ok(touched.map(covered).collect())
    }
}

/// A band of pixels that holds the rectangle, in order from the first end.
fn candidates(from: DVec2, to: DVec2, width: f64) -> Result<Vec<IVec2>> {
    let steep = (to - from).y.abs() > (to - from).x.abs();
    let level = |point: DVec2| if steep { dvec2(point.y, point.x) } else { point };
    let (from, to) = (level(from), level(to));
    let slope = (to - from).y / (to - from).x;
    let reach = (width * libm::hypot(1.0, slope) + slope.abs() + 1.0) / 2.0;
    let first = (from.x.min(to.x) - width / 2.0).floor() as i32;
    let last = (from.x.max(to.x) + width / 2.0).ceil() as i32;
    check_pixel_count((f64::from(last - first + 1) * 2.0 * reach) as u64)?;

    let mut pixels = Vec::new();
    for x in first..=last {
        let middle = from.y + slope * (f64::from(x) - from.x);
        let column = (middle - reach).ceil() as i32..=(middle + reach).floor() as i32;
        pixels.extend(column.map(|y| if steep { ivec2(y, x) } else { ivec2(x, y) }));
    }
    if to.x < from.x {
        pixels.reverse();
    }
    Ok(pixels)
}

/// The sides as seen from a pixel's centre, which keeps the numbers small.
fn seen_from(pixel: IVec2, sides: &[Boundary; 4]) -> [Boundary; 4] {
    sides.map(|side| Boundary { origin: side.origin - pixel.as_dvec2(), ..side })
}

fn covered_areas(sides: &[Boundary; 4], pixels: &[IVec2]) -> Vec<f64> {
    let area = |&pixel| {
        let clip = |square: Vec<DVec2>, side| clip_to_boundary(&square, true, side);
        signed_area(&seen_from(pixel, sides).into_iter().fold(PIXEL_CORNERS.to_vec(), clip))
    };
    pixels.iter().map(area).collect()
}

fn covered_samples(sides: &[Boundary; 4], pixels: &[IVec2], offsets: &[f64]) -> Vec<u32> {
    let count = |&pixel| {
        let sides = seen_from(pixel, sides);
        let samples = offsets.iter().flat_map(|&y| offsets.iter().map(move |&x| dvec2(x, y)));
        samples.filter(|&at| sides.iter().all(|side| side.distance(at) >= 0.0)).count() as u32
    };
    pixels.iter().map(count).collect()
}
