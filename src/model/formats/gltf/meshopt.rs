//! Unpacks buffer views that use `EXT_meshopt_compression` or `KHR_meshopt_compression`.

use gltf::json::{Buffer, Index};
use meshoptimizer_rs::{Error, Limits, Workspace, codec};
use serde::Deserialize;
use serde_json::Value;

use super::Checked;
use super::json::list;
use crate::memory;
use crate::model::input::guard::guarded;
use crate::model::input::limits::UNPACKED_BYTES;
use crate::model::input::names::printable;

/// The second adds a newer vertex codec and the colour filter. Those are read under either name.
const EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// The extension of one buffer view.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Packed {
    pub buffer: Index<Buffer>,
    #[serde(default)]
    pub byte_offset: u64,
    pub byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

fn extension(owner: &Value) -> Option<&Value> {
    EXTENSIONS.iter().find_map(|name| owner["extensions"].get(name))
}

/// Whether a buffer only repeats the compressed views, for readers that cannot unpack them.
pub(super) fn is_fallback(buffer: &Value) -> bool {
    extension(buffer).is_some_and(|extension| extension["fallback"] == true)
}

/// How many bytes all the compressed views of a document unpack to.
pub(super) fn unpacked_size(json: &Value) -> u64 {
    let views = list(&json["bufferViews"]).iter().filter_map(Packed::of).flatten();
    let sizes = views.map(|view| (view.count as u64).saturating_mul(view.byte_stride as u64));
    sizes.fold(0, u64::saturating_add)
}

impl Packed {
    /// Nothing, if the view is not compressed.
    pub(super) fn of(view: &Value) -> Option<Checked<Self>> {
        let invalid = |cause| printable(&format!("its meshopt extension is not valid: {cause}"));
        Some(Self::deserialize(extension(view)?).map_err(invalid))
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> Checked<Vec<u8>> {
        memory::ensure_each(self.count, self.byte_stride)?;
        let decoded = guarded(|| self.unpack(bytes).map_err(|cause| cause.to_string()));
        decoded.map_err(|why| format!("its meshopt data cannot be unpacked: {why}"))
    }

    /// The crate allocates only after it has seen that the stream is long enough for its count.
    fn unpack(&self, bytes: &[u8]) -> Result<Vec<u8>, Error> {
        let max_bytes = usize::try_from(UNPACKED_BYTES.most).unwrap_or(usize::MAX);
        let workspace = &mut Workspace::new(Limits { max_bytes, ..Limits::default() });
        let (count, stride) = (self.count, self.byte_stride);
        let mut items = match self.mode {
            Mode::Attributes => codec::decode_vertex_buffer(count, stride, bytes, workspace),
            Mode::Triangles => codec::decode_index_buffer(count, stride, bytes, workspace),
            Mode::Indices => codec::decode_index_sequence(count, stride, bytes, workspace),
        }?;
        match self.filter {
            Filter::None => Ok(()),
            Filter::Octahedral => codec::decode_filter_oct(&mut items, count, stride, workspace),
            Filter::Quaternion => codec::decode_filter_quat(&mut items, count, stride, workspace),
            Filter::Exponential => codec::decode_filter_exp(&mut items, count, stride, workspace),
            Filter::Color => codec::decode_filter_color(&mut items, count, stride, workspace),
        }?;
        Ok(items)
    }
}
