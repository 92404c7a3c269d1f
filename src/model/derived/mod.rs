//! Geometry that is worked out from a model on demand, and kept with it for the next frame.
//! Back ends cache uploads by address, so a mesh that has not changed must stay the same mesh.

mod check;
mod contours;
mod planes;
mod reach;
mod section;
#[cfg(feature = "viewer")]
mod simplify;
mod triangle;

use std::sync::{Arc, OnceLock};

use glam::{DVec3, DVec4};

pub use check::MeshCheck;
pub use triangle::Triangle;

pub(crate) use super::{EdgeRule, Pose};

use super::geometry::lru_cache::LruCache;
use super::geometry::prototype::{Drawing, extend_runs};
use super::rig::PoseKey;
use super::{Mesh, Run, Vertex, safe_f32};

/// What has been derived from one model so far.
#[derive(Debug, Default)]
pub(crate) struct ModelCache {
    reach: LruCache<(PoseKey, Vec<DVec3>), Vec<f64>, 16>,
    section: LruCache<(Pose, DVec4), Arc<section::Section>, 1>,
    warned_of_open_section: OnceLock<()>,
    contours: LruCache<(Pose, DVec4), Option<Arc<Drawing>>, 1>,
}

/// A [`Drawing`] with vertices of its own, while it is being made.
#[derive(Default)]
struct DrawingBuilder {
    vertices: Vec<Vertex>,
    mesh: Mesh,
    runs: Vec<Run>,
}

impl DrawingBuilder {
    fn vertex(&mut self, position: DVec3, normal: DVec3) -> u32 {
        let [position, normal] = [position, normal].map(|vector| vector.to_array().map(safe_f32));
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
