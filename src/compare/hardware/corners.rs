//! Transforms and clips a triangle in double precision, and bounds the error of doing so in `f32`.

use glam::{DMat3, DVec2, DVec3, DVec4, Vec3, Vec4};

use super::bounds::{TRANSFORM, VIEWPORT};
use super::polygon::Point;
use crate::clipping::clip_polygon_to_boundary;
use crate::frame::FARTHEST_CORNER;
use crate::stages::primitive::Primitive;

/// A triangle's corners in clip space.
pub(super) struct ClipCorners {
    points: [DVec4; 3],
    /// A bound on the error of each coordinate, when it is worked out in `f32`.
    pub error: DVec4,
}

/// A matrix row applied to three points, and a bound on the error of doing that in `f32`.
pub(super) fn apply_row(row: &[f32; 4], positions: &[DVec4; 3]) -> (DVec3, f64) {
    let row = Vec4::from(*row).as_dvec4();
    let size = positions.iter().fold(0.0, |size, position| row.abs().dot(position.abs()).max(size));
    (positions.map(|position| row.dot(position)).into(), size * TRANSFORM)
}

/// A triangle's corners in model space.
pub(super) fn positions(primitive: &Primitive) -> [DVec4; 3] {
    primitive.corners().map(|corner| Vec3::from(corner.position.to_array()).as_dvec3().extend(1.0))
}

/// The distance from each plane of the view volume, which is positive inside.
const PLANES: [DVec4; 6] = [
    DVec4::new(1.0, 0.0, 0.0, 1.0),
    DVec4::new(-1.0, 0.0, 0.0, 1.0),
    DVec4::new(0.0, 1.0, 0.0, 1.0),
    DVec4::new(0.0, -1.0, 0.0, 1.0),
    DVec4::new(0.0, 0.0, -1.0, 1.0),
    DVec4::new(0.0, 0.0, 1.0, 0.0),
];

impl ClipCorners {
    pub(super) fn new(primitive: &Primitive) -> Self {
        let positions = positions(primitive);
        let rows =
            primitive.instance.placement.clip_from_model.map(|row| apply_row(&row, &positions));
        let points = [0, 1, 2].map(|corner| DVec4::from(rows.map(|row| row.0[corner])));
        let mut error = DVec4::from(rows.map(|row| row.1));
        // What `off_the_eyes_plane` in `shaders/gpu/triangles.wgsl` may change.
        let [width, height] = primitive.frame.globals.size.map(f64::from);
        let nudges = points.map(|point| {
            let least =
                (point.x.abs() * width).max(point.y.abs() * height) / f64::from(FARTHEST_CORNER);
            if point.w.abs() < least + error.w { 2.0 * least } else { 0.0 }
        });
        error.w += DVec3::from(nudges).max_element();
        Self { points, error }
    }

    pub(super) fn distances(&self, plane: DVec4) -> DVec3 {
        self.points.map(|point| plane.dot(point)).into()
    }

    /// How many planes may cut the triangle.
    pub(super) fn cuts(&self) -> usize {
        let may_cut =
            |plane: &&DVec4| self.distances(**plane).min_element() < plane.abs().dot(self.error);
        PLANES.iter().filter(may_cut).count()
    }

    /// The weights of the corners that lie on the near or the far plane, to within their error.
    pub(super) fn on_depth_planes(&self) -> impl Iterator<Item = DVec3> {
        let is_on = |point: DVec4| {
            PLANES[4..].iter().any(|plane| plane.dot(point).abs() <= plane.abs().dot(self.error))
        };
        let corners = self.points.into_iter().zip(DVec3::AXES);
        corners.filter(move |&(point, _)| point.w > 0.0 && is_on(point)).map(|(_, weights)| weights)
    }

    /// Allows for corners that are taken to the screen as they are, far outside the picture. The
    /// divide and the viewport then err in proportion to the corner's own place.
    pub(super) fn allow_for_guard_band(&mut self) {
        let farthest = self.points.iter().fold(DVec4::ZERO, |most, point| most.max(point.abs()));
        self.error += VIEWPORT * farthest * DVec4::new(1.0, 1.0, 0.0, 0.0);
    }

    /// The weights of the corners of the part that may be in view, if the view were `widened` so
    /// many times in x and in y.
    pub(super) fn clip(&self, widened: DVec2) -> Vec<DVec3> {
        let planes = PLANES.map(|plane| plane / widened.extend(1.0).extend(1.0));
        let loosened = planes.map(|plane| self.distances(plane) + plane.abs().dot(self.error));
        // Loosening must not let in what lies behind the eye.
        let ahead = self.distances(DVec4::W) - (self.error.w / 1024.0).max(f64::MIN_POSITIVE);
        let mut polygon = DVec3::AXES.to_vec();
        for distances in loosened.into_iter().chain([ahead]).filter(|it| it.min_element() < 0.0) {
            let (distance, mut kept) = (|weights: DVec3| weights.dot(distances), Vec::new());
            let cut = |a: DVec3, b: DVec3| a.lerp(b, distance(a) / (distance(a) - distance(b)));
            clip_polygon_to_boundary(&polygon, distance, cut, |corner| kept.push(corner));
            polygon = kept;
        }
        polygon
    }

    pub(super) fn project(&self, size: DVec2, weights: DVec3) -> Point {
        let [a, b, c] = self.points;
        let clip = a * weights.x + b * weights.y + c * weights.z;
        let place = (DVec2::new(clip.x, -clip.y) / clip.w + 1.0) * size / 2.0;
        Point { place, depth: clip.z / clip.w, shares: weights / clip.w }
    }

    /// Each corner's (x w, y w, w) as a column, with x and y in pixels from `place`; and bounds on
    /// the errors of the first two and of the last.
    pub(super) fn around(&self, size: DVec2, place: DVec2) -> (DMat3, [f64; 2]) {
        let [a, b, c] = self.points.map(|DVec4 { x, y, w, .. }| {
            ((DVec2::new(x, -y) + w) * size / 2.0 - place * w).extend(w)
        });
        let across = self.position_error(size)[1] * (1.0 + VIEWPORT / TRANSFORM);
        (DMat3::from_cols(a, b, c), [across, self.error.w])
    }

    pub(super) fn position_error(&self, size: DVec2) -> [f64; 2] {
        let across = (DVec2::new(self.error.x, self.error.y) + self.error.w) * size / 2.0;
        [VIEWPORT * size.max_element(), across.max_element()]
    }
}
