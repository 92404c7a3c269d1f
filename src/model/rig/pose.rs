//! Where a model's instances are, which of its parts show, and how far those are moved apart.

use std::sync::Arc;

use glam::{DMat3, DMat4, DVec3};

use crate::model::{Instance, Model, Moment};

/// The state of a model's parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    /// One flag for each part; or none, if all show.
    pub hidden: Vec<bool>,
    pub explode: f64,
    /// `None` at rest.
    pub moment: Option<Arc<Moment>>,
}

/// Tells poses apart without keeping their deformed meshes alive.
pub(crate) type PoseKey = (Vec<bool>, f64, Option<(usize, f64)>);

impl Pose {
    pub(crate) fn key(&self) -> PoseKey {
        (self.hidden.clone(), self.explode, self.moment.as_ref().map(|moment| moment.clip_and_time))
    }

    pub(crate) fn instances<'a>(&'a self, model: &'a Model) -> &'a [Instance] {
        self.moment.as_ref().map_or(&model.instances, |moment| &moment.instances)
    }

    pub(crate) fn shows(&self, part: u32) -> bool {
        !self.hidden.get(part as usize).is_some_and(|&hidden| hidden)
    }

    /// Whether any part is hidden or moved away from the others.
    pub(crate) fn parts_apart(&self) -> bool {
        !self.hidden.is_empty() || self.explode != 0.0
    }

    /// How far a part is moved, in model space.
    pub(crate) fn offset(&self, model: &Model, part: u32) -> DVec3 {
        if self.explode == 0.0 {
            return DVec3::ZERO;
        }
        let bounds = match &self.moment {
            Some(moment) => moment.bounds(model, part),
            None => [model.parts[part as usize].bounds, model.bounds],
        };
        let [own, whole] = bounds.map(|[low, high]| low.midpoint(high));
        (own - whole) * (self.explode / model.unit)
    }

    /// The matrix that an instance is drawn with. If it has one part, that holds its offset.
    pub(crate) fn model_from_mesh(&self, model: &Model, instance: &Instance) -> DMat4 {
        let mut matrix = instance.model_from_mesh;
        if instance.prototype.part_count == 1 {
            matrix.w_axis += self.offset(model, instance.first_part).extend(0.0);
        }
        matrix
    }

    /// What [`model_from_mesh`](Self::model_from_mesh) leaves of a part's offset, in mesh space.
    pub(crate) fn offset_in_mesh(&self, model: &Model, instance: &Instance, part: u32) -> DVec3 {
        if self.explode == 0.0 || instance.prototype.part_count == 1 {
            return DVec3::ZERO;
        }
        DMat3::from_mat4(instance.model_from_mesh).inverse() * self.offset(model, part)
    }
}

impl Model {
    /// Visits the part and the position in model space of each corner of an instance that shows.
    pub(crate) fn each_corner_of(
        &self,
        pose: &Pose,
        instance: &Instance,
        mut visit: impl FnMut(u32, DVec3),
    ) {
        for (run, corners) in instance.prototype.corners_by_run() {
            let part = instance.first_part + run.part;
            if pose.shows(part) {
                let offset = pose.offset(self, part);
                corners.for_each(|vertex| visit(part, instance.position(vertex) + offset));
            }
        }
    }
}
