//! The textures that the hardware draws into.

use wgpu::{TextureFormat, TextureUsages};

use crate::backend::wgsl::sampled_texture;
use crate::device::Gpu;
use crate::frame::Globals;
use crate::{Error, Result};

/// Holds sRGB levels, which the fragment shader encodes as the other back ends do; and ids.
pub(super) const BYTES_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

/// How many passes draw a frame: one, or one for each sample.
pub(super) fn pass_count(gpu: &Gpu, samples: u32) -> u32 {
    if gpu.draws_samples_apart() { samples } else { 1 }
}

/// What one of those passes draws into.
pub(super) fn layer_of(target: &wgpu::TextureView, pass: u32) -> wgpu::TextureView {
    target.texture().create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2),
        base_array_layer: pass,
        array_layer_count: Some(1),
        ..Default::default()
    })
}

pub(super) struct Targets {
    made_for: ([u32; 2], u32, bool),
    pub color: wgpu::TextureView,
    pub depth: wgpu::TextureView,
    pub ids: Option<wgpu::TextureView>,
}

impl Targets {
    /// `last`, if it suits the frame; else new ones.
    pub(super) fn fit(
        last: Option<Self>,
        gpu: &Gpu,
        globals: &Globals,
        detailed: bool,
    ) -> Result<Self> {
        let made_for = (globals.size, globals.samples, detailed);
        if let Some(targets) = last.filter(|targets| targets.made_for == made_for) {
            return Ok(targets);
        }
        let ([width, height], most) = (globals.size, gpu.device.limits().max_texture_dimension_2d);
        if width.max(height) > most {
            return Err(Error::Gpu(format!(
                "the adapter {} draws at most {most} pixels each way, not {width}x{height}; cpu and compute can",
                gpu.name()
            )));
        }
        let passes = pass_count(gpu, globals.samples);
        let target = |label, format, more: TextureUsages| {
            let descriptor = wgpu::TextureDescriptor {
                label: Some(label),
                sample_count: globals.samples / passes,
                usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | more,
                ..sampled_texture(format, [width, height, passes])
            };
            gpu.device.create_texture(&descriptor).create_view(&Default::default())
        };
        let copied =
            if globals.samples == 1 { TextureUsages::COPY_SRC } else { TextureUsages::empty() };
        Ok(Self {
            made_for,
            color: target("colour target", BYTES_FORMAT, copied),
            depth: target("depth target", DEPTH_FORMAT, TextureUsages::empty()),
            ids: detailed.then(|| target("id target", BYTES_FORMAT, TextureUsages::empty())),
        })
    }
}

pub(super) fn attachment(
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> wgpu::RenderPassColorAttachment<'_> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}
