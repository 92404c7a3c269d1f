//! Makes the names and other text in a file fit to be printed, and to be asked for.

use std::borrow::Cow;
use std::fmt::Display;

use encoding_rs::WINDOWS_1252;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::steers;
use crate::{Error, Result};

pub(super) const LONGEST_QUOTE: usize = 120;
/// A name is repeated for each instance, node or group that uses it, so it must not be of any length.
pub(crate) const LONGEST_NAME: usize = 200;

/// Hands out names of which no two are the same.
#[derive(Default)]
pub(crate) struct UniqueNames {
    taken: FxHashSet<String>,
    repeats: FxHashMap<String, u32>,
}

impl UniqueNames {
    /// `wanted` without control characters, and with " (2)" and so on if it is taken.
    pub(crate) fn take(&mut self, wanted: &str) -> String {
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

/// UTF-8 if the bytes are that, and else Windows-1252, in which different bytes stay different.
pub(crate) fn decode_name(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(name) => name.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Drops what could steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    let spaced = text.chars().map(|c| if c == '\t' { ' ' } else { c });
    spaced.filter(|&c| !steers(c)).collect()
}

pub(crate) fn shortened(name: &str) -> String {
    name.chars().take(LONGEST_NAME).collect()
}

/// Text from a file, in quotes, printable and of bounded length.
pub(crate) fn quoted(text: &str) -> String {
    let shown = printable(&text.chars().take(LONGEST_QUOTE).collect::<String>());
    let cut = if text.chars().nth(LONGEST_QUOTE).is_some() { "..." } else { "" };
    format!("\"{shown}{cut}\"")
}

/// Quotes the first few of `names`, and counts the rest.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 5;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name.as_ref())).collect();
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// The complaint about an index that lies beyond a list of `count` items.
pub(crate) fn out_of_range(what: &str, index: impl Display, count: usize) -> String {
    format!("{what} {index} is used, but there are only {count}, counted from 0")
}

/// The place of `wanted` among `names`; or if it is no name but a number, that place.
pub(crate) fn find(what: &str, wanted: &str, names: &[&str]) -> Result<usize> {
    let by_number = || wanted.parse().ok().filter(|&number| number < names.len());
    names.iter().position(|&name| name == wanted).or_else(by_number).ok_or_else(|| {
        let known = if names.is_empty() { "none".to_owned() } else { listed(names) };
        Error::Invalid(format!("the model has no {what} {}; it has {known}", quoted(wanted)))
    })
}
