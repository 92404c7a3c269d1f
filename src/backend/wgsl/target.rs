//! Where a frame's finished pixels go: to a canvas in memory, or to a texture on the adapter.

use super::constants::{BIND_DEPTHS, BIND_IDS, BIND_PIXELS};
use super::job::Region;
use super::workspace::{Workspace, pixel_bytes, row_stride};
use crate::backend::Keep;
use crate::canvas::Canvas;
use crate::frame::Pass;

pub(in crate::backend) enum Target<'a> {
    /// The canvas has the frame's size, and room for what is to be kept.
    Memory(&'a mut Canvas),
    /// The image that this depth pass fills.
    Depth(&'a Pass),
    /// An `Rgba8Unorm` texture that allows `COPY_DST`, and the frame's top left pixel in it.
    Texture { texture: &'a wgpu::Texture, origin: [u32; 2] },
}

impl Target<'_> {
    /// What the shaders must leave in the workspace.
    pub(in crate::backend) fn keep(&self) -> Keep {
        match self {
            Self::Memory(canvas) if canvas.is_detailed() => Keep::Everything,
            Self::Depth(_) => Keep::Depth,
            Self::Memory(_) | Self::Texture { .. } => Keep::Color,
        }
    }

    /// How many bytes of a region are read back, from each of the workspace's buffers.
    fn parts(&self, region: Region) -> [(u32, u64); 3] {
        let (color, detail) = match self {
            Self::Memory(canvas) if canvas.is_detailed() => {
                (pixel_bytes(region), region.pixels() * u64::from(canvas.samples) * 4)
            }
            Self::Memory(_) => (pixel_bytes(region), 0),
            _ => (0, 0),
        };
        [(BIND_PIXELS, color), (BIND_DEPTHS, detail), (BIND_IDS, detail)]
    }

    pub(super) fn read_back_bytes(&self, region: Region) -> u64 {
        self.parts(region).iter().map(|(_, bytes)| bytes).sum()
    }

    /// Records the copy of a finished region, to the texture or else to `read_back` from `at` on.
    pub(super) fn fetch(
        &self,
        workspace: &Workspace,
        region: Region,
        encoder: &mut wgpu::CommandEncoder,
        read_back: &wgpu::Buffer,
        mut at: u64,
    ) {
        for (binding, bytes) in self.parts(region).into_iter().filter(|(_, bytes)| *bytes > 0) {
            encoder.copy_buffer_to_buffer(workspace.buffer(binding), 0, read_back, at, bytes);
            at += bytes;
        }
        if let Self::Texture { texture, origin } = self {
            let [x, y] = [0, 1].map(|axis| origin[axis] + region.origin[axis]);
            let origin = wgpu::Origin3d { x, y, z: 0 };
            encoder.copy_buffer_to_texture(
                workspace.pixel_rows(region),
                wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
                region.extent(),
            );
        }
    }

    /// Takes the bytes that [`fetch`](Self::fetch) put into the read-back buffer.
    pub(super) fn receive(&mut self, region: Region, bytes: &[u8]) {
        let [(_, color), (_, detail), _] = self.parts(region);
        match self {
            Self::Memory(canvas) if color > 0 => {
                crate::device::Tally::add(|tally| tally.read_backs += 1);
                let (colors, details) = bytes.split_at(color as usize);
                let (depths, ids) = details.split_at(detail as usize);
                let (width, samples) = (canvas.size[0] as usize, canvas.samples as usize);
                copy_rows(colors, row_stride(region), region, &mut canvas.color, width, 1);
                copy_rows(depths, region.size[0], region, &mut canvas.depth, width, samples);
                copy_rows(ids, region.size[0], region, &mut canvas.ids, width, samples);
            }
            _ => {}
        }
    }
}

/// Copies a region's rows, `stride` pixels apart, into a picture that is `width` pixels wide.
fn copy_rows<T: bytemuck::Pod>(
    from: &[u8],
    stride: u32,
    region: Region,
    to: &mut [T],
    width: usize,
    values_per_pixel: usize,
) {
    let per_pixel = values_per_pixel * size_of::<T>();
    let (left, length) =
        (region.origin[0] as usize * per_pixel, region.size[0] as usize * per_pixel);
    let rows = bytemuck::cast_slice_mut::<T, u8>(to).chunks_mut(width * per_pixel);
    let rows = rows.skip(region.origin[1] as usize);
    for (to, from) in rows.zip(from.chunks(stride as usize * per_pixel)) {
        to[left..left + length].copy_from_slice(&from[..length]);
    }
}
