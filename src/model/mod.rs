//! Models: what a file holds, in the form that is drawn.

mod material;
mod mesh;
mod texture;

use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;

pub(crate) use material::{Material, TextureMap};
pub(crate) use mesh::{Mesh, Stroke, Vertex, tame};
pub(crate) use texture::Texture;

/// A model, ready to draw.
#[derive(Debug)]
pub struct Model {
    /// In model space: centred on the origin and about one unit across, whatever the file's units.
    /// A point's place in the file is `origin + unit * position`.
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) origin: DVec3,
    /// A power of two, so that scaling rounds nothing.
    pub(crate) unit: f64,
    /// Lowest and highest corner of all that is drawn, in the file's coordinates.
    pub(crate) bounds: [DVec3; 2],
    /// For each triangle, bit `k` is set if the edge from corner `k` to the next is an edge of
    /// the file's own polygon, and clear if triangulation made it.
    pub(crate) polygon_edges: Vec<u8>,
    /// These cover `mesh.triangles`, in order.
    pub(crate) triangle_runs: Vec<Run>,
    /// These cover the first of `mesh.strokes`, in order.
    pub(crate) line_runs: Vec<Run>,
    /// These cover the rest of `mesh.strokes`, in order.
    pub(crate) point_runs: Vec<Run>,
    pub(crate) materials: Vec<Material>,
    pub(crate) textures: Arc<Vec<Texture>>,
    pub(crate) parts: Vec<Part>,
    pub(crate) warnings: Vec<String>,
}

/// Consecutive primitives of one part and one material.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub primitives: Range<u32>,
    pub material: u32,
    pub part: u32,
    /// Whether `mesh.colors` replaces the material's ambient and diffuse colour here.
    pub vertex_colors: bool,
    /// Whether one of those colours is see-through.
    pub vertex_alpha: bool,
}

/// An object or group of a model.
#[derive(Clone, Debug)]
pub struct Part {
    /// Unique within the model, and free of control characters.
    pub(crate) name: String,
    /// Lowest and highest corner, in the file's coordinates.
    pub(crate) bounds: [DVec3; 2],
}
