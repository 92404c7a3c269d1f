//! The steps that shade a batch: interpolate, light and colour. `sampler` has the one between the last two.
//!
//! One vector's formulas are a long chain, in which each link waits for the last. Taking a whole batch
//! through one short loop after another lets the processor work on several vectors at once.

use fearless_simd::Simd;

use super::facets::{Facets, Needs, Prepared};
use super::queue::{Colored, Queue};
use super::sampler::Lookup;
use super::simd::{Floats, Mask, same_float};
use crate::frame::*;
use crate::stages::classic::interpolate::{
    Barycentrics, Surface, Weights, barycentrics, color_at, facing_normal, footprint_at, normal_at,
    weigh, weights_at,
};
use crate::stages::classic::light::{Illumination, illuminate, view_direction};
use crate::stages::effects::centroid::keep_close;
use crate::stages::effects::occluders::cast_shadows;
use crate::stages::fragment::{shade_classic, shade_pbr};
use crate::stages::math::{Lanes, Rgba, V3};
use crate::stages::pbr::inputs::Inputs;
use crate::stages::pbr::tangent::{Tangent, tangent_at, with_second_uv};

/// Most materials have no flags that matter to their colour but these.
const USUAL_FLAGS: Flags = TEXTURED | TRANSPARENT | CUTOUT;

/// Some lanes of one of the queue's vectors, on their way through the steps.
#[derive(Clone, Copy)]
pub(super) struct Job<S: Simd> {
    pub vector: usize,
    pub lanes: Mask<S>,
    /// As `Facets::prepare` gave it.
    pub facets: usize,
    pub centres: [Floats<S>; 2],
    barycentrics: Barycentrics<Floats<S>>,
    weights: Weights<Floats<S>>,
    surface: Surface<Floats<S>>,
    tangent: Tangent<Floats<S>>,
    /// For the classic path.
    light: Illumination<Floats<S>>,
    occlusion: Floats<S>,
}

impl<S: Simd> Job<S> {
    pub(super) fn blank(simd: S) -> Self {
        let zero = same_float(simd, 0.0);
        let (none, color) = (V3::splat(zero), Rgba::broadcast(zero, &[1.0; 4]));
        Self {
            vector: 0,
            lanes: zero.above(zero),
            facets: 0,
            centres: [zero; 2],
            barycentrics: Barycentrics { areas: none, x: none, y: none },
            weights: (none, zero),
            surface: Surface { position_view: none, normal_view: none, side: zero, color },
            tangent: Tangent { direction: none, handedness: zero },
            light: Illumination::dark(zero),
            occlusion: zero,
        }
    }
}

/// Finds each job's point, and its footprints.
#[inline(never)]
pub(super) fn interpolate<S: Simd>(
    simd: S,
    globals: &Globals,
    (material, needs): (&Material, Needs),
    facets: &Facets<S>,
    jobs: &mut [Job<S>],
    lookups: &mut [Lookup<S>],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let size = globals.size;
            for job in jobs.iter_mut() {
                job.barycentrics = barycentrics(size, &facets.get(job.facets).facet, job.centres);
            }
            for job in jobs.iter_mut() {
                job.weights = weights_at(job.barycentrics.areas);
            }
            for job in jobs.iter_mut().filter(|_| globals.samples > 1) {
                let facet = &facets.get(job.facets).facet;
                job.weights = keep_close(globals, facet, &job.barycentrics, job.weights);
            }
            for (place, job) in jobs.iter_mut().enumerate() {
                let (surface, weights, facet) =
                    (&mut job.surface, job.weights.0, &facets.get(job.facets).facet);
                if facets.get(job.facets).flat_normal.is_none() {
                    surface.normal_view = normal_at(facet, weights);
                }
                surface.side = facet.side;
                if needs.position {
                    surface.position_view = weigh(weights, &facet.position_view);
                }
                if needs.color {
                    surface.color = color_at(material, facet, weights);
                }
                if needs.uv {
                    lookups[place].footprints[0] =
                        footprint_at(size, facet, &job.barycentrics, job.weights);
                }
            }
            for Job { surface, facets: own, .. } in jobs.iter_mut() {
                surface.normal_view = match facets.get(*own).flat_normal {
                    Some(normal) => normal,
                    None => facing_normal(surface.normal_view, surface.side),
                };
            }
            if globals.shading == SHADING_PHONG && !material.has(VERTEX_EXTRAS) {
                return;
            }
            for (job, lookup) in jobs.iter_mut().zip(lookups) {
                let (Prepared { facet, corner_light, extras, .. }, weights) =
                    (facets.get(job.facets), job.weights.0);
                if let Some([diffuse, specular]) = corner_light {
                    job.light.diffuse = weigh(weights, diffuse);
                    job.light.specular = weigh(weights, specular);
                }
                if let Some(extras) = extras {
                    job.tangent = tangent_at(extras, weights);
                    if needs.second_uv {
                        let facet = &with_second_uv(facet, extras);
                        lookup.footprints[1] =
                            footprint_at(size, facet, &job.barycentrics, job.weights);
                    }
                }
            }
        },
    );
}

/// Finds the light that arrives on the classic path. Gives a bit for each job that has a highlight on
/// a textured surface.
#[inline(never)]
pub(super) fn light<S: Simd>(
    simd: S,
    frame: &Frame,
    material: &Material,
    jobs: &mut [Job<S>],
) -> u32 {
    let globals = &frame.globals;
    simd.vectorize(
        #[inline(always)]
        || {
            if globals.shading == SHADING_PHONG && !material.has(UNLIT) {
                // A copy, which no store can change, stays in registers.
                let material = &{ *material };
                for Job { surface, centres, light, .. } in jobs.iter_mut() {
                    let to_eye = view_direction(globals, *centres);
                    let Surface { position_view, normal_view, .. } = *surface;
                    *light = illuminate(globals, material, position_view, normal_view, to_eye);
                }
            }
            if material.has(SHADOWED | OCCLUDED) {
                for job in jobs.iter_mut() {
                    (job.light, job.occlusion) =
                        cast_shadows(frame, material, &job.surface, &job.light, job.centres);
                }
            }
            let mut shining = 0;
            for (place, job) in jobs.iter().enumerate().filter(|_| material.has(TEXTURED)) {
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
    material: &Material,
    jobs: &[Job<S>],
    lookups: &[Lookup<S>],
    queue: &mut Queue,
) {
    let color = match material.flags & !CULLED {
        0 => color_classic::<S, 0>,
        flags if flags & !USUAL_FLAGS == 0 => color_classic::<S, USUAL_FLAGS>,
        flags if flags & PBR_PATH == 0 => color_classic::<S, { Flags::MAX }>,
        _ => color_pbr,
    };
    color(simd, frame, material, jobs, lookups, queue);
}

/// The classic path, compiled for the `FLAGS` that the material may have.
#[inline(never)]
fn color_classic<S: Simd, const FLAGS: Flags>(
    simd: S,
    frame: &Frame,
    material: &Material,
    jobs: &[Job<S>],
    lookups: &[Lookup<S>],
    queue: &mut Queue,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let material = &Material { flags: material.flags & FLAGS, ..*material };
            for (place, job) in jobs.iter().enumerate() {
                let texels = material.has(TEXTURED).then_some(&lookups[place].texels);
                let shaded = shade_classic(
                    &frame.globals,
                    material,
                    &job.surface,
                    &job.light,
                    job.occlusion,
                    texels,
                    job.centres,
                );
                queue.answer(job.vector, job.lanes, shaded.color.into());
            }
        },
    );
}

#[inline(never)]
fn color_pbr<S: Simd>(
    simd: S,
    frame: &Frame,
    material: &Material,
    jobs: &[Job<S>],
    lookups: &[Lookup<S>],
    queue: &mut Queue,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (job @ Job { surface, tangent, .. }, Lookup { texels, .. }) in
                jobs.iter().zip(lookups)
            {
                let shaded =
                    shade_pbr(frame, &Inputs { material, surface, tangent, texels }, &job.centres);
                let answer = Colored { color: shaded.color, tint: shaded.tint };
                queue.answer(job.vector, job.lanes, answer);
            }
        },
    );
}
