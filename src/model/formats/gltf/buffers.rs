//! The bytes behind a glTF document: the GLB chunk, data URIs and side files.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use gltf::json::buffer::View;
use gltf::json::{Index, Root};
use rustc_hash::FxHashMap;

use super::{Checked, item};
use crate::model::formats::Context;
use crate::model::limits::FILE_BYTES;
use crate::model::notes::quoted;
use crate::model::side_files::percent_decoded;

pub(super) struct Buffers<'a> {
    pub root: &'a Root,
    /// Each file is held once, however many buffers name it.
    contents: Vec<Cow<'a, [u8]>>,
    /// For each buffer, its place in `contents`.
    places: Vec<usize>,
}

impl<'a> Buffers<'a> {
    pub(super) fn load(
        context: &mut Context,
        root: &'a Root,
        binary: Option<&'a [u8]>,
    ) -> Checked<Self> {
        let mut contents = vec![Cow::from(binary.unwrap_or_default())];
        let mut places = Vec::new();
        let mut files = FxHashMap::default();
        for (number, buffer) in root.buffers.iter().enumerate() {
            let Some(uri) = &buffer.uri else {
                places.push(0);
                continue;
            };
            let mut place = contents.len();
            if let Some(data) = data_uri(uri) {
                contents.push(data.map_err(|why| format!("buffer {number} {why}"))?.into());
            } else {
                let named = |why: String| format!("buffer {} {why}", quoted(uri));
                let path = context.side_files.find(uri.as_bytes(), &[context.path]);
                let path = path.map_err(|missing| named(missing.to_string()))?;
                place = *files
                    .entry(path.canonicalize().unwrap_or_else(|_| path.clone()))
                    .or_insert(place);
                if place == contents.len() {
                    contents.push(context.side_files.read(&path, FILE_BYTES).map_err(named)?);
                }
            }
            places.push(place);
        }
        Ok(Self { root, contents, places })
    }

    /// The bytes of a buffer view, and its stride if it has one.
    pub(super) fn view(&self, index: Index<View>) -> Checked<(&[u8], Option<usize>)> {
        let view = item(&self.root.buffer_views, index, "buffer view")?;
        item(&self.root.buffers, view.buffer, "buffer")?;
        let buffer = &self.contents[self.places[view.buffer.value()]];
        let start = view.byte_offset.map_or(0, |offset| offset.0);
        let end = start.saturating_add(view.byte_length.0);
        if end > buffer.len() as u64 {
            let (index, length) = (index.value(), buffer.len());
            return Err(format!(
                "buffer view {index} ends at byte {end}, but its buffer has {length}"
            ));
        }
        let stride = view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0);
        Ok((&buffer[start as usize..end as usize], stride))
    }
}

/// The content of a `data:` URI, or nothing for any other. The error is worded to follow a name.
pub(super) fn data_uri(uri: &str) -> Option<Checked<Vec<u8>>> {
    let (kind, data) = uri.strip_prefix("data:")?.split_once(',')?;
    if !kind.ends_with(";base64") {
        return Some(Ok(percent_decoded(data.as_bytes())));
    }
    let lenient =
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, lenient).decode(data);
    Some(decoded.map_err(|cause| format!("is not valid base64: {cause}")))
}
