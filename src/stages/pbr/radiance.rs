//! Adds up what a point reflects of the lights and of the environment.
//! Twin: `shaders/pbr/radiance.wgsl`.

use super::bsdf::{bsdf_at, reflect_environment, reflect_light};
use super::environment::prefiltered;
use super::inputs::Inputs;
use crate::frame::{Frame, Material, TRANSMISSIVE};
use crate::stages::classic::light::{incident, view_direction};
use crate::stages::classic::shade::Terms;
use crate::stages::effects::a_buffer::pack_tint;
use crate::stages::effects::occluders::{light_visibility, occluders_at};
use crate::stages::math::{Ints, Lanes, TINY, V3};

/// The light that leaves a point toward the viewer.
pub(crate) struct Radiance<L: Lanes> {
    /// The ambient term is the diffuse reflection of the environment, whose mirror image is in the
    /// specular term.
    pub terms: Terms<L>,
    /// Their sum, as a fragment's colour with straight alpha, and an A-buffer's tint.
    pub light: V3<L>,
    pub alpha: L,
    pub tint: L::Ints,
    /// After the normal map.
    pub normal: V3<L>,
}

#[inline(always)]
pub(crate) fn radiance<L: Lanes>(frame: &Frame, inputs: &Inputs<L>, pixel: [L; 2]) -> Radiance<L> {
    let (globals, Inputs { material, surface, .. }) = (&frame.globals, *inputs);
    let bsdf = bsdf_at(frame, inputs, view_direction(globals, pixel).normalize());
    let (around, entering) = reflect_environment(frame, material, &bsdf);
    let occluders = occluders_at(frame, material, surface, pixel);
    // An occlusion map and the occlusion pass see the same creases.
    let occlusion = bsdf.occlusion.min(occluders.occlusion);
    let ambient = around.diffuse * (occlusion * globals.environment.diffuse);
    let mut diffuse = V3::splat(occlusion.broadcast(0.0));
    let mut specular = around.specular * occlusion;
    for (index, light) in globals.lights().iter().enumerate() {
        let (to_light, mut color) = incident(light, surface.position_view);
        let reflected = reflect_light(material, &bsdf, light, to_light);
        if L::any((reflected.diffuse + reflected.specular).max_element().above(0.0)) {
            color = color * light_visibility(&occluders, index);
        }
        diffuse = diffuse + reflected.diffuse * color;
        specular = specular + reflected.specular * color;
    }
    let (diffuse, emissive) =
        (diffuse * globals.environment.diffuse, bsdf.emissive * bsdf.under_coat);
    let terms = Terms { ambient, diffuse, specular, emissive };
    let (mut light, mut alpha, mut tint) = (terms.sum(), bsdf.alpha, occlusion.bits().broadcast(0));
    if material.has(TRANSMISSIVE) {
        // Glass is a layer whose alpha stops what no channel lets through, and whose tint stops the
        // rest. A bright reflection hides what is behind it, too.
        let passing = (bsdf.transmitted * entering).saturate();
        let clearest = passing.max_element().max(TINY);
        let glare = light.max_element() * globals.exposure;
        let cover = (1.0 - clearest).max(glare).clamp(1.0 / 255.0, 1.0);
        let white = V3::splat(cover.broadcast(1.0));
        tint = pack_tint(white.lerp(passing * (1.0 / clearest), alpha.saturate()));
        (light, alpha) = (light * (1.0 / cover), alpha * cover);
    }
    Radiance { terms, light, alpha, tint, normal: bsdf.normal }
}

/// The panorama behind a pixel, blurred by the material's roughness, plus its emissive colour.
#[inline(always)]
pub(crate) fn sky_radiance<L: Lanes>(frame: &Frame, material: &Material, to_eye: V3<L>) -> V3<L> {
    let (light, blur) = (&frame.globals.environment, to_eye.x.broadcast(material.pbr.roughness));
    prefiltered(light, frame.hdr_texels(), -1.0 * to_eye, blur) + material.emissive
}
