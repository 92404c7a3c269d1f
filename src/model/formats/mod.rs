//! The readers, and the table of formats that chooses one. Sniffing, dialogs, folder stepping and
//! messages all follow that table.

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
mod progress;
mod sniff;
mod stl;
mod text;
mod three_mf;

use std::io::{self, Read};
use std::path::Path;

use super::Checked;
use super::input::limits::FILE_BYTES;
use crate::{Error, Result};
pub(super) use context::Context;
use draft::Draft;
pub(crate) use draft::Up;
pub(super) use obj::from_tobj;
use progress::ProgressReader;
use sniff::Head;

/// Reads a whole file. Its length is unknown for a pipe.
type Reader = fn(&mut Context, &mut dyn Read, Option<u64>) -> Result<Draft>;

struct Format {
    name: &'static str,
    /// In lower case, without the dot.
    extensions: &'static [&'static str],
    up: Up,
    /// Whether a file that starts so is of this format, given that it is of no earlier row's.
    recognises: fn(&Head) -> bool,
    read: Reader,
}

/// A 3MF package is a ZIP archive, whose reader knows one by its content.
const THREE_MF: Format = Format {
    name: "3MF",
    extensions: &["3mf"],
    up: Up::AlwaysZ,
    recognises: |head| archive::is_zip(head) && head.extension == "3mf",
    read: archive::read,
};

/// The first row that recognises a file reads it. OBJ has no signature, so it comes last.
/// A format with two readers has two rows, side by side.
const FORMATS: &[Format] = &[
    THREE_MF,
    Format {
        name: "ZIP",
        extensions: &["zip"],
        up: Up::Y,
        recognises: archive::is_zip,
        read: archive::read,
    },
    Format {
        name: "gzip",
        extensions: &["gz", "tgz"],
        up: Up::Y,
        recognises: archive::is_gzip,
        read: archive::read,
    },
    Format {
        name: "tar",
        extensions: &["tar"],
        up: Up::Y,
        recognises: archive::is_tar,
        read: archive::read,
    },
    Format {
        name: "glTF",
        extensions: &["gltf", "glb"],
        up: Up::Y,
        recognises: sniff::is_gltf,
        read: |context, reader, _| gltf::read(context, reader),
    },
    Format {
        name: "PLY",
        extensions: &["ply"],
        up: Up::Y,
        recognises: |head| head.word == b"ply",
        read: ply::read,
    },
    Format {
        name: "STL",
        extensions: &["stl"],
        up: Up::Z,
        recognises: sniff::is_binary_stl,
        read: stl::read_binary,
    },
    Format {
        name: "STL",
        extensions: &[],
        up: Up::Z,
        recognises: sniff::is_text_stl,
        read: |context, reader, _| stl::read_text(context, reader),
    },
    Format {
        name: "OFF",
        extensions: &["off"],
        up: Up::Y,
        // The keyword may be left out, and then only the name tells it from a point list.
        recognises: |head| {
            !head.is_binary && head.extension == "off" && points::starts(&head.text)
                || off::starts(&head.word)
        },
        read: off::read,
    },
    Format {
        name: "XYZ",
        extensions: &["xyz", "xyzn", "xyzrgb", "pts", "csv"],
        up: Up::Y,
        recognises: |head| !head.is_binary && points::starts(&head.text),
        read: points::read,
    },
    Format {
        name: "OBJ",
        extensions: &["obj"],
        up: Up::Y,
        recognises: |head| !head.is_binary,
        read: |context, reader, _| obj::read(context, reader),
    },
];

/// Reads a model of any format. `length` is unknown for a pipe.
pub(super) fn read(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    FILE_BYTES.check(length.unwrap_or(0)).map_err(|why| context.error(why))?;
    let mut reader = ProgressReader::new(reader, context.options);
    let mut head = Vec::new();
    let read = reader.by_ref().take(sniff::HEAD_BYTES).read_to_end(&mut head);
    read.map_err(|cause| unreadable(context.path, cause))?;
    let start = Head::new(context.path, &head, length);
    let format = format_of(&start).map_err(|why| context.error(why))?;
    // The model within an archive reports the progress.
    reader.length = length.filter(|_| !archive::is_container(&start));
    context.up = format.up;
    let draft = (format.read)(context, &mut head.as_slice().chain(reader), length)?;
    context.warnings.name_undrawn(context.path);
    Ok(draft)
}

/// The row of the table that reads a file, or what the file is instead.
fn format_of(head: &Head) -> Checked<&'static Format> {
    if head.bytes.is_empty() {
        return Err("is empty".to_owned());
    }
    if let Some(what) = head.foreign() {
        return Err(not_a_model(&format!("it is {what}")));
    }
    if !head.is_whole_stl && head.bytes.iter().all(|&byte| byte == 0) {
        return Err(not_a_model("it starts with nothing but zeros"));
    }
    let found = FORMATS.iter().find(|format| (format.recognises)(head));
    found.ok_or_else(|| not_a_model("it is binary data"))
}

fn not_a_model(evidence: &str) -> String {
    format!("is not a {} file: {evidence}", format_names())
}

pub(super) fn unreadable(path: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => Error::file(path, "there is no such file").because(cause),
        _ => Error::io(path, "read", cause),
    }
}

/// Every extension of every format, in lower case and without the dot.
pub(crate) fn extensions() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().flat_map(|format| format.extensions).copied()
}

/// Whether the file's name says that it holds a model.
pub(crate) fn is_model_name(path: &Path) -> bool {
    sniff::extension(path).is_some_and(|own| extensions().any(|known| known == own))
}

/// The formats' names for a message, as in "glTF, OBJ or STL".
pub(crate) fn format_names() -> String {
    let mut names: Vec<_> = FORMATS.iter().map(|format| format.name).collect();
    names.sort_by_key(|name| name.to_ascii_lowercase());
    names.dedup();
    let last = names.pop().unwrap_or_default();
    format!("{} or {last}", names.join(", "))
}
