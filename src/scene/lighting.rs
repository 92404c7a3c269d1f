//! All the lights of a scene, and the presets for them.

use serde::{Deserialize, Serialize};

use super::light::{Casters, Light, LightKind};
use crate::Result;
use crate::frame::MAX_LIGHTS;
use crate::named_enum::named_enum;
use crate::options::checks::require;
use crate::options::heading::LIGHTS;
use crate::options::{Notation, Panel, Value, options};

options! {
    /// The lights, and which terms of the lighting model count.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Lighting {
        /// Up to 32, where a distributed light counts once for each of its samples. By default, a
        /// key light and two fill lights that follow the camera.
        pub lights: Vec<Light> = Look::Classic.lights(),
            flag(LIGHTS, "--light KIND:X,Y,Z[:SETTING]...",
                "A directional, point, spot or distributed light, in place of the usual ones. May \
                 be repeated"),
            details("X,Y,Z is its position, or the direction toward a directional light. The \
                settings are color=, intensity=, specular=, attenuation=CONSTANT,LINEAR,QUADRATIC, \
                range=, aim=X,Y,Z, cone=DEG, softness=, size=, samples=, casters=all|front|none, \
                `camera` to measure from the eye, and `upright` to take y as up whatever --up \
                says. `--light default` adds the usual lights, and `--light none` adds nothing."),
            reads(Lighting::read_light), writes(Lighting::write_lights),
            rule(Lighting::check_lights);
        /// The strength of the white light that comes from everywhere.
        pub ambient_level: f64 = 0.1,
            flag(LIGHTS, "--ambient LEVEL",
                "The strength of the light from everywhere [default: {}]"),
            called("the ambient level"), range(0.0..=1000.0),
            needs(|lighting| lighting.ambient, "--no-ambient leaves that light out"),
            slider(Panel::Lights, "Ambient", 0.0..=1.0);
        /// Whether the ambient term counts.
        pub ambient: bool = true, flag(LIGHTS, "--no-ambient", "Leaves out the ambient term");
        /// Whether the diffuse term counts.
        pub diffuse: bool = true, flag(LIGHTS, "--no-diffuse", "Leaves out the diffuse term");
        /// Whether the specular term counts.
        pub specular: bool = true, flag(LIGHTS, "--no-specular", "Leaves out the specular term");
    }
}

impl Lighting {
    /// Adds what one `--light` stands for.
    fn read_light(&mut self, value: &Value) -> Result<()> {
        match value.to_string().as_str() {
            "none" => {}
            "default" => self.lights.extend(Look::Classic.lights()),
            _ => self.lights.push(Light::read(value)?),
        }
        Ok(())
    }

    fn write_lights(&self) -> Vec<Value> {
        if self.lights.is_empty() { vec![Value::Text("none".into())] } else { self.lights.write() }
    }

    fn check_lights(&self) -> Result<()> {
        self.lights.iter().try_for_each(Light::validate)?;
        let points = |light: &Light| match light.kind {
            LightKind::Distributed => light.samples.pow(2) as usize,
            _ => 1,
        };
        let count: usize = self.lights.iter().map(points).sum();
        require(count <= MAX_LIGHTS, || {
            format!(
                "there are {count} lights, counting each sample of a distributed light, \
                 but {MAX_LIGHTS} is the most"
            )
        })
    }
}

named_enum! {
    /// A preset for the lights, the environment, shadows, occlusion and the ground.
    Look, "a look" {
        /// Three lights that follow the camera, and no shadows.
        Classic = "classic",
        /// Soft light from all around, and one light that casts a shadow on the ground.
        Studio = "studio",
    }
}

impl Look {
    pub(crate) fn lights(self) -> Vec<Light> {
        let from_camera = |toward: [f64; 3], intensity, specular| Light {
            follows_camera: true,
            intensity,
            specular,
            ..Light::new(LightKind::Directional, toward)
        };
        match self {
            Self::Classic => vec![
                from_camera([-0.4, 0.75, 0.7], 0.78, 1.0),
                from_camera([0.85, 0.1, 0.5], 0.22, 0.0),
                from_camera([-0.3, -0.85, 0.3], 0.12, 0.0),
            ],
            // The key light stands still, so its shadows do too while the camera moves. It shines
            // through the backs of faces, and thus through the ceiling of a room.
            Self::Studio => vec![Light {
                upright: true,
                casters: Casters::Front,
                intensity: 0.5,
                ..Light::new(LightKind::Directional, [-0.45, 1.0, 0.6])
            }],
        }
    }
}
