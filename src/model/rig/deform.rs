//! Morph targets, and then linear blend skinning.

use std::sync::Arc;

use glam::{DMat3, DMat4, DVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::model::geometry::bounds;
use crate::model::geometry::lru_cache::LruCache;
use crate::model::{Mesh, Prototype, Vertex, VertexExtra, safe_f32};

/// A face that is narrower than this in mesh space may have its area from rounding alone.
const NARROWEST: f64 = 1e-6;

/// A joint of the skin, and its weight.
pub(in crate::model) type Influence = (u32, f32);

/// What one morph target adds to one of a draft's positions, at a weight of 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::model) struct MorphDelta {
    pub at: u32,
    pub position: Vec3,
    pub normal: Vec3,
    pub tangent: Vec3,
}

/// How the positions of a draft can move. Every number is finite.
#[derive(Debug, Default)]
pub(in crate::model) struct Deformation {
    /// For each morph target, the deltas that are not zero.
    pub targets: Vec<Vec<MorphDelta>>,
    /// Position after position, those whose weight is above zero.
    pub influences: Vec<Influence>,
    /// For each position, where its influences end.
    pub influence_ends: Vec<u32>,
}

/// Where a vertex of an assembled mesh came from.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::model) struct VertexSource {
    /// Its place among the draft's positions.
    pub at: u32,
    /// 1 if it has the file's normal, -1 if that was reversed to agree with the winding, and 0 if
    /// its normal was made from its faces.
    pub sense: f32,
}

/// A mesh in its bind pose.
#[derive(Debug)]
pub(in crate::model) struct Deformable {
    pub bind: Arc<Prototype>,
    /// The origin and unit of `bind`, in the coordinates that deltas and joints work in.
    pub space: (DVec3, f64),
    pub sources: Vec<VertexSource>,
    pub deformation: Deformation,
}

/// A [`Deformable`] at one node. It keeps its last shapes, so that a mesh which has not moved
/// stays the same mesh and is not uploaded again.
#[derive(Debug)]
pub(in crate::model) struct Deformer {
    deformable: Arc<Deformable>,
    shapes: LruCache<(Vec<f64>, Vec<DMat4>), Shape, 2>,
}

/// A deformed mesh, and the matrix that takes it out of its own space.
type Shape = (DMat4, Arc<Prototype>);

impl Deformable {
    /// What the morph targets add to each of the draft's positions, to its normal and to its tangent.
    fn morph(&self, weights: &[f64]) -> Vec<[DVec3; 3]> {
        let mut sums = vec![[DVec3::ZERO; 3]; self.deformation.influence_ends.len()];
        let targets = self.deformation.targets.iter().zip(weights);
        for (deltas, &weight) in targets.filter(|(_, weight)| **weight != 0.0) {
            for delta in deltas {
                let [position, normal, tangent] = &mut sums[delta.at as usize];
                *position += delta.position.as_dvec3() * weight;
                *normal += delta.normal.as_dvec3() * weight;
                *tangent += delta.tangent.as_dvec3() * weight;
            }
        }
        sums
    }

    /// The weighted mean of the joints that move one of the draft's positions; or the last joint,
    /// if none does.
    fn blend(&self, at: usize, joints: &[DMat4]) -> DMat4 {
        let Some(&last) = joints.last() else { return DMat4::IDENTITY };
        let Deformation { influences, influence_ends: ends, .. } = &self.deformation;
        let start = at.checked_sub(1).map_or(0, |before| ends[before]);
        let (mut sum, mut total) = (DMat4::ZERO, 0.0);
        for &(joint, weight) in &influences[start as usize..ends[at] as usize] {
            sum += joints[joint as usize] * f64::from(weight);
            total += f64::from(weight);
        }
        if total > 0.0 { sum / total } else { last }
    }

    fn shape(&self, weights: &[f64], joints: &[DMat4]) -> Shape {
        let (bind, (origin, unit), sums) = (&self.bind.mesh, self.space, self.morph(weights));
        // Under a mirrored skeleton the mesh is stored unmirrored, so that its fronts stay fronts.
        let is_mirrored = joints.first().is_some_and(|root| root.determinant() < 0.0);
        let mirror = DMat4::from_scale(DVec3::new(if is_mirrored { -1.0 } else { 1.0 }, 1.0, 1.0));
        let joints: Vec<DMat4> = joints.iter().map(|&joint| mirror * joint).collect();

        let moved = bind.vertices.par_iter().zip(&self.sources).with_min_len(4096).map(
            |(vertex, source)| {
                let [shift, tilt, _] = sums[source.at as usize];
                let matrix = self.blend(source.at as usize, &joints);
                let position = origin + Vec3::from(vertex.position).as_dvec3() * unit + shift;
                let position = matrix.transform_point3(position);
                let normal = Vec3::from(vertex.normal).as_dvec3() + tilt * f64::from(source.sense);
                let normal = bounds::cofactors(DMat3::from_mat4(matrix))
                    * normal
                    * f64::from(source.sense.abs());
                (if bounds::is_finite_point(position) { position } else { DVec3::ZERO }, normal)
            },
        );
        let (positions, mut normals): (Vec<DVec3>, Vec<DVec3>) = moved.unzip();
        self.make_normals(&positions, &mut normals);

        let space @ (origin, unit) = bounds::unit_space(bounds::around(positions.iter().copied()));
        let vertices =
            bind.vertices.iter().zip(positions).zip(normals).map(|((bound, at), normal)| Vertex {
                position: ((at - origin) / unit).to_array().map(safe_f32),
                normal: normal
                    .try_normalize()
                    .map_or(bound.normal, |unit| unit.to_array().map(safe_f32)),
                ..*bound
            });
        let extras =
            bind.extras.par_iter().zip(&self.sources).with_min_len(4096).map(|(extra, source)| {
                let ([x, y, z, handedness], at) =
                    (extra.tangent.map(f64::from), source.at as usize);
                let turned =
                    self.blend(at, &joints).transform_vector3(DVec3::new(x, y, z) + sums[at][2]);
                VertexExtra {
                    tangent: turned.normalize_or_zero().extend(handedness).to_array().map(safe_f32),
                    ..*extra
                }
            });
        let (vertices, extras) = (Arc::new(vertices.collect()), Arc::new(extras.collect()));
        let mesh = Mesh { vertices, extras, ..Mesh::clone(bind) };
        let deformed = Prototype { unframed: self.unframed_in(&mesh), ..self.bind.with_mesh(mesh) };
        (mirror * bounds::out_of(space), Arc::new(deformed))
    }

    /// The bind pose's unframed vertices, without those of faces that have an area only now.
    fn unframed_in(&self, deformed: &Mesh) -> Vec<u32> {
        let has_area = |mesh: &Mesh, triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|vertex| mesh.position(vertex));
            (b - a).cross(c - a).length() > NARROWEST * a.distance(b).max(a.distance(c))
        };
        let mut unframed = self.bind.unframed.clone();
        if !unframed.is_empty() {
            let has_opened = |it: &&_| !has_area(&self.bind.mesh, it) && has_area(deformed, it);
            let opened: FxHashSet<_> =
                deformed.triangles.iter().filter(has_opened).flatten().collect();
            unframed.retain(|vertex| !opened.contains(vertex));
        }
        unframed
    }

    /// Gives the vertices that the file left without a normal those of their faces.
    fn make_normals(&self, positions: &[DVec3], normals: &mut [DVec3]) {
        for triangle in &self.bind.mesh.triangles {
            let corners = triangle.map(|vertex| vertex as usize);
            for vertex in corners.into_iter().filter(|&vertex| self.sources[vertex].sense == 0.0) {
                let [a, b, c] = corners.map(|vertex| positions[vertex]);
                normals[vertex] += (b - a).cross(c - a);
            }
        }
    }
}

impl Deformer {
    pub(in crate::model) fn new(deformable: Arc<Deformable>) -> Self {
        Self { deformable, shapes: LruCache::default() }
    }

    /// The mesh under these morph weights and joint matrices. Without joints it is only morphed.
    pub(super) fn deform(&self, weights: &[f64], joints: Vec<DMat4>) -> Shape {
        let key = (weights.to_vec(), joints.clone());
        self.shapes.get_or_make(key, || self.deformable.shape(weights, &joints))
    }
}
