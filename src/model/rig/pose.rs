//! Where a model's instances are, which of its parts show, and how far those are moved apart.

use std::sync::Arc;

use glam::{DMat3, DMat4, DVec3, DVec4};

use crate::model::{Instance, Model, Moment, Run};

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
        let center = |[low, high]: [DVec3; 2]| low.midpoint(high);
        let outward = match &self.moment {
            Some(moment) => moment.outward(model, part),
            None => center(model.parts[part as usize].bounds) - center(model.bounds),
        };
        outward * (self.explode / model.unit)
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

    /// Visits each triangle that shows: its run, its index, its corners in model space before its
    /// part is moved, and the value of `plane . (p, 1)` at each corner after that.
    pub(crate) fn each_triangle_against(
        &self,
        pose: &Pose,
        plane: DVec4,
        visit: impl FnMut(&Run, u32, [DVec3; 3], [f64; 3]),
    ) {
        self.each_triangle_of(pose, plane, false, visit);
    }

    /// The same, but it may leave out triangles that the plane does not touch.
    pub(crate) fn each_triangle_near(
        &self,
        pose: &Pose,
        plane: DVec4,
        visit: impl FnMut(&Run, u32, [DVec3; 3], [f64; 3]),
    ) {
        self.each_triangle_of(pose, plane, true, visit);
    }

    fn each_triangle_of(
        &self,
        pose: &Pose,
        plane: DVec4,
        only_near: bool,
        mut visit: impl FnMut(&Run, u32, [DVec3; 3], [f64; 3]),
    ) {
        let normal = plane.truncate();
        for instance in pose.instances(self) {
            let (corners_of, [low, high]) = (instance.corners(), instance.loose_bounds());
            let (middle, spread) =
                (normal.dot(low.midpoint(high)), normal.abs().dot(high - low) / 2.0);
            let runs = instance.prototype.triangle_runs.iter().map(|run| instance.run(run));
            for run in runs.filter(|run| pose.shows(run.part)) {
                let constant = plane.dot(pose.offset(self, run.part).extend(1.0));
                if only_near && (middle + constant).abs() > spread {
                    continue;
                }
                for index in run.primitives.clone() {
                    let corners = corners_of(index);
                    let values = corners.map(|corner| normal.dot(corner) + constant);
                    visit(&run, instance.first_triangle + index, corners, values);
                }
            }
        }
    }
}
