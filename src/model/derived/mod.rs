//! Geometry that is worked out from a model on demand, and kept with it for the next frame.
//! Back ends cache uploads by address, so a mesh that has not changed must stay the same mesh.

mod box_trees;
mod caps;
mod check;
mod cloud;
mod contours;
mod disjoint;
mod edges;
mod flaws;
mod loops;
mod nesting;
mod polygon;
mod pose;
mod reach;
mod recent;
mod section;
mod shells;
mod topology;

use std::sync::{Arc, OnceLock};

use glam::{DVec3, DVec4, Vec3};

pub use check::MeshCheck;
pub(super) use disjoint::DisjointSets;
pub(crate) use edges::EdgeRule;
pub(crate) use pose::Pose;
pub(super) use recent::Recent;

use super::{Mesh, Moment, Prototype, Run, Vertex, bounds, tame};

/// What has been derived from one prototype so far, for all its instances.
#[derive(Debug, Default)]
pub(crate) struct OfPrototype {
    bounds: OnceLock<[DVec3; 2]>,
    topology: OnceLock<topology::Topology>,
    shells: OnceLock<Vec<u32>>,
    flaws: OnceLock<flaws::Flaws>,
    measures: OnceLock<check::Measures>,
    cloud: OnceLock<cloud::Cloud>,
    edges: Recent<EdgeRule, Arc<edges::Edges>, 2>,
}

/// What has been derived from one model so far.
#[derive(Debug, Default)]
pub(crate) struct OfModel {
    /// Key frames ask for the moments of two keys, and then for one between them.
    pub(super) moments: Recent<(usize, f64), Result<Arc<Moment>, String>, 4>,
    reach: Recent<(pose::PoseKey, Vec<DVec3>), Vec<f64>, 16>,
    section: Recent<(Pose, DVec4), Arc<section::Section>, 1>,
    warned_of_open_section: OnceLock<()>,
    contours: Recent<(Pose, DVec4), Option<Arc<Drawing>>, 1>,
}

/// A mesh of triangles or of strokes, in model space. Its runs name the part and the material of
/// the surface that each primitive came from.
#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub mesh: Arc<Mesh>,
    pub runs: Vec<Run>,
}

/// A [`Drawing`] with vertices of its own, while it is being made.
#[derive(Default)]
struct Draft {
    vertices: Vec<Vertex>,
    mesh: Mesh,
    runs: Vec<Run>,
}

impl Draft {
    fn vertex(&mut self, position: DVec3, normal: DVec3) -> u32 {
        let [position, normal] = [position, normal].map(|vector| vector.to_array().map(tame));
        self.vertices.push(Vertex { position, normal, uv: [0.0; 2] });
        self.vertices.len() as u32 - 1
    }

    /// Adds a line, given by its ends and a point of the surface on either side.
    fn stroke(&mut self, points: [DVec3; 4], source: &Run) {
        let stroke = points.map(|point| self.vertex(point, DVec3::ZERO));
        extend_runs(&mut self.runs, self.mesh.strokes.len() as u32, source);
        self.mesh.strokes.push(stroke);
    }

    fn triangle(&mut self, corners: [u32; 3], source: &Run) {
        extend_runs(&mut self.runs, self.mesh.triangles.len() as u32, source);
        self.mesh.triangles.push(corners);
    }

    fn finish(self) -> Drawing {
        let mesh = Mesh { vertices: Arc::new(self.vertices), ..self.mesh };
        Drawing { mesh: Arc::new(mesh), runs: self.runs }
    }
}

/// Records that the next primitive, `index`, has the part and material of `source`.
fn extend_runs(runs: &mut Vec<Run>, index: u32, source: &Run) {
    match runs.last_mut() {
        Some(last) if (last.part, last.material) == (source.part, source.material) => {
            last.primitives.end = index + 1;
        }
        _ => runs.push(Run {
            primitives: index..index + 1,
            vertex_colors: false,
            vertex_alpha: false,
            ..*source
        }),
    }
}

impl Prototype {
    /// The lowest and the highest corner, in mesh space.
    pub(crate) fn bounds(&self) -> [DVec3; 2] {
        let vertices = 0..self.mesh.vertices.len() as u32;
        *self.derived.bounds.get_or_init(|| bounds::around(vertices.map(|v| self.mesh.position(v))))
    }
}

impl Mesh {
    #[inline]
    pub(crate) fn position(&self, vertex: u32) -> DVec3 {
        Vec3::from(self.vertices[vertex as usize].position).as_dvec3()
    }
}

/// Where the edge from `a` to `b` reaches zero, given a linear function's values at its ends.
fn crossing((a, at_a): (DVec3, f64), (b, at_b): (DVec3, f64)) -> DVec3 {
    a + (b - a) * (at_a / (at_a - at_b))
}

/// The corner of a triangle that is alone on its side of zero, if there is one. Zero itself counts
/// as above, as it does in clipping.
fn lone_corner(values: [f64; 3]) -> Option<usize> {
    let above = values.map(|value| value >= 0.0);
    (0..3).find(|&k| above[k] != above[(k + 1) % 3] && above[k] != above[(k + 2) % 3])
}
