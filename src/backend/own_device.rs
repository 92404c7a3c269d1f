//! Draws with a wgpu device of the caller's, into a texture of the caller's.

use std::sync::Arc;

use super::finisher::{FORMAT, USAGE};
use super::hosted::Hosted;
use super::renderer::Engine;
use super::{Backend, Renderer};
use crate::compose::plan;
use crate::device::Gpu;
use crate::{Error, Model, Result, Scene};

impl Renderer {
    /// A `Compute` or `Gpu` renderer on a device that the caller has opened with at least WebGPU's
    /// default limits. Its handlers for errors and for loss are left alone.
    ///
    /// # Errors
    /// If the back end is another, or the device cannot run the shaders.
    pub fn with_device(
        backend: Backend,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
    ) -> Result<Self> {
        if !matches!(backend, Backend::Compute | Backend::Gpu) {
            return Err(Error::Invalid(format!("{backend} uses no device; compute and gpu do")));
        }
        let gpu = Arc::new(Gpu::on(device.clone(), queue.clone(), device.adapter_info()));
        Ok(Self { backend, engine: Engine::Adapter(Hosted::on(backend, Some(gpu))?) })
    }

    /// Draws over a texture of the device that was given to [`with_device`](Self::with_device), and
    /// reads no pixel back. Later work on that device's queue sees the picture, as sRGB levels with
    /// premultiplied alpha.
    ///
    /// # Errors
    /// If the texture is not a plain 2D one of the scene's size, in the format `Rgba8Unorm`, with the
    /// usages `COPY_DST` and `RENDER_ATTACHMENT`; or as [`render`](Self::render).
    pub fn render_to_texture(
        &mut self,
        model: &Model,
        scene: &Scene,
        texture: &wgpu::Texture,
    ) -> Result<()> {
        let Engine::Adapter(Hosted { given: Some(gpu), .. }) = &self.engine else {
            return Err(Error::Invalid(
                "only a renderer from with_device can draw to a texture".into(),
            ));
        };
        let (gpu, [width, height]) = (Arc::clone(gpu), scene.size);
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let form = (texture.size(), texture.format(), texture.dimension());
        let is_plain = texture.sample_count() == 1 && texture.mip_level_count() == 1;
        if form != (size, FORMAT, wgpu::TextureDimension::D2)
            || !is_plain
            || !texture.usage().contains(USAGE)
        {
            return Err(Error::Invalid(format!(
                "the texture is {}x{} {:?}, but must be {width}x{height} {FORMAT:?}, with one layer, \
                 level and sample, and the usages COPY_DST and RENDER_ATTACHMENT",
                texture.width(),
                texture.height(),
                texture.format(),
            )));
        }
        let view = gpu.checked(|| Ok(texture.create_view(&Default::default())))?;
        self.draw_to_texture(&plan(model, scene)?, &gpu, &view).map(drop)
    }
}
