//! Puts egui's output on the window, with a device that the back ends share where they can.

mod output;
mod search;

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, TextureId, TexturesDelta};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::background::Wake;
use super::drawing::SharedDevice;
use crate::device::{Gpu, adapters};
use output::{Output, Painted};

/// After so many frames in a row that could not be shown, the window gives up.
const MOST_FAILURES: u32 = 50;

pub(super) struct Screen {
    /// Absent from its loss until the next frame.
    output: Option<Output>,
    /// egui sends each texture once, so they are kept here for the device after a lost one.
    textures: HashMap<TextureId, Vec<ImageDelta>>,
    failures: u32,
    /// The name of the back ends' adapter, if that is a program on the CPU.
    pub software_adapter: Option<String>,
    /// Whether even such an adapter shares its device with the back ends.
    shares_software: bool,
    shared_device: Arc<SharedDevice>,
    display: OwnedDisplayHandle,
    window: Arc<Window>,
    wake: Wake,
}

impl Screen {
    pub(super) fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
        shared_device: Arc<SharedDevice>,
        shares_software: bool,
        wake: Wake,
    ) -> Result<Self> {
        let mut screen = Self {
            output: None,
            textures: HashMap::new(),
            failures: 0,
            software_adapter: None,
            shares_software,
            shared_device,
            display,
            window,
            wake,
        };
        screen.output = Some(screen.open()?);
        Ok(screen)
    }

    fn open(&mut self) -> Result<Output> {
        Gpu::release_lost();
        let adapters_of = |other_apis: bool| {
            // OpenGL can present only if the instance knows the display.
            let mut descriptor = adapters::instance_descriptor(
                wgpu::InstanceDescriptor::new_with_display_handle(Box::new(self.display.clone())),
            );
            if other_apis {
                descriptor.backends = descriptor.backends.complement();
            }
            let instance = wgpu::Instance::new(descriptor);
            let ranked = adapters::ranked(&instance);
            let preferred = adapters::preferred(&ranked).ok().filter(|_| !other_apis);
            self.software_adapter = (preferred.map(|place| ranked[place].get_info()))
                .filter(|info| info.device_type == wgpu::DeviceType::Cpu)
                .map(|info| info.name)
                .or(self.software_adapter.take());
            let described = |adapter: wgpu::Adapter| {
                let info = adapter.get_info();
                ((instance.clone(), adapter), info)
            };
            let ranked = ranked.into_iter().map(described).collect();
            search::candidates(ranked, preferred, self.shares_software)
        };
        let candidates = [false, true].into_iter().flat_map(adapters_of);
        let mut output = search::first_that_works(candidates, |candidate| {
            let (instance, adapter) = &candidate.adapter;
            Output::new(instance, adapter, candidate.shared, &self.window, &self.wake)
        })?;
        output.gpu.iter().for_each(Gpu::share);
        self.shared_device.connect(output.gpu.as_ref());
        for (&id, changes) in &self.textures {
            changes.iter().for_each(|change| output.upload(id, change));
        }
        Ok(output)
    }

    /// wgpu drops a surface by waiting until its device is idle, and Vulkan lets no other thread submit
    /// meanwhile.
    fn drop_output(&mut self) {
        let gpu = self.output.as_ref().and_then(|output| output.gpu.clone());
        let _held = gpu.as_deref().map(Gpu::hold_submissions);
        self.output = None;
    }

    pub(super) fn longest_side(&self) -> Option<usize> {
        self.output.as_ref().map(|output| output.longest_side() as usize)
    }

    /// Returns whether the frame should be drawn again soon, because it could not be shown.
    pub(super) fn paint(
        &mut self,
        mut shapes: Vec<ClippedPrimitive>,
        delta: &mut TexturesDelta,
        pixels_per_point: f32,
    ) -> Result<bool> {
        if self.output.as_ref().is_some_and(Output::is_lost) {
            self.drop_output();
        }
        for (id, changes) in delta.set.drain() {
            for change in changes {
                self.output.iter_mut().for_each(|output| output.upload(id, &change));
                keep(self.textures.entry(id).or_default(), change);
            }
        }
        let is_new = self.output.is_none();
        let painted = self.output.take().map_or_else(|| self.open(), Ok).map(|output| {
            let output = self.output.insert(output);
            output.bind_pictures(&mut shapes, &self.shared_device);
            output.paint(&self.window, &shapes, pixels_per_point)
        });
        for id in delta.free.drain() {
            self.textures.remove(&id);
            self.output.iter_mut().for_each(|output| output.renderer.free_texture(&id));
        }
        let cause = match painted {
            Ok(Painted::Done) => {
                self.failures = 0;
                // The pictures went with the old device, and the next frame asks for them again.
                return Ok(is_new);
            }
            Ok(Painted::Hidden) => return Ok(false),
            Ok(Painted::Later) => return Ok(true),
            Ok(Painted::Lost) => anyhow!("its surface is lost again and again"),
            Err(cause) => cause,
        };
        self.drop_output();
        self.failures += 1;
        if self.failures < MOST_FAILURES {
            Ok(true)
        } else {
            Err(cause.context("the window cannot be drawn"))
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.drop_output();
    }
}

/// Adds a change to those that make up a texture. One that covers it all replaces them.
fn keep(changes: &mut Vec<ImageDelta>, mut change: ImageDelta) {
    let has_its_size = |first: &ImageDelta| first.image.resolution() == change.image.resolution();
    if change.is_whole() || changes.first().is_some_and(has_its_size) {
        change.pos = None;
        changes.clear();
    }
    changes.push(change);
}

#[cfg(test)]
mod tests {
    use egui::{Color32, ColorImage, TextureOptions};

    use super::*;

    #[test]
    fn screen_keeps_only_the_last_picture_that_was_written_over_a_texture() {
        let image = |side| ColorImage::filled([side; 2], Color32::RED);
        let mut changes = vec![ImageDelta::full(image(4), TextureOptions::NEAREST)];
        keep(&mut changes, ImageDelta::partial([1, 1], image(2), TextureOptions::NEAREST));
        assert_eq!(changes.len(), 2);
        keep(&mut changes, ImageDelta::partial([0, 0], image(4), TextureOptions::NEAREST));
        assert!(changes.len() == 1 && changes[0].is_whole());
    }
}
