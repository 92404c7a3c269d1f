//! Draws 3D models on the CPU and in WGSL, and compares the pictures.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod backend;
#[cfg(feature = "cli")]
mod cli;
mod clipping;
pub mod color;
mod compare;
mod compose;
#[cfg(feature = "gpu")]
mod device;
mod error;
mod frame;
mod model;
mod output;
mod picture;
pub mod planar;
pub mod scene;
mod stages;
mod text;
#[cfg(feature = "cli")]
mod trace;
#[cfg(feature = "viewer")]
mod viewer;

pub use glam;

pub use backend::{Backend, Renderer};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use compare::{Cause, Comparison, compare};
pub use error::{Error, Result};
pub use model::{LoadOptions, Model, Part};
pub use picture::Picture;
pub use scene::Scene;
