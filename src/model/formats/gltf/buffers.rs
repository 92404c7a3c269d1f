//! The bytes behind a glTF document: the GLB chunk, data URIs and side files.
//!
//! Compressed data is unpacked here, so that code above the accessors need not know of it. A buffer
//! that is missing or broken is an error only when something reads from it.

use std::borrow::Cow;
use std::sync::OnceLock;

use gltf::json::buffer::View;
use gltf::json::{Index, Root};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::document::Document;
use super::uri::{data_uri, find};
use super::{Checked, draco, item, meshopt};
use crate::model::formats::Context;
use crate::model::input::limits::{FILE_BYTES, UNPACKED_BYTES};
use crate::model::input::names::quoted;

pub(super) struct Buffers<'a> {
    pub root: &'a Root,
    /// The whole document, with its extensions.
    pub json: &'a Value,
    /// The arrays of Draco streams, by the accessors that they fill.
    pub draco: FxHashMap<usize, Checked<draco::Array>>,
    /// The most items that an accessor with data has.
    pub longest_accessor: u64,
    /// Each file is held once, however many buffers name it.
    contents: Vec<Cow<'a, [u8]>>,
    /// For each buffer, its place in `contents`.
    places: Vec<Checked<usize>>,
    /// For each buffer view, what meshopt made of it, once that is needed.
    unpacked: Vec<OnceLock<Checked<Vec<u8>>>>,
}

impl<'a> Buffers<'a> {
    pub(super) fn load(
        context: &mut Context,
        document: &'a Document,
        binary: Option<&'a [u8]>,
    ) -> Checked<Self> {
        let Document { root, json, draco: streams, .. } = document;
        let by_meshopt = meshopt::unpacked_size(json);
        UNPACKED_BYTES.check(by_meshopt.saturating_add(draco::unpacked_size(streams)))?;

        let mut contents = vec![Cow::from(binary.unwrap_or_default())];
        let mut files = FxHashMap::default();
        let mut place = |(number, buffer): (usize, &gltf::json::Buffer)| {
            let Some(uri) = &buffer.uri else { return Ok(0) };
            if let Some(data) = data_uri(uri) {
                contents
                    .push(data.decode().map_err(|why| format!("buffer {number} {why}"))?.into());
                return Ok(contents.len() - 1);
            }
            let named = |why: String| format!("buffer {} {why}", quoted(uri));
            let path = find(context, uri).map_err(|missing| named(missing.to_string()))?;
            if meshopt::is_fallback(&json["buffers"][number]) {
                return Err(named("is only a fallback for compressed views".to_owned()));
            }
            let read = || {
                contents.push(context.side_files.read(&path, FILE_BYTES).map_err(named)?.into());
                Ok(contents.len() - 1)
            };
            files.entry(context.side_files.identity(&path)).or_insert_with(read).clone()
        };
        let places = root.buffers.iter().enumerate().map(&mut place).collect();
        let unpacked = root.buffer_views.iter().map(|_| OnceLock::new()).collect();
        let draco = FxHashMap::default();
        let mut buffers =
            Self { root, json, draco, longest_accessor: 0, contents, places, unpacked };
        buffers.draco = draco::decode_all(streams, |view| Ok(buffers.view(view)?.0), by_meshopt);
        buffers.longest_accessor = buffers.longest_accessor();
        Ok(buffers)
    }

    /// The bytes of a buffer view, and its stride if it has one.
    pub(super) fn view(&self, index: Index<View>) -> Checked<(&[u8], Option<usize>)> {
        let (view, number) = (item(&self.root.buffer_views, index, "buffer view")?, index.value());
        let stride = view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0);
        let Some(packed) = meshopt::Packed::of(&self.json["bufferViews"][number]) else {
            let start = view.byte_offset.map_or(0, |offset| offset.0);
            return Ok((self.range(number, view.buffer, start, view.byte_length.0)?, stride));
        };
        let unpacked = self.unpacked[number].get_or_init(|| {
            let named = |why| format!("buffer view {number}: {why}");
            let packed = packed.map_err(named)?;
            let bytes =
                self.range(number, packed.buffer, packed.byte_offset, packed.byte_length)?;
            packed.decode(bytes).map_err(named)
        });
        Ok((unpacked.as_ref().map_err(String::clone)?, stride))
    }

    /// The bytes that buffer view `view` has in a buffer.
    fn range(
        &self,
        view: usize,
        buffer: Index<gltf::json::Buffer>,
        start: u64,
        length: u64,
    ) -> Checked<&[u8]> {
        item(&self.root.buffers, buffer, "buffer")?;
        let buffer = &self.contents[self.places[buffer.value()].clone()?];
        let (end, found) = (start.saturating_add(length), buffer.len());
        if end > found as u64 {
            return Err(format!(
                "buffer view {view} ends at byte {end}, but its buffer has {found}"
            ));
        }
        Ok(&buffer[start as usize..end as usize])
    }

    /// A count is believed only as far as there are bytes to bear it out.
    fn longest_accessor(&self) -> u64 {
        let stored: u64 = self.contents.iter().map(|content| content.len() as u64).sum();
        let bytes = stored + meshopt::unpacked_size(self.json);
        let in_views = self.root.accessors.iter().filter(|accessor| accessor.buffer_view.is_some());
        let in_streams = self.draco.values().flatten().map(|array| array.count as u64);
        in_views.map(|accessor| accessor.count.0.min(bytes)).chain(in_streams).max().unwrap_or(0)
    }
}
