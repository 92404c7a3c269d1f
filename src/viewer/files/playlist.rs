//! The models that the arrow keys step through, and those to try if the first cannot be read.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::folder;
use crate::output::guard::note_model;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Playlist {
    /// The models that were named together. If there are none, steps go through the folder.
    named: Vec<PathBuf>,
    /// Those that come after the one that is being read, until one has opened.
    untried: VecDeque<PathBuf>,
    /// Why each before it did not.
    skipped: Vec<Error>,
}

impl Playlist {
    /// For files and folders, of which there is at least one. Gives the first model too.
    pub(super) fn of(paths: &[PathBuf]) -> Result<(Self, PathBuf)> {
        let (mut models, mut skipped) = (Vec::new(), Vec::new());
        for path in paths {
            match folder::models_at(path) {
                Ok(found) => models.extend(found),
                Err(problem) => skipped.push(problem),
            }
        }
        let mut seen = std::collections::HashSet::new();
        models.retain(|path| seen.insert(path.clone()));
        models.iter().for_each(|path| note_model(path));
        let mut untried = VecDeque::from(models.clone());
        let Some(first) = untried.pop_front() else { return Err(skipped.swap_remove(0)) };
        let named = if paths.len() > 1 { models } else { Vec::new() };
        Ok((Self { named, untried, skipped }, first))
    }

    /// The model to try now that one has failed. If there is none, the first failure is given back.
    pub(super) fn after_failure(&mut self, problem: Error) -> Result<PathBuf> {
        self.skipped.push(problem);
        self.untried.pop_front().ok_or_else(|| std::mem::take(&mut self.skipped).swap_remove(0))
    }

    /// A model has opened, or the user has gone on to another.
    pub(super) fn stop_trying(&mut self) -> Vec<Error> {
        self.untried.clear();
        std::mem::take(&mut self.skipped)
    }

    /// The model after or before `file`. The ends join up.
    pub(super) fn neighbour(&self, file: &Path, forward: bool) -> Result<Option<PathBuf>> {
        let Some(place) = self.named.iter().position(|named| named == file) else {
            return folder::neighbour(file, forward);
        };
        let count = self.named.len();
        let next = (place + if forward { 1 } else { count - 1 }) % count;
        Ok((next != place).then(|| self.named[next].clone()))
    }
}
