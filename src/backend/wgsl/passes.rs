//! Runs the passes that come before a frame.

use bytemuck::Zeroable;
use wgpu::BindingResource;

use super::constants::*;
use super::entry_of;
use super::job::{Job, Region};
use super::programs::Program;
use super::recorder::{Instruments, Recorder};
use super::target::Target;
use super::variant::Variant;
use super::workspace::Workspace;
use crate::Result;
use crate::backend::{AdapterRasterizer, Keep, Stopwatch};
use crate::device::Gpu;
use crate::frame::{Frame, Globals, Image, Kernel, Pass, Work};

/// Brings the images up to date for a frame. A canvas that keeps everything gets a copy of them.
pub(in crate::backend) fn run_passes(
    backend: &mut impl AdapterRasterizer,
    gpu: &Gpu,
    frame: &Frame,
    target: &mut Target,
    watch: &mut Stopwatch,
) -> Result<()> {
    if target.keep() == Keep::Depth {
        return Ok(());
    }
    let results = &mut backend.workspace().results;
    gpu.checked(|| {
        results.fit(gpu, frame);
        Ok(())
    })?;
    let due = frame.passes_after(&std::mem::take(&mut results.passes));
    let is_filter = |pass: &Pass| matches!(pass.work, Work::Filter(_));
    for passes in due.chunk_by(|a, b| is_filter(a) && is_filter(b)) {
        match &passes[0].work {
            Work::Depth(frame) => backend.draw_frame(frame, Target::Depth(passes[0]), watch)?,
            Work::Filter(_) => {
                gpu.checked(|| backend.workspace().run_filters(gpu, passes, watch))?
            }
        }
    }
    let results = &mut backend.workspace().results;
    results.passes.clone_from(&frame.passes);
    if let (Keep::Everything, Target::Memory(canvas)) = (target.keep(), target) {
        canvas.images = gpu.checked(|| results.read_back(gpu, frame))?;
    }
    Ok(())
}

impl Workspace {
    fn run_filters(&mut self, gpu: &Gpu, passes: &[&Pass], watch: &mut Stopwatch) -> Result<()> {
        let mut instruments = self.instruments.take().unwrap_or_else(|| Instruments::new(gpu));
        let mut recorder = Recorder::new(gpu, &mut instruments, 0, self.budget);
        for pass in passes {
            let whole = Region { origin: [0; 2], size: pass.size() };
            self.record_pass(gpu, &mut recorder, pass, whole)?;
        }
        recorder.run()?;
        watch.lap(passes[0].target.stage());
        watch.gpu_times.push(recorder.gpu_time);
        self.instruments = Some(instruments);
        self.end_frame();
        Ok(())
    }

    /// Records the kernel that writes a region of a pass's target. For a depth pass, the region
    /// must just have been drawn.
    pub(super) fn record_pass(
        &self,
        gpu: &Gpu,
        recorder: &mut Recorder,
        pass: &Pass,
        region: Region,
    ) -> Result<()> {
        let (globals, source, taps) = match &pass.work {
            Work::Depth(frame) => (frame.globals, pass.target, &[][..]),
            Work::Filter(filter) => (filter.globals, filter.source, &filter.taps[..]),
        };
        let (entry_point, inputs): (_, &[u32]) = match &pass.work {
            Work::Depth(_) => ("keep_depths", &[BIND_DEPTHS]),
            Work::Filter(filter) => match filter.kernel {
                Kernel::FindDistances => ("distances_filter", &[BIND_SOURCE]),
                Kernel::FindHorizons => ("horizons_filter", &[BIND_SOURCE, BIND_TAPS]),
                Kernel::LightGround => ("ground_filter", &[BIND_SHADOW_MAPS, BIND_TAPS]),
                Kernel::Smooth => ("smooth_filter", &[BIND_SOURCE]),
            },
        };
        let job = Job { first_id: pass.start, ..Job::zeroed() }.within(region);
        let job = self.uniforms(gpu, "pass job", &[job]);
        let globals = self.uniforms(gpu, "pass globals", &[globals]);
        let taps = (!taps.is_empty()).then(|| self.table(gpu, "taps", taps));
        let image =
            |image: Image| BindingResource::TextureView(&self.results.textures[image as usize]);
        let resource = |binding| match (binding, &taps) {
            (BIND_GLOBALS, _) => entry_of::<Globals>(&globals, 0),
            (BIND_JOB, _) => entry_of::<Job>(&job, 0),
            (BIND_SOURCE, _) => image(source),
            (BIND_TARGET, _) => image(pass.target),
            (BIND_TAPS, Some(taps)) => BindingResource::TextureView(taps),
            _ => self.resource(binding),
        };
        let variant = Variant { samples: 1, ..Variant::default() };
        let mut programs = self.results.programs.borrow_mut();
        let kernel = programs.kernel(gpu, Program::Filters, variant, entry_point)?;
        let bindings = [BIND_GLOBALS, BIND_JOB, BIND_TARGET].iter().chain(inputs);
        let group =
            self.kernel_group(gpu, &kernel, bindings.map(|&binding| (binding, resource(binding))));
        recorder.compute_pass(entry_point, 0, |commands| {
            let [x, y] = region.groups();
            commands.set_pipeline(&kernel);
            commands.set_bind_group(0, &group, &[]);
            commands.dispatch_workgroups(x, y, 1);
        })
    }
}
