//! Finds the samples a triangle covers, using integer edge functions (Pineda, 1988) and the
//! top-left rule, and its depth there. Expects clipped triangles, and leaves colour to `shade`.
//! Twin: `shaders/raster.wgsl`.

use super::lanes::Lanes;
use super::transform::{DevicePoint, HALF_PIXEL, SUBPIXEL_BITS};

/// Where a pixel's samples lie, in sub-pixel steps from its top left corner.
#[inline]
pub(crate) const fn sample_offsets(samples: u32) -> &'static [[i32; 2]] {
    if samples == 1 {
        &[[HALF_PIXEL, HALF_PIXEL]]
    } else {
        &[[96, 32], [224, 96], [32, 160], [160, 224]]
    }
}

/// The device coordinates of one sample of a pixel.
/// No twin: each shader works this out where it needs it.
pub(crate) fn sample_position(pixel: [u32; 2], offset: [i32; 2]) -> [i32; 2] {
    [0, 1].map(|axis| ((pixel[axis] as i32) << SUBPIXEL_BITS) + offset[axis])
}

/// A triangle on the screen that has some area: a whole primitive, or part of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SetUpTriangle {
    /// Clockwise as seen, so that the edge functions are positive inside.
    pub x: [i32; 3],
    pub y: [i32; 3],
    pub depth: DepthPlane<f32>,
}

/// Depth across a triangle, which is linear on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DepthPlane<L> {
    /// At the triangle's first corner.
    pub origin: L,
    /// The change for a sub-pixel step in x and in y.
    pub slope: [L; 2],
    /// The least and greatest depth of a corner. On a sliver, the slopes' rounding could pass them.
    pub range: [L; 2],
}

/// The line through two corners of a triangle: `a (x - x0) + b (y - y0)` is zero on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub a: i32,
    pub b: i32,
    pub from: [i32; 2],
}

/// Twice the area, in square sub-pixel steps; positive if the corners run clockwise as seen.
pub(crate) fn doubled_area([a, b, c]: &[DevicePoint<f32>; 3]) -> i64 {
    i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(b.y - a.y) * i64::from(c.x - a.x)
}

/// `area` is the doubled area, and not zero.
/// Twin: part of `set_up`.
#[inline(always)]
pub(crate) fn depth_plane<L: Lanes>([a, b, c]: &[DevicePoint<L>; 3], area: L) -> DepthPlane<L> {
    let (to_b, to_c, inverse_area) = (b.depth - a.depth, c.depth - a.depth, area.inverse());
    DepthPlane {
        origin: a.depth,
        slope: [
            (to_b * L::from_ints(c.y - a.y) - to_c * L::from_ints(b.y - a.y)) * inverse_area,
            (to_c * L::from_ints(b.x - a.x) - to_b * L::from_ints(c.x - a.x)) * inverse_area,
        ],
        range: [a.depth.least(b.depth).least(c.depth), a.depth.most(b.depth).most(c.depth)],
    }
}

/// The corners in clockwise order; `None` if the triangle has no area, or is culled. `facing` is 1
/// to keep only those that run anticlockwise as seen, -1 for only the others, and 0 for both.
pub(crate) fn orient(
    corners: &[DevicePoint<f32>; 3],
    facing: i32,
) -> Option<[DevicePoint<f32>; 3]> {
    let area = doubled_area(corners);
    let [a, b, c] = *corners;
    (area != 0 && area.signum() != i64::from(facing)).then_some(if area > 0 {
        [a, b, c]
    } else {
        [a, c, b]
    })
}

/// Takes corners from [`orient`].
pub(crate) fn set_up(corners: &[DevicePoint<f32>; 3]) -> SetUpTriangle {
    SetUpTriangle {
        x: corners.map(|corner| corner.x),
        y: corners.map(|corner| corner.y),
        depth: depth_plane(corners, doubled_area(corners) as f32),
    }
}

/// The first and last pixel, along one axis, that can have a sample from `low` to `high`.
#[inline(always)]
pub(crate) fn pixel_span<I: super::lanes::Ints>(low: I, high: I, samples: u32) -> [I; 2] {
    // The outermost samples lie this far inside the pixel.
    let margin = if samples == 1 { HALF_PIXEL } else { 32 };
    [(low + (margin - 1)) >> SUBPIXEL_BITS, (high - margin) >> SUBPIXEL_BITS]
}

impl SetUpTriangle {
    /// The first and last pixel that can be covered, in x and then in y. A span runs backwards if
    /// the triangle misses every sample.
    #[inline(always)]
    pub(crate) fn bounds(&self, size: [u32; 2], samples: u32) -> [[i32; 2]; 2] {
        let span = |[a, b, c]: [i32; 3], pixels: u32| {
            let [first, last] = pixel_span(a.min(b).min(c), a.max(b).max(c), samples);
            [first.max(0), last.min(pixels as i32 - 1)]
        };
        [span(self.x, size[0]), span(self.y, size[1])]
    }

    /// The edge from corner `index` to the next.
    #[inline(always)]
    pub(crate) fn edge(&self, index: usize) -> Edge {
        let next = (index + 1) % 3;
        let from = [self.x[index], self.y[index]];
        Edge { a: from[1] - self.y[next], b: self.x[next] - from[0], from }
    }

    pub(crate) fn covers(&self, sample: [i32; 2]) -> bool {
        (0..3).all(|index| self.edge(index).margin(sample) >= 0)
    }

    pub(crate) fn depth_at(&self, sample: [i32; 2]) -> f32 {
        self.depth.at([(sample[0] - self.x[0]) as f32, (sample[1] - self.y[0]) as f32])
    }
}

impl DepthPlane<f32> {
    /// The depth at `offset` sub-pixel steps from the triangle's first corner.
    #[inline(always)]
    pub(crate) fn at<L: Lanes>(&self, offset: [L; 2]) -> L {
        let depth = (offset[1] * self.slope[1] + self.origin) + offset[0] * self.slope[0];
        depth.within(self.range[0], self.range[1])
    }
}

impl Edge {
    #[inline(always)]
    pub(crate) fn value(&self, [x, y]: [i32; 2]) -> i64 {
        i64::from(self.a) * i64::from(x - self.from[0])
            + i64::from(self.b) * i64::from(y - self.from[1])
    }

    /// Whether a sample exactly on the edge is inside: so for left edges and level top ones.
    #[inline(always)]
    pub(crate) fn is_top_left(&self) -> bool {
        (self.a > 0) | ((self.a == 0) & (self.b > 0))
    }

    /// Zero or more if the sample is inside. Scaled so that a step of one pixel adds exactly `a`
    /// or `b`, and held to 2^30 so that the steps across a tile fit 32 bits and keep the sign true.
    #[inline(always)]
    pub(crate) fn margin(&self, sample: [i32; 2]) -> i32 {
        let value = self.value(sample) - i64::from(!self.is_top_left());
        (value >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
    }
}

/// The depth test. Depth is reversed, so the greater is nearer; a tie goes to the lower id.
pub(crate) fn is_nearer(depth: f32, id: u32, than_depth: f32, than_id: u32) -> bool {
    depth > than_depth || (depth == than_depth && depth > 0.0 && id < than_id)
}
