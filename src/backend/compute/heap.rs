//! Lays all of a frame's textures end to end in one texture array, as `shaders/common/material.wgsl` reads
//! them. One dispatch can then shade any mix of materials.

use std::sync::{Arc, Weak};

use crate::backend::wgsl::constants::{HEAP_HEIGHT, HEAP_WIDTH};
use crate::backend::wgsl::{sampled_texture, write_texels};
use crate::device::Gpu;
use crate::model::Texture;

/// Keeps the last heap that was uploaded.
#[derive(Default)]
pub(super) struct Heap(Option<(Vec<Weak<Texture>>, wgpu::TextureView)>);

impl Heap {
    /// A heap that begins with these textures.
    pub(super) fn hold(&mut self, gpu: &Gpu, textures: &[Arc<Texture>]) -> wgpu::TextureView {
        let held = self.0.take().filter(|(held, _)| {
            let wanted = textures.iter().map(Arc::as_ptr);
            held.iter().all(|texture| texture.strong_count() > 0)
                && held.iter().take(textures.len()).map(Weak::as_ptr).eq(wanted)
        });
        let fresh = || (textures.iter().map(Arc::downgrade).collect(), upload(gpu, textures));
        self.0.insert(held.unwrap_or_else(fresh)).1.clone()
    }
}

fn upload(gpu: &Gpu, textures: &[Arc<Texture>]) -> wgpu::TextureView {
    let mut words = Vec::new();
    let mut start = 2 * textures.len();
    for texture in textures {
        words.extend([start as u32, texture.width | texture.height << 16].map(u32::to_le_bytes));
        start += texture.texels.len();
    }
    textures.iter().for_each(|texture| words.extend_from_slice(&texture.texels));
    let rows = words.len().div_ceil(HEAP_WIDTH as usize).max(1) as u32;
    words.resize(rows as usize * HEAP_WIDTH as usize, [0; 4]);

    // OpenGL takes a texture of one layer for a plain one, and not for an array.
    let size = [HEAP_WIDTH, rows.min(HEAP_HEIGHT), rows.div_ceil(HEAP_HEIGHT).max(2)];
    let heap = gpu.texture(&sampled_texture(wgpu::TextureFormat::R32Uint, size));
    for (z, layer) in (0..).zip(words.chunks((HEAP_WIDTH * HEAP_HEIGHT) as usize)) {
        write_texels(&gpu.queue, &heap, 0, wgpu::Origin3d { x: 0, y: 0, z }, HEAP_WIDTH, layer);
    }
    heap.create_view(&Default::default())
}
