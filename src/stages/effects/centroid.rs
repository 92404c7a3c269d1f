//! Keeps the shaded point near its pixel, where a triangle covers a sample but not the pixel's centre.
//! It does the job of hardware's centroid sampling. Twin: `shaders/effects/centroid.wgsl`.

use crate::frame::Globals;
use crate::stages::classic::interpolate::{Barycentrics, Facet, Weights, weigh};
use crate::stages::math::{Lanes, TINY, V3};

/// Dropping a negative area slides the shaded point toward the opposite corner, which in a long, thin
/// triangle can be many pixels along it. A point that ends up more than a pixel from the centre is
/// replaced by the triangle's closest one. Others stay, and so does every point if there is one
/// sample, as golden images depend on them.
#[inline(always)]
pub(crate) fn keep_close<L: Lanes>(
    globals: &Globals,
    facet: &Facet<L>,
    &Barycentrics { areas, x, y }: &Barycentrics<L>,
    (weights, inverse_sum): Weights<L>,
) -> Weights<L> {
    let is_outside = areas.min_element().below(TINY);
    if globals.samples == 1 || !L::any(is_outside) {
        return (weights, inverse_sum);
    }
    let (x, y, w) =
        (x * (globals.size[0] as f32 * 0.5), y * (globals.size[1] as f32 * 0.5), facet.w);
    let corners = [V3::new(x.x, y.x, w.x), V3::new(x.y, y.y, w.y), V3::new(x.z, y.z, w.z)];
    let (mut closest, mut point) = (weights, weigh(weights, &corners));
    let strays = is_outside & is_closer(V3::broadcast(x.x, &[1.0, 0.0, 1.0]), point);
    if !L::any(strays) {
        return (weights, inverse_sum);
    }
    let [ab, ba] = closest_on_edge(corners[0], corners[1]);
    let [bc, cb] = closest_on_edge(corners[1], corners[2]);
    let [ca, ac] = closest_on_edge(corners[2], corners[0]);
    let zero = ab.broadcast(0.0);
    for on_edge in [V3::new(ab, ba, zero), V3::new(zero, bc, cb), V3::new(ac, zero, ca)] {
        let candidate = weigh(on_edge, &corners);
        let wins = strays & is_closer(candidate, point);
        (closest, point) = (V3::select(wins, on_edge, closest), V3::select(wins, candidate, point));
    }
    // At any point, the sum of the areas times w is the same: the determinant of the corners.
    let sum = (areas.dot(w) / point.z.max(TINY)).max(TINY);
    (closest, L::select(strays, 1.0 / sum, inverse_sum))
}

/// Whether the first point is closer to a place than the second. Each is (x w, y w, w), with x and y
/// counted from that place. A point behind the eye is never closer.
#[inline(always)]
fn is_closer<L: Lanes>(a: V3<L>, b: V3<L>) -> L::Mask {
    let (a_w, b_w) = (a.z.max(0.0), b.z.max(0.0));
    ((a.x * a.x + a.y * a.y) * (b_w * b_w)).below((b.x * b.x + b.y * b.y) * (a_w * a_w))
}

/// The weights of an edge's two ends at its point that is closest to the place. The ends are given as
/// for `is_closer`, and one may lie behind the eye.
#[inline(always)]
fn closest_on_edge<L: Lanes>(start: V3<L>, end: V3<L>) -> [L; 2] {
    // The edge's direction on the screen. The point is where its dot product with that is zero.
    let along = end * start.z - start * end.z;
    let (to_end, from_start) = (end.dot(along).max(TINY), (-start.dot(along)).max(0.0));
    let inverse_sum = 1.0 / (to_end + from_start);
    [to_end * inverse_sum, from_start * inverse_sum]
}
