//! Gives vertices under a normal map the tangents of MikkTSpace (Mikkelsen, 2008), unless their file
//! has given them some. That is the space in which tools bake such maps.

use bevy_mikktspace::{Geometry, Ops, TangentSpace, generate_tangents};
use glam::Vec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::vertices::VertexTable;
use crate::memory;
use crate::model::{Material, Run, TextureMap, Vertex, safe_f32};

/// A run is cut into slabs of about so many triangles, which threads work on side by side.
const SLAB_TRIANGLES: usize = 8192;
const MOST_SLABS: usize = 64;
/// About the most memory that a triangle takes meanwhile.
const TRIANGLE_BYTES: usize = 256;

/// The same arithmetic on every platform.
struct Portable;

impl Ops for Portable {
    fn sqrt(x: f32) -> f32 {
        x.sqrt()
    }

    fn acos(x: f32) -> f32 {
        libm::acosf(x)
    }
}

/// The corners of some triangles, with the normal map's own texture coordinates, and their tangents.
struct Patch {
    corners: Vec<Vertex>,
    tangents: Vec<[f32; 4]>,
}

impl Geometry<Portable> for Patch {
    fn num_faces(&self) -> usize {
        self.corners.len() / 3
    }

    fn num_vertices_of_face(&self, _: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.corners[3 * face + corner].position
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.corners[3 * face + corner].normal
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        self.corners[3 * face + corner].uv
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, face: usize, corner: usize) {
        self.tangents[3 * face + corner] = space.unwrap_or_default().tangent_encoded();
    }
}

/// The tangent of each corner. It depends only on the triangles that meet at its position, so a slab
/// of space, with all the triangles that reach into it, gives its corners what the whole mesh would.
fn generate(
    table: &VertexTable,
    triangles: &[[u32; 3]],
    map: &TextureMap,
    slabs: usize,
) -> Vec<[f32; 4]> {
    let position = |vertex: u32| Vec3::from(table.vertices[vertex as usize].position);
    let some =
        triangles.iter().step_by(triangles.len() / 1024 + 1).map(|corners| position(corners[0]));
    let extent = some.clone().fold(Vec3::MIN, Vec3::max) - some.clone().fold(Vec3::MAX, Vec3::min);
    let axis = extent.max_position();
    let mut heights: Vec<f32> = some.map(|position| position[axis]).collect();
    heights.sort_unstable_by(f32::total_cmp);
    let cuts: Vec<f32> = (1..slabs).map(|slab| heights[slab * heights.len() / slabs]).collect();
    let slab_of = |vertex: u32| cuts.partition_point(|&cut| cut <= position(vertex)[axis]);

    let mut members = vec![Vec::new(); slabs];
    for (triangle, corners) in triangles.iter().enumerate() {
        for slab in corners.map(slab_of) {
            if members[slab].last() != Some(&triangle) {
                members[slab].push(triangle);
            }
        }
    }
    let corner = |vertex: u32| {
        let own = table.vertices[vertex as usize];
        let [u, v] = if map.second_uv { table.extras[vertex as usize].uv } else { own.uv };
        Vertex { uv: map.transform.map(|row| row[0] * u + row[1] * v), ..own }
    };
    let of_slab = |members: &Vec<usize>| {
        let corners =
            members.iter().flat_map(|&triangle| triangles[triangle]).map(corner).collect();
        let mut patch = Patch { corners, tangents: vec![[0.0; 4]; 3 * members.len()] };
        // Corners that it fails on keep no tangent, and so show no relief.
        let _ = generate_tangents(&mut patch);
        patch.tangents
    };
    let found: Vec<_> = members.par_iter().map(of_slab).collect();
    let mut tangents = vec![[0.0; 4]; 3 * triangles.len()];
    for (slab, (members, found)) in members.iter().zip(found).enumerate() {
        let corners = members.iter().flat_map(|&triangle| 3 * triangle..3 * triangle + 3);
        for (corner, tangent) in corners.zip(found) {
            if slab_of(triangles.as_flattened()[corner]) == slab {
                tangents[corner] = tangent.map(|value| safe_f32(value.into()));
            }
        }
    }
    tangents
}

/// A vertex whose corners get different tangents, as on the seam of a mirrored map, is split.
pub(super) fn add(
    table: &mut VertexTable,
    triangles: &mut [[u32; 3]],
    runs: &[Run],
    materials: &[Material],
) -> memory::Result<()> {
    let has_tangent =
        |table: &VertexTable, vertex: u32| table.extras[vertex as usize].tangent[3] != 0.0;
    let of_run = |run: &Run| {
        let map = materials[run.material as usize].tangent_map()?;
        let range = run.primitives.start as usize..run.primitives.end as usize;
        let own = &triangles[range.clone()];
        let is_given = own.as_flattened().iter().all(|&vertex| has_tangent(table, vertex));
        let slabs = own.len().div_ceil(SLAB_TRIANGLES).min(MOST_SLABS);
        (!is_given).then(|| {
            memory::ensure_each(own.len(), TRIANGLE_BYTES)?;
            Ok((range, generate(table, own, map, slabs)))
        })
    };
    let generated: Vec<_> = runs.par_iter().filter_map(of_run).collect::<Result<_, _>>()?;
    let mut copies = FxHashMap::default();
    for (range, tangents) in generated {
        for (vertex, tangent) in triangles[range].as_flattened_mut().iter_mut().zip(tangents) {
            if has_tangent(table, *vertex) && table.extras[*vertex as usize].tangent != tangent {
                let key = (*vertex, tangent.map(f32::to_bits));
                *vertex = *copies.entry(key).or_insert_with(|| table.duplicate(*vertex));
            }
            table.extras[*vertex as usize].tangent = tangent;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tangents_are_the_same_in_any_number_of_slabs() {
        let mesh = &crate::Model::sample().mesh;
        let mut table = VertexTable::default();
        let mapped = |vertex: &Vertex| Vertex {
            uv: [vertex.position[0].abs(), vertex.position[1]],
            ..*vertex
        };
        table.vertices = mesh.vertices.iter().map(mapped).collect();
        let [whole, cut] =
            [1, 7].map(|slabs| generate(&table, &mesh.triangles, &TextureMap::plain(0), slabs));
        assert!(
            whole.iter().any(|tangent| tangent[3] > 0.0)
                && whole.iter().any(|tangent| tangent[3] < 0.0)
        );
        assert!(whole == cut);
    }
}
