//! Which parts of a model show, how far they are moved apart, and how far they then reach.

use glam::{DVec3, DVec4};

use crate::model::{Model, Run};

/// The state of a model's parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    /// One flag for each part; or none, if all show.
    pub hidden: Vec<bool>,
    pub explode: f64,
}

impl Pose {
    pub(crate) fn shows(&self, part: u32) -> bool {
        !self.hidden.get(part as usize).is_some_and(|&hidden| hidden)
    }

    /// How far a part is moved, in model space.
    pub(crate) fn offset(&self, model: &Model, part: u32) -> DVec3 {
        if self.explode == 0.0 {
            return DVec3::ZERO;
        }
        let center = |[low, high]: [DVec3; 2]| low.midpoint(high);
        let outward = center(model.parts[part as usize].bounds) - center(model.bounds);
        outward * (self.explode / model.unit)
    }
}

impl Model {
    /// For each direction in model space, the greatest `direction . p` over the points that show;
    /// or over all points, if none shows.
    pub(crate) fn reach(&self, pose: &Pose, directions: &[DVec3]) -> Vec<f64> {
        self.derived.reach.get_or_make((pose.clone(), directions.to_vec()), || {
            let mut reach = vec![f64::MIN; directions.len()];
            let mut include = |point: DVec3| {
                for (most, direction) in reach.iter_mut().zip(directions) {
                    *most = most.max(direction.dot(point));
                }
            };
            if *pose == Pose::default() || !pose.hidden.is_empty() && !pose.hidden.contains(&false)
            {
                (0..self.mesh.vertices.len() as u32).for_each(|v| include(self.mesh.position(v)));
            } else {
                self.each_corner(pose, |_, point| include(point));
            }
            reach
        })
    }

    /// Visits the part and the position in model space of each corner that shows.
    pub(crate) fn each_corner(&self, pose: &Pose, mut visit: impl FnMut(u32, DVec3)) {
        let range = |run: &Run| run.primitives.start as usize..run.primitives.end as usize;
        let surfaces = (self.triangle_runs.iter())
            .map(|run| (run.part, self.mesh.triangles[range(run)].as_flattened()));
        let strokes = (self.line_runs.iter().chain(&self.point_runs))
            .map(|run| (run.part, self.mesh.strokes[range(run)].as_flattened()));
        for (part, corners) in surfaces.chain(strokes).filter(|&(part, _)| pose.shows(part)) {
            let offset = pose.offset(self, part);
            corners.iter().for_each(|&vertex| visit(part, self.mesh.position(vertex) + offset));
        }
    }

    /// Visits each triangle that shows: its run, its index, its corners before they are moved, and
    /// the value of `plane . (p, 1)` at each corner after that.
    pub(super) fn each_triangle_against(
        &self,
        pose: &Pose,
        plane: DVec4,
        mut visit: impl FnMut(&Run, u32, [DVec3; 3], [f64; 3]),
    ) {
        for run in self.triangle_runs.iter().filter(|run| pose.shows(run.part)) {
            let constant = plane.dot(pose.offset(self, run.part).extend(1.0));
            for index in run.primitives.clone() {
                let corners = self.mesh.triangles[index as usize].map(|v| self.mesh.position(v));
                visit(run, index, corners, corners.map(|p| plane.truncate().dot(p) + constant));
            }
        }
    }
}
