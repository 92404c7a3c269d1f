//! One light, as the user states it, and its notation in `--light`.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::camera::Camera;
use super::names::named_enum;
use crate::color::Color;
use crate::options::checks::{direction, finite, positive, require, within};
use crate::options::numbers::{halves, list, parse_number, parse_numbers, parse_point, triple};
use crate::options::{Notation, notation};
use crate::{Error, Result};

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

    /// Reads `KIND:X,Y,Z`, and then any number of `:NAME=VALUE`.
    pub(super) fn from_flag(text: &str) -> Result<Self> {
        let (kind, rest) = halves(text, "KIND:X,Y,Z, such as point:0,5,2")?;
        let mut settings = rest.split(':');
        let mut light = Self::new(kind.parse()?, parse_point(settings.next().unwrap_or_default())?);
        for setting in settings {
            match setting.split_once('=').unwrap_or((setting, "")) {
                ("camera", "") => light.follows_camera = true,
                ("upright", "") => light.upright = true,
                ("casters", value) => light.casters = value.parse()?,
                ("color", value) => light.color = value.parse()?,
                ("intensity", value) => light.intensity = parse_number(value)?,
                ("specular", value) => light.specular = parse_number(value)?,
                ("attenuation", value) => light.attenuation = parse_numbers(value)?,
                ("range", value) => light.range = Some(parse_number(value)?),
                ("aim", value) => light.aim = Some(parse_point(value)?),
                ("cone", value) => light.cone = parse_number(value)?,
                ("softness", value) => light.softness = parse_number(value)?,
                ("size", value) => light.size = Some(parse_number(value)?),
                ("samples", value) => {
                    light.samples = value.parse().map_err(|_| {
                        Error::Invalid(format!("{value:?} is not a number of samples from 1 to 5"))
                    })?;
                }
                _ => {
                    return Err(Error::Invalid(format!(
                        "{setting:?} is not a setting of a light; use camera, upright, color=, \
                         intensity=, specular=, attenuation=, range=, aim=, cone=, softness=, \
                         size=, samples= or casters="
                    )));
                }
            }
        }
        Ok(light)
    }

    /// `KIND:X,Y,Z`, then `:NAME=VALUE` for each setting that is not the default.
    pub(super) fn to_flag(self) -> String {
        let settings = |light: Self| {
            [
                light.follows_camera.then(|| "camera".to_owned()),
                light.upright.then(|| "upright".to_owned()),
                Some(format!("casters={}", light.casters)),
                Some(format!("color={}", light.color)),
                Some(format!("intensity={}", list(&[light.intensity]))),
                Some(format!("specular={}", list(&[light.specular]))),
                Some(format!("attenuation={}", list(&light.attenuation))),
                light.range.map(|range| format!("range={}", list(&[range]))),
                light.aim.map(|aim| format!("aim={}", triple(aim))),
                Some(format!("cone={}", list(&[light.cone]))),
                Some(format!("softness={}", list(&[light.softness]))),
                light.size.map(|size| format!("size={}", list(&[size]))),
                Some(format!("samples={}", light.samples)),
            ]
        };
        let pairs = settings(self).into_iter().zip(settings(Self::default()));
        let changed = pairs.filter_map(|(own, usual)| (own != usual).then_some(own)?);
        changed
            .fold(format!("{}:{}", self.kind, triple(self.position)), |all, one| all + ":" + &one)
    }

    pub(super) fn validate(&self) -> Result<()> {
        finite("a light's position", self.position.as_ref())?;
        if self.kind == LightKind::Directional {
            direction("the direction of a light", self.position.as_ref())?;
        }
        finite("a light's aim", &self.aim.numbers())?;
        within("a light's intensity", &[self.intensity], 0.0..=1000.0)?;
        within("a light's specular", &[self.specular], 0.0..=1000.0)?;
        within("a light's cone", &[self.cone], 0.1..=180.0)?;
        within("a light's softness", &[self.softness], 0.0..=1.0)?;
        within("a light's samples", &[self.samples.into()], 1.0..=5.0)?;
        positive("a light's size", self.size.as_slice())?;
        positive("a light's range", self.range.as_slice())?;
        finite("attenuation", &self.attenuation)?;
        let terms = DVec3::from(self.attenuation);
        require(terms.min_element() >= 0.0 && terms.max_element() > 0.0, || {
            format!("attenuation is {terms}, but needs a term above 0, and none below")
        })
    }

    /// The settings that differ from their defaults, although its kind has no use for them.
    #[cfg(feature = "cli")]
    pub(crate) fn idle_settings(&self) -> impl Iterator<Item = &'static str> {
        use LightKind::{Directional, Distributed, Point, Spot};
        let (kind, plain) = (self.kind, Self::default());
        let settings = [
            ("attenuation", self.attenuation != plain.attenuation && kind == Directional),
            ("range", self.range != plain.range && kind == Directional),
            ("aim", self.aim != plain.aim && matches!(kind, Directional | Point)),
            ("cone", self.cone != plain.cone && kind != Spot),
            ("softness", self.softness != plain.softness && kind != Spot),
            ("size", self.size != plain.size && kind != Distributed),
            ("samples", self.samples != plain.samples && kind != Distributed),
        ];
        settings.into_iter().filter_map(|(name, is_idle)| is_idle.then_some(name))
    }
}

notation!(Light, Text, Light::from_flag, |light| light.to_flag());
