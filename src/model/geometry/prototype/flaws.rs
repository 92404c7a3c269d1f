//! Finds the edges that keep a mesh from being the surface of a solid.

use std::sync::Arc;

use super::topology::HalfEdge;
use super::{Drawing, extend_runs};
use crate::model::geometry::disjoint_sets::DisjointSets;
use crate::model::{Mesh, Prototype};

/// Strokes between the prototype's own vertices, one for each edge.
#[derive(Debug)]
pub(crate) struct Flaws {
    /// Edges of one face.
    pub open: Drawing,
    /// Edges of more than two.
    pub non_manifold: Drawing,
    /// How many edges have two faces that wind against each other.
    pub misoriented: usize,
}

impl Prototype {
    pub(crate) fn flaws(&self) -> &Flaws {
        let topology = self.topology();
        self.derived.flaws.get_or_init(|| {
            let (mut open, mut non_manifold, mut misoriented) = (Vec::new(), Vec::new(), 0);
            for sides in topology.edges(false) {
                match (pairs(sides), sides) {
                    (Some(pairs), _) => {
                        misoriented += pairs.iter().filter(|pair| self.disagree(pair)).count()
                    }
                    (None, [only]) => open.push(*only),
                    (None, _) => non_manifold.push(sides[0]),
                }
            }
            Flaws {
                open: self.drawing(open),
                non_manifold: self.drawing(non_manifold),
                misoriented,
            }
        })
    }

    /// Joins the triangles across their sound edges, turned over where they wind against each other.
    pub(crate) fn orientations(&self) -> DisjointSets {
        let mut sets = DisjointSets::new(self.mesh.triangles.len());
        for pair in self.topology().edges(false).filter_map(pairs).flatten() {
            sets.join(pair[0].triangle, pair[1].triangle, self.disagree(pair));
        }
        sets
    }

    /// Faces that wind alike run along their shared edge in opposite directions.
    fn disagree(&self, pair: &[HalfEdge; 2]) -> bool {
        let welded = &self.topology().welded;
        let [a, b] = pair.map(|side| {
            welded[self.mesh.triangles[side.triangle as usize][side.corner as usize] as usize]
        });
        a == b
    }

    fn drawing(&self, mut sides: Vec<HalfEdge>) -> Drawing {
        sides.sort_unstable_by_key(|side| (side.triangle, side.corner));
        let mut runs = Vec::new();
        (0..)
            .zip(&sides)
            .for_each(|(at, side)| extend_runs(&mut runs, at, self.run_of(side.triangle)));
        let stroke = |side: &HalfEdge| [side.ends[0], side.ends[1], side.far_corner, side.ends[0]];
        let strokes = sides.iter().map(stroke).collect();
        let mesh = Mesh { vertices: self.mesh.vertices.clone(), strokes, ..Mesh::default() };
        Drawing { mesh: Arc::new(mesh), runs }
    }
}

/// An edge's faces two by two, if it is sound: it has two, or two in each of the parts that touch
/// there.
fn pairs(sides: &[HalfEdge]) -> Option<&[[HalfEdge; 2]]> {
    let is_sound =
        sides.len() == 2 || sides.chunk_by(|a, b| a.part == b.part).all(|own| own.len() == 2);
    is_sound.then_some(sides.as_chunks().0)
}
