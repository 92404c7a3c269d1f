//! Shades triangles of one paint, a batch of vectors at a time.
//!
//! One vector's formulas are a long chain, in which each step waits for the last. Taking a whole batch
//! through one short step after another lets the processor work on several vectors at once. Since they
//! have one paint, it also foresees every branch on that paint's options.

use fearless_simd::Simd;

use super::facets::{Facets, Needs, Prepared};
use super::layout::centres;
use super::queue::{Colored, Queue};
use super::sampler::{Lookup, Plan, sample_maps};
use super::simd::{Floats, Mask, Words, same_float, words};
use crate::frame::{
    Frame, PAINT_CULL, PAINT_CUTOUT, PAINT_EXTRAS, PAINT_TEXTURED, PAINT_TRANSPARENT, PAINT_OCCLUDED, PAINT_PER_PIXEL, PAINT_SHADOWED, PAINT_UNLIT, Paint, SHADING_PHONG,
};
use crate::stages::interpolate::{Around, blend_colors, blend_normals, facing_normal, footprint_of, signed_areas, weights_of};
use crate::stages::lanes::Lanes;
use crate::stages::light::{Illumination, add_light, sight_line};
use crate::stages::point::{Point, Tangent, blend_tangents, second_footprint};
use crate::stages::primitive::Primitive;
use crate::stages::radiance::shade_per_pixel;
use crate::stages::shade::{Surface, shade};
use crate::stages::shadowing::shadow_surface;
use crate::stages::vector::{Rgba, V3};

/// What a batch of this many works on stays in the first-level cache.
pub(super) const JOBS: usize = 8;
/// Most paints have no `PAINT_` bits that matter to their colour but these.
const USUAL_FLAGS: u32 = PAINT_TEXTURED | PAINT_TRANSPARENT | PAINT_CUTOUT;

/// Some lanes of one of the queue's vectors, on their way through the steps.
#[derive(Clone, Copy)]
struct Job<S: Simd> {
    vector: usize,
    lanes: Mask<S>,
    /// As `Facets::prepare` gave it.
    facets: usize,
    centres: [Floats<S>; 2],
    around: Around<Floats<S>>,
    /// As `weights_of` gives them.
    weights: (V3<Floats<S>>, Floats<S>),
    /// Its normal is not of unit length until `light` has had it.
    point: Point<Floats<S>>,
    /// For the classic path.
    light: Illumination<Floats<S>>,
    occlusion: Floats<S>,
}

impl<S: Simd> Job<S> {
    fn blank(simd: S) -> Self {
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

pub(super) struct Batch<'a, S: Simd> {
    simd: S,
    frame: &'a Frame,
    facets: Facets<S>,
    /// For each paint, once it has been met.
    plans: Vec<Option<(Needs, Plan)>>,
    /// Index into `Frame::paints`, and that paint's entry of `plans`.
    paint: usize,
    needs: Needs,
    plan: Plan,
    begun: usize,
    jobs: [Job<S>; JOBS],
    lookups: [Lookup<S>; JOBS],
}

impl<'a, S: Simd> Batch<'a, S> {
    pub(super) fn new(simd: S, frame: &'a Frame) -> Self {
        Self {
            simd,
            frame,
            facets: Facets::new(simd),
            plans: vec![None; frame.paints.len()],
            paint: usize::MAX,
            needs: Needs::default(),
            plan: Plan::default(),
            begun: 0,
            jobs: [Job::blank(simd); JOBS],
            lookups: [Lookup::blank(simd); JOBS],
        }
    }

    /// Finishes what was begun with another paint.
    #[inline(always)]
    pub(super) fn use_paint(&mut self, index: u32, queue: &mut Queue) {
        if self.paint != index as usize {
            self.finish(queue);
            self.paint = index as usize;
            let (frame, paint) = (self.frame, &self.frame.paints[self.paint]);
            let plan = || (Needs::of(&frame.globals, paint), Plan::of(paint, &frame.textures));
            (self.needs, self.plan) = *self.plans[self.paint].get_or_insert_with(plan);
        }
    }

    /// Takes on some lanes of a vector, which show triangles of the draw of `first`, and have their colours
    /// after the next [`finish`](Self::finish). `id` is one of `ids`.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        first: &Primitive,
        (ids, id): (Words<S>, i32),
        queue: &mut Queue,
        vector: usize,
        lanes: Mask<S>,
    ) {
        if self.begun == JOBS {
            self.finish(queue);
        }
        let facets = self.facets.prepare(first, self.needs, ids, id);
        let job = &mut self.jobs[self.begun % JOBS];
        (job.vector, job.lanes, job.facets) = (vector, lanes, facets);
        job.centres = centres(words(self.simd, queue.pixels(vector)));
        self.begun += 1;
    }

    #[inline(never)]
    fn interpolate(&mut self, begun: usize) {
        let (frame, facets, needs) = (self.frame, &self.facets, self.needs);
        let (jobs, lookups) = (&mut self.jobs[..begun], &mut self.lookups[..begun]);
        let (paint, has_second_uv) = (&frame.paints[self.paint], self.plan.has_second_uv);
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (globals, size) = (&frame.globals, frame.globals.size);
                for job in jobs.iter_mut() {
                    job.around = signed_areas(size, &facets.get(job.facets).facet, job.centres);
                }
                for job in jobs.iter_mut() {
                    job.weights = weights_of(job.around.areas);
                }
                for (place, job) in jobs.iter_mut().enumerate() {
                    let (point, weights, facet) = (&mut job.point, job.weights.0, &facets.get(job.facets).facet);
                    (point.normal_view, point.side) = (blend_normals(facet, weights), facet.side);
                    if needs.position {
                        point.position_view = weights.weigh(&facet.position_view);
                    }
                    if needs.color {
                        point.color = blend_colors(paint, facet, weights);
                    }
                    if needs.uv {
                        lookups[place].footprints[0] = footprint_of(size, facet, &job.around, job.weights);
                    }
                }
                if globals.shading == SHADING_PHONG && !paint.has(PAINT_EXTRAS) {
                    return;
                }
                for (job, lookup) in jobs.iter_mut().zip(lookups) {
                    let (Prepared { facet, corner_light, extras }, weights) = (facets.get(job.facets), job.weights.0);
                    if let Some(lit) = corner_light {
                        job.light.diffuse = weights.weigh(&lit.diffuse);
                        job.light.specular = weights.weigh(&lit.specular);
                    }
                    if let Some(extras) = extras {
                        job.point.tangent = blend_tangents(extras, weights);
                        if has_second_uv {
                            lookup.footprints[1] = second_footprint(globals, paint, facet, extras, job.centres);
                        }
                    }
                }
            },
        );
    }

    /// Shades what was begun, and gives the queue the colours.
    #[inline(always)]
    pub(super) fn finish(&mut self, queue: &mut Queue) {
        let begun = std::mem::take(&mut self.begun);
        if begun == 0 {
            return;
        }
        self.interpolate(begun);
        let (simd, frame, paint) = (self.simd, self.frame, &self.frame.paints[self.paint]);
        let (jobs, lookups) = (&mut self.jobs[..begun], &mut self.lookups[..begun]);
        let shining = light(simd, frame, paint, jobs);
        if self.needs.uv {
            sample_maps(simd, &frame.textures, (paint, &self.plan), lookups, shining);
        }
        let color = match paint.flags & !PAINT_CULL {
            0 => color::<S, 0>,
            flags if flags & !USUAL_FLAGS == 0 => color::<S, USUAL_FLAGS>,
            flags if flags & PAINT_PER_PIXEL == 0 => color::<S, { u32::MAX }>,
            _ => color_per_pixel,
        };
        color(simd, frame, paint, jobs, lookups, queue);
    }
}

/// Makes the normals unit vectors, and on the classic path finds the light that arrives. Gives a bit
/// for each job that may have a highlight.
#[inline(never)]
fn light<S: Simd>(simd: S, frame: &Frame, paint: &Paint, jobs: &mut [Job<S>]) -> u32 {
    let globals = &frame.globals;
    simd.vectorize(
        #[inline(always)]
        || {
            for Job { point, .. } in jobs.iter_mut() {
                point.normal_view = facing_normal(point.normal_view, point.side);
            }
            if paint.has(PAINT_PER_PIXEL) {
                return u32::MAX;
            }
            if globals.shading == SHADING_PHONG && !paint.has(PAINT_UNLIT) {
                // `light::illuminate`, with each light as a step.
                let none = V3::grey(same_float(simd, 0.0));
                for job in jobs.iter_mut() {
                    job.light = Illumination { diffuse: none, specular: none };
                }
                // Copies, which no store can change, stay in registers.
                let paint = &{ *paint };
                for &light in &globals.lights[..globals.light_count as usize] {
                    for Job { point, centres, light: sum, .. } in jobs.iter_mut() {
                        let to_eye = sight_line(globals, *centres);
                        add_light(sum, &light, paint, point.position_view, point.normal_view, to_eye);
                    }
                }
            }
            if paint.has(PAINT_SHADOWED | PAINT_OCCLUDED) {
                for job in jobs.iter_mut() {
                    let mut surface = Surface { occlusion: same_float(simd, 1.0), ..job.surface() };
                    shadow_surface(frame, paint, &mut surface, job.point.position_view, job.centres);
                    (job.light, job.occlusion) = (surface.light, surface.occlusion);
                }
            }
            let mut shining = 0;
            for (place, job) in jobs.iter().enumerate() {
                shining |= u32::from(job.light.has_highlight()) << place;
            }
            shining
        },
    )
}

/// The classic path, compiled for the `FLAGS` that the paint may have.
#[inline(never)]
fn color<S: Simd, const FLAGS: u32>(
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
                let shaded = shade_per_pixel(frame, paint, &job.point, &lookup.texels, &job.centres);
                let answer = Colored { color: shaded.color, tint: shaded.tint };
                queue.answer(job.vector, job.lanes, answer);
            }
        },
    );
}
