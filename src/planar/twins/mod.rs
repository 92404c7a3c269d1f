//! Runs the shaders of `shaders/planar`. Each method of [`Twins`] has the name and the parameters of
//! a Rust function: it packs them into words, dispatches, and unpacks what the shader wrote.

mod clip;
mod draw;
mod fill;
mod source;
#[cfg(test)]
pub(super) mod tests;
mod words;

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use wgpu::BufferUsages;

use self::source::{GROUP, Shader};
use self::words::Reader;
use crate::Result;
use crate::device::Gpu;
use crate::threads::lock;

pub(super) struct Twins {
    gpu: Arc<Gpu>,
    bindings: wgpu::BindGroupLayout,
    /// By entry point.
    pipelines: Mutex<FxHashMap<&'static str, wgpu::ComputePipeline>>,
}

/// An entry point, and how many invocations of it to run.
type Pass = (&'static str, usize);

/// The buffers that a shader's passes share.
struct Job<'a> {
    twins: &'a Twins,
    shader: Shader,
    results: wgpu::Buffer,
    group: wgpu::BindGroup,
}

impl Twins {
    pub(super) fn new() -> Result<Self> {
        let gpu = Gpu::shared()?;
        let entries = [0, 1].map(|binding| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: binding == 0 },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        });
        let layout = wgpu::BindGroupLayoutDescriptor { label: Some("planar"), entries: &entries };
        let bindings = gpu.checked(|| Ok(gpu.device.create_bind_group_layout(&layout)))?;
        Ok(Self { gpu, bindings, pipelines: Mutex::default() })
    }

    /// Runs the passes in order, with room for `result_words`.
    fn run(
        &self,
        shader: Shader,
        passes: &[Pass],
        parameters: &[u32],
        result_words: usize,
    ) -> Result<Reader> {
        self.gpu.checked(|| self.job(shader, parameters, result_words).dispatch(passes))
    }

    fn job(&self, shader: Shader, parameters: &[u32], result_words: usize) -> Job<'_> {
        let bytes = bytemuck::cast_slice(parameters);
        let parameters = self.gpu.buffer_with("planar parameters", bytes, BufferUsages::STORAGE);
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        let results = self.gpu.buffer("planar results", 4 * result_words.max(1) as u64, usage);
        let entries = [(0, &parameters), (1, &results)].map(|(binding, buffer)| {
            wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() }
        });
        let group = self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("planar"),
            layout: &self.bindings,
            entries: &entries,
        });
        Job { twins: self, shader, results, group }
    }

    fn pipeline(&self, shader: Shader, entry_point: &'static str) -> wgpu::ComputePipeline {
        let compile = || {
            let layout = self.gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some("planar"),
                bind_group_layouts: &[Some(&self.bindings)],
                ..Default::default()
            });
            self.gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry_point),
                layout: Some(&layout),
                module: &self.gpu.module(entry_point, &source::assemble(shader)),
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                cache: None,
            })
        };
        lock(&self.pipelines).entry(entry_point).or_insert_with(compile).clone()
    }
}

impl Job<'_> {
    fn dispatch(&self, passes: &[Pass]) -> Result<Reader> {
        let gpu = &self.twins.gpu;
        let label = Some("planar");
        let mut encoder =
            gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        for &(entry_point, invocations) in passes {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&self.twins.pipeline(self.shader, entry_point));
            pass.set_bind_group(0, &self.group, &[]);
            pass.dispatch_workgroups((invocations as u32).div_ceil(GROUP).max(1), 1, 1);
        }
        gpu.submit_and_read(encoder, &self.results).map(Reader::new)
    }
}
