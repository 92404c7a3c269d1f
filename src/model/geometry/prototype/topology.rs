//! Which triangles meet at which edges. Corners at one position count as one vertex, whatever
//! their normals and texture coordinates.

use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashMap;

use crate::model::{Prototype, Run};

#[derive(Debug)]
pub(crate) struct Topology {
    /// For each vertex, the first that has its position.
    pub welded: Vec<u32>,
    /// The sides of all triangles that have three different corners, sorted.
    sides: Vec<HalfEdge>,
}

/// One triangle's use of an edge. The order of the fields is the order of sorting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HalfEdge {
    /// Welded, the lower first.
    pub ends: [u32; 2],
    pub part: u32,
    /// The triangle's third corner, welded.
    pub far_corner: u32,
    pub triangle: u32,
    /// The edge runs from this corner of the triangle to the next.
    pub corner: u8,
}

impl Prototype {
    pub(crate) fn topology(&self) -> &Topology {
        if let Some(known) = self.derived.topology.get() {
            return known;
        }
        // Made outside the lock: while rayon sorts, this thread may be handed another frame.
        let made = Topology::new(self);
        self.derived.topology.get_or_init(|| made)
    }

    /// About how much memory the topology, and the edges or shells made from it, have yet to take.
    pub(crate) fn topology_bytes(&self) -> usize {
        let bytes = 40 * self.mesh.vertices.len()
            + (3 * size_of::<HalfEdge>() + 80) * self.mesh.triangles.len();
        if self.derived.topology.get().is_some() { 0 } else { bytes }
    }
}

impl Topology {
    fn new(prototype: &Prototype) -> Self {
        let mut first_at = FxHashMap::default();
        let welded: Vec<u32> = (0..)
            .zip(prototype.mesh.vertices.iter())
            // Adding zero turns -0 into 0.
            .map(|(index, v)| {
                *first_at.entry(v.position.map(|n| (n + 0.0).to_bits())).or_insert(index)
            })
            .collect();
        let mut sides = Vec::with_capacity(3 * prototype.mesh.triangles.len());
        for Run { primitives, part, .. } in &prototype.triangle_runs {
            for triangle in primitives.clone() {
                let [a, b, c] =
                    prototype.mesh.triangles[triangle as usize].map(|v| welded[v as usize]);
                if a != b && b != c && c != a {
                    for (corner, (from, to, far_corner)) in
                        (0..).zip([(a, b, c), (b, c, a), (c, a, b)])
                    {
                        let ends = [from.min(to), from.max(to)];
                        sides.push(HalfEdge { ends, part: *part, far_corner, triangle, corner });
                    }
                }
            }
        }
        sides.par_sort_unstable();
        Self { welded, sides }
    }

    /// The sides of each edge; with `by_part`, of each edge within each part.
    pub(crate) fn edges(&self, by_part: bool) -> impl Iterator<Item = &[HalfEdge]> {
        self.sides.chunk_by(move |a, b| a.ends == b.ends && (!by_part || a.part == b.part))
    }
}
