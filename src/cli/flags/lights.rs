//! Flags for lights and materials.

use clap::Args;

use super::{console, set};
use crate::color::Color;
use crate::scene::text::parse_number;
use crate::scene::{Light, LightKind, Lighting};
use crate::{Error, Scene};

/// What one `--light` stands for.
#[derive(Clone)]
struct Lights(Vec<Light>);

#[derive(Args)]
#[command(next_help_heading = "Lights and materials")]
pub(super) struct LightFlags {
    /// A directional, point, spot or distributed light, in place of the usual ones. May be repeated
    ///
    /// X,Y,Z is its position, or the direction toward a directional light. The settings are color=,
    /// intensity=, specular=, attenuation=CONSTANT,LINEAR,QUADRATIC, range=, aim=X,Y,Z, cone=DEG,
    /// softness=, size=, samples=, casters=all|front|none, `camera` to measure from the eye, and
    /// `upright` to take y as up whatever --up says. `--light default` adds the usual lights, and
    /// `--light none` adds nothing.
    #[arg(long, value_name = "KIND:X,Y,Z[:SETTING]...", value_parser = parse_lights)]
    light: Vec<Lights>,
    /// The strength of the light from everywhere [default: 0.1]
    #[arg(long, value_name = "LEVEL", value_parser = parse_number, allow_hyphen_values = true)]
    ambient: Option<f64>,
    /// Leaves out the ambient term
    #[arg(long)]
    no_ambient: bool,
    /// Leaves out the diffuse term
    #[arg(long)]
    no_diffuse: bool,
    /// Leaves out the specular term
    #[arg(long)]
    no_specular: bool,
    /// Draws all in one opaque, untextured, glossy material
    #[arg(long)]
    no_materials: bool,
    /// Gives every material this colour
    #[arg(long)]
    color: Option<Color>,
    /// Gives every material highlights of this strength, from 0 to 1
    #[arg(long, value_name = "F", value_parser = parse_number, allow_hyphen_values = true)]
    specular: Option<f64>,
    /// Gives every material this specular exponent
    #[arg(long, value_name = "N", value_parser = parse_number, allow_hyphen_values = true)]
    shininess: Option<f64>,
    /// Gives every material this opacity, from 0 to 1
    #[arg(long, value_name = "F", value_parser = parse_number, allow_hyphen_values = true)]
    opacity: Option<f64>,
}

impl LightFlags {
    /// Names each setting that was given to a kind of light that has no use for it.
    pub(super) fn warn_of_idle_settings(&self) {
        use LightKind::{Directional, Distributed, Point, Spot};
        for light in self.light.iter().flat_map(|lights| &lights.0) {
            let (kind, plain) = (light.kind, Light::new(light.kind, light.position));
            for (setting, is_given, is_used) in [
                ("attenuation", light.attenuation != plain.attenuation, kind != Directional),
                ("range", light.range != plain.range, kind != Directional),
                ("aim", light.aim != plain.aim, !matches!(kind, Directional | Point)),
                ("cone", light.cone != plain.cone, kind == Spot),
                ("softness", light.softness != plain.softness, kind == Spot),
                ("size", light.size != plain.size, kind == Distributed),
                ("samples", light.samples != plain.samples, kind == Distributed),
            ] {
                if is_given && !is_used {
                    console::warn(format_args!(
                        "in --light, {setting}= has no effect on a {kind} light"
                    ));
                }
            }
        }
    }

    pub(super) fn apply(&self, scene: &mut Scene) {
        let lighting = &mut scene.lighting;
        if !self.light.is_empty() {
            lighting.lights = self.light.iter().flat_map(|lights| lights.0.clone()).collect();
        }
        set(&mut lighting.ambient_level, self.ambient);
        lighting.ambient &= !self.no_ambient;
        lighting.diffuse &= !self.no_diffuse;
        lighting.specular &= !self.no_specular;
        scene.materials &= !self.no_materials;
        set(&mut scene.material.color, self.color);
        set(&mut scene.material.specular, self.specular);
        set(&mut scene.material.shininess, self.shininess);
        set(&mut scene.material.opacity, self.opacity);
    }
}

fn parse_lights(text: &str) -> Result<Lights, Error> {
    Ok(Lights(match text {
        "none" => Vec::new(),
        "default" => Lighting::default().lights,
        _ => vec![Light::from_flag(text)?],
    }))
}
