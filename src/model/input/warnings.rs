//! Collects the warnings of a load.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::names::{LONGEST_QUOTE, printable};
use crate::error::place;

const MOST_WARNINGS: usize = 30;
const MOST_UNDRAWN: usize = 20;

/// The warnings of one load.
#[derive(Default)]
pub(crate) struct Warnings {
    warnings: Vec<String>,
    seen: FxHashSet<String>,
    /// What the file holds that is not drawn. One warning names it all.
    undrawn: BTreeSet<String>,
}

impl Warnings {
    /// Adds a warning about a file, unless it was given before.
    pub(crate) fn warn(&mut self, path: &Path, message: impl Display) {
        self.add(path, None, message.to_string());
    }

    /// The same for a line. A message that differs only in its line is a repeat.
    pub(crate) fn warn_at(&mut self, path: &Path, line: u64, message: impl Display) {
        self.add(path, Some(line), message.to_string());
    }

    /// Adds a feature to those that [`Self::name_undrawn`] will name.
    pub(crate) fn undrawn(&mut self, feature: &str) {
        self.undrawn.insert(feature.chars().take(LONGEST_QUOTE).collect());
    }

    /// Gives the one warning about all that is not drawn, if there is any.
    pub(crate) fn name_undrawn(&mut self, path: &Path) {
        let mut features: Vec<_> = std::mem::take(&mut self.undrawn).into_iter().collect();
        if features.len() > MOST_UNDRAWN {
            let more = features.drain(MOST_UNDRAWN..).count();
            features.push(format!("and {more} more"));
        }
        if !features.is_empty() {
            self.warn(path, format!("is drawn without its {}", features.join(", ")));
        }
    }

    fn add(&mut self, path: &Path, line: Option<u64>, message: String) {
        let is_new = self.seen.insert(format!("{}: {message}", path.display()));
        if is_new && self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(format!("{}: {}", place(path, line), printable(&message)));
        }
    }

    pub(crate) fn finish(mut self) -> Vec<String> {
        let more = self.seen.len() - self.warnings.len();
        if more > 0 {
            self.warnings.push(format!("and {more} more warnings"));
        }
        self.warnings
    }
}
