//! The formats that can be read. Sniffing, dialogs, folder stepping and messages follow this table.

use std::io::Read;
use std::path::Path;

use super::draft::Draft;
use super::sniff::Head;
use super::{Context, archive, gltf, obj, off, ply, points, sniff, stl};
use crate::Result;

/// Reads a whole file. Its length is unknown for a pipe.
type Reader = fn(&mut Context, &mut dyn Read, Option<u64>) -> Result<Draft>;

/// The axis that points up in a format's files, as a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Up {
    #[default]
    Y,
    Z,
    /// The format's specification says so, or the formula of a shape.
    AlwaysZ,
}

impl Up {
    /// Whether models stand this way without being asked to.
    pub(crate) fn is_binding(self) -> bool {
        self == Self::AlwaysZ
    }
}

pub(super) struct Format {
    pub name: &'static str,
    /// In lower case, without the dot.
    pub extensions: &'static [&'static str],
    pub up: Up,
    /// Whether a file that starts so is of this format, given that it is of no earlier row's.
    pub recognises: fn(&Head) -> bool,
    pub read: Reader,
}

/// A 3MF package is a ZIP archive, whose reader knows one by its content.
pub(super) const THREE_MF: Format = Format {
    name: "3MF",
    extensions: &["3mf"],
    up: Up::AlwaysZ,
    recognises: |head| archive::is_zip(head) && head.extension == "3mf",
    read: archive::read,
};

/// The first row that recognises a file reads it. OBJ has no signature, so it comes last.
/// A format with two readers has two rows, side by side.
pub(super) const FORMATS: &[Format] = &[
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

/// Every extension of every format, in lower case and without the dot.
pub(crate) fn extensions() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().flat_map(|format| format.extensions).copied()
}

/// Whether the file's name says that it holds a model.
pub(crate) fn is_model_name(path: &Path) -> bool {
    extension(path).is_some_and(|own| extensions().any(|known| known == own))
}

/// A file's extension in lower case. That of `part.stl.gz` is `stl`.
pub(super) fn extension(path: &Path) -> Option<String> {
    Some(without_gz(path).extension()?.to_str()?.to_ascii_lowercase())
}

/// The file's name, less any `.gz` at its end.
pub(super) fn without_gz(path: &Path) -> &Path {
    let is_packed = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    Path::new(if is_packed { path.file_stem() } else { path.file_name() }.unwrap_or_default())
}

/// The formats' names for a message, as in "glTF, OBJ or STL".
pub(crate) fn format_names() -> String {
    let mut names: Vec<_> = FORMATS.iter().map(|format| format.name).collect();
    names.sort_by_key(|name| name.to_ascii_lowercase());
    names.dedup();
    let last = names.pop().unwrap_or_default();
    format!("{} or {last}", names.join(", "))
}
