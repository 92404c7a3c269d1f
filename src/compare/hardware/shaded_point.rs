//! Checks, from the geometry alone, the point at which the stages shade a triangle.
//!
//! The colour that the exact back ends give is one of those that a pixel may have only if this check
//! passes. It inverts the matrix of the corners in `f64`, and so shares no step with the stages.

use glam::{DMat3, DVec2, DVec3, Vec2, Vec3};

use super::bounds::{AREA, FOOTPRINT, INTERPOLATION, REACH};
use super::centre_of;
use super::corners::ClipCorners;
use crate::frame::TEXTURED;
use crate::stages::classic::texture::Footprint;
use crate::stages::primitive::{Interpolated, Primitive};

/// A point with a smaller weight than this lies on the opposite edge.
const ON_EDGE: f64 = 1e-9;
/// If rounding may change a triangle's area by this share, its slopes and its side have no bound.
const MOST_DOUBT: f64 = 0.25;

/// How a value stands to its bound, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Within,
    /// It is not where it should be, but rounding alone decides it.
    Unbounded,
    Outside,
}

impl Standing {
    fn of(is_within: bool, has_bound: bool) -> Self {
        match (is_within, has_bound) {
            (true, _) => Self::Within,
            (false, false) => Self::Unbounded,
            (false, true) => Self::Outside,
        }
    }
}

/// A triangle around a pixel's centre, and the weights that the stages gave its corners there.
struct ShadedPoint {
    /// Each column is a corner's (x w, y w, w), with x and y in pixels from the centre.
    corners: DMat3,
    /// Bounds on the errors of x w and y w, and of w.
    error: [f64; 2],
    /// For each corner, the area between the centre and the opposite edge, and a bound on its error.
    areas: DVec3,
    area_errors: DVec3,
    weights: DVec3,
}

/// Whether the stages have found the right point, side and footprints for a pixel.
pub(super) fn check(primitive: &Primitive, pixel: [u32; 2], found: &Interpolated) -> Standing {
    let globals = &primitive.frame.globals;
    let size = globals.size.map(f64::from).into();
    let (corners, error) = ClipCorners::new(primitive).around(size, centre_of(pixel));
    let (x, y) = (corners.row(0), corners.row(1));
    let [forward, backward] = [[1, 2, 0], [2, 0, 1]]
        .map(|order| [x, y].map(|row| DVec3::from(order.map(|corner| row[corner].abs()))));
    let point = ShadedPoint {
        corners,
        error,
        areas: x.cross(y),
        area_errors: AREA * (forward[0] * backward[1] + backward[0] * forward[1]),
        weights: Vec3::from(found.weights.to_array()).as_dvec3(),
    };

    // With y pointing down, the determinant is negative for corners that run anticlockwise.
    let side = -corners.determinant().signum() as f32 * primitive.instance.placement.winding;
    let (inverse, place) = (corners.inverse(), point.place(globals.samples));
    let doubt = point.doubt(&inverse);
    let mut is_right = found.facet.side == side;
    if primitive.material().has(TEXTURED) {
        let first = primitive.corners().map(|corner| corner.uv);
        let second = primitive.extras().map_or(first, |extras| extras.map(|extra| extra.uv));
        is_right &= [first, second].iter().zip(&found.footprints).all(|(uvs, footprint)| {
            point.has_footprint(&inverse, doubt.min(MOST_DOUBT), uvs, footprint)
        });
    }
    place.max(Standing::of(is_right, doubt < MOST_DOUBT))
}

impl ShadedPoint {
    fn is_on_edge(&self) -> bool {
        self.weights.min_element() < ON_EDGE
    }

    /// The point must be the centre, or a point of an edge within `REACH` of it.
    fn place(&self, samples: u32) -> Standing {
        let Self { corners, error, areas, area_errors, weights } = *self;
        if weights.min_element() < 0.0 || (weights.element_sum() - 1.0).abs() > INTERPOLATION {
            return Standing::Outside;
        }
        let (point, reach) = (corners * weights, if self.is_on_edge() { REACH } else { 0.0 });
        let beyond = point.truncate().length() - reach * point.z;
        let inner_areas = (areas * corners.determinant().signum()).max(DVec3::ZERO).element_sum();
        let weight_errors =
            area_errors / inner_areas.max(f64::MIN_POSITIVE) + INTERPOLATION * weights;
        let sizes = corners.row(0).abs() + corners.row(1).abs() + corners.row(2).abs();
        let rounding = 2.0 * error[0] + error[1] + weight_errors.dot(sizes);
        // With one sample, a point that snapping has left outside a sliver is not kept close.
        let has_bound = beyond > rounding && !(samples == 1 && self.is_on_edge());
        Standing::of(beyond <= rounding.min(point.z), has_bound)
    }

    /// The share by which rounding may change the determinant.
    fn doubt(&self, inverse: &DMat3) -> f64 {
        let [across, down, here] = [0, 1, 2].map(|at| inverse.col(at).abs().element_sum());
        let cancelled = self.area_errors.dot(self.corners.row(2).abs());
        self.error[0] * (across + down)
            + self.error[1] * here
            + cancelled / self.corners.determinant().abs()
    }

    /// Whether a footprint has the texture coordinates of the point, and their slopes there.
    fn has_footprint(
        &self,
        inverse: &DMat3,
        doubt: f64,
        uvs: &[[f32; 2]; 3],
        found: &Footprint<f32>,
    ) -> bool {
        let wide = |uv: [f32; 2]| Vec2::from(uv).as_dvec2();
        let [a, b, c] = uvs.map(wide);
        let weigh = |weights: DVec3| a * weights.x + b * weights.y + c * weights.z;
        let (uv, w) = (weigh(self.weights), self.weights.dot(self.corners.row(2)));
        let rounding = 2.0 * INTERPOLATION * a.abs().max(b.abs()).max(c.abs()).max_element();
        // The inverse's columns are the weights over w: their slopes, and their values at the centre.
        let slopes = [inverse.x_axis, inverse.y_axis];
        let steps: [DVec2; 2] = slopes.map(|it| (weigh(it) - uv * it.element_sum()) * w);
        let slack = (FOOTPRINT + 2.0 * doubt) * steps[0].length().max(steps[1].length())
            + rounding * w * (slopes[0].abs() + slopes[1].abs()).element_sum();
        let is_scaled_by = |scale: f64| {
            let is_near = |(step, found): (&DVec2, [f32; 2])| {
                wide(found).distance(*step * scale) <= slack * scale.max(1.0)
            };
            steps.iter().zip([found.per_x, found.per_y]).all(is_near)
        };
        // A point that has only had its negative weights dropped gets slopes that are divided by the
        // sum of the others, as those are on the screen.
        let inner = inverse.z_axis.max(DVec3::ZERO).dot(self.corners.row(2));
        wide(found.uv).distance(uv) <= rounding
            && (is_scaled_by(1.0) || (self.is_on_edge() && is_scaled_by(inner.recip())))
    }
}
