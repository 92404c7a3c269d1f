//! Unpacks primitives that use `KHR_draco_mesh_compression` into the arrays behind their accessors.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder, PointIndex};
use gltf::json::Index;
use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::Checked;
use super::json::{entry, index, list, list_mut};
use crate::memory;
use crate::model::input::guard::guarded;
use crate::model::input::limits::{PRIMITIVES, UNPACKED_BYTES, VERTICES};

const EXTENSION: &str = "KHR_draco_mesh_compression";
/// The most that one attribute of one vertex takes: four 32-bit numbers.
const ATTRIBUTE_BYTES: u64 = 16;
/// How many times its result the decoder may need while it works.
const PEAK_FACTOR: u64 = 4;

/// What an accessor takes from a stream.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Indices,
    /// By its id within the stream.
    Attribute(u32),
}

/// One compressed buffer view.
#[derive(Default)]
pub(super) struct Stream {
    /// The accessor that each of its arrays fills.
    accessors: BTreeMap<Content, usize>,
    /// The counts that the document gives.
    vertices: u64,
    corners: u64,
}

/// By buffer view.
pub(super) type Streams = BTreeMap<u32, Stream>;

/// The tightly packed items of one accessor.
pub(super) struct Array {
    pub bytes: Vec<u8>,
    pub kind: ComponentType,
    pub components: usize,
    pub count: usize,
    /// Whether the stream itself marks its whole numbers as fractions.
    pub normalized: bool,
}

/// Gives each compressed primitive accessors of its own, and lists the streams that will fill them.
/// Primitives may share an accessor that has no data, although their streams differ.
pub(super) fn redirect(json: &mut Value) -> Checked<Streams> {
    let mut streams = Streams::new();
    let is_required = list(&json["extensionsRequired"]).iter().any(|name| name == EXTENSION);
    let Some(Value::Array(mut accessors)) = json.get_mut("accessors").map(Value::take) else {
        return Ok(streams);
    };
    for (number, mesh) in list_mut(json, "meshes").iter_mut().enumerate() {
        for primitive in list_mut(mesh, "primitives") {
            let Some(extension) = primitive["extensions"].get(EXTENSION).cloned() else { continue };
            let positions = entry(&accessors, &primitive["attributes"]["POSITION"]);
            // An uncompressed copy is the more exact of the two.
            if !is_required && positions.is_some_and(|one| one.get("bufferView").is_some()) {
                continue;
            }
            let view = index::<View>(&extension["bufferView"]);
            let view =
                view.ok_or(format!("mesh {number}: its Draco extension has no buffer view"))?;
            let stream = streams.entry(view.value() as u32).or_default();
            stream.serve(primitive, &extension, &mut accessors);
        }
    }
    json["accessors"] = accessors.into();
    Ok(streams)
}

/// How many bytes the streams unpack to at most, by the document's own counts.
pub(super) fn unpacked_size(streams: &Streams) -> u64 {
    streams.values().map(Stream::size).fold(0, u64::saturating_add)
}

/// Decodes the streams in parallel. `spent` bytes of the limit on unpacked data are gone already.
pub(super) fn decode_all<'a>(
    streams: &Streams,
    bytes_of: impl Fn(Index<View>) -> Checked<&'a [u8]> + Sync,
    spent: u64,
) -> FxHashMap<usize, Checked<Array>> {
    let spent = AtomicU64::new(spent);
    let decode = |(&view, stream): (&u32, &Stream)| {
        let named = |why| format!("the Draco data in buffer view {view} cannot be unpacked: {why}");
        let mesh = bytes_of(Index::new(view)).and_then(|bytes| {
            UNPACKED_BYTES.check(spent.load(Ordering::Relaxed))?;
            stream.decode(bytes).map_err(named)
        });
        let array = |content| {
            let mesh = mesh.as_ref().map_err(String::clone)?;
            guarded(|| extract(mesh, content, &spent)).map_err(named)
        };
        stream.accessors.iter().map(|(&content, &at)| (at, array(content))).collect::<Vec<_>>()
    };
    streams.par_iter().flat_map_iter(decode).collect()
}

impl Stream {
    /// Points a primitive at this stream's accessors, which are made if they are new.
    fn serve(&mut self, primitive: &mut Value, extension: &Value, accessors: &mut Vec<Value>) {
        let count = |accessor: &Value| accessor["count"].as_u64().unwrap_or(0);
        for (name, id) in extension["attributes"].as_object().into_iter().flatten() {
            let declared = entry(accessors, &primitive["attributes"][name]).cloned();
            if let (Some(declared), Some(id)) = (declared, index::<()>(id)) {
                self.vertices = self.vertices.max(count(&declared));
                let content = Content::Attribute(id.value() as u32);
                primitive["attributes"][name] = self.accessor(content, declared, accessors).into();
            }
        }
        // A stream holds a list of triangles, even if the primitive was a strip or had no indices.
        let mode = primitive["mode"].as_u64().unwrap_or(4);
        if matches!(mode, 4 | 5) {
            let listed = entry(accessors, &primitive["indices"]).map_or(self.vertices, count);
            let corners = if mode == 5 { listed.saturating_mul(3) } else { listed };
            self.corners = self.corners.max(corners);
            let declared = json!({"componentType": 5125, "type": "SCALAR", "count": corners});
            primitive["indices"] = self.accessor(Content::Indices, declared, accessors).into();
            primitive["mode"] = 4.into();
        }
    }

    fn accessor(&mut self, content: Content, declared: Value, accessors: &mut Vec<Value>) -> usize {
        *self.accessors.entry(content).or_insert_with(|| {
            accessors.push(declared);
            accessors.len() - 1
        })
    }

    fn size(&self) -> u64 {
        let attributes = self.accessors.keys().filter(|&&content| content != Content::Indices);
        let vertices = self.vertices.saturating_mul(ATTRIBUTE_BYTES * attributes.count() as u64);
        vertices.saturating_add(self.corners.saturating_mul(4))
    }

    /// Encoders split vertices at seams, and some leave the old counts in the document. So a stream
    /// may hold more than the document says, but only a few times more.
    fn decode(&self, bytes: &[u8]) -> Checked<Mesh> {
        memory::ensure(usize::try_from(PEAK_FACTOR * self.size()).unwrap_or(usize::MAX))?;
        let most = 2 * self.vertices.max(self.corners) + 1024;
        let most_bytes = most * ATTRIBUTE_BYTES * (self.accessors.len() as u64 + 2);
        let limits = DecodeLimits::default()
            .with_max_points(most.min(VERTICES.most))
            .with_max_faces(most.min(PRIMITIVES.most))
            .with_max_decoded_bytes(most_bytes.min(UNPACKED_BYTES.most));
        guarded(|| {
            let (mut mesh, mut buffer) =
                (Mesh::new(), DecoderBuffer::new(bytes).with_limits(limits));
            MeshDecoder::new().decode(&mut buffer, &mut mesh).map_err(|cause| cause.to_string())?;
            Ok(mesh)
        })
    }
}

fn extract(mesh: &Mesh, content: Content, spent: &AtomicU64) -> Checked<Array> {
    let reserve = |size: usize| {
        UNPACKED_BYTES.check(spent.fetch_add(size as u64, Ordering::Relaxed) + size as u64)?;
        let mut bytes = Vec::new();
        memory::reserve(&mut bytes, size)?;
        Checked::Ok(bytes)
    };
    let Content::Attribute(id) = content else {
        let corners = mesh.faces().as_flattened();
        let (mut bytes, count) = (reserve(4 * corners.len())?, corners.len());
        bytes.extend(corners.iter().flat_map(|point| point.0.to_le_bytes()));
        return Ok(Array {
            bytes,
            kind: ComponentType::U32,
            components: 1,
            count,
            normalized: false,
        });
    };
    let attribute = mesh.attribute_by_unique_id(id).ok_or(format!("it has no attribute {id}"))?;
    let kind = match attribute.data_type() {
        DataType::Int8 => ComponentType::I8,
        DataType::Uint8 => ComponentType::U8,
        DataType::Int16 => ComponentType::I16,
        DataType::Uint16 => ComponentType::U16,
        DataType::Int32 | DataType::Uint32 => ComponentType::U32,
        DataType::Float32 => ComponentType::F32,
        _ => return Err(format!("attribute {id} has a type that glTF does not allow")),
    };
    let (components, count) = (usize::from(attribute.num_components()), mesh.num_points());
    let (size, stride) = (components * kind.size(), attribute.byte_stride() as usize);
    let mut bytes = reserve(count.saturating_mul(size))?;
    for point in 0..count {
        let start =
            (attribute.mapped_index(PointIndex(point as u32)).0 as usize).checked_mul(stride);
        let item = start.and_then(|start| attribute.buffer().data().get(start..)?.get(..size));
        let lacking = || format!("attribute {id} has no value for vertex {point}");
        bytes.extend_from_slice(item.ok_or_else(lacking)?);
    }
    Ok(Array { bytes, kind, components, count, normalized: attribute.normalized() })
}
