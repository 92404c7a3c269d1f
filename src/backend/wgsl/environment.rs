//! The frame's HDR texture on the adapter, as `shaders/pbr/environment.wgsl` reads it.

use std::sync::{Arc, Weak};

use super::constants::HEAP_WIDTH;
use super::{sampled_texture, write_texels};
use crate::device::Gpu;
use crate::frame::Frame;
use crate::model::Texture;

/// Keeps the last one that was uploaded.
#[derive(Default)]
pub(in crate::backend) struct Environment(Option<(Weak<Texture>, wgpu::TextureView)>);

impl Environment {
    /// What to bind for the frame. One without an environment does not read it.
    pub(in crate::backend) fn hold(&mut self, gpu: &Gpu, frame: &Frame) -> wgpu::TextureView {
        let wanted = frame.environment.as_ref().map(Arc::downgrade);
        let held =
            self.0.take().filter(|(held, _)| wanted.as_ref().is_none_or(|it| it.ptr_eq(held)));
        let held =
            held.unwrap_or_else(|| (wanted.unwrap_or_default(), upload(gpu, frame.hdr_texels())));
        self.0.insert(held).1.clone()
    }
}

fn upload(gpu: &Gpu, texels: &[[u8; 4]]) -> wgpu::TextureView {
    let rows = texels.len().div_ceil(HEAP_WIDTH as usize).max(1);
    let mut words = texels.to_vec();
    words.resize(rows * HEAP_WIDTH as usize, [0; 4]);
    let size = [HEAP_WIDTH, rows as u32, 1];
    let texture = gpu.texture(&sampled_texture(wgpu::TextureFormat::R32Uint, size));
    write_texels(&gpu.queue, &texture, 0, wgpu::Origin3d::ZERO, HEAP_WIDTH, &words);
    texture.create_view(&Default::default())
}
