//! Changes a scene as flags ask: presets first, then what camera flags imply, and then each flag.

use super::{Camera, Projection, Scene, View};
use crate::Result;
use crate::options::checks::require;
use crate::options::{Arguments, Options};

impl Scene {
    /// A scene that `is_saved` keeps its camera's direction, and its projection unless a flag needs
    /// another.
    pub(crate) fn apply(&mut self, given: &Arguments, is_saved: bool) -> Result<()> {
        if let Some(look) = given.get("look") {
            self.set_look(look);
        }
        if given.has("light") {
            self.lighting.lights.clear();
        }
        let before = self.camera;
        self.camera.prepare_for(given, is_saved)?;
        self.set(given)?;
        if !given.has("camera") {
            self.prefer_aimed_camera(before);
        }
        self.environment.source.note_input();
        self.validate()
    }
}

impl Camera {
    /// Takes the projection, the named view and the angles that the flags start from.
    fn prepare_for(&mut self, given: &Arguments, is_saved: bool) -> Result<()> {
        self.projection = given.get("projection").unwrap_or(match self.projection {
            _ if given.has("alpha") => Projection::Oblique,
            own if !own.is_oblique() && given.has("phi") => Projection::Oblique,
            Projection::Perspective if given.has("view-height") => Projection::Orthographic,
            own => own,
        });
        let faces_front = self.projection.is_oblique() && !is_saved && !given.has("eye");
        if let Some(view) = given.get("view").or(faces_front.then_some(View::Front)) {
            self.set_view(view);
        }
        let [azimuth, elevation] = ["azimuth", "elevation"].map(|flag| given.has(flag));
        if azimuth || elevation || given.has("distance") {
            let target = given.get("target").or(self.target);
            require(self.eye.is_none() || target.is_some() || (azimuth && elevation), || {
                "the saved view has an eye but no target to turn about; add --target, or give \
                 both --azimuth and --elevation"
                    .to_owned()
            })?;
            match target {
                Some(target) => self.replace_eye_by_angles(target),
                None => self.eye = None,
            }
        }
        Ok(())
    }
}
