//! Answers questions about polygons: which side, how large, convex or not, inside or outside.

use glam::DVec2;

use super::choice::choice;

choice! {
    /// Which parts of a polygon that crosses itself, or has several outlines, are inside.
    FillRule {
        /// Those from which a ray crosses an odd number of edges.
        EvenOdd = "even-odd",
        /// Those that the outline winds around.
        Nonzero = "nonzero",
    }
}

impl FillRule {
    /// Whether a point with this winding number is inside.
    pub const fn includes(self, winding: i32) -> bool {
        match self {
            Self::EvenOdd => winding & 1 == 1,
            Self::Nonzero => winding != 0,
        }
    }
}

/// The cross product AP × AB: negative if `point` lies left of the line from `a` to `b`, positive
/// if right, and zero if on it.
pub fn side(a: DVec2, b: DVec2, point: DVec2) -> f64 {
    (point - a).perp_dot(b - a)
}

/// The area by the shoelace formula: positive if the vertices run anticlockwise.
pub fn signed_area(polygon: &[DVec2]) -> f64 {
    polygon.windows(2).fold(0.0, |sum, pair| sum - side(polygon[0], pair[0], pair[1])) * 0.5
}

/// Whether the polygon has area, always turns the same way, and goes round once.
pub fn is_convex(polygon: &[DVec2]) -> bool {
    let moves: Vec<DVec2> =
        edges(polygon).map(|[a, b]| b - a).filter(|&d| d != DVec2::ZERO).collect();
    let sense = signed_area(polygon).signum();
    let mut turned = 0.0;
    for [before, after] in edges(&moves) {
        // The slack lets a vertex lie on a straight side although its decimals were rounded.
        let turn = libm::atan2(sense * before.perp_dot(after), before.dot(after));
        if turn < -1e-12 || turn == std::f64::consts::PI {
            return false;
        }
        turned += turn;
    }
    (turned - std::f64::consts::TAU).abs() < 1.0
}

/// What an edge adds to the winding number of `point`: 1 if it crosses the ray to the right going
/// up, -1 going down, else 0. An edge holds its lower end but not its upper.
pub fn crossing(from: DVec2, to: DVec2, point: DVec2) -> i32 {
    let (low, high, direction) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
    let crosses = (low.y..high.y).contains(&point.y) && side(low, high, point) < 0.0;
    if crosses { direction } else { 0 }
}

/// How many times the outline goes anticlockwise around `point`. A point on the outline counts as
/// lying just right of and above it, as in the default scan-line fill.
pub fn winding_number(polygon: &[DVec2], point: DVec2) -> i32 {
    edges(polygon).map(|[from, to]| crossing(from, to, point)).sum()
}

/// The ends of each edge, the closing one last.
pub(crate) fn edges(polygon: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    (0..polygon.len()).map(|i| [polygon[i], polygon[(i + 1) % polygon.len()]])
}
