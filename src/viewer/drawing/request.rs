//! What the window asks of the back ends, and what they answer.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use egui::ColorImage;

use super::SharedTexture;
use crate::compose::{Plan, plan};
use crate::device::Tally;
use crate::{Backend, Error, Model, Picture, Result, Scene};

/// A model under one scene.
pub(in crate::viewer) struct Subject {
    pub model: Arc<Model>,
    pub scene: Scene,
    /// A coarse copy of the model, which is drawn in its place while the view moves.
    pub preview: Option<Arc<Model>>,
    plan: OnceLock<std::result::Result<Plan, String>>,
}

impl Subject {
    pub(super) fn new(
        model: &Arc<Model>,
        scene: &Scene,
        preview: Option<&Arc<Model>>,
    ) -> Arc<Self> {
        let (model, scene, preview) = (Arc::clone(model), scene.clone(), preview.cloned());
        Arc::new(Self { model, scene, preview, plan: OnceLock::new() })
    }

    /// Made by the first thread to ask, since edges and caps can take long.
    pub fn plan(&self) -> Result<&Plan> {
        let made = || self.make_plan().map_err(|cause| cause.to_string());
        self.plan.get_or_init(made).as_ref().map_err(|cause| Error::Invalid(cause.clone()))
    }

    fn make_plan(&self) -> Result<Plan> {
        let Some(preview) = &self.preview else { return plan(&self.model, &self.scene) };
        // A camera that was fitted to the copy would jump when the whole model comes back.
        let mut scene = self.scene.clone();
        scene.pin_camera(&self.model)?;
        plan(preview, &scene)
    }
}

/// Names one of the threads that draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::viewer) struct Worker {
    pub backend: Backend,
    /// Whether it draws the left picture while another thread of the same back end draws the right.
    pub is_second: bool,
}

impl Worker {
    /// For one back end or two, from left to right.
    pub(super) fn all(backends: &[Backend]) -> Vec<Self> {
        let is_second = |place: usize| backends[place + 1..].contains(&backends[place]);
        let worker = |place| Self { backend: backends[place], is_second: is_second(place) };
        (0..backends.len()).map(worker).collect()
    }

    pub(super) fn uses_adapter(self) -> bool {
        matches!(self.backend, Backend::Compute | Backend::Gpu)
    }
}

/// What is to be shown at one moment.
pub(in crate::viewer) struct Request {
    /// Higher for a later request.
    pub number: u64,
    /// From left to right. Panes with the same settings share their subject.
    pub workers: Vec<Worker>,
    pub subjects: Vec<Arc<Subject>>,
    /// Whether the pictures are wanted in memory, to be compared, inspected or saved.
    pub read_back: bool,
}

impl Request {
    /// That of the single, or the right, picture.
    pub fn scene(&self) -> &Scene {
        &self.subjects[self.subjects.len() - 1].scene
    }

    pub(super) fn subject(&self, worker: Worker) -> &Arc<Subject> {
        &self.subjects[self.workers.iter().position(|&other| other == worker).unwrap_or(0)]
    }

    /// Whether two panes differ in their settings, and not only in their back ends.
    pub fn has_two_scenes(&self) -> bool {
        matches!(&self.subjects[..], [left, right] if !Arc::ptr_eq(left, right))
    }
}

/// A picture in a form that the screen can show.
#[derive(Clone)]
pub(in crate::viewer) enum Image {
    Memory(Arc<ColorImage>),
    Adapter(Arc<SharedTexture>),
}

pub(super) fn image_of(picture: &Picture) -> Arc<ColorImage> {
    let size = [picture.width(), picture.height()].map(|side| side as usize);
    Arc::new(ColorImage::from_rgba_unmultiplied(size, picture.rgba()))
}

/// One back end's answer to a request.
pub(in crate::viewer) struct Drawn {
    pub request: Arc<Request>,
    pub subject: Arc<Subject>,
    pub backend: Backend,
    pub image: Image,
    /// Present whenever the image is in memory.
    pub picture: Option<Arc<Picture>>,
    pub adapter: Option<String>,
    pub timing: Arc<Timing>,
    pub traffic: Tally,
}

/// How long a picture took.
pub(in crate::viewer) struct Timing {
    pub(super) began: Instant,
    /// By the adapter's own clock, if it has one.
    pub on_gpu: Option<Duration>,
    pub(super) to_screen: OnceLock<Duration>,
}

impl Timing {
    pub(super) fn new(began: Instant, on_gpu: Option<Duration>) -> Arc<Self> {
        Arc::new(Self { began, on_gpu, to_screen: OnceLock::new() })
    }

    /// From the start of planning until the window that shows the picture was presented; `None`
    /// before that.
    pub fn to_screen(&self) -> Option<Duration> {
        self.to_screen.get().copied()
    }
}

impl Drawn {
    /// The picture and its image, if they are in memory.
    pub fn in_memory(&self) -> Option<(&Arc<Picture>, &Arc<ColorImage>)> {
        match &self.image {
            Image::Memory(image) => Some((self.picture.as_ref()?, image)),
            Image::Adapter(_) => None,
        }
    }
}
