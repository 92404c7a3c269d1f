//! Clips a polygon against one side of a convex window at a time (Sutherland and Hodgman, 1974).
//! Twin: `shaders/planar/sutherland_hodgman.wgsl`.

use glam::DVec2;

use super::Boundary;
use crate::Result;
use crate::clipping::clip_polygon_to_boundary;
use crate::planar::limits::{check_vertices, require};
use crate::planar::{Engine, run};

impl Engine {
    /// Clips a polygon, or an open polyline, to a convex polygon of up to 256 sides. Gives the
    /// vertex list after each side, so the last is the result. A subject that falls into several
    /// pieces stays joined along the border.
    pub fn sutherland_hodgman(
        &self,
        clip_polygon: &[DVec2],
        subject: &[DVec2],
        closed: bool,
    ) -> Result<Vec<Vec<DVec2>>> {
        require(subject.len() >= 2, "the subject needs at least 2 vertices")?;
        check_vertices(subject)?;
        let mut stages: Vec<Vec<DVec2>> = Vec::new();
        for side in Boundary::around(clip_polygon)? {
            let so_far = stages.last().map_or(subject, Vec::as_slice);
            stages.push(run!(self, clip_to_boundary(so_far, closed, side))?);
        }
        Ok(stages)
    }

    /// Exterior clipping: what each side of the clip polygon cuts off the subject. The pieces do
    /// not overlap, and that of a side which cuts off nothing is empty.
    pub fn clip_polygon_exterior(
        &self,
        clip_polygon: &[DVec2],
        subject: &[DVec2],
    ) -> Result<Vec<Vec<DVec2>>> {
        let stages = self.sutherland_hodgman(clip_polygon, subject, true)?;
        let inputs = std::iter::once(subject).chain(stages.iter().map(Vec::as_slice));
        let cut_off = |(input, side): (&[DVec2], Boundary)| {
            let outside = Boundary { inward: -side.inward, ..side };
            let piece = run!(self, clip_to_boundary(input, true, outside))?;
            let is_cut = input.iter().any(|&vertex| side.distance(vertex) < 0.0);
            Ok(if is_cut && piece.len() >= 3 { piece } else { Vec::new() })
        };
        inputs.zip(Boundary::around(clip_polygon)?).map(cut_off).collect()
    }
}

/// What one side of the window makes of one edge of the subject.
#[cfg(feature = "cli")]
pub(crate) struct EdgeCase {
    pub ends: [DVec2; 2],
    pub inside: [bool; 2],
    /// Where it crosses the side, if it does; and then its second end, if that is inside.
    pub output: Vec<DVec2>,
}

/// For each side, its cases in the textbooks' order, which begins with the edge into the first
/// vertex. `stages` come from [`Engine::sutherland_hodgman`].
#[cfg(feature = "cli")]
pub(crate) fn edge_cases(
    clip_polygon: &[DVec2],
    subject: &[DVec2],
    closed: bool,
    stages: &[Vec<DVec2>],
) -> Result<Vec<Vec<EdgeCase>>> {
    let inputs = std::iter::once(subject).chain(stages.iter().map(Vec::as_slice));
    let cases = |(input, side): (&[DVec2], Boundary)| {
        let case = |(&from, &to): (&DVec2, &DVec2)| {
            let inside = [from, to].map(|end| side.distance(end) >= 0.0);
            let kept = clip_to_boundary(&[from, to], false, side);
            // The first end has been put out already, with the edge before.
            EdgeCase { ends: [from, to], inside, output: kept[usize::from(inside[0])..].to_vec() }
        };
        let previous = input.last().into_iter().chain(input);
        previous.zip(input).skip(usize::from(!closed)).map(case).collect()
    };
    Ok(inputs.zip(Boundary::around(clip_polygon)?).map(cases).collect())
}

pub(in crate::planar) fn clip_to_boundary(
    vertices: &[DVec2],
    closed: bool,
    side: Boundary,
) -> Vec<DVec2> {
    let distance = |vertex| side.distance(vertex);
    let cut = |inside: DVec2, outside: DVec2| {
        inside + (outside - inside) * distance(inside) / (distance(inside) - distance(outside))
    };
    let mut kept = Vec::new();
    clip_polygon_to_boundary(vertices, distance, cut, |vertex| kept.push(vertex));
    // Textbooks begin with the edge from the last vertex to the first, which a polyline lacks.
    if let [first, .., last] = *vertices
        && let (from, to) = (distance(last), distance(first))
        && from.min(to) < 0.0
        && from.max(to) > 0.0
    {
        if closed {
            kept.rotate_right(1);
        } else {
            kept.pop();
        }
    }
    kept
}
