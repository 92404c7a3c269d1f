//! Reads a model's geometry back, so that a triangle's number leads somewhere.

use glam::{DMat3, DMat4, DVec3, Vec3};

use crate::model::geometry::bounds;
use crate::model::{Model, Pose};

/// One triangle of a model. Its corners run anticlockwise, seen from its front.
///
/// Positions are kept in single precision about the middle of their mesh, so they differ from the
/// file's by up to a ten-millionth of the mesh's size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Triangle {
    /// Where its corners are.
    pub positions: [DVec3; 3],
    /// Of unit length, and on the side of its front.
    pub normals: [DVec3; 3],
    /// Texture coordinates, with v = 0 at the bottom row of the image; zero if it has none.
    pub uvs: [[f32; 2]; 3],
    /// sRGB and straight alpha, if it has vertex colours.
    pub colors: Option<[[u8; 4]; 3]>,
    /// Its index among [`Model::parts`].
    pub part: usize,
    /// Its index among [`Model::material_names`]; `None` for the default material.
    pub material: Option<usize>,
}

impl Model {
    /// A triangle at rest and in the file's coordinates, by the number that
    /// [`Picture::triangle`](crate::Picture::triangle) gives; `None` if there is no such triangle.
    /// [`Scene::triangle`](crate::Scene::triangle) gives it where a scene shows it.
    pub fn triangle(&self, index: u32) -> Option<Triangle> {
        self.triangle_in(&Pose::default(), bounds::out_of((self.origin, self.unit)), index)
    }

    /// Every triangle, in order.
    pub fn triangles(&self) -> impl Iterator<Item = Triangle> {
        (0..).map_while(|index| self.triangle(index))
    }

    pub(crate) fn triangle_in(
        &self,
        pose: &Pose,
        world_from_model: DMat4,
        index: u32,
    ) -> Option<Triangle> {
        if index as usize >= self.triangle_count() {
            return None;
        }
        let (instance, run) = (&pose.instances(self)[self.instance_of(index)], self.run_of(index));
        let mesh = &instance.prototype.mesh;
        let linear = DMat3::from_mat4(world_from_model * instance.model_from_mesh);
        let mut corners = mesh.triangles[(index - instance.first_triangle) as usize];
        if linear.determinant() < 0.0 {
            corners.swap(1, 2);
        }
        let world_from_normal = bounds::cofactors(linear) * linear.determinant().signum();
        let (offset, vertices) =
            (pose.offset(self, run.part), corners.map(|at| mesh.vertices[at as usize]));
        Some(Triangle {
            positions: corners
                .map(|at| world_from_model.transform_point3(instance.position(at) + offset)),
            normals: vertices.map(|it| {
                (world_from_normal * Vec3::from(it.normal).as_dvec3()).normalize_or_zero()
            }),
            uvs: vertices.map(|vertex| vertex.uv),
            colors: run.vertex_colors.then(|| corners.map(|at| mesh.colors[at as usize])),
            part: run.part as usize,
            material: self.named_materials.binary_search(&run.material).ok(),
        })
    }
}
