//! Stores each position once, though STL repeats it for every facet.
//!
//! A position mostly comes again soon, so a small cache finds nearly all repeats, and the few that
//! it misses are merged at the end. Only a file in no such order needs a table of all positions.

use std::mem::take;

use hashbrown::HashTable;
use rayon::prelude::*;

use crate::memory::{self, OutOfMemory};
use crate::model::formats::draft::{Draft, Geometry, NONE};
use crate::model::geometry::weld::{first_equals, hash_of};

const CACHE_SLOTS: usize = 1 << 17;
const LATEST_SLOTS: usize = 1 << 15;

pub(super) struct Soup {
    pub draft: Draft,
    /// For a binary file, a smaller cache in front of `recent`. It holds the positions too, so one
    /// look settles most corners.
    latest: Vec<([u32; 3], u32)>,
    /// By the high half of a position's hash: the low half, which spares fetching most positions that
    /// differ; and one more than its index, or zero.
    recent: Vec<[u32; 2]>,
    /// The indices of positions, from when the cache proved too small.
    all: Option<HashTable<u32>>,
}

impl Soup {
    pub(super) fn new() -> Self {
        Self {
            draft: Draft::plain(Default::default()),
            latest: Vec::new(),
            recent: vec![[0; 2]; CACHE_SLOTS],
            all: None,
        }
    }

    /// Makes room for so many more positions and corners.
    #[inline]
    pub(super) fn reserve(&mut self, positions: usize, corners: usize) -> memory::Result<()> {
        let geometry = &mut self.draft.geometry;
        memory::reserve(&mut geometry.positions, positions)?;
        memory::reserve(&mut geometry.corners, corners)?;
        memory::reserve(&mut geometry.face_sizes, corners.div_ceil(3))?;
        // A closed surface has a position for every six corners.
        if self.all.is_some() || geometry.positions.len() > geometry.corners.len() / 4 + CACHE_SLOTS
        {
            let rehash = |&index: &u32| hash_of(bits(geometry.positions[index as usize]));
            let all = self.all.get_or_insert_default();
            memory::may_fail(|| all.try_reserve(positions, rehash)).map_err(|_| OutOfMemory)?;
        }
        Ok(())
    }

    /// There must be room for it.
    pub(super) fn add_corner(&mut self, position: [f64; 3]) {
        let index = self.index_of(position);
        self.draft.geometry.corners.push(index);
    }

    /// The same for triangles in single precision, each given by the bits of its corners.
    #[inline]
    pub(super) fn add_triangles(&mut self, triangles: impl Iterator<Item = [[u32; 3]; 3]>) {
        let (mut corners, mut latest) =
            (take(&mut self.draft.geometry.corners), take(&mut self.latest));
        latest.resize(LATEST_SLOTS, ([0; 3], NONE));
        let mut index_of = |own @ [x, y, z]: [u32; 3]| {
            let hash = ((u64::from(x) << 32 | u64::from(y)) ^ u64::from(z) << 16)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let (key, index) = &mut latest[(hash >> (64 - LATEST_SLOTS.ilog2())) as usize];
            if (key[0] ^ x) | (key[1] ^ y) | (key[2] ^ z) != 0 || *index == NONE {
                (*key, *index) = (own, self.index_of(own.map(|bits| f32::from_bits(bits).into())));
            }
            *index
        };
        for [a, b, c] in triangles {
            corners.extend([index_of(a), index_of(b), index_of(c)]);
        }
        let geometry = &mut self.draft.geometry;
        geometry.face_sizes.resize(corners.len() / 3, 3);
        (geometry.corners, self.latest) = (corners, latest);
    }

    #[inline]
    fn index_of(&mut self, position: [f64; 3]) -> u32 {
        let positions = &mut self.draft.geometry.positions;
        let (own, next) = (bits(position), positions.len() as u32);
        let (hash, key) = (hash_of(own), |&index: &u32| bits(positions[index as usize]));
        let [tag, slot] = &mut self.recent[(hash >> 32) as usize % CACHE_SLOTS];
        let cached = slot.checked_sub(1).filter(|index| *tag == hash as u32 && key(index) == own);
        let index = match (cached, &mut self.all) {
            (Some(known), _) => known,
            (None, None) => next,
            (None, Some(all)) => *all
                .entry(hash, |index| key(index) == own, |index| hash_of(key(index)))
                .or_insert(next)
                .get(),
        };
        if index == next {
            positions.push(position);
        }
        (*tag, *slot) = (hash as u32, index + 1);
        index
    }

    pub(super) fn finish(self) -> memory::Result<Draft> {
        let Self { mut draft, all, .. } = self;
        drop(all);
        let Geometry { positions, corners, .. } = &mut draft.geometry;
        let Some(mut numbers) =
            first_equals(positions.len(), |index| bits(positions[index as usize]))?
        else {
            return Ok(draft);
        };
        let mut kept = 0;
        for index in 0..positions.len() {
            let first = numbers[index] as usize;
            if first == index {
                (positions[kept], numbers[index]) = (positions[index], kept as u32);
                kept += 1;
            } else {
                numbers[index] = numbers[first];
            }
        }
        positions.truncate(kept);
        positions.shrink_to_fit();
        corners.par_iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
        Ok(draft)
    }
}

#[inline(always)]
fn bits([x, y, z]: [f64; 3]) -> [u64; 3] {
    [x.to_bits(), y.to_bits(), z.to_bits()]
}
