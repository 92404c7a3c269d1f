//! Tells shading how much of each light reaches a point, from what the passes found.
//! Twin: `shaders/shadowing.wgsl`.

use super::lanes::Lanes;
use super::light::{Illumination, add_light, sight_line};
use super::occlusion::ambient_visibility;
use super::shade::Surface;
use super::shadow::{filter_shadow, make_receiver};
use super::vector::{TINY, V3};
use crate::frame::{
    Frame, Globals, Image, PAINT_OCCLUDED, PAINT_SHADOWED, Paint, SHADING_PHONG, SHADOW_FILL,
    SHADOW_PARALLEL,
};

/// One point of a surface, and what stands between it and the light.
#[derive(Clone, Copy)]
pub(crate) struct Shadowing<'a, L> {
    /// The share of the light from all around that arrives: 1 in the open.
    pub occlusion: L,
    frame: &'a Frame,
    takes_shadows: bool,
    position_view: V3<L>,
    normal_view: V3<L>,
}

impl<'a, L: Lanes> Shadowing<'a, L> {
    /// `normal_view` is of unit length and on the side that is seen, before any normal map.
    #[inline(always)]
    pub(crate) fn at(
        frame: &'a Frame,
        paint: &Paint,
        position_view: V3<L>,
        normal_view: V3<L>,
        pixel: [L; 2],
    ) -> Self {
        let position_view = match paint.has(PAINT_SHADOWED | PAINT_OCCLUDED) {
            true => at_pixel_centre(&frame.globals, position_view, normal_view, pixel),
            false => position_view,
        };
        let occlusion = occlusion_at(frame, paint, -position_view.z, normal_view.z, pixel);
        let takes_shadows = paint.has(PAINT_SHADOWED);
        Self { occlusion, frame, takes_shadows, position_view, normal_view }
    }

    /// The share of `Globals::lights[light]` that arrives.
    #[inline(always)]
    pub(crate) fn visibility(&self, light: usize) -> L {
        match self.frame.globals.effects.shadows[light].kind {
            SHADOW_FILL => self.occlusion,
            SHADOW_PARALLEL.. if self.takes_shadows => self.read_shadow(light),
            _ => self.occlusion.all(1.0),
        }
    }

    #[inline(never)]
    fn read_shadow(&self, light: usize) -> L {
        self.occlusion.kernel(
            #[inline(always)]
            || {
                let shadow = &self.frame.globals.effects.shadows[light];
                let receiver = make_receiver(shadow, self.position_view, self.normal_view);
                filter_shadow(shadow, &self.frame.images[Image::ShadowMaps], &receiver)
            },
        )
    }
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
    let (to_eye, [a, b, c, d]) = (sight_line(globals, pixel), globals.effects.sight_origin);
    let origin = V3::new(pixel[0] * a + b, pixel[1] * c + d, pixel[0].all(0.0));
    let beside = origin + to_eye.scale(position_view.z);
    let height = normal_view.dot(position_view - beside);
    beside + to_eye.scale(height / normal_view.dot(to_eye).at_least(1.0 / 16.0))
}

/// The share of the light from all around that a paint gets at a distance along the view axis.
/// `facing` is the z of the normal in view space.
#[inline(always)]
pub(crate) fn occlusion_at<L: Lanes>(
    frame: &Frame,
    paint: &Paint,
    distance: L,
    facing: L,
    pixel: [L; 2],
) -> L {
    match paint.has(PAINT_OCCLUDED) {
        true => read_occlusion(frame, distance, facing, pixel),
        false => distance.all(1.0),
    }
}

/// Twin: part of `occlusion_at`.
#[inline(never)]
fn read_occlusion<L: Lanes>(frame: &Frame, distance: L, facing: L, pixel: [L; 2]) -> L {
    distance.kernel(
        #[inline(always)]
        || {
            let (occlusion, words) =
                (&frame.globals.effects.occlusion, &frame.images[Image::Occlusion]);
            ambient_visibility(occlusion, words, distance, facing, pixel)
        },
    )
}

/// Takes shadows and occlusion from the light on a surface of the Phong reflection model. Flat and
/// Gouraud shading have lit it at other points, and lose the share that this pixel would.
#[inline(always)]
pub(crate) fn shadow_surface<L: Lanes>(
    frame: &Frame,
    paint: &Paint,
    surface: &mut Surface<L>,
    position_view: V3<L>,
    pixel: [L; 2],
) {
    if paint.has(PAINT_SHADOWED | PAINT_OCCLUDED) {
        // A copy goes out of line, so that the surface itself can stay in registers.
        *surface = relit(frame, paint, *surface, position_view, pixel);
    }
}

/// Twin: part of `shadow_surface`.
#[inline(never)]
fn relit<L: Lanes>(
    frame: &Frame,
    paint: &Paint,
    surface: Surface<L>,
    position_view: V3<L>,
    pixel: [L; 2],
) -> Surface<L> {
    pixel[0].kernel(
        #[inline(always)]
        || {
            let (globals, normal_view) = (&frame.globals, surface.normal_view);
            let shadowing = Shadowing::at(frame, paint, position_view, normal_view, pixel);
            let (to_eye, zero) = (sight_line(globals, pixel), V3::grey(pixel[0].all(0.0)));
            let dark = Illumination { diffuse: zero, specular: zero };
            let (mut open, mut seen) = (zero, dark);
            for (index, light) in globals.lights[..globals.light_count as usize].iter().enumerate()
            {
                let own = add_light(dark, light, paint, position_view, normal_view, to_eye);
                if L::any(own.diffuse.dot(V3::grey(zero.x + 1.0)).exceeds(0.0)) {
                    let visibility = shadowing.visibility(index);
                    open = open + own.diffuse;
                    seen.diffuse = seen.diffuse + own.diffuse.scale(visibility);
                    seen.specular = seen.specular + own.specular.scale(visibility);
                }
            }
            if globals.shading != SHADING_PHONG {
                let (ones, lost) = (V3::grey(zero.x + 1.0), open - seen.diffuse);
                let share = -lost.dot(ones) / open.dot(ones).at_least(TINY) + 1.0;
                seen.diffuse = surface.light.diffuse.scale(share);
                seen.specular = surface.light.specular.scale(share);
            }
            Surface { light: seen, occlusion: shadowing.occlusion, ..surface }
        },
    )
}
