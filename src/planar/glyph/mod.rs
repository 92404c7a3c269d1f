//! Lays out a line of text in three ways: as bitmaps, as strokes and as outlines to fill.
//!
//! The bitmap and stroke fonts have capitals, digits and common punctuation, and draw small letters
//! as capitals. The outlines are those of the Hack typeface. Each function fails on a character
//! that its font lacks, on more than 256 characters, and on a size or origin out of range.

mod font;

use ab_glyph::{Font, FontRef, OutlineCurve};
use glam::{DVec2, IVec2, dvec2, ivec2};

use super::Rect;
use super::curve::bezier;
use super::limits::{at_most, check_pixel_count, check_points, require};
use crate::{Error, Result};

/// One character, in place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glyph {
    /// Which character it is.
    pub character: char,
    /// The rectangle that it takes up.
    pub extent: Rect,
    /// Polylines to draw, or outlines to fill by the nonzero rule.
    pub paths: Vec<Vec<DVec2>>,
}

/// The pixels of each character in a 5 by 7 font, enlarged `scale` times. `origin` is the bottom
/// left pixel.
pub fn bitmaps(text: &str, origin: IVec2, scale: u16) -> Result<Vec<Vec<IVec2>>> {
    check_text(text, origin.as_dvec2(), scale.into())?;
    check_pixel_count(text.len().max(1) as u64 * 35 * u64::from(scale).pow(2))?;
    let scale = i32::from(scale);
    let place = |(index, character)| {
        let rows = font::find(character)?.rows;
        let cell = (0..7 * scale).flat_map(|y| (0..5 * scale).map(move |x| ivec2(x, y)));
        let lit =
            cell.filter(|at| rows[(6 - at.y / scale) as usize] >> (4 - at.x / scale) & 1 == 1);
        Ok(lit.map(|at| origin + ivec2(6 * scale * index, 0) + at).collect())
    };
    (0..).zip(text.chars()).map(place).collect()
}

/// Each character as polylines. `origin` is the left end of the baseline, and `height` is that of a
/// capital.
pub fn strokes(text: &str, origin: DVec2, height: f64) -> Result<Vec<Glyph>> {
    check_text(text, origin, height)?;
    let place = |(index, character): (i32, char)| {
        let at = |x: u8, y: u8| {
            origin + dvec2(f64::from(6 * index) + f64::from(x), y.into()) * height / 6.0
        };
        let path = |digits: &str| {
            digits.as_bytes().chunks(2).map(|xy| at(xy[0] - b'0', xy[1] - b'0')).collect()
        };
        let paths = font::find(character)?.strokes.split_whitespace().map(path).collect();
        Ok(Glyph { character, extent: Rect::new(at(0, 0), at(4, 6))?, paths })
    };
    (0..).zip(text.chars()).map(place).collect()
}

/// Each character as closed outlines, with its Bézier curves flattened. `origin` is the left end of
/// the baseline, and `height` is that of a capital.
pub fn outlines(text: &str, origin: DVec2, height: f64) -> Result<Vec<Glyph>> {
    check_text(text, origin, height)?;
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).expect("a valid font");
    let capital = font.outline(font.glyph_id('H')).expect("the font has an H").bounds;
    let scale = height / f64::from(capital.height().abs());
    let mut pen = origin;
    let place = |character| {
        let id = font.glyph_id(character);
        if id.0 == 0 {
            return Err(Error::Invalid(format!("the outline font has no {character:?}")));
        }
        let at = |point: ab_glyph::Point| pen + dvec2(point.x.into(), point.y.into()) * scale;
        let paths =
            flatten(&font.outline(id).map(|outline| outline.curves).unwrap_or_default(), at)?;
        let advance = f64::from(font.h_advance_unscaled(id)) * scale;
        let cell = [pen, pen + dvec2(advance, height)];
        let (min, max) = super::limits::bounds(paths.concat().into_iter().chain(cell));
        pen.x += advance;
        Ok(Glyph { character, extent: Rect::new(min, max)?, paths })
    };
    text.chars().map(place).collect()
}

fn flatten(
    curves: &[OutlineCurve],
    at: impl Fn(ab_glyph::Point) -> DVec2,
) -> Result<Vec<Vec<DVec2>>> {
    let mut paths: Vec<Vec<DVec2>> = Vec::new();
    for curve in curves {
        let points = match *curve {
            OutlineCurve::Line(a, b) => vec![at(a), at(b)],
            OutlineCurve::Quad(a, b, c) => bezier(&[a, b, c].map(&at), 6)?,
            OutlineCurve::Cubic(a, b, c, d) => bezier(&[a, b, c, d].map(&at), 8)?,
        };
        match paths.last_mut() {
            Some(path) if path.last() == points.first() => path.extend(&points[1..]),
            _ => paths.push(points),
        }
    }
    paths.retain(|path| path.len() >= 3);
    Ok(paths)
}

fn check_text(text: &str, origin: DVec2, size: f64) -> Result<()> {
    at_most(text.chars().count() as u64, 256, "characters")?;
    require(size > 0.0, "the size of the text must be more than 0")?;
    check_points(&[origin, origin + size])
}
