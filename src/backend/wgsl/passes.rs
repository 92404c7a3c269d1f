//! Runs the passes that come before a frame. Their results stay on the adapter, and are kept for
//! the next frame.

use std::cell::RefCell;
use std::sync::Arc;

use bytemuck::Zeroable;
use wgpu::{BindingResource, BufferUsages, TextureUsages};

use super::constants::{
    BIND_DEPTHS, BIND_GLOBALS, BIND_GROUND, BIND_JOB, BIND_OCCLUSION, BIND_SHADOW_MAPS,
    BIND_SOURCE, BIND_TAPS, BIND_TARGET, TABLE_WIDTH,
};
use super::job::{Job, Region};
use super::programs::{Program, Programs};
use super::recorder::{Instruments, Recorder};
use super::target::Target;
use super::variant::Variant;
use super::workspace::Workspace;
use super::{entry_of, sampled_texture};
use crate::Result;
use crate::backend::{AdapterRasterizer, Keep, Stopwatch};
use crate::device::{Gpu, Tally};
use crate::frame::{Frame, Globals, Image, Images, Kernel, Pass, Work};

#[derive(Default)]
pub(super) struct PassResults {
    /// In the order of [`Image::ALL`], each folded into rows of `TABLE_WIDTH` words.
    textures: Vec<wgpu::TextureView>,
    /// The passes whose results they hold.
    passes: Vec<Pass>,
    programs: RefCell<Programs>,
}

impl PassResults {
    /// The image that shading reads at a `BIND_` constant, if it reads one there.
    pub(super) fn bound_to(&self, binding: u32) -> Option<&wgpu::TextureView> {
        let image = match binding {
            BIND_SHADOW_MAPS => Image::ShadowMaps,
            BIND_OCCLUSION => Image::Occlusion,
            BIND_GROUND => Image::Ground,
            _ => return None,
        };
        self.textures.get(image as usize)
    }

    /// Makes room for a frame's images, and gives up that of the images it does without.
    fn fit(&mut self, gpu: &Gpu, frame: &Frame) {
        for (place, image) in Image::ALL.into_iter().enumerate() {
            let rows = (frame.words_in(image) as u32).div_ceil(TABLE_WIDTH).max(1);
            let held = self.textures.get(place).map_or(0, |view| view.texture().height());
            if held < rows || (rows == 1 && held > 1) {
                let format = wgpu::TextureFormat::R32Uint;
                let mut descriptor = sampled_texture(format, [TABLE_WIDTH, rows, 1]);
                descriptor.label = Some(image.stage());
                descriptor.usage |= TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC;
                let view = gpu.texture(&descriptor).create_view(&Default::default());
                match self.textures.get_mut(place) {
                    Some(known) => *known = view,
                    None => self.textures.push(view),
                }
                self.passes.retain(|pass| pass.target != image);
            }
        }
    }

    fn read_back(&self, gpu: &Gpu, frame: &Frame) -> Result<Images> {
        let mut images = Images::default();
        for image in Image::ALL.into_iter().filter(|&image| frame.words_in(image) > 0) {
            let texture = self.textures[image as usize].texture();
            let bytes = u64::from(4 * TABLE_WIDTH * texture.height());
            let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
            let (buffer, mut encoder) = (gpu.buffer(image.stage(), bytes, usage), gpu.encoder());
            let bytes_per_row = Some(4 * TABLE_WIDTH);
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
            let rows = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), rows, texture.size());
            gpu.submit(encoder)?;
            let words =
                |bytes: &[u8]| bytemuck::pod_collect_to_vec(&bytes[..4 * frame.words_in(image)]);
            images[image] = Arc::new(gpu.map(&buffer, bytes, words)?);
            Tally::add(|tally| tally.read_backs += 1);
        }
        Ok(images)
    }
}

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
    if let Target::Memory { keep: Keep::Everything, canvas } = target {
        canvas.images = gpu.checked(|| results.read_back(gpu, frame))?;
    }
    Ok(())
}

impl Workspace {
    fn run_filters(&mut self, gpu: &Gpu, passes: &[&Pass], watch: &mut Stopwatch) -> Result<()> {
        let mut instruments = self.instruments.take().unwrap_or_else(|| Instruments::new(gpu));
        let mut recorder = Recorder::new(gpu, &mut instruments, 0, self.budget);
        for pass in passes {
            self.record_pass(
                gpu,
                &mut recorder,
                pass,
                Region { origin: [0; 2], size: pass.size() },
            )?;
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
        let kernel = self.results.programs.borrow_mut().kernel(
            gpu,
            Program::Filters,
            variant,
            entry_point,
        )?;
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
