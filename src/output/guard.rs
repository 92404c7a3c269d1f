//! Keeps the program from writing over an input, a command from writing one file twice, and the
//! window from writing over any file unasked.
//!
//! Readers note each file that they open, and whatever names a file for later notes it at once.
//! Every write is checked against those. The guard is off until the program turns it on: a caller
//! of the library may well load a view and save it again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use crate::threads::lock;
use crate::{Error, Result};

struct Guard {
    /// The folders in which it is on, each with whether replacing a file needs consent.
    folders: Vec<(PathBuf, bool)>,
    /// With links resolved.
    inputs: BTreeSet<PathBuf>,
    /// The same by their length in bytes, which narrows the search for a hard link.
    by_length: BTreeMap<u64, Vec<PathBuf>>,
    /// What a command has written, with links resolved.
    outputs: BTreeSet<PathBuf>,
    /// Files that may be replaced once.
    consented: BTreeSet<PathBuf>,
}

fn guard() -> MutexGuard<'static, Guard> {
    static GUARD: Mutex<Guard> = Mutex::new(Guard {
        folders: Vec::new(),
        inputs: BTreeSet::new(),
        by_length: BTreeMap::new(),
        outputs: BTreeSet::new(),
        consented: BTreeSet::new(),
    });
    lock(&GUARD)
}

/// The real path and the length of an ordinary file.
fn locate(path: &Path) -> Option<(PathBuf, u64)> {
    let length = path.metadata().ok().filter(|found| found.is_file())?.len();
    Some((path.canonicalize().ok()?, length))
}

/// Turns the guard on for the files under `folder`; the empty path stands for all files. With
/// `needs_consent`, no file is replaced without [`consent`].
#[cfg(feature = "cli")]
pub(crate) fn turn_on(folder: &Path, needs_consent: bool) {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    guard().folders.push((folder, needs_consent));
}

/// Records that a file is read, or is named to be read, so that it is never written.
pub(crate) fn note_input(path: &Path) {
    if guard().folders.is_empty() {
        return;
    }
    let Some((real, length)) = locate(path) else { return };
    let mut guard = guard();
    let is_guarded = guard.folders.iter().any(|(folder, _)| real.starts_with(folder));
    if is_guarded && guard.inputs.insert(real.clone()) {
        guard.by_length.entry(length).or_default().push(real);
    }
}

/// The same for a model that is yet to be read, whose path may lead into an archive.
#[cfg(feature = "cli")]
pub(crate) fn note_model(path: &Path) {
    path.ancestors().find(|file| file.exists()).into_iter().for_each(note_input);
}

/// Records that a file has been written, so that no other output of the command replaces it.
pub(super) fn note_output(path: &Path) {
    let mut guard = guard();
    if guard.folders.is_empty() {
        return;
    }
    let is_final = |real: &PathBuf| {
        guard.folders.iter().any(|(folder, asks)| !asks && real.starts_with(folder))
    };
    let real = path.canonicalize().ok().filter(is_final);
    guard.outputs.extend(real);
}

fn in_the_way(output: &Path, why: &str) -> Error {
    Error::file(output, why).because(std::io::Error::from(std::io::ErrorKind::AlreadyExists))
}

/// The error for an output that is the same file as another.
pub(crate) fn named_twice(output: &Path) -> Error {
    in_the_way(output, "is named for two outputs; give each its own")
}

/// Fails if `output` is an input or an earlier output, by whatever name or link.
pub(crate) fn check(output: &Path) -> Result<()> {
    let Some((real, length)) = locate(output) else { return Ok(()) };
    let guard = guard();
    let is_same =
        |input: &PathBuf| input.is_file() && same_file::is_same_file(input, &real).unwrap_or(false);
    if guard.inputs.contains(&real)
        || guard.by_length.get(&length).into_iter().flatten().any(is_same)
    {
        return Err(in_the_way(output, "is an input file; choose another name for the output"));
    }
    if guard.outputs.contains(&real) { Err(named_twice(output)) } else { Ok(()) }
}

/// Lets the next write replace this file, unless it is an input.
#[cfg(feature = "viewer")]
pub(crate) fn consent(path: &Path) {
    guard().consented.extend(locate(path).map(|(real, _)| real));
}

/// Fails if `output` must not be written. Otherwise returns whether it may replace a file.
pub(super) fn admit(output: &Path) -> Result<bool> {
    check(output)?;
    let existing = locate(output).map(|(real, _)| real);
    let place = existing.as_deref().unwrap_or(output);
    let mut guard = guard();
    let may_replace = existing.as_ref().is_some_and(|real| guard.consented.remove(real))
        || !guard.folders.iter().any(|(folder, asks)| *asks && place.starts_with(folder));
    if existing.is_some() && !may_replace {
        return Err(in_the_way(output, "exists already, and was left as it is"));
    }
    Ok(may_replace)
}

#[cfg(all(test, feature = "viewer"))]
mod tests {
    use std::fs;

    use super::*;
    use crate::output::write_whole;
    use crate::{Model, Picture, Scene};

    fn write(path: &Path) -> Result<()> {
        write_whole(path, |file| file.write_all(b"new"))
    }

    #[test]
    fn guard_refuses_all_that_was_read_by_any_name_even_with_consent() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        let picture = Picture::from_rgba(1, 1, vec![9; 4]).unwrap();
        let model = "mtllib m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
        fs::write(at("m.obj"), model).unwrap();
        fs::write(at("m.mtl"), "newmtl a\nmap_Kd map.png\n").unwrap();
        picture.save_png(at("map.png")).unwrap();
        picture.save_png(at("golden.png")).unwrap();
        Scene::default().save(at("view.json")).unwrap();
        fs::create_dir(at("inner")).unwrap();
        fs::hard_link(at("m.obj"), at("hard.json")).unwrap();
        let mut names = vec![
            "m.obj",
            "m.mtl",
            "map.png",
            "golden.png",
            "view.json",
            "inner/../m.obj",
            "hard.json",
        ];
        #[cfg(unix)]
        {
            std::os::unix::fs::symlink(at("map.png"), at("soft.png")).unwrap();
            std::os::unix::fs::symlink(folder.path(), at("here")).unwrap();
            names.extend(["soft.png", "here/m.mtl"]);
        }
        names.iter().for_each(|name| check(&at(name)).unwrap());

        turn_on(folder.path(), false);
        Model::load(at("m.obj")).unwrap();
        Scene::load(at("view.json")).unwrap();
        Picture::load_png(at("golden.png")).unwrap();
        for path in names.into_iter().map(at) {
            let before = fs::read(&path).unwrap();
            consent(&path);
            assert!(write(&path).unwrap_err().to_string().contains("is an input file"), "{path:?}");
            assert_eq!(fs::read(&path).unwrap(), before);
        }
        fs::write(at("copy.obj"), model).unwrap();
        write(&at("copy.obj")).unwrap();
    }

    #[test]
    fn guard_of_the_window_takes_one_consent_for_each_replacement() {
        let folder = tempfile::tempdir().unwrap();
        turn_on(folder.path(), true);
        let path = folder.path().canonicalize().unwrap().join("notes");
        let overtaken = write_whole(&path, |_| fs::write(&path, "theirs"));
        assert!(overtaken.is_err() && write(&path).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
        consent(&path);
        write(&path).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert!(write(&path).is_err());
    }
}
