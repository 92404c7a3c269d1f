//! Draws 3D models on the CPU and in WGSL, and compares the pictures.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod clipping;
pub mod color;
mod compose;
mod error;
mod frame;
mod model;
mod output;
pub mod scene;
mod text;

pub use glam;

pub use error::{Error, Result};
pub use model::{LoadOptions, Model, Part};
pub use scene::Scene;
