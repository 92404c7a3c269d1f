//! Finds the line that a plane leaves in each triangle.

use glam::{DVec3, DVec4};

use crate::model::derived::planes::{Visit, crossing, lone_corner};
use crate::model::geometry::prototype::OPEN;
use crate::model::{Model, Pose};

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

pub(super) fn cut_triangles(model: &Model, pose: &Pose, keep: DVec4) -> Vec<Cut> {
    let mut cuts = Vec::new();
    model.each_triangle_against(pose, keep, Visit::NearThePlane, |_, triangle, corners, values| {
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
