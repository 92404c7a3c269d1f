//! The classic 2D algorithms. Each returns its working along with its result.
//!
//! Here y points up and pixel centres have whole coordinates, as in the textbooks. Lines, circles,
//! ellipses, fills and clipping are methods of an [`Engine`], which runs them in Rust or in WGSL
//! with the same result. Input beyond the limits below is refused with [`Error::Invalid`].
//!
//! ```
//! use rasterscope::glam::ivec2;
//! use rasterscope::planar::Engine;
//! use rasterscope::planar::line::{Start, Tie};
//!
//! let line = Engine::cpu().bresenham_line(ivec2(5, 8), ivec2(9, 11), Tie::Axial, Start::From)?;
//! assert_eq!(line.pixels[2], ivec2(7, 9));
//! assert_eq!(line.decisions, [2, 0, 6, 4, 2]);
//! # Ok::<(), rasterscope::Error>(())
//! ```
//!
//! [`Error::Invalid`]: crate::Error::Invalid

pub mod antialias;
mod choice;
pub mod clip;
pub mod conic;
pub mod curve;
pub mod fill;
pub mod glyph;
mod limits;
pub mod line;
pub mod marker;
pub mod polygon;
mod rect;
#[cfg(test)]
mod tests;
mod transform;
#[cfg(feature = "gpu")]
mod twins;

use std::fmt;

#[cfg(feature = "cli")]
pub(crate) use choice::Choice;
#[cfg(feature = "cli")]
pub(crate) use limits::require;
pub use limits::{MAX_COORDINATE, MAX_EXTENT, MAX_PIXELS, MAX_VERTICES};
pub use rect::Rect;
pub use transform::Transform;
#[cfg(all(test, feature = "gpu"))]
pub(crate) use twins::tests::shader_sources;

/// Runs the 2D algorithms, in Rust or in WGSL. Both give the same result, to the bit.
///
/// Every method fails on input beyond the [module's limits](self#constants), and in WGSL also if
/// the adapter does.
#[derive(Clone)]
pub struct Engine(Processor);

#[derive(Clone)]
enum Processor {
    Cpu,
    #[cfg(feature = "gpu")]
    Wgsl(std::sync::Arc<twins::Twins>),
}

impl Engine {
    /// The Rust versions.
    pub const fn cpu() -> Self {
        Self(Processor::Cpu)
    }

    /// The WGSL twins. Each shader is compiled on first use, so keep the engine or clone it.
    ///
    /// # Errors
    /// If there is no graphics adapter, or the crate's `gpu` feature is off.
    pub fn compute() -> crate::Result<Self> {
        #[cfg(feature = "gpu")]
        return Ok(Self(Processor::Wgsl(twins::Twins::new()?.into())));
        #[cfg(not(feature = "gpu"))]
        Err(crate::Error::NoAdapter("the WGSL twins need Rasterscope's `gpu` feature".into()))
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self.0 {
            Processor::Cpu => "Engine::cpu",
            #[cfg(feature = "gpu")]
            Processor::Wgsl(_) => "Engine::compute",
        })
    }
}

/// Calls a function, or the method of `Twins` that has the same name and parameters.
macro_rules! run {
    ($engine:expr, $kernel:ident($($argument:expr),*)) => {
        match &$engine.0 {
            $crate::planar::Processor::Cpu => $crate::Result::Ok($kernel($($argument),*)),
            #[cfg(feature = "gpu")]
            $crate::planar::Processor::Wgsl(twins) => twins.$kernel($($argument),*),
        }
    };
}
use run;
