//! Reads models off the window's thread: when asked to, and when their files change.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Instant;

use super::playlist::Playlist;
use super::watch::Watch;
use crate::output::guard::note_model;
use crate::viewer::background::{BackgroundTask, Wake};
use crate::{LoadOptions, Model, Result, Shape};

pub(in crate::viewer) struct Loaded {
    pub outcome: Result<Model>,
    /// Whether it is a newer version of the model that is up.
    pub again: bool,
    /// Why the files before it, in a folder or a list, could not be read.
    pub skipped: Vec<crate::Error>,
}

/// A model, and the files of those that are added to it.
#[derive(Clone, Default)]
struct Request {
    path: Option<PathBuf>,
    /// Without a path: the built-in model, or one that was piped in.
    unfiled: Option<Arc<Model>>,
    /// In place of both.
    shape: Option<Shape>,
    with: Vec<PathBuf>,
}

impl Request {
    fn read(&self, options: &LoadOptions) -> Result<Model> {
        let paths = self.path.iter().chain(&self.with);
        let read = paths.map(|path| Model::load_with(path, options));
        let made = self.shape.map(Model::from_shape).into_iter();
        let mut models = made.chain(read).collect::<Result<Vec<_>>>()?;
        match (&self.unfiled, models.len()) {
            (None, 1) => Ok(models.remove(0)),
            _ => Model::merge(self.unfiled.as_deref().into_iter().chain(&models)),
        }
    }
}

pub(in crate::viewer) struct Loader {
    options: LoadOptions,
    task: BackgroundTask<Model>,
    watch: Watch,
    wake: Wake,
    /// Every file that the model that is up was read from.
    sources: Vec<PathBuf>,
    /// What that model is made of.
    shown: Request,
    /// What was last asked for. Steps go on from it, so that they get past a broken file.
    latest: Request,
    playlist: Playlist,
    percent: Arc<AtomicU32>,
}

impl Loader {
    pub fn new(options: LoadOptions, wake: &Wake) -> Self {
        Self {
            options,
            task: BackgroundTask::new("loader", Arc::clone(wake)),
            watch: Watch::new(Arc::clone(wake)),
            wake: Arc::clone(wake),
            sources: Vec::new(),
            shown: Request::default(),
            latest: Request::default(),
            playlist: Playlist::default(),
            percent: Arc::default(),
        }
    }

    pub fn options(&self) -> &LoadOptions {
        &self.options
    }

    /// The file of the model that is up.
    pub fn path(&self) -> Option<&Path> {
        self.shown.path.as_deref()
    }

    /// The files of the models that were added to it.
    pub fn added(&self) -> &[PathBuf] {
        &self.shown.with
    }

    /// The file that is being read, and the share of it that is done.
    pub fn progress(&self) -> Option<(&Path, f32)> {
        let path =
            self.latest.with.last().or(self.latest.path.as_ref()).filter(|_| self.task.busy())?;
        Some((path, self.percent.load(Ordering::Relaxed) as f32 / 100.0))
    }

    /// Starts to read the first model among some files and folders that can be read, `with` more
    /// models in the same picture.
    pub fn open(&mut self, paths: &[PathBuf], with: Vec<PathBuf>) -> Result<()> {
        let first;
        (self.playlist, first) = Playlist::of(paths)?;
        self.start(Request { path: Some(first), with, ..Request::default() });
        Ok(())
    }

    /// Starts to make a shape, with more models in the same picture.
    pub fn open_shape(&mut self, shape: Shape, with: Vec<PathBuf>) {
        self.start(Request { shape: Some(shape), with, ..Request::default() });
    }

    /// The shape that is up, or on its way.
    pub fn shape(&self) -> Option<Shape> {
        if self.task.busy() { self.latest.shape } else { self.shown.shape }
    }

    /// Starts to add models to the one that is up, which is `model`, or to the one being read.
    pub fn add(&mut self, model: &Arc<Model>, paths: impl IntoIterator<Item = PathBuf>) {
        let mut request = if self.task.busy() { self.latest.clone() } else { self.shown.clone() };
        if request.path.is_none() && request.shape.is_none() {
            request.unfiled.get_or_insert_with(|| Arc::clone(model));
        }
        request.with.extend(paths);
        self.start(request);
    }

    fn start(&mut self, request: Request) {
        request.with.iter().for_each(|path| note_model(path));
        self.watch.set(self.sources.iter().chain(&request.path).chain(&request.with));
        self.watch.forget();
        self.percent = Arc::default();
        let (percent, wake) = (Arc::clone(&self.percent), Arc::clone(&self.wake));
        let options = self.options.clone().progress(move |share| {
            let now = (share * 100.0) as u32;
            if percent.swap(now, Ordering::Relaxed) / 5 != now / 5 {
                wake();
            }
        });
        self.latest = request.clone();
        self.task.start(move || request.read(&options));
    }

    /// Returns whether there is a file to read again.
    pub fn reload(&mut self) -> bool {
        if !self.sources.is_empty() {
            self.start(self.shown.clone());
        }
        !self.sources.is_empty()
    }

    /// Returns whether there is another model in the folder.
    pub fn step(&mut self, forward: bool) -> Result<bool> {
        let Some(from) = &self.latest.path else { return Ok(false) };
        let Some(next) = self.playlist.neighbour(from, forward)? else { return Ok(false) };
        self.playlist.stop_trying();
        self.start(Request { path: Some(next), ..Request::default() });
        Ok(true)
    }

    /// When to [`poll`](Self::poll) next, if nothing wakes the window before.
    pub fn due(&self) -> Option<Instant> {
        self.watch.due().filter(|_| !self.task.busy() && !self.sources.is_empty())
    }

    pub fn poll(&mut self) -> Option<Loaded> {
        if self.due().is_some_and(|due| due <= Instant::now()) {
            self.reload();
        }
        let outcome = self.task.poll().filter(|_| !self.task.busy())?;
        let again = (&self.latest.path, &self.latest.with) == (&self.shown.path, &self.shown.with)
            && self.latest.shape.map(|shape| shape.kind)
                == self.shown.shape.map(|shape| shape.kind);
        if again && self.watch.due().is_some() {
            // The files changed while they were read, so this may be half of a save.
            return None;
        }
        let outcome = match outcome.map_err(|problem| self.playlist.after_failure(problem)) {
            Ok(model) => Ok(model),
            Err(Err(first_problem)) => Err(first_problem),
            Err(Ok(next)) => {
                self.start(Request { path: Some(next), ..self.latest.clone() });
                return None;
            }
        };
        Some(Loaded { outcome, again, skipped: self.playlist.stop_trying() })
    }

    /// Follows the files of the model that is now up.
    pub fn accept(&mut self, model: &Model) {
        (self.sources, self.shown) = (model.source_files().to_vec(), self.latest.clone());
        self.watch.set(self.sources.iter());
    }
}
