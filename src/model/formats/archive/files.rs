//! The files in a ZIP or tar archive. Each is unpacked when it is read, within one limit for all.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::memory;
use crate::model::Checked;
use crate::model::formats::is_model_name;
use crate::model::input::guard::guarded;
use crate::model::input::limits::UNPACKED_BYTES;
use crate::model::input::names::{decode_name, printable};
use crate::model::input::resolver::{Resolver, names_in};

/// Counts the bytes that one load has unpacked.
#[derive(Clone, Default)]
pub(super) struct Budget(Arc<AtomicU64>);

impl Budget {
    /// What is refused is not counted, so a smaller file may still be read.
    pub(super) fn spend(&self, bytes: u64) -> Checked<()> {
        let within =
            |spent: u64| spent.checked_add(bytes).filter(|&sum| sum <= UNPACKED_BYTES.most);
        match self.0.try_update(Ordering::Relaxed, Ordering::Relaxed, within) {
            Ok(_) => Ok(()),
            Err(spent) => UNPACKED_BYTES.check(spent.saturating_add(bytes)),
        }
    }
}

/// The bytes of an archive, which all its entries share.
#[derive(Clone)]
struct Shared(Arc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

enum Entry {
    Zipped { zip: ZipArchive<Cursor<Shared>>, index: usize, size: u64 },
    Stored { tar: Shared, range: Range<usize> },
}

pub(super) struct Archive {
    entries: BTreeMap<PathBuf, Entry>,
    budget: Budget,
}

impl Archive {
    pub(super) fn of_zip(bytes: Vec<u8>, budget: &Budget) -> Checked<Self> {
        let list = || -> Result<_, ZipError> {
            let zip = ZipArchive::new(Cursor::new(Shared(Arc::new(bytes))))?;
            let mut entries = BTreeMap::new();
            for index in 0..zip.len() {
                let file = zip.by_index_data(index)?;
                if file.is_dir() || file.is_symlink() {
                    continue;
                }
                let entry = || Entry::Zipped { zip: zip.clone(), index, size: file.size() };
                // Many programs write UTF-8 or their own code page without saying so. A model then
                // names the file by the same bytes.
                let literal = relative(&decode_name(file.name_raw()));
                let declared =
                    file.name().ok().filter(|_| str::from_utf8(file.name_raw()).is_err());
                let declared = declared.map_or_else(|| literal.clone(), |name| relative(&name));
                if !is_model_name(&literal) {
                    entries.entry(literal).or_insert_with(entry);
                }
                entries.insert(declared, entry());
            }
            Ok(entries)
        };
        let entries = guarded(|| list().map_err(|cause| cause.to_string()));
        let entries = entries.map_err(|why| format!("is a broken ZIP archive: {why}"))?;
        Ok(Self { entries, budget: budget.clone() })
    }

    pub(super) fn of_tar(bytes: Vec<u8>, budget: &Budget) -> Checked<Self> {
        let tar = Shared(Arc::new(bytes));
        let list = || -> io::Result<_> {
            let mut entries = BTreeMap::new();
            for file in tar::Archive::new(tar.as_ref()).entries()? {
                let file = file?;
                let (start, size) = (file.raw_file_position(), file.size());
                if start.saturating_add(size) > tar.0.len() as u64 {
                    return Err(io::Error::other("it is cut short"));
                }
                if file.header().entry_type().is_file() {
                    let range = start as usize..(start + size) as usize;
                    let path = relative(&decode_name(&file.path_bytes()));
                    entries.insert(path, Entry::Stored { tar: tar.clone(), range });
                }
            }
            Ok(entries)
        };
        let entries = guarded(|| list().map_err(|cause| cause.to_string()));
        let entries = entries.map_err(|why| format!("is a broken tar archive: {why}"))?;
        Ok(Self { entries, budget: budget.clone() })
    }

    /// Each file's path and its unpacked size, in the order of the paths.
    pub(super) fn files(&self) -> impl Iterator<Item = (&Path, u64)> {
        self.entries.iter().map(|(path, entry)| (path.as_path(), entry.size()))
    }

    pub(super) fn moved_to(self, folder: &Path) -> Self {
        let named = self.entries.into_iter().filter(|(path, _)| path.file_name().is_some());
        Self { entries: named.map(|(path, entry)| (folder.join(path), entry)).collect(), ..self }
    }

    /// These files, and those of `outer` that they do not replace.
    pub(super) fn over(mut self, outer: Option<Self>) -> Self {
        for (path, entry) in outer.into_iter().flat_map(|outer| outer.entries) {
            self.entries.entry(path).or_insert(entry);
        }
        self
    }
}

impl Entry {
    fn size(&self) -> u64 {
        match self {
            Self::Zipped { size, .. } => *size,
            Self::Stored { range, .. } => range.len() as u64,
        }
    }

    fn unpack_into(&self, bytes: &mut Vec<u8>) -> Checked<()> {
        let (mut zip, index, size) = match self {
            Self::Zipped { zip, index, size } => (zip.clone(), *index, *size),
            Self::Stored { tar, range } => {
                bytes.extend_from_slice(&tar.0[range.clone()]);
                return Ok(());
            }
        };
        if zip.by_index_data(index).is_ok_and(|file| file.encrypted()) {
            return Err("it needs a password".to_owned());
        }
        let mut file = zip.by_index(index).map_err(|cause| cause.to_string())?;
        file.by_ref().take(size).read_to_end(bytes).map_err(|cause| cause.to_string())?;
        // Reading on to the end also has the checksum tested.
        if file.read(&mut [0]).map_err(|cause| cause.to_string())? > 0 {
            return Err(format!("it is longer than the {size} bytes that the archive states"));
        }
        Ok(())
    }
}

impl Resolver for Archive {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let entry = self.entries.get(path).ok_or(ErrorKind::NotFound)?;
        // A tar file was counted when it was unpacked, and its entries cannot overlap.
        if let Entry::Zipped { size, .. } = entry {
            self.budget.spend(*size).map_err(invalid)?;
        }
        let mut bytes = Vec::new();
        memory::may_fail(|| bytes.try_reserve_exact(entry.size() as usize))?;
        guarded(|| entry.unpack_into(&mut bytes)).map_err(invalid)?;
        Ok(bytes)
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        Ok(self.entries.get(path).ok_or(ErrorKind::NotFound)?.size())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        names_in(&self.entries, folder)
    }
}

fn invalid(why: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, why)
}

/// An entry's name as a path that stays within the archive, and is safe to print.
fn relative(name: &str) -> PathBuf {
    let name = printable(name);
    let steps = name.split(['/', '\\']).map(|step| step.rsplit(':').next().unwrap_or(step));
    steps.filter(|step| !matches!(*step, "" | "." | "..")).collect()
}
