//! The pipeline's formulas, one stage to a file. Each file's header names its twin in `shaders/`.
//! Twin functions share their name, or else a comment says which they are; `twins` tests that.
//!
//! `reference` runs them on one value and `cpu` on sixteen. Each `+`, `-`, `*`, `/` and square root
//! is one IEEE operation here and in the twin, in the same order, so regrouping a sum or using
//! `mul_add` changes the picture's bits. Lane code is `#[inline(always)]`, and free of closures,
//! because it only gets the instruction set of the kernel that it is inlined into.

pub(crate) mod blend;
pub(crate) mod brdf;
pub(crate) mod clip;
pub(crate) mod curves;
pub(crate) mod environment;
pub(crate) mod filter;
pub(crate) mod ground;
pub(crate) mod image;
pub(crate) mod interpolate;
pub(crate) mod lanes;
pub(crate) mod light;
pub(crate) mod material;
pub(crate) mod occlusion;
#[cfg(all(test, feature = "gpu"))]
pub(crate) mod planted;
pub(crate) mod point;
pub(crate) mod primitive;
pub(crate) mod radiance;
pub(crate) mod raster;
pub(crate) mod shade;
pub(crate) mod shadow;
pub(crate) mod shadowing;
pub(crate) mod stroke;
pub(crate) mod texture;
pub(crate) mod tone;
pub(crate) mod transform;
#[cfg(test)]
mod twins;
pub(crate) mod vector;
