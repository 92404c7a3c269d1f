//! Traces region codes, and the trivial tests on them.

use clap::Args;
use glam::{DVec2, dvec2};
use serde_json::json;

use super::invalid;
use crate::Result;
use crate::planar::clip::{Outcode, SideOrder};
use crate::planar::{Engine, Rect};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINTS, RECT, pair, points, rect, words};

#[derive(Args)]
pub(super) struct Window {
    /// The clip window
    #[arg(long, value_name = RECT, value_parser = rect)]
    pub window: Rect,
}

impl Window {
    /// Draws the window, with its sides drawn on past all of `points` to show the nine regions.
    pub(super) fn draw(&self, trace: &mut Trace, points: &[DVec2]) {
        let (min, max) = (self.window.min(), self.window.max());
        let (low, high) =
            points.iter().fold((min, max), |(low, high), &at| (low.min(at), high.max(at)));
        let margin = (high - low).max_element() / 16.0;
        let (low, high) = (low - margin, high + margin);
        for corner in [min, max] {
            trace.path(&[dvec2(low.x, corner.y), dvec2(high.x, corner.y)], Role::Guide);
            trace.path(&[dvec2(corner.x, low.y), dvec2(corner.x, high.y)], Role::Guide);
        }
        trace.outline(&self.window.corners(), Role::Window);
    }
}

#[derive(Args)]
pub(super) struct Bits {
    /// The sides that an outcode's digits stand for, from the left
    #[arg(long, default_value = "TBRL", value_name = "SIDES")]
    pub bit_order: SideOrder,
}

#[derive(Args)]
pub(crate) struct Points {
    #[command(flatten)]
    window: Window,
    /// The points to test
    #[arg(long, alias = "point", value_name = POINTS, value_parser = points)]
    points: List<DVec2>,
    #[command(flatten)]
    bits: Bits,
}

impl Points {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let order = self.bits.bit_order;
        let codes = engine.outcodes(self.window.window, &self.points)?;
        let mut trace = Trace::new(&format!("point\t{order}\tclipping"));
        self.window.draw(&mut trace, &self.points);
        for (&at, code) in self.points.iter().zip(&codes) {
            let (fate, role) =
                if code.is_inside() { ("kept", Role::Result) } else { ("dropped", Role::Ideal) };
            trace.step(format!("{}\t{}\t{fate}", pair(at), code.digits(order)));
            trace.dot(at, code.digits(order), role);
        }
        let (digits, inside): (Vec<_>, Vec<_>) =
            codes.iter().map(|code| (code.digits(order), code.is_inside())).unzip();
        trace.state(json!({ "outcodes": digits, "inside": inside }));
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Pairs {
    /// The codes of each line's two ends
    #[arg(long, value_name = "CODE,CODE ...")]
    pairs: String,
}

impl Pairs {
    pub fn work(&self) -> Result<Trace> {
        // The tests treat all four digits alike.
        let order = SideOrder::default();
        let codes = words(&self.pairs).map(|word| Outcode::from_digits(word, order));
        let codes: Vec<Outcode> = codes.collect::<Result<_>>()?;
        let (pairs @ [_, ..], []) = codes.as_chunks() else {
            return Err(invalid("--pairs needs two outcodes for each line, as in 0101,1010"));
        };
        let mut trace = Trace::new("first\tsecond\tOR\tAND\tverdict");
        let mut verdicts = Vec::new();
        for &[first, second] in pairs {
            let [a, b] = [first, second].map(|code| code.digits(order));
            let both = |pick: fn(char, char) -> char| {
                String::from_iter(a.chars().zip(b.chars()).map(|(a, b)| pick(a, b)))
            };
            let (or, and, verdict) = (both(char::max), both(char::min), first.verdict(second));
            trace.step(format!("{a}\t{b}\t{or}\t{and}\t{verdict}"));
            verdicts.push(verdict.to_string());
        }
        trace.state(json!({ "verdicts": verdicts }));
        Ok(trace)
    }
}
