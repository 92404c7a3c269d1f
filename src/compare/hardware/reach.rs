//! Whether a primitive may, or must, cover a sample, and how deep it may be there.
//!
//! It all rests on one fact. If each corner of a triangle moves by at most `d` along each axis, then
//! so does each of its points. So the moved triangle can cover a sample only if the true one meets
//! the square of radius `d` around that sample; it must if the true one holds the whole square; and
//! what it interpolates there is the true value at some point of the square.

use std::f64::consts::SQRT_2;

use glam::{DVec2, DVec3};

use super::bounds::{INTERPOLATION, SLOPE};
use super::outline::Outline;
use super::polygon::Point;

/// How exact a primitive is near one place. Lengths are in pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Play {
    /// How far it may have moved along each axis.
    pub distance: f64,
    /// How far from a sample the point may lie whose values the sample gets.
    pub radius: f64,
    /// The share of a value's range that may be lost in its slopes. Infinite on a triangle so thin
    /// that rounding alone decides its plane.
    pub blur: f64,
    /// The height of the thinnest triangle that may be drawn there.
    thickness: f64,
    inverse_w: f64,
}

/// What a primitive may do at a sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub sample: DVec2,
    /// Whether it covers the sample however it is rounded.
    pub sure: bool,
    /// Whether the near, far or section plane may remove it there.
    pub cut: bool,
    /// Its least and greatest depth.
    pub depth: [f64; 2],
    pub play: Play,
}

impl Play {
    /// Whether the triangle is too thick for its corners to cross over and show its other side.
    pub(super) fn is_firm(&self) -> bool {
        self.thickness > 2.0 * SQRT_2 * self.distance
    }

    /// The share by which moving the corners may stretch the triangle, and so change its slopes.
    pub(super) fn strain(&self) -> f64 {
        let strain = 3.0 * SQRT_2 * self.distance / self.thickness + self.blur;
        if strain < 1.0 { strain / (1.0 - strain) } else { f64::INFINITY }
    }

    /// How many times the corners' errors count at a point this far outside the triangle.
    fn leverage(&self, outside: f64) -> f64 {
        1.0 + 2.0 * SQRT_2 * outside / self.thickness
    }
}

impl Outline<'_> {
    /// How exact it is within `radius` of a place.
    pub(super) fn play_at(&self, place: DVec2, radius: f64) -> Play {
        let (here, [least, most]) = (self.polygon.at(place), self.polygon.inverse_w);
        let spread = self.polygon.spread(radius + self.greatest_distance(), Point::inverse_w);
        let inverse_w = (here.inverse_w() + spread).clamp(least, most);
        let arithmetic = self.play[0] + self.play[1] * inverse_w;
        let distance = self.habits.snap() + arithmetic;
        let (mut thickness, mut aspect) = (self.polygon.thickness, 1.0_f64);
        for wedge in &self.wedges {
            if self.wedges.len() == 1 || wedge.touches(place, radius + distance) {
                (thickness, aspect) =
                    (thickness.min(wedge.height), aspect.max(wedge.length / wedge.height));
            }
        }
        let has_plane =
            thickness > 4.0 * arithmetic && self.uncut.is_none_or(|(_, blur)| blur < 1.0);
        let blur = if has_plane { SLOPE * aspect } else { f64::INFINITY };
        let mut play = Play { distance, radius: distance, blur, thickness, inverse_w };
        // Hardware may fit its planes before it snaps, so that a sample that snapping brings into a
        // sliver lies far outside them. Arithmetic's errors then count many times, but being under a
        // quarter of the thickness, they add less than `distance`.
        play.radius *= play.leverage(distance).min(2.0);
        // Or it may fit them to the snapped corners of the uncut triangle. One behind the eye has a
        // negative weight on the screen, so the weights' sizes add up to more than one.
        play.radius += 2.0 * distance * here.shares.abs().dot(self.behind);
        play
    }

    /// Whether it is dropped for facing away, when it runs in the given sense.
    pub(super) fn is_culled(&self, sense: f64) -> bool {
        sense * f64::from(self.primitive.facing()) > 0.0
    }

    /// `None` if it surely does not cover the sample. `mirrored` says that the depth attachment gets
    /// its value from across the pixel's middle; a sample that is drawn apart is spared that.
    pub(super) fn reach(&self, sample: DVec2, mirrored: bool) -> Option<Reach> {
        let play = self.play_at(sample, 0.0);
        let culled = self.is_culled(self.polygon.sense);
        if !self.polygon.touches(sample, play.distance) || (culled && play.is_firm()) {
            return None;
        }
        let from_centre = sample - (sample.floor() + 0.5);
        let mut depth = self.depth_range(sample, &play, 0.0, 0.0);
        let mut cut = depth[0] <= 0.0 || depth[1] >= 1.0;
        if mirrored && !self.habits.shades_samples && from_centre.x != 0.0 {
            let shift = 2.0 * from_centre.x;
            depth = self.depth_range(
                sample - DVec2::X * shift,
                &play,
                shift.abs(),
                shift.abs() * play.strain(),
            );
            cut |= depth[0] <= 0.0;
        }
        if let Some((corners, error)) = self.section {
            // Divided by w, the distance from the section plane is linear on the screen.
            let kept = |point: &Point| point.shares.dot(corners);
            let (here, size) = (kept(&self.polygon.at(sample)), corners.abs().max_element());
            let rounding = (error + INTERPOLATION * size) * play.leverage(play.distance);
            let error = self.polygon.spread(play.radius, kept)
                + (rounding + 2.0 * size * play.blur) * play.inverse_w
                + self.uncut_error(kept);
            if here < -error {
                return None;
            }
            cut |= !error.is_finite() || here <= error;
        }
        let sure = !cut && !culled && self.polygon.holds(sample, play.distance);
        Some(Reach { sample, sure, cut, depth, play })
    }

    /// What a value may lose to a plane that is fitted to the uncut corners.
    fn uncut_error(&self, value: impl Fn(&Point) -> f64) -> f64 {
        self.uncut.map_or(0.0, |(corners, blur)| {
            let values = DVec3::from(corners.each_ref().map(value));
            blur * (values.max_element() - values.min_element())
                + INTERPOLATION * values.abs().max_element()
        })
    }

    /// For a place whose value is worked out up to `outside` beyond the triangle, and which may thus
    /// be `astray` more than usual.
    fn depth_range(&self, place: DVec2, play: &Play, outside: f64, astray: f64) -> [f64; 2] {
        let [least, most] = self.polygon.depth;
        let rounding = (self.depth_error[0] + self.depth_error[1] * most.min(1.0)) * play.inverse_w
            + INTERPOLATION * most;
        let error = self.polygon.spread(play.radius + astray, |point| point.depth)
            + rounding * play.leverage(play.distance + outside)
            + play.blur * (most - least)
            + self.uncut_error(|point| point.depth);
        let depth = self.polygon.at(place).depth;
        if error.is_finite() {
            [depth - error, depth + error].map(|it| it.clamp(0.0, 1.0))
        } else {
            [0.0, 1.0]
        }
    }
}
