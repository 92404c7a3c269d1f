//! Holds a model's triangles against a plane, for sections and contours.

use glam::{DVec3, DVec4};

use crate::model::{Model, Pose, Run};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Visit {
    All,
    /// Triangles that the plane does not touch may be left out.
    NearThePlane,
}

impl Model {
    /// Visits each triangle that shows: its run, its index, its corners in model space before its
    /// part is moved, and the value of `plane . (p, 1)` at each corner after that.
    pub(super) fn each_triangle_against(
        &self,
        pose: &Pose,
        plane: DVec4,
        which: Visit,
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
                if which == Visit::NearThePlane && (middle + constant).abs() > spread {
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

/// Where the edge from `a` to `b` reaches zero, given a linear function's values at its ends.
pub(super) fn crossing((a, at_a): (DVec3, f64), (b, at_b): (DVec3, f64)) -> DVec3 {
    a + (b - a) * (at_a / (at_a - at_b))
}

/// The corner of a triangle that is alone on its side of zero, if there is one. Zero itself counts
/// as above, as it does in clipping.
pub(super) fn lone_corner(values: [f64; 3]) -> Option<usize> {
    let above = values.map(|value| value >= 0.0);
    (0..3).find(|&k| above[k] != above[(k + 1) % 3] && above[k] != above[(k + 2) % 3])
}
