//! Lights, as the user states them.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::Camera;
use crate::color::Color;
use crate::named_enum::named_enum;

named_enum! {
    /// The shape of a light.
    LightKind, "a kind of light" {
        /// Parallel rays, as from the sun.
        Directional = "directional",
        /// Shines every way from one point.
        Point = "point",
        /// Shines in a cone.
        Spot = "spot",
        /// A square panel, made of point lights.
        Distributed = "distributed",
    }
}

named_enum! {
    /// Which faces block a light, where the scene has shadows.
    Casters, "a choice of faces that cast shadows" {
        /// All of them, unless the light follows the camera. Then none if it has no highlight, and
        /// only the fronts if it is directional and the eye is inside the model's bounds.
        Auto = "auto",
        /// Every face.
        All = "all",
        /// Faces that point toward it. It shines into a room through the backs of the walls.
        Front = "front",
        /// None. Such a fill light is dimmed by ambient occlusion instead.
        None = "none",
    }
}

/// The lights, and which terms of the lighting model count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Lighting {
    /// Up to 32, where a distributed light counts once for each of its samples. By default, a key
    /// light and two fill lights that follow the camera.
    pub lights: Vec<Light>,
    /// The strength of the white light that comes from everywhere.
    pub ambient_level: f64,
    /// Whether the ambient term counts.
    pub ambient: bool,
    /// Whether the diffuse term counts.
    pub diffuse: bool,
    /// Whether the specular term counts.
    pub specular: bool,
}

impl Default for Lighting {
    fn default() -> Self {
        let from_camera = |toward: [f64; 3], intensity, specular| Light {
            follows_camera: true,
            intensity,
            specular,
            ..Light::new(LightKind::Directional, toward)
        };
        let lights = vec![
            from_camera([-0.4, 0.75, 0.7], 0.78, 1.0),
            from_camera([0.85, 0.1, 0.5], 0.22, 0.0),
            from_camera([-0.3, -0.85, 0.3], 0.12, 0.0),
        ];
        Self { lights, ambient_level: 0.1, ambient: true, diffuse: true, specular: true }
    }
}

/// One source of light. Fields that its kind has no use for are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Light {
    /// Its shape.
    pub kind: LightKind,
    /// Where it is; for a directional light, the direction toward it.
    pub position: DVec3,
    /// Measures `position` and `aim` from the eye: x to the right, y up and z backward.
    pub follows_camera: bool,
    /// Takes y in `position` and `aim` to point along [`Camera::up`], whichever way that is.
    pub upright: bool,
    /// Which faces cast its shadows.
    pub casters: Casters,
    /// Its colour.
    pub color: Color,
    /// At 1, a white surface that faces the light is just white.
    pub intensity: f64,
    /// Scales its highlights. A light without them is faster.
    pub specular: f64,
    /// At distance `d`, the light is divided by `[0] + [1] d + [2] d²`.
    pub attenuation: [f64; 3],
    /// If there is one, the light is also scaled by `1 - (d / range)⁴`, and ends at that distance.
    pub range: Option<f64>,
    /// What a spot or distributed light faces. By default, the model's centre.
    pub aim: Option<DVec3>,
    /// The angle from a spot light's axis to its rim.
    pub cone: f64,
    /// The share of that angle over which the light fades toward the rim, from 0 to 1.
    pub softness: f64,
    /// The side of a distributed light. By default, its distance from `aim`.
    pub size: Option<f64>,
    /// A distributed light has this many samples along each side, from 1 to 5.
    pub samples: u32,
}

impl Default for Light {
    fn default() -> Self {
        Self::new(LightKind::Directional, DVec3::Z)
    }
}

impl Light {
    /// A white light of intensity 1, fixed in the world, that does not weaken with distance.
    pub fn new(kind: LightKind, position: impl Into<DVec3>) -> Self {
        Self {
            kind,
            position: position.into(),
            follows_camera: false,
            upright: false,
            casters: Casters::Auto,
            color: Color::WHITE,
            intensity: 1.0,
            specular: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            range: None,
            aim: None,
            cone: 20.0,
            softness: 0.25,
            size: None,
            samples: 3,
        }
    }

    /// The same light, stated without `upright`.
    pub(crate) fn stood_up(&self, camera: &Camera) -> Self {
        if !self.upright || self.follows_camera {
            return *self;
        }
        let turn = camera.world_from_upright();
        let (position, aim) = (turn * self.position, self.aim.map(|aim| turn * aim));
        Self { position, aim, upright: false, ..*self }
    }
}
