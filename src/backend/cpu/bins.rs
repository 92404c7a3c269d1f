//! Lists the pieces that touch each tile.

use super::tile::TILE;
use crate::stages::raster::Piece;
use crate::stages::transform::SUBPIXEL_BITS;

/// A piece that is ready to rasterize.
#[derive(Clone, Copy)]
pub(super) struct Binned {
    pub piece: Piece,
    pub id: u32,
    /// As [`Piece::bounds`] gives them, and not empty.
    pub bounds: [[u16; 2]; 2],
}

/// One job's pieces, in order of id. The memory is kept from frame to frame.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Bins {
    pieces: Vec<Binned>,
    /// For each tile, the places in `pieces` of the opaque ones and of the see-through ones.
    lists: Vec<[Vec<u32>; 2]>,
    columns: usize,
}

impl Bins {
    pub(super) fn clear(&mut self, size: [u32; 2]) {
        let [columns, rows] = size.map(|pixels| (pixels as usize).div_ceil(TILE));
        self.columns = columns;
        self.pieces.clear();
        self.lists.resize_with(columns * rows, Default::default);
        self.lists.iter_mut().flatten().for_each(Vec::clear);
    }

    pub(super) fn is_empty(&self, tile: usize) -> bool {
        self.lists[tile].iter().all(Vec::is_empty)
    }

    #[inline(always)]
    pub(super) fn of_tile(&self, tile: usize, transparent: bool) -> impl Iterator<Item = &Binned> {
        self.lists[tile][usize::from(transparent)].iter().map(|&place| &self.pieces[place as usize])
    }

    #[inline(always)]
    pub(super) fn push(&mut self, binned: Binned, transparent: bool) {
        let [[left, right], [top, bottom]] = binned.bounds;
        let (columns, rows) = (
            [usize::from(left) / TILE, usize::from(right) / TILE],
            [usize::from(top) / TILE, usize::from(bottom) / TILE],
        );
        let place = self.pieces.len() as u32;
        self.pieces.push(binned);
        if (columns[0] == columns[1]) & (rows[0] == rows[1]) {
            self.lists[rows[0] * self.columns + columns[0]][usize::from(transparent)].push(place);
        } else {
            self.spread(place, columns, rows, transparent);
        }
    }

    #[inline(never)]
    fn spread(&mut self, place: u32, columns: [usize; 2], rows: [usize; 2], transparent: bool) {
        let piece = &self.pieces[place as usize].piece;
        let straight = columns[0] == columns[1] || rows[0] == rows[1];
        for row in rows[0]..rows[1] + 1 {
            for column in columns[0]..columns[1] + 1 {
                if straight || may_touch(piece, column, row) {
                    self.lists[row * self.columns + column][usize::from(transparent)].push(place);
                }
            }
        }
    }
}

/// False if the tile's innermost corner is outside some edge.
fn may_touch(piece: &Piece, column: usize, row: usize) -> bool {
    let border =
        |tile: usize, far: bool| (((tile + usize::from(far)) * TILE) << SUBPIXEL_BITS) as i32;
    (0..3)
        .map(|index| piece.edge(index))
        .all(|edge| edge.value([border(column, edge.a > 0), border(row, edge.b > 0)]) >= 0)
}
