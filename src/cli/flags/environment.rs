//! Flags for the reflection model, the environment and the tone map.

use clap::Args;

use super::{one_of, set};
use crate::Scene;
use crate::scene::text::parse_number;
use crate::scene::{EnvironmentSource, Reflectance, ToneMap};

#[derive(Args)]
#[command(next_help_heading = "Lights and materials")]
pub(super) struct EnvironmentFlags {
    /// How surfaces reflect. With auto, glTF's materials are pbr and all others phong [default: auto]
    #[arg(long, value_parser = one_of(Reflectance::ALL))]
    reflectance: Option<Reflectance>,
    /// One of the file's material variants; `info` lists them
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    /// Light from all around: built in, uniform, or a Radiance or OpenEXR panorama [default: studio
    /// if any material is pbr]
    #[arg(long, value_name = "studio|none|COLOR|FILE")]
    environment: Option<EnvironmentSource>,
    /// Turns the environment about the up direction
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    environment_turn: Option<f64>,
    /// Shows the environment as the background
    #[arg(long)]
    show_environment: bool,
    /// Doubles the light for each stop [default: 0]
    #[arg(long, value_name = "STOPS", value_parser = parse_number, allow_hyphen_values = true)]
    exposure: Option<f64>,
    /// The curve for bright light; neutral is Khronos PBR Neutral [default: neutral if any material
    /// is pbr]
    #[arg(long, value_parser = one_of(ToneMap::ALL))]
    tone_map: Option<ToneMap>,
}

impl EnvironmentFlags {
    pub(super) fn apply(&self, scene: &mut Scene) {
        set(&mut scene.reflectance, self.reflectance);
        set(&mut scene.variant, self.variant.clone());
        set(&mut scene.environment.source, self.environment.clone());
        scene.environment.source.note_input();
        set(&mut scene.environment.turn, self.environment_turn);
        scene.environment.visible |= self.show_environment;
        set(&mut scene.exposure, self.exposure);
        set(&mut scene.tone_map, self.tone_map);
    }
}
