//! The textbook pipeline, with the steps of `examples/tiny_rasterizer.rs` in its order and under its
//! names. `docs/reading-the-pipeline.md` sets each formula beside its Rust and its WGSL.
//!
//! | File | Functions | Job |
//! | --- | --- | --- |
//! | `transform` | `transform` | Takes the corners to clip space |
//! | `clip` | `clip` | Cuts away what is out of view |
//! | `viewport` | `device_from_clip` | Divides by w, and snaps to the screen |
//! | `raster` | `edge`, `is_inside`, `rasterize`, `depth_at` | Finds the samples that are covered, and the nearest triangle |
//! | `interpolate` | `barycentrics`, `weigh`, `weights_at` | Finds the point that a pixel shows |
//! | `shade` | `light_corners`, `light_at`, `apply_light` | Flat, Gouraud and Phong shading |
//! | `light` | `illuminate` | Phong's reflection model |
//! | `texture` | `bilinear`, `trilinear` | Filters a mipmap |
//! | `srgb` | `encode_srgb`, `decode_srgb` | Goes between light and bytes |
//! | `blend` | `over`, `resolve`, `encode_pixel` | Joins fragments into a pixel |
//!
//! `L` is one `f32`, or sixteen side by side. A name that ends in `_view` is in view space.

pub(crate) mod blend;
pub(crate) mod clip;
pub(crate) mod interpolate;
pub(crate) mod light;
pub(crate) mod raster;
pub(crate) mod shade;
pub(crate) mod srgb;
pub(crate) mod texture;
pub(crate) mod transform;
pub(crate) mod viewport;
