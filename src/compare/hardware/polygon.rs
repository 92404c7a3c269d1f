//! Flat convex polygons on the screen, in pixels, that carry depth and weights.

use glam::{DVec2, DVec3};

use crate::clipping::clip_polygon_to_boundary;

/// An edge shorter than this many pixels is a repeated corner, and has no direction.
const SHORTEST_EDGE: f64 = 1e-7;

/// A point of a primitive's plane. Every field is linear on the screen.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub place: DVec2,
    pub depth: f64,
    /// The weights of the primitive's three corners, divided by w.
    pub shares: DVec3,
}

pub(super) struct Polygon {
    pub corners: Vec<Point>,
    /// 1 if the corners run clockwise as seen, else -1.
    pub winding: f64,
    pub bounds: [DVec2; 2],
    /// The least and greatest value at a corner.
    pub depth: [f64; 2],
    pub inverse_w: [f64; 2],
    /// The height of the largest triangle in a fan of it.
    pub thickness: f64,
    /// The change for a step of one pixel in x and in y; zero if there is no area.
    slope: [Point; 2],
}

/// A triangle between three corners of a polygon.
pub(super) struct SubTriangle {
    corners: [Point; 3],
    winding: f64,
    /// The longest side, and the height above it.
    pub length: f64,
    pub height: f64,
}

impl Point {
    pub(super) fn inverse_w(&self) -> f64 {
        self.shares.element_sum()
    }

    fn plus(self, other: Self, factor: f64) -> Self {
        Self {
            place: self.place + other.place * factor,
            depth: self.depth + other.depth * factor,
            shares: self.shares + other.shares * factor,
        }
    }

    pub(super) fn lerp(self, other: Self, t: f64) -> Self {
        self.plus(other.plus(self, -1.0), t)
    }
}

/// The least distance by which a place lies inside an edge, measured along the axes.
fn inset(corners: &[Point], winding: f64, place: DVec2) -> f64 {
    let mut least = f64::INFINITY;
    for (index, from) in corners.iter().enumerate() {
        let edge = corners[(index + 1) % corners.len()].place - from.place;
        let length = edge.abs().element_sum();
        if length > SHORTEST_EDGE {
            least = least.min(winding * edge.perp_dot(place - from.place) / length);
        }
    }
    least
}

impl SubTriangle {
    pub(super) fn new(corners: [Point; 3]) -> Self {
        let [a, b, c] = corners.map(|corner| corner.place);
        let area = (b - a).perp_dot(c - a);
        let length =
            a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a)).sqrt();
        let height = area.abs() / length.max(SHORTEST_EDGE);
        Self { corners, winding: area.signum(), length, height }
    }

    pub(super) fn touches(&self, place: DVec2, radius: f64) -> bool {
        inset(&self.corners, self.winding, place) >= -radius
    }
}

impl Polygon {
    /// `None` with fewer than three corners.
    pub(super) fn new(corners: Vec<Point>) -> Option<Self> {
        let (&first, rest) = corners.split_first()?;
        let fan = rest.windows(2).map(|pair| SubTriangle::new([first, pair[0], pair[1]]));
        let largest = fan.max_by(|a, b| (a.height * a.length).total_cmp(&(b.height * b.length)))?;
        let [to_b, to_c] = [1, 2].map(|corner| largest.corners[corner].plus(first, -1.0));
        let area = to_b.place.perp_dot(to_c.place);
        let inverse_area = if largest.height > SHORTEST_EDGE { area.recip() } else { 0.0 };
        let mix = |b: f64, c: f64| {
            Point::default().plus(to_b, b * inverse_area).plus(to_c, c * inverse_area)
        };
        let range = |value: fn(&Point) -> f64| {
            rest.iter()
                .map(value)
                .fold([value(&first); 2], |[low, high], it| [low.min(it), high.max(it)])
        };
        let (across, down) = (range(|point| point.place.x), range(|point| point.place.y));
        Some(Self {
            winding: largest.winding,
            bounds: [0, 1].map(|end| DVec2::new(across[end], down[end])),
            depth: range(|point| point.depth),
            inverse_w: range(Point::inverse_w),
            thickness: largest.height,
            slope: [mix(to_c.place.y, -to_b.place.y), mix(-to_c.place.x, to_b.place.x)],
            corners,
        })
    }

    /// Every triangle between three of the corners.
    pub(super) fn sub_triangles(&self) -> Vec<SubTriangle> {
        let triples = (0..self.corners.len())
            .flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| [a, b, c])));
        triples.map(|triple| SubTriangle::new(triple.map(|corner| self.corners[corner]))).collect()
    }

    /// The point of the plane at a place, which may lie outside the polygon.
    pub(super) fn at(&self, place: DVec2) -> Point {
        let offset = place - self.corners[0].place;
        self.corners[0].plus(self.slope[0], offset.x).plus(self.slope[1], offset.y)
    }

    /// How much a linear value changes within `radius` along each axis.
    pub(super) fn spread(&self, radius: f64, value: impl Fn(&Point) -> f64) -> f64 {
        (value(&self.slope[0]).abs() + value(&self.slope[1]).abs()) * radius
    }

    /// Whether it meets the square of this radius around a place.
    pub(super) fn touches(&self, place: DVec2, radius: f64) -> bool {
        (self.bounds[0] - place).max(place - self.bounds[1]).max_element() <= radius
            && inset(&self.corners, self.winding, place) >= -radius
    }

    /// Whether it holds all of that square.
    pub(super) fn holds(&self, place: DVec2, radius: f64) -> bool {
        self.thickness > SHORTEST_EDGE && inset(&self.corners, self.winding, place) > radius
    }

    /// The corners of that square, as points of the plane.
    pub(super) fn square(&self, place: DVec2, radius: f64) -> Vec<Point> {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        corners.map(|corner| self.at(place + DVec2::from(corner) * radius)).to_vec()
    }

    /// The corners of the polygon's part inside that square.
    pub(super) fn within(&self, place: DVec2, radius: f64) -> Vec<Point> {
        self.within_box(place, DVec2::splat(radius))
    }

    /// The same for a box that reaches `radii` from its centre.
    pub(super) fn within_box(&self, centre: DVec2, radii: DVec2) -> Vec<Point> {
        let mut part = self.corners.clone();
        for outward in [DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y] {
            let radius = outward.abs().dot(radii);
            let distance = |point: Point| radius - outward.dot(point.place - centre);
            let cut = |a: Point, b: Point| a.lerp(b, distance(a) / (distance(a) - distance(b)));
            let mut kept = Vec::new();
            clip_polygon_to_boundary(&part, distance, cut, |corner| kept.push(corner));
            part = kept;
        }
        part
    }
}
