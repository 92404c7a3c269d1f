//! The ways to get a model: from a file, from a mesh, from a formula or from other models.

mod builder;
mod load;
mod merge;
mod mesh_data;
mod shapes;

pub use builder::ModelBuilder;
pub use mesh_data::{MaterialData, MeshData};
pub use shapes::{Shape, ShapeKind};
