//! Draws the small symbols that mark the points of a plot.

use glam::{DVec2, IVec2, dvec2};

use super::Engine;
use super::choice::choice;
use super::conic::{CircleStart, InitialDecision};
use crate::Result;

choice! {
    /// The shape of a marker.
    Marker {
        /// One pixel, whatever the size.
        Dot = "dot",
        /// An upright cross.
        Plus = "plus",
        /// A diagonal cross.
        Cross = "cross",
        /// Both crosses.
        Asterisk = "asterisk",
        /// The outline of a square.
        Square = "square",
        /// The outline of a square that stands on a corner.
        Diamond = "diamond",
        /// The outline of a circle.
        Circle = "circle",
    }
}

impl Engine {
    /// The pixels, row by row, of a marker that reaches `radius` pixels from its centre.
    pub fn marker(&self, center: IVec2, marker: Marker, radius: u32) -> Result<Vec<IVec2>> {
        let (axis, corner) = (DVec2::X, DVec2::ONE);
        // Every marker looks the same after a quarter turn, so one quarter describes it.
        let quarter: &[[DVec2; 2]] = match marker {
            Marker::Dot => &[[DVec2::ZERO; 2]],
            Marker::Plus => &[[DVec2::ZERO, axis]],
            Marker::Cross => &[[DVec2::ZERO, corner]],
            Marker::Asterisk => &[[DVec2::ZERO, axis], [DVec2::ZERO, corner]],
            Marker::Square => &[[corner, dvec2(-1.0, 1.0)]],
            Marker::Diamond => &[[axis, DVec2::Y]],
            Marker::Circle => &[],
        };
        let mut pixels = Vec::new();
        for turn in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
            for stroke in quarter {
                let place = |end| center.as_dvec2() + turn.rotate(end) * f64::from(radius);
                pixels.extend(self.polyline(&stroke.map(place))?.concat());
            }
        }
        if marker == Marker::Circle {
            let circle = self.circle(center, radius, InitialDecision::Rounded, CircleStart::Top)?;
            pixels = circle.pixels();
        }
        pixels.sort_by_key(|pixel| (pixel.y, pixel.x));
        pixels.dedup();
        Ok(pixels)
    }
}
