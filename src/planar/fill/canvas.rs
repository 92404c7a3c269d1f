//! The small picture on which seed fills work.

use std::str::FromStr;

use glam::{IVec2, ivec2};

use crate::planar::limits::require;
use crate::{Error, Result};

/// A rectangle of pixels, each holding the number of a colour.
///
/// It parses from rows, top first and parted by `/` or line ends, in which a digit is a colour, `.`
/// is 0 and `#` is 1. The bottom left pixel is then (0, 0).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Canvas {
    pub(in crate::planar) min: IVec2,
    pub(in crate::planar) size: IVec2,
    /// Row by row, from the bottom.
    pub(in crate::planar) colors: Vec<u8>,
}

impl Canvas {
    /// A canvas of colour 0 that includes these opposite corners.
    ///
    /// # Errors
    /// If it would be too large.
    pub fn new(corner: IVec2, opposite: IVec2) -> Result<Self> {
        let min = corner.min(opposite);
        let size = super::checked_size(min, corner.max(opposite))?;
        Ok(Self { min, size, colors: vec![0; size.element_product() as usize] })
    }

    /// The bottom left and top right pixels.
    pub fn corners(&self) -> [IVec2; 2] {
        [self.min, self.min + self.size - 1]
    }

    /// The colour of a pixel, if it is on the canvas.
    pub fn get(&self, pixel: IVec2) -> Option<u8> {
        self.index(pixel).map(|index| self.colors[index])
    }

    /// Colours a pixel, if it is on the canvas.
    pub fn set(&mut self, pixel: IVec2, color: u8) {
        if let Some(index) = self.index(pixel) {
            self.colors[index] = color;
        }
    }

    /// Every pixel with its colour, row by row from the bottom.
    pub fn pixels(&self) -> impl Iterator<Item = (IVec2, u8)> {
        let place = |index| self.min + ivec2(index % self.size.x, index / self.size.x);
        (0..).map(place).zip(self.colors.iter().copied())
    }

    pub(in crate::planar) fn index(&self, pixel: IVec2) -> Option<usize> {
        let at = pixel.saturating_sub(self.min);
        let inside = at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all();
        inside.then(|| (at.y * self.size.x + at.x) as usize)
    }
}

impl FromStr for Canvas {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let rows: Vec<&str> = text.split('/').flat_map(str::split_whitespace).rev().collect();
        let color = |symbol: char| match symbol {
            '.' => Ok(0),
            '#' => Ok(1),
            _ => symbol.to_digit(10).map(|digit| digit as u8).ok_or_else(|| {
                Error::Invalid(format!("`{symbol}` is not a pixel: write a digit, . or #"))
            }),
        };
        let colors = rows.concat().chars().map(color).collect::<Result<Vec<u8>>>()?;
        require(!rows.is_empty(), "there are no rows of pixels")?;
        require(rows.iter().all(|row| row.len() == rows[0].len()), "the rows differ in length")?;
        let size = ivec2(rows[0].len() as i32, rows.len() as i32);
        Ok(Self { colors, ..Self::new(IVec2::ZERO, size - 1)? })
    }
}
