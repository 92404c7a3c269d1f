//! Takes one triangle or stroke of a frame through the stages, on scalars: `for_each_set_up_triangle`
//! leads up to the rasterizer, and `shade` follows it. In WGSL, `compute/geometry.wgsl` and
//! `compute/shading.wgsl` call the stages in the same way.
//!
//! Lines under `cfg(test)` let a test plant a fault; skip them.
//! Twin: `shaders/primitive.wgsl`, for reading the mesh.

use super::classic::clip::clip;
use super::classic::interpolate::{
    Facet, barycentrics, footprint_at, make_facet, surface_at, weights_at,
};
use super::classic::raster::{SetUpTriangle, orient, set_up};
use super::classic::shade::light_at;
use super::classic::texture::{Footprint, Texels, sample_map};
use super::classic::transform::{ClipPoint, Corner, transform};
use super::classic::viewport::{DevicePoint, device_from_clip, pixel_centre};
use super::effects::centroid::keep_close;
use super::effects::occluders::cast_shadows;
use super::effects::stroke::{RECTANGLE_HALVES, Segment, make_segment, rectangle};
use super::fragment::{Shaded, shade_classic, shade_pbr, shade_stroke};
use super::math::V3;
use super::pbr::inputs::Inputs;
use super::pbr::tangent::{CornerExtra, Tangent, tangent_at, view_from_tangent, with_second_uv};
use crate::frame::*;

/// A triangle or a stroke, with all that says how it is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Primitive<'a> {
    pub frame: &'a Frame,
    pub instance: &'a Instance,
    pub draw: &'a Draw,
    /// Its place in the instance's mesh.
    pub index: u32,
}

/// A triangle at one pixel: the point that is shaded, as its corners' weights, and the pixel's
/// footprint in the first and the second set of texture coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Interpolated {
    pub facet: Facet<f32>,
    pub weights: V3<f32>,
    pub footprints: [Footprint<f32>; 2],
}

/// Every primitive that the frame draws, in order of id.
/// No twin: the host dispatches a thread for each primitive.
pub(crate) fn primitives(frame: &Frame) -> impl Iterator<Item = Primitive<'_>> {
    frame.instances.iter().flat_map(move |instance| {
        instance.draws.iter().flat_map(move |draw| {
            let indices = draw.first..draw.first + draw.count;
            indices.map(move |index| Primitive { frame, instance, draw, index })
        })
    })
}

/// The stages, in order.
impl Primitive<'_> {
    /// Transforms, clips, divides by w, culls and sets up.
    pub(crate) fn for_each_set_up_triangle(&self, mut emit: impl FnMut(SetUpTriangle)) {
        self.for_each_screen_triangle(|corners| {
            orient(&corners, self.facing()).iter().map(set_up).for_each(&mut emit);
        });
    }

    /// Hands over the triangles that it has on the screen, even those without area.
    pub(crate) fn for_each_screen_triangle(&self, mut emit: impl FnMut([DevicePoint<f32>; 3])) {
        if self.instance.shape == Shape::Triangles {
            let polygon = clip(&self.transform());
            let device = |point| device_from_clip(self.frame.globals.size, point);
            #[cfg(all(test, feature = "gpu"))]
            let device = |point| super::planted::in_corner(device(point));
            // What is left is convex, so a fan of triangles fills it.
            if let [first, rest @ ..] = polygon.corners() {
                rest.windows(2).for_each(|pair| emit([first, &pair[0], &pair[1]].map(device)));
            }
        } else if let Some(segment) = self.segment() {
            let corners = rectangle(&segment, self.material().width);
            RECTANGLE_HALVES.iter().for_each(|half| emit(half.map(|corner| corners[corner])));
        }
    }

    /// The colour at a pixel, which all of its samples share. The primitive must be in view.
    pub(crate) fn shade(&self, pixel: [u32; 2]) -> Shaded<f32> {
        if self.instance.shape == Shape::Strokes {
            let segment = self.segment().expect("a stroke that covers a sample has a segment");
            return shade_stroke(self.frame, self.material(), &segment, pixel_centre(pixel));
        }
        let Interpolated { facet, weights, footprints } = self.interpolate(pixel);
        self.shade_point(&facet, weights, &self.sample_maps(&footprints), pixel_centre(pixel))
    }

    /// Finds the point of a triangle that a pixel shows.
    pub(crate) fn interpolate(&self, pixel: [u32; 2]) -> Interpolated {
        let (globals, facet, centre) = (&self.frame.globals, self.facet(), pixel_centre(pixel));
        let at = barycentrics(globals.size, &facet, centre);
        // With four samples, the pixel's centre can lie outside; the point must stay near it.
        let weights = keep_close(globals, &facet, &at, weights_at(at.areas));
        let footprint = |facet: &Facet<f32>| footprint_at(globals.size, facet, &at, weights);
        let first =
            if self.material().has(TEXTURED) { footprint(&facet) } else { Footprint::default() };
        let second = self.extras().map_or(first, |it| footprint(&with_second_uv(&facet, &it)));
        let found = Interpolated { facet, weights: weights.0, footprints: [first, second] };
        #[cfg(all(test, feature = "gpu"))]
        let found = super::planted::in_interpolation(globals.size, centre, found);
        found
    }

    /// Filters each of the material's textures over the pixel's footprint.
    pub(crate) fn sample_maps(&self, footprints: &[Footprint<f32>; 2]) -> Texels<f32> {
        let (mut texels, material) = (Texels::default(), self.material());
        for (slot, map) in material.maps.iter().enumerate().filter(|_| material.has(TEXTURED)) {
            if map.is_filtered() {
                let footprint = &footprints[usize::from(map.has(MAP_SECOND_UV))];
                texels[slot] =
                    sample_map(&self.frame.textures[map.texture as usize], map, footprint);
            } else if map.is_used() {
                texels[slot] = texels[slot - 1];
            }
        }
        texels
    }

    /// Lights the point that has these weights, and multiplies by its material and its texels.
    pub(crate) fn shade_point(
        &self,
        facet: &Facet<f32>,
        weights: V3<f32>,
        texels: &Texels<f32>,
        centre: [f32; 2],
    ) -> Shaded<f32> {
        let (frame, material) = (self.frame, self.material());
        let surface = &surface_at(material, facet, weights);
        if material.has(PBR_PATH) {
            let tangent = &self.tangent(weights);
            return shade_pbr(frame, &Inputs { material, surface, tangent, texels }, &centre);
        }
        let mut light = light_at(&frame.globals, material, facet, weights, surface, centre);
        let mut occlusion = 1.0;
        if material.has(SHADOWED | OCCLUDED) {
            (light, occlusion) = cast_shadows(frame, material, surface, &light, centre);
        }
        let texels = material.has(TEXTURED).then_some(texels);
        shade_classic(&frame.globals, material, surface, &light, occlusion, texels, centre)
    }
}

/// What the stages are given, from the frame and the mesh.
impl<'a> Primitive<'a> {
    /// `id` must be that of a primitive that is drawn.
    pub(crate) fn with_id(frame: &'a Frame, id: u32) -> Self {
        let (instance, draw) = frame.locate(id);
        Self { frame, instance, draw, index: id - instance.first_id }
    }

    #[inline]
    pub(crate) fn id(&self) -> u32 {
        self.instance.first_id + self.index
    }

    #[inline]
    pub(crate) fn material(&self) -> &'a Material {
        self.frame.material(self.draw)
    }

    /// Which triangles are kept, as [`orient`] takes it.
    pub(crate) fn facing(&self) -> i32 {
        let culled = self.instance.shape == Shape::Triangles && self.material().has(CULLED);
        if culled { self.instance.placement.winding as i32 } else { 0 }
    }

    /// With the draw's offset added.
    #[inline(always)]
    pub(crate) fn corner(&self, vertex: u32) -> Corner<f32> {
        let mesh = &self.instance.mesh;
        let stored = &mesh.vertices[vertex as usize];
        Corner {
            position: V3::from(stored.position) + self.draw.offset,
            normal: stored.normal.into(),
            uv: stored.uv,
            color: mesh.colors.get(vertex as usize).map_or(-1, |&bytes| i32::from_le_bytes(bytes)),
        }
    }

    /// A triangle's three corners.
    #[inline(always)]
    pub(crate) fn corners(&self) -> [Corner<f32>; 3] {
        let [a, b, c] = self.instance.mesh.triangles[self.index as usize];
        [self.corner(a), self.corner(b), self.corner(c)]
    }

    pub(crate) fn transform(&self) -> [ClipPoint<f32>; 3] {
        transform(&self.instance.placement, &self.corners())
    }

    #[inline(always)]
    pub(crate) fn facet(&self) -> Facet<f32> {
        make_facet(self.frame.globals.shading, &self.instance.placement, &self.corners())
    }

    /// If the material has `VERTEX_EXTRAS`. The tangents are in view space.
    pub(crate) fn extras(&self) -> Option<[CornerExtra<f32>; 3]> {
        let Instance { mesh, placement, .. } = self.instance;
        let extra = |vertex: u32| {
            let stored = mesh.extras.get(vertex as usize).copied().unwrap_or_default();
            let [x, y, z, handedness] = stored.tangent;
            let tangent = Tangent { direction: V3::new(x, y, z), handedness };
            CornerExtra { tangent: view_from_tangent(placement, tangent), uv: stored.uv }
        };
        self.material().has(VERTEX_EXTRAS).then(|| mesh.triangles[self.index as usize].map(extra))
    }

    pub(crate) fn tangent(&self, weights: V3<f32>) -> Tangent<f32> {
        self.extras().map_or_else(Tangent::default, |extras| tangent_at(&extras, weights))
    }

    /// A stroke's two ends on the screen; `None` if it is not drawn.
    pub(crate) fn segment(&self) -> Option<Segment> {
        let Instance { mesh, placement, .. } = self.instance;
        let vertices = mesh.strokes.get(self.index);
        let has_faces = [vertices[2] != vertices[0], vertices[3] != vertices[0]];
        let corners = vertices.map(|vertex| self.corner(vertex));
        make_segment(&self.frame.globals, placement, self.material(), &corners, has_faces)
    }
}
