//! Finds the samples that a clipped triangle covers, and its depth there. Coverage is worked out in
//! integers, and so is exact. Twin: `shaders/classic/raster.wgsl`.

use super::viewport::{DevicePoint, HALF_PIXEL, SUBPIXEL_BITS};
use crate::stages::math::{Ints, Lanes};

/// A triangle on the screen that has some area: a whole primitive, or part of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SetUpTriangle {
    /// Clockwise as seen, so that the edge functions are positive inside.
    pub x: [i32; 3],
    pub y: [i32; 3],
    pub depth: DepthPlane<f32>,
}

/// The corners in clockwise order; `None` if the triangle has no area, or is culled. `facing` is 1 to
/// keep only those that run anticlockwise as seen, -1 for only the others, and 0 for both.
pub(crate) fn orient(&[a, b, c]: &Corners, facing: i32) -> Option<Corners> {
    let area = doubled_area(&[a, b, c]);
    let is_kept = area != 0 && area.signum() != i64::from(facing);
    is_kept.then_some(if area > 0 { [a, b, c] } else { [a, c, b] })
}

type Corners = [DevicePoint<f32>; 3];

/// Takes corners from [`orient`].
pub(crate) fn set_up(corners: &Corners) -> SetUpTriangle {
    let depth = depth_plane(corners, doubled_area(corners) as f32);
    SetUpTriangle { x: corners.map(|it| it.x), y: corners.map(|it| it.y), depth }
}

/// In square sub-pixel steps; positive if the corners run clockwise as seen.
fn doubled_area([a, b, c]: &Corners) -> i64 {
    i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(b.y - a.y) * i64::from(c.x - a.x)
}

/// An edge function (Pineda, 1988): `a (x - x0) + b (y - y0)`, which is zero on the edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub a: i32,
    pub b: i32,
    pub from: [i32; 2],
}

/// The edge from corner `index` to the next.
#[inline(always)]
pub(crate) fn edge(SetUpTriangle { x, y, .. }: &SetUpTriangle, index: usize) -> Edge {
    let next = (index + 1) % 3;
    Edge { a: y[index] - y[next], b: x[next] - x[index], from: [x[index], y[index]] }
}

impl Edge {
    #[inline(always)]
    pub(crate) fn value(&self, [x, y]: [i32; 2]) -> i64 {
        let (dx, dy) = (i64::from(x - self.from[0]), i64::from(y - self.from[1]));
        i64::from(self.a) * dx + i64::from(self.b) * dy
    }

    /// A left edge runs up, and a level top edge runs right.
    #[inline(always)]
    pub(crate) fn is_top_left(&self) -> bool {
        (self.a > 0) | ((self.a == 0) & (self.b > 0))
    }

    /// The fill rule: a sample just on an edge is inside only if that is a top or a left edge. The
    /// neighbour has the same edge the other way round, so exactly one of the two draws the sample.
    /// The result is zero or more if the sample is inside. A step of one pixel adds exactly `a` or
    /// `b` to it, and it is held to 2^30, so that the steps across a tile fit 32 bits.
    #[inline(always)]
    pub(crate) fn margin(&self, sample: [i32; 2]) -> i32 {
        let value = self.value(sample) - i64::from(!self.is_top_left());
        (value >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
    }
}

pub(crate) fn is_inside(triangle: &SetUpTriangle, sample: [i32; 2]) -> bool {
    (0..3).all(|index| edge(triangle, index).margin(sample) >= 0)
}

/// Tries each sample in the triangle's bounding box, as far as that lies in `window`. `emit` gets the
/// pixel, the number and the depth of each one that is covered.
pub(crate) fn rasterize(
    triangle: &SetUpTriangle,
    window: Window,
    samples: u32,
    mut emit: impl FnMut([u32; 2], usize, f32),
) {
    let [[left, right], [top, bottom]] = bounds(triangle, window, samples);
    for pixel in (top..=bottom).flat_map(|y| (left..=right).map(move |x| [x as u32, y as u32])) {
        for (number, &offset) in sample_offsets(samples).iter().enumerate() {
            let sample = sample_position(pixel, offset);
            if is_inside(triangle, sample) {
                emit(pixel, number, depth_at(triangle, sample));
            }
        }
    }
}

/// The first and last pixel, in x and then in y. A span that runs backwards is empty.
pub(crate) type Window = [[i32; 2]; 2];

/// The pixels of `window` that the triangle can cover.
#[inline(always)]
pub(crate) fn bounds(triangle: &SetUpTriangle, window: Window, samples: u32) -> Window {
    let span = |[a, b, c]: [i32; 3], [least, most]: [i32; 2]| {
        let [first, last] = pixel_span(a.min(b).min(c), a.max(b).max(c), samples);
        [first.max(least), last.min(most)]
    };
    [span(triangle.x, window[0]), span(triangle.y, window[1])]
}

/// The first and last pixel, along one axis, that can have a sample from `low` to `high`.
#[inline(always)]
pub(crate) fn pixel_span<I: Ints>(low: I, high: I, samples: u32) -> [I; 2] {
    let outermost = if samples == 1 { HALF_PIXEL } else { 32 };
    [(low + (outermost - 1)) >> SUBPIXEL_BITS, (high - outermost) >> SUBPIXEL_BITS]
}

/// Where a pixel's samples lie, in sub-pixel steps from its top left corner.
#[inline]
pub(crate) const fn sample_offsets(samples: u32) -> &'static [[i32; 2]] {
    if samples == 1 { &[[HALF_PIXEL; 2]] } else { &[[96, 32], [224, 96], [32, 160], [160, 224]] }
}

pub(crate) fn sample_position(pixel: [u32; 2], offset: [i32; 2]) -> [i32; 2] {
    [0, 1].map(|axis| ((pixel[axis] as i32) << SUBPIXEL_BITS) + offset[axis])
}

/// Depth across a triangle. It has been divided by w, and so is linear on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DepthPlane<L> {
    /// At the triangle's first corner.
    pub origin: L,
    /// The change for a sub-pixel step in x and in y.
    pub slope: [L; 2],
    /// The least and greatest depth of a corner. On a sliver, the slopes' rounding could pass them.
    pub range: [L; 2],
}

/// `area` is the doubled area, and not zero.
#[inline(always)]
pub(crate) fn depth_plane<L: Lanes>([a, b, c]: &[DevicePoint<L>; 3], area: L) -> DepthPlane<L> {
    let (to_b, to_c, inverse_area) = (b.depth - a.depth, c.depth - a.depth, 1.0 / area);
    let slope = [
        (to_b * L::from_ints(c.y - a.y) - to_c * L::from_ints(b.y - a.y)) * inverse_area,
        (to_c * L::from_ints(b.x - a.x) - to_b * L::from_ints(c.x - a.x)) * inverse_area,
    ];
    let range = [a.depth.min(b.depth).min(c.depth), a.depth.max(b.depth).max(c.depth)];
    DepthPlane { origin: a.depth, slope, range }
}

impl DepthPlane<f32> {
    /// The depth at `offset` sub-pixel steps from the triangle's first corner.
    #[inline(always)]
    pub(crate) fn at<L: Lanes>(&self, offset: [L; 2]) -> L {
        let depth = offset[1] * self.slope[1] + self.origin + offset[0] * self.slope[0];
        depth.clamp(self.range[0], self.range[1])
    }
}

pub(crate) fn depth_at(triangle: &SetUpTriangle, [x, y]: [i32; 2]) -> f32 {
    triangle.depth.at([(x - triangle.x[0]) as f32, (y - triangle.y[0]) as f32])
}

/// The z-buffer's test (Catmull, 1974). The greater depth is the nearer; a tie goes to the lower id.
pub(crate) fn is_nearer(depth: f32, id: u32, than_depth: f32, than_id: u32) -> bool {
    depth > than_depth || (depth == than_depth && depth > 0.0 && id < than_id)
}
