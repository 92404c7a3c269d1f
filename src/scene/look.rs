//! Applies a preset to all that decides how the model is lit.

use super::{EnvironmentSource, Look, Scene, ToneMap};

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
