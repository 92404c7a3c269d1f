//! What a file's first bytes and its name say of its format, or of what else it is.

use std::borrow::Cow;
use std::path::Path;

use super::stl;

use super::text::{Statements, decode_all, split_word};

pub(super) const HEAD_BYTES: u64 = 4096;

/// Files that people open by mistake.
const OTHERS: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"%PDF", "a PDF document"),
    (b"\xfd7zXZ", "compressed with xz"),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard"),
    (b"DRACO", "a bare Draco stream, which is only read within glTF"),
    (b"Rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"\x7fELF", "compiled code"),
    (b"\x64\x86", "compiled code"),
    (b"\x4c\x01", "compiled code"),
    (b"BLENDER", "a Blender project"),
    (b"Kaydara FBX", "an FBX file"),
    (b"; FBX", "an FBX file"),
    (b"ISO-10303", "a STEP file"),
    (b"{\\rtf", "rich text"),
    (b"version https://git-lfs", "a Git LFS pointer; `git lfs pull` fetches the model"),
];

/// The start of a file, as the table's rows see it. Content decides the format; the name counts
/// only where a format has no signature.
pub(super) struct Head<'a> {
    /// Up to [`HEAD_BYTES`] of them.
    pub bytes: &'a [u8],
    /// Of the whole file. It is unknown for a pipe.
    pub length: Option<u64>,
    /// In lower case; empty if the name has none.
    pub extension: String,
    /// The same bytes, with wide encodings turned into UTF-8.
    pub text: Cow<'a, [u8]>,
    /// The first word that is not in a comment, in lower case.
    pub word: Vec<u8>,
    pub is_binary: bool,
    /// Whether the file is exactly as long as a binary STL with this header would be. That header
    /// is free text, so nothing else in it counts then.
    pub is_whole_stl: bool,
}

impl<'a> Head<'a> {
    pub(super) fn new(path: &Path, bytes: &'a [u8], length: Option<u64>) -> Self {
        let is_whole_stl = length.is_some() && stl::promised_length(bytes) == length;
        let extension = extension(path).unwrap_or_default();
        let text = decode_all(bytes);
        let first = Statements::new(&text).next().filter(|_| !is_whole_stl);
        let word =
            first.map(|one| split_word(&one.text).0.to_ascii_lowercase()).unwrap_or_default();
        let starts_as_obj = matches!(word.as_slice(), b"v" | b"o" | b"g" | b"mtllib" | b"usemtl");
        let is_binary = is_whole_stl || is_binary(&text) && (extension == "stl" || !starts_as_obj);
        Self { bytes, length, extension, text, word, is_binary, is_whole_stl }
    }

    pub(super) fn has_signature(&self, signature: &[u8]) -> bool {
        !self.is_whole_stl && self.bytes.starts_with(signature)
    }

    /// Whether the file is text, and its first word starts with `start` in any letter case.
    pub(super) fn text_starts_with(&self, start: &[u8]) -> bool {
        !self.is_binary && self.word.starts_with(start)
    }

    /// What the file is, if it is plainly not a model.
    pub(super) fn foreign(&self) -> Option<&'static str> {
        if self.text_starts_with(b"<") {
            return Some("HTML or XML");
        }
        if self.text_starts_with(b"newmtl") && !self.text.windows(3).any(|three| three == b"\nv ") {
            return Some("a material library; open the OBJ file that uses it");
        }
        OTHERS.iter().find(|(signature, _)| self.has_signature(signature)).map(|other| other.1)
    }
}

/// JSON under a comment or a code fence is broken glTF, and must not be taken for a list of points.
pub(super) fn is_gltf(head: &Head) -> bool {
    let has_preamble = [&b"//"[..], b"/*", b"```"].iter().any(|start| head.text_starts_with(start));
    head.has_signature(b"glTF")
        || head.text_starts_with(b"{")
        || has_preamble && memchr::memmem::find(&head.text, b"\"asset\"").is_some()
}

/// Binary STL has no signature, so a damaged one is told by its name, its header, its length or
/// its facets.
pub(super) fn is_binary_stl(head: &Head) -> bool {
    let may_fit = |promised| match head.length {
        Some(length) => (promised..promised + HEAD_BYTES).contains(&length),
        None => stl::is_within_limits(promised),
    };
    head.is_binary
        && (head.extension == "stl"
            || head.word.starts_with(b"solid")
            || stl::promised_length(head.bytes).is_some_and(may_fit)
            || stl::starts_with_facets(head.bytes))
}

pub(super) fn is_text_stl(head: &Head) -> bool {
    head.text_starts_with(b"solid")
        || head.text_starts_with(b"facet")
        || !head.is_binary && stl::holds_facets(&head.text)
}

/// Text may hold a few control characters, and be padded with zeros.
fn is_binary(text: &[u8]) -> bool {
    let end = text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let controls = text[..end].iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace());
    controls.count() > 4 + end / 25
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
