//! Textures that serve as long arrays of four-word entries; `shaders/compute/tables.wgsl` says why.

use super::constants::TABLE_WIDTH;
use super::reuse::Storage;
use super::{sampled_texture, write_texels};
use crate::device::Gpu;

pub(super) const ENTRY_BYTES: u64 = 16;
const ROW_BYTES: usize = TABLE_WIDTH as usize * ENTRY_BYTES as usize;

/// A table of at least `bytes`, in whole rows, which shaders may read or write.
pub(in crate::backend) fn blank(gpu: &Gpu, bytes: u64) -> wgpu::TextureView {
    let rows = bytes.div_ceil(ROW_BYTES as u64).max(1) as u32;
    let mut descriptor = sampled_texture(wgpu::TextureFormat::Rgba32Uint, [TABLE_WIDTH, rows, 1]);
    descriptor.label = Some("table");
    descriptor.usage |= wgpu::TextureUsages::STORAGE_BINDING;
    gpu.texture(&descriptor).create_view(&Default::default())
}

impl Storage for wgpu::TextureView {
    fn capacity(&self) -> u64 {
        u64::from(self.texture().height()) * ROW_BYTES as u64
    }

    fn fill(&self, gpu: &Gpu, contents: &[u8]) {
        let (whole_rows, rest) = contents.split_at(contents.len() / ROW_BYTES * ROW_BYTES);
        let mut last_row = rest.to_vec();
        last_row.resize(rest.len().next_multiple_of(ENTRY_BYTES as usize), 0);
        for (y, rows) in [(0, whole_rows), (whole_rows.len() / ROW_BYTES, &last_row)] {
            if let entries @ [_, ..] = rows.as_chunks::<{ ENTRY_BYTES as usize }>().0 {
                let origin = wgpu::Origin3d { y: y as u32, ..wgpu::Origin3d::ZERO };
                let width = TABLE_WIDTH.min(entries.len() as u32);
                write_texels(&gpu.queue, self.texture(), 0, origin, width, entries);
            }
        }
    }
}
