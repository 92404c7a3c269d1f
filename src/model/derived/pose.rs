//! Which parts of a model show, how far they are moved apart, and how far they then reach.

use glam::{DVec3, Vec3};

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
    /// A vertex's position in model space.
    pub(crate) fn position(&self, vertex: u32) -> DVec3 {
        Vec3::from(self.mesh.vertices[vertex as usize].position).as_dvec3()
    }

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
            if *pose == Pose::default() || !self.each_point_in(pose, &mut include) {
                (0..self.mesh.vertices.len() as u32).for_each(|v| include(self.position(v)));
            }
            reach
        })
    }

    /// Visits the corners of all that shows, and says whether there were any.
    fn each_point_in(&self, pose: &Pose, mut visit: impl FnMut(DVec3)) -> bool {
        let range = |run: &Run| run.primitives.start as usize..run.primitives.end as usize;
        let surfaces = (self.triangle_runs.iter())
            .map(|run| (run.part, self.mesh.triangles[range(run)].as_flattened()));
        let strokes = (self.line_runs.iter().chain(&self.point_runs))
            .map(|run| (run.part, self.mesh.strokes[range(run)].as_flattened()));
        let mut any = false;
        for (part, corners) in surfaces.chain(strokes).filter(|&(part, _)| pose.shows(part)) {
            let offset = pose.offset(self, part);
            corners.iter().for_each(|&vertex| visit(self.position(vertex) + offset));
            any |= !corners.is_empty();
        }
        any
    }
}
