//! STL, as text and as binary.
//!
//! Facet normals are ignored: many files have wrong ones, and the winding says the same.

mod binary;
mod text;

use rustc_hash::FxHashMap;

use crate::model::draft::{Draft, extend_from};
pub(super) use binary::{is_within_limits, promised_length, read_binary};
pub(super) use text::read_text;

/// Stores each position once, though STL repeats it for every facet.
struct Soup {
    draft: Draft,
    numbers: FxHashMap<([u64; 3], Option<[u8; 4]>), u32>,
}

impl Soup {
    fn new() -> Self {
        Self { draft: Draft::plain(Default::default()), numbers: FxHashMap::default() }
    }

    #[inline]
    fn add_corner(&mut self, position: [f64; 3], color: Option<[u8; 4]>) {
        let Draft { geometry, colors, .. } = &mut self.draft;
        let number = self.numbers.entry((position.map(f64::to_bits), color)).or_insert_with(|| {
            if color.is_some() {
                extend_from(colors, geometry.positions.len(), None, &[color]);
            }
            geometry.positions.push(position);
            geometry.positions.len() as u32 - 1
        });
        geometry.corners.push(*number);
    }
}
