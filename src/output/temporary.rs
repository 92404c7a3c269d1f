//! Keeps a list of the unfinished files, so that the program can remove them if it is interrupted.
//!
//! Signals belong to the whole process, so it is the program that waits for them. Nothing here is
//! part of the library's API.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use tempfile::TempPath;

use crate::threads::lock;

struct Unfinished {
    paths: BTreeSet<PathBuf>,
    /// What to call before the next file is made.
    prepare: Option<fn()>,
}

/// Files are made, renamed and removed under this lock, so the list is always true.
static UNFINISHED: Mutex<Unfinished> =
    Mutex::new(Unfinished { paths: BTreeSet::new(), prepare: None });

fn unfinished() -> MutexGuard<'static, Unfinished> {
    lock(&UNFINISHED)
}

/// Has `prepare` called once, before the first temporary file is made.
#[cfg(feature = "cli")]
pub fn before_the_first(prepare: fn()) {
    unfinished().prepare = Some(prepare);
}

/// Removes every temporary file. The process must then end: any thread that goes on to begin or
/// to finish a file waits for ever.
#[cfg(feature = "cli")]
pub fn remove_all() {
    remove_listed(unfinished());
}

/// The same for a thread that may itself be in the middle of making or renaming a file.
#[cfg(feature = "cli")]
pub fn remove_all_unless_busy() {
    UNFINISHED.try_lock().into_iter().for_each(remove_listed);
}

#[cfg(feature = "cli")]
fn remove_listed(unfinished: MutexGuard<Unfinished>) {
    unfinished.paths.iter().for_each(|path| drop(std::fs::remove_file(path)));
    std::mem::forget(unfinished);
}

/// A hidden file, which is removed unless it is renamed.
pub(super) struct Temporary(Option<TempPath>);

impl Temporary {
    pub(super) fn create_in(folder: &Path) -> io::Result<(Self, File)> {
        let mut unfinished = unfinished();
        if let Some(prepare) = unfinished.prepare.take() {
            prepare();
        }
        let (file, path) = tempfile::Builder::new()
            .prefix(".rasterscope-")
            .make_in(folder, |name| File::create_new(name))?
            .into_parts();
        unfinished.paths.insert(path.to_path_buf());
        Ok((Self(Some(path)), file))
    }

    pub(super) fn rename(mut self, to: &Path, may_replace: bool) -> io::Result<()> {
        self.finish(|path| {
            Ok(if may_replace { path.persist(to) } else { path.persist_noclobber(to) }?)
        })
    }

    fn finish(&mut self, how: impl FnOnce(TempPath) -> io::Result<()>) -> io::Result<()> {
        let Some(path) = self.0.take() else { return Ok(()) };
        let mut unfinished = unfinished();
        unfinished.paths.remove(&*path);
        how(path)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = self.finish(TempPath::close);
    }
}
