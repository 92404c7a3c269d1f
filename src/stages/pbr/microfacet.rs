//! Reflection from a rough surface. Each lobe is given times pi, which the units of light cancel.
//! Twin: `shaders/pbr/microfacet.wgsl`.

use crate::stages::math::{Lanes, V3};

/// A smoother surface would mirror a point light in a spot smaller than any pixel.
const LEAST_ROUGHNESS: f32 = 0.05;

/// The unit directions to a light and to the viewer, and the one halfway between them.
#[derive(Clone, Copy)]
pub(crate) struct Directions<L> {
    pub to_light: V3<L>,
    pub to_eye: V3<L>,
    pub halfway: V3<L>,
}

#[inline(always)]
pub(crate) fn directions<L: Lanes>(to_light: V3<L>, to_eye: V3<L>) -> Directions<L> {
    Directions { to_light, to_eye, halfway: (to_light + to_eye).normalize() }
}

/// How a normal lies between those directions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Angles<L> {
    /// From 0 to 1.
    pub n_dot_l: L,
    /// Above 0.
    pub n_dot_v: L,
    /// The squared cosine and sine between the normal and the half vector. The sine comes from a
    /// cross product, since one minus the cosine would lose all its digits in a sharp highlight.
    pub cos2_h: L,
    pub sin2_h: L,
}

#[inline(always)]
pub(crate) fn angles<L: Lanes>(normal: V3<L>, directions: &Directions<L>) -> Angles<L> {
    let (along, across) = (normal.dot(directions.halfway), normal.cross(directions.halfway));
    Angles {
        n_dot_l: normal.dot(directions.to_light).saturate(),
        n_dot_v: facing_cosine(normal, directions.to_eye),
        cos2_h: along * along,
        sin2_h: across.dot(across),
    }
}

/// The cosine to the viewer. Interpolated and mapped normals can face away, so it has a floor.
#[inline(always)]
pub(crate) fn facing_cosine<L: Lanes>(normal: V3<L>, to_eye: V3<L>) -> L {
    normal.dot(to_eye).clamp(1.0 / 1024.0, 1.0)
}

/// How far Fresnel reflectance has gone from its head-on value to its grazing one (Schlick, 1994).
#[inline(always)]
pub(crate) fn schlick<L: Lanes>(cosine: L) -> L {
    let rest = (1.0 - cosine).saturate();
    (rest * rest) * (rest * rest) * rest
}

/// Pi times the GGX distribution (Walter et al., 2007) times the height-correlated Smith visibility
/// (Heitz, 2014).
#[inline(always)]
pub(crate) fn ggx<L: Lanes>(angles: &Angles<L>, roughness: L) -> L {
    let Angles { n_dot_l, n_dot_v, cos2_h, sin2_h } = *angles;
    let roughness = roughness.max(LEAST_ROUGHNESS);
    let alpha = roughness * roughness;
    let alpha2 = alpha * alpha;
    let spread = (cos2_h * alpha2 + sin2_h).max(alpha2);
    let masking = n_dot_l * (n_dot_v * n_dot_v * (1.0 - alpha2) + alpha2).sqrt()
        + n_dot_v * (n_dot_l * n_dot_l * (1.0 - alpha2) + alpha2).sqrt();
    0.5 * alpha2 / (spread * spread * masking)
}
