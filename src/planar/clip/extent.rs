//! Clips circles and text, which are first tested by the rectangle around them.

use glam::{DVec2, IVec2};

use super::{Segment, Verdict};
use crate::Result;
use crate::planar::choice::choice;
use crate::planar::conic::{CircleStart, InitialDecision};
use crate::planar::glyph::Glyph;
use crate::planar::limits::bounds;
use crate::planar::{Engine, Rect};

choice! {
    /// The unit that text clipping keeps or drops.
    TextClip {
        /// The whole string, if all of it fits.
        String = "string",
        /// Each character that fits.
        Character = "character",
        /// Each part of a stroke that fits.
        Stroke = "stroke",
    }
}

/// A circle clipped by its extent, then by each quadrant's, and last pixel by pixel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClippedCircle {
    /// The test of the whole circle's extent.
    pub verdict: Verdict,
    /// The test of each quadrant's extent, and the pixels that it adds, anticlockwise from the top
    /// right. Empty if the circle is rejected.
    pub quadrants: Vec<(Verdict, Vec<IVec2>)>,
}

/// What is left of one character.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClippedGlyph {
    /// The test of its own extent.
    pub verdict: Verdict,
    /// The strokes that are drawn.
    pub strokes: Vec<Segment>,
}

impl Engine {
    /// Clips a midpoint circle. Only the pixels of a quadrant that straddles a side are tested.
    pub fn clip_circle(&self, window: Rect, center: IVec2, radius: u32) -> Result<ClippedCircle> {
        let (middle, reach) = (center.as_dvec2(), f64::from(radius));
        let verdict = self.test_extent(window, [middle - reach, middle + reach])?;
        let mut quadrants = Vec::new();
        if verdict == Verdict::Reject {
            return Ok(ClippedCircle { verdict, quadrants });
        }
        let circle = self.circle(center, radius, InitialDecision::Rounded, CircleStart::Top)?;
        for turn in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
            let corner = middle + turn.rotate(IVec2::ONE).as_dvec2() * reach;
            let verdict = self.test_extent(window, [middle, corner])?;
            // The top pixel belongs to the next quadrant. A circle of radius 0 has only that one.
            let shared = usize::from(radius > 0 || turn != IVec2::X);
            let own = circle.quadrant[shared..].iter().rev();
            let mut pixels: Vec<IVec2> = own.map(|&at| center + turn.rotate(at - center)).collect();
            match verdict {
                Verdict::Accept => {}
                Verdict::Reject => pixels.clear(),
                Verdict::Clip => {
                    let points: Vec<DVec2> = pixels.iter().copied().map(DVec2::from).collect();
                    let mut codes = self.outcodes(window, &points)?.into_iter();
                    pixels.retain(|_| codes.next().is_some_and(|code| code.is_inside()));
                }
            }
            quadrants.push((verdict, pixels));
        }
        Ok(ClippedCircle { verdict, quadrants })
    }

    /// Clips text, as laid out by [`glyph::strokes`](crate::planar::glyph::strokes).
    pub fn clip_text(
        &self,
        window: Rect,
        text: &[Glyph],
        by: TextClip,
    ) -> Result<Vec<ClippedGlyph>> {
        if text.is_empty() {
            return Ok(Vec::new());
        }
        let whole = bounds(text.iter().flat_map(|glyph| glyph.extent.corners()));
        let string_fits = self.test_extent(window, whole.into())? == Verdict::Accept;
        let clip_glyph = |glyph: &Glyph| {
            let verdict = self.test_extent(window, [glyph.extent.min, glyph.extent.max])?;
            let pairs = glyph.paths.iter().flat_map(|path| path.windows(2));
            let all = pairs.map(|pair| [pair[0], pair[1]]);
            let strokes = match (by, verdict) {
                (TextClip::String, _) if !string_fits => Vec::new(),
                (_, Verdict::Accept) => all.collect(),
                (TextClip::Stroke, Verdict::Clip) => {
                    let visible = |line| self.liang_barsky(window, line).map(|clip| clip.segment);
                    all.filter_map(|line| visible(line).transpose()).collect::<Result<_>>()?
                }
                _ => Vec::new(),
            };
            Ok(ClippedGlyph { verdict, strokes })
        };
        text.iter().map(clip_glyph).collect()
    }

    /// A rectangle passes or fails the trivial tests just as its diagonal does.
    fn test_extent(&self, window: Rect, diagonal: Segment) -> Result<Verdict> {
        let codes = self.outcodes(window, &diagonal)?;
        Ok(codes[0].verdict(codes[1]))
    }
}
