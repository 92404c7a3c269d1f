//! The adapter's proof that it finished a submission. Twin: `shaders/standalone/proof.wgsl`.
//!
//! When Metal's watchdog kills some work, wgpu still reports it as finished. Each pass is a command
//! buffer of its own there, so the passes after the killed one may run as usual. Therefore the host
//! numbers each submission, each pass ends by counting itself, and both numbers are read back.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use wgpu::{BufferUsages as Usage, TextureFormat};

use super::{bind_group, buffer_binding, layouts};
use crate::device::Gpu;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
pub(super) struct Proof {
    pub submission: u32,
    pub passes: u32,
}

/// What a render pipeline must have in common with the pass that uses it.
#[derive(PartialEq, Eq, Hash)]
struct Attachments {
    colors: Vec<Option<TextureFormat>>,
    depth: Option<TextureFormat>,
    samples: u32,
}

pub(super) struct Prover {
    /// What the adapter must show for the submission that is being recorded.
    pub expected: Proof,
    pub buffer: wgpu::Buffer,
    module: wgpu::ShaderModule,
    layout: wgpu::PipelineLayout,
    group: wgpu::BindGroup,
    kernel: Option<wgpu::ComputePipeline>,
    pipelines: HashMap<Attachments, wgpu::RenderPipeline>,
}

impl Prover {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        let buffer = gpu.buffer("proof", size_of::<Proof>() as u64, usage);
        let entry = wgpu::BindGroupLayoutEntry {
            binding: 0,
            visibility: wgpu::ShaderStages::COMPUTE | wgpu::ShaderStages::FRAGMENT,
            ty: buffer_binding(wgpu::BufferBindingType::Storage { read_only: false }, false),
            count: None,
        };
        let (bindings, layout) = layouts(gpu, "proof", &[entry]);
        Self {
            expected: Proof { submission: 1, passes: 0 },
            module: gpu.module("proof", include_str!("../../../shaders/standalone/proof.wgsl")),
            layout,
            group: bind_group(&gpu.device, &bindings, [(0, buffer.as_entire_binding())]),
            buffer,
            kernel: None,
            pipelines: HashMap::new(),
        }
    }

    /// Sets the count to zero for the recorded work, and returns what that must make of it.
    pub(super) fn challenge(&mut self, gpu: &Gpu) -> Proof {
        let expected = self.expected;
        let start = Proof { passes: 0, ..expected };
        gpu.queue.write_buffer(&self.buffer, 0, bytemuck::bytes_of(&start));
        self.expected = Proof { submission: expected.submission.wrapping_add(1), passes: 0 };
        expected
    }

    pub(super) fn end_compute_pass(&mut self, gpu: &Gpu, pass: &mut wgpu::ComputePass) {
        let compile = || gpu.kernel(&self.module, "count_compute_pass", Some(&self.layout), &[]);
        pass.set_pipeline(self.kernel.get_or_insert_with(compile));
        pass.set_bind_group(0, &self.group, &[]);
        pass.dispatch_workgroups(1, 1, 1);
        self.expected.passes += 1;
    }

    /// Draws one pixel that changes no attachment. It is the last, since a GPU that draws tile by
    /// tile comes to that one last.
    pub(super) fn end_render_pass(
        &mut self,
        gpu: &Gpu,
        descriptor: &wgpu::RenderPassDescriptor,
        pass: &mut wgpu::RenderPass,
    ) {
        let colors = || {
            descriptor.color_attachments.iter().map(|color| Some(color.as_ref()?.view.texture()))
        };
        let depth = descriptor.depth_stencil_attachment.as_ref().map(|depth| depth.view.texture());
        let Some(any) = colors().flatten().chain(depth).next() else { return };
        let attachments = Attachments {
            colors: colors().map(|color| color.map(wgpu::Texture::format)).collect(),
            depth: depth.map(wgpu::Texture::format),
            samples: any.sample_count(),
        };
        let make = |attachments: &_| pipeline(gpu, &self.layout, &self.module, attachments);
        pass.set_pipeline(self.pipelines.entry(attachments).or_insert_with_key(make));
        pass.set_bind_group(0, &self.group, &[]);
        pass.set_viewport(0.0, 0.0, any.width() as f32, any.height() as f32, 0.0, 1.0);
        pass.set_scissor_rect(any.width() - 1, any.height() - 1, 1, 1);
        pass.draw(0..3, self.expected.passes..self.expected.passes + 1);
        self.expected.passes += 1;
    }
}

fn pipeline(
    gpu: &Gpu,
    layout: &wgpu::PipelineLayout,
    module: &wgpu::ShaderModule,
    attachments: &Attachments,
) -> wgpu::RenderPipeline {
    let write_mask = wgpu::ColorWrites::empty();
    let unwritten = |format| wgpu::ColorTargetState { format, blend: None, write_mask };
    let targets: Vec<_> = attachments.colors.iter().map(|format| format.map(unwritten)).collect();
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        layout: Some(layout),
        depth_stencil: attachments.depth.map(|format| wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(false),
            depth_compare: Some(wgpu::CompareFunction::Always),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: attachments.samples, ..Default::default() },
        ..super::covering_pipeline(module, "count_render_pass", &targets)
    })
}
