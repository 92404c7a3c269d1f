//! Draws 3D models on the CPU and in WGSL, and compares the pictures.
//!
//! ```
//! use rasterscope::{Backend, Model, Renderer, Scene, compare};
//!
//! let model = Model::load("models/house.obj")?;
//! let mut scene = Scene::new(320, 240);
//! scene.camera.azimuth = -40.0;
//!
//! let mut cpu = Renderer::new(Backend::Cpu)?;
//! # let folder = tempfile::tempdir().unwrap();
//! # let output = folder.path().join("house.png");
//! cpu.render(&model, &scene)?.save_png(output)?;
//!
//! let comparison = compare(&model, &scene, &mut cpu, &mut Renderer::new(Backend::Reference)?)?;
//! assert_eq!(comparison.differing(), 0);
//! # Ok::<(), rasterscope::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod angle;
mod backend;
#[doc(hidden)]
pub mod binding;
mod canvas;
#[cfg(feature = "cli")]
mod cli;
mod clipping;
pub mod color;
mod compare;
mod compose;
mod constants;
#[cfg(feature = "gpu")]
mod device;
mod environment;
mod error;
mod frame;
mod memory;
mod mesh_data;
mod model;
mod named_enum;
// Only the command line and the window read some of what is declared.
#[cfg_attr(not(feature = "viewer"), allow(dead_code))]
mod options;
mod output;
mod picture;
pub mod planar;
mod request;
pub mod scene;
#[cfg(test)]
mod seeded;
mod stages;
mod text;
mod threads;
#[cfg(feature = "cli")]
mod trace;
#[cfg(feature = "viewer")]
mod viewer;

pub use glam;
pub use tobj;
#[cfg(feature = "gpu")]
pub use wgpu;

pub use backend::{Backend, Buffers, Renderer};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use compare::history::{Outcome, PixelFragment, PixelHistory, PixelShading};
pub use compare::{Cause, Comparison, compare};
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use memory::is_ready_for_refusal;
pub use mesh_data::{MaterialData, MeshData};
pub use model::{
    Clip, LoadOptions, MemoryFiles, MeshCheck, Model, ModelBuilder, Part, Resolver, Shape,
    ShapeKind, Triangle,
};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use output::temporary as temporary_files;
pub use picture::Picture;
pub use scene::Scene;

/// Runs the examples in the manual as tests.
#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
