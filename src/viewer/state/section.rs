//! The section plane, in the terms in which the user moves it.

use glam::{DVec3, DVec4};

use crate::scene::box_corners;

/// Removes all that lies farther than `offset` along `normal`, which is of unit length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::viewer) struct Cut {
    pub normal: DVec3,
    pub offset: f64,
}

impl Cut {
    pub fn of(plane: [f64; 4]) -> Self {
        let plane = DVec4::from(plane);
        let plane = plane / plane.truncate().length();
        Self { normal: plane.truncate(), offset: -plane.w }
    }

    pub fn through(point: DVec3, normal: DVec3) -> Self {
        Self { normal, offset: normal.dot(point) }
    }

    pub fn plane(self) -> [f64; 4] {
        self.normal.extend(0.0 - self.offset).to_array()
    }

    /// The point of the plane that is nearest to `point`.
    pub fn foot(self, point: DVec3) -> DVec3 {
        point - self.normal * self.height(point)
    }

    fn height(self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The least and the greatest offset at which the plane touches a box.
    pub fn travel(self, bounds: [DVec3; 2]) -> [f64; 2] {
        let along = box_corners(bounds).map(|corner| corner.dot(self.normal));
        [f64::min, f64::max].map(|pick| along.into_iter().fold(along[0], pick))
    }

    /// The corners, in order, of the polygon in which the plane meets a box.
    pub fn outline(self, bounds: [DVec3; 2]) -> Vec<DVec3> {
        let crossing = |[from, to]: [DVec3; 2]| {
            let (start, end) = (self.height(from), self.height(to));
            ((start > 0.0) != (end > 0.0)).then(|| from.lerp(to, start / (start - end)))
        };
        let mut corners: Vec<DVec3> = box_edges(bounds).filter_map(crossing).collect();
        let middle = corners.iter().sum::<DVec3>() / corners.len() as f64;
        let (across, along) = self.normal.any_orthonormal_pair();
        let angle =
            |corner: &DVec3| (corner - middle).dot(along).atan2((corner - middle).dot(across));
        corners.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        corners
    }
}

pub(in crate::viewer) fn box_edges(bounds: [DVec3; 2]) -> impl Iterator<Item = [DVec3; 2]> {
    let corners = box_corners(bounds);
    let pairs = (0..8).flat_map(|low| [1, 2, 4].map(|bit| (low, low | bit)));
    pairs.filter(|(low, high)| low != high).map(move |(low, high)| [corners[low], corners[high]])
}
