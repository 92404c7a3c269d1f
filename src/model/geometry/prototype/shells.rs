//! Finds the shells of a mesh: its connected sets of triangles. A closed one has an inside.

use super::topology::HalfEdge;
use crate::model::Prototype;
use crate::model::geometry::disjoint_sets::DisjointSets;

/// This bit marks the number of a shell that has a boundary.
pub(crate) const OPEN: u32 = 1 << 31;

impl Prototype {
    /// For each triangle, a number that it shares with the rest of its shell.
    pub(crate) fn shells(&self) -> &[u32] {
        let topology = self.topology();
        self.derived.shells.get_or_init(|| {
            let mut shells = vec![OPEN; self.mesh.triangles.len()];
            // What is still open is tried again with a looser idea of being joined: first at edges
            // where solids touch, and then across parts, since a group may be one face of a solid.
            for (by_part, at_forks) in [(true, false), (true, true), (false, false), (false, true)]
            {
                if shells.iter().any(|shell| shell & OPEN != 0) {
                    close(&mut shells, || topology.edges(by_part), at_forks);
                }
            }
            shells
        })
    }
}

/// Joins the open triangles into patches, and numbers them.
fn close<'a, I>(shells: &mut [u32], edges: impl Fn() -> I, at_forks: bool)
where
    I: Iterator<Item = &'a [HalfEdge]>,
{
    let mut patches = DisjointSets::new(shells.len());
    let mut open = Vec::new();
    let gather = |open: &mut Vec<u32>, sides: &[HalfEdge]| {
        open.clear();
        open.extend(
            sides.iter().map(|side| side.triangle).filter(|&t| shells[t as usize] & OPEN != 0),
        );
    };
    for sides in edges() {
        gather(&mut open, sides);
        // A facet and its double would make a closed shell of their own.
        let is_doubled = matches!(sides, [a, b] if a.far_corner == b.far_corner);
        if open.len() == 2 && !is_doubled || at_forks {
            open.windows(2).for_each(|pair| patches.join(pair[0], pair[1], false));
        }
    }
    // A patch is closed if it meets every edge an even number of times.
    let mut has_boundary = vec![false; shells.len()];
    for sides in edges() {
        gather(&mut open, sides);
        open.iter_mut().for_each(|triangle| *triangle = patches.find(*triangle).0);
        open.sort_unstable();
        for uses in open.chunk_by(u32::eq).filter(|uses| uses.len() % 2 == 1) {
            has_boundary[uses[0] as usize] = true;
        }
    }
    for (triangle, shell) in (0..).zip(shells).filter(|(_, shell)| **shell & OPEN != 0) {
        let (patch, _) = patches.find(triangle);
        *shell = if has_boundary[patch as usize] { patch | OPEN } else { patch };
    }
}
