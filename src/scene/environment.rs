//! How materials reflect, what lights them from all around, and how that light is brought to a display.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::color::Color;
use crate::named_enum::named_enum;
use crate::options::checks::finite;
use crate::options::heading::LIGHTS;
use crate::options::{notation, options};
use crate::{Error, Result};

named_enum! {
    /// The model by which surfaces reflect light.
    Reflectance, "a reflection model" {
        /// Physically based for glTF's materials, unless shading is flat or Gouraud; else Phong's.
        Auto = "auto",
        /// Phong's ambient, diffuse and specular terms.
        Phong = "phong",
        /// glTF's metallic-roughness model.
        Pbr = "pbr",
    }
}

named_enum! {
    /// The curve that brings light into the range of a display.
    ToneMap, "a tone map" {
        /// Neutral if any material that is drawn is physically based, and else none.
        Auto = "auto",
        /// Light beyond white is clipped.
        None = "none",
        /// Khronos PBR Neutral, which keeps base colours and compresses highlights.
        Neutral = "neutral",
    }
}

options! {
    /// Light from all around.
    ///
    /// ```
    /// use rasterscope::scene::{EnvironmentSource, Scene};
    ///
    /// let mut scene = Scene::default();
    /// scene.environment.source = EnvironmentSource::Studio;
    /// scene.environment.turn = 90.0;
    /// assert_eq!("studio".parse::<EnvironmentSource>()?, scene.environment.source);
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Environment {
        /// Where the light comes from.
        pub source: EnvironmentSource = EnvironmentSource::Auto,
            flag(LIGHTS, "--environment studio|none|COLOR|FILE",
                "Light from all around: built in, uniform, or a Radiance or OpenEXR panorama \
                 [default: studio if any material is pbr]");
        /// Turns it about the camera's up direction, anticlockwise as seen from above.
        pub turn: f64 = 0.0,
            flag(LIGHTS, "--environment-turn DEG", "Turns the environment about the up direction"),
            called("the environment's turn"), check(finite);
        /// Shows it in place of the background colour.
        pub visible: bool = false,
            flag(LIGHTS, "--show-environment", "Shows the environment as the background");
    }
}

/// What an environment is made of. As text, it is what `--environment` takes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum EnvironmentSource {
    /// The studio if any material that is drawn is physically based, and else none.
    #[default]
    Auto,
    /// No light but the scene's lights and its ambient level.
    None,
    /// The built-in photographer's studio.
    Studio,
    /// The same light from every direction.
    Color(Color),
    /// A panorama by longitude and latitude, in a Radiance or OpenEXR file. It is read when the
    /// scene is first drawn, and again if it changes.
    File(PathBuf),
}

impl EnvironmentSource {
    /// Keeps a panorama's file from being written over, whether or not it comes to be drawn.
    pub(crate) fn note_input(&self) {
        if let Self::File(path) = self {
            crate::output::note_input(path);
        }
    }
}

impl FromStr for EnvironmentSource {
    type Err = Error;

    /// A name comes before a colour, and a colour before a file.
    fn from_str(text: &str) -> Result<Self> {
        Ok(match text.to_ascii_lowercase().as_str() {
            "" => {
                let advice =
                    "the environment is empty; use studio, none, a colour or a panorama's file";
                return Err(Error::Invalid(advice.to_owned()));
            }
            "auto" => Self::Auto,
            "none" => Self::None,
            "studio" => Self::Studio,
            _ => text.parse().map_or_else(|_| Self::File(text.into()), Self::Color),
        })
    }
}

impl fmt::Display for EnvironmentSource {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => out.pad("auto"),
            Self::None => out.pad("none"),
            Self::Studio => out.pad("studio"),
            Self::Color(color) => color.fmt(out),
            Self::File(path) => match path.to_string_lossy().parse() {
                Ok(Self::File(_)) => path.display().fmt(out),
                _ => write!(out, "./{}", path.display()),
            },
        }
    }
}

impl TryFrom<String> for EnvironmentSource {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<EnvironmentSource> for String {
    fn from(source: EnvironmentSource) -> Self {
        source.to_string()
    }
}

notation!(EnvironmentSource);
