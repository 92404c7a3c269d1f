//! Every bound on what a rasterizer may do, each with its cause. `docs/comparison.md` lists them too.
//! Those that vary from one adapter to the next are measured, and are in `Quirks`.

/// The relative error of one `f32` operation.
pub(super) const ROUNDING: f64 = f32::EPSILON as f64 / 2.0;

/// The error of a clip coordinate, relative to the sum of the sizes of its terms. However a driver
/// orders or fuses them, a term passes through the draw's offset, one product and three sums.
pub(super) const TRANSFORM: f64 = 5.0 * ROUNDING;

/// What each plane that cuts a triangle adds to that. In `a + t (b - a)`, the difference and the
/// product can be twice the size of a corner, and the sum once. An error in `t` stays on the edge.
pub(super) const CUT: f64 = 5.0 * ROUNDING;

/// The error of a place on the screen, relative to the picture's longer side: a reciprocal that may
/// be 2.5 units in the last place off, which is five roundings, then two products and a sum.
pub(super) const VIEWPORT: f64 = 8.0 * ROUNDING;

/// The relative error of an interpolated value: the same divide at the corners, then a product and
/// a sum along each axis, once to move the plane's origin and once to reach the sample.
pub(super) const INTERPOLATION: f64 = 14.0 * ROUNDING;

/// A plane's slopes are differences of products over an area that is one too. On a triangle of
/// length `l` and height `h` they cancel, which costs this much times `l / h` of the value's range.
pub(super) const SLOPE: f64 = 8.0 * ROUNDING;

/// The error of an area between a pixel's centre and an edge, relative to the sizes of its two
/// products. Each is rounded, and so is their difference.
pub(super) const AREA: f64 = 3.0 * ROUNDING;

/// In pixels: how far from the centre an exact back end may shade a triangle that does not hold it.
pub(super) const REACH: f64 = 1.0;

/// The share by which an exact back end's slopes of texture coordinates may be off, beyond their
/// rounding. It moves the mipmap level by less than the finest step that is measured of a sampler.
pub(super) const FOOTPRINT: f64 = 1.0 / 512.0;

/// The error of a cosine between two vectors that were each normalised, by a sum of squares, a root
/// and a divide. A highlight has three such cosines, and its exponent multiplies their error.
pub(super) const COSINE: f64 = 16.0 * ROUNDING;

/// The error of a place that is looked up in a shadow map, an occlusion image or the ground's map,
/// relative to the size of its coordinates. It is transformed to view space, interpolated, and then
/// transformed and projected into the map.
pub(super) const POSITION: f64 = 2.0 * TRANSFORM + INTERPOLATION + VIEWPORT;

/// How far from the picture's centre a rasterizer with a guard band may leave a corner, in pixels.
/// Direct3D's positions have 16 bits before the point, and a sign is one of them.
pub(super) const GUARD_BAND: f64 = 32768.0;

/// A sampler may hold a coordinate as a 16-bit fraction of the image, as SwiftShader does. It is
/// cut off once on the way in, and once more when half a texel is taken from it.
pub(super) const TEXTURE_COORDINATE: f32 = 2.0 / 65536.0;

/// In 8-bit levels. A sampler may keep only eight bits after each of its three blends (across, down
/// and between mipmap levels), as Mesa's does.
pub(super) const FILTER: f32 = 3.0;

/// In 8-bit levels: half a level for rounding, which the shader does, and a tenth for the adapter's
/// own arithmetic in lighting and in the sRGB curve.
pub(super) const TARGET: f32 = 0.6;

/// In linear light, for the `f32` arithmetic of blending layers and averaging samples.
pub(super) const BLEND: f32 = 1.0 / 262_144.0;
