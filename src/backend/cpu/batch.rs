//! Collects vectors of fragments that have one material, and takes them through the steps of shading
//! together. With one material, the processor foresees every branch on that material's options.

use fearless_simd::Simd;

use super::facets::{Facets, Needs};
use super::layout::{JOBS, centres};
use super::map_plan::Plan;
use super::queue::Queue;
use super::sampler::{Lookup, sample_maps};
use super::simd::{Mask, Words, words};
use super::steps::{Job, color, interpolate, light};
use crate::frame::{Frame, PBR_PATH};
use crate::stages::primitive::Primitive;

pub(super) struct Batch<'a, S: Simd> {
    simd: S,
    frame: &'a Frame,
    facets: Facets<S>,
    /// For each material, once it has been met.
    plans: Vec<Option<(Needs, Plan)>>,
    /// Index into `Frame::materials`, and that material's entry of `plans`.
    material: usize,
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
            plans: vec![None; frame.materials.len()],
            material: usize::MAX,
            needs: Needs::default(),
            plan: Plan::default(),
            begun: 0,
            jobs: [Job::blank(simd); JOBS],
            lookups: [Lookup::blank(simd); JOBS],
        }
    }

    /// Finishes what was begun with another material.
    #[inline(always)]
    pub(super) fn use_material(&mut self, index: u32, queue: &mut Queue) {
        if self.material != index as usize {
            self.finish(queue);
            self.material = index as usize;
            let (frame, material) = (self.frame, &self.frame.materials[self.material]);
            let plan =
                || (Needs::of(&frame.globals, material), Plan::of(material, &frame.textures));
            (self.needs, self.plan) = *self.plans[self.material].get_or_insert_with(plan);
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

    /// Shades what was begun, and gives the queue the colours.
    #[inline(always)]
    pub(super) fn finish(&mut self, queue: &mut Queue) {
        let begun = std::mem::take(&mut self.begun);
        if begun == 0 {
            return;
        }
        let (simd, frame, material) = (self.simd, self.frame, &self.frame.materials[self.material]);
        let (jobs, lookups) = (&mut self.jobs[..begun], &mut self.lookups[..begun]);
        interpolate(simd, &frame.globals, (material, self.needs), &self.facets, jobs, lookups);
        let shining =
            if material.has(PBR_PATH) { u32::MAX } else { light(simd, frame, material, jobs) };
        if self.needs.uv {
            sample_maps(simd, &frame.textures, (material, &self.plan), lookups, shining);
        }
        color(simd, frame, material, jobs, lookups, queue);
    }
}
