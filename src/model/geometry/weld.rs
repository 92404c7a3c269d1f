//! Finds the positions that are equal.
//!
//! One hash table of millions would miss the cache at every step, and could use only one thread. So the
//! positions are first dealt into groups by their hashes, and each group gets a small table of its own.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rayon::prelude::*;

use crate::memory::{self, OutOfMemory};

/// A table of about this many stays in the second-level cache.
const GROUP_SIZE: usize = 1 << 15;
const POSITIONS_PER_TASK: usize = 1 << 18;

/// Mixes a position's bits. A float's low ones are often all zero, so each product is folded down.
#[inline(always)]
pub(crate) fn hash_of(bits: [u64; 3]) -> u64 {
    let fold = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    // Digits of pi and of the golden ratio, which have no pattern.
    let mixed = fold(bits[0] ^ 0x243f_6a88_85a3_08d3, bits[1] ^ 0x1319_8a2e_0370_7344);
    fold(mixed ^ bits[2], 0x9e37_79b9_7f4a_7c15)
}

/// A position's index, and the half of its hash that did not choose its group.
#[derive(Clone, Copy, Default)]
struct Hashed {
    index: u32,
    hash: u32,
}

impl Hashed {
    #[inline]
    fn table_hash(&self) -> u64 {
        u64::from(self.hash) << 32 | u64::from(self.hash)
    }
}

/// One task's positions, sorted by group.
struct Dealt {
    positions: Vec<Hashed>,
    /// Where each group begins, and where the last ends.
    starts: Vec<u32>,
}

impl Dealt {
    /// A counting sort, which keeps each group in order of index.
    fn of(first: usize, hashes: &[u64], groups: usize) -> Self {
        let group_of = |hash: u64| (((hash >> 32) * groups as u64) >> 32) as usize;
        let mut starts = vec![0; groups + 2];
        hashes.iter().for_each(|&hash| starts[group_of(hash) + 2] += 1);
        (2..starts.len()).for_each(|group| starts[group] += starts[group - 1]);
        let mut positions = vec![Hashed::default(); hashes.len()];
        for (index, &hash) in (first as u32..).zip(hashes) {
            let next = &mut starts[group_of(hash) + 1];
            positions[*next as usize] = Hashed { index, hash: hash as u32 };
            *next += 1;
        }
        Self { positions, starts }
    }

    fn group(&self, group: usize) -> &[Hashed] {
        &self.positions[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}

/// For each of `count` positions, the first that has the same `key`; or nothing if no two have.
pub(crate) fn first_equals(
    count: usize,
    key: impl Fn(u32) -> [u64; 3] + Sync,
) -> memory::Result<Option<Vec<u32>>> {
    memory::ensure(count * size_of::<Hashed>())?;
    let groups = count.div_ceil(GROUP_SIZE);
    let deal = |hashes: &mut Vec<u64>, first: usize| {
        hashes.clear();
        let end = count.min(first + POSITIONS_PER_TASK);
        hashes.extend((first..end).map(|index| hash_of(key(index as u32))));
        Dealt::of(first, hashes, groups)
    };
    let tasks = (0..count).into_par_iter().step_by(POSITIONS_PER_TASK);
    let dealt: Vec<Dealt> = tasks.map_init(Vec::new, deal).collect();

    // Each position that is not the first of its kind, with the one that is.
    let find_repeats = |firsts: &mut HashTable<Hashed>, group: usize| {
        let mut repeats = Vec::new();
        firsts.clear();
        for positions in dealt.iter().map(|task| task.group(group)) {
            memory::may_fail(|| firsts.try_reserve(positions.len(), Hashed::table_hash))
                .map_err(|_| OutOfMemory)?;
            for &own in positions {
                let is_equal =
                    |other: &Hashed| other.hash == own.hash && key(other.index) == key(own.index);
                match firsts.entry(own.table_hash(), is_equal, Hashed::table_hash) {
                    Entry::Occupied(first) => {
                        memory::push(&mut repeats, [own.index, first.get().index])?
                    }
                    Entry::Vacant(room) => _ = room.insert(own),
                }
            }
        }
        Ok(repeats)
    };
    let repeats: Vec<_> = (0..groups)
        .into_par_iter()
        .map_init(HashTable::new, find_repeats)
        .collect::<Result<_, _>>()?;
    drop(dealt);
    if repeats.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    memory::ensure(count * size_of::<u32>())?;
    let mut firsts: Vec<u32> = (0..count as u32).into_par_iter().collect();
    repeats.into_iter().flatten().for_each(|[repeat, first]| firsts[repeat as usize] = first);
    Ok(Some(firsts))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weld_finds_the_first_of_each_kind_across_tasks_and_groups() {
        const KINDS: u32 = 100_003;
        let count = 2 * POSITIONS_PER_TASK + 5;
        let firsts = first_equals(count, |index| [7, (index % KINDS).into(), 0]).unwrap().unwrap();
        assert!((0..).zip(&firsts).all(|(index, &first)| first == index % KINDS));
        assert_eq!(firsts.len(), count);
        for count in [0, 1, count] {
            assert_eq!(first_equals(count, |index| [index.into(), 0, 0]), Ok(None));
        }
    }
}
