//! Where side files come from: the disk, an archive, or whatever a caller supplies.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};

use crate::memory;

/// Supplies the files that a model names: material libraries, buffers and images.
///
/// A path is the folder of the model's name, joined with what the model calls the file, and with
/// `.` and `..` worked out. Several paths may be tried for one name, since files are often moved.
/// The model's author chooses the names, so a path may be absolute or start with `..`.
///
/// ```
/// # use std::{io, path::Path};
/// # use rasterscope::{LoadOptions, Model, Resolver};
/// struct AllRed;
///
/// impl Resolver for AllRed {
///     fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
///         match path.to_str() {
///             Some("paint.mtl") => Ok(b"newmtl red\nKd 1 0 0".to_vec()),
///             _ => Err(io::ErrorKind::NotFound.into()),
///         }
///     }
/// }
///
/// let obj = b"mtllib paint.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
/// let model = Model::from_bytes("flag.obj", obj, &LoadOptions::default().resolver(AllRed))?;
/// assert_eq!(model.material_names(), ["red"]);
/// # Ok::<(), rasterscope::Error>(())
/// ```
pub trait Resolver: Send + Sync {
    /// The content of a file.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::NotFound`] makes the search go on. Any other error is reported to the user.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The length of a file in bytes. It is asked for first, to find the file and to hold it to
    /// the limits. By default the file is read, so supply this if reading is slow.
    ///
    /// # Errors
    ///
    /// As [`Resolver::read`].
    fn size(&self, path: &Path) -> io::Result<u64> {
        self.read(path).map(|bytes| bytes.len() as u64)
    }

    /// The names of the files and folders in a folder. With these, a name also matches in another
    /// letter case. By default there are none.
    fn list(&self, _folder: &Path) -> Vec<OsString> {
        Vec::new()
    }
}

/// Side files that are held in memory, by their paths.
///
/// ```
/// # use rasterscope::{LoadOptions, MemoryFiles, Model};
/// let files = MemoryFiles::from_iter([("paint.mtl", "newmtl red\nKd 1 0 0")]);
/// let obj = b"mtllib Paint.MTL\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
/// let model = Model::from_bytes("flag.obj", obj, &LoadOptions::default().resolver(files))?;
/// assert_eq!(model.material_names(), ["red"]);
/// # Ok::<(), rasterscope::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl<P: AsRef<Path>, B: Into<Vec<u8>>> FromIterator<(P, B)> for MemoryFiles {
    fn from_iter<I: IntoIterator<Item = (P, B)>>(files: I) -> Self {
        let entry = |(path, bytes): (P, B)| (normalized(path.as_ref()), bytes.into());
        Self(files.into_iter().map(entry).collect())
    }
}

impl Resolver for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.get(path).ok_or(ErrorKind::NotFound)?.clone())
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        Ok(self.0.get(path).ok_or(ErrorKind::NotFound)?.len() as u64)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        names_in(&self.0, folder)
    }
}

/// The ordinary files on disk. Folders, devices and pipes give [`ErrorKind::IsADirectory`].
pub(crate) struct Disk;

impl Resolver for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (length, mut bytes) = (self.size(path)?, Vec::new());
        // Files that a kernel makes up claim to be empty, and reading on may never end.
        if length > 0 {
            memory::may_fail(|| {
                bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))
            })?;
            File::open(path)?.take(length).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        crate::output::note_input(path);
        let metadata = fs::metadata(path).map_err(|_| ErrorKind::NotFound)?;
        metadata.is_file().then_some(metadata.len()).ok_or(ErrorKind::IsADirectory.into())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name()).collect()
    }
}

/// The names that follow `folder` in the paths of `files`.
pub(crate) fn names_in<T>(files: &BTreeMap<PathBuf, T>, folder: &Path) -> Vec<OsString> {
    let later = files.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
    let within = later.map_while(|(path, _)| path.strip_prefix(folder).ok()?.iter().next());
    let mut names: Vec<_> = within.map(ToOwned::to_owned).collect();
    names.dedup();
    names
}

/// Works out `.` and `..` from the text of a path alone.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut steps = Vec::new();
    for step in path.components() {
        match (step, steps.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.into_iter().collect()
}
