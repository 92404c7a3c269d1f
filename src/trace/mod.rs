//! Works an exercise the way a student would: a table of steps, a result and a figure. The `trace`
//! command and the window's 2D tab both state the exercise as flags, and show the same [`Trace`].

mod catalog;
pub(crate) mod figure;
mod table;
#[cfg(test)]
mod tests;
mod topics;
pub(crate) mod values;

use std::fmt;

use glam::{DVec2, IVec2};
use serde::Serialize;
use serde_json::{Map, Value};

pub(crate) use self::catalog::{Exercise, with_example};
#[cfg(any(test, feature = "viewer"))]
pub(crate) use self::catalog::{TOPICS, command, parse};
use self::figure::{Cell, Figure, Mark, Role, Tone};
pub(crate) use self::table::Table;

/// A worked exercise. As JSON it is its facts and its pixels; as text, its tables.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Trace {
    #[serde(flatten)]
    facts: Map<String, Value>,
    /// The whole figure, each pixel once, if the algorithm draws one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pixels: Option<Vec<IVec2>>,
    /// What is worked out before the first step.
    #[serde(skip)]
    pub notes: Vec<String>,
    #[serde(skip)]
    pub steps: Table,
    #[serde(skip)]
    pub results: Vec<String>,
    #[serde(skip)]
    pub figure: Figure,
    /// Flags that this working has no use for, with spaces between them, and the reason.
    #[serde(skip)]
    pub idle: Vec<(&'static str, &'static str)>,
}

impl Trace {
    /// `columns` has tabs between the headings.
    fn new(columns: &str) -> Self {
        Self { steps: Table::new(columns), ..Self::default() }
    }

    /// Adds the keys of a JSON object.
    fn state(&mut self, facts: Value) {
        if let Value::Object(facts) = values::tidy(facts) {
            self.facts.extend(facts);
        }
    }

    fn note(&mut self, line: impl Into<String>) {
        self.notes.push(line.into());
    }

    fn result(&mut self, line: impl Into<String>) {
        self.results.push(line.into());
    }

    /// Begins a step. What is drawn from now on appears with it.
    fn step(&mut self, cells: String) {
        self.steps.push(cells);
    }

    /// The same for cells that are not yet joined by tabs.
    fn row<const N: usize>(&mut self, cells: [String; N]) {
        self.step(cells.join("\t"));
    }

    /// Shades pixels that are not part of the answer.
    fn shade(&mut self, pixels: impl IntoIterator<Item = IVec2>, tone: Tone) {
        let step = self.steps.len();
        self.figure.cells.extend(pixels.into_iter().map(|pixel| Cell { pixel, tone, step }));
    }

    /// Lights pixels of the answer.
    fn light(&mut self, pixels: impl IntoIterator<Item = IVec2>) {
        self.shade(pixels, Tone::Lit(1.0));
    }

    /// States the whole figure.
    fn finish(&mut self, pixels: Vec<IVec2>) {
        self.state(serde_json::json!({ "pixel_count": pixels.len() }));
        self.results.push(values::plural(pixels.len(), "pixel"));
        self.figure.is_raster = true;
        self.pixels = Some(pixels);
    }

    /// States that the whole figure is what has been lit, in that order.
    fn finish_as_lit(&mut self) {
        let lit = self.figure.cells.iter().filter(|cell| matches!(cell.tone, Tone::Lit(_)));
        let mut seen = rustc_hash::FxHashSet::default();
        self.finish(lit.map(|cell| cell.pixel).filter(|&pixel| seen.insert(pixel)).collect());
    }

    fn path(&mut self, points: &[DVec2], role: Role) {
        let (points, step) = (points.to_vec(), self.steps.len());
        self.figure.marks.push(Mark { points, label: None, role, step });
    }

    fn outline(&mut self, polygon: &[DVec2], role: Role) {
        self.path(&[polygon, polygon.get(..1).unwrap_or_default()].concat(), role);
    }

    /// Outlines the upright rectangle that has these opposite corners.
    fn rectangle(&mut self, [a, b]: [DVec2; 2], role: Role) {
        self.outline(&[a, b.with_y(a.y), b, a.with_y(b.y)], role);
    }

    fn dot(&mut self, at: DVec2, label: impl Into<String>, role: Role) {
        let (label, step) = (Some(label.into()), self.steps.len());
        self.figure.marks.push(Mark { points: vec![at], label, role, step });
    }

    /// Whether two engines gave the same answer.
    #[cfg(any(test, feature = "viewer"))]
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        self.facts == other.facts && self.pixels == other.pixels
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.notes.is_empty() {
            writeln!(out, "{}\n", self.notes.join("\n"))?;
        }
        if self.steps.len() > 0 {
            writeln!(out, "{}", self.steps)?;
        }
        if self.steps.len() > 0 && !self.results.is_empty() {
            writeln!(out)?;
        }
        self.results.iter().try_for_each(|line| writeln!(out, "{line}"))
    }
}
