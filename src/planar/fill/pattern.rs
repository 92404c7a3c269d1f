//! Masks pixels with a repeating tile: the pattern of a fill, or the dashes of a line.
//! Twin: `shaders/planar/fill.wgsl`.

use std::str::FromStr;

use glam::{IVec2, ivec2};

use super::Canvas;
use crate::planar::limits::{check_pixel_count, check_points};
use crate::planar::{Engine, run};
use crate::{Error, Result};

/// A tile of pixels that are on or off.
///
/// It parses from rows of `1` and `0`, top first and parted by `/`, or from a name: `solid`,
/// `dashed`, `dotted`, `dash-dot`, `checker`, `hatch`, `grid` or `bricks`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern(Canvas);

const NAMED: [(&str, &str); 8] = [
    ("solid", "1"),
    ("dashed", "111100"),
    ("dotted", "10"),
    ("dash-dot", "111100100"),
    ("checker", "01/10"),
    ("hatch", "0001/0010/0100/1000"),
    ("grid", "100/100/111"),
    ("bricks", "000100/000100/111111/100000/100000/111111"),
];

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let rows = NAMED.iter().find(|&&(name, _)| name == text).map_or(text, |&(_, rows)| rows);
        if rows.is_empty() || rows.contains(|c| !"01/".contains(c)) {
            let names = NAMED.map(|(name, _)| name).join(", ");
            let forms = format!("write rows of 1 and 0, as in 110/011, or one of {names}");
            return Err(Error::Invalid(format!("`{text}` is not a pattern: {forms}")));
        }
        rows.parse().map(Self)
    }
}

impl Engine {
    /// Whether the pattern is on at each pixel, with a tile's bottom left at `anchor`. Anchor it at
    /// the origin to fix it to the screen, or at a vertex to make it move with a polygon.
    pub fn pattern_mask(
        &self,
        pixels: &[IVec2],
        pattern: &Pattern,
        anchor: IVec2,
    ) -> Result<Vec<bool>> {
        check_pixel_count(pixels.len() as u64)?;
        check_points(pixels)?;
        check_points(&[anchor])?;
        run!(self, tile(pixels, &pattern.0, anchor))
    }

    /// Whether each of the first `length` pixels of a line is drawn. The dashes are the pattern's
    /// bottom row.
    pub fn dash_mask(&self, length: usize, pattern: &Pattern) -> Result<Vec<bool>> {
        check_pixel_count(length as u64)?;
        let along: Vec<IVec2> = (0..length as i32).map(|k| ivec2(k, 0)).collect();
        self.pattern_mask(&along, pattern, IVec2::ZERO)
    }
}

fn tile(pixels: &[IVec2], pattern: &Canvas, anchor: IVec2) -> Vec<bool> {
    let is_on = |&pixel: &IVec2| pattern.get((pixel - anchor).rem_euclid(pattern.size)) != Some(0);
    pixels.iter().map(is_on).collect()
}
