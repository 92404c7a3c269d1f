//! Traces a line from its equation, and by way of its zone.

use clap::{Args, ValueEnum};
use glam::{DVec2, IVec2, ivec2};
use serde_json::json;

use super::lines::{PixelEnds, heading};
use super::require;
use crate::Result;
use crate::planar::line::{Rounding, Start, Tie, round_fraction};
use crate::planar::{Engine, MAX_EXTENT};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{choice, fraction, number, pair};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Along {
    /// x if the slope is from -1 to 1, and else y
    Longer,
    /// Always x, which leaves gaps in a steep line
    X,
}

#[derive(Args)]
pub(crate) struct SlopeIntercept {
    #[command(flatten)]
    ends: PixelEnds,
    /// The axis that is stepped along
    #[arg(long, default_value = "longer")]
    along: Along,
    /// How a position becomes a pixel
    #[arg(long, default_value = "half-away-from-zero", value_parser = choice::<Rounding>())]
    rounding: Rounding,
}

impl SlopeIntercept {
    pub fn work(&self) -> Result<Trace> {
        let (from, delta) = (self.ends.from, self.ends.to - self.ends.from);
        let too_long = format!("the line is too long: the limit is {MAX_EXTENT} pixels");
        require(delta.abs().max_element() as u32 <= MAX_EXTENT, &too_long)?;
        let by_x = delta.x.abs() >= delta.y.abs() || self.along == Along::X && delta.x != 0;
        let slope = (delta.x != 0).then(|| f64::from(delta.y) / f64::from(delta.x));
        let intercept = slope.map(|slope| f64::from(from.y) - slope * f64::from(from.x));
        let mut trace = Trace::new(match (slope, by_x) {
            (None, _) => "y\tx\tpixel",
            (_, true) => "x\ty = mx + b\tpixel",
            (_, false) => "y\tx = (y - b)/m\tpixel",
        });
        trace.note(match slope.zip(intercept) {
            Some((m, b)) => format!("m = dy/dx = {}, b = y0 - m x0 = {}", fraction(m), fraction(b)),
            None => format!("dx = 0, so there is no slope: x = {}", from.x),
        });
        trace.path(&[from.into(), self.ends.to.into()], Role::Ideal);

        let (stepped, solved) = if by_x && slope.is_some() { (0, 1) } else { (1, 0) };
        let (steps, mut values) = (delta[stepped].abs(), Vec::new());
        for k in 0..=steps {
            // Kept as a fraction until it is rounded, so that a half is exactly a half.
            let (moved, parts, mut pixel) = (k * delta[solved], steps.max(1), from);
            let exact = f64::from(from[solved]) + f64::from(moved) / f64::from(parts);
            pixel[stepped] += k * delta[stepped].signum();
            pixel[solved] = round_fraction(from[solved], moved, parts, self.rounding);
            trace.step(format!("{}\t{}\t{}", pixel[stepped], number(exact), pair(pixel)));
            trace.light([pixel]);
            values.push(exact);
        }
        trace.state(json!({ "slope": slope, "intercept": intercept, "values": values }));
        trace.finish_as_lit();
        Ok(trace)
    }
}

/// For each eighth of a turn from the x axis, what takes (x, y) into zone 0, and what takes it back.
const ZONES: [[&str; 2]; 8] = [
    ["x, y", "x, y"],
    ["y, x", "y, x"],
    ["y, -x", "-y, x"],
    ["-x, y", "-x, y"],
    ["-x, -y", "-x, -y"],
    ["-y, -x", "-y, -x"],
    ["-y, x", "y, -x"],
    ["x, -y", "x, -y"],
];

#[derive(Args)]
pub(crate) struct Zone {
    #[command(flatten)]
    ends: PixelEnds,
    /// The step that a decision of 0 takes
    #[arg(long, default_value = "axial", value_parser = choice::<Tie>())]
    tie: Tie,
}

impl Zone {
    /// A diagonal counts as shallow, and a change of zero as positive.
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let (PixelEnds { from, to }, delta) = (&self.ends, self.ends.to - self.ends.from);
        let (is_steep, is_left, is_down) =
            (delta.y.abs() > delta.x.abs(), delta.x < 0, delta.y < 0);
        let zone = [[[0, 1], [3, 2]], [[7, 6], [4, 5]]][usize::from(is_down)][usize::from(is_left)]
            [usize::from(is_steep)];
        let mirror = ivec2(if is_left { -1 } else { 1 }, if is_down { -1 } else { 1 });
        let swap = |at: IVec2| if is_steep { ivec2(at.y, at.x) } else { at };
        let ends = [from, to].map(|&end| swap(end * mirror));
        let line = engine.bresenham_line(ends[0], ends[1], self.tie, Start::From)?;

        let ([into, back], (dx, dy)) = (ZONES[zone], delta.into());
        let mut trace = Trace::new("k\tin zone 0\td\tnext\tpixel");
        let relation = if is_steep { "<" } else { ">=" };
        trace.notes = vec![
            format!("dx = {dx}, dy = {dy}, |dx| {relation} |dy|: zone {zone}"),
            format!("into zone 0 by ({into}): {}", ends.map(pair).join(" to ")),
            format!("back by ({back})"),
        ];
        let reach = f64::from(delta.abs().max_element().max(2));
        for eighth in 0..8 {
            let ray =
                |turn: f64| DVec2::from_angle((f64::from(eighth) + turn) * 45_f64.to_radians());
            let rim = |turn: f64| ray(turn) / ray(turn).abs().max_element() * reach;
            trace.path(&[from.as_dvec2(), from.as_dvec2() + rim(0.0)], Role::Guide);
            trace.dot(from.as_dvec2() + rim(0.5) * 0.85, eighth.to_string(), Role::Caption);
        }
        trace.path(&[from.as_dvec2(), to.as_dvec2()], Role::Ideal);
        for (k, (&at, decision)) in line.pixels.iter().zip(&line.decisions).enumerate() {
            let (pixel, next) = (swap(at) * mirror, heading(&line.pixels[k..]));
            trace.step(format!("{k}\t{}\t{decision}\t{next}\t{}", pair(at), pair(pixel)));
            trace.light([pixel]);
        }
        trace.state(json!({ "zone": zone, "zone0_ends": ends, "decisions": line.decisions }));
        trace.finish_as_lit();
        Ok(trace)
    }
}
