//! One use of a prototype in a model.

use std::sync::Arc;

use glam::{DMat3, DMat4, DVec3};

use super::bounds;
use crate::model::{Model, Prototype, Run};

/// A prototype, a matrix, and the numbers that its triangles, parts and materials have in the model.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub prototype: Arc<Prototype>,
    /// Affine. It may mirror, and if the prototype has one part it may flatten.
    pub model_from_mesh: DMat4,
    pub first_triangle: u32,
    pub first_part: u32,
    pub first_material: u32,
}

impl Instance {
    /// The only instance of a model whose space is the prototype's own.
    pub(crate) fn whole(prototype: Prototype) -> Self {
        let (prototype, model_from_mesh) = (Arc::new(prototype), DMat4::IDENTITY);
        Self { prototype, model_from_mesh, first_triangle: 0, first_part: 0, first_material: 0 }
    }

    /// One of the prototype's runs, with its part and material as the model numbers them.
    pub(crate) fn run(&self, run: &Run) -> Run {
        let (part, material) = (self.first_part + run.part, self.first_material + run.material);
        Run { part, material, ..run.clone() }
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        DMat3::from_mat4(self.model_from_mesh).determinant() < 0.0
    }

    /// A vertex of the prototype, in model space.
    #[inline]
    pub(crate) fn position(&self, vertex: u32) -> DVec3 {
        self.model_from_mesh.transform_point3(self.prototype.mesh.position(vertex))
    }

    /// The prototype's triangles, each as vertices that run anticlockwise in model space, seen
    /// from its front.
    pub(crate) fn vertices(&self) -> impl Fn(u32) -> [u32; 3] {
        let (triangles, mirrored) = (&self.prototype.mesh.triangles, self.is_mirrored());
        move |triangle| {
            let [a, b, c] = triangles[triangle as usize];
            if mirrored { [a, c, b] } else { [a, b, c] }
        }
    }

    /// The same, as points in model space.
    pub(crate) fn corners(&self) -> impl Fn(u32) -> [DVec3; 3] {
        let vertices = self.vertices();
        move |triangle| vertices(triangle).map(|vertex| self.position(vertex))
    }

    /// A box in model space that holds the instance, though seldom tightly.
    pub(crate) fn loose_bounds(&self) -> [DVec3; 2] {
        let [low, high] = bounds::around_moved(self.prototype.bounds(), self.model_from_mesh);
        // Wide enough that no rounding puts a vertex outside.
        let margin = 1e-9 * low.abs().max(high.abs()).max_element();
        [low - margin, high + margin]
    }
}

impl Model {
    /// The index of the instance that has one of the model's triangles.
    pub(crate) fn instance_of(&self, triangle: u32) -> usize {
        self.instances.partition_point(|instance| instance.first_triangle <= triangle) - 1
    }

    /// The part and the material of one of the model's triangles.
    pub(crate) fn run_of(&self, triangle: u32) -> Run {
        let instance = &self.instances[self.instance_of(triangle)];
        instance.run(instance.prototype.run_of(triangle - instance.first_triangle))
    }
}
