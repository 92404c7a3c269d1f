//! Traces the map from a window to a viewport.

use clap::Args;
use glam::DVec2;

use super::invalid;
use super::transforms::follow;
use crate::Result;
use crate::planar::{Rect, Transform};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINTS, RECT, number, pair, points, rect};

#[derive(Args)]
struct Target {
    /// Where the window goes
    #[arg(long, value_name = RECT, value_parser = rect)]
    viewport: Rect,
    /// Points to map [default: the window's corners]
    #[arg(long, alias = "point", value_name = POINTS, value_parser = points)]
    points: Option<List<DVec2>>,
}

impl Target {
    /// Shows `whole` as the textbook's steps: to the origin, upright, to size, and into place.
    fn show(&self, corners: [DVec2; 4], whole: Transform) -> Result<Trace> {
        let mut trace = Trace::default();
        for (corners, name) in [(corners, "window"), (self.viewport.corners(), "viewport")] {
            trace.outline(&corners, Role::Window);
            trace.dot(corners[3], name, Role::Caption);
        }
        let (start, end) = (corners[0], self.viewport.min());
        let degrees = -(corners[1] - start).to_angle().to_degrees();
        let undo = Transform::rotate(-degrees, DVec2::ZERO).then(Transform::translate(start));
        let stretch = undo.then(whole).then(Transform::translate(-end));
        let [[sx, skew, _], [_, sy, _], _] = stretch.rows();
        let verb = if skew.abs() > 1e-9 * sx.abs() { "shear, and scale" } else { "scale" };
        let mut steps = vec![
            (format!("translate {}", pair(-start)), Transform::translate(-start)),
            (format!("{verb} {}", pair([sx, sy])), stretch),
            (format!("translate {}", pair(end)), Transform::translate(end)),
        ];
        if degrees != 0.0 {
            let turn = Transform::rotate(degrees, DVec2::ZERO);
            steps.insert(1, (format!("rotate {}", number(degrees)), turn));
        }
        follow(&mut trace, self.points.as_deref().unwrap_or(&corners), &steps)?;
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Upright {
    /// The part of the world to show
    #[arg(long, value_name = RECT, value_parser = rect)]
    window: Rect,
    #[command(flatten)]
    target: Target,
}

impl Upright {
    pub fn work(&self) -> Result<Trace> {
        let whole = Transform::window_to_viewport(self.window, self.target.viewport)?;
        self.target.show(self.window.corners(), whole)
    }
}

#[derive(Args)]
pub(crate) struct Rotated {
    /// The corners that go to the viewport's bottom left, bottom right, top right and top left; the last may be left out
    #[arg(long, value_name = POINTS, value_parser = points)]
    window_corners: List<DVec2>,
    #[command(flatten)]
    target: Target,
}

impl Rotated {
    pub fn work(&self) -> Result<Trace> {
        let corners = match self.window_corners[..] {
            [a, b, c] => [a, b, c, a + c - b],
            [a, b, c, d] => [a, b, c, d],
            _ => return Err(invalid("--window-corners takes four corners, or the first three")),
        };
        let whole = Transform::rotated_window_to_viewport(corners, self.target.viewport)?;
        self.target.show(corners, whole)
    }
}
