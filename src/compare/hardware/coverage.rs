//! Whether a primitive may, or must, cover a sample, and how deep it may be there.
//!
//! It all rests on one fact. If each corner of a triangle moves by at most `d` along each axis, then
//! so does each of its points. So the moved triangle can cover a sample only if the true one meets
//! the square of radius `d` around that sample; it must if the true one holds the whole square; and
//! what it interpolates there is the true value at some point of the square.

use std::f64::consts::SQRT_2;

use glam::DVec2;

use super::bounds::{INTERPOLATION, SLOPE};
use super::outline::Outline;
use super::polygon::Point;

/// How exact a primitive is near one place. Lengths are in pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precision {
    /// How far it may have moved along each axis.
    pub distance: f64,
    /// How far from a sample the point may lie whose values the sample gets.
    pub radius: f64,
    /// The share of a value's range that may be lost in its slopes. Infinite on a triangle so thin
    /// that rounding alone decides its plane.
    pub slope_error: f64,
    /// The same for its range among the outline's outer corners.
    pub outer_slope_error: f64,
    /// The height of the thinnest triangle that may be drawn there.
    thickness: f64,
    inverse_w: f64,
}

/// What a primitive may do at a sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coverage {
    pub sample: DVec2,
    /// Whether it covers the sample however it is rounded.
    pub sure: bool,
    /// Whether the near, far or section plane may remove it there.
    pub cut: bool,
    /// Its least and greatest depth.
    pub depth: [f64; 2],
    /// The same, unless no bound holds and `depth` allows anything. Then it is its corners' range.
    pub bounded_depth: [f64; 2],
    pub precision: Precision,
}

impl Precision {
    /// Whether the triangle is too thick for its corners to cross over and show its other side.
    pub(super) fn keeps_winding(&self) -> bool {
        self.thickness > 2.0 * SQRT_2 * self.distance
    }

    /// The share by which moving the corners may stretch the triangle, and so change its slopes.
    pub(super) fn stretch(&self) -> f64 {
        let stretch = 3.0 * SQRT_2 * self.distance / self.thickness + self.slope_error;
        if stretch < 1.0 { stretch / (1.0 - stretch) } else { f64::INFINITY }
    }

    /// How many times the corners' errors count at a point this far outside the triangle.
    fn leverage(&self, outside: f64) -> f64 {
        1.0 + 2.0 * SQRT_2 * outside / self.thickness
    }
}

impl Coverage {
    /// Whether a depth is within a true bound.
    pub(super) fn bounds(&self, depth: f32) -> bool {
        (self.bounded_depth[0]..=self.bounded_depth[1]).contains(&depth.into())
    }
}

impl Outline<'_> {
    /// How exact it is within `radius` of a place.
    pub(super) fn precision_at(&self, place: DVec2, radius: f64) -> Precision {
        let (here, [least, most]) = (self.polygon.at(place), self.polygon.inverse_w);
        let spread = self.polygon.spread(radius + self.greatest_distance(), Point::inverse_w);
        let inverse_w = (here.inverse_w() + spread).clamp(least, most);
        let arithmetic = self.position_error[0] + self.position_error[1] * inverse_w;
        let distance = self.quirks.snap() + arithmetic;
        let (mut thickness, mut aspect) = (self.polygon.thickness, 1.0_f64);
        for triangle in &self.sub_triangles {
            if self.sub_triangles.len() == 1 || triangle.touches(place, radius + distance) {
                (thickness, aspect) =
                    (thickness.min(triangle.height), aspect.max(triangle.length / triangle.height));
            }
        }
        let has_plane =
            thickness > 4.0 * arithmetic && self.uncut_slope_error.is_none_or(|error| error < 1.0);
        let slope_error = if has_plane { SLOPE * aspect } else { f64::INFINITY };
        let outer_slope_error = match self.uncut_slope_error {
            Some(uncut) if self.quirks.guard_band => uncut.max(slope_error),
            uncut => uncut.unwrap_or(slope_error),
        };
        let mut precision = Precision {
            distance,
            radius: distance,
            slope_error,
            outer_slope_error,
            thickness,
            inverse_w,
        };
        // Hardware may fit its planes before it snaps, so that a sample that snapping brings into a
        // sliver lies far outside them. Arithmetic's errors then count many times, but being under a
        // quarter of the thickness, they add less than `distance`.
        precision.radius *= precision.leverage(distance).min(2.0);
        // Or it may fit them to the snapped corners of the uncut triangle. One behind the eye has a
        // negative weight on the screen, so the weights' sizes add up to more than one.
        precision.radius += 2.0 * distance * here.shares.abs().dot(self.behind);
        precision
    }

    /// Whether it is dropped for facing away, when it has the given winding.
    pub(super) fn is_culled(&self, winding: f64) -> bool {
        winding * f64::from(self.primitive.facing()) > 0.0
    }

    /// `None` if it surely does not cover the sample. `mirrored` says that the depth attachment gets
    /// its value from across the pixel's middle; a sample that is drawn apart is spared that.
    pub(super) fn coverage_at(&self, sample: DVec2, mirrored: bool) -> Option<Coverage> {
        let precision = self.precision_at(sample, 0.0);
        let culled = self.is_culled(self.polygon.winding);
        if !self.polygon.touches(sample, precision.distance)
            || (culled && precision.keeps_winding())
        {
            return None;
        }
        let from_centre = sample - (sample.floor() + 0.5);
        let [mut depth, mut bounded_depth] = self.depth_ranges(sample, &precision, 0.0, 0.0);
        let mut cut = depth[0] <= 0.0 || depth[1] >= 1.0;
        if mirrored && !self.quirks.shades_samples && from_centre.x != 0.0 {
            let shift = 2.0 * from_centre.x;
            let (mirror, astray) = (sample - DVec2::X * shift, shift.abs() * precision.stretch());
            [depth, bounded_depth] = self.depth_ranges(mirror, &precision, shift.abs(), astray);
            cut |= depth[0] <= 0.0;
        }
        if let Some((corners, error)) = self.section {
            // Divided by w, the distance from the section plane is linear on the screen.
            let kept = |point: &Point| point.shares.dot(corners);
            let (here, size) = (kept(&self.polygon.at(sample)), corners.abs().max_element());
            let rounding = (error + INTERPOLATION * size) * precision.leverage(precision.distance);
            let error = self.polygon.spread(precision.radius, kept)
                + (rounding + 2.0 * size * precision.slope_error) * precision.inverse_w
                + self.outer_error(&precision, kept);
            if here < -error {
                return None;
            }
            cut |= !error.is_finite() || here <= error;
        }
        let sure = !cut && !culled && self.polygon.holds(sample, precision.distance);
        Some(Coverage { sample, sure, cut, depth, bounded_depth, precision })
    }

    /// What a value may lose to a plane that is fitted to the outer corners.
    fn outer_error(&self, precision: &Precision, value: impl Fn(&Point) -> f64) -> f64 {
        let values = self.outer_corners.iter().map(|corner| [value(corner); 2]);
        values.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).map_or(0.0, |[least, most]| {
            precision.outer_slope_error * (most - least) + INTERPOLATION * most.max(-least)
        })
    }

    /// A coverage's `depth` and `bounded_depth`, for a place whose value is worked out up to `outside`
    /// pixels beyond the triangle, and which may thus be `astray` by more than usual.
    fn depth_ranges(
        &self,
        place: DVec2,
        precision: &Precision,
        outside: f64,
        astray: f64,
    ) -> [[f64; 2]; 2] {
        let [least, most] = self.polygon.depth;
        let rounding = (self.depth_error[0] + self.depth_error[1] * most.min(1.0))
            * precision.inverse_w
            + INTERPOLATION * most;
        let error = self.polygon.spread(precision.radius + astray, |point| point.depth)
            + rounding * precision.leverage(precision.distance + outside)
            + precision.slope_error * (most - least)
            + self.outer_error(precision, |point| point.depth);
        let depth = self.polygon.at(place).depth;
        if error.is_finite() {
            [[depth - error, depth + error].map(|it| it.clamp(0.0, 1.0)); 2]
        } else {
            [[0.0, 1.0], [least - rounding, most + rounding]]
        }
    }
}
