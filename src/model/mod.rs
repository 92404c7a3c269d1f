//! Models: what a file holds, in the form that is drawn.

mod assemble;
pub(crate) mod derived;
mod draft;
mod formats;
mod images;
mod limits;
mod load;
mod material;
mod mesh;
mod notes;
mod options;
mod side_files;
mod srgb;
#[cfg(test)]
mod tests;
mod texture;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec3;

pub(crate) use material::{Material, TextureMap};
pub(crate) use mesh::{Mesh, Stroke, Vertex, tame};
pub use options::LoadOptions;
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
    /// The file's own, and then the default one if anything needs it.
    pub(crate) materials: Vec<Material>,
    /// How many of `materials` the file defines.
    own_materials: usize,
    pub(crate) textures: Arc<Vec<Texture>>,
    pub(crate) parts: Vec<Part>,
    pub(crate) warnings: Vec<String>,
    source_files: Vec<PathBuf>,
    derived: derived::Derived,
}

impl Model {
    /// How many triangles there are: n - 2 for each face of n corners, even if it has no area.
    pub fn triangle_count(&self) -> usize {
        self.mesh.triangles.len()
    }

    /// How many line segments there are: n - 1 for each polyline of n vertices.
    pub fn line_count(&self) -> usize {
        self.line_runs.last().map_or(0, |run| run.primitives.end as usize)
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        self.mesh.strokes.len() - self.line_count()
    }

    /// The names of the materials that the file defines, used or not, in its order.
    pub fn material_names(&self) -> Vec<&str> {
        self.materials[..self.own_materials].iter().map(|material| material.name.as_str()).collect()
    }

    /// The objects and groups that hold something to draw. There is at least one.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The lowest and the highest corner of all that is drawn, in the file's coordinates.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }

    /// What was missing, skipped or mended, each as a whole message for the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The model's file, if it came from one, and then every side file that was read or looked
    /// for. Those that were not found do not exist.
    pub fn source_files(&self) -> &[PathBuf] {
        &self.source_files
    }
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

impl Part {
    /// A name that no other part of the model has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The lowest and the highest corner, in the file's coordinates.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }
}
