//! Presets for all that decides how the model is lit.

use super::{Casters, EnvironmentSource, Light, LightKind, Lighting, Scene, ToneMap};
use crate::named_enum::named_enum;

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
    /// The studio's key light stands still, so its shadows do too while the camera moves. It shines
    /// through the backs of faces, and thus through the ceiling of a room.
    pub(crate) fn lights(self) -> Vec<Light> {
        let key = Light {
            upright: true,
            casters: Casters::Front,
            intensity: 0.5,
            ..Light::new(LightKind::Directional, [-0.45, 1.0, 0.6])
        };
        match self {
            Self::Classic => Lighting::default().lights,
            Self::Studio => vec![key],
        }
    }
}

impl Scene {
    /// Applies a preset, whose fields can then be changed one by one. Lights and an environment that
    /// belong to no preset are kept.
    ///
    /// ```
    /// use rasterscope::scene::{Look, Scene};
    ///
    /// let mut scene = Scene::new(800, 600);
    /// scene.set_look(Look::Studio);
    /// assert!(scene.shadows && scene.occlusion && scene.ground);
    /// scene.ground = false;
    /// assert_eq!(scene.look(), None);
    /// ```
    pub fn set_look(&mut self, look: Look) {
        let studio = look == Look::Studio;
        (self.shadows, self.occlusion, self.ground) = (studio, studio, studio);
        self.lines.auto_point_size = studio;
        self.tone_map = if studio { ToneMap::Neutral } else { ToneMap::Auto };
        let source = &mut self.environment.source;
        if matches!(source, EnvironmentSource::Auto | EnvironmentSource::Studio) {
            *source = if studio { EnvironmentSource::Studio } else { EnvironmentSource::Auto };
        }
        if Look::ALL.iter().any(|preset| preset.lights() == self.lighting.lights) {
            self.lighting.lights = look.lights();
        }
    }

    /// The preset that would change nothing, if there is one.
    pub fn look(&self) -> Option<Look> {
        Look::ALL.iter().copied().find(|&look| self.with(|scene| scene.set_look(look)) == *self)
    }
}
