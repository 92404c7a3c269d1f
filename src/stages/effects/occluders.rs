//! Tells shading how much of each light reaches a point, from the shadow maps and the ambient
//! occlusion. Twin: `shaders/effects/occluders.wgsl`.

use super::occlusion::ambient_visibility;
use super::shadow_map::{filter_shadow, make_receiver};
use crate::frame::*;
use crate::stages::classic::interpolate::Surface;
use crate::stages::classic::light::{Illumination, add_light, view_direction};
use crate::stages::classic::shade::Terms;
use crate::stages::math::{Lanes, TINY, V3};

/// What stands between one point of a surface and the light.
#[derive(Clone, Copy)]
pub(crate) struct Occluders<'a, L> {
    /// The share of the light from all around that arrives: 1 in the open.
    pub occlusion: L,
    frame: &'a Frame,
    takes_shadows: bool,
    position_view: V3<L>,
    normal_view: V3<L>,
}

#[inline(always)]
pub(crate) fn occluders_at<'a, L: Lanes>(
    frame: &'a Frame,
    material: &Material,
    &Surface { mut position_view, normal_view, .. }: &Surface<L>,
    pixel: [L; 2],
) -> Occluders<'a, L> {
    if material.has(SHADOWED | OCCLUDED) {
        position_view = at_pixel_centre(&frame.globals, position_view, normal_view, pixel);
    }
    let occlusion = occlusion_at(frame, material, -position_view.z, normal_view.z, pixel);
    let takes_shadows = material.has(SHADOWED);
    Occluders { occlusion, frame, takes_shadows, position_view, normal_view }
}

/// The share of `Globals::lights[light]` that arrives.
#[inline(always)]
pub(crate) fn light_visibility<L: Lanes>(occluders: &Occluders<L>, light: usize) -> L {
    match occluders.frame.globals.effects.shadows[light].kind {
        SHADOW_FILL => occluders.occlusion,
        SHADOW_PARALLEL.. if occluders.takes_shadows => read_shadow(occluders, light),
        _ => occluders.occlusion.broadcast(1.0),
    }
}

/// Twin: part of `light_visibility`.
#[inline(never)]
fn read_shadow<L: Lanes>(occluders: &Occluders<L>, light: usize) -> L {
    occluders.occlusion.kernel(
        #[inline(always)]
        || {
            let Occluders { frame, position_view, normal_view, .. } = *occluders;
            let shadow = &frame.globals.effects.shadows[light];
            let receiver = make_receiver(shadow, position_view, normal_view);
            filter_shadow(shadow, &frame.images[Image::ShadowMaps], &receiver)
        },
    )
}

/// Where a pixel's line of sight meets the tangent plane at a point. If the pixel's centre lies
/// outside a triangle, the point that is shaded can be a pixel from it, and a shadow's edge would
/// show that.
#[inline(always)]
fn at_pixel_centre<L: Lanes>(
    globals: &Globals,
    position_view: V3<L>,
    normal_view: V3<L>,
    pixel: [L; 2],
) -> V3<L> {
    let (to_eye, [a, b, c, d]) = (view_direction(globals, pixel), globals.effects.sight_origin);
    let origin = V3::new(pixel[0] * a + b, pixel[1] * c + d, pixel[0].broadcast(0.0));
    let beside = origin + to_eye * position_view.z;
    let height = normal_view.dot(position_view - beside);
    beside + to_eye * (height / normal_view.dot(to_eye).max(1.0 / 16.0))
}

/// The share of the light from all around that a material gets at a distance along the view axis.
/// `facing` is the z of the normal in view space.
#[inline(always)]
pub(crate) fn occlusion_at<L: Lanes>(
    frame: &Frame,
    material: &Material,
    distance: L,
    facing: L,
    pixel: [L; 2],
) -> L {
    match material.has(OCCLUDED) {
        true => read_occlusion(frame, distance, facing, pixel),
        false => distance.broadcast(1.0),
    }
}

/// Twin: part of `occlusion_at`.
#[inline(never)]
fn read_occlusion<L: Lanes>(frame: &Frame, distance: L, facing: L, pixel: [L; 2]) -> L {
    let (occlusion, words) = (&frame.globals.effects.occlusion, &frame.images[Image::Occlusion]);
    distance.kernel(
        #[inline(always)]
        || ambient_visibility(occlusion, words, distance, facing, pixel),
    )
}

/// The light on a surface of Phong's model after shadows, and its ambient occlusion. Flat and Gouraud
/// shading have lit it at other points, and lose the share that this pixel would.
/// The material has `SHADOWED` or `OCCLUDED`.
#[inline(never)]
pub(crate) fn cast_shadows<L: Lanes>(
    frame: &Frame,
    material: &Material,
    surface: &Surface<L>,
    unshadowed: &Illumination<L>,
    pixel: [L; 2],
) -> (Illumination<L>, L) {
    pixel[0].kernel(
        #[inline(always)]
        || {
            let (globals, Surface { position_view, normal_view, .. }) = (&frame.globals, *surface);
            let occluders = occluders_at(frame, material, surface, pixel);
            let (to_eye, dark) = (view_direction(globals, pixel), Illumination::dark(pixel[0]));
            let (mut open, mut seen) = (dark.diffuse, dark);
            for (index, light) in globals.lights().iter().enumerate() {
                let mut own = dark;
                add_light(&mut own, (light, material), position_view, normal_view, to_eye);
                if L::any(own.diffuse.sum().above(0.0)) {
                    let visibility = light_visibility(&occluders, index);
                    open = open + own.diffuse;
                    seen.diffuse = seen.diffuse + own.diffuse * visibility;
                    seen.specular = seen.specular + own.specular * visibility;
                }
            }
            if globals.shading != SHADING_PHONG {
                let share = 1.0 - (open - seen.diffuse).sum() / open.sum().max(TINY);
                seen.diffuse = unshadowed.diffuse * share;
                seen.specular = unshadowed.specular * share;
            }
            (seen, occluders.occlusion)
        },
    )
}

/// Dims the ambient term. Without light, as on the points of a cloud, the diffuse one stands for it.
#[inline(always)]
pub(crate) fn occlude<L: Lanes>(material: &Material, terms: Terms<L>, occlusion: L) -> Terms<L> {
    match material.has(OCCLUDED) {
        true if material.has(UNLIT) => Terms { diffuse: terms.diffuse * occlusion, ..terms },
        true => Terms { ambient: terms.ambient * occlusion, ..terms },
        false => terms,
    }
}
