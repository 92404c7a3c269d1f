//! Puts egui's output on the window. It has a device of its own, so that it neither waits for a
//! back end's work nor shares its faults.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow};
use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, TextureId, TexturesDelta};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use wgpu::CurrentSurfaceTexture;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::errand::Wake;
use crate::device::{choose_adapter, instance_descriptor};

/// After so many frames in a row that could not be shown, the window gives up.
const MOST_FAILURES: u32 = 50;

pub(super) struct Screen {
    /// Absent from its loss until the next frame.
    output: Option<Output>,
    /// egui sends each texture once, so they are kept here for the device after a lost one.
    textures: HashMap<TextureId, Vec<ImageDelta>>,
    failures: u32,
    instance: wgpu::Instance,
    window: Arc<Window>,
    wake: Wake,
}

/// All that goes with a lost surface or device.
struct Output {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// Whether the surface must be configured before its next use.
    stale: bool,
    device: wgpu::Device,
    queue: wgpu::Queue,
    lost: Arc<AtomicBool>,
}

enum Painted {
    Done,
    /// Not shown, through no fault.
    Later,
    /// Nobody can see the window. The system says when that changes.
    Hidden,
    Lost,
}

impl Screen {
    pub(super) fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
        wake: Wake,
    ) -> Result<Self> {
        let open = |others: bool| -> Result<_> {
            // OpenGL can present only if the instance knows the display.
            let mut descriptor = instance_descriptor(
                wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone())),
            );
            if others {
                descriptor.backends = descriptor.backends.complement();
            }
            let instance = wgpu::Instance::new(descriptor);
            Ok((Some(Output::new(&instance, &window, &wake)?), instance))
        };
        // The API that WGPU_BACKEND chooses for the back ends may be unable to present: some builds
        // of SwiftShader have no surface for winit's Xlib windows. Any other will do for that.
        let (output, instance) = open(false).or_else(|cause| open(true).map_err(|_| cause))?;
        Ok(Self { output, textures: HashMap::new(), failures: 0, instance, window, wake })
    }

    pub(super) fn longest_side(&self) -> Option<usize> {
        self.output.as_ref().map(|output| output.longest_side() as usize)
    }

    /// Returns whether the frame should be drawn again soon, because it could not be shown.
    pub(super) fn paint(
        &mut self,
        shapes: &[ClippedPrimitive],
        delta: &mut TexturesDelta,
        pixels_per_point: f32,
    ) -> Result<bool> {
        self.output.take_if(|output| output.lost.load(Ordering::Relaxed));
        for (id, changes) in delta.set.drain() {
            let kept = self.textures.entry(id).or_default();
            for change in changes {
                self.output.iter_mut().for_each(|output| output.upload(id, &change));
                if change.is_whole() {
                    kept.clear();
                }
                kept.push(change);
            }
        }
        let painted =
            self.restore().map(|(output, window)| output.paint(window, shapes, pixels_per_point));
        for id in delta.free.drain() {
            self.textures.remove(&id);
            self.output.iter_mut().for_each(|output| output.renderer.free_texture(&id));
        }
        let cause = match painted {
            Ok(Painted::Done) => {
                self.failures = 0;
                return Ok(false);
            }
            Ok(Painted::Hidden) => return Ok(false),
            Ok(Painted::Later) => return Ok(true),
            Ok(Painted::Lost) => anyhow!("its surface is lost again and again"),
            Err(cause) => cause,
        };
        self.output = None;
        self.failures += 1;
        if self.failures < MOST_FAILURES {
            Ok(true)
        } else {
            Err(cause.context("the window cannot be drawn"))
        }
    }

    fn restore(&mut self) -> Result<(&mut Output, &Window)> {
        let output = match self.output.take() {
            Some(output) => output,
            None => {
                let mut output = Output::new(&self.instance, &self.window, &self.wake)?;
                for (&id, changes) in &self.textures {
                    changes.iter().for_each(|change| output.upload(id, change));
                }
                output
            }
        };
        Ok((self.output.insert(output), &self.window))
    }
}

impl Output {
    fn new(instance: &wgpu::Instance, window: &Arc<Window>, wake: &Wake) -> Result<Self> {
        const NO_DRIVER: &str = "no graphics adapter can draw the window. Install a Vulkan, Metal, \
            DirectX 12 or OpenGL driver (without a GPU, Debian's libvulkan1 and \
            mesa-vulkan-drivers will do), or use `rasterscope render`, which needs none";
        let no_driver = || match std::env::var("WGPU_ADAPTER_NAME") {
            Ok(name) => {
                anyhow!("no adapter that can draw the window matches WGPU_ADAPTER_NAME={name}")
            }
            Err(_) => anyhow!(NO_DRIVER),
        };
        let surface = instance.create_surface(Arc::clone(window)).map_err(|_| no_driver())?;
        let adapter = choose_adapter(instance, Some(&surface)).map_err(|_| no_driver())?;
        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or_else(no_driver)?;
        // A format without sRGB conversion, where there is one, shows a picture's very bytes.
        let formats = surface.get_capabilities(&adapter).formats;
        config.format = egui_wgpu::preferred_framebuffer_format(&formats)?;
        // The default is whichever mode is listed first, and that may tear.
        config.present_mode = wgpu::PresentMode::AutoVsync;

        let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("window"),
            required_limits:
                wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits()),
            ..Default::default()
        }))
        .with_context(|| {
            format!("the adapter {} cannot draw the window", adapter.get_info().name)
        })?;
        let lost = Arc::new(AtomicBool::new(false));
        let (flag, wake) = (Arc::clone(&lost), Arc::clone(wake));
        device.set_device_lost_callback(move |_, _| {
            flag.store(true, Ordering::Relaxed);
            wake();
        });
        // By default, wgpu panics. An error tends to repeat with every frame.
        let reported = AtomicBool::new(false);
        device.on_uncaptured_error(Arc::new(move |error| {
            if !reported.swap(true, Ordering::Relaxed) {
                log::warn!("while drawing the window: {error}");
            }
        }));
        // Dithering would change pixels, which are what this window is about.
        let options = RendererOptions { dithering: false, ..RendererOptions::default() };
        let renderer = Renderer::new(&device, config.format, options);
        Ok(Self { renderer, surface, config, stale: true, device, queue, lost })
    }

    fn longest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    fn upload(&mut self, id: TextureId, change: &ImageDelta) {
        self.renderer.update_texture(&self.device, &self.queue, id, change);
    }

    fn paint(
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
        if std::mem::take(&mut self.stale) || size != [self.config.width, self.config.height] {
            [self.config.width, self.config.height] = size;
            // Asking a surface for a frame after this has failed would panic.
            let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
            self.surface.configure(&self.device, &self.config);
            if pollster::block_on(scope.pop()).is_some() || self.lost.load(Ordering::Relaxed) {
                return Err(Painted::Lost);
            }
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => Ok(frame),
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.stale = true;
                Ok(frame)
            }
            CurrentSurfaceTexture::Outdated => {
                self.stale = true;
                Err(Painted::Later)
            }
            CurrentSurfaceTexture::Timeout => Err(Painted::Later),
            CurrentSurfaceTexture::Occluded => Err(Painted::Hidden),
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => Err(Painted::Lost),
        }
    }
}
