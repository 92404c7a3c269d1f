//! Makes the names in a file fit to be printed, and to be asked for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Part;
use super::notes::printable;

impl Part {
    /// About the memory that it takes to measure a part, and to make its name of so many bytes unique.
    pub(super) fn bytes_for(name: usize) -> usize {
        2 * size_of::<Self>() + 3 * name + 256
    }
}

/// Hands out names of which no two are the same.
#[derive(Default)]
pub(super) struct UniqueNames {
    taken: FxHashSet<String>,
    repeats: FxHashMap<String, u32>,
}

impl UniqueNames {
    /// `wanted` without control characters, and with " (2)" and so on if it is taken.
    pub(super) fn take(&mut self, wanted: &str) -> String {
        let wanted = printable(wanted);
        let wanted = if wanted.trim().is_empty() { "default" } else { wanted.trim() };
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let count = self.repeats.entry(wanted.to_owned()).or_insert(1);
            *count += 1;
            name = format!("{wanted} ({count})");
        }
        name
    }
}
