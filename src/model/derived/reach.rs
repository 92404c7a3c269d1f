//! How far a model reaches in a direction: its support function.

use glam::{DMat3, DVec3};
use rayon::prelude::*;

use crate::model::{Instance, Model, Pose};

/// So many points stay in the first-level cache while each direction has its turn.
const VERTICES_PER_TASK: u32 = 1024;

impl Model {
    /// For each direction in model space, the greatest `direction . p` over the points that show;
    /// or over all points, if none shows. Unframed vertices count only if no others show.
    pub(crate) fn reach(&self, pose: &Pose, directions: &[DVec3]) -> Vec<f64> {
        self.derived.reach.get_or_make((pose.key(), directions.to_vec()), || {
            let none_shows = !pose.hidden.is_empty() && !pose.hidden.contains(&false);
            let together = Pose { hidden: Vec::new(), explode: 0.0, ..pose.clone() };
            let pose = if none_shows { &together } else { pose };
            let mut reach = vec![f64::MIN; directions.len()];
            let instances = pose.instances(self);
            if let [only] = instances {
                self.extend_reach(pose, only, directions, &mut reach);
                return reach;
            }
            for (direction, reach) in directions.iter().zip(reach.chunks_mut(1)) {
                // Once the outermost instances are measured, boxes rule out nearly all the others.
                let mut limits: Vec<_> =
                    instances.iter().map(|one| (self.limit(pose, one, *direction), one)).collect();
                limits.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
                for (limit, instance) in limits {
                    if limit > reach[0] {
                        self.extend_reach(pose, instance, &[*direction], reach);
                    }
                }
            }
            reach
        })
    }

    /// No point of the instance reaches farther than this.
    fn limit(&self, pose: &Pose, instance: &Instance, direction: DVec3) -> f64 {
        let [low, high] = instance.loose_bounds();
        let parts = instance.first_part..instance.first_part + instance.prototype.part_count;
        let shifts = parts.map(|part| direction.dot(pose.offset(self, part)));
        (low * direction).max(high * direction).element_sum() + shifts.fold(f64::MIN, f64::max)
    }

    fn extend_reach(
        &self,
        pose: &Pose,
        instance: &Instance,
        directions: &[DVec3],
        reach: &mut [f64],
    ) {
        let unframed = &instance.prototype.unframed;
        if pose.parts_apart() {
            let mut include = |only_framed: bool| {
                let mut found = false;
                for (run, corners) in instance.prototype.corners_by_run() {
                    let part = instance.first_part + run.part;
                    let offset = pose.offset(self, part);
                    let counts =
                        |vertex: &u32| !only_framed || unframed.binary_search(vertex).is_err();
                    for vertex in corners.take_while(|_| pose.shows(part)).filter(counts) {
                        let point = instance.position(vertex) + offset;
                        for (most, along) in reach.iter_mut().zip(directions) {
                            *most = most.max(along.dot(point));
                        }
                        found = true;
                    }
                }
                found
            };
            _ = include(true) || !unframed.is_empty() && include(false);
            return;
        }
        // The directions are taken into mesh space, which spares transforming each vertex.
        let (mesh, matrix) = (&instance.prototype.mesh, instance.model_from_mesh);
        let into_mesh = DMat3::from_mat4(matrix).transpose();
        let count = mesh.vertices.len() as u32;
        let measure = |(mut points, mut most): (Vec<DVec3>, Vec<f64>), first: u32| {
            let mut left_out =
                unframed[unframed.partition_point(|&vertex| vertex < first)..].iter().peekable();
            let all = first..count.min(first + VERTICES_PER_TASK);
            let framed = all.filter(|vertex| left_out.next_if_eq(&vertex).is_none());
            points.clear();
            points.extend(framed.map(|vertex| mesh.position(vertex)));
            for (most, &along) in most.iter_mut().zip(directions) {
                let along = into_mesh * along;
                *most = points.iter().map(|&point| along.dot(point)).fold(*most, f64::max);
            }
            (points, most)
        };
        let none = || vec![f64::MIN; directions.len()];
        let tasks = (0..count).into_par_iter().step_by(VERTICES_PER_TASK as usize).with_min_len(64);
        let own = (tasks.fold(|| (Vec::new(), none()), measure).map(|(_, most)| most))
            .reduce(none, |one, other| one.iter().zip(other).map(|(a, b)| a.max(b)).collect());
        for ((most, direction), own) in reach.iter_mut().zip(directions).zip(own) {
            *most = most.max(own + direction.dot(matrix.w_axis.truncate()));
        }
    }
}
