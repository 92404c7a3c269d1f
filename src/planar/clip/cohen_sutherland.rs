//! Clips a line by moving an outside end onto one side of the window at a time.
//! Twin: `shaders/planar/cohen_sutherland.wgsl`.

use glam::{DVec2, dvec2};

use super::outcode::outcode;
use super::{GRAZE, Outcode, Segment, Side, SideOrder, Verdict, between};
use crate::Result;
use crate::planar::limits::check_points;
use crate::planar::{Engine, Rect, run};

/// One end moved onto one side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// Which end moved: 0 or 1.
    pub end: usize,
    /// The side that it moved onto.
    pub side: Side,
    /// Where it is now.
    pub point: DVec2,
    /// Its new outcode.
    pub outcode: Outcode,
}

/// The working of the Cohen-Sutherland algorithm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CohenSutherland {
    /// The outcodes of the ends as given.
    pub outcodes: [Outcode; 2],
    /// The cuts in order; at most four.
    pub cuts: Vec<Cut>,
    /// What is left.
    pub segment: Option<Segment>,
}

impl Engine {
    /// Clips a line with the Cohen-Sutherland algorithm. It deals with the first end first, and
    /// tries the sides in `order`.
    pub fn cohen_sutherland(
        &self,
        window: Rect,
        line: Segment,
        order: SideOrder,
    ) -> Result<CohenSutherland> {
        check_points(&line)?;
        run!(self, cohen_sutherland(window, line, order))
    }
}

fn cohen_sutherland(window: Rect, line: Segment, order: SideOrder) -> CohenSutherland {
    let outcodes = line.map(|end| outcode(window, end));
    let (mut ends, mut codes, mut cuts) = (line, outcodes, Vec::new());
    while codes[0].verdict(codes[1]) == Verdict::Clip {
        let end = usize::from(codes[0].is_inside());
        let side = order.0.into_iter().find(|&side| codes[end].is_beyond(side));
        let side = side.expect("this end is outside");
        // Were rounding to put the point past either end, two sides could take turns for ever.
        ends[end] = between(meet_side(window, line, side), ends[0], ends[1]);
        codes[end] = outcode(window, ends[end]);
        cuts.push(Cut { end, side, point: ends[end], outcode: codes[end] });
    }
    let accepted = codes[0].verdict(codes[1]) == Verdict::Accept;
    CohenSutherland { outcodes, cuts, segment: accepted.then_some(ends) }
}

fn meet_side(window: Rect, [from, to]: Segment, side: Side) -> DVec2 {
    let delta = to - from;
    let snap = |value: f64, axis: usize| {
        let grazes = |border: &f64| (value - border).abs() <= delta[axis].abs() * GRAZE;
        [window.min[axis], window.max[axis]].into_iter().find(grazes).unwrap_or(value)
    };
    let at_x = |x: f64| dvec2(x, snap(from.y + delta.y * (x - from.x) / delta.x, 1));
    let at_y = |y: f64| dvec2(snap(from.x + delta.x * (y - from.y) / delta.y, 0), y);
    match side {
        Side::Left => at_x(window.min.x),
        Side::Right => at_x(window.max.x),
        Side::Bottom => at_y(window.min.y),
        Side::Top => at_y(window.max.y),
    }
}
