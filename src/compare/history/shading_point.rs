//! Runs the stages again at one pixel, and keeps what they find on the way.

use crate::frame::{Light, PBR_PATH};
use crate::stages::classic::interpolate::{Facet, Surface, surface_at};
use crate::stages::classic::light::view_direction;
use crate::stages::classic::texture::{Footprint, Texels};
use crate::stages::classic::viewport::pixel_centre;
use crate::stages::effects::occluders::{Occluders, occluders_at};
use crate::stages::math::V3;
use crate::stages::pbr::bsdf::{Bsdf, bsdf_at};
use crate::stages::pbr::inputs::Inputs;
use crate::stages::primitive::{Interpolated, Primitive};

/// A triangle at the centre of one pixel, as the stages find it.
pub(super) struct ShadingPoint<'a> {
    pub primitive: Primitive<'a>,
    pub pixel: [u32; 2],
    pub facet: Facet<f32>,
    pub weights: V3<f32>,
    pub surface: Surface<f32>,
    pub footprints: [Footprint<f32>; 2],
    pub texels: Texels<f32>,
    pub bsdf: Bsdf<f32>,
    pub occluders: Occluders<'a, f32>,
}

impl<'a> ShadingPoint<'a> {
    pub(super) fn new(primitive: Primitive<'a>, pixel: [u32; 2]) -> Self {
        let (frame, material, centre) =
            (primitive.frame, primitive.material(), pixel_centre(pixel));
        let Interpolated { facet, weights, footprints } = primitive.interpolate(pixel);
        let texels = primitive.sample_maps(&footprints);
        let (surface, tangent) =
            (surface_at(material, &facet, weights), primitive.tangent(weights));
        let inputs = Inputs { material, surface: &surface, tangent: &tangent, texels: &texels };
        let mut bsdf = bsdf_at(frame, &inputs, view_direction(&frame.globals, centre).normalize());
        if !material.has(PBR_PATH) {
            bsdf.normal = surface.normal_view;
        }
        let occluders = occluders_at(frame, material, &surface, centre);
        Self { primitive, pixel, facet, weights, surface, footprints, texels, bsdf, occluders }
    }

    /// The frame's lights, each with its index.
    pub(super) fn lights(&self) -> impl Iterator<Item = (usize, &Light)> {
        self.primitive.frame.globals.lights().iter().enumerate()
    }
}
