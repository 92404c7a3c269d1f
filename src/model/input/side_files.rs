//! Finds and reads the files that a model names, wherever they have ended up.
//!
//! Only ordinary files are opened, and never by a network path.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::limits::Limit;
use super::names::{decode_name, printable};
use super::resolver::{Disk, Resolver, normalized};
use crate::model::Checked;

/// Where archives usually put the textures that were once somewhere else.
const USUAL_FOLDERS: [&str; 5] = ["textures", "maps", "images", "tex", "../textures"];
/// No system has longer paths.
const LONGEST_NAME: usize = 4096;
/// How many of the last folders of a stale path are tried beside the model.
const DEEPEST_TAIL: usize = 4;

pub(crate) struct SideFiles {
    /// Every file on disk that was read, or that would be if it appeared.
    pub seen: Vec<PathBuf>,
    seen_set: FxHashSet<PathBuf>,
    /// For each folder, its entries by their folded names.
    listings: FxHashMap<PathBuf, FxHashMap<String, OsString>>,
    /// Takes the place of the disk.
    resolver: Option<Arc<dyn Resolver>>,
}

/// Why a side file is not to be had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Missing {
    #[error("was not found")]
    Absent,
    #[error("is a network path, and those are never opened")]
    Remote,
    #[error("is a folder, a device or a pipe, not a file")]
    Special,
}

impl SideFiles {
    /// Without a resolver, side files are on disk.
    pub(crate) fn new(resolver: Option<Arc<dyn Resolver>>) -> Self {
        let (seen, seen_set, listings) = Default::default();
        Self { seen, seen_set, listings, resolver }
    }

    /// Looks for `name`, as the files at `named_by` would mean it.
    pub(crate) fn find(&mut self, name: &[u8], named_by: &[&Path]) -> Result<PathBuf, Missing> {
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
                        Ok(path) => return Ok(self.remember(path)),
                        Err(Missing::Absent) => {}
                        Err(other) => missing = other,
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
    pub(crate) fn read(&self, path: &Path, limit: Limit) -> Checked<Vec<u8>> {
        let unreadable = |cause| printable(&format!("cannot be read: {cause}"));
        let length = self.files().size(path).map_err(unreadable)?;
        limit.check(length).map_err(|why| format!("is too large: {why}"))?;
        self.files().read(path).map_err(unreadable)
    }

    /// A path that is the same for all the names of one file.
    pub(crate) fn identity(&self, path: &Path) -> PathBuf {
        let on_disk = self.resolver.is_none().then(|| path.canonicalize().ok());
        on_disk.flatten().unwrap_or_else(|| path.to_owned())
    }

    fn files(&self) -> &dyn Resolver {
        self.resolver.as_deref().unwrap_or(&Disk)
    }

    /// The path as [`Self::files`] takes it. On disk, `..` after a link cannot be worked out here.
    fn tidied(&self, path: PathBuf) -> PathBuf {
        if self.resolver.is_some() { normalized(&path) } else { path }
    }

    fn remember(&mut self, path: PathBuf) -> PathBuf {
        if self.resolver.is_none() && self.seen_set.insert(path.clone()) {
            self.seen.push(path.clone());
        }
        path
    }

    /// Follows `name` from `folder` to a file, in any letter case.
    fn locate(&mut self, folder: &Path, name: &str) -> Result<PathBuf, Missing> {
        match self.check(self.tidied(folder.join(name))) {
            Err(Missing::Absent) if !Path::new(name).has_root() => {}
            exact => return exact,
        }
        let mut path = folder.to_owned();
        for step in name.split('/') {
            if step == ".." {
                path.push(step);
                continue;
            }
            path = self.tidied(path);
            if !self.listings.contains_key(&path) {
                self.listings.insert(path.clone(), by_folded_name(self.files().list(&path)));
            }
            path.push(self.listings[&path].get(&fold(step)).ok_or(Missing::Absent)?);
        }
        self.check(self.tidied(path))
    }

    fn check(&self, path: PathBuf) -> Result<PathBuf, Missing> {
        match self.files().size(&path).map_err(|cause| cause.kind()) {
            Err(ErrorKind::NotFound) => Err(Missing::Absent),
            Err(ErrorKind::IsADirectory) => Err(Missing::Special),
            // Reading it will tell what is wrong.
            _ => Ok(path),
        }
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn by_folded_name(mut names: Vec<OsString>) -> FxHashMap<String, OsString> {
    // Of names that fold alike, the same one wins on every machine.
    names.sort();
    let folded = |name: &OsString| fold(&decode_name(name.as_encoded_bytes()));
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
pub(crate) fn percent_decoded(mut text: &[u8]) -> Vec<u8> {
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
