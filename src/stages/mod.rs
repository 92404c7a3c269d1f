//! The pipeline's formulas. Each file has a twin at the same place under `shaders/`, whose functions
//! have the same names, or else a comment says which they are.
//!
//! | Module | Job |
//! | --- | --- |
//! | `primitive`, `fragment` | Call the stages in order, for one primitive and for one of its fragments |
//! | `pbr` | Physically based materials, light from the environment, and tone maps |
//! | `effects` | Shadows, occlusion, the ground, lines and points, glass and display styles |
//! | `classic` | The textbook pipeline. Start here |
//! | `math` | Lanes, vectors, and the logarithm |
//!
//! A module imports only from the rows below its own.
//!
//! `reference` runs the formulas on one value and `cpu` on sixteen. Each `+`, `-`, `*`, `/` and square
//! root is one IEEE operation here and in the twin, so regrouping a sum or using `mul_add` changes the
//! picture's bits. Lane code is `#[inline(always)]`, and free of closures, because it only gets the
//! instruction set of the kernel that it is inlined into.

pub(crate) mod classic;
pub(crate) mod effects;
pub(crate) mod fragment;
pub(crate) mod math;
pub(crate) mod pbr;
#[cfg(all(test, feature = "gpu"))]
pub(crate) mod planted;
pub(crate) mod primitive;
#[cfg(test)]
mod tests;
