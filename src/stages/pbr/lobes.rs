//! The lobes that glTF's extensions add to the metallic-roughness base. Each has a function that
//! finds it at a point, and others for what it reflects; `bsdf` stacks them.
//! Twin: `shaders/pbr/lobes.wgsl`.

use super::environment::{albedos, mirrored};
use super::inputs::{Inputs, mapped_color, mapped_normal, mapped_value};
use super::microfacet::{Angles, Directions, angles, facing_cosine, ggx, schlick};
use crate::frame::*;
use crate::model::PLAIN_F0;
use crate::stages::math::{Lanes, TINY, V3, exponential, logarithm};

/// A layer of varnish over all else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coat<L> {
    /// The share of the light that it reflects toward the viewer.
    pub share: L,
    pub roughness: L,
    pub normal: V3<L>,
}

#[inline(always)]
pub(super) fn coat_at<L: Lanes>(inputs: &Inputs<L>, to_eye: V3<L>) -> Coat<L> {
    let (pbr, normal) = (&inputs.material.pbr, mapped_normal(inputs, COAT_NORMAL_MAP));
    let fresnel = schlick(facing_cosine(normal, to_eye)) * (1.0 - PLAIN_F0) + PLAIN_F0;
    let share = mapped_value(inputs, pbr.coat, COAT_MAP) * fresnel;
    Coat { share, roughness: mapped_value(inputs, pbr.coat_roughness, COAT_ROUGHNESS_MAP), normal }
}

#[inline(always)]
pub(super) fn coat_direct<L: Lanes>(coat: &Coat<L>, directions: &Directions<L>) -> L {
    let angles = angles(coat.normal, directions);
    ggx(&angles, coat.roughness) * angles.n_dot_l * coat.share
}

#[inline(always)]
pub(super) fn coat_environment<L: Lanes>(frame: &Frame, coat: &Coat<L>, to_eye: V3<L>) -> V3<L> {
    mirrored(frame, coat.normal, to_eye, coat.roughness) * coat.share
}

pub(crate) const LEAST_SHEEN_ROUGHNESS: f32 = 0.07;

/// The fibres of cloth, between the coat and the base.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sheen<L> {
    pub color: V3<L>,
    pub roughness: L,
    /// The share of a uniform light that its lobe reflects, if it is white.
    pub albedo: L,
}

#[inline(always)]
pub(super) fn sheen_at<L: Lanes>(frame: &Frame, inputs: &Inputs<L>, n_dot_v: L) -> Sheen<L> {
    let pbr = &inputs.material.pbr;
    let roughness = mapped_value(inputs, pbr.sheen_roughness, SHEEN_ROUGHNESS_MAP);
    let albedo = albedos(frame.hdr_texels(), n_dot_v, roughness).sheen;
    Sheen { color: mapped_color(inputs, pbr.sheen, SHEEN_MAP), roughness, albedo }
}

/// Pi times the "Charlie" distribution of fibres (Conty and Kulla, 2017) times Ashikhmin and
/// Premoze's visibility (2007).
#[inline(always)]
pub(crate) fn charlie<L: Lanes>(angles: &Angles<L>, roughness: L) -> L {
    let Angles { n_dot_l, n_dot_v, sin2_h, .. } = *angles;
    let roughness = roughness.max(LEAST_SHEEN_ROUGHNESS);
    let exponent = 0.5 / (roughness * roughness);
    let fibres = exponential((logarithm(sin2_h.clamp(TINY, 1.0)) * exponent).max(-40.0));
    (exponent + 1.0) * fibres / (4.0 * (n_dot_l + n_dot_v - n_dot_l * n_dot_v))
}

/// The share of the light through the roughest glass that is scattered and not seen through.
const FROSTING: f32 = 0.75;

/// Divides the light that enters a dielectric of this colour: some comes back out diffusely, and some
/// passes straight through.
#[inline(always)]
pub(super) fn transmit<L: Lanes>(inputs: &Inputs<L>, color: V3<L>, roughness: L) -> [V3<L>; 2] {
    let pbr = &inputs.material.pbr;
    let transmission = mapped_value(inputs, pbr.transmission, TRANSMISSION_MAP);
    let halvings = V3::splat(-mapped_value(inputs, 1.0, THICKNESS_MAP)) * pbr.absorption;
    let left = V3::new(exponential(halvings.x), exponential(halvings.y), exponential(halvings.z));
    let entering = color * left * transmission;
    let scattered = entering * (roughness * roughness * FROSTING);
    [color * (1.0 - transmission) + scattered, entering - scattered]
}
