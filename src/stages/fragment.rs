//! Gives a fragment its colour: puts the effects and the tone map around the classic or the physically
//! based shading. Twin: `shaders/fragment.wgsl`.

use super::classic::blend::premultiply;
use super::classic::interpolate::Surface;
use super::classic::light::{Illumination, view_direction};
use super::classic::shade::{Terms, apply_light, material_colors, opacity};
use super::classic::texture::Texels;
use super::effects::ground::ground_shade;
use super::effects::occluders::{occlude, occlusion_at};
use super::effects::stroke::{Segment, StrokePoint, is_in_gap, light_stroke, stroke_at};
use super::effects::style::{OVERDRAW_HEAT, restyle, tint_back};
use super::math::{Ints, Lanes, Rgba, V3};
use super::pbr::inputs::Inputs;
use super::pbr::radiance::{Radiance, radiance, sky_radiance};
use super::pbr::tone::tone_map;
use crate::frame::*;

/// A fragment's colour, and the light that was added up for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shaded<L: Lanes> {
    pub terms: Terms<L>,
    /// Linear, with premultiplied alpha.
    pub color: Rgba<L>,
    /// As an A-buffer's `Fragment` has it.
    pub tint: L::Ints,
}

/// For a material without `PBR_PATH`. `occlusion` is read only if it has `OCCLUDED`.
#[inline(always)]
pub(crate) fn shade_classic<L: Lanes>(
    globals: &Globals,
    material: &Material,
    surface: &Surface<L>,
    light: &Illumination<L>,
    occlusion: L,
    texels: Option<&Texels<L>>,
    pixel: [L; 2],
) -> Shaded<L> {
    let mut colors = material_colors(material, surface.color.rgb, texels, light);
    colors.ambient = tint_back(material, surface.side, colors.ambient);
    colors.diffuse = tint_back(material, surface.side, colors.diffuse);
    let terms = occlude(material, apply_light(globals, material, colors, light), occlusion);
    let alpha = opacity(material, surface.color.alpha, texels);
    let color = finish(globals, material, surface, pixel, terms.sum(), alpha);
    Shaded { terms, color, tint: alpha.bits().broadcast(0) }
}

/// For a material with `PBR_PATH`.
#[inline(never)]
pub(crate) fn shade_pbr<L: Lanes>(frame: &Frame, inputs: &Inputs<L>, pixel: &[L; 2]) -> Shaded<L> {
    let (globals, material) = (&frame.globals, inputs.material);
    if material.has(SKY) {
        return shade_sky(frame, inputs, pixel);
    }
    pixel[0].kernel(
        #[inline(always)]
        || {
            let Radiance { terms, light, alpha, tint, normal } = radiance(frame, inputs, *pixel);
            let surface = Surface { normal_view: normal, ..*inputs.surface };
            let color = finish(globals, material, &surface, *pixel, light, alpha);
            Shaded { terms, color, tint }
        },
    )
}

/// The environment itself, as the background. The ground darkens it.
#[inline(never)]
fn shade_sky<L: Lanes>(frame: &Frame, inputs: &Inputs<L>, &pixel: &[L; 2]) -> Shaded<L> {
    let (globals, material) = (&frame.globals, inputs.material);
    pixel[0].kernel(
        #[inline(always)]
        || {
            let (zero, one) = (pixel[0].broadcast(0.0), pixel[0].broadcast(1.0));
            let emissive = sky_radiance(frame, material, view_direction(globals, pixel));
            let mut color = finish(globals, material, inputs.surface, pixel, emissive, one);
            if material.has(SHADOWED) {
                color.rgb = color.rgb * (1.0 - ground_shade(frame, pixel));
            }
            let none = V3::splat(zero);
            let terms = Terms { ambient: none, diffuse: none, specular: none, emissive };
            Shaded { terms, color, tint: zero.bits() }
        },
    )
}

/// For a line or a point, at a pixel's centre.
pub(crate) fn shade_stroke(
    frame: &Frame,
    material: &Material,
    segment: &Segment,
    pixel: [f32; 2],
) -> Shaded<f32> {
    let shaded = shade_stroke_point(frame, material, &stroke_at(segment, pixel), pixel);
    if is_in_gap(material, segment, pixel) {
        Shaded { color: Rgba::default(), ..shaded }
    } else {
        shaded
    }
}

/// Twin: part of `shade_stroke`.
#[inline(always)]
pub(crate) fn shade_stroke_point<L: Lanes>(
    frame: &Frame,
    material: &Material,
    point: &StrokePoint<L>,
    pixel: [L; 2],
) -> Shaded<L> {
    let (surface, light) = light_stroke(&frame.globals, material, point);
    let occlusion = occlusion_at(frame, material, point.distance, surface.side, pixel);
    shade_classic(&frame.globals, material, &surface, &light, occlusion, None, pixel)
}

/// Makes a fragment's colour of the light that leaves a point.
#[inline(always)]
fn finish<L: Lanes>(
    globals: &Globals,
    material: &Material,
    surface: &Surface<L>,
    pixel: [L; 2],
    light: V3<L>,
    alpha: L,
) -> Rgba<L> {
    let toned = if material.has(TONE_MAPPED) { tone_map(globals, light) } else { light };
    let rgb = restyle(globals, material, surface, pixel, toned).saturate();
    match material.has(TRANSPARENT) {
        true if material.has(SHOW_OVERDRAW) => Rgba::broadcast(alpha, &OVERDRAW_HEAT),
        true => premultiply(rgb, alpha),
        false => Rgba { rgb, alpha: alpha.broadcast(1.0) },
    }
}
