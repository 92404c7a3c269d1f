//! Shares a picture's tiles among threads.
//!
//! A thread takes a whole row of tiles, because neighbours in a row write to the same pages of the
//! picture and read the same texels. Once all rows are taken, it helps with those that are unfinished.

use std::iter::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::layout::TILE;

pub(super) struct Turns {
    pub columns: usize,
    next_row: AtomicUsize,
    /// For each row.
    next_columns: Vec<AtomicUsize>,
}

impl Turns {
    pub(super) fn new(size: [u32; 2]) -> Self {
        let [columns, rows] = size.map(|pixels| (pixels as usize).div_ceil(TILE));
        let next_columns = (0..rows).map(|_| AtomicUsize::new(0)).collect();
        Self { columns, next_row: AtomicUsize::new(0), next_columns }
    }

    /// The column and row of each tile that falls to this thread.
    pub(super) fn take(&self) -> impl Iterator<Item = [usize; 2]> {
        let count = |next: &AtomicUsize, end: usize| {
            Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < end)
        };
        let rows = self.next_columns.len();
        let own = from_fn(move || count(&self.next_row, rows));
        own.chain((0..rows).rev()).flat_map(move |row| {
            from_fn(move || {
                count(&self.next_columns[row], self.columns).map(|column| [column, row])
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_give_each_tile_once_and_let_a_thread_finish_the_row_of_another() {
        let turns = Turns::new([3 * TILE as u32, TILE as u32 + 1]);
        let (mut slow, quick) = (turns.take(), turns.take());
        assert_eq!(slow.next(), Some([0, 0]));
        assert_eq!(quick.collect::<Vec<_>>(), [[0, 1], [1, 1], [2, 1], [1, 0], [2, 0]]);
        assert_eq!(slow.next(), None);
    }
}
