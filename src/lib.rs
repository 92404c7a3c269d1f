//! Draws 3D models on the CPU and in WGSL, and compares the pictures.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod backend;
mod clipping;
pub mod color;
mod compose;
#[cfg(feature = "gpu")]
mod device;
mod error;
mod frame;
mod model;
mod output;
mod picture;
pub mod scene;
mod stages;
mod text;

pub use glam;

pub use backend::{Backend, Renderer};
pub use error::{Error, Result};
pub use model::{LoadOptions, Model, Part};
pub use picture::Picture;
pub use scene::Scene;
