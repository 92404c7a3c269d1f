//! Cuts a triangle to the view volume in homogeneous coordinates (Blinn and Newell, 1978). This comes
//! before the division by w, which would mirror what is behind the eye into the picture.
//! Twin: `shaders/classic/clip.wgsl`.

use super::transform::ClipPoint;
use crate::stages::math::{Ints, Lanes};

/// The planes, in the order of their outcode bits and of clipping.
pub(crate) const PLANE_NAMES: [&str; 7] =
    ["left", "right", "bottom", "top", "near", "far", "section"];
pub(crate) const PLANES: usize = PLANE_NAMES.len();
/// Each plane can add one corner to a convex polygon. Rounding can bend it, hence the spare two.
pub(crate) const MAX_CORNERS: usize = 3 + PLANES + 2;

/// A clipped triangle. With fewer than three corners, nothing is left of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Polygon {
    corners: [ClipPoint<f32>; MAX_CORNERS],
    count: usize,
}

impl Polygon {
    pub(crate) fn corners(&self) -> &[ClipPoint<f32>] {
        &self.corners[..self.count]
    }

    fn push(&mut self, corner: ClipPoint<f32>) {
        if self.count < MAX_CORNERS {
            self.corners[self.count] = corner;
            self.count += 1;
        }
    }
}

/// Cuts away what is out of view, one plane after another (Sutherland and Hodgman, 1974).
pub(crate) fn clip(corners: &[ClipPoint<f32>; 3]) -> Polygon {
    let [a, b, c] = corners.each_ref().map(outcode);
    let mut polygon = Polygon::default();
    if a & b & c != 0 {
        return polygon; // All of it is outside one plane.
    }
    corners.iter().for_each(|&corner| polygon.push(corner));
    if a | b | c == 0 {
        return polygon; // All of it is in view.
    }
    // Every plane takes its turn, whatever the outcodes say: a cut can land a hair outside another
    // plane, and both triangles on that edge must then treat it alike.
    for plane in 0..PLANES {
        let mut kept = Polygon::default();
        for (index, start) in polygon.corners().iter().enumerate() {
            let end = &polygon.corners[(index + 1) % polygon.count];
            let (at_start, at_end) = (plane_distance(plane, start), plane_distance(plane, end));
            if at_start >= 0.0 {
                kept.push(*start);
            }
            if at_start > 0.0 && at_end < 0.0 {
                kept.push(crossing(plane, start, end));
            } else if at_start < 0.0 && at_end > 0.0 {
                kept.push(crossing(plane, end, start));
            }
        }
        polygon = kept;
    }
    polygon
}

/// Zero on the plane, and positive on its inner side.
#[inline(always)]
pub(crate) fn plane_distance<L: Lanes>(plane: usize, point: &ClipPoint<L>) -> L {
    match plane {
        0 => point.w + point.x,
        1 => point.w - point.x,
        2 => point.w + point.y,
        3 => point.w - point.y,
        4 => point.w - point.z,
        5 => point.z,
        _ => point.kept,
    }
}

/// Bit `n` is set if the point lies outside plane `n`.
#[inline(always)]
pub(crate) fn outcode<L: Lanes>(point: &ClipPoint<L>) -> L::Ints {
    let none = point.w.bits().broadcast(0);
    let mut code = none;
    for plane in 0..PLANES {
        let outside = plane_distance(plane, point).below(0.0);
        code = code | L::select_ints(outside, none.broadcast(1 << plane), none);
    }
    code
}

/// Where an edge crosses a plane, put exactly on it. It is always found from the inside end, so that
/// both triangles on the edge get just the same point.
fn crossing(plane: usize, inside: &ClipPoint<f32>, outside: &ClipPoint<f32>) -> ClipPoint<f32> {
    let (within, beyond) = (plane_distance(plane, inside), plane_distance(plane, outside));
    let mut point = point_between(inside, outside, within / (within - beyond));
    match plane {
        0 => point.x = -point.w,
        1 => point.x = point.w,
        2 => point.y = -point.w,
        3 => point.y = point.w,
        // In perspective, w has just lost digits by cancellation, and z hardly changes along the
        // edge. In a parallel view it is w that stays put.
        4 if inside.w == outside.w => point.z = point.w,
        4 => point.w = point.z,
        5 => point.z = 0.0,
        _ => point.kept = 0.0,
    }
    point
}

pub(crate) fn point_between(a: &ClipPoint<f32>, b: &ClipPoint<f32>, t: f32) -> ClipPoint<f32> {
    let (x, y, z, w) = (a.x.lerp(b.x, t), a.y.lerp(b.y, t), a.z.lerp(b.z, t), a.w.lerp(b.w, t));
    ClipPoint { x, y, z, w, kept: a.kept.lerp(b.kept, t) }
}
