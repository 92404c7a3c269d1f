//! A triangle in device space, and the samples that it can cover.

use glam::{DVec2, DVec3, dvec2};

use crate::backend::windows::{self, Window};
use crate::frame::{Frame, TRANSPARENT};
use crate::stages::classic::raster::{
    SetUpTriangle, bounds, is_inside, sample_offsets, sample_position,
};
use crate::stages::primitive::Primitive;

/// A primitive, or one of the triangles that clipping made of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ScreenTriangle {
    pub id: u32,
    /// It hides nothing, so every method hands its fragments to the A-buffer.
    pub see_through: bool,
    pub set_up: SetUpTriangle,
}

impl ScreenTriangle {
    pub(super) fn for_each(primitive: Primitive, mut emit: impl FnMut(Self)) {
        let (id, see_through) = (primitive.id(), primitive.material().has(TRANSPARENT));
        primitive.for_each_set_up_triangle(|set_up| emit(Self { id, see_through, set_up }));
    }

    /// With x and y in sub-pixel steps, and depth as z: the greater is the nearer.
    pub(crate) fn corners(&self) -> [DVec3; 3] {
        let at = |corner: usize| dvec2(self.set_up.x[corner].into(), self.set_up.y[corner].into());
        [0, 1, 2].map(|corner| at(corner).extend(self.plane_depth(at(corner))))
    }

    /// The least and the greatest x, y and depth.
    pub(super) fn extent(&self) -> [DVec3; 2] {
        let ([a, b, c], [farthest, nearest]) = (self.corners(), self.set_up.depth.range);
        [a.min(b).min(c).with_z(farthest.into()), a.max(b).max(c).with_z(nearest.into())]
    }

    /// The depth of its plane, inside the triangle or beyond it.
    pub(super) fn plane_depth(&self, at: DVec2) -> f64 {
        let SetUpTriangle { x, y, depth } = &self.set_up;
        let offset = at - dvec2(x[0].into(), y[0].into());
        f64::from(depth.origin) + offset.dot(depth.slope.map(f64::from).into())
    }

    /// How much nearer than its plane a point is.
    pub(super) fn lead(&self, point: DVec3) -> f64 {
        point.z - self.plane_depth(point.truncate())
    }

    /// How far rounding can move its depth: eight or more steps of an `f32`.
    pub(super) fn rounding(&self) -> f64 {
        f64::from(self.set_up.depth.range[1] * 8.0 * f32::EPSILON)
    }
}

/// Where the samples of a picture are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub size: [u32; 2],
    pub samples: u32,
    /// The pixels that are being drawn.
    pub window: Window,
}

/// One sample: its place in the buffers, and in device space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub index: usize,
    pub position: [i32; 2],
}

impl Grid {
    pub(super) fn of(frame: &Frame) -> Self {
        let (size, samples) = (frame.globals.size, frame.globals.samples);
        Self { size, samples, window: frame.globals.window() }
    }

    /// Sample number `which` of a pixel.
    pub(crate) fn sample(self, pixel @ [x, y]: [u32; 2], which: usize) -> Sample {
        let index = (y as usize * self.size[0] as usize + x as usize) * self.samples as usize;
        let position = sample_position(pixel, sample_offsets(self.samples)[which]);
        Sample { index: index + which, position }
    }

    pub(super) fn bounds(self, triangle: &ScreenTriangle) -> Window {
        bounds(&triangle.set_up, self.size.map(|pixels| [0, pixels as i32 - 1]), self.samples)
    }

    /// The last row of pixels that each triangle reaches.
    pub(super) fn last_rows(self, triangles: &[ScreenTriangle]) -> Vec<u32> {
        triangles.iter().map(|triangle| self.bounds(triangle)[1][1].max(0) as u32).collect()
    }

    /// The samples of those pixels of the window that are within `bounds`.
    pub(super) fn within(self, bounds: Window) -> impl Iterator<Item = Sample> {
        let samples = move |pixel| (0..self.samples as usize).map(move |it| self.sample(pixel, it));
        windows::cells(windows::shared(bounds, self.window)).flat_map(samples)
    }

    /// The samples that a triangle covers.
    pub(crate) fn covered_by(self, triangle: &ScreenTriangle) -> impl Iterator<Item = Sample> {
        self.within(self.bounds(triangle))
            .filter(|sample| is_inside(&triangle.set_up, sample.position))
    }
}
