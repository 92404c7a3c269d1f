//! The readers, one for each file format, and what they share.

mod colors;
mod gltf;
mod obj;
mod ply;
mod sniff;
mod stl;
mod text;

use std::fmt::Display;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::LoadOptions;
use super::draft::Draft;
use super::images::{Added, Alpha, Images};
use super::limits::{FILE_BYTES, IMAGE_BYTES};
use super::notes::{Notes, quoted};
use super::side_files::SideFiles;
use crate::{Error, Result};
use sniff::Format;
pub(super) use text::decode_name;

/// The share of a load's time that reading takes.
const READING_SHARE: f32 = 0.7;

/// All that one load gathers beside its geometry.
pub(super) struct Context<'a> {
    pub path: &'a Path,
    pub options: &'a LoadOptions,
    pub notes: Notes,
    pub side_files: SideFiles,
    pub images: Images,
    textures: FxHashMap<(PathBuf, Alpha), Option<Added>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(path: &'a Path, options: &'a LoadOptions) -> Self {
        let (notes, side_files, images, textures) = Default::default();
        Self { path, options, notes, side_files, images, textures }
    }

    pub(super) fn error(&self, message: impl ToString) -> Error {
        Error::file(self.path, message)
    }

    pub(super) fn warn(&mut self, message: impl Display) {
        self.notes.warn(self.path, message);
    }

    fn unreadable(&self, cause: io::Error) -> Error {
        unreadable(self.path, &cause)
    }

    /// The texture that the model's own file calls `name`, or a warning.
    fn named_texture(&mut self, name: &[u8], alpha: Alpha) -> Option<Added> {
        let found = self.side_files.find(name, &[self.path]);
        let warn = |missing| self.warn(format!("texture {} {missing}", text::quoted_bytes(name)));
        let path = found.map_err(warn).ok()?;
        self.texture(&path, alpha)
    }

    /// The texture in the image file at `path`, which is decoded only once.
    fn texture(&mut self, path: &Path, alpha: Alpha) -> Option<Added> {
        *self.textures.entry((path.to_owned(), alpha)).or_insert_with(|| {
            let name = quoted(&path.file_name().unwrap_or_default().to_string_lossy());
            let mut tell = |what| self.notes.warn(self.path, format!("texture {name} {what}"));
            let bytes = self.side_files.read(path, IMAGE_BYTES).map_err(&mut tell).ok()?;
            self.images.add(&bytes, alpha, tell)
        })
    }
}

/// Reads a model of any format. `length` is unknown for a pipe.
pub(super) fn read(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    FILE_BYTES.check(length.unwrap_or(0)).map_err(|why| context.error(why))?;
    let mut reader = Metered { reader, done: 0, reported: 0, length, options: context.options };
    let mut head = Vec::new();
    let read = reader.by_ref().take(sniff::HEAD_BYTES).read_to_end(&mut head);
    read.map_err(|cause| unreadable(context.path, &cause))?;
    let format = sniff::format(context.path, &head, length).map_err(|why| context.error(why))?;
    let mut reader = head.as_slice().chain(reader);
    match format {
        Format::Obj => obj::read(context, &mut reader),
        Format::TextStl => stl::read_text(context, &mut reader),
        Format::BinaryStl => stl::read_binary(context, &mut reader, length),
        Format::Ply => ply::read(context, &mut reader, length),
        Format::Gltf => gltf::read(context, &mut reader),
    }
}

pub(super) fn unreadable(path: &Path, cause: &io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => Error::file(path, "there is no such file"),
        _ => Error::file(path, format!("cannot be read: {cause}")),
    }
}

/// Reports progress, and holds a pipe to the limit on size.
struct Metered<'a> {
    reader: &'a mut dyn Read,
    done: u64,
    reported: u64,
    length: Option<u64>,
    options: &'a LoadOptions,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.done += count as u64;
        FILE_BYTES.check(self.done).map_err(io::Error::other)?;
        if let Some(length) = self.length.filter(|length| self.done - self.reported > length / 200)
        {
            self.reported = self.done;
            self.options.report(READING_SHARE * (self.done as f32 / length as f32).min(1.0));
        }
        Ok(count)
    }
}
