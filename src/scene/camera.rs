//! The camera as the user states it. What is left open is fitted to the model in `fit`.

use glam::{DMat3, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::{sin_cos, tan};
use crate::named_enum::named_enum;

named_enum! {
    /// How points reach the picture plane.
    Projection, "a projection" {
        /// Along lines that meet in the eye.
        Perspective = "perspective",
        /// Along parallel lines, square to the picture.
        Orthographic = "orthographic",
        /// Oblique, with depth at its full length.
        Cavalier = "cavalier",
        /// Oblique, with depth at half its length.
        Cabinet = "cabinet",
        /// Oblique, at the angle [`Camera::alpha`] to the picture.
        Oblique = "oblique",
    }
}

named_enum! {
    /// A named direction. With y up, the front view looks along -z; with z up, along +y.
    View, "a view" {
        /// From the front.
        Front = "front",
        /// From behind.
        Back = "back",
        /// From -x.
        Left = "left",
        /// From +x.
        Right = "right",
        /// From above.
        Top = "top",
        /// From below.
        Bottom = "bottom",
        /// Orthographic, with all three axes at one scale.
        Isometric = "isometric",
        /// Orthographic, with depth at half the scale of the other two axes.
        Dimetric = "dimetric",
        /// Orthographic, with each axis at its own scale.
        Trimetric = "trimetric",
        /// Perspective with two axes parallel to the picture.
        OnePoint = "one-point",
        /// Perspective with the upright axis parallel to the picture.
        TwoPoint = "two-point",
        /// Perspective with no axis parallel to the picture.
        ThreePoint = "three-point",
    }
}

/// Where the model is seen from, and how it is projected. What is `None` is fitted to the model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Camera {
    /// Perspective, or one of the parallel projections.
    pub projection: Projection,
    /// The turn about `up`: 0 is the front, and 90 the right.
    pub azimuth: f64,
    /// The angle above the horizon.
    pub elevation: f64,
    /// From the eye to the target.
    pub distance: Option<f64>,
    /// Takes the place of `azimuth`, `elevation` and `distance`.
    pub eye: Option<DVec3>,
    /// The point in the middle of the picture. By default, the centre of the model's bounds.
    pub target: Option<DVec3>,
    /// Which way is up, for the picture, the angles, the named views and the grid.
    pub up: DVec3,
    /// Whether [`Model::up`](crate::Model::up) takes the place of `up`. By default it does only for
    /// 3MF and the ripple, which have z up by definition, and only while `up` is y.
    pub auto_up: Option<bool>,
    /// The vertical angle of a perspective view.
    pub fov: f64,
    /// The visible height of a parallel view. If only the eye or the distance is given, it is
    /// what a perspective view would show at the target.
    pub view_height: Option<f64>,
    /// Magnifies the picture without moving the eye.
    pub zoom: f64,
    /// Slides the eye right and up, in units of `distance`, while the picture plane and the target
    /// stay put, as a shift lens does.
    pub shift: DVec2,
    /// The width that a pixel shows, divided by the height that it shows: 1 for square pixels.
    pub pixel_aspect: f64,
    /// The distance from the eye to the near plane.
    pub near: Option<f64>,
    /// The distance from the eye to the far plane.
    pub far: Option<f64>,
    /// In [`Projection::Oblique`], the angle between the projectors and the picture plane.
    pub alpha: f64,
    /// In the oblique projections, the direction in the picture along which depth recedes.
    pub phi: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            projection: Projection::Perspective,
            azimuth: 30.0,
            elevation: 20.0,
            distance: None,
            eye: None,
            target: None,
            up: DVec3::Y,
            auto_up: None,
            fov: 35.0,
            view_height: None,
            zoom: 1.0,
            shift: DVec2::ZERO,
            pixel_aspect: 1.0,
            near: None,
            far: None,
            alpha: 60.0,
            phi: 45.0,
        }
    }
}

impl Camera {
    /// A perspective camera at `eye` that looks at `target`, with y up.
    pub fn looking_at(eye: impl Into<DVec3>, target: impl Into<DVec3>) -> Self {
        Self { eye: Some(eye.into()), target: Some(target.into()), ..Self::default() }
    }

    /// Turns to a named view, fitted to the model. Some views also set the projection.
    pub fn set_view(&mut self, view: View) {
        let asin = |sine: f64| libm::asin(sine).to_degrees();
        (self.azimuth, self.elevation) = match view {
            View::Front | View::OnePoint => (0.0, 0.0),
            View::Back => (180.0, 0.0),
            View::Left => (-90.0, 0.0),
            View::Right => (90.0, 0.0),
            View::Top => (0.0, 90.0),
            View::Bottom => (0.0, -90.0),
            View::Isometric => (45.0, asin((1.0f64 / 3.0).sqrt())),
            View::Dimetric => (asin(0.125f64.sqrt()), asin(1.0 / 3.0)),
            View::Trimetric => (35.0, 25.0),
            View::TwoPoint => (40.0, 0.0),
            View::ThreePoint => (40.0, 35.0),
        };
        self.shift = match view {
            View::OnePoint => DVec2::new(0.45, 0.3),
            View::TwoPoint => DVec2::new(0.0, 0.3),
            _ => DVec2::ZERO,
        };
        self.projection = match view {
            View::Isometric | View::Dimetric | View::Trimetric => Projection::Orthographic,
            View::OnePoint | View::TwoPoint | View::ThreePoint => Projection::Perspective,
            _ => self.projection,
        };
        self.eye = None;
        self.fit();
    }

    /// Keeps the direction of view, and leaves target, distance and size to be fitted again.
    /// An `eye` is taken to look at the origin if there is no `target`.
    pub fn fit(&mut self) {
        self.replace_eye_by_angles(self.target.unwrap_or_default());
        (self.target, self.distance, self.view_height, self.zoom) = (None, None, None, 1.0);
    }

    /// States the same camera through `azimuth`, `elevation` and `distance`.
    pub(crate) fn replace_eye_by_angles(&mut self, target: DVec3) {
        let Some(eye) = self.eye.take() else { return };
        let DVec3 { x, y, z } = self.world_from_upright().transpose() * (eye - target);
        self.azimuth = libm::atan2(x, z).to_degrees();
        self.elevation = libm::atan2(y, libm::hypot(x, z)).to_degrees();
        self.distance = Some(eye.distance(target));
    }

    /// The shortest turn that takes +y to `up`.
    pub(crate) fn world_from_upright(&self) -> DMat3 {
        let up = self.up.normalize();
        if up.y < -1.0 + 1e-12 {
            return DMat3::from_cols(DVec3::NEG_X, DVec3::NEG_Y, DVec3::Z);
        }
        // Rodrigues' formula without the sine, so that the axes give whole numbers.
        let axis = DVec3::Y.cross(up);
        let turn = |v: DVec3| v * up.y + axis.cross(v) + axis * (axis.dot(v) / (1.0 + up.y));
        DMat3::from_cols(turn(DVec3::X), up, turn(DVec3::Z))
    }

    /// The camera's right, up and backward directions at `azimuth` and `elevation`, as columns.
    pub(super) fn axes(&self) -> DMat3 {
        let (sin_azimuth, cos_azimuth) = sin_cos(self.azimuth);
        let (sin, cos) = sin_cos(self.elevation);
        let right = DVec3::new(cos_azimuth, 0.0, -sin_azimuth);
        let back = DVec3::new(sin_azimuth * cos, sin, cos_azimuth * cos);
        self.world_from_upright() * DMat3::from_cols(right, back.cross(right), back)
    }

    /// How far a point moves across the picture plane for each unit of depth behind the target.
    pub(super) fn shear(&self) -> DVec2 {
        let length = match self.projection {
            Projection::Perspective | Projection::Orthographic => 0.0,
            Projection::Cavalier => 1.0,
            Projection::Cabinet => 0.5,
            Projection::Oblique => tan(90.0 - self.alpha),
        };
        let (sin, cos) = sin_cos(self.phi);
        self.shift + length * DVec2::new(cos, sin)
    }

    /// Half the height that a perspective view shows at a distance of one, before `zoom`.
    pub(super) fn slope(&self) -> f64 {
        tan(self.fov / 2.0)
    }
}

/// The camera that looks at the view volume from outside. It always keeps the volume in sight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Observer {
    /// As [`Camera::azimuth`].
    pub azimuth: f64,
    /// As [`Camera::elevation`].
    pub elevation: f64,
    /// As [`Camera::zoom`].
    pub zoom: f64,
}

impl Default for Observer {
    fn default() -> Self {
        Self { azimuth: -35.0, elevation: 25.0, zoom: 1.0 }
    }
}
