//! Draws a picture into a texture that stays on the adapter, ready to be shown.
//! Twin: `shaders/standalone/finish.wgsl`.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use wgpu::{BlendComponent, BlendFactor, BlendOperation, ColorWrites, TextureUsages};

use super::hosted::Running;
use super::renderer::Engine;
use super::wgsl::target::Target;
use super::wgsl::{bind_group, sampled_texture};
use super::{Renderer, Stopwatch};
use crate::compose::Plan;
use crate::device::Gpu;
use crate::{Error, Result};

pub(super) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// What drawing into a texture needs of it.
pub(super) const USAGE: TextureUsages =
    TextureUsages::COPY_DST.union(TextureUsages::RENDER_ATTACHMENT);

/// A texture that [`Renderer::draw_to_texture`] can draw into, and that shaders can read.
pub(crate) fn picture_texture(gpu: &Gpu, [width, height]: [u32; 2]) -> wgpu::TextureView {
    let mut descriptor = sampled_texture(FORMAT, [width, height, 1]);
    descriptor.label = Some("picture");
    descriptor.usage |= USAGE | TextureUsages::COPY_SRC;
    gpu.texture(&descriptor).create_view(&Default::default())
}

impl Stopwatch {
    fn gpu_time(&self) -> Option<Duration> {
        self.gpu_times.iter().copied().sum::<Option<Duration>>().filter(|time| !time.is_zero())
    }
}

impl Renderer {
    /// Draws over a texture of `gpu` that has the plan's size, as sRGB levels with premultiplied
    /// alpha. No pixel is read back. Returns the time by the adapter's own clock, if it has one.
    pub(crate) fn draw_to_texture(
        &mut self,
        plan: &Plan,
        gpu: &Arc<Gpu>,
        view: &wgpu::TextureView,
    ) -> Result<Option<Duration>> {
        self.backend().check_method(plan)?;
        let Engine::Adapter(hosted) = &mut self.engine else {
            return Err(Error::Invalid(format!("{} cannot draw to a texture", self.backend())));
        };
        hosted.run(|Running { gpu: own, rasterizer, finisher }| {
            if !Arc::ptr_eq(own, gpu) {
                return Err(gpu.replaced());
            }
            let mut watch = Stopwatch::start();
            for (index, pane) in plan.panes.iter().enumerate() {
                let is_right_eye = plan.anaglyph && index == 1;
                let view = if is_right_eye { finisher.right_eye(gpu, plan.size)? } else { view };
                let target = Target::Texture { texture: view.texture(), origin: pane.origin };
                rasterizer.draw_frame(&pane.frame, target, &mut watch)?;
            }
            let is_clear = plan.panes.iter().any(|pane| pane.frame.globals.background[3] < 1.0);
            let steps = [(plan.anaglyph, Step::JoinEyes), (is_clear, Step::Premultiply)];
            for (_, step) in steps.into_iter().filter(|(needed, _)| *needed) {
                gpu.checked(|| finisher.apply(gpu, step, view))?;
            }
            Ok(watch.gpu_time())
        })
    }

    /// Draws over `picture`, and returns the same time as the above.
    #[cfg(feature = "viewer")]
    pub(crate) fn draw_to_memory(
        &mut self,
        plan: &Plan,
        keep: super::Keep,
        picture: &mut crate::Picture,
    ) -> Result<Option<Duration>> {
        Ok(self.draw_timed(plan, keep, picture)?.gpu_time())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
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

    fn right_eye(&mut self, gpu: &Gpu, size: [u32; 2]) -> Result<&wgpu::TextureView> {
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
    fn apply(&mut self, gpu: &Gpu, step: Step, view: &wgpu::TextureView) -> Result<()> {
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
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(entry_point),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("cover"),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(entry_point),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState { format: FORMAT, blend, write_mask })],
        }),
        multiview_mask: None,
        cache: None,
    })
}
