//! Traces the three ways to draw characters.

use clap::Args;
use glam::{DVec2, IVec2};

use super::require;
use crate::Result;
use crate::planar::fill::{Row, ScanRules};
use crate::planar::glyph::{self, Glyph};
use crate::planar::polygon::FillRule;
use crate::planar::{Engine, MAX_PIXELS};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{POINT, natural, pixel, point, real};

#[derive(Args)]
pub(crate) struct Bitmap {
    /// The characters
    #[arg(long)]
    text: String,
    /// The bottom left pixel
    #[arg(long, alias = "at", default_value = "0,0", value_name = POINT, value_parser = pixel)]
    origin: IVec2,
    /// How many pixels stand for one of the font's, each way
    #[arg(long, default_value = "1", value_name = "N", value_parser = natural::<u16>)]
    scale: u16,
}

impl Bitmap {
    pub fn work(&self) -> Result<Trace> {
        let mut trace = Trace::new("character\tpixels");
        let bitmaps = glyph::bitmaps(&self.text, self.origin, self.scale)?;
        for (character, pixels) in self.text.chars().zip(bitmaps) {
            trace.step(format!("{character:?}\t{}", pixels.len()));
            trace.light(pixels);
        }
        trace.finish_as_lit();
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Text {
    /// The characters
    #[arg(long)]
    pub text: String,
    /// The left end of the baseline
    #[arg(long, alias = "at", default_value = "0,0", value_name = POINT, value_parser = point)]
    pub origin: DVec2,
    /// The height of a capital
    #[arg(long, default_value = "12", value_parser = real)]
    pub height: f64,
}

impl Text {
    pub fn strokes(&self, engine: &Engine) -> Result<Trace> {
        let glyphs = glyph::strokes(&self.text, self.origin, self.height)?;
        show("character\tstrokes\tpixels", &glyphs, |paths| {
            let lines = paths.iter().map(|path| Ok(engine.polyline(path)?.concat()));
            Ok(lines.collect::<Result<Vec<_>>>()?.concat())
        })
    }

    pub fn outlines(&self, engine: &Engine) -> Result<Trace> {
        let glyphs = glyph::outlines(&self.text, self.origin, self.height)?;
        let rules = ScanRules { fill: FillRule::Nonzero, ..ScanRules::default() };
        show("character\toutlines\tpixels", &glyphs, |paths| {
            Ok(engine.scanline_fill(paths, rules)?.rows.iter().flat_map(Row::pixels).collect())
        })
    }
}

fn show(
    columns: &str,
    glyphs: &[Glyph],
    draw: impl Fn(&[Vec<DVec2>]) -> Result<Vec<IVec2>>,
) -> Result<Trace> {
    let mut trace = Trace::new(columns);
    glyphs.iter().flat_map(|glyph| &glyph.paths).for_each(|path| trace.path(path, Role::Ideal));
    for glyph in glyphs {
        let mut pixels = draw(&glyph.paths)?;
        pixels.sort_by_key(|pixel| (pixel.y, pixel.x));
        pixels.dedup();
        trace.step(format!("{:?}\t{}\t{}", glyph.character, glyph.paths.len(), pixels.len()));
        trace.light(pixels);
        let too_many = format!("too many pixels in the text: the limit is {MAX_PIXELS}");
        require(trace.figure.cells.len() <= MAX_PIXELS as usize, &too_many)?;
    }
    trace.finish_as_lit();
    Ok(trace)
}
