//! The hardware pipeline: vertex and fragment shaders around the adapter's own clipper, rasterizer,
//! depth test and texture filter.

mod passes;
mod pipelines;
mod targets;
mod textures;

use std::collections::HashMap;
use std::sync::Arc;

use bytemuck::Zeroable;
use wgpu::BufferUsages as Usage;

use self::passes::{Call, Passes};
use self::pipelines::{Pipelines, Purpose, State};
use self::targets::{Targets, is_layered};
use self::textures::{AlignedMaterial, Textures};
use super::wgsl::job::Job;
use super::wgsl::meshes::Meshes;
use super::wgsl::passes::run_passes;
use super::wgsl::split::Needs;
use super::wgsl::target::Target;
use super::wgsl::variant::Variant;
use super::wgsl::workspace::Workspace;
use super::{AdapterRasterizer, Keep, Stopwatch};
use crate::Result;
use crate::device::Gpu;
use crate::frame::{Frame, Globals, Material};

pub(super) struct Hardware {
    gpu: Arc<Gpu>,
    pipelines: Pipelines,
    meshes: Meshes<wgpu::Buffer>,
    textures: Textures,
    targets: Vec<Targets>,
    /// Those of the depth passes, by size.
    depth_targets: HashMap<[u32; 2], Vec<Targets>>,
    pub(super) workspace: Workspace,
}

impl Hardware {
    pub(super) fn new(gpu: Arc<Gpu>) -> Result<Self> {
        let (textures, workspace) =
            (gpu.checked(|| Ok(Textures::new(&gpu)))?, Workspace::new(&gpu));
        Ok(Self {
            gpu,
            pipelines: Pipelines::default(),
            meshes: Meshes::new(|gpu, bytes| {
                let usage = Usage::STORAGE | Usage::VERTEX | Usage::INDEX | Usage::COPY_DST;
                gpu.buffer("mesh chunk", bytes, usage)
            }),
            textures,
            targets: Vec::new(),
            depth_targets: HashMap::new(),
            workspace,
        })
    }

    /// The frame's draw calls in order of id, and their jobs. Job 0 is left for resolving.
    fn calls(&mut self, frame: &Frame, detailed: bool) -> (Vec<Call>, Vec<Job>) {
        self.meshes.sweep();
        let (mut calls, mut jobs) = (Vec::new(), vec![Job::zeroed()]);
        let (clear_background, layered) =
            (frame.globals.background[3] < 1.0, is_layered(&self.gpu, frame));
        for instance in &frame.instances {
            let (mirrored, sectioned) =
                (instance.placement.winding < 0.0, instance.placement.sectioned != 0);
            let mesh_id = (Arc::as_ptr(&instance.mesh).addr(), instance.shape);
            for (chunk, draws) in self.meshes.chunks(&self.gpu, instance) {
                let mut last_offset = None;
                for draw in &instance.draws[draws] {
                    if last_offset.replace(draw.offset) != Some(draw.offset) {
                        jobs.push(Job { offset: draw.offset, ..Job::new(instance, &chunk) });
                    }
                    let material = [frame.material(draw)].into_iter();
                    let variant = Variant::shading(&frame.globals, instance.shape, material);
                    let within = |index: u32| {
                        index.clamp(chunk.primitives.start, chunk.primitives.end)
                            - chunk.primitives.start
                    };
                    calls.push(Call {
                        state: State {
                            variant: Variant { detailed, clear_background, layered, ..variant },
                            mirrored,
                            sectioned,
                        },
                        chunk: chunk.clone(),
                        chunk_id: (mesh_id, chunk.primitives.start),
                        primitives: within(draw.first)..within(draw.first + draw.count),
                        job: jobs.len() as u32 - 1,
                        material: draw.material,
                    });
                }
            }
        }
        (calls, jobs)
    }
}

impl AdapterRasterizer for Hardware {
    fn workspace(&mut self) -> &mut Workspace {
        &mut self.workspace
    }

    fn draw_frame(
        &mut self,
        frame: &Frame,
        mut target: Target,
        watch: &mut Stopwatch,
    ) -> Result<()> {
        let (gpu, keep) = (&Arc::clone(&self.gpu), target.keep());
        let detailed = keep == Keep::Everything;
        run_passes(self, gpu, frame, &mut target, watch)?;
        gpu.checked(|| {
            let (calls, jobs) = self.calls(frame, detailed);
            for alike in calls.chunk_by(|a, b| a.state == b.state) {
                self.pipelines.prepare(gpu, alike[0].state)?;
            }
            self.textures.hold(gpu, frame);
            let kept = if keep == Keep::Depth {
                self.depth_targets.entry(frame.globals.size).or_default()
            } else {
                // The panes of one picture can differ by a pixel.
                let is_near = |a: [u32; 2], b: [u32; 2]| (0..2).all(|k| a[k].abs_diff(b[k]) <= 1);
                self.depth_targets
                    .retain(|&size, _| frame.passes.iter().any(|it| is_near(it.size(), size)));
                &mut self.targets
            };
            let targets = &Targets::fit(kept, gpu, frame, detailed)?;
            let blank = [Material::zeroed()];
            let materials: Vec<AlignedMaterial> =
                frame.materials.iter().chain(&blank).map(Into::into).collect();
            let materials = &self.workspace.uniforms(gpu, "materials", &materials);
            let globals = &self.workspace.uniforms(gpu, "globals", &[frame.globals]);

            let layers = calls.iter().any(|call| call.state.purpose() == Purpose::SeeThrough);
            let depths_and_ids = detailed || keep == Keep::Depth;
            let needs = Needs { depths_and_ids, fragments: false, colors: false, layers };
            let mut opaque_is_drawn = false;
            self.workspace.draw(gpu, frame, needs, target, watch, |workspace, portion, recorder| {
                let region = portion.region;
                let jobs: Vec<Job> = jobs.iter().map(|job| job.within(region)).collect();
                let passes = Passes {
                    gpu,
                    frame,
                    calls: &calls,
                    region,
                    workspace,
                    targets,
                    textures: &self.textures,
                    globals,
                    materials,
                    jobs: &workspace.uniforms(gpu, "jobs", &jobs),
                };
                if !std::mem::replace(&mut opaque_is_drawn, true) {
                    for turn in 0..if targets.layered { frame.globals.samples } else { 1 } {
                        passes.opaque(&mut self.pipelines, recorder, turn)?;
                    }
                }
                if layers {
                    passes.see_through(&mut self.pipelines, recorder)?;
                }
                let Globals { samples, effects, .. } = &frame.globals;
                if layers || depths_and_ids || *samples > 1 || effects.ground.is_shown() {
                    passes.resolve(&mut self.pipelines, recorder, needs)?;
                } else {
                    passes.copy_out(recorder.encoder());
                }
                Ok(())
            })
        })
    }
}
