//! Textures that serve as long arrays of four-word entries; `shaders/compute/tables.wgsl` says why.

use super::sampled_texture;
use super::source::TABLE_WIDTH;
use crate::device::Gpu;

pub(super) const ENTRY_BYTES: u64 = 16;
const ROW_BYTES: usize = TABLE_WIDTH as usize * ENTRY_BYTES as usize;

/// A table of at least `bytes`, in whole rows, which shaders may read or write.
pub(super) fn blank(gpu: &Gpu, bytes: u64) -> wgpu::TextureView {
    let rows = bytes.div_ceil(ROW_BYTES as u64).max(1) as u32;
    let mut descriptor = sampled_texture(wgpu::TextureFormat::Rgba32Uint, [TABLE_WIDTH, rows, 1]);
    descriptor.label = Some("table");
    descriptor.usage |= wgpu::TextureUsages::STORAGE_BINDING;
    gpu.device.create_texture(&descriptor).create_view(&Default::default())
}

pub(super) fn bytes(table: &wgpu::TextureView) -> u64 {
    u64::from(table.texture().height()) * ROW_BYTES as u64
}

/// A table that begins with `values`.
pub(in crate::backend) fn of<T: bytemuck::Pod>(gpu: &Gpu, values: &[T]) -> wgpu::TextureView {
    let mut contents = bytemuck::cast_slice::<T, u8>(values).to_vec();
    let table = blank(gpu, contents.len() as u64);
    contents.resize(bytes(&table) as usize, 0);
    gpu.queue.write_texture(
        table.texture().as_image_copy(),
        &contents,
        wgpu::TexelCopyBufferLayout { bytes_per_row: Some(ROW_BYTES as u32), ..Default::default() },
        table.texture().size(),
    );
    table
}
