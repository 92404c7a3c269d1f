//! Cuts polygons into triangles: n - 2 for n corners, wound as the polygon is.

use std::ops::Range;

use earcut::Earcut;
use glam::{DVec2, DVec3};

use super::faces::Faces;
use crate::memory::{self, OutOfMemory};
use crate::model::formats::draft::Geometry;
use crate::model::geometry::sweep;

/// Ear clipping copes better with flawed outlines, but is quadratic: a comb of 100,000 corners
/// takes it many seconds.
const MOST_FOR_EAR_CLIPPING: usize = 256;

/// The triangles of all faces, and which of their edges are the polygons' own. `polygons` is
/// `None` if all faces are triangles.
pub(super) fn all(
    geometry: &Geometry,
    polygons: Option<Faces>,
    corner_vertices: Vec<u32>,
) -> Result<(Vec<[u32; 3]>, Vec<u8>), OutOfMemory> {
    let count = geometry.triangle_count();
    memory::ensure(if polygons.is_some() { 13 * count } else { count })?;
    let Some(faces) = polygons else {
        let triangles = bytemuck::try_cast_vec(corner_vertices)
            .unwrap_or_else(|(_, corners)| corners.as_chunks().0.to_vec());
        return Ok((triangles, vec![0b111; count]));
    };
    let (mut triangles, mut edges) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut cutter = Cutter::default();
    for (index, normal) in faces.normals.iter().enumerate() {
        let corners = faces.corners(index);
        let vertices = &corner_vertices[corners.clone()];
        let follows =
            |a: u32, b: u32| u8::from(b == a + 1 || b == 0 && a as usize + 1 == vertices.len());
        for &[a, b, c] in cutter.cut(geometry, corners, normal.as_dvec3()) {
            triangles.push([vertices[a as usize], vertices[b as usize], vertices[c as usize]]);
            edges.push(follows(a, b) | follows(b, c) << 1 | follows(c, a) << 2);
        }
    }
    Ok((triangles, edges))
}

#[derive(Default)]
struct Cutter {
    earcut: Earcut<f64>,
    indices: Vec<u32>,
}

impl Cutter {
    /// Triangles of corners, counted from the face's first.
    fn cut(&mut self, geometry: &Geometry, corners: Range<usize>, normal: DVec3) -> &[[u32; 3]] {
        let position = |corner: usize| geometry.corner_position(corners.start + corner);
        let faces_front = |a, b, c| {
            (position(b) - position(a)).cross(position(c) - position(a)).dot(normal) >= 0.0
        };
        match corners.len() {
            3 => &[[0, 1, 2]],
            4 if faces_front(0, 1, 2) && faces_front(0, 2, 3) => &[[0, 1, 2], [0, 2, 3]],
            4 => &[[0, 1, 3], [1, 2, 3]],
            count => {
                // Dropping an axis rounds nothing, so corners in a line stay in a line.
                let axis = normal.abs().max_position();
                let (u, v, up) = ((axis + 1) % 3, (axis + 2) % 3, normal[axis].signum());
                let flat = (0..count).map(position).map(|at| [at[u], up * at[v]]);
                if count <= MOST_FOR_EAR_CLIPPING {
                    self.earcut.earcut(flat, &[], &mut self.indices);
                } else {
                    self.indices.clear();
                    let outline = flat.map(DVec2::from).zip(0..).collect();
                    sweep::triangulate([outline], &mut self.indices);
                }
                // Repeated corners give fewer triangles; those that make up the number are empty.
                self.indices.resize(3 * (count - 2), 0);
                let triangles = self.indices.as_chunks_mut().0;
                // Corners taken in the polygon's order wind as it does.
                triangles.iter_mut().for_each(|triangle| triangle.sort_unstable());
                triangles
            }
        }
    }
}
