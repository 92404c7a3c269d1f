//! The readers, one for each file format, and what they share.

pub(super) mod archive;
mod cloud;
mod colors;
mod context;
pub(super) mod draft;
mod gltf;
pub(super) mod images;
mod obj;
mod off;
mod plausible;
mod ply;
mod points;
mod sniff;
mod stl;
mod table;
mod text;
mod three_mf;

use std::io::{self, Read};
use std::path::Path;

use super::LoadOptions;
use super::input::limits::FILE_BYTES;
use crate::{Error, Result};
pub(super) use context::Context;
use draft::Draft;
pub(super) use obj::from_tobj;
use sniff::Head;
pub(crate) use table::Up;
#[cfg(feature = "cli")]
pub(crate) use table::extensions;
#[cfg(feature = "viewer")]
pub(crate) use table::{format_names, is_model_name};

/// The share of a load's time that reading takes.
const READING_SHARE: f32 = 0.7;

/// Reads a model of any format. `length` is unknown for a pipe.
pub(super) fn read(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    FILE_BYTES.check(length.unwrap_or(0)).map_err(|why| context.error(why))?;
    let mut reader =
        Metered { reader, done: 0, reported: 0, length: None, options: context.options };
    let mut head = Vec::new();
    let read = reader.by_ref().take(sniff::HEAD_BYTES).read_to_end(&mut head);
    read.map_err(|cause| unreadable(context.path, cause))?;
    let start = Head::new(context.path, &head, length);
    let format = start.format().map_err(|why| context.error(why))?;
    // The model within an archive reports the progress.
    reader.length = length.filter(|_| !archive::is_container(&start));
    context.up = format.up;
    let draft = (format.read)(context, &mut head.as_slice().chain(reader), length)?;
    context.notes.name_undrawn(context.path);
    Ok(draft)
}

pub(super) fn unreadable(path: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => Error::file(path, "there is no such file").because(cause),
        _ => Error::io(path, "read", cause),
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
