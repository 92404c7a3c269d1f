//! Cuts a model with a plane, and caps the cut wherever it closes.

use std::sync::Arc;

use glam::{DVec3, DVec4};

use super::{Draft, caps, crossing, lone_corner, loops};
use crate::model::geometry::prototype::{Drawing, OPEN};
use crate::model::input::names::printable;
use crate::model::rig::Pose;
use crate::model::{Model, tame};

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

/// The line that the plane leaves in one triangle. Seen from the removed side, a solid whose faces
/// wind anticlockwise lies on its left.
pub(super) struct Cut {
    pub ends: [DVec3; 2],
    /// A corner of the triangle on the side that is kept.
    pub kept_corner: DVec3,
    /// As the model numbers them.
    pub triangle: u32,
    /// A number that no other shell of any instance has.
    pub shell: u32,
    /// Whether that shell has no boundary.
    pub is_closed: bool,
    /// The edge that each end lies on: its kept and its removed vertex, welded.
    pub edges: [[u32; 2]; 2],
}

impl Model {
    /// What is kept has `keep . (p, 1) >= 0`, where the normal is of unit length.
    pub(crate) fn section(&self, pose: &Pose, keep: DVec4) -> Arc<Section> {
        // Rounded as the back ends get it, so that all agree on a face that lies in the plane.
        let keep = keep.map(|number| tame(number).into());
        self.derived.section.get_or_make((pose.clone(), keep), || {
            let cuts = cut_triangles(self, pose, keep);
            let (loops, is_open) = loops::chain(self, pose, &cuts);
            let (caps, inward) = caps::fill(self, pose, -keep.truncate(), loops, &cuts);
            let mut outline = Draft::default();
            for (cut, inward) in cuts.iter().zip(inward) {
                let [start, end] = cut.ends;
                if start != end {
                    outline.stroke(
                        [start, end, cut.kept_corner, start + inward],
                        &self.run_of(cut.triangle),
                    );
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

fn cut_triangles(model: &Model, pose: &Pose, keep: DVec4) -> Vec<Cut> {
    let mut cuts = Vec::new();
    model.each_triangle_near(pose, keep, |_, triangle, corners, values| {
        let Some(lone) = lone_corner(values) else { return };
        let (next, last) = ((lone + 1) % 3, (lone + 2) % 3);
        let edges = if values[lone] >= 0.0 {
            [[lone, last], [lone, next]]
        } else {
            [[next, lone], [last, lone]]
        };
        let instance = &pose.instances(model)[model.instance_of(triangle)];
        let (own, welded) =
            (triangle - instance.first_triangle, &instance.prototype.topology().welded);
        let (vertices, shell) =
            (instance.vertices()(own), instance.prototype.shells()[own as usize]);
        let cut = Cut {
            ends: edges.map(|[a, b]| crossing((corners[a], values[a]), (corners[b], values[b]))),
            kept_corner: corners[edges[0][0]],
            triangle,
            shell: instance.first_triangle + (shell & !OPEN),
            is_closed: shell & OPEN == 0,
            edges: edges.map(|edge| edge.map(|corner| welded[vertices[corner] as usize])),
        };
        if cut.edges[0] != cut.edges[1] {
            cuts.push(cut);
        }
    });
    cuts
}
