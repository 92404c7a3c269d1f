//! Cuts a model with a plane, and caps the cut wherever it closes.

mod box_trees;
mod caps;
mod cuts;
mod loops;
mod nesting;
mod polygon;

use std::sync::Arc;

use glam::DVec4;

use super::DrawingBuilder;
use crate::model::geometry::prototype::Drawing;
use crate::model::input::names::printable;
use crate::model::{Model, Pose, safe_f32};

/// What a plane leaves of a model's inside. Neither drawing is itself to be cut by the plane.
#[derive(Debug)]
pub(crate) struct Section {
    /// Triangles that face the side that is removed.
    pub caps: Drawing,
    /// Strokes wherever the plane meets a surface, open or closed.
    pub outline: Drawing,
    /// Whether some of the outline ends at a hole or a border, and so has no cap.
    pub is_open: bool,
}

impl Model {
    /// What is kept has `keep . (p, 1) >= 0`, where the normal is of unit length.
    pub(crate) fn section(&self, pose: &Pose, keep: DVec4) -> Arc<Section> {
        // Rounded as the back ends get it, so that all agree on a face that lies in the plane.
        let keep = keep.map(|number| safe_f32(number).into());
        self.derived.section.get_or_make((pose.clone(), keep), || {
            let cuts = cuts::cut_triangles(self, pose, keep);
            let (loops, is_open) = loops::chain(self, pose, &cuts);
            let (caps, inward) = caps::fill(self, pose, -keep.truncate(), loops, &cuts);
            let mut outline = DrawingBuilder::default();
            for (cut, inward) in cuts.iter().zip(inward) {
                let [start, end] = cut.ends;
                if start != end {
                    let points = [start, end, cut.kept_corner, start + inward];
                    outline.stroke(points, &self.run_of(cut.triangle));
                }
            }
            Arc::new(Section { caps, outline: outline.finish(), is_open })
        })
    }

    /// Whether the section that was drawn last has no cap somewhere.
    #[cfg(feature = "viewer")]
    pub(crate) fn last_section_is_open(&self) -> bool {
        self.derived.section.latest().is_some_and(|section| section.is_open)
    }

    /// Says that a section has no cap somewhere; once, however many frames show it.
    pub(crate) fn warn_of_open_section(&self) {
        self.derived.warned_of_open_section.get_or_init(|| {
            let file = self.source_files().first().map(|path| format!("{}: ", path.display()));
            let file = printable(&file.unwrap_or_default());
            log::warn!("{file}the section is open where it crosses a hole or a border of the surface, so it has no cap there");
        });
    }
}
