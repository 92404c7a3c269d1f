//! Lines of equal height on a model's surface.

use std::sync::Arc;

use glam::DVec4;

use super::DrawingBuilder;
use super::planes::{Visit, crossing, lone_corner};
use crate::model::geometry::prototype::Drawing;
use crate::model::{Model, Pose};

/// Beyond this many strokes, contours would fill the picture, and then the memory.
const MOST_STROKES: f64 = 4e6;

impl Model {
    /// Strokes wherever `height . (p, 1)` is a whole number; `None` if there would be too many.
    pub(crate) fn contours(&self, pose: &Pose, height: DVec4) -> Option<Arc<Drawing>> {
        let span = |[a, b, c]: [f64; 3]| (a.min(b).min(c).floor(), a.max(b).max(c).floor());
        self.derived.contours.get_or_make((pose.clone(), height), || {
            let mut count = 0.0;
            self.each_triangle_against(pose, height, Visit::All, |_, _, _, heights| {
                let (below, top) = span(heights);
                count += top - below;
            });
            (count <= MOST_STROKES).then(|| {
                let mut lines = DrawingBuilder::default();
                self.each_triangle_against(pose, height, Visit::All, |run, _, corners, heights| {
                    let (below, top) = span(heights);
                    for step in 1..=(top - below) as u32 {
                        let values = heights.map(|height| height - (below + f64::from(step)));
                        let Some(lone) = lone_corner(values) else { continue };
                        let [tip, next, last] =
                            [0, 1, 2].map(|k| (corners[(lone + k) % 3], values[(lone + k) % 3]));
                        let (start, end) = (crossing(tip, next), crossing(tip, last));
                        if start != end {
                            lines.stroke([start, end, tip.0, next.0.midpoint(last.0)], run);
                        }
                    }
                });
                Arc::new(lines.finish())
            })
        })
    }
}
