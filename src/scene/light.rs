//! One light, as the user states it, and its notation in `--light`.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use self::LightKind::{Distributed, Point, Spot};
use super::camera::Camera;
use crate::color::Color;
use crate::named_enum::named_enum;
use crate::options::checks::{direction, finite, positive, require};
use crate::options::heading::LIGHTS;
use crate::options::numbers::{halves, parse_point, triple};
use crate::options::{Declaration, Kind, Notation, Options, Setting, Value, notation, options};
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

options! {
    /// One source of light. Fields that its kind has no use for are ignored.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Light {
        /// Its shape.
        pub kind: LightKind = LightKind::Directional;
        /// Where it is; for a directional light, the direction toward it.
        pub position: DVec3 = DVec3::Z;
        /// Measures `position` and `aim` from the eye: x to the right, y up and z backward.
        pub follows_camera: bool = false, setting("camera");
        /// Takes y in `position` and `aim` to point along [`Camera::up`], whichever way that is.
        pub upright: bool = false, setting("upright");
        /// Which faces cast its shadows.
        pub casters: Casters = Casters::Auto, setting("casters");
        /// Its colour.
        pub color: Color = Color::WHITE, setting("color");
        /// At 1, a white surface that faces the light is just white.
        pub intensity: f64 = 1.0, setting("intensity"), range(0.0..=1000.0);
        /// Scales its highlights. A light without them is faster.
        pub specular: f64 = 1.0, setting("specular"), range(0.0..=1000.0);
        /// At distance `d`, the light is divided by `[0] + [1] d + [2] d²`.
        pub attenuation: [f64; 3] = [1.0, 0.0, 0.0],
            setting("attenuation"), called("attenuation"), check(finite), check(some_term),
            only_for(&[Point, Spot, Distributed]);
        /// If there is one, the light is also scaled by `1 - (d / range)⁴`, and ends at that distance.
        pub range: Option<f64> = None,
            setting("range"), check(positive), only_for(&[Point, Spot, Distributed]);
        /// What a spot or distributed light faces. By default, the model's centre.
        pub aim: Option<DVec3> = None,
            setting("aim"), check(finite), only_for(&[Spot, Distributed]);
        /// The angle from a spot light's axis to its rim.
        pub cone: f64 = 20.0, setting("cone"), range(0.1..=180.0), only_for(&[Spot]);
        /// The share of that angle over which the light fades toward the rim, from 0 to 1.
        pub softness: f64 = 0.25, setting("softness"), range(0.0..=1.0), only_for(&[Spot]);
        /// The side of a distributed light. By default, its distance from `aim`.
        pub size: Option<f64> = None, setting("size"), check(positive), only_for(&[Distributed]);
        /// A distributed light has this many samples along each side, from 1 to 5.
        pub samples: u32 = 3,
            setting("samples"), reads(read_samples), range(1.0..=5.0), only_for(&[Distributed]);
    }
}

impl Light {
    /// A white light of intensity 1, fixed in the world, that does not weaken with distance.
    pub fn new(kind: LightKind, position: impl Into<DVec3>) -> Self {
        Self { kind, position: position.into(), ..Self::default() }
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
    fn from_flag(value: &Value) -> Result<Self> {
        let text = value.to_string();
        let (kind, rest) = halves(&text, "KIND:X,Y,Z, such as point:0,5,2")?;
        let mut parts = rest.split(':');
        let mut light = Self::new(kind.parse()?, parse_point(parts.next().unwrap_or_default())?);
        for part in parts {
            let (name, text) = part.split_once('=').unwrap_or((part, ""));
            let setting = Self::settings().iter().find(|setting| setting.flag.name == name);
            match setting.map(|setting| (&setting.read, setting.flag.kind == Kind::Switch)) {
                Some((read, false)) => read(&mut light, &Value::Text(text.to_owned()))?,
                Some((read, true)) if text.is_empty() => read(&mut light, &Value::Switch(true))?,
                _ => {
                    return Err(Error::Invalid(format!(
                        "{part:?} is not a setting of a light; use camera, upright, color=, \
                         intensity=, specular=, attenuation=, range=, aim=, cone=, softness=, \
                         size=, samples= or casters="
                    )));
                }
            }
        }
        Ok(light)
    }

    /// `KIND:X,Y,Z`, then `:NAME=VALUE` for each setting that is not the default.
    fn to_flag(self) -> Value {
        let mut text = format!("{}:{}", self.kind, triple(self.position));
        for setting in self.changed_settings() {
            let equals = if setting.flag.kind == Kind::Switch { "" } else { "=" };
            text += &format!(":{}{equals}{}", setting.flag.name, setting.values(&self)[0]);
        }
        Value::Text(text)
    }

    /// The settings that differ from their defaults.
    pub(crate) fn changed_settings(self) -> impl Iterator<Item = &'static Setting<Self>> {
        Self::settings().iter().filter(move |it| it.values(&self) != it.values(&Self::default()))
    }

    pub(super) fn validate(&self) -> Result<()> {
        finite("a light's position", self.position.as_ref())?;
        if self.kind == LightKind::Directional {
            direction("the direction of a light", self.position.as_ref())?;
        }
        self.check_ranges()
    }
}

notation!(Light, Text, Light::from_flag, |light| light.to_flag());

impl<T: Notation> Declaration<Light, T> {
    /// Lets `--light` set the field by this name.
    fn setting(self, name: &'static str) -> Self {
        self.flag(LIGHTS, name, "").called(&format!("a light's {name}"))
    }

    fn only_for(self, kinds: &'static [LightKind]) -> Self {
        self.needs(|light| kinds.contains(&light.kind), "its kind has no use for it")
    }
}

fn read_samples(light: &mut Light, value: &Value) -> Result<()> {
    let text = value.to_string();
    let unfit = |_| Error::Invalid(format!("{text:?} is not a number of samples from 1 to 5"));
    text.parse().map(|samples| light.samples = samples).map_err(unfit)
}

fn some_term(name: &str, terms: &[f64]) -> Result<()> {
    let terms = DVec3::from_slice(terms);
    require(terms.min_element() >= 0.0 && terms.max_element() > 0.0, || {
        format!("{name} is {terms}, but needs a term above 0, and none below")
    })
}
