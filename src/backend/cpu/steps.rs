//! The steps that shade a batch: interpolate, light and colour. `sampler` has the one between the last two.
//!
//! One vector's formulas are a long chain, in which each link waits for the last. Taking a whole batch
//! through one short loop after another lets the processor work on several vectors at once.

use fearless_simd::Simd;

use super::facets::{Facets, Needs, Prepared};
use super::queue::{Colored, Queue};
use super::sampler::Lookup;
use super::simd::{Floats, Mask, same_float};
use crate::frame::{
    Frame, Globals, PAINT_CULL, PAINT_CUTOUT, PAINT_EXTRAS, PAINT_OCCLUDED, PAINT_PER_PIXEL,
    PAINT_SHADOWED, PAINT_TEXTURED, PAINT_TRANSPARENT, PAINT_UNLIT, Paint, SHADING_PHONG,
};
use crate::stages::interpolate::{
    Around, blend_colors, blend_normals, facing_normal, footprint_of, keep_close, signed_areas,
    weights_of,
};
use crate::stages::lanes::Lanes;
use crate::stages::light::{Illumination, illuminate, sight_line};
use crate::stages::point::{Point, Tangent, blend_tangents, second_footprint};
use crate::stages::radiance::shade_per_pixel;
use crate::stages::shade::{Surface, shade};
use crate::stages::shadowing::shadow_surface;
use crate::stages::vector::{Rgba, V3};

/// Most paints have no `PAINT_` bits that matter to their colour but these.
const USUAL_FLAGS: u32 = PAINT_TEXTURED | PAINT_TRANSPARENT | PAINT_CUTOUT;

/// Some lanes of one of the queue's vectors, on their way through the steps.
#[derive(Clone, Copy)]
pub(super) struct Job<S: Simd> {
    pub vector: usize,
    pub lanes: Mask<S>,
    /// As `Facets::prepare` gave it.
    pub facets: usize,
    pub centres: [Floats<S>; 2],
    around: Around<Floats<S>>,
    /// As `weights_of` gives them.
    weights: (V3<Floats<S>>, Floats<S>),
    point: Point<Floats<S>>,
    /// For the classic path.
    light: Illumination<Floats<S>>,
    occlusion: Floats<S>,
}

impl<S: Simd> Job<S> {
    pub(super) fn blank(simd: S) -> Self {
        let zero = same_float(simd, 0.0);
        let (none, color) = (V3::grey(zero), Rgba::all(zero, &[1.0; 4]));
        let tangent = Tangent { direction: none, handedness: zero };
        Self {
            vector: 0,
            lanes: zero.above(zero),
            facets: 0,
            centres: [zero; 2],
            around: Around { areas: none, x: none, y: none },
            weights: (none, zero),
            point: Point { position_view: none, normal_view: none, side: zero, color, tangent },
            light: Illumination { diffuse: none, specular: none },
            occlusion: zero,
        }
    }

    #[inline(always)]
    fn surface(&self) -> Surface<Floats<S>> {
        let Point { position_view, normal_view, side, color, .. } = self.point;
        let (light, occlusion) = (self.light, self.occlusion);
        Surface { distance: -position_view.z, normal_view, side, light, occlusion, color }
    }
}

/// Finds each job's point, and its footprints.
#[inline(never)]
pub(super) fn interpolate<S: Simd>(
    simd: S,
    globals: &Globals,
    (paint, needs): (&Paint, Needs),
    facets: &Facets<S>,
    jobs: &mut [Job<S>],
    lookups: &mut [Lookup<S>],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let size = globals.size;
            for job in jobs.iter_mut() {
                job.around = signed_areas(size, &facets.get(job.facets).facet, job.centres);
            }
            for job in jobs.iter_mut() {
                job.weights = weights_of(job.around.areas);
            }
            for job in jobs.iter_mut().filter(|_| globals.samples > 1) {
                let facet = &facets.get(job.facets).facet;
                job.weights = keep_close(globals, facet, &job.around, job.weights);
            }
            for (place, job) in jobs.iter_mut().enumerate() {
                let (point, weights, facet) =
                    (&mut job.point, job.weights.0, &facets.get(job.facets).facet);
                if facets.get(job.facets).flat_normal.is_none() {
                    point.normal_view = blend_normals(facet, weights);
                }
                point.side = facet.side;
                if needs.position {
                    point.position_view = weights.weigh(&facet.position_view);
                }
                if needs.color {
                    point.color = blend_colors(paint, facet, weights);
                }
                if needs.uv {
                    lookups[place].footprints[0] =
                        footprint_of(size, facet, &job.around, job.weights);
                }
            }
            for Job { point, facets: own, .. } in jobs.iter_mut() {
                point.normal_view = match facets.get(*own).flat_normal {
                    Some(normal) => normal,
                    None => facing_normal(point.normal_view, point.side),
                };
            }
            if globals.shading == SHADING_PHONG && !paint.has(PAINT_EXTRAS) {
                return;
            }
            for (job, lookup) in jobs.iter_mut().zip(lookups) {
                let (Prepared { facet, corner_light, extras, .. }, weights) =
                    (facets.get(job.facets), job.weights.0);
                if let Some(lit) = corner_light {
                    job.light.diffuse = weights.weigh(&lit.diffuse);
                    job.light.specular = weights.weigh(&lit.specular);
                }
                if let Some(extras) = extras {
                    job.point.tangent = blend_tangents(extras, weights);
                    if needs.second_uv {
                        lookup.footprints[1] =
                            second_footprint(globals, paint, facet, extras, job.centres);
                    }
                }
            }
        },
    );
}

/// Finds the light that arrives on the classic path. Gives a bit for each job that has a highlight on
/// a textured surface.
#[inline(never)]
pub(super) fn light<S: Simd>(simd: S, frame: &Frame, paint: &Paint, jobs: &mut [Job<S>]) -> u32 {
    let globals = &frame.globals;
    simd.vectorize(
        #[inline(always)]
        || {
            if globals.shading == SHADING_PHONG && !paint.has(PAINT_UNLIT) {
                // A copy, which no store can change, stays in registers.
                let paint = &{ *paint };
                for Job { point, centres, light, .. } in jobs.iter_mut() {
                    let to_eye = sight_line(globals, *centres);
                    *light =
                        illuminate(globals, paint, point.position_view, point.normal_view, to_eye);
                }
            }
            if paint.has(PAINT_SHADOWED | PAINT_OCCLUDED) {
                for job in jobs.iter_mut() {
                    let position = job.point.position_view;
                    let mut surface = Surface { occlusion: same_float(simd, 1.0), ..job.surface() };
                    shadow_surface(frame, paint, &mut surface, position, job.centres);
                    (job.light, job.occlusion) = (surface.light, surface.occlusion);
                }
            }
            let mut shining = 0;
            for (place, job) in jobs.iter().enumerate().filter(|_| paint.has(PAINT_TEXTURED)) {
                shining |= u32::from(job.light.has_highlight()) << place;
            }
            shining
        },
    )
}

/// Gives the queue the jobs' colours.
#[inline(always)]
pub(super) fn color<S: Simd>(
    simd: S,
    frame: &Frame,
    paint: &Paint,
    jobs: &[Job<S>],
    lookups: &[Lookup<S>],
    queue: &mut Queue,
) {
    let color = match paint.flags & !PAINT_CULL {
        0 => color_classic::<S, 0>,
        flags if flags & !USUAL_FLAGS == 0 => color_classic::<S, USUAL_FLAGS>,
        flags if flags & PAINT_PER_PIXEL == 0 => color_classic::<S, { u32::MAX }>,
        _ => color_per_pixel,
    };
    color(simd, frame, paint, jobs, lookups, queue);
}

/// The classic path, compiled for the `FLAGS` that the paint may have.
#[inline(never)]
fn color_classic<S: Simd, const FLAGS: u32>(
    simd: S,
    frame: &Frame,
    paint: &Paint,
    jobs: &[Job<S>],
    lookups: &[Lookup<S>],
    queue: &mut Queue,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let paint = &Paint { flags: paint.flags & FLAGS, ..*paint };
            for (place, job) in jobs.iter().enumerate() {
                let texels = paint.has(PAINT_TEXTURED).then_some(&lookups[place].texels);
                let shaded = shade(&frame.globals, paint, &job.surface(), texels, job.centres);
                queue.answer(job.vector, job.lanes, shaded.color.into());
            }
        },
    );
}

#[inline(never)]
fn color_per_pixel<S: Simd>(
    simd: S,
    frame: &Frame,
    paint: &Paint,
    jobs: &[Job<S>],
    lookups: &[Lookup<S>],
    queue: &mut Queue,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (job, lookup) in jobs.iter().zip(lookups) {
                let shaded =
                    shade_per_pixel(frame, paint, &job.point, &lookup.texels, &job.centres);
                let answer = Colored { color: shaded.color, tint: shaded.tint };
                queue.answer(job.vector, job.lanes, answer);
            }
        },
    );
}
