//! A surface, the device that draws on it, and all else that goes when either is lost.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use egui::epaint::{ImageDelta, Primitive};
use egui::{ClippedPrimitive, TextureId};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use wgpu::CurrentSurfaceTexture::{
    Lost, Occluded, Outdated, Suboptimal, Success, Timeout, Validation,
};
use winit::window::Window;

use crate::device::{Gpu, log_first_fault};
use crate::viewer::background::Wake;
use crate::viewer::drawing::SharedDevice;

/// The window's own work waits in the queue behind a back end's submission, so those are kept short.
const SHARED_BUDGET: Duration = Duration::from_millis(50);

pub(super) struct Output {
    pub renderer: Renderer,
    /// egui's names for the textures that back ends draw into, by the names that they were given.
    native: HashMap<u64, TextureId>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// Whether the surface must be configured before its next use.
    stale: bool,
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The same device, if it is one for the back ends too.
    pub gpu: Option<Arc<Gpu>>,
    lost: Arc<AtomicBool>,
}

pub(super) enum Painted {
    Done,
    /// Not shown, through no fault.
    Later,
    /// Nobody can see the window. The system says when that changes.
    Hidden,
    Lost,
}

impl Output {
    /// Succeeds only once the surface has been configured. With `shared`, the device is made for the
    /// back ends too, if the adapter can run them.
    pub(super) fn new(
        instance: &wgpu::Instance,
        adapter: &wgpu::Adapter,
        shared: bool,
        window: &Arc<Window>,
        wake: &Wake,
    ) -> Result<Self> {
        const CANNOT_PRESENT: &str = "it cannot present to this window";
        let surface = instance.create_surface(Arc::clone(window)).ok().context(CANNOT_PRESENT)?;
        ensure!(adapter.is_surface_supported(&surface), CANNOT_PRESENT);
        let mut config = surface.get_default_config(adapter, 1, 1).context(CANNOT_PRESENT)?;
        // A format without sRGB conversion, where there is one, shows a picture's very bytes.
        let formats = surface.get_capabilities(adapter).formats;
        config.format = egui_wgpu::preferred_framebuffer_format(&formats)?;
        // The default is whichever mode is listed first, and that may tear.
        config.present_mode = wgpu::PresentMode::AutoVsync;

        let lost = Arc::new(AtomicBool::new(false));
        let (flag, wake) = (Arc::clone(&lost), Arc::clone(wake));
        let on_loss = move || {
            flag.store(true, Ordering::Relaxed);
            wake();
        };
        let gpu = shared.then(|| Gpu::open_on(adapter, on_loss.clone()).ok()).flatten();
        let gpu = gpu.map(|mut gpu| {
            gpu.submission_budget = Some(SHARED_BUDGET);
            Arc::new(gpu)
        });
        let (device, queue) = match &gpu {
            Some(gpu) => (gpu.device.clone(), gpu.queue.clone()),
            None => own_device(adapter, on_loss)?,
        };
        // Dithering would change pixels, which are what this window is about.
        let options = RendererOptions { dithering: false, ..RendererOptions::default() };
        let renderer = Renderer::new(&device, config.format, options);
        let native = HashMap::new();
        let mut output =
            Self { renderer, native, surface, config, stale: false, device, queue, gpu, lost };
        let longest = output.longest_side();
        output
            .configure(<[u32; 2]>::from(window.inner_size()).map(|side| side.clamp(1, longest)))?;
        Ok(output)
    }

    pub(super) fn is_lost(&self) -> bool {
        self.lost.load(Ordering::Relaxed)
    }

    /// Asking a surface for a frame after this has failed would panic.
    fn configure(&mut self, size: [u32; 2]) -> Result<()> {
        [self.config.width, self.config.height] = size;
        let _held = self.gpu.as_deref().map(Gpu::hold_submissions);
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        self.surface.configure(&self.device, &self.config);
        let fault = pollster::block_on(scope.pop());
        ensure!(fault.is_none() && !self.is_lost(), "its surface cannot be configured");
        Ok(())
    }

    /// Points the meshes that show a back end's texture at that texture. One that this device does
    /// not have is left out.
    pub(super) fn bind_pictures(
        &mut self,
        shapes: &mut Vec<ClippedPrimitive>,
        shared_device: &SharedDevice,
    ) {
        for (_, gone) in self.native.extract_if(|&name, _| shared_device.view(name).is_none()) {
            self.renderer.free_texture(&gone);
        }
        shapes.retain_mut(|shape| {
            let Primitive::Mesh(mesh) = &mut shape.primitive else { return true };
            let TextureId::User(name) = mesh.texture_id else { return true };
            let Some(view) = shared_device.view(name) else { return false };
            mesh.texture_id = *self.native.entry(name).or_insert_with(|| {
                let filter = wgpu::FilterMode::Nearest;
                self.renderer.register_native_texture(&self.device, &view, filter)
            });
            true
        });
    }

    pub(super) fn longest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub(super) fn upload(&mut self, id: TextureId, change: &ImageDelta) {
        self.renderer.update_texture(&self.device, &self.queue, id, change);
    }

    pub(super) fn paint(
        &mut self,
        window: &Window,
        shapes: &[ClippedPrimitive],
        pixels_per_point: f32,
    ) -> Painted {
        let frame = match self.acquire(window) {
            Ok(frame) => frame,
            Err(outcome) => {
                // Uploads hold on to their memory until something is submitted.
                self.queue.submit([]);
                return outcome;
            }
        };
        let size_in_pixels = [self.config.width, self.config.height];
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point };
        let label = Some("window");
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let uploads =
            self.renderer.update_buffers(&self.device, &self.queue, &mut encoder, shapes, &screen);
        let view = frame.texture.create_view(&Default::default());
        let attachment = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                store: wgpu::StoreOp::Store,
            },
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label,
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        self.renderer.render(&mut pass.forget_lifetime(), shapes, &screen);
        self.queue.submit(uploads.into_iter().chain([encoder.finish()]));
        window.pre_present_notify();
        self.queue.present(frame);
        Painted::Done
    }

    /// The size is read anew for each frame, because resize events can lag behind it.
    fn acquire(&mut self, window: &Window) -> Result<wgpu::SurfaceTexture, Painted> {
        let size = <[u32; 2]>::from(window.inner_size()).map(|side| side.min(self.longest_side()));
        // Windows gives a minimised window no size, which a surface may not have.
        if size.contains(&0) {
            return Err(Painted::Hidden);
        }
        let is_stale =
            std::mem::take(&mut self.stale) || size != [self.config.width, self.config.height];
        if is_stale && self.configure(size).is_err() {
            return Err(Painted::Lost);
        }
        let current = self.surface.get_current_texture();
        self.stale = matches!(current, Suboptimal(_) | Outdated);
        match current {
            Success(frame) | Suboptimal(frame) => Ok(frame),
            Outdated | Timeout => Err(Painted::Later),
            Occluded => Err(Painted::Hidden),
            Lost | Validation => Err(Painted::Lost),
        }
    }
}

/// A device that asks for no more than egui needs.
fn own_device(
    adapter: &wgpu::Adapter,
    on_loss: impl Fn() + Send + 'static,
) -> Result<(wgpu::Device, wgpu::Queue)> {
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        label: Some("window"),
        required_limits:
            wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits()),
        ..Default::default()
    }))?;
    device.set_device_lost_callback(move |_, _| on_loss());
    log_first_fault(&device);
    Ok((device, queue))
}
