//! Every file is written here: whole or not at all, and only if the guard allows it.

pub(crate) mod guard;
#[doc(hidden)]
pub mod temporary;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub(crate) use guard::note_input;
use temporary::Temporary;

use crate::{Error, Result};

/// Fills a temporary file beside `path`, then renames it, so a failure leaves what was there.
pub(crate) fn write_whole(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    Pending::fill(path, fill)?.finish()
}

/// A file that has been written, but is not yet in its place.
pub(crate) struct Pending {
    path: PathBuf,
    may_replace: bool,
    /// Where it is, and where `path` leads. A device or a pipe has been written in place.
    waiting: Option<(Temporary, PathBuf)>,
}

impl Pending {
    pub(crate) fn fill(
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self> {
        let may_replace = guard::admit(path)?;
        let waiting = fill_beside(path, fill).map_err(|cause| Error::io(path, "written", cause))?;
        Ok(Self { path: path.to_owned(), may_replace, waiting })
    }

    pub(crate) fn finish(self) -> Result<()> {
        let Self { path, may_replace, waiting } = self;
        let Some((temporary, real)) = waiting else { return Ok(()) };
        // The file may have been read, or have appeared, since the guard looked.
        guard::check(&path)?;
        temporary.rename(&real, may_replace).map_err(|cause| Error::io(&path, "written", cause))?;
        guard::note_output(&real);
        Ok(())
    }
}

fn fill_beside(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<Option<(Temporary, PathBuf)>> {
    // Renaming would replace a link itself, and not the file that it names.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // A device or a pipe can only be written in place; a folder fails here.
        return fill_file(&File::options().write(true).open(&path)?, fill).map(|()| None);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    if !folder.is_dir() {
        let why = format!("there is no folder {}", folder.display());
        return Err(io::Error::new(io::ErrorKind::NotFound, why));
    }
    let (temporary, file) = Temporary::create_in(folder)?;
    fill_file(&file, fill)?;
    if let Some(found) = existing {
        file.set_permissions(found.permissions())?;
    }
    Ok(Some((temporary, path)))
}

fn fill_file(file: &File, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::new(file);
    fill(&mut writer)?;
    writer.flush()
}
