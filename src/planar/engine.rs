//! Chooses between an algorithm's Rust version and its WGSL twin.

use std::fmt;

/// Runs the 2D algorithms, in Rust or in WGSL. Both give the same result, to the bit.
///
/// Every method fails on input beyond the [module's limits](super#constants), and in WGSL also if
/// the adapter does.
#[derive(Clone)]
pub struct Engine(pub(super) Place);

#[derive(Clone)]
pub(super) enum Place {
    Cpu,
    #[cfg(feature = "gpu")]
    Wgsl(std::sync::Arc<super::twins::Twins>),
}

impl Engine {
    /// The Rust versions.
    pub const fn cpu() -> Self {
        Self(Place::Cpu)
    }

    /// The WGSL twins. Each shader is compiled on first use, so keep the engine or clone it.
    ///
    /// # Errors
    /// If there is no graphics adapter, or the crate's `gpu` feature is off.
    pub fn compute() -> crate::Result<Self> {
        #[cfg(feature = "gpu")]
        return Ok(Self(Place::Wgsl(super::twins::Twins::new()?.into())));
        #[cfg(not(feature = "gpu"))]
        Err(crate::Error::NoAdapter("the WGSL twins need Rasterscope's `gpu` feature".into()))
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self.0 {
            Place::Cpu => "Engine::cpu",
            #[cfg(feature = "gpu")]
            Place::Wgsl(_) => "Engine::compute",
        })
    }
}

/// Calls a function, or the method of `Twins` that has the same name and parameters.
macro_rules! run {
    ($engine:expr, $kernel:ident($($argument:expr),*)) => {
        match &$engine.0 {
            $crate::planar::engine::Place::Cpu => $crate::Result::Ok($kernel($($argument),*)),
            #[cfg(feature = "gpu")]
            $crate::planar::engine::Place::Wgsl(twins) => twins.$kernel($($argument),*),
        }
    };
}
pub(super) use run;
