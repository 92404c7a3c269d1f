//! The results of a frame's passes, which stay on the adapter and are kept for the next frame.

use std::cell::RefCell;
use std::sync::Arc;

use wgpu::{BufferUsages, TextureUsages};

use super::constants::{BIND_GROUND, BIND_OCCLUSION, BIND_SHADOW_MAPS, TABLE_WIDTH};
use super::programs::Programs;
use super::sampled_texture;
use crate::Result;
use crate::device::{Gpu, Tally};
use crate::frame::{Frame, Image, Images, Pass};

#[derive(Default)]
pub(super) struct PassResults {
    /// In the order of [`Image::ALL`], each folded into rows of `TABLE_WIDTH` words.
    pub textures: Vec<wgpu::TextureView>,
    /// The passes whose results they hold.
    pub passes: Vec<Pass>,
    pub programs: RefCell<Programs>,
}

impl PassResults {
    /// The image that shading reads at a `BIND_` constant, if it reads one there.
    pub(super) fn bound_to(&self, binding: u32) -> Option<&wgpu::TextureView> {
        let image = match binding {
            BIND_SHADOW_MAPS => Image::ShadowMaps,
            BIND_OCCLUSION => Image::Occlusion,
            BIND_GROUND => Image::Ground,
            _ => return None,
        };
        self.textures.get(image as usize)
    }

    /// Makes room for a frame's images, and gives up that of the images it does without.
    pub(super) fn fit(&mut self, gpu: &Gpu, frame: &Frame) {
        for (place, image) in Image::ALL.into_iter().enumerate() {
            let rows = (frame.words_in(image) as u32).div_ceil(TABLE_WIDTH).max(1);
            let held = self.textures.get(place).map_or(0, |view| view.texture().height());
            if held < rows || (rows == 1 && held > 1) {
                let format = wgpu::TextureFormat::R32Uint;
                let mut descriptor = sampled_texture(format, [TABLE_WIDTH, rows, 1]);
                descriptor.label = Some(image.stage());
                descriptor.usage |= TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC;
                let view = gpu.texture(&descriptor).create_view(&Default::default());
                match self.textures.get_mut(place) {
                    Some(known) => *known = view,
                    None => self.textures.push(view),
                }
                self.passes.retain(|pass| pass.target != image);
            }
        }
    }

    pub(super) fn read_back(&self, gpu: &Gpu, frame: &Frame) -> Result<Images> {
        let mut images = Images::default();
        for image in Image::ALL.into_iter().filter(|&image| frame.words_in(image) > 0) {
            let texture = self.textures[image as usize].texture();
            let bytes = u64::from(4 * TABLE_WIDTH * texture.height());
            let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
            let (buffer, mut encoder) = (gpu.buffer(image.stage(), bytes, usage), gpu.encoder());
            let bytes_per_row = Some(4 * TABLE_WIDTH);
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
            let rows = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), rows, texture.size());
            gpu.submit(encoder)?;
            let words =
                |bytes: &[u8]| bytemuck::pod_collect_to_vec(&bytes[..4 * frame.words_in(image)]);
            images[image] = Arc::new(gpu.map(&buffer, bytes, words)?);
            Tally::add(|tally| tally.read_backs += 1);
        }
        Ok(images)
    }
}
