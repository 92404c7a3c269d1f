//! Reads the typed arrays of a glTF file: strided, normalised, quantised or sparse.

use gltf::json::accessor::{ComponentType, Type};
use gltf::json::buffer::View;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};
use serde_json::Value;

use super::buffers::Buffers;
use super::{Checked, draco, item};

/// An accessor without a buffer view costs its file nothing, so its length needs a limit: this, or
/// the length of the file's longest accessor with data.
const MOST_UNBACKED: u64 = 1 << 22;

/// An array of scalars, vectors or 4x4 matrices, which is known to lie within its buffer.
pub(super) struct Accessor<'a> {
    pub count: usize,
    pub components: usize,
    normalized: bool,
    /// Without these, items are zero.
    dense: Option<Items<'a>>,
    /// Rising indices, and the items that replace those.
    sparse: Option<[Items<'a>; 2]>,
}

struct Items<'a> {
    bytes: &'a [u8],
    kind: ComponentType,
    stride: usize,
    count: usize,
}

impl<'a> Accessor<'a> {
    pub(super) fn new(buffers: &'a Buffers, index: Index<json::Accessor>) -> Checked<Self> {
        let accessor = item(&buffers.root.accessors, index, "accessor")?;
        match buffers.draco.get(&index.value()) {
            Some(array) => Ok(Self::unpacked(array.as_ref().map_err(String::clone)?, accessor)),
            None => Self::check(buffers, accessor)
                .map_err(|why| format!("accessor {}: {why}", index.value())),
        }
    }

    /// The accessor whose index is `value`, or nothing if there is no such value.
    pub(super) fn named(buffers: &'a Buffers, value: &Value) -> Checked<Option<Self>> {
        if value.is_null() {
            return Ok(None);
        }
        let index = super::json::index(value).ok_or("an accessor is not named by its index")?;
        Self::new(buffers, index).map(Some)
    }

    /// The stream knows its own count and type, and the document may be wrong about both.
    fn unpacked(array: &'a draco::Array, accessor: &json::Accessor) -> Self {
        let &draco::Array { ref bytes, kind, components, count, normalized } = array;
        let is_float = matches!(accessor.component_type, Valid(own) if own.0 == ComponentType::F32);
        let normalized = accessor.normalized || normalized && is_float;
        let dense = Some(Items { bytes, kind, stride: components * kind.size(), count });
        Self { count, components, normalized, dense, sparse: None }
    }

    fn check(buffers: &'a Buffers, accessor: &json::Accessor) -> Checked<Self> {
        let (Valid(kind), Valid(shape)) = (accessor.component_type, accessor.type_) else {
            return Err("its type or component type is not one that glTF has".to_owned());
        };
        if matches!(shape, Type::Mat2 | Type::Mat3) {
            return Err(
                "it holds 2x2 or 3x3 matrices, which nothing that is drawn takes".to_owned()
            );
        }
        let (count, components) = (accessor.count.0, shape.multiplicity());
        let offset = accessor.byte_offset.map_or(0, |offset| offset.0);
        let dense = accessor
            .buffer_view
            .map(|view| Items::new(buffers, view, offset, kind.0, components, count));
        let most = MOST_UNBACKED.max(buffers.longest_accessor);
        if dense.is_none() && count > most {
            return Err(format!("it has {count} items but no buffer view; the limit is {most}"));
        }
        let sparse = accessor.sparse.as_ref().map(|sparse| {
            let (indices, values, count) = (&sparse.indices, &sparse.values, sparse.count.0);
            let Valid(index_kind) = indices.component_type else {
                return Err("its sparse indices have an unknown component type".to_owned());
            };
            let items =
                |view, offset, kind, each| Items::new(buffers, view, offset, kind, each, count);
            Ok([
                items(indices.buffer_view, indices.byte_offset.0, index_kind.0, 1)?,
                items(values.buffer_view, values.byte_offset.0, kind.0, components)?,
            ])
        });
        let (dense, sparse) = (dense.transpose()?, sparse.transpose()?);
        Ok(Self {
            count: count as usize,
            components,
            normalized: accessor.normalized,
            dense,
            sparse,
        })
    }

    /// Fails unless there are just `count` items of `components` numbers. `name` says what they are.
    pub(super) fn require(&self, name: &str, count: usize, components: usize) -> Checked<()> {
        if (self.count, self.components) == (count, components) {
            return Ok(());
        }
        let (has, each) = (self.count, self.components);
        Err(format!("{name} has {has} items of {each} numbers, but needs {count} of {components}"))
    }

    /// Item `index`, which must be below `count`. Components that it lacks are 1.
    #[inline]
    pub(super) fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        let replaced =
            self.sparse.as_ref().and_then(|[indices, values]| Some((values, indices.find(index)?)));
        let source = replaced.or(self.dense.as_ref().map(|items| (items, index)));
        std::array::from_fn(|component| match source {
            _ if component >= self.components => 1.0,
            Some((items, index)) => items.get(index, component, self.normalized),
            None => 0.0,
        })
    }
}

impl<'a> Items<'a> {
    fn new(
        buffers: &'a Buffers,
        view: Index<View>,
        offset: u64,
        kind: ComponentType,
        components: usize,
        count: u64,
    ) -> Checked<Self> {
        let (bytes, stride) = buffers.view(view)?;
        let size = kind.size() * components;
        let stride = stride.unwrap_or(size);
        let last = count.saturating_sub(1).saturating_mul(stride as u64).saturating_add(offset);
        let end = if count == 0 { offset } else { last.saturating_add(size as u64) };
        if end > bytes.len() as u64 {
            let (view, length) = (view.value(), bytes.len());
            return Err(format!(
                "its {count} items end at byte {end}, but buffer view {view} has {length}"
            ));
        }
        Ok(Self { bytes: &bytes[offset as usize..], kind, stride, count: count as usize })
    }

    #[inline]
    fn get(&self, index: usize, component: usize, normalized: bool) -> f64 {
        let b = &self.bytes[index * self.stride + component * self.kind.size()..];
        let (value, full): (f64, f64) = match self.kind {
            ComponentType::I8 => (b[0].cast_signed().into(), i8::MAX.into()),
            ComponentType::U8 => (b[0].into(), u8::MAX.into()),
            ComponentType::I16 => (i16::from_le_bytes([b[0], b[1]]).into(), i16::MAX.into()),
            ComponentType::U16 => (u16::from_le_bytes([b[0], b[1]]).into(), u16::MAX.into()),
            ComponentType::U32 => {
                (u32::from_le_bytes([b[0], b[1], b[2], b[3]]).into(), u32::MAX.into())
            }
            ComponentType::F32 => return f32::from_le_bytes([b[0], b[1], b[2], b[3]]).into(),
        };
        if normalized { (value / full).max(-1.0) } else { value }
    }

    /// Where a rising list holds `wanted`.
    fn find(&self, wanted: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            match (self.get(middle, 0, false) as usize).cmp(&wanted) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
