//! The camera as the user states it. What is left open is fitted to the model in `fit`.

use glam::{DMat3, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::axis::{Axis, parse_direction};
use crate::Result;
use crate::angle::sin_cos;
use crate::named_enum::named_enum;
use crate::options::checks::{direction, finite, positive, require};
use crate::options::heading::CAMERA;
use crate::options::{Notation, Value, options};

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

impl Projection {
    pub(crate) fn is_oblique(self) -> bool {
        !matches!(self, Self::Perspective | Self::Orthographic)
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

options! {
    /// Where the model is seen from, and how it is projected. What is `None` is fitted to the
    /// model.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Camera {
        /// Perspective, or one of the parallel projections.
        pub projection: Projection = Projection::Perspective,
            preset(View::ALL, CAMERA, "--view VIEW", "A named direction, fitted to the model"),
            conflicts("eye"),
            flag(CAMERA, "--projection PROJECTION",
                "The oblique ones look from the front unless told otherwise [default: {}]");
        /// The turn about `up`: 0 is the front, and 90 the right.
        pub azimuth: f64 = 30.0,
            flag(CAMERA, "--azimuth DEG",
                "The turn about the up axis: 0 is the front, 90 the right [default: {}]"),
            check(finite);
        /// The angle above the horizon.
        pub elevation: f64 = 20.0,
            flag(CAMERA, "--elevation DEG", "The angle above the horizon [default: {}]"),
            check(finite);
        /// From the eye to the target.
        pub distance: Option<f64> = None,
            flag(CAMERA, "--distance D", "From the eye to the target [default: fitted]"),
            check(positive);
        /// Takes the place of `azimuth`, `elevation` and `distance`.
        pub eye: Option<DVec3> = None,
            flag(CAMERA, "--eye X,Y,Z", "Where the camera is, in the file's coordinates"),
            check(finite), conflicts("azimuth elevation distance");
        /// The point in the middle of the picture. By default, the centre of the model's bounds.
        pub target: Option<DVec3> = None,
            flag(CAMERA, "--target X,Y,Z", "What it looks at [default: the model's centre]"),
            check(finite);
        /// Which way is up, for the picture, the angles, the named views and the grid.
        pub up: DVec3 = DVec3::Y,
            flag(CAMERA, "--up X,Y,Z|AXIS|auto",
                "Which way is up; auto is z for STL and 3MF, else y \
                 [default: auto in the window and for 3MF, else y]"),
            check(direction), reads(Camera::read_up), writes(Camera::write_up);
        /// Whether [`Model::up`](crate::Model::up) takes the place of `up`. By default it does only
        /// for 3MF and the ripple, which have z up by definition, and only while `up` is y.
        pub auto_up: Option<bool> = None;
        /// The vertical angle of a perspective view.
        pub fov: f64 = 35.0,
            flag(CAMERA, "--fov DEG", "The vertical angle of a perspective view [default: {}]"),
            range(0.001..=179.0);
        /// The visible height of a parallel view. If only the eye or the distance is given, it is
        /// what a perspective view would show at the target.
        pub view_height: Option<f64> = None,
            flag(CAMERA, "--view-height H",
                "The visible height of a parallel view, in model units; alone, it implies \
                 orthographic"),
            check(positive);
        /// Magnifies the picture without moving the eye.
        pub zoom: f64 = 1.0,
            flag(CAMERA, "--zoom F", "Magnifies the picture without moving the eye"),
            range(1e-3..=1e6);
        /// Slides the eye right and up, in units of `distance`, while the picture plane and the
        /// target stay put, as a shift lens does.
        pub shift: DVec2 = DVec2::ZERO,
            flag(CAMERA, "--shift RIGHT,UP",
                "Slides the eye, in units of its distance, while the picture plane stays put"),
            range(-10.0..=10.0);
        /// The width that a pixel shows, divided by the height that it shows: 1 for square pixels.
        pub pixel_aspect: f64 = 1.0,
            flag(CAMERA, "--pixel-aspect F",
                "The width that a pixel shows, divided by its height [default: {}]"),
            range(1e-3..=1e3);
        /// The distance from the eye to the near plane.
        pub near: Option<f64> = None,
            flag(CAMERA, "--near D", "From the eye to the near plane [default: fitted]"),
            check(finite);
        /// The distance from the eye to the far plane.
        pub far: Option<f64> = None,
            flag(CAMERA, "--far D", "From the eye to the far plane [default: fitted]"),
            check(finite), rule(Camera::check_planes);
        /// In [`Projection::Oblique`], the angle between the projectors and the picture plane.
        pub alpha: f64 = 60.0,
            flag(CAMERA, "--alpha DEG",
                "The angle between oblique projectors and the picture; alone, it implies oblique \
                 [default: {}]"),
            range(1.0..=90.0),
            needs(|it| it.projection == Projection::Oblique, "it needs --projection oblique");
        /// In the oblique projections, the direction in the picture along which depth recedes.
        pub phi: f64 = 45.0,
            flag(CAMERA, "--phi DEG",
                "The direction in which depth recedes in an oblique view [default: {}]"),
            check(finite),
            needs(|it| it.projection.is_oblique(), "the projection is not an oblique one");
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

    fn read_up(&mut self, value: &Value) -> Result<()> {
        if value.is_auto() {
            self.auto_up = Some(true);
        } else {
            self.up = parse_direction(&value.to_string())?;
            // Any other direction than y already overrules a format.
            self.auto_up = (self.up == DVec3::Y).then_some(false);
        }
        Ok(())
    }

    fn write_up(&self) -> Vec<Value> {
        match self.auto_up {
            Some(true) => vec![Value::Text("auto".to_owned())],
            // It is spelt unlike the default, so that a command holds it.
            Some(false) if self.up == DVec3::Y => Axis::Y.write(),
            _ => self.up.write(),
        }
    }

    fn check_planes(&self) -> Result<()> {
        if self.projection == Projection::Perspective {
            positive("in perspective, near", self.near.as_slice())?;
            positive("in perspective, far", self.far.as_slice())?;
        }
        let Some((near, far)) = self.near.zip(self.far) else { return Ok(()) };
        require(near < far, || {
            format!("near is {near} and far is {far}, but near must be less than far")
        })
    }
}

fn tan(degrees: f64) -> f64 {
    let (sin, cos) = sin_cos(degrees);
    sin / cos
}

options! {
    /// The camera that looks at the view volume from outside. It always keeps the volume in sight.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Observer {
        /// As [`Camera::azimuth`].
        pub azimuth: f64 = -35.0,
            flag(CAMERA, "--observer AZIMUTH,ELEVATION",
                "Where the view volume is seen from [default: {}]"),
            reads(|it, value| value.to_numbers().map(|both| [it.azimuth, it.elevation] = both)),
            writes(|it| DVec2::new(it.azimuth, it.elevation).write()),
            rule(|it| finite("the observer's direction", &[it.azimuth, it.elevation]));
        /// As [`Camera::elevation`].
        pub elevation: f64 = 25.0;
        /// As [`Camera::zoom`].
        pub zoom: f64 = 1.0,
            flag(CAMERA, "--observer-zoom F", "Magnifies the picture of the view volume"),
            called("the observer's zoom"), range(1e-3..=1e3);
    }
}
