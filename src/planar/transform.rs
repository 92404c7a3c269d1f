//! Affine maps of the plane, in homogeneous coordinates.

use glam::{DAffine2, DMat2, DMat3, DVec2, dvec2};

use super::Rect;
use super::limits::require;
use crate::Result;

/// An affine map of the plane: a 3 by 3 matrix that acts on columns (x, y, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Transform(DAffine2);

impl Transform {
    /// Leaves every point where it is.
    pub const IDENTITY: Self = Self(DAffine2::IDENTITY);

    /// Moves every point by `offset`.
    pub fn translate(offset: DVec2) -> Self {
        Self(DAffine2::from_translation(offset))
    }

    /// Turns anticlockwise about `pivot`. Quarter turns are exact.
    pub fn rotate(degrees: f64, pivot: DVec2) -> Self {
        let (sin, cos) = crate::angle::sin_cos(degrees % 360.0);
        let x = dvec2(cos, sin);
        Self::about(pivot, x, x.perp())
    }

    /// Stretches along the axes, away from `fixed`.
    pub fn scale(factors: DVec2, fixed: DVec2) -> Self {
        Self::about(fixed, DVec2::X * factors, DVec2::Y * factors)
    }

    /// Adds `factors.x` times y to x, and `factors.y` times x to y, both measured from `fixed`.
    pub fn shear(factors: DVec2, fixed: DVec2) -> Self {
        Self::about(fixed, dvec2(1.0, factors.y), dvec2(factors.x, 1.0))
    }

    /// Mirrors in the line through two points.
    ///
    /// # Errors
    /// If they are the same point.
    pub fn reflect(a: DVec2, b: DVec2) -> Result<Self> {
        let along = b - a;
        require(along.length_squared() > 0.0, "a mirror line needs two different points")?;
        // The x axis goes to twice the line's angle, which is the complex square of its direction.
        let x = along.rotate(along) / along.length_squared();
        Ok(Self::about(a, x, -x.perp()))
    }

    /// Gives a point's coordinates in the frame that has this origin and these axes.
    ///
    /// # Errors
    /// If the axes are parallel.
    pub fn to_frame(origin: DVec2, x_axis: DVec2, y_axis: DVec2) -> Result<Self> {
        Self(DAffine2::from_cols(x_axis, y_axis, origin)).inverse().ok_or_else(|| {
            crate::Error::Invalid("the frame or window has no area: its axes are parallel".into())
        })
    }

    /// Maps the window's corners onto the viewport's.
    ///
    /// # Errors
    /// If the window has no area.
    pub fn window_to_viewport(window: Rect, viewport: Rect) -> Result<Self> {
        let factors = (viewport.max - viewport.min) / (window.max - window.min);
        require(factors.is_finite(), "the window has no area")?;
        let scale = Self::scale(factors, DVec2::ZERO);
        Ok(Self::translate(-window.min).then(scale).then(Self::translate(viewport.min)))
    }

    /// Maps a turned window onto the viewport: its corners go, in order, to the bottom left, bottom
    /// right, top right and top left.
    ///
    /// # Errors
    /// If the corners do not make a parallelogram with area.
    pub fn rotated_window_to_viewport(corners: [DVec2; 4], viewport: Rect) -> Result<Self> {
        let [origin, right, far, up] = corners;
        // Loose enough for corners that were copied with three decimals.
        let closes = (right + up - origin).distance(far) <= 2e-3 * origin.distance(far);
        require(closes, "the window's corners, in order, must make a rectangle or parallelogram")?;
        let scale = Self::scale(viewport.max - viewport.min, DVec2::ZERO);
        let unit_square = Self::to_frame(origin, right - origin, up - origin)?;
        Ok(unit_square.then(scale).then(Self::translate(viewport.min)))
    }

    /// This map followed by `next`.
    pub fn then(self, next: Self) -> Self {
        Self(next.0 * self.0)
    }

    /// The map that undoes this one, unless it flattens the plane.
    pub fn inverse(self) -> Option<Self> {
        let DMat2 { x_axis, y_axis } = self.0.matrix2;
        let has_area = x_axis.perp_dot(y_axis).abs() > 1e-14 * x_axis.length() * y_axis.length();
        has_area.then(|| self.0.inverse()).filter(DAffine2::is_finite).map(Self)
    }

    /// Where a point goes.
    pub fn apply(self, point: DVec2) -> DVec2 {
        self.0.transform_point2(point)
    }

    /// The matrix, row by row.
    pub fn rows(self) -> [[f64; 3]; 3] {
        DMat3::from(self.0).transpose().to_cols_array_2d()
    }

    /// Moves `fixed` to the origin, sends the unit axes to `x` and `y`, and moves back.
    fn about(fixed: DVec2, x: DVec2, y: DVec2) -> Self {
        let linear = Self(DAffine2::from_cols(x, y, DVec2::ZERO));
        Self::translate(-fixed).then(linear).then(Self::translate(fixed))
    }
}
