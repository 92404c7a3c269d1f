//! The history of one pixel: every primitive that covers it, at every stage. The figures come from
//! running the real stages again, and the ray cast shares nothing with them.

mod formula;
mod fragment;
mod lighting;
#[cfg(feature = "cli")]
mod lighting_sections;
mod public;
#[cfg(feature = "cli")]
mod sections;
mod shading_point;
#[cfg(all(test, feature = "cli"))]
mod tests;

use glam::DVec2;
use serde::Serialize;

pub(crate) use fragment::Fragment;
pub use fragment::Outcome;
use fragment::Tracer;
pub(crate) use lighting::Lighting;
pub use public::{PixelFragment, PixelHistory, PixelShading};
use shading_point::ShadingPoint;
#[cfg(feature = "viewer")]
pub(crate) use {fragment::Vertex, sections::Section};

use super::hardware::{gather, sample_places};
use super::probe::draw_with;
use super::quirks::Quirks;
use super::retrace::retrace;
use super::{Cause, Tolerance};
use crate::compose::{Pane, Plan};
use crate::frame::{NO_PRIMITIVE, Shape, TEXTURED};
use crate::scene::Arrangement;
use crate::stages::classic::viewport::pixel_centre;
use crate::stages::effects::ground::ground_shade;
use crate::stages::primitive::Primitive;
use crate::{Backend, Error, Model, Picture, Renderer, Result, Scene};

/// What happened at one pixel.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct History {
    pub pixel: [u32; 2],
    /// The top left pixel of its pane, from which device coordinates count.
    pub pane_origin: [u32; 2],
    pub samples: Vec<Sample>,
    /// The primitives that cover a sample, nearest first.
    pub fragments: Vec<Fragment>,
    /// Those that cover none, but that a back end shows or the ray meets.
    pub near_misses: Vec<Fragment>,
    /// The primitive at the nearest sample.
    pub winner: Option<Winner>,
    /// How much the ground darkens the background here, from 0 to 1, if there is a ground.
    pub ground_shade: Option<f32>,
    /// The pixel in the first picture.
    pub color: [u8; 4],
    pub backends: Vec<Drawn>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Sample {
    /// In pixels, from the pane's corner.
    pub position: [f64; 2],
    /// The id of what the stages show there.
    pub id: Option<u32>,
    /// The surface that is truly nearest there.
    pub ray: Option<RayHit>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RayHit {
    /// `None` on a section's cap.
    pub triangle: Option<u32>,
    pub distance: f64,
    /// In world coordinates.
    pub point: [f64; 3],
}

/// How the winner was shaded. Colours are linear.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Winner {
    pub id: u32,
    /// Its index, if it is one of the model's triangles.
    pub triangle: Option<u32>,
    /// These seven are as in [`PixelShading`].
    pub normal: Option<[f32; 3]>,
    pub uv: Option<[f32; 2]>,
    pub ambient: [f32; 3],
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
    pub emissive: [f32; 3],
    pub shaded: [f32; 4],
    /// How those terms came about. A line or a point has none.
    pub lighting: Option<Lighting>,
}

/// The pixel as one back end drew it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Drawn {
    pub backend: &'static str,
    pub color: [u8; 4],
    /// For each sample; empty if the picture has no details.
    pub ids: Vec<Option<u32>>,
    pub depths: Vec<f32>,
    /// Why it differs from the first back end, if it does.
    pub cause: Option<Cause>,
    /// Which of those two are outside what the geometry and the materials allow.
    pub outside_bounds: Vec<&'static str>,
}

fn known(id: u32) -> Option<u32> {
    (id != NO_PRIMITIVE).then_some(id)
}

impl History {
    /// `plan` is that of the model and the scene, and there is at least one picture of it. In an
    /// anaglyph, the history is the left eye's.
    pub(crate) fn of(
        model: &Model,
        scene: &Scene,
        plan: &Plan,
        pixel: [u32; 2],
        pictures: &[(Backend, &Picture)],
    ) -> Result<Self> {
        plan.other_method.iter().try_for_each(|method| method.check_history())?;
        let locate = |(index, pane): (usize, &Pane)| {
            let local = [0, 1].map(|axis| pixel[axis].wrapping_sub(pane.origin[axis]));
            (0..2).all(|axis| local[axis] < pane.frame.globals.size[axis]).then_some((index, local))
        };
        let (index, local) = plan.panes.iter().enumerate().find_map(locate).ok_or_else(|| {
            Error::Invalid(format!("pixel {},{} is outside the picture", pixel[0], pixel[1]))
        })?;
        let pane = &plan.panes[index];
        // The passes' images are the first exact back end's, if it has kept them.
        let mut kept = pictures.iter().filter(|it| it.0.is_exact()).map(|it| &it.1.canvases[index]);
        let images = match kept.find(|canvas| !canvas.ids.is_empty()) {
            Some(canvas) => canvas.images.clone(),
            None if pane.frame.passes.is_empty() => Default::default(),
            None => draw_with(&mut Renderer::new(Backend::Cpu)?, pane.frame.clone())?.images,
        };
        let frame = &pane.frame.with_images(images);
        let ids = gather(frame, &[local], Quirks::EXACT).swap_remove(0);
        let (traced, _) = retrace(frame, local, &ids);

        let viewport = scene.viewports(model)?[index];
        let mut samples = Vec::new();
        for (place, traced) in sample_places(frame, local).zip(&traced) {
            let hit =
                scene.pick_in(model, viewport, place + DVec2::from(pane.origin.map(f64::from)))?;
            let ray = hit.map(|hit| RayHit {
                triangle: hit.triangle,
                distance: viewport.depth(hit.point),
                point: hit.point.into(),
            });
            samples.push(Sample { position: place.into(), id: known(traced.seen.id), ray });
        }

        let mut backends = Vec::new();
        for &(backend, picture) in pictures {
            let canvases = [pictures[0].1, picture].map(|picture| &picture.canvases[index]);
            let range = canvases[1].sample_range(local);
            let tolerance = Tolerance::between(pictures[0].0, backend)?;
            let detailed = canvases.iter().all(|canvas| !canvas.ids.is_empty());
            let verdict = detailed.then(|| tolerance.verdict_at(frame, canvases, local)).flatten();
            let is_outside = verdict.map_or([false; 2], |it| it.outside);
            let outside = [pictures[0].0, backend].into_iter().zip(is_outside);
            let ids = canvases[1].ids.get(range.clone()).unwrap_or_default();
            backends.push(Drawn {
                backend: backend.name(),
                color: picture.pixel(pixel[0], pixel[1]),
                ids: ids.iter().copied().map(known).collect(),
                depths: canvases[1].depth.get(range).unwrap_or_default().to_vec(),
                cause: verdict.map(|it| it.cause),
                outside_bounds: outside.filter_map(|(it, is)| is.then_some(it.name())).collect(),
            });
        }

        let arranged = Arrangement::new(model, scene)?;
        let tracer = Tracer { arranged, frame, pixel: local, traced: &traced };
        let (mut fragments, mut near_misses): (Vec<_>, Vec<_>) =
            ids.iter().filter_map(|&id| tracer.fragment(id)).partition(|it| !it.samples.is_empty());
        fragments.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        near_misses.retain(|miss| {
            backends.iter().any(|drawn| drawn.ids.contains(&Some(miss.id)))
                || samples.iter().flat_map(|it| &it.ray).any(|ray| ray.triangle == Some(miss.id))
        });
        let nearest = traced.iter().map(|it| it.seen).max_by(|a, b| a.depth.total_cmp(&b.depth));
        let winner = nearest
            .and_then(|seen| known(seen.id))
            .map(|id| Winner::of(model, Primitive::with_id(frame, id), local));
        let has_ground = frame.globals.effects.ground.is_shown();
        Ok(Self {
            pixel,
            pane_origin: pane.origin,
            samples,
            fragments,
            near_misses,
            winner,
            ground_shade: has_ground.then(|| ground_shade(frame, pixel_centre(local))),
            color: backends[0].color,
            backends,
        })
    }
}

/// A primitive's index among the model's triangles, which have the first ids of a frame.
fn model_triangle(model: &Model, primitive: &Primitive) -> Option<u32> {
    Some(primitive.id()).filter(|&id| (id as usize) < model.triangle_count())
}

impl Winner {
    fn of(model: &Model, primitive: Primitive, pixel: [u32; 2]) -> Self {
        let is_triangle = primitive.instance.shape == Shape::Triangles;
        let point = is_triangle.then(|| ShadingPoint::new(primitive, pixel));
        let textured = point.as_ref().filter(|_| primitive.material().has(TEXTURED));
        let shaded = primitive.shade(pixel);
        Self {
            id: primitive.id(),
            triangle: model_triangle(model, &primitive),
            normal: point.as_ref().map(|at| at.surface.normal_view.to_array()),
            uv: textured.map(|at| at.footprints[0].uv),
            ambient: shaded.terms.ambient.to_array(),
            diffuse: shaded.terms.diffuse.to_array(),
            specular: shaded.terms.specular.to_array(),
            emissive: shaded.terms.emissive.to_array(),
            shaded: shaded.color.to_array(),
            lighting: point.as_ref().map(Lighting::of),
        }
    }
}
