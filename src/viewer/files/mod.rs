//! The window's dealings with files: models, saved views and screenshots.

mod dialog;
mod folder;
mod loader;
mod playlist;
mod watch;

use std::path::{Path, PathBuf};

pub(super) use dialog::{Dialog, Purpose};
pub(super) use folder::has_extension;
pub(super) use loader::{Loaded, Loader};

/// Whether a file that is opened or dropped is a saved view, and not a model.
pub(super) fn is_view(path: &Path) -> bool {
    has_extension(path, &["json"])
}

/// The first of `knot-1.png`, `knot-2.png` and so on that `folder` does not hold.
pub(super) fn screenshot_path(folder: &Path, model: &Path) -> PathBuf {
    let stem = model.file_stem().unwrap_or_default().to_string_lossy();
    let mut paths = (1u64..).map(|number| folder.join(format!("{stem}-{number}.png")));
    paths.find(|path| path.symlink_metadata().is_err()).expect("numbers outlast files")
}
