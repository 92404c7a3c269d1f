//! Tells a file's format from its first bytes.

use std::path::Path;

use super::text::Encoding;

pub(super) const HEAD_BYTES: u64 = 4096;

pub(super) enum Format {
    Obj,
}

pub(super) fn format(_path: &Path, head: &[u8], _length: Option<u64>) -> Result<Format, String> {
    if head.is_empty() {
        return Err("is empty".to_owned());
    }
    if Encoding::of(head).0 == Encoding::Bytes && head[..head.len().min(16)].contains(&0) {
        return Err("is not an OBJ file".to_owned());
    }
    Ok(Format::Obj)
}

pub(super) fn not_a_model(evidence: &str) -> String {
    format!("is not an OBJ, STL, PLY or glTF file: {evidence}")
}
