//! The whole pipeline in compute shaders. The host uploads the meshes and the frame's description,
//! and lists the dispatches; it transforms, clips and bins nothing.

mod batches;
mod heap;
mod kernels;

use std::sync::Arc;

use bytemuck::Zeroable;

use self::batches::Batch;
use self::kernels::*;
use super::wgsl::constants::*;
use super::wgsl::environment::Environment;
use super::wgsl::job::{Job, Region};
use super::wgsl::meshes::Meshes;
use super::wgsl::passes::run_passes;
use super::wgsl::programs::Programs;
use super::wgsl::split::{Needs, Portion};
use super::wgsl::target::Target;
use super::wgsl::variant::Variant;
use super::wgsl::workspace::{Workspace, row_stride};
use super::wgsl::{entry_of, table};
use super::{AdapterRasterizer, Keep, Stopwatch};
use crate::Result;
use crate::device::Gpu;
use crate::frame::{
    CULLED, Flags, Frame, Globals, Material, OVERLAY, SILHOUETTE, Shape, TRANSPARENT,
};

/// The flags that matter before shading.
const GEOMETRY_FLAGS: Flags = TRANSPARENT | CULLED | SILHOUETTE | OVERLAY;

pub(super) struct Compute {
    gpu: Arc<Gpu>,
    programs: Programs,
    meshes: Meshes<wgpu::TextureView>,
    heap: heap::Heap,
    environment: Environment,
    pub(super) workspace: Workspace,
}

/// One dispatch: a kernel, its variant and the batch that it works on, if any.
type Step = (&'static Kernel, Variant, Option<usize>);

impl Compute {
    pub(super) fn new(gpu: Arc<Gpu>) -> Self {
        let workspace = Workspace::new(&gpu);
        Self {
            gpu,
            programs: Programs::default(),
            meshes: Meshes::new(table::blank),
            heap: Default::default(),
            environment: Default::default(),
            workspace,
        }
    }
}

/// Whether samples' colours must be kept until a last pass finishes the pixels.
fn is_resolved(frame: &Frame, batches: &[Batch], keep: Keep) -> bool {
    let globals = &frame.globals;
    globals.samples > 1
        || globals.effects.ground.is_shown()
        || keep == Keep::Everything
        || has_layers(batches)
}

fn has_layers(batches: &[Batch]) -> bool {
    batches.iter().any(|batch| batch.job.is_see_through())
}

/// The pipeline, as the dispatches that draw one region.
fn steps(frame: &Frame, batches: &[Batch], keep: Keep) -> Vec<Step> {
    let (resolved, layers) = (is_resolved(frame, batches, keep), has_layers(batches));
    let geometry = Variant::plain(&frame.globals, GEOMETRY_FLAGS);
    let detailed = matches!(keep, Keep::Everything | Keep::Depth);
    let resolving = Variant::resolving(&frame.globals, layers, detailed);
    let mut steps = Vec::new();
    if !resolved && keep != Keep::Depth {
        steps.push((&FILL_PIXELS, resolving, None));
    }
    for (index, batch) in batches.iter().enumerate() {
        let set_up: &[&Kernel] = match batch.shape {
            Shape::Triangles => &[&BEGIN_JOB, &SET_UP_TRIANGLES, &COUNT_WORK, &CLIP_TRIANGLES],
            Shape::Strokes => &[&BEGIN_JOB, &SET_UP_STROKES],
        };
        let (tiny, scan, shade): (&[&Kernel], _, _) = if batch.job.is_see_through() {
            (&[&FIND_TINY_LAYERS], &FIND_LAYERS, &SHADE_LAYERS)
        } else {
            let shade = if resolved { &SHADE_SAMPLES } else { &SHADE_PIXELS };
            (&[&FIND_TINY_DEPTHS, &FIND_TINY_IDS], &FIND_NEAREST, shade)
        };
        let by_tile = [&COUNT_ITEMS, &ALLOT_LISTS, &FILL_ITEMS, &COUNT_WORK, scan, &COUNT_WORK];
        let geometry = Variant { instanced: batch.shading.instanced, ..geometry };
        let kernels = [set_up, &[&COUNT_WORK], tiny, &by_tile].concat();
        steps.extend(kernels.into_iter().map(|kernel| (kernel, geometry, Some(index))));
        let clear_background = resolving.clear_background;
        // A depth pass shades only cut-outs, to find their holes.
        if keep != Keep::Depth || batch.job.is_see_through() {
            steps.push((shade, Variant { clear_background, ..batch.shading }, Some(index)));
        }
    }
    if layers {
        steps.push((&MERGE_LAYERS, Variant::plain(&frame.globals, 0), None));
    }
    if resolved {
        steps.push((&RESOLVE, resolving, None));
    }
    steps
}

impl AdapterRasterizer for Compute {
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
        run_passes(self, gpu, frame, &mut target, watch)?;
        gpu.checked(|| {
            let ((batches, draws), heap) =
                (batches::of(gpu, &mut self.meshes, frame), self.heap.hold(gpu, &frame.textures));
            let environment = self.environment.hold(gpu, frame);
            let draws = self.workspace.table(gpu, "draws", &draws);
            let materials: Vec<_> = frame.materials.iter().map(Material::for_shaders).collect();
            let materials = self.workspace.table(gpu, "materials", &materials);
            let globals = self.workspace.uniforms(gpu, "globals", &[frame.globals]);

            let (colors, layers) = (is_resolved(frame, &batches, keep), has_layers(&batches));
            let needs = Needs { depths_and_ids: true, fragments: true, colors, layers };
            self.workspace.draw(gpu, frame, needs, target, watch, |workspace, portion, recorder| {
                let Portion { region, span } = portion;
                let span = span.min(1 << recorder.allowance().ilog2());
                let batches = batches::split(&batches, span);
                let jobs = batches.iter().map(|batch| batch.job).chain([Job::zeroed()]);
                let jobs: Vec<Job> = jobs.map(|job| job.within(region)).collect();
                let job_buffer = workspace.uniforms(gpu, "jobs", &jobs);
                let view = wgpu::BindingResource::TextureView;
                let dispatch = |pass: &mut wgpu::ComputePass,
                                (kernel, _, batch): Step,
                                pipeline: &wgpu::ComputePipeline| {
                    let job = batch.unwrap_or(batches.len());
                    let resource = |binding| match binding {
                        BIND_GLOBALS => entry_of::<Globals>(&globals, 0),
                        BIND_JOB => entry_of::<Job>(&job_buffer, job),
                        BIND_MESH => view(&batches[job].mesh),
                        BIND_DRAWS => view(&draws),
                        BIND_MATERIALS => view(&materials),
                        BIND_HEAP => view(&heap),
                        BIND_ENVIRONMENT => view(&environment),
                        _ => workspace.resource(binding),
                    };
                    let bindings = kernel.bindings.iter().copied().flatten();
                    let resources = bindings.map(|&binding| (binding, resource(binding)));
                    pass.set_pipeline(pipeline);
                    pass.set_bind_group(0, &workspace.kernel_group(gpu, pipeline, resources), &[]);
                    launch(pass, kernel.threads, &jobs[job], workspace);
                };
                // A submission may end between two batches.
                for steps in steps(frame, &batches, keep).chunk_by(|a, b| a.2 == b.2) {
                    let primitives = steps[0].2.map_or(0, |batch| jobs[batch].count);
                    let compile = |&(kernel, variant, _): &Step| {
                        self.programs.kernel(gpu, kernel.program, variant, kernel.entry_point)
                    };
                    let pipelines = steps.iter().map(compile).collect::<Result<Vec<_>>>()?;
                    recorder.compute_pass(steps[0].0.entry_point, primitives, |pass| {
                        for (&step, pipeline) in steps.iter().zip(&pipelines) {
                            dispatch(pass, step, pipeline);
                        }
                    })?;
                }
                Ok(())
            })
        })
    }
}

/// Dispatches the kernel that the pass is set to.
fn launch(pass: &mut wgpu::ComputePass, threads: Threads, job: &Job, workspace: &Workspace) {
    let region = Region { origin: job.region_origin, size: job.region_size };
    let [x, y] = match threads {
        Threads::OneGroup => [1, 1],
        Threads::PerPrimitive => [job.count.div_ceil(GROUP_SIZE), 1],
        Threads::PerTile => [region.tiles().div_ceil(GROUP_SIZE), 1],
        Threads::PerRun => {
            [(row_stride(region) * region.size[1]).div_ceil(FILL_RUN * GROUP_SIZE), 1]
        }
        Threads::PerPixel => region.groups(),
        Threads::PerNode => [workspace.node_capacity().div_ceil(GROUP_SIZE), 1],
        Threads::Counted(launch) => {
            let launches = workspace.buffer(BIND_LAUNCHES);
            return pass.dispatch_workgroups_indirect(launches, u64::from(launch) * 16);
        }
    };
    pass.dispatch_workgroups(x, y, 1);
}
