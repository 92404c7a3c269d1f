//! What one asks of a part before printing it: its area and volume, and whether it is watertight.

use glam::DMat3;

use crate::model::geometry::prototype::area;
use crate::model::{Instance, Model};
use crate::{Error, Result};

/// What [`Model::check`] finds. Every instance of a mesh counts, and lengths are in the file's units.
///
/// Corners at one position count as one vertex, and polygons as their triangles. An edge at which
/// closed parts only touch is sound.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct MeshCheck {
    /// Of all triangles.
    pub area: f64,
    /// What the surface encloses, less its cavities; `None` unless all of it is closed. It does not
    /// depend on which way faces wind. Where solids overlap, both count.
    pub volume: Option<f64>,
    /// Whether there are triangles, and no open or non-manifold edge.
    pub watertight: bool,
    /// Open edges: those that only one triangle has.
    pub boundary_edges: usize,
    /// Edges that more than two triangles have.
    pub non_manifold_edges: usize,
    /// Edges whose two triangles wind against each other.
    pub misoriented_edges: usize,
}

impl Model {
    /// Measures the model at rest, and looks for the edges that keep it from being a solid.
    ///
    /// ```
    /// let check = rasterscope::Model::load("models/cube.obj")?.check()?;
    /// assert_eq!((check.area, check.volume, check.watertight), (6.0, Some(1.0), true));
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not enough memory to list the model's edges.
    pub fn check(&self) -> Result<MeshCheck> {
        self.ensure_room_for_edges()?;
        let (mut area, mut volume) = (0.0, Some(0.0));
        let (mut boundary_edges, mut non_manifold_edges, mut misoriented_edges) = (0, 0, 0);
        for instance in &self.instances {
            let (measures, flaws) = (instance.prototype.measures(), instance.prototype.flaws());
            let scale = DMat3::from_mat4(instance.model_from_mesh).determinant().abs();
            area += instance.area();
            volume = volume.zip(measures.volume).map(|(sum, own)| sum + own * scale);
            boundary_edges += flaws.open.mesh.strokes.len();
            non_manifold_edges += flaws.non_manifold.mesh.strokes.len();
            misoriented_edges += flaws.misoriented;
        }
        let has_surface = area > 0.0;
        Ok(MeshCheck {
            area: area * self.unit * self.unit,
            volume: volume
                .filter(|_| has_surface)
                .map(|volume| volume * self.unit * self.unit * self.unit),
            watertight: has_surface && boundary_edges + non_manifold_edges == 0,
            boundary_edges,
            non_manifold_edges,
            misoriented_edges,
        })
    }

    /// Call it before anything that needs to know which triangles meet.
    pub(crate) fn ensure_room_for_edges(&self) -> Result<()> {
        let needed = self.instances.iter().map(|instance| instance.prototype.topology_bytes());
        crate::memory::ensure(needed.max().unwrap_or(0)).map_err(|_| {
            Error::Invalid("there is not enough memory to list this model's edges".into())
        })
    }
}

impl Instance {
    /// In model space.
    fn area(&self) -> f64 {
        // A matrix that keeps angles scales every area alike, which spares measuring them again.
        let linear = DMat3::from_mat4(self.model_from_mesh);
        let (gram, scale) = (linear.transpose() * linear, linear.x_axis.length_squared());
        if gram.abs_diff_eq(DMat3::IDENTITY * scale, 1e-7 * scale) {
            return self.prototype.measures().area * scale;
        }
        (0..self.prototype.mesh.triangles.len() as u32).map(self.corners()).map(area).sum()
    }
}
