//! Clips a line by narrowing the range of its parameter: Liang-Barsky (1984) for a rectangle, and
//! Cyrus-Beck (1978) for any convex polygon. Twin: `shaders/planar/parametric.wgsl`.

use glam::DVec2;

use super::{Boundary, GRAZE, Segment};
use crate::Result;
use crate::clipping::narrow_range;
use crate::planar::limits::check_points;
use crate::planar::{Engine, Rect, run};

/// What one side demands of the line's parameter: `p * t <= q`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// Negative if the line enters here, positive if it leaves, and zero if it runs parallel.
    pub p: f64,
    /// How far inside this side the first end lies.
    pub q: f64,
    /// Where the line meets this side, `q / p`, unless it runs parallel.
    pub t: Option<f64>,
    /// The latest entry and the earliest exit, over this side and those before it.
    pub range: [f64; 2],
}

/// The working of Liang-Barsky or Cyrus-Beck. The parameter t is 0 at the first end, 1 at the other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parametric {
    /// The line as given.
    pub line: Segment,
    /// One for each side. All are worked out, even after the line is known to be invisible.
    pub constraints: Vec<Constraint>,
    /// The latest entry and the earliest exit.
    pub range: [f64; 2],
    /// What is left.
    pub segment: Option<Segment>,
}

impl Parametric {
    /// Exterior clipping: the none, one or two pieces of the line that lie outside.
    pub fn exterior(&self) -> Vec<Segment> {
        match self.segment {
            Some([enter, leave]) if enter != leave || self.line[0] == self.line[1] => {
                let pieces = [[self.line[0], enter], [leave, self.line[1]]];
                pieces.into_iter().filter(|[from, to]| from != to).collect()
            }
            _ => vec![self.line],
        }
    }
}

impl Engine {
    /// Clips a line with the Liang-Barsky algorithm. The sides are left, right, bottom and top.
    pub fn liang_barsky(&self, window: Rect, line: Segment) -> Result<Parametric> {
        check_points(&line)?;
        let side = |origin, inward| Boundary { origin, inward };
        let sides = [
            side(window.min, DVec2::X),
            side(window.max, DVec2::NEG_X),
            side(window.min, DVec2::Y),
            side(window.max, DVec2::NEG_Y),
        ];
        run!(self, narrow(&sides, line))
    }

    /// Clips a line with the Cyrus-Beck algorithm, to a convex polygon of up to 256 sides that runs
    /// either way round. Side i leads from vertex i to the next.
    pub fn cyrus_beck(&self, clip_polygon: &[DVec2], line: Segment) -> Result<Parametric> {
        check_points(&line)?;
        run!(self, narrow(&Boundary::around(clip_polygon)?, line))
    }
}

fn narrow(sides: &[Boundary], line: Segment) -> Parametric {
    let delta = line[1] - line[0];
    let (mut range, mut visible) = ([0.0_f64, 1.0], true);
    let mut constraints = Vec::new();
    for side in sides {
        let (p, q) = (-side.inward.dot(delta), side.distance(line[0]));
        // Starting from the whole line keeps the limit that makes the range empty, for the table.
        match narrow_range([f64::NEG_INFINITY, f64::INFINITY], p, q) {
            Some([enter, leave]) => range = [range[0].max(enter), range[1].min(leave)],
            None => visible = false,
        }
        constraints.push(Constraint { p, q, t: (p != 0.0).then(|| q / p), range });
    }
    let point_at = |t: f64| if t == 1.0 { line[1] } else { line[0] + delta * t };
    let segment = (visible && range[0] <= range[1] + GRAZE)
        .then(|| [range[0], range[0].max(range[1])].map(point_at));
    Parametric { line, constraints, range, segment }
}
