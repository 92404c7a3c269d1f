//! Finds and reads the files that a model names, wherever they have ended up.
//!
//! Only ordinary files are opened, and never by a network path.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::limits::Limit;

/// Where archives usually put the textures that were once somewhere else.
const USUAL_FOLDERS: [&str; 5] = ["textures", "maps", "images", "tex", "../textures"];
/// No system has longer paths.
const LONGEST_NAME: usize = 4096;
/// How many of the last folders of a stale path are tried beside the model.
const DEEPEST_TAIL: usize = 4;

#[derive(Default)]
pub(super) struct SideFiles {
    /// Every file that was read, or that would be if it appeared.
    pub seen: Vec<PathBuf>,
    seen_set: FxHashSet<PathBuf>,
    /// For each folder, its entries by their folded names.
    listings: FxHashMap<PathBuf, FxHashMap<String, OsString>>,
    /// Stands for every side file, and then the disk is not touched.
    embedded: Option<&'static [u8]>,
}

/// Why a side file is not to be had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Missing {
    #[error("was not found")]
    Absent,
    #[error("is a network path, and those are never opened")]
    Remote,
    #[error("is a folder, a device or a pipe, not a file")]
    Special,
}

impl SideFiles {
    pub(super) fn embedded(content: &'static [u8]) -> Self {
        Self { embedded: Some(content), ..Self::default() }
    }

    /// Looks for `name`, as the files at `named_by` would mean it.
    pub(super) fn find(&mut self, name: &[u8], named_by: &[&Path]) -> Result<PathBuf, Missing> {
        if self.embedded.is_some() {
            return Ok(PathBuf::new());
        }
        if name.len() > LONGEST_NAME || name.contains(&0) {
            return Err(Missing::Absent);
        }
        let spellings = spellings(name);
        let remote = is_remote(&spellings[0]);
        let mut missing = if remote { Missing::Remote } else { Missing::Absent };
        let mut folders: Vec<_> = named_by.iter().map(|file| folder_of(file)).collect();
        folders.dedup();
        for spelling in &spellings {
            for candidate in candidates(spelling) {
                for folder in &folders {
                    match self.locate(folder, &candidate) {
                        Some(path) if path.is_file() => return Ok(self.remember(path)),
                        Some(_) => missing = Missing::Special,
                        None => {}
                    }
                }
            }
        }
        if missing == Missing::Absent {
            let mut relative =
                candidates(&spellings[0]).into_iter().filter(|c| !c.starts_with('/'));
            if let (Some(folder), Some(name)) = (folders.first(), relative.next()) {
                self.remember(folder.join(name));
            }
        }
        Err(missing)
    }

    /// Reads a file that [`Self::find`] gave. The error is worded to follow its name.
    pub(super) fn read(&self, path: &Path, limit: Limit) -> Result<Cow<'static, [u8]>, String> {
        if let Some(content) = self.embedded {
            return Ok(content.into());
        }
        let unreadable = |cause| format!("cannot be read: {cause}");
        let length = fs::metadata(path).map_err(unreadable)?.len();
        limit.check(length).map_err(|why| format!("is too large: {why}"))?;
        let mut bytes = Vec::new();
        // Files that a kernel makes up claim to be empty, and reading on may never end.
        if length > 0 {
            let file = File::open(path).map_err(unreadable)?;
            file.take(length).read_to_end(&mut bytes).map_err(unreadable)?;
        }
        Ok(bytes.into())
    }

    fn remember(&mut self, path: PathBuf) -> PathBuf {
        if self.seen_set.insert(path.clone()) {
            self.seen.push(path.clone());
        }
        path
    }

    /// Follows `name` from `folder`, in any letter case.
    fn locate(&mut self, folder: &Path, name: &str) -> Option<PathBuf> {
        let exact = folder.join(name);
        if exact.exists() {
            return Some(exact);
        }
        if Path::new(name).has_root() {
            return None;
        }
        let mut path = folder.to_owned();
        for step in name.split('/') {
            if step == ".." {
                path.push(step);
            } else {
                let listing = self.listings.entry(path.clone()).or_insert_with_key(|at| list(at));
                path.push(listing.get(&fold(step))?);
            }
        }
        path.exists().then_some(path)
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn list(folder: &Path) -> FxHashMap<String, OsString> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
    // Of names that fold alike, the same one wins on every machine.
    names.sort();
    let folded = |name: &OsString| fold(&super::formats::decode_name(name.as_encoded_bytes()));
    names.into_iter().map(|name| (folded(&name), name)).collect()
}

/// Exporters and upload sites turn spaces into underscores, and macOS parts accents from letters.
fn fold(name: &str) -> String {
    name.nfc().collect::<String>().to_lowercase().replace(' ', "_")
}

/// What the bytes of a name may mean, the likeliest first, with `/` between folders.
fn spellings(name: &[u8]) -> Vec<String> {
    let mut spellings = match str::from_utf8(name) {
        Ok(name) => vec![name.to_owned()],
        Err(_) => [WINDOWS_1252, WINDOWS_1251, WINDOWS_1250, SHIFT_JIS, GBK, BIG5, EUC_KR]
            .map(|page| page.decode_without_bom_handling(name).0.into_owned())
            .into(),
    };
    if name.contains(&b'%') {
        spellings.push(String::from_utf8_lossy(&percent_decoded(name)).into_owned());
    }
    let tidy = |name: &String| {
        let name = name.trim_matches('"').replace('\\', "/");
        name.strip_prefix("file:///").map(|local| format!("/{local}")).unwrap_or(name)
    };
    spellings.iter().map(tidy).collect()
}

/// Undoes the `%20` and the like of a URI.
pub(super) fn percent_decoded(mut text: &[u8]) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(&first) = text.first() {
        let escaped = match *text {
            [b'%', high, low, ..] => digit(high).zip(digit(low)).map(|(h, l)| (h * 16 + l) as u8),
            _ => None,
        };
        bytes.push(escaped.unwrap_or(first));
        text = &text[if escaped.is_some() { 3 } else { 1 }..];
    }
    bytes
}

/// A URL, a UNC path, or Windows' other way to spell one.
fn is_remote(name: &str) -> bool {
    let is_url = name.split_once("://").is_some_and(|(scheme, _)| scheme.len() > 1);
    is_url || name.starts_with("//") || name.starts_with("/??/")
}

/// The paths to try for a name: as written, then ever shorter tails, then the usual folders.
fn candidates(name: &str) -> Vec<String> {
    let steps: Vec<_> = name.split('/').filter(|step| !matches!(*step, "" | ".")).collect();
    let after_drive = steps.iter().rposition(|step| step.ends_with(':')).map_or(0, |at| at + 1);
    let Some(file) = steps[after_drive..].last() else {
        return Vec::new();
    };
    let mut candidates = Vec::new();
    if !is_remote(name) && (after_drive == 0 || Path::new(name).is_absolute()) {
        let root = if name.starts_with('/') { "/" } else { "" };
        candidates.push(format!("{root}{}", steps.join("/")));
    }
    let first = after_drive.max(steps.len().saturating_sub(DEEPEST_TAIL + 1));
    candidates.extend((first..steps.len()).map(|from| steps[from..].join("/")));
    candidates.extend(USUAL_FOLDERS.map(|folder| format!("{folder}/{file}")));
    candidates.dedup();
    candidates
}
