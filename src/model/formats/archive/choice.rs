//! Chooses which of an archive's files is the model.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::Archive;
use crate::model::formats::sniff::extension;
use crate::model::formats::{Context, format_names, is_model_name};
use crate::model::input::names::{listed, quoted};
use crate::model::input::resolver::normalized;
use crate::{Error, Result};

/// An archive often holds one model in several formats. The first of these keeps the most of it.
/// Point lists come last, since a table beside a model may be anything.
const PREFERRED: [&str; 7] = ["glb", "gltf", "3mf", "obj", "ply", "stl", "off"];

pub(super) fn is_archive(extension: String) -> bool {
    matches!(extension.as_str(), "zip" | "tar" | "tgz")
}

/// The file that the caller asked for; or else the largest in the best format. `archive` is at `path`.
pub(super) fn model(context: &mut Context, path: &Path, archive: &Archive) -> Result<PathBuf> {
    let is_here = |wanted: &mut &Path| archive.files().any(|(file, _)| file == normalized(wanted));
    if let Some(wanted) = context.wanted.take_if(is_here) {
        return Ok(normalized(wanted));
    }
    let root = normalized(context.path);
    let name =
        |file: &Path| file.strip_prefix(&root).unwrap_or(file).to_string_lossy().into_owned();
    // macOS adds a hidden twin of every file, under the same extension.
    let is_hidden =
        |file: &Path| file.file_name().is_none_or(|name| name.as_encoded_bytes()[0] == b'.');
    let files: Vec<_> = archive.files().filter(|(file, _)| !is_hidden(file)).collect();
    let mut models = files.clone();
    models.retain(|(file, _)| files.len() == 1 || is_model_name(file));
    models.sort_by_cached_key(|&(file, size)| (rank(file), Reverse(size)));
    let Some((&(chosen, _), others)) = models.split_first() else {
        let names: Vec<_> = files.iter().map(|(file, _)| name(file)).collect();
        let content = if names.is_empty() { "nothing".to_owned() } else { listed(&names) };
        return Err(Error::file(path, format!("holds no {} file, but {content}", format_names())));
    };
    if !others.is_empty() && context.wanted.is_none() {
        let names: Vec<_> = others.iter().map(|(file, _)| name(file)).collect();
        let (shown, example) = (quoted(&name(chosen)), quoted(&others[0].0.to_string_lossy()));
        let others = listed(&names);
        let message = format!("holds several models; {shown} is drawn, and not {others}");
        context.warnings.warn(path, format!("{message}. To open another, name it as in {example}"));
    }
    Ok(chosen.to_owned())
}

fn rank(file: &Path) -> usize {
    let extension = extension(file).unwrap_or_default();
    let preferred = PREFERRED.iter().position(|&known| known == extension);
    preferred.unwrap_or_else(|| PREFERRED.len() + usize::from(!is_archive(extension)))
}
