//! An octree of triangles (Glassner, "Space Subdivision for Fast Ray Tracing", 1984). A crowded box
//! is halved along each axis, and a triangle is listed in every box that its extent reaches.

use glam::{BVec3, DVec3};

use super::ScreenTriangle;
use crate::stages::classic::viewport::SUBPIXEL_BITS;

/// A box with no more triangles than this is left whole.
const FEW: usize = 8;
/// So is one that is under two pixels across.
const NARROWEST: f64 = (2 << SUBPIXEL_BITS) as f64;
/// Large triangles are listed in many boxes. Halving stops at so many entries for each triangle.
const MOST_ENTRIES_EACH: usize = 24;

pub(super) struct Cell {
    /// It holds the points from `low` up to, but not including, `high`.
    pub low: DVec3,
    pub high: DVec3,
    pub contents: Contents,
}

pub(super) enum Contents {
    Triangles(Vec<u32>),
    /// The index of the first of eight cells. Add 1, 2 and 4 for the upper half in x, y and depth.
    Octants(usize),
}

/// The cells of the tree, its root first.
pub(super) fn build(triangles: &[ScreenTriangle]) -> Vec<Cell> {
    let extents: Vec<[DVec3; 2]> = triangles.iter().map(ScreenTriangle::extent).collect();
    let around = |[low, high]: [DVec3; 2], [from, to]: [DVec3; 2]| [low.min(from), high.max(to)];
    let [low, high] = extents.iter().copied().reduce(around).unwrap_or_default();
    let contents = Contents::Triangles((0..triangles.len() as u32).collect());
    let mut cells = vec![Cell { low, high: high.map(f64::next_up), contents }];

    // Level by level, so that the tree is even wherever the entries run out.
    let (mut next, mut entries) = (0, triangles.len());
    while next < cells.len() && entries < MOST_ENTRIES_EACH * triangles.len() {
        let Cell { low, high, contents } = &cells[next];
        if let Contents::Triangles(listed) = contents
            && listed.len() > FEW
            && (high - low).max_element() >= NARROWEST
        {
            let octants = [0, 1, 2, 3, 4, 5, 6, 7].map(|which| {
                let is_upper = BVec3::from([1, 2, 4].map(|bit| which & bit != 0));
                let middle = low.midpoint(*high);
                let (low, high) =
                    (DVec3::select(is_upper, middle, *low), DVec3::select(is_upper, *high, middle));
                let reaches = |&index: &u32| {
                    let [from, to] = extents[index as usize];
                    from.cmplt(high).all() && to.cmpge(low).all()
                };
                let inside: Vec<u32> = listed.iter().copied().filter(reaches).collect();
                entries += inside.len();
                Cell { low, high, contents: Contents::Triangles(inside) }
            });
            entries -= listed.len();
            cells[next].contents = Contents::Octants(cells.len());
            cells.extend(octants);
        }
        next += 1;
    }
    cells
}
