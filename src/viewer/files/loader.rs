//! Reads models off the window's thread: when asked to, and when their files change.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Instant;

use super::folder;
use super::watch::Watch;
use crate::viewer::errand::{Errand, Wake};
use crate::{LoadOptions, Model, Result};

pub(in crate::viewer) struct Loaded {
    pub outcome: Result<Model>,
    /// Whether it is a newer version of the model that is up.
    pub again: bool,
}

pub(in crate::viewer) struct Loader {
    options: LoadOptions,
    errand: Errand<Model>,
    watch: Watch,
    wake: Wake,
    /// The file of the model that is up, and then its side files.
    sources: Vec<PathBuf>,
    /// The file last asked for. Steps go on from it, so that they get past a broken one.
    latest: Option<PathBuf>,
    percent: Arc<AtomicU32>,
}

impl Loader {
    pub fn new(options: LoadOptions, wake: &Wake) -> Self {
        Self {
            options,
            errand: Errand::new("loader", Arc::clone(wake)),
            watch: Watch::new(Arc::clone(wake)),
            wake: Arc::clone(wake),
            sources: Vec::new(),
            latest: None,
            percent: Arc::default(),
        }
    }

    pub fn options(&self) -> &LoadOptions {
        &self.options
    }

    /// The file of the model that is up.
    pub fn path(&self) -> Option<&Path> {
        self.sources.first().map(PathBuf::as_path)
    }

    /// The file that is being read, and the share of it that is done.
    pub fn progress(&self) -> Option<(&Path, f32)> {
        let path = self.latest.as_deref().filter(|_| self.errand.busy())?;
        Some((path, self.percent.load(Ordering::Relaxed) as f32 / 100.0))
    }

    /// Starts to read a model, or the first one in a folder.
    pub fn open(&mut self, path: &Path) -> Result<()> {
        let path = folder::first_model(path)?;
        self.watch.set(self.sources.iter().chain([&path]));
        self.watch.forget();
        self.percent = Arc::default();
        let (percent, wake) = (Arc::clone(&self.percent), Arc::clone(&self.wake));
        let options = self.options.clone().progress(move |share| {
            let now = (share * 100.0) as u32;
            if percent.swap(now, Ordering::Relaxed) / 5 != now / 5 {
                wake();
            }
        });
        self.latest = Some(path.clone());
        self.errand.start(move || Model::load_with(path, &options));
        Ok(())
    }

    /// Returns whether there is a file to read again.
    pub fn reload(&mut self) -> Result<bool> {
        let Some(path) = self.sources.first().cloned() else { return Ok(false) };
        self.open(&path).map(|()| true)
    }

    /// Returns whether there is another model in the folder.
    pub fn step(&mut self, forward: bool) -> Result<bool> {
        let Some(from) = &self.latest else { return Ok(false) };
        let Some(next) = folder::neighbour(from, forward)? else { return Ok(false) };
        self.open(&next).map(|()| true)
    }

    /// When to [`poll`](Self::poll) next, if nothing wakes the window before.
    pub fn due(&self) -> Option<Instant> {
        self.watch.due().filter(|_| !self.errand.busy() && self.path().is_some())
    }

    pub fn poll(&mut self) -> Option<Loaded> {
        if self.due().is_some_and(|due| due <= Instant::now())
            && let Err(problem) = self.reload()
        {
            self.watch.forget();
            return Some(Loaded { outcome: Err(problem), again: true });
        }
        let outcome = self.errand.poll().filter(|_| !self.errand.busy())?;
        let again = self.latest.as_deref() == self.path();
        if again && self.watch.due().is_some() {
            // The files changed while they were read, so this may be half of a save.
            return None;
        }
        Some(Loaded { outcome, again })
    }

    /// Follows the files of the model that is now up.
    pub fn accept(&mut self, model: &Model) {
        self.sources = model.source_files().to_vec();
        self.watch.set(self.sources.iter());
    }
}
