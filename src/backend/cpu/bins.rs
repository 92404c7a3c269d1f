//! Lists the triangles that touch each tile.

use super::layout::{BLOCK, BLOCKS_ACROSS, TILE};
use super::records::Record;
use super::simd::LANES;
use crate::backend::windows::{self, Window};
use crate::stages::classic::raster::{SetUpTriangle, edge};
use crate::stages::classic::viewport::SUBPIXEL_BITS;

/// A triangle in one tile: enough to tell whether it is hidden, without fetching it.
#[derive(Clone, Copy, Default)]
#[repr(C, align(16))]
pub(super) struct Entry {
    /// The greatest depth of a corner.
    pub nearest: f32,
    /// Its place in `small`, `large` or `squares` of the bins of `job`.
    pub place: u32,
    /// The first and last column, and the first and last row, of the tile's blocks that it spans.
    pub blocks: [u8; 4],
    pub job: u16,
    pub kind: Kind,
}

impl Entry {
    #[inline]
    pub(super) fn block_count(&self) -> usize {
        let [left, right, top, bottom] = self.blocks;
        usize::from(right - left + 1) * usize::from(bottom - top + 1)
    }

    #[inline]
    pub(super) fn window(&self) -> Window {
        let [left, right, top, bottom] = self.blocks.map(i32::from);
        [[left, right], [top, bottom]]
    }

    /// The same triangle, drawn only in a window that it reaches into.
    #[inline]
    pub(super) fn within(self, window: Window) -> Self {
        let [[left, right], [top, bottom]] = windows::shared(self.window(), window);
        Self { blocks: [left, right, top, bottom].map(|block| block as u8), ..self }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Small,
    Large,
    Square,
}

/// An opaque point on the screen, in sub-pixel steps. Its entry has its depth.
#[derive(Clone, Copy)]
pub(super) struct Square {
    /// The top left one.
    pub corner: [i32; 2],
    pub side: i32,
    pub id: u32,
}

/// One job's triangles. The memory is kept from frame to frame.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Bins {
    /// As `small::pack` makes them.
    pub small: Vec<Record>,
    /// With their ids.
    pub large: Vec<(SetUpTriangle, u32)>,
    pub squares: Vec<Square>,
    /// For each tile, the opaque triangles and the see-through ones.
    lists: Vec<[Vec<Entry>; 2]>,
    columns: usize,
    job: u16,
}

/// The first and last column, and the first and last row, of the picture's blocks that a triangle spans.
pub(super) type BlockBounds = [u32; 4];

impl Bins {
    pub(super) fn clear(&mut self, job: usize, size: [u32; 2]) {
        let [columns, rows] = size.map(|pixels| (pixels as usize).div_ceil(TILE));
        (self.columns, self.job) = (columns, job as u16);
        self.small.clear();
        self.large.clear();
        self.squares.clear();
        self.lists.resize_with(columns * rows, Default::default);
        self.lists.iter_mut().flatten().for_each(Vec::clear);
    }

    /// Empties the bins, and gives back the memory of long lists. The next triangles fall in other
    /// tiles, so each list would otherwise come to keep room for nearly all of them.
    pub(super) fn release(&mut self, size: [u32; 2]) {
        self.clear(self.job.into(), size);
        self.lists
            .iter_mut()
            .flatten()
            .filter(|list| list.capacity() > 256)
            .for_each(|list| *list = Vec::new());
    }

    pub(super) fn len(&self) -> usize {
        self.small.len() + self.large.len() + self.squares.len()
    }

    pub(super) fn is_empty(&self, tile: usize) -> bool {
        self.lists[tile].iter().all(Vec::is_empty)
    }

    pub(super) fn of_tile(&self, tile: usize, transparent: bool) -> &[Entry] {
        &self.lists[tile][usize::from(transparent)]
    }

    #[inline(always)]
    pub(super) fn push_small(
        &mut self,
        record: &Record,
        nearest: f32,
        bounds: BlockBounds,
        transparent: bool,
    ) {
        let place = self.small.len() as u32;
        self.small.push(*record);
        let entry = Entry { nearest, place, blocks: [0; 4], job: self.job, kind: Kind::Small };
        self.list(entry, bounds, transparent);
    }

    #[inline(always)]
    pub(super) fn push_square(&mut self, square: Square, nearest: f32, bounds: BlockBounds) {
        let place = self.squares.len() as u32;
        self.squares.push(square);
        self.list(
            Entry { nearest, place, blocks: [0; 4], job: self.job, kind: Kind::Square },
            bounds,
            false,
        );
    }

    /// For something small, which mostly lies in one tile.
    #[inline(always)]
    fn list(&mut self, mut entry: Entry, bounds: BlockBounds, transparent: bool) {
        let [left, right, top, bottom] = bounds;
        if ((left ^ right) | (top ^ bottom)) < BLOCKS_ACROSS as u32 {
            entry.blocks = [left as u8 & 15, right as u8 & 15, top as u8 & 15, bottom as u8 & 15];
            let tile = top as usize / BLOCKS_ACROSS * self.columns + left as usize / BLOCKS_ACROSS;
            self.lists[tile][usize::from(transparent)].push(entry);
        } else {
            self.spread(entry, bounds, None, transparent);
        }
    }

    pub(super) fn push_large(
        &mut self,
        triangle: SetUpTriangle,
        id: u32,
        bounds: BlockBounds,
        transparent: bool,
    ) {
        let (nearest, place) = (triangle.depth.range[1], self.large.len() as u32);
        self.large.push((triangle, id));
        let entry = Entry { nearest, place, blocks: [0; 4], job: self.job, kind: Kind::Large };
        self.spread(entry, bounds, Some(&triangle), transparent);
    }

    #[inline(never)]
    fn spread(
        &mut self,
        entry: Entry,
        bounds: BlockBounds,
        large: Option<&SetUpTriangle>,
        transparent: bool,
    ) {
        let [left, right, top, bottom] = bounds.map(|block| block as usize);
        let within = |block: usize, tile: usize| {
            block.saturating_sub(tile * BLOCKS_ACROSS).min(BLOCKS_ACROSS - 1) as u8
        };
        for row in top / BLOCKS_ACROSS..bottom / BLOCKS_ACROSS + 1 {
            for column in left / BLOCKS_ACROSS..right / BLOCKS_ACROSS + 1 {
                if large.is_none_or(|triangle| may_touch(triangle, column, row)) {
                    let blocks = [
                        within(left, column),
                        within(right, column),
                        within(top, row),
                        within(bottom, row),
                    ];
                    self.lists[row * self.columns + column][usize::from(transparent)]
                        .push(Entry { blocks, ..entry });
                }
            }
        }
    }
}

/// The blocks of the pixels that `raster::bounds` gives, unless there are none.
pub(super) fn block_bounds([[left, right], [top, bottom]]: [[i32; 2]; 2]) -> Option<BlockBounds> {
    (left <= right && top <= bottom)
        .then(|| [left, right, top, bottom].map(|pixel| pixel as u32 / BLOCK as u32))
}

/// One lane's, from the four bounds of sixteen.
#[inline(always)]
pub(super) fn bounds_in(
    [left, right, top, bottom]: &[[i32; LANES]; 4],
    lane: usize,
) -> BlockBounds {
    [left[lane] as u32, right[lane] as u32, top[lane] as u32, bottom[lane] as u32]
}

/// False if the tile's innermost corner is outside some edge.
fn may_touch(triangle: &SetUpTriangle, column: usize, row: usize) -> bool {
    let border =
        |tile: usize, far: bool| (((tile + usize::from(far)) * TILE) << SUBPIXEL_BITS) as i32;
    (0..3)
        .map(|index| edge(triangle, index))
        .all(|edge| edge.value([border(column, edge.a > 0), border(row, edge.b > 0)]) >= 0)
}
