//! Collects warnings, and makes text from a file safe to print.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::Path;

use encoding_rs::WINDOWS_1252;
use rustc_hash::FxHashSet;

use crate::error::{place, steers};

const MOST_WARNINGS: usize = 30;
const MOST_UNDRAWN: usize = 20;
const LONGEST_QUOTE: usize = 120;

/// The warnings of one load.
#[derive(Default)]
pub(super) struct Notes {
    warnings: Vec<String>,
    seen: FxHashSet<String>,
    /// What the file holds that is not drawn. One warning names it all.
    undrawn: BTreeSet<String>,
}

impl Notes {
    /// Adds a warning about a file, unless it was given before.
    pub(super) fn warn(&mut self, path: &Path, message: impl Display) {
        self.add(path, None, message.to_string());
    }

    /// The same for a line. A message that differs only in its line is a repeat.
    pub(super) fn warn_at(&mut self, path: &Path, line: u64, message: impl Display) {
        self.add(path, Some(line), message.to_string());
    }

    /// Adds a feature to those that [`Self::name_undrawn`] will name.
    pub(super) fn undrawn(&mut self, feature: &str) {
        self.undrawn.insert(feature.chars().take(LONGEST_QUOTE).collect());
    }

    /// Gives the one warning about all that is not drawn, if there is any.
    pub(super) fn name_undrawn(&mut self, path: &Path) {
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

    pub(super) fn finish(mut self) -> Vec<String> {
        let more = self.seen.len() - self.warnings.len();
        if more > 0 {
            self.warnings.push(format!("and {more} more warnings"));
        }
        self.warnings
    }
}

/// UTF-8 if the bytes are that, and else Windows-1252, in which different bytes stay different.
pub(super) fn decode_name(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(name) => name.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Drops what could steer a terminal.
pub(super) fn printable(text: &str) -> String {
    let spaced = text.chars().map(|c| if c == '\t' { ' ' } else { c });
    spaced.filter(|&c| !steers(c)).collect()
}

/// Text from a file, in quotes, printable and of bounded length.
pub(super) fn quoted(text: &str) -> String {
    let shown = printable(&text.chars().take(LONGEST_QUOTE).collect::<String>());
    let cut = if text.chars().nth(LONGEST_QUOTE).is_some() { "..." } else { "" };
    format!("\"{shown}{cut}\"")
}

/// Quotes the first few of `names`, and counts the rest.
pub(super) fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 5;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name.as_ref())).collect();
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
