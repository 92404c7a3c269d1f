//! Reads a material's values at one point: each is a factor times a map.
//! Twin: `shaders/pbr/inputs.wgsl`.

use super::tangent::Tangent;
use crate::frame::Material;
use crate::stages::classic::interpolate::{Surface, weigh};
use crate::stages::classic::texture::{Texels, apply_map};
use crate::stages::math::{Lanes, V3};

/// A material, and all that it varies with at one point.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a, L> {
    pub material: &'a Material,
    pub surface: &'a Surface<L>,
    pub tangent: &'a Tangent<L>,
    pub texels: &'a Texels<L>,
}

/// `factor`, times one channel of a slot's texel if the slot is used.
#[inline(always)]
pub(super) fn mapped_value<L: Lanes>(inputs: &Inputs<L>, factor: f32, slot: usize) -> L {
    let (map, texel) = (&inputs.material.maps[slot], &inputs.texels[slot]);
    if !map.is_used() {
        return inputs.surface.side.broadcast(factor);
    }
    let channel = match map.channel {
        0 => texel.rgb.x,
        1 => texel.rgb.y,
        2 => texel.rgb.z,
        _ => texel.alpha,
    };
    ((channel * map.gain + map.base) * factor).saturate()
}

#[inline(always)]
pub(super) fn mapped_color<L: Lanes>(inputs: &Inputs<L>, factor: [f32; 3], slot: usize) -> V3<L> {
    apply_map(V3::broadcast(inputs.surface.side, &factor), inputs.material, slot, inputs.texels)
}

/// The surface's normal, turned as the normal map in a slot says.
#[inline(always)]
pub(super) fn mapped_normal<L: Lanes>(inputs: &Inputs<L>, slot: usize) -> V3<L> {
    let Surface { normal_view: normal, side, .. } = *inputs.surface;
    let (map, Tangent { direction, handedness }) = (&inputs.material.maps[slot], *inputs.tangent);
    if !map.is_used() {
        return normal;
    }
    let stored = 2.0 * inputs.texels[slot].rgb - 1.0;
    let tangent = (direction - normal * normal.dot(direction)).normalize();
    let signed_gain = L::select(handedness.below(0.0), -map.gain, map.gain);
    // Seen from behind, all three axes are reversed. The normal already is, and so the bitangent.
    let weights = V3::new(stored.x * map.gain * side, stored.y * signed_gain, stored.z);
    weigh(weights, &[tangent, normal.cross(tangent), normal]).normalize()
}
