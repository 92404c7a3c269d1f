//! One row of any element, by meaning, from bytes or from the numbers of a text.

use super::element::{COLOR, ENDS, Element, Kind, Property, Role, SPLAT_OPACITY};
use super::scalar::Scalar;
use crate::model::input::limits::FACE_CORNERS;

/// Holds its lists' memory from one row to the next.
#[derive(Default)]
pub(super) struct Row {
    /// Only the places that the element fills mean anything.
    pub scalars: [f64; SPLAT_OPACITY + 1],
    pub indices: Vec<f64>,
    pub corner_uvs: Vec<f64>,
}

/// Why the data at hand is not a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RowError {
    /// It ends first.
    Short,
    /// A list has this length, which cannot be.
    Length(f64),
}

impl Row {
    /// Reads the row that `bytes` start with, and gives its size.
    #[inline]
    pub(super) fn decode(
        &mut self,
        element: &Element,
        bytes: &[u8],
        big_endian: bool,
    ) -> Result<usize, RowError> {
        self.corner_uvs.clear();
        let mut rest = bytes;
        for property in &element.properties {
            let size = property.scalar.size();
            let Some(length) = property.length else {
                let (own, after) = rest.split_at_checked(size).ok_or(RowError::Short)?;
                rest = after;
                match property.role {
                    Role::Scalar(at) => {
                        self.scalars[at] = property.scalar.decode(own, big_endian).unwrap_or(0.0);
                    }
                    Role::PackedColor => {
                        self.unpack(Scalar::U32.decode(own, big_endian).unwrap_or(0.0) as u32)
                    }
                    _ => {}
                }
                continue;
            };
            let count = length.decode(rest, big_endian).ok_or(RowError::Short)?;
            let count = list_length(element, count)?;
            let own;
            (own, rest) = rest[length.size()..]
                .split_at_checked(count.saturating_mul(size))
                .ok_or(RowError::Short)?;
            if let Some(list) = self.list(property) {
                for item in own.chunks_exact(size) {
                    list.push(property.scalar.decode(item, big_endian).unwrap_or(0.0));
                }
            }
        }
        Ok(bytes.len() - rest.len())
    }

    /// Reads the row that `numbers` start with, and gives how many it takes. `to_line_end` says
    /// that they end where a line does, so that optional properties can be told from the next row.
    #[inline]
    pub(super) fn parse(
        &mut self,
        element: &Element,
        numbers: &[f64],
        to_line_end: bool,
    ) -> Result<usize, RowError> {
        self.corner_uvs.clear();
        let mut rest = numbers;
        let needed = element.properties.len() - element.optional;
        for (at, property) in element.properties.iter().enumerate() {
            let first = match rest.split_first() {
                Some((&first, after)) if at < needed || to_line_end => {
                    rest = after;
                    first
                }
                None if at < needed => return Err(RowError::Short),
                _ => f64::NAN,
            };
            if property.length.is_some() {
                let own;
                (own, rest) =
                    rest.split_at_checked(list_length(element, first)?).ok_or(RowError::Short)?;
                if let Some(list) = self.list(property) {
                    list.extend_from_slice(own);
                }
            } else if let Role::Scalar(at) = property.role {
                self.scalars[at] = first;
            } else if property.role == Role::PackedColor {
                // PCL writes the bits as a whole number, or as the float that they spell.
                let whole = f64::from(first as u32) == first;
                self.unpack(if whole { first as u32 } else { (first as f32).to_bits() });
            }
        }
        Ok(numbers.len() - rest.len())
    }

    /// Whether it has the look of a face or an edge, which the numbers of a vertex seldom have.
    pub(super) fn joins_vertices(&self, element: &Element) -> bool {
        let vertices = self.vertices(element);
        let are_indices = || vertices.iter().all(|&index| f64::from(index as u32) == index);
        match element.kind {
            Kind::Face => vertices.len() >= 3 && are_indices(),
            Kind::Strips => vertices.len() >= 3,
            Kind::Edge => vertices.len() >= 2 && are_indices(),
            Kind::Vertex | Kind::Other => false,
        }
    }

    /// The indices that a face, a strip or an edge holds.
    #[inline]
    pub(super) fn vertices(&self, element: &Element) -> &[f64] {
        if element.has_all(ENDS, 2) { &self.scalars[ENDS..ENDS + 2] } else { &self.indices }
    }

    #[inline]
    pub(super) fn values<const N: usize>(&self, start: usize) -> [f64; N] {
        std::array::from_fn(|at| self.scalars[start + at])
    }

    /// The list that takes a property's items, emptied.
    #[inline]
    fn list(&mut self, property: &Property) -> Option<&mut Vec<f64>> {
        let list = match property.role {
            Role::Indices => &mut self.indices,
            Role::CornerUvs => &mut self.corner_uvs,
            _ => return None,
        };
        list.clear();
        Some(list)
    }

    fn unpack(&mut self, bits: u32) {
        let [_, red, green, blue] = bits.to_be_bytes().map(f64::from);
        self.scalars[COLOR..COLOR + 3].copy_from_slice(&[red, green, blue]);
    }
}

impl RowError {
    /// What is wrong with a list's length.
    pub(super) fn of_length(length: f64) -> String {
        match FACE_CORNERS.check(length as u64) {
            Err(beyond) if length.fract() == 0.0 => beyond,
            _ => format!("a list has the length {length}"),
        }
    }
}

/// One strip may hold a whole mesh, so only other lists are held to the size of a face.
#[inline]
fn list_length(element: &Element, length: f64) -> Result<usize, RowError> {
    let whole = length as u32;
    let fits = element.kind != Kind::Face || u64::from(whole) <= FACE_CORNERS.most;
    if f64::from(whole) == length && fits {
        Ok(whole as usize)
    } else {
        Err(RowError::Length(length))
    }
}
