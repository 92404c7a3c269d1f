//! The shapes of the random models, as lists of corners. Each is about one unit across.

use std::f64::consts::{PI, TAU};

use rasterscope::glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::Dice;

/// glTF's numbers for them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Points = 0,
    Lines = 1,
    Triangles = 4,
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub position: DVec3,
    pub normal: DVec3,
    pub tangent: DVec4,
    pub uv: DVec2,
    /// Linear, with alpha.
    pub color: DVec4,
}

#[derive(Clone)]
pub(super) struct Shape {
    pub mode: Mode,
    pub corners: Vec<Corner>,
    /// Whether each face has one normal.
    pub is_faceted: bool,
    pub has_colors: bool,
    pub material: usize,
}

impl Corner {
    fn new(position: DVec3, normal: DVec3, tangent: DVec3, uv: DVec2) -> Self {
        let color = (position * 0.7 + 0.6).extend(0.65 + 0.7 * position.x);
        Self { position, normal, tangent: tangent.extend(1.0), uv, color }
    }

    pub(super) fn moved(self, matrix: DMat4) -> Self {
        let linear = DMat3::from_mat4(matrix);
        let tangent = (linear * self.tangent.truncate()).normalize();
        Self {
            position: matrix.transform_point3(self.position),
            normal: (linear.inverse().transpose() * self.normal).normalize(),
            tangent: tangent.extend(self.tangent.w * linear.determinant().signum()),
            ..self
        }
    }

    /// It is the same from either end, so that faces which share an edge share its new corners.
    fn toward(self, other: Self, share: f64) -> Self {
        Self {
            position: self.position * (1.0 - share) + other.position * share,
            uv: self.uv.lerp(other.uv, share),
            color: self.color.lerp(other.color, share),
            ..self
        }
    }
}

impl Shape {
    fn new(mode: Mode, corners: Vec<Corner>, is_faceted: bool) -> Self {
        Self { mode, corners, is_faceted, has_colors: false, material: 0 }
    }

    pub(super) fn cube() -> Self {
        let faces = [0, 1, 2].into_iter().flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        let face = |(axis, side): (usize, f64)| {
            let normal = DVec3::AXES[axis] * side;
            square(normal / 2.0, normal, DVec3::AXES[(axis + 1) % 3])
        };
        Self::new(Mode::Triangles, faces.flat_map(face).collect(), true)
    }

    pub(super) fn sheet() -> Self {
        Self::new(Mode::Triangles, square(DVec3::ZERO, DVec3::Y, DVec3::X).into(), true)
    }

    pub(super) fn ball() -> Self {
        const SIDES: u32 = 7;
        const BANDS: u32 = 4;
        let corner = |(side, band): (u32, u32)| {
            let uv =
                DVec2::new(f64::from(side) / f64::from(SIDES), f64::from(band) / f64::from(BANDS));
            let (sin, cos) = (TAU * f64::from(side % SIDES) / f64::from(SIDES)).sin_cos();
            let radius = if band % BANDS == 0 { 0.0 } else { (PI * uv.y).sin() };
            let normal = DVec3::new(radius * sin, -(PI * uv.y).cos(), radius * cos);
            Corner::new(normal / 2.0, normal, DVec3::new(cos, 0.0, -sin), uv)
        };
        let mut corners = Vec::new();
        for (s, b) in (0..SIDES).flat_map(|side| (1..BANDS).map(move |band| (side, band))) {
            corners.extend([(s + 1, b - 1), (s + 1, b), (s, b)].map(corner));
            corners.extend([(s, b), (s + 1, b), (s, b + 1)].map(corner));
        }
        Self::new(Mode::Triangles, corners, false)
    }

    /// Lines or points, with `count` corners on a sphere.
    pub(super) fn scattered(dice: &mut Dice, mode: Mode, count: usize) -> Self {
        let corner = |_| {
            let normal = dice.direction();
            Corner::new(normal / 2.0, normal, normal.any_orthonormal_vector(), DVec2::ZERO)
        };
        Self::new(mode, (0..count).map(corner).collect(), false)
    }

    /// Cuts each edge into `steps` parts, a power of two, and each triangle into a fan about a point
    /// inside it. Curved shapes stay whole: a new corner's normal is of unit length, and the normal
    /// that was interpolated there is not.
    pub(super) fn cut(&mut self, steps: u32) {
        if !self.is_faceted {
            return;
        }
        let mut corners = Vec::new();
        for &[a, b, c] in self.corners.as_chunks().0 {
            let hub = a.toward(b, 0.5).toward(c, 0.75);
            for (from, to) in [(a, b), (b, c), (c, a)] {
                let along = |step| from.toward(to, f64::from(step) / f64::from(steps));
                corners.extend((0..steps).flat_map(|step| [along(step), along(step + 1), hub]));
            }
        }
        self.corners = corners;
    }

    pub(super) fn shuffle(&mut self, dice: &mut Dice) {
        if self.mode == Mode::Triangles {
            dice.shuffle(self.corners.as_chunks_mut::<3>().0);
        }
    }
}

fn square(middle: DVec3, normal: DVec3, across: DVec3) -> [Corner; 6] {
    [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[u, v]| {
        let position = middle + across * (u - 0.5) + normal.cross(across) * (v - 0.5);
        Corner::new(position, normal, across, DVec2::new(u, v))
    })
}
