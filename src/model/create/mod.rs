//! The ways to get a model: from a file, from a formula or from other models.

mod builder;
mod load;
mod merge;
mod shapes;

pub use builder::ModelBuilder;
pub use shapes::{Shape, ShapeKind};
