//! The last touches to a picture that stays in a texture. Twin: `shaders/standalone/finish.wgsl`.

use std::collections::HashMap;

use wgpu::{BlendComponent, BlendFactor, BlendOperation, ColorWrites, TextureUsages};

use super::wgsl::{bind_group, covering_pipeline, sampled_texture};
use crate::Result;
use crate::device::Gpu;

pub(super) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// What drawing into a texture needs of it.
pub(super) const USAGE: TextureUsages =
    TextureUsages::COPY_DST.union(TextureUsages::RENDER_ATTACHMENT);

/// A texture that a renderer can draw into, and that shaders can read.
pub(crate) fn picture_texture(gpu: &Gpu, [width, height]: [u32; 2]) -> wgpu::TextureView {
    let mut descriptor = sampled_texture(FORMAT, [width, height, 1]);
    descriptor.label = Some("picture");
    descriptor.usage |= USAGE | TextureUsages::COPY_SRC;
    gpu.texture(&descriptor).create_view(&Default::default())
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// Leaves an anaglyph the left eye's red, and gives it the right eye's green and blue.
    JoinEyes,
    Premultiply,
}

#[derive(Default)]
pub(super) struct Finisher {
    pipelines: HashMap<Step, wgpu::RenderPipeline>,
    right_eye: Option<(wgpu::TextureView, wgpu::BindGroup)>,
}

impl Finisher {
    fn pipeline(&mut self, gpu: &Gpu, step: Step) -> wgpu::RenderPipeline {
        self.pipelines.entry(step).or_insert_with(|| pipeline(gpu, step)).clone()
    }

    pub(super) fn right_eye(&mut self, gpu: &Gpu, size: [u32; 2]) -> Result<&wgpu::TextureView> {
        let fits =
            |view: &wgpu::TextureView| [view.texture().width(), view.texture().height()] == size;
        let eye = match self.right_eye.take().filter(|(view, _)| fits(view)) {
            Some(eye) => eye,
            None => gpu.checked(|| {
                let view = picture_texture(gpu, size);
                let layout = self.pipeline(gpu, Step::JoinEyes).get_bind_group_layout(0);
                let resources = [(0, wgpu::BindingResource::TextureView(&view))];
                Ok((view.clone(), bind_group(&gpu.device, &layout, resources)))
            })?,
        };
        Ok(&self.right_eye.insert(eye).0)
    }

    /// Whoever shows the texture uses the same queue, so this need not be waited for.
    pub(super) fn apply(&mut self, gpu: &Gpu, step: Step, view: &wgpu::TextureView) -> Result<()> {
        let mut encoder = gpu.encoder();
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let attachment =
            wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("finish"),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline(gpu, step));
        if let (Step::JoinEyes, Some((_, group))) = (step, &self.right_eye) {
            pass.set_bind_group(0, group, &[]);
        }
        pass.draw(0..3, 0..1);
        drop(pass);
        gpu.submit(encoder)
    }
}

fn pipeline(gpu: &Gpu, step: Step) -> wgpu::RenderPipeline {
    use BlendFactor::{DstAlpha, One, Zero};
    let mix =
        |src_factor, dst_factor, operation| BlendComponent { src_factor, dst_factor, operation };
    let (entry_point, color, write_mask) = match step {
        Step::JoinEyes => {
            ("join_eyes", BlendComponent::REPLACE, ColorWrites::ALL - ColorWrites::RED)
        }
        Step::Premultiply => {
            ("premultiply", mix(Zero, DstAlpha, BlendOperation::Add), ColorWrites::COLOR)
        }
    };
    let blend = Some(wgpu::BlendState { color, alpha: mix(One, One, BlendOperation::Max) });
    let module = &gpu.module("finish", include_str!("../../shaders/standalone/finish.wgsl"));
    let targets = [Some(wgpu::ColorTargetState { format: FORMAT, blend, write_mask })];
    gpu.device.create_render_pipeline(&covering_pipeline(module, entry_point, &targets))
}
