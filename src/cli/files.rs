//! Where models come from and where pictures go, standard input and output included.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use rustc_hash::FxHashSet;

use super::console;
use crate::model::formats;
use crate::output::{guard, note_input};
use crate::{LoadOptions, Model, Picture};

/// Standard input is held in memory while it is read, so it has a limit of its own.
const MAX_PIPED_BYTES: u64 = 2 << 30;
/// A file of another kind under one of these names would mislead, or replace a model.
const KNOWN_FORMATS: [&str; 16] = [
    "png", "jpg", "jpeg", "gif", "bmp", "tga", "tif", "tiff", "webp", "exr", "pfm", "svg", "pdf",
    "json", "mtl", "ktx2",
];

/// Whether the path is `-`, which stands for standard input or output.
pub(super) fn is_piped(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Whether the path is a folder, or is written as one.
pub(super) fn names_folder(path: &Path) -> bool {
    !is_piped(path) && (path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator))
}

pub(super) fn make_folder(path: &Path) -> anyhow::Result<()> {
    std::fs::create_dir_all(path)
        .with_context(|| format!("{}: cannot be made into a folder", path.display()))
}

/// Reads a file, standard input, or for `None` the built-in model.
pub(super) fn read_model(path: Option<&Path>, options: &LoadOptions) -> anyhow::Result<Model> {
    let Some(path) = path else { return Ok(Model::sample()) };
    if !is_piped(path) {
        return Ok(Model::load_with(path, options)?);
    }
    // Where the shell redirects a file, this names it.
    note_input(Path::new("/dev/stdin"));
    ensure!(!io::stdin().is_terminal(), "`-` reads a model from standard input; pipe one in");
    let mut bytes = Vec::new();
    (io::stdin().lock().take(MAX_PIPED_BYTES + 1).read_to_end(&mut bytes))
        .context("standard input cannot be read")?;
    let fits = bytes.len() as u64 <= MAX_PIPED_BYTES;
    ensure!(fits, "standard input is over 2 GiB; name a file instead");
    Ok(Model::from_bytes("stdin", &bytes, options)?)
}

/// Fails if a PNG should not go to `output`. Call it after reading and before the work of drawing.
pub(super) fn check_png(output: &Path) -> anyhow::Result<()> {
    if is_piped(output) {
        ensure!(!console::is_terminal(), "`-o -` writes a PNG to standard output; redirect it");
        return Ok(());
    }
    check_output(output, "pictures are", "png")
}

/// The same for a command that prints `what` on standard output.
pub(super) fn check_png_beside(what: &str, output: &Path) -> anyhow::Result<()> {
    ensure!(!is_piped(output), "{what} goes to standard output; name a file for -o");
    check_png(output)
}

/// Fails if `output` is an input, or is named as a file of another format than `own`.
pub(super) fn check_output(output: &Path, subject: &str, own: &str) -> anyhow::Result<()> {
    guard::check(output)?;
    let mut known = KNOWN_FORMATS.into_iter().chain(formats::extensions());
    if known.any(|other| other != own && has_extension(output, other)) {
        let (output, format) = (output.display(), own.to_uppercase());
        bail!("{output}: {subject} written as {format}; use a name that ends in .{own}");
    }
    Ok(())
}

/// Fails if two of a command's outputs lead to one file, which need not exist yet.
pub(super) fn check_distinct(
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> anyhow::Result<()> {
    let real = |path: &Path| -> Option<PathBuf> {
        // Where the shell redirects standard output to a file, this names it.
        let path = if is_piped(path) { Path::new("/dev/stdout") } else { path };
        let path = std::path::absolute(path).ok()?;
        let unmade = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        path.canonicalize().ok().or_else(unmade)
    };
    let mut seen = FxHashSet::default();
    for output in outputs {
        let output = output.as_ref();
        if !seen.insert(real(output).unwrap_or_else(|| output.to_owned())) {
            return Err(guard::named_twice(output).into());
        }
    }
    Ok(())
}

/// Writes a PNG to a file, or to standard output for `-`.
pub(super) fn write_png(picture: &Picture, output: &Path) -> anyhow::Result<()> {
    if is_piped(output) {
        console::write(|out| picture.write_png(out))
    } else {
        Ok(picture.save_png(output)?)
    }
}
