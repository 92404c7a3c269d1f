//! An upright rectangle: a clip window, a viewport or an extent.

use glam::{DVec2, dvec2};

use super::limits::check_points;
use crate::{Error, Result};

/// An upright rectangle. Its border belongs to it, and its width or height may be zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub(super) min: DVec2,
    pub(super) max: DVec2,
}

impl Rect {
    /// The rectangle with these bottom left and top right corners.
    ///
    /// # Errors
    /// If `min` lies right of or above `max`, or a coordinate is out of range.
    pub fn new(min: DVec2, max: DVec2) -> Result<Self> {
        check_points(&[min, max])?;
        if min.cmpgt(max).any() {
            return Err(Error::Invalid(format!(
                "the corner ({}, {}) lies right of or above ({}, {}): give the bottom left first",
                min.x, min.y, max.x, max.y
            )));
        }
        Ok(Self { min, max })
    }

    /// The bottom left corner.
    pub const fn min(self) -> DVec2 {
        self.min
    }

    /// The top right corner.
    pub const fn max(self) -> DVec2 {
        self.max
    }

    /// The corners, anticlockwise from the bottom left.
    pub const fn corners(self) -> [DVec2; 4] {
        [self.min, dvec2(self.max.x, self.min.y), self.max, dvec2(self.min.x, self.max.y)]
    }
}
