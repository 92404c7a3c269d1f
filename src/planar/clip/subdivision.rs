//! Clips a line by halving it (Sproull and Sutherland, 1968): for each end, a binary search finds
//! the visible point nearest to it. Twin: `shaders/planar/subdivision.wgsl`.

use glam::DVec2;

use super::outcode::outcode;
use super::{Outcode, Segment, Verdict, between};
use crate::Result;
use crate::planar::limits::{check_points, require};
use crate::planar::{Engine, Rect, run};

/// One step of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Halving {
    /// The piece that is halved. Its second end is the one towards which the search looks.
    pub piece: Segment,
    /// The middle of the piece.
    pub midpoint: DVec2,
    /// The midpoint's outcode.
    pub outcode: Outcode,
}

/// The working of midpoint subdivision.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subdivision {
    /// The search for each end. That of an end inside the window is empty.
    pub searches: [Vec<Halving>; 2],
    /// What is left.
    pub segment: Option<Segment>,
}

impl Subdivision {
    /// A line that only touches a corner never gives a midpoint inside. After this many halvings,
    /// which are exact for small whole coordinates, a piece not yet rejected counts as touching.
    pub(in crate::planar) const HALVINGS_TO_TOUCH: usize = 40;
    /// Ends a search whose tolerance is finer than the numbers.
    pub(in crate::planar) const MAX_HALVINGS: usize = 96;
}

/// The steps of one search, and the point that it found.
pub(in crate::planar) type Search = (Vec<Halving>, Option<DVec2>);

impl Engine {
    /// Clips a line by midpoint subdivision. Each end is found to within `tolerance`.
    pub fn midpoint_subdivision(
        &self,
        window: Rect,
        line: Segment,
        tolerance: f64,
    ) -> Result<Subdivision> {
        check_points(&line)?;
        require(tolerance > 0.0 && tolerance.is_finite(), "the tolerance must be more than 0")?;
        let [(first, from), (second, to)] = run!(self, search_both_ends(window, line, tolerance))?;
        Ok(Subdivision { searches: [first, second], segment: from.zip(to).map(Segment::from) })
    }
}

fn search_both_ends(window: Rect, [from, to]: Segment, tolerance: f64) -> [Search; 2] {
    [search(window, [to, from], tolerance), search(window, [from, to], tolerance)]
}

/// Finds the visible point that is nearest to `far`.
fn search(window: Rect, [mut near, mut far]: Segment, tolerance: f64) -> Search {
    let mut halvings = Vec::new();
    loop {
        let (near_code, far_code) = (outcode(window, near), outcode(window, far));
        if far_code.is_inside() {
            return (halvings, Some(far));
        }
        if near_code.verdict(far_code) == Verdict::Reject {
            return (halvings, None);
        }
        let is_short = (far - near).abs().element_sum() <= tolerance;
        let is_visible = near_code.is_inside() || halvings.len() >= Subdivision::HALVINGS_TO_TOUCH;
        if is_short && is_visible || halvings.len() == Subdivision::MAX_HALVINGS {
            return (halvings, Some(between(near, window.min, window.max)));
        }
        let midpoint = (near + far) * 0.5;
        let code = outcode(window, midpoint);
        halvings.push(Halving { piece: [near, far], midpoint, outcode: code });
        if code.verdict(far_code) == Verdict::Reject {
            far = midpoint;
        } else {
            near = midpoint;
        }
    }
}
