//! The classic model transforms, as 4x4 matrices that act on column vectors.

use glam::{DMat3, DMat4, DVec3};
use serde::{Deserialize, Serialize};

use super::axis::Axis;
use crate::angle::sin_cos;

/// One step that moves or reshapes the model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Transform {
    /// Moves by a vector.
    Translate(DVec3),
    /// Turns about a line; anticlockwise, seen from where `axis` points.
    Rotate {
        /// The line's direction.
        axis: DVec3,
        /// The angle.
        degrees: f64,
        /// A point of the line.
        #[serde(default)]
        through: DVec3,
    },
    /// Stretches along x, y and z.
    Scale {
        /// The three factors.
        by: DVec3,
        /// The point that stays put.
        #[serde(default)]
        about: DVec3,
    },
    /// Mirrors in a plane.
    Reflect {
        /// The plane's normal.
        normal: DVec3,
        /// A point of the plane.
        #[serde(default)]
        through: DVec3,
    },
    /// Adds multiples of one coordinate to the other two.
    Shear {
        /// The coordinate that stays as it is.
        driver: Axis,
        /// The multiples for the other two, in the order x, y, z.
        factors: [f64; 2],
    },
    /// Any affine matrix that has an inverse.
    Matrix(DMat4),
}

impl Transform {
    /// A turn about a line through the origin.
    pub fn rotate(axis: impl Into<DVec3>, degrees: f64) -> Self {
        Self::Rotate { axis: axis.into(), degrees, through: DVec3::ZERO }
    }

    /// The step's matrix.
    pub fn matrix(&self) -> DMat4 {
        match *self {
            Self::Matrix(matrix) => matrix,
            Self::Translate(by) => DMat4::from_translation(by),
            Self::Rotate { axis, degrees, through } => {
                let (axis, (sin, cos)) = (axis.normalize(), sin_cos(degrees));
                keeping(through, |v| {
                    v * cos + axis.cross(v) * sin + axis * axis.dot(v) * (1.0 - cos)
                })
            }
            Self::Scale { by, about } => keeping(about, |v| v * by),
            Self::Reflect { normal, through } => {
                keeping(through, |v| v.reflect(normal.normalize()))
            }
            Self::Shear { driver, factors: [a, b] } => {
                let slide = match driver {
                    Axis::X => DVec3::new(0.0, a, b),
                    Axis::Y => DVec3::new(a, 0.0, b),
                    Axis::Z => DVec3::new(a, b, 0.0),
                };
                keeping(DVec3::ZERO, |v| v + slide * v.dot(driver.unit()))
            }
        }
    }

    /// The matrix of `steps`, applied first to last.
    pub fn compose(steps: &[Self]) -> DMat4 {
        steps.iter().fold(DMat4::IDENTITY, |so_far, step| step.matrix() * so_far)
    }
}

/// The linear map `map`, moved so that it leaves `fixed` where it is.
fn keeping(fixed: DVec3, map: impl Fn(DVec3) -> DVec3) -> DMat4 {
    let linear = DMat3::from_cols(map(DVec3::X), map(DVec3::Y), map(DVec3::Z));
    DMat4::from_mat3_translation(linear, fixed - linear * fixed)
}
