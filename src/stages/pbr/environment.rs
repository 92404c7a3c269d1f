//! Looks up prefiltered light from all around, and the albedos that weigh it: the two halves of the
//! split-sum approximation (Karis, 2013). [`crate::frame::EnvironmentLight`] has the layout.
//! Twin: `shaders/pbr/environment.wgsl`.

use crate::frame::{EnvironmentLight, Frame, LEAST_CELLS, ROUGHEST_LEVEL};
use crate::stages::classic::light::reflection;
use crate::stages::math::{Ints, Lanes, TINY, V3, linear_map};

/// The texels of the frame's HDR texture.
pub(crate) type HdrTexels = [[u8; 4]];

/// The share of a uniform light that each lobe reflects toward the viewer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Albedos<L> {
    /// GGX on a perfect mirror. It is less than 1, since light that bounces twice is not counted.
    pub whole: L,
    /// The part of that which Schlick's term gives to the grazing reflectance.
    pub grazing: L,
    pub sheen: L,
}

/// A texel of three 9-bit mantissas and one exponent, times a weight.
#[inline(always)]
fn weigh_hdr<L: Lanes>(word: L::Ints, weight: L) -> V3<L> {
    let scale = L::with_bits((((word >> 27) & 31) + 103) << 23) * weight;
    let mantissas = V3::new(
        L::from_ints(word & 511),
        L::from_ints((word >> 9) & 511),
        L::from_ints((word >> 18) & 511),
    );
    mantissas * scale
}

/// Interpolates a grid at a place from 0 to 1 across and down it. `start` is its first texel.
#[inline(never)]
fn look_up<L: Lanes>(texels: &HdrTexels, start: L::Ints, cells: L, place: &[L; 2]) -> V3<L> {
    cells.kernel(
        #[inline(always)]
        || {
            let (x, y) = (place[0].saturate() * cells, place[1].saturate() * cells);
            let (left, top) = (x.floor().min(cells - 1.0), y.floor().min(cells - 1.0));
            let (across, down, stride) = (x - left, y - top, cells.nearest_int() + 1);
            let upper = start + top.nearest_int() * stride + left.nearest_int();
            let (at, first) = (L::from_ints(upper), L::from_ints(upper).first_lane());
            let ([a, b], [c, d]) = if L::any(at.above(first) | at.below(first)) {
                (upper.gather_pair(texels), (upper + stride).gather_pair(texels))
            } else {
                // A smooth surface often stays within one cell in all lanes, which spares gathering.
                let [a, b] = (first as i32).gather_pair(texels);
                let [c, d] = ((first + cells.first_lane()) as i32 + 1).gather_pair(texels);
                ([upper.broadcast(a), upper.broadcast(b)], [upper.broadcast(c), upper.broadcast(d)])
            };
            let (back, up) = (1.0 - across, 1.0 - down);
            (weigh_hdr(a, back * up) + weigh_hdr(b, across * up))
                + (weigh_hdr(c, back * down) + weigh_hdr(d, across * down))
        },
    )
}

#[inline(always)]
pub(crate) fn albedos<L: Lanes>(texels: &HdrTexels, n_dot_v: L, roughness: L) -> Albedos<L> {
    let cells = n_dot_v.broadcast(LEAST_CELLS as f32);
    let found = look_up(texels, n_dot_v.bits().broadcast(0), cells, &[n_dot_v, roughness]);
    Albedos { whole: found.x, grazing: found.y, sheen: found.z }
}

/// Where a direction of any length lies in an octahedral map: the upper half of the sphere is the
/// diamond in the middle, and the lower half is folded out into the corners.
#[inline(always)]
fn octahedral<L: Lanes>(light: &EnvironmentLight, direction_view: V3<L>) -> [L; 2] {
    let V3 { x, y, z } = linear_map(&light.panorama_from_view, direction_view);
    let scale = 0.5 / (x.abs() + y.abs() + z.abs()).max(TINY);
    let below = (-y).max(0.0);
    [
        (x + L::select(x.below(0.0), -below, below)) * scale + 0.5,
        (z + L::select(z.below(0.0), -below, below)) * scale + 0.5,
    ]
}

/// `level` is a whole number.
#[inline(always)]
fn level_at<L: Lanes>(
    light: &EnvironmentLight,
    texels: &HdrTexels,
    place: &[L; 2],
    level: L,
) -> V3<L> {
    let (glossy, index) = (light.glossy_cells as i32, level.nearest_int());
    let cells = (index.broadcast(2 * glossy) >> index).at_least(LEAST_CELLS as i32);
    let cells = L::select_ints(level.above(0.0), cells, index.broadcast(light.mirror_cells as i32));
    let before = (index.broadcast(ROUGHEST_LEVEL as i32) - index) * (glossy + 1).pow(2);
    look_up(texels, before + (LEAST_CELLS as i32 + 1).pow(2), L::from_ints(cells), place)
}

/// The level for a roughness. Levels lie closer where it is low, and a small change shows most.
#[inline(always)]
pub(crate) fn level_for<L: Lanes>(roughness: L) -> L {
    roughness * (1.5 - 0.5 * roughness) * ROUGHEST_LEVEL as f32
}

/// The panorama's mean radiance over a GGX lobe around a direction of any length. At roughness 1
/// that lobe is a cosine, so this is also what lights a matt surface with that normal.
#[inline(always)]
pub(crate) fn prefiltered<L: Lanes>(
    light: &EnvironmentLight,
    texels: &HdrTexels,
    direction_view: V3<L>,
    roughness: L,
) -> V3<L> {
    if light.mirror_cells == 0 {
        return V3::splat(roughness.broadcast(0.0));
    }
    let place = octahedral(light, direction_view);
    let wanted = level_for(roughness).clamp(0.0, ROUGHEST_LEVEL as f32);
    let level = wanted.floor();
    let sharper = level_at(light, texels, &place, level);
    if !L::any(wanted.above(level)) {
        return sharper;
    }
    let next = (level + 1.0).clamp(0.0, ROUGHEST_LEVEL as f32);
    sharper.lerp(level_at(light, texels, &place, next), wanted - level)
}

/// What lights a matt surface that has this normal.
#[inline(always)]
pub(crate) fn irradiance<L: Lanes>(frame: &Frame, normal: V3<L>) -> V3<L> {
    let light = &frame.globals.environment;
    prefiltered(light, frame.hdr_texels(), normal, normal.x.broadcast(1.0)) + light.even
}

/// The environment as a glossy lobe sees it. The rougher the lobe is, the more it leans from the
/// mirror direction toward the normal.
#[inline(always)]
pub(crate) fn mirrored<L: Lanes>(
    frame: &Frame,
    normal: V3<L>,
    to_eye: V3<L>,
    roughness: L,
) -> V3<L> {
    let (light, alpha) = (&frame.globals.environment, roughness * roughness);
    let mirror = reflection(normal, to_eye, normal.dot(to_eye));
    let direction = mirror.lerp(normal, alpha * (0.5 * alpha + 0.5));
    prefiltered(light, frame.hdr_texels(), direction, roughness) + light.even
}
