//! Where a primitive truly lies on the screen, in double precision, and how far from there a
//! rasterizer may put it.
//!
//! It all rests on one fact. If each corner of a triangle moves by at most `d` along each axis, then
//! so does each of its points. So the moved triangle can cover a sample only if the true one meets
//! the square of radius `d` around that sample; it must if the true one holds the whole square; and
//! what it interpolates there is the true value at some point of the square.

use glam::{DVec2, DVec3, DVec4, Vec3, Vec4};

use super::bounds::{CUT, INTERPOLATION, SLOPE, TRANSFORM, VIEWPORT};
use super::polygon::{Point, Polygon, Wedge};
use crate::clipping::clip_polygon_to_boundary;
use crate::frame::Shape;
use crate::stages::primitive::Primitive;
use crate::stages::stroke::rectangle;
use crate::stages::transform::SUBPIXEL_BITS;

/// A triangle's corners in clip space.
struct ClipCorners {
    points: [DVec4; 3],
    /// A bound on the error of each coordinate, when it is worked out in `f32`.
    error: DVec4,
}

/// The part of a primitive that may be in view.
pub(super) struct Outline<'a> {
    pub primitive: Primitive<'a>,
    pub polygon: Polygon,
    /// Whether hardware may cut it up, into triangles of its own choice.
    pub clipped: bool,
    /// Every triangle that it could be drawn with.
    wedges: Vec<Wedge>,
    /// A point may move by `play[0] + play[1] / w` pixels through arithmetic alone.
    play: [f64; 2],
    snap: f64,
    /// Depth may be off by `(depth_error[0] + depth_error[1] * depth) / w`.
    depth_error: [f64; 2],
    /// Each corner's distance from the section plane, and a bound on its error.
    section: Option<(DVec3, f64)>,
}

/// How exact a primitive is near one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Play {
    /// How far it may have moved along each axis, in pixels.
    pub distance: f64,
    /// The height of the thinnest triangle that may be drawn there.
    pub thickness: f64,
    /// The share of a value's range that may be lost in its slopes. Infinite on a triangle so thin
    /// that rounding alone decides its plane.
    pub blur: f64,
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
    fn new(primitive: &Primitive) -> Self {
        let positions = positions(primitive);
        let rows = primitive.layer.placement.clip_from_model.map(|row| apply_row(&row, &positions));
        Self {
            points: [0, 1, 2].map(|corner| rows.map(|row| row.0[corner]).into()),
            error: rows.map(|row| row.1).into(),
        }
    }

    fn distances(&self, plane: DVec4) -> DVec3 {
        self.points.map(|point| plane.dot(point)).into()
    }

    /// How many planes may cut the triangle.
    fn cuts(&self) -> usize {
        let may_cut =
            |plane: &&DVec4| self.distances(**plane).min_element() < plane.abs().dot(self.error);
        PLANES.iter().filter(may_cut).count()
    }

    /// The weights of the corners of the part that may be in view.
    fn clip(&self) -> Vec<DVec3> {
        let loosened = PLANES.map(|plane| self.distances(plane) + plane.abs().dot(self.error));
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

    fn project(&self, size: DVec2, weights: DVec3) -> Point {
        let [a, b, c] = self.points;
        let clip = a * weights.x + b * weights.y + c * weights.z;
        let place = (DVec2::new(clip.x, -clip.y) / clip.w + 1.0) * size / 2.0;
        Point { place, depth: clip.z / clip.w, shares: weights / clip.w }
    }

    fn play(&self, size: DVec2) -> [f64; 2] {
        let across = (DVec2::new(self.error.x, self.error.y) + self.error.w) * size / 2.0;
        [VIEWPORT * size.max_element(), across.max_element()]
    }
}

fn picture_size(primitive: &Primitive) -> DVec2 {
    primitive.frame.globals.size.map(f64::from).into()
}

/// A box that holds all that may be drawn of a primitive: much quicker to find than its outline.
pub(super) fn rough_bounds(primitive: Primitive, snap: f64) -> Option<[DVec2; 2]> {
    if primitive.layer.shape == Shape::Triangles {
        let (corners, size) = (ClipCorners::new(&primitive), picture_size(&primitive));
        if corners.cuts() == 0 {
            let [a, b, c] = DVec3::AXES.map(|weights| corners.project(size, weights).place);
            let [fixed, near] = corners.play(size);
            let margin = snap + fixed + 2.0 * near / corners.distances(DVec4::W).min_element();
            return Some([a.min(b).min(c) - margin, a.max(b).max(c) + margin]);
        }
    }
    let outline = Outline::new(primitive, snap)?;
    let ([low, high], margin) = (outline.polygon.bounds, outline.greatest_distance());
    Some([low - margin, high + margin])
}

impl<'a> Outline<'a> {
    /// `snap` is the farthest that snapping moves a corner along an axis, in pixels.
    /// `None` if the primitive is surely out of view.
    pub(super) fn new(primitive: Primitive<'a>, snap: f64) -> Option<Self> {
        let size = picture_size(&primitive);
        if primitive.layer.shape == Shape::Strokes {
            // Every back end is handed these same corners.
            let corners =
                rectangle(&primitive.segment()?, primitive.paint().width).map(|corner| Point {
                    place: DVec2::new(corner.x.into(), corner.y.into())
                        / f64::from(1 << SUBPIXEL_BITS),
                    depth: corner.depth.into(),
                    shares: DVec3::X,
                });
            let polygon = Polygon::new(corners.to_vec())?;
            let clipped =
                polygon.bounds[0].min_element() < 0.0 || polygon.bounds[1].cmpgt(size).any();
            let cuts = if clipped { 4.0 * CUT } else { 0.0 };
            let play = [(VIEWPORT + TRANSFORM + cuts) * size.max_element(), 0.0];
            let (wedges, depth_error) = (polygon.wedges(), [0.0, cuts]);
            return Some(Self {
                primitive,
                polygon,
                clipped,
                wedges,
                play,
                snap,
                depth_error,
                section: None,
            });
        }
        let (mut corners, placement) = (ClipCorners::new(&primitive), &primitive.layer.placement);
        let section = (placement.sectioned != 0)
            .then(|| apply_row(&placement.section, &positions(&primitive)));
        let cuts = corners.cuts();
        corners.error *= 1.0 + cuts as f64 * CUT / TRANSFORM;
        let points = corners.clip().into_iter().map(|weights| corners.project(size, weights));
        let polygon = Polygon::new(points.collect())?;
        Some(Self {
            primitive,
            wedges: polygon.wedges(),
            polygon,
            clipped: cuts > 0,
            play: corners.play(size),
            snap,
            depth_error: [corners.error.z, corners.error.w],
            section: section
                .map(|(kept, error)| (kept, error * (1.0 + cuts as f64 * CUT / TRANSFORM))),
        })
    }

    fn greatest_distance(&self) -> f64 {
        self.snap + self.play[0] + self.play[1] * self.polygon.inverse_w[1]
    }

    /// Whether it may cover any point within `radius` of a place.
    pub(super) fn may_touch(&self, place: DVec2, radius: f64) -> bool {
        self.polygon.touches(place, radius + self.greatest_distance())
    }

    /// How exact it is within `radius` of a place.
    pub(super) fn play_at(&self, place: DVec2, radius: f64) -> Play {
        let [least, most] = self.polygon.inverse_w;
        let spread = self.polygon.spread(radius + self.greatest_distance(), Point::inverse_w);
        let inverse_w = (self.polygon.at(place).inverse_w() + spread).clamp(least, most);
        let arithmetic = self.play[0] + self.play[1] * inverse_w;
        let distance = self.snap + arithmetic;
        let (mut thickness, mut aspect) = (self.polygon.thickness, 1.0_f64);
        for wedge in &self.wedges {
            if self.wedges.len() == 1 || wedge.touches(place, radius + distance) {
                (thickness, aspect) =
                    (thickness.min(wedge.height), aspect.max(wedge.length / wedge.height));
            }
        }
        let blur = if thickness > 4.0 * arithmetic { SLOPE * aspect } else { f64::INFINITY };
        Play { distance, thickness, blur, inverse_w }
    }

    /// Whether it is dropped for facing away, when it runs in the given sense.
    pub(super) fn is_culled(&self, sense: f64) -> bool {
        sense * f64::from(self.primitive.facing()) > 0.0
    }

    /// `None` if it surely does not cover the sample.
    pub(super) fn reach(&self, sample: DVec2) -> Option<Reach> {
        let play = self.play_at(sample, 0.0);
        let culled = self.is_culled(self.polygon.sense);
        if !self.polygon.touches(sample, play.distance) || (culled && play.is_firm()) {
            return None;
        }
        let here = self.polygon.at(sample);
        let [least, most] = self.polygon.depth;
        let rounding = (self.depth_error[0] + self.depth_error[1] * most.min(1.0)) * play.inverse_w
            + INTERPOLATION * most;
        let error = self.polygon.spread(play.radius(), |point| point.depth)
            + rounding * play.leverage()
            + play.blur * (most - least);
        let depth =
            if error.is_finite() { [here.depth - error, here.depth + error] } else { [0.0, 1.0] };
        let mut cut = depth[0] <= 0.0 || depth[1] >= 1.0;
        if let Some((corners, error)) = self.section {
            // Divided by w, the distance from the section plane is linear on the screen.
            let kept = |point: &Point| point.shares.dot(corners);
            let size = corners.abs().max_element();
            let error = self.polygon.spread(play.radius(), kept)
                + ((error + INTERPOLATION * size) * play.leverage() + play.blur * 2.0 * size)
                    * play.inverse_w;
            if kept(&here) < -error {
                return None;
            }
            cut |= !error.is_finite() || kept(&here) <= error;
        }
        let sure = !cut && !culled && self.polygon.holds(sample, play.distance);
        Some(Reach { sample, sure, cut, depth, play })
    }
}

impl Play {
    /// Whether the triangle is too thick for its corners to cross over and show its other side.
    pub(super) fn is_firm(&self) -> bool {
        self.thickness > 2.0 * std::f64::consts::SQRT_2 * self.distance
    }

    /// How many times the corners' errors count. Hardware may fit its planes to the corners before
    /// it snaps them; a sample that snapping brings into a sliver then lies far outside them.
    fn leverage(&self) -> f64 {
        1.0 + 2.0 * std::f64::consts::SQRT_2 * self.distance / self.thickness
    }

    /// How far from a sample the point may lie whose values it gets. That leverage acts on errors
    /// of arithmetic, which are under a quarter of the thickness, so it adds less than `distance`.
    pub(super) fn radius(&self) -> f64 {
        self.distance * self.leverage().min(2.0)
    }
}
