//! Draws one worker's pictures: into a texture that the screen shows, or else into memory.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use super::request::{Subject, Timing, Worker, image_of};
use super::{Drawn, Image, Request, SharedDevice, SharedTexture};
use crate::backend::Keep;
use crate::compose::Plan;
use crate::device::{Gpu, Tally};
use crate::{Picture, Renderer, Result};

/// One is shown, one is about to be, one is the latest, and one is being drawn.
const TEXTURES: usize = 4;

pub(super) struct Painter {
    renderer: Renderer,
    /// Those handed out before. One that nobody holds any more is drawn over.
    pictures: Vec<Arc<Picture>>,
    textures: Vec<Arc<SharedTexture>>,
    /// What was drawn last, and how long that took.
    last: Option<(Weak<Subject>, Arc<Timing>)>,
}

type Painted = (Image, Option<Arc<Picture>>, Option<Duration>);

impl Painter {
    pub(super) fn new(renderer: Renderer) -> Self {
        Self { renderer, pictures: Vec::new(), textures: Vec::new(), last: None }
    }

    pub(super) fn draw(
        &mut self,
        request: &Arc<Request>,
        worker: Worker,
        device: &SharedDevice,
    ) -> Result<Drawn> {
        let subject = Arc::clone(request.subject(worker));
        let adapter = self.renderer.adapter_name();
        let gpu = (adapter.is_some() && !request.read_back).then(|| device.gpu()).flatten();
        // Causes are found from depths and ids, which other settings would make meaningless.
        let has_causes =
            request.read_back && request.workers.len() > 1 && !request.has_two_scenes();
        let keep = if has_causes { Keep::Everything } else { Keep::Color };
        let is_cold = adapter.is_some() && self.last.is_none();
        let mut paint = || match &gpu {
            Some(gpu) => self.onto_texture(subject.plan()?, gpu, device),
            None => self.onto_picture(subject.plan()?, keep),
        };
        if is_cold {
            // Shaders are compiled at their first use, which is no part of a frame's time.
            paint()?;
        }
        let began = Instant::now();
        let (traffic, painted) = Tally::of(paint);
        let (image, picture, on_gpu) = painted?;
        // A view that is drawn again only to be read back keeps the time that it took to show.
        let again = self.last.take().filter(|(last, _)| last.as_ptr() == Arc::as_ptr(&subject));
        let last = again.unwrap_or_else(|| (Arc::downgrade(&subject), Timing::new(began, on_gpu)));
        let timing = Arc::clone(&self.last.insert(last).1);
        let (request, backend) = (Arc::clone(request), self.renderer.backend());
        Ok(Drawn { request, subject, backend, image, picture, adapter, timing, traffic })
    }

    fn onto_texture(
        &mut self,
        plan: &Plan,
        gpu: &Arc<Gpu>,
        device: &SharedDevice,
    ) -> Result<Painted> {
        self.textures.retain(|old| old.size == plan.size && device.view(old.name).is_some());
        let is_free = |texture: &&Arc<SharedTexture>| Arc::strong_count(texture) == 1;
        let texture = loop {
            match self.textures.iter().find(is_free) {
                Some(free) if self.textures.len() >= TEXTURES => break Arc::clone(free),
                _ => self.textures.push(Arc::new(device.texture(gpu, plan.size)?)),
            }
        };
        let view = texture.view().ok_or_else(|| gpu.replaced())?;
        let on_gpu = self.renderer.draw_to_texture(plan, gpu, &view)?;
        Ok((Image::Adapter(texture), None, on_gpu))
    }

    fn onto_picture(&mut self, plan: &Plan, keep: Keep) -> Result<Painted> {
        let free = self.pictures.iter().position(|picture| Arc::strong_count(picture) == 1);
        let mut picture = free
            .and_then(|place| Arc::into_inner(self.pictures.swap_remove(place)))
            .unwrap_or_else(Picture::empty);
        let on_gpu = self.renderer.draw_to_memory(plan, keep, &mut picture)?;
        let picture = Arc::new(picture);
        self.pictures.push(Arc::clone(&picture));
        Ok((Image::Memory(image_of(&picture)), Some(picture), on_gpu))
    }
}
