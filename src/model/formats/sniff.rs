//! Tells a file's format from its first bytes, or what else the file is.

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
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b", "compressed with gzip"),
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

pub(super) enum Format {
    Obj,
    TextStl,
    BinaryStl,
    Ply,
    Gltf,
}

/// Content decides. The name only counts for a damaged binary STL, which has no signature.
pub(super) fn format(path: &Path, head: &[u8], length: Option<u64>) -> Result<Format, String> {
    if head.is_empty() {
        return Err("is empty".to_owned());
    }
    // A binary STL's header is free text, and often starts with "solid".
    let stl_length = stl::promised_length(head);
    if stl_length.is_some() && stl_length == length {
        return Ok(Format::BinaryStl);
    }
    if head.starts_with(b"glTF") {
        return Ok(Format::Gltf);
    }
    if let Some((_, what)) = OTHERS.iter().find(|(signature, _)| head.starts_with(signature)) {
        return Err(not_a_model(&format!("it is {what}")));
    }
    if head.iter().all(|&byte| byte == 0) {
        return Err(not_a_model("it starts with nothing but zeros"));
    }
    let text = decode_all(head);
    let first = Statements::new(&text).next().map(|statement| statement.text).unwrap_or_default();
    let word = split_word(&first).0.to_ascii_lowercase();
    let named_stl = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("stl"));
    let starts_as_obj = matches!(word.as_slice(), b"v" | b"o" | b"g" | b"mtllib" | b"usemtl");
    if word == b"ply" {
        return Ok(Format::Ply);
    }
    if is_binary(&text) && (named_stl || !starts_as_obj) {
        let may_fit = |promised| match length {
            Some(length) => (promised..promised + HEAD_BYTES).contains(&length),
            None => stl::is_within_limits(promised),
        };
        let is_stl = named_stl || word.starts_with(b"solid") || stl_length.is_some_and(may_fit);
        return is_stl.then_some(Format::BinaryStl).ok_or_else(|| not_a_model("it is binary data"));
    }
    match word.as_slice() {
        [b's', b'o', b'l', b'i', b'd', ..] | b"facet" => Ok(Format::TextStl),
        [b'{', ..] => Ok(Format::Gltf),
        [b'<', ..] => Err(not_a_model("it is HTML or XML")),
        b"newmtl" if !text.windows(3).any(|three| three == b"\nv ") => {
            Err(not_a_model("it is a material library; open the OBJ file that uses it"))
        }
        _ => Ok(Format::Obj),
    }
}

/// Text may hold a few control characters, and be padded with zeros.
fn is_binary(text: &[u8]) -> bool {
    let end = text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let controls = text[..end].iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace());
    controls.count() > 4 + end / 25
}

pub(super) fn not_a_model(evidence: &str) -> String {
    format!("is not an OBJ, STL, PLY or glTF file: {evidence}")
}
