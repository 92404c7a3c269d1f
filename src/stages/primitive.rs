//! Takes one triangle or stroke of a frame through the stages, on scalars.
//! Twin: `shaders/primitive.wgsl`.

use super::clip::clip_triangle;
use super::interpolate::{Corner, Facet, light_corners, make_facet, surface_at, weights_at};
use super::point::{Extra, Tangent, point_at, second_footprint, view_from_extra};
use super::radiance::shade_per_pixel;
use super::raster::{SetUpTriangle, orient, set_up};
use super::shade::{Shaded, shade};
use super::shadowing::shadow_surface;
use super::stroke::{RECTANGLE_HALVES, Segment, make_segment, rectangle, shade_stroke};
use super::texture::{Footprint, Texels, sample_maps};
use super::transform::{ClipPoint, DevicePoint, clip_from_model, device_from_clip};
use super::vector::V3;
use crate::frame::{
    Draw, Frame, Instance, PAINT_CULL, PAINT_EXTRAS, PAINT_PER_PIXEL, PAINT_TEXTURED, Paint, Shape,
};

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
            (draw.first..draw.first + draw.count).map(move |index| Primitive {
                frame,
                instance,
                draw,
                index,
            })
        })
    })
}

/// The place of a pixel's centre.
/// No twin: each shader works this out where it needs it.
pub(crate) fn pixel_centre(pixel: [u32; 2]) -> [f32; 2] {
    pixel.map(|coordinate| coordinate as f32 + 0.5)
}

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
    pub(crate) fn paint(&self) -> &'a Paint {
        self.frame.paint(self.draw)
    }

    /// Which triangles are kept, as [`orient`] takes it.
    pub(crate) fn facing(&self) -> i32 {
        let culled = self.instance.shape == Shape::Triangles && self.paint().has(PAINT_CULL);
        if culled { self.instance.placement.winding as i32 } else { 0 }
    }

    #[inline(always)]
    pub(crate) fn corner(&self, vertex: u32) -> Corner<f32> {
        let mesh = &self.instance.mesh;
        let stored = &mesh.vertices[vertex as usize];
        Corner {
            position: V3::from(stored.position) + V3::from(self.draw.offset),
            normal: stored.normal.into(),
            uv: stored.uv,
            color: mesh.colors.get(vertex as usize).map_or(-1, |&bytes| i32::from_le_bytes(bytes)),
        }
    }

    /// For a triangle.
    #[inline(always)]
    pub(crate) fn corners(&self) -> [Corner<f32>; 3] {
        let [a, b, c] = self.instance.mesh.triangles[self.index as usize];
        [self.corner(a), self.corner(b), self.corner(c)]
    }

    /// For a triangle.
    pub(crate) fn clip_corners(&self) -> [ClipPoint<f32>; 3] {
        self.corners().map(|corner| clip_from_model(&self.instance.placement, corner.position))
    }

    /// For a triangle.
    #[inline(always)]
    pub(crate) fn facet(&self) -> Facet<f32> {
        make_facet(self.frame.globals.shading, &self.instance.placement, &self.corners())
    }

    /// For a triangle whose paint has `PAINT_EXTRAS`. The tangents are in view space.
    pub(crate) fn extras(&self) -> Option<[Extra<f32>; 3]> {
        let mesh = &self.instance.mesh;
        let extra = |vertex: u32| {
            let stored = mesh.extras.get(vertex as usize).copied().unwrap_or_default();
            let [x, y, z, handedness] = stored.tangent;
            let tangent = Tangent { direction: V3::new(x, y, z), handedness };
            view_from_extra(&self.instance.placement, Extra { tangent, uv: stored.uv })
        };
        self.paint().has(PAINT_EXTRAS).then(|| mesh.triangles[self.index as usize].map(extra))
    }

    /// For a stroke.
    pub(crate) fn segment(&self) -> Option<Segment> {
        let vertices = self.instance.mesh.strokes.get(self.index);
        let has_faces = [vertices[2] != vertices[0], vertices[3] != vertices[0]];
        let corners = vertices.map(|vertex| self.corner(vertex));
        make_segment(
            &self.frame.globals,
            &self.instance.placement,
            self.paint(),
            &corners,
            has_faces,
        )
    }

    /// Transforms and clips, and hands over the screen triangles that are left, flat ones too.
    pub(crate) fn for_each_screen_triangle(&self, mut emit: impl FnMut([DevicePoint<f32>; 3])) {
        if self.instance.shape == Shape::Triangles {
            let polygon = clip_triangle(&self.clip_corners());
            let device = |point| device_from_clip(self.frame.globals.size, point);
            #[cfg(all(test, feature = "gpu"))]
            let device = |point| super::planted::in_corner(device(point));
            if let [first, rest @ ..] = polygon.corners() {
                rest.windows(2).for_each(|pair| emit([first, &pair[0], &pair[1]].map(device)));
            }
        } else if let Some(segment) = self.segment() {
            let corners = rectangle(&segment, self.paint().width);
            RECTANGLE_HALVES.iter().for_each(|half| emit(half.map(|corner| corners[corner])));
        }
    }

    /// Transforms, clips, culls and sets up.
    pub(crate) fn for_each_set_up_triangle(&self, mut emit: impl FnMut(SetUpTriangle)) {
        self.for_each_screen_triangle(|corners| {
            orient(&corners, self.facing()).iter().map(set_up).for_each(&mut emit);
        });
    }

    /// The colour at a pixel, which all of its samples share. The primitive must be in view.
    pub(crate) fn shade(&self, pixel: [u32; 2]) -> Shaded<f32> {
        let (paint, centre) = (self.paint(), pixel_centre(pixel));
        if self.instance.shape == Shape::Strokes {
            let segment = self.segment().expect("a stroke that covers a sample has a segment");
            return shade_stroke(self.frame, paint, &segment, centre);
        }
        let Interpolated { facet, weights, footprints } = self.interpolate(pixel);
        self.shade_point(&facet, weights, &self.texels(&footprints), centre)
    }

    /// For a triangle.
    pub(crate) fn interpolate(&self, pixel: [u32; 2]) -> Interpolated {
        let (globals, paint, centre) = (&self.frame.globals, self.paint(), pixel_centre(pixel));
        let facet = self.facet();
        let (weights, first) = weights_at(globals, paint, &facet, centre);
        let second = |extras| second_footprint(globals, paint, &facet, &extras, centre);
        let found = Interpolated {
            facet,
            weights,
            footprints: [first, self.extras().map_or(first, second)],
        };
        #[cfg(all(test, feature = "gpu"))]
        let found = super::planted::in_interpolation(globals.size, centre, found);
        found
    }

    /// For a triangle: what its maps hold at those footprints.
    pub(crate) fn texels(&self, footprints: &[Footprint<f32>; 2]) -> Texels<f32> {
        let mut texels = Texels::default();
        sample_maps(&self.frame.textures, self.paint(), footprints.each_ref(), &mut texels);
        texels
    }

    /// For a triangle: the colour of the point that has these weights and texels, seen at a
    /// pixel's `centre`.
    pub(crate) fn shade_point(
        &self,
        facet: &Facet<f32>,
        weights: V3<f32>,
        texels: &Texels<f32>,
        centre: [f32; 2],
    ) -> Shaded<f32> {
        let (globals, paint) = (&self.frame.globals, self.paint());
        if paint.has(PAINT_PER_PIXEL) {
            let point = point_at(paint, facet, self.extras().as_ref(), weights);
            return shade_per_pixel(self.frame, paint, &point, texels, &centre);
        }
        let corner_light = light_corners(globals, paint, facet);
        let mut surface = surface_at(globals, paint, facet, &corner_light, weights, centre);
        let position_view = weights.weigh(&facet.position_view);
        shadow_surface(self.frame, paint, &mut surface, position_view, centre);
        shade(globals, paint, &surface, paint.has(PAINT_TEXTURED).then_some(texels), centre)
    }
}
