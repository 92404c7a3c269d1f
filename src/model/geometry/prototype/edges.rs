//! Finds the edges that the line styles draw: those of the file's polygons, or only the features.

use std::sync::Arc;

use super::extend_runs;
use super::topology::HalfEdge;
use crate::model::{Mesh, Prototype, Run, Stroke};

/// Faces whose normals have a larger cosine than this are flat, and never make a silhouette.
const FLAT: f64 = 1.0 - 1e-9;

/// Which edges to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EdgeRule {
    /// Keeps only boundaries, silhouettes, and creases where the normals' cosine is less than this.
    /// `None` keeps the edges of the file's polygons.
    pub crease_cosine: Option<f64>,
    /// Parts are hidden or moved, so a surface that passes from one to the next ends there.
    pub parts_apart: bool,
}

/// Strokes between a prototype's own vertices.
#[derive(Debug)]
pub(crate) struct Edges {
    pub mesh: Arc<Mesh>,
    /// The strokes that always show.
    pub fixed: Vec<Run>,
    /// The rest, which show only while they are silhouettes.
    pub smooth: Vec<Run>,
}

impl Prototype {
    pub(crate) fn edges(&self, rule: EdgeRule) -> Arc<Edges> {
        self.derived.edges.get_or_make(rule, || Arc::new(find(self, rule)))
    }
}

fn find(prototype: &Prototype, rule: EdgeRule) -> Edges {
    // Whether it is smooth, a triangle that it belongs to, and the stroke.
    let mut found: Vec<(bool, u32, Stroke)> = Vec::new();
    let mut consider = |faces: &[HalfEdge]| {
        let smooth = match rule.crease_cosine {
            Some(limit) => is_smooth(prototype, faces, limit),
            None => {
                let marked = |side: &HalfEdge| {
                    prototype.polygon_edges[side.triangle as usize] >> side.corner & 1 == 1
                };
                faces.iter().any(marked).then_some(false)
            }
        };
        if let Some(smooth) = smooth {
            found.extend(faces.chunks(2).map(|pair| (smooth, pair[0].triangle, stroke(pair))));
        }
    };
    let (mut faces, mut boundaries) = (Vec::new(), Vec::new());
    for sides in prototype.topology().edges(false) {
        boundaries.clear();
        for within_part in sides.chunk_by(|a, b| a.part == b.part) {
            // A face that the file gives twice, to show both of its sides, counts once.
            faces.clear();
            faces.extend_from_slice(within_part);
            faces.dedup_by_key(|side| side.far_corner);
            match faces[..] {
                [only] if !rule.parts_apart => boundaries.push(only),
                _ => consider(&faces),
            }
        }
        if !boundaries.is_empty() {
            consider(&boundaries);
        }
    }
    found.sort_unstable();

    let mut runs = [Vec::new(), Vec::new()];
    for (index, &(smooth, triangle, _)) in (0..).zip(&found) {
        extend_runs(&mut runs[usize::from(smooth)], index, prototype.run_of(triangle));
    }
    let strokes = found.into_iter().map(|(.., stroke)| stroke).collect();
    let mesh = Mesh { vertices: prototype.mesh.vertices.clone(), strokes, ..Mesh::default() };
    let [fixed, smooth] = runs;
    Edges { mesh: Arc::new(mesh), fixed, smooth }
}

fn stroke(faces: &[HalfEdge]) -> Stroke {
    let [start, end] = faces[0].ends;
    [start, end, faces[0].far_corner, faces.get(1).map_or(start, |side| side.far_corner)]
}

/// False for a boundary, a crease or a fork; `None` for an edge that can never show.
fn is_smooth(prototype: &Prototype, faces: &[HalfEdge], crease_cosine: f64) -> Option<bool> {
    if faces.len() != 2 {
        return Some(false);
    }
    // The normals come from the edge and the far corners, so the faces' winding does not matter.
    let [start, end, left, right] = stroke(faces).map(|vertex| prototype.mesh.position(vertex));
    let first = (end - start).cross(left - start).try_normalize()?;
    let second = (right - start).cross(end - start).try_normalize()?;
    let cosine = first.dot(second);
    // The slack keeps the facets of a 12-sided prism, at just 30 degrees, all of one kind.
    (cosine < FLAT).then_some(cosine >= crease_cosine - 1e-4)
}
