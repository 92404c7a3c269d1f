//! One primitive's way through the stages to a pixel.

use glam::Vec3;
use serde::Serialize;

use super::model_triangle;
use crate::compare::retrace::Traced;
use crate::frame::{Frame, Shape};
use crate::scene::Arrangement;
use crate::stages::classic::clip::{PLANE_NAMES, clip, outcode};
use crate::stages::classic::raster::{
    SetUpTriangle, depth_at, edge, is_inside, orient, sample_offsets, sample_position, set_up,
};
use crate::stages::classic::transform::{ClipPoint, clip_from_model, view_from_model};
use crate::stages::classic::viewport::{DevicePoint, SUBPIXEL_BITS, device_from_clip};
use crate::stages::effects::stroke::rectangle;
use crate::stages::primitive::Primitive;

/// What became of a primitive at a sample, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// It does not cover the sample.
    Missed,
    /// It faces away, and was dropped before it was rasterized.
    Culled,
    /// It lost the depth test.
    Hidden,
    /// It is part of the colour, but is not the nearest surface that shows.
    Blended,
    /// It is the nearest surface that shows.
    Won,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Fragment {
    pub id: u32,
    /// `triangle`, `line` or `point`.
    pub shape: &'static str,
    /// These three are known for the model's own triangles.
    pub triangle: Option<u32>,
    pub part: Option<String>,
    pub material: Option<String>,
    pub vertices: Vec<Vertex>,
    /// What is rasterized: the triangle after clipping, or a stroke's rectangle.
    pub clipped_polygon: Vec<Corner>,
    /// Where it does best among the samples; the next five are for that one.
    pub sample: usize,
    /// Twice the area between the sample and each edge, in square sub-pixel steps, for the triangle
    /// of the polygon's fan that is nearest to covering it. All are positive inside.
    pub edge_values: [i64; 3],
    pub depth: f32,
    /// Along the view axis, in the model's units.
    pub distance: f64,
    pub outcome: Outcome,
    pub won: bool,
    /// The perspective-correct weights of a triangle's vertices at the pixel's centre.
    pub barycentrics: Option<[f32; 3]>,
    /// Each sample that it covers.
    pub samples: Vec<Visit>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Visit {
    pub sample: usize,
    pub edge_values: [i64; 3],
    pub depth: f32,
    pub outcome: Outcome,
}

/// One vertex in every space. Lengths are in the file's units.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Vertex {
    /// These two are known for the model's own vertices.
    pub model: Option<[f64; 3]>,
    pub world: Option<[f64; 3]>,
    pub view: [f64; 3],
    pub clip: [f64; 4],
    /// `None` behind the eye.
    pub ndc: Option<[f32; 3]>,
    /// Snapped pixels and depth; `None` if the vertex is clipped away.
    pub device: Option<[f64; 3]>,
    pub outcode: i32,
    /// The planes that the outcode's bits stand for.
    pub outside: Vec<&'static str>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Corner {
    /// A stroke's rectangle is made on the screen, and has none.
    pub clip: Option<[f64; 4]>,
    pub device: [f64; 3],
}

pub(super) struct Tracer<'a> {
    pub arranged: Arrangement<'a>,
    pub frame: &'a Frame,
    pub pixel: [u32; 2],
    pub traced: &'a [Traced],
}

fn in_pixels(point: DevicePoint<f32>) -> [f64; 3] {
    let step = f64::from(1 << SUBPIXEL_BITS);
    [f64::from(point.x) / step, f64::from(point.y) / step, point.depth.into()]
}

impl Tracer<'_> {
    /// `None` if nothing with an area is left of the primitive.
    pub(super) fn fragment(&self, id: u32) -> Option<Fragment> {
        let (primitive, globals) = (Primitive::with_id(self.frame, id), &self.frame.globals);
        let mut triangles = Vec::new();
        primitive.for_each_screen_triangle(|corners| {
            let is_culled = orient(&corners, primitive.facing()).is_none();
            triangles.extend(orient(&corners, 0).map(|turned| (set_up(&turned), is_culled)));
        });
        let visits: Option<Vec<_>> =
            (0..self.traced.len()).map(|sample| self.visit(id, &triangles, sample)).collect();
        let mut samples = visits?;
        let best = *samples.iter().rev().max_by_key(|visit| visit.outcome)?;
        samples.retain(|visit| visit.outcome != Outcome::Missed);

        let mesh = &primitive.instance.mesh;
        let (shape, indices, clipped_polygon, barycentrics);
        let ends;
        if primitive.instance.shape == Shape::Triangles {
            (shape, indices) = ("triangle", &mesh.triangles[primitive.index as usize][..]);
            let corner = |point| Corner {
                clip: Some(self.clip(point)),
                device: in_pixels(device_from_clip(globals.size, point)),
            };
            let polygon = clip(&primitive.transform());
            clipped_polygon = polygon.corners().iter().map(corner).collect();
            barycentrics = Some(primitive.interpolate(self.pixel).weights.to_array());
        } else {
            ends = mesh.strokes.get(primitive.index);
            (shape, indices) =
                if ends[0] == ends[1] { ("point", &ends[..1]) } else { ("line", &ends[..2]) };
            let corners = rectangle(&primitive.segment()?, primitive.material().width);
            clipped_polygon =
                corners.map(|point| Corner { clip: None, device: in_pixels(point) }).to_vec();
            barycentrics = None;
        }
        let model = self.arranged.model;
        let triangle = model_triangle(model, &primitive);
        let run = triangle.map(|index| model.run_of(index));
        Some(Fragment {
            id,
            shape,
            triangle,
            part: run.as_ref().map(|run| model.parts[run.part as usize].name.clone()),
            material: run.map(|run| model.materials[run.material as usize].name.clone()),
            vertices: indices.iter().map(|&index| self.vertex(&primitive, index)).collect(),
            clipped_polygon,
            sample: best.sample,
            edge_values: best.edge_values,
            depth: best.depth,
            distance: self.frame.depth_range.distance(best.depth),
            outcome: best.outcome,
            won: best.outcome == Outcome::Won,
            barycentrics,
            samples,
        })
    }

    /// `triangles` says of each whether it is culled.
    fn visit(&self, id: u32, triangles: &[(SetUpTriangle, bool)], sample: usize) -> Option<Visit> {
        let position =
            sample_position(self.pixel, sample_offsets(self.frame.globals.samples)[sample]);
        let values =
            |triangle: &SetUpTriangle| [0, 1, 2].map(|index| edge(triangle, index).value(position));
        let (triangle, culled) = (triangles.iter()).max_by_key(|(triangle, culled)| {
            (is_inside(triangle, position), !culled, values(triangle).into_iter().min())
        })?;
        let Traced { opaque, layers, seen } = &self.traced[sample];
        let outcome = match id {
            _ if !is_inside(triangle, position) => Outcome::Missed,
            _ if *culled => Outcome::Culled,
            _ if id == seen.id => Outcome::Won,
            _ if layers.iter().chain([opaque]).any(|layer| layer.1 == id) => Outcome::Blended,
            _ => Outcome::Hidden,
        };
        let depth = depth_at(triangle, position);
        Some(Visit { sample, edge_values: values(triangle), depth, outcome })
    }

    /// The stages measure in a unit near the model's size. It is a power of two, so going back to
    /// the file's units changes no digit. In a parallel view, clip coordinates have no unit.
    fn clip(&self, point: &ClipPoint<f32>) -> [f64; 4] {
        let unit = if self.frame.depth_range.perspective { self.arranged.unit } else { 1.0 };
        [point.x, point.y, point.z, point.w].map(|value| f64::from(value) * unit)
    }

    fn vertex(&self, primitive: &Primitive, index: u32) -> Vertex {
        let Arrangement { model, world_from_model, unit, .. } = self.arranged;
        let (placement, position) =
            (&primitive.instance.placement, primitive.corner(index).position);
        let own =
            primitive.instance.source.map(|source| &self.arranged.instances()[source as usize]);
        let world_from_mesh =
            |own| world_from_model * self.arranged.pose.model_from_mesh(model, own);
        let clip = clip_from_model(placement, position);
        let outcode = outcode(&clip);
        let view = view_from_model(placement, position).to_array();
        let outside = (0..).zip(PLANE_NAMES).filter(|(bit, _)| (outcode >> bit) & 1 != 0);
        Vertex {
            model: own.map(|own| (model.origin + own.position(index) * model.unit).into()),
            world: own.map(|own| {
                world_from_mesh(own).transform_point3(Vec3::from(position.to_array()).into()).into()
            }),
            view: view.map(|value| f64::from(value) * unit),
            clip: self.clip(&clip),
            ndc: (clip.w > 0.0).then(|| [clip.x, clip.y, clip.z].map(|value| value / clip.w)),
            device: (outcode == 0)
                .then(|| in_pixels(device_from_clip(self.frame.globals.size, &clip))),
            outcode,
            outside: outside.map(|(_, name)| name).collect(),
        }
    }
}
