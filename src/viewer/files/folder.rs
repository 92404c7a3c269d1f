//! The models in a folder, in the order of a file manager.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use crate::model::formats::{format_names, is_model_name};
use crate::{Error, Result};

pub(in crate::viewer) fn has_extension(path: &Path, any_of: &[&str]) -> bool {
    path.extension().is_some_and(|found| any_of.iter().any(|one| found.eq_ignore_ascii_case(one)))
}

pub(super) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The models in `path`, if it is a folder; otherwise `path`. There is at least one.
pub(super) fn models_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let none = || Error::file(path, format!("is a folder without a {} file", format_names()));
    Some(models_in(path)?).filter(|models| !models.is_empty()).ok_or_else(none)
}

/// The model after or before `file`, which need not exist any more. The ends join up.
pub(super) fn neighbour(file: &Path, forward: bool) -> Result<Option<PathBuf>> {
    let mut others = models_in(folder_of(file))?;
    others.retain(|other| other.file_name() != file.file_name());
    let earlier = others.partition_point(|other| natural_order(other, file).is_lt());
    others.rotate_left(earlier);
    Ok(if forward { others.into_iter().next() } else { others.pop() })
}

fn models_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| Error::io(folder, "read", cause);
    let entries = folder.read_dir().map_err(unreadable)?.flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut models: Vec<PathBuf> = visible
        .map(|entry| entry.path())
        .filter(|path| is_model_name(path) && path.is_file())
        .collect();
    models.sort_by(|a, b| natural_order(a, b));
    Ok(models)
}

/// Ignores case and compares numbers by value, so that `frame2` comes before `Frame10`.
fn natural_order(a: &Path, b: &Path) -> Ordering {
    let key = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        let padding = |run: &[u8]| if run[0].is_ascii_digit() { run.len()..24 } else { 0..0 };
        runs.flat_map(|run| padding(run).map(|_| b'0').chain(run.iter().copied()))
            .collect::<Vec<u8>>()
    };
    key(a).cmp(&key(b)).then_with(|| a.file_name().cmp(&b.file_name()))
}
