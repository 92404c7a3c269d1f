//! Fills rectangles, polygons and regions of a picture, solidly or with a pattern.

mod canvas;
mod pattern;
mod scanline;
pub(super) mod seed;

pub use canvas::Canvas;
pub use pattern::Pattern;
pub use scanline::{Crossing, Edge, Row, ScanRules, ScanlineFill, XRule, YRule};
pub use seed::{Connectivity, Region, SeedStep};

use glam::{IVec2, ivec2};

use super::limits::{check_extent, check_pixel_count};
use super::{Engine, run};
use crate::Result;

/// A run of pixels in one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The row.
    pub y: i32,
    /// The x of its first pixel.
    pub left: i32,
    /// The x of its last pixel.
    pub right: i32,
}

impl Span {
    /// Its pixels, from the left.
    pub fn pixels(self) -> impl Iterator<Item = IVec2> {
        (self.left..=self.right).map(move |x| ivec2(x, self.y))
    }
}

impl Engine {
    /// The pixels, row by row, of the rectangle with these opposite corners, which it includes.
    pub fn rectangle_fill(&self, corner: IVec2, opposite: IVec2) -> Result<Vec<IVec2>> {
        let (min, max) = (corner.min(opposite), corner.max(opposite));
        run!(self, rectangle(min, checked_size(min, max)?))
    }
}

fn checked_size(min: IVec2, max: IVec2) -> Result<IVec2> {
    check_extent(&[min, max])?;
    let size = max - min + 1;
    check_pixel_count(size.x as u64 * size.y as u64)?;
    Ok(size)
}

// Twin: `shaders/planar/fill.wgsl`.
fn rectangle(min: IVec2, size: IVec2) -> Vec<IVec2> {
    let row = |y| Span { y, left: min.x, right: min.x + size.x - 1 }.pixels();
    (min.y..min.y + size.y).flat_map(row).collect()
}
