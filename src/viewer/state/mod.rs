//! What the user has chosen. The scene is always valid for the model: a change that would break
//! it is refused, and a notice says why.

mod clip;
mod commands;
mod lineup;
mod measure;
mod navigation;
mod playback;
mod pointer;
mod section;
mod split;
mod undo;

use std::sync::Arc;

use glam::DVec3;

pub(super) use commands::LAYOUTS;
pub(super) use lineup::{Comparison, Lineup};
pub(super) use measure::degrees;
pub(super) use playback::Playback;
pub(super) use pointer::{Drag, Handle};
pub(super) use section::{Cut, box_edges};
pub(super) use split::{Editing, PAIRS};

use super::action::Tool;
use crate::scene::{Animation, Camera, Viewport};
use crate::{Backend, Model, Result, Scene};

/// A message over the picture. A problem stays until it is dismissed or overtaken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Notice {
    pub text: String,
    pub problem: bool,
}

pub(super) struct State {
    model: Arc<Model>,
    scene: Scene,
    viewports: Vec<Viewport>,
    bounds: [DVec3; 2],
    /// The other pane's settings, while it has its own.
    other_pane: Option<split::OtherPane>,
    /// The name of the ready-made pair that the panes show.
    pub pair: Option<&'static str>,
    /// The scene without and with the last pair's settings for the right pane.
    before_pair: Option<(Scene, Scene)>,
    steps: undo::History,
    /// Whether drags turn the head, and keys move the eye.
    pub walking: bool,
    pub walking_speed: f64,
    /// The pane that the pointer was last in, and that of `probe`: 0 for the left of two, else 1.
    pub pointed_pane: usize,
    pub probed_pane: usize,
    /// What `--label-scale` gave. The screen's scale is used if it is more.
    least_label_scale: f64,
    /// Where a reset goes.
    home: Camera,
    pub playback: Playback,
    pub lineup: Lineup,
    /// The share of the wipe that lies left of its divider.
    pub wipe: f64,
    pub tool: Tool,
    /// The pixel whose history is shown.
    pub probe: Option<[u32; 2]>,
    /// The index of the picked part.
    pub part: Option<usize>,
    /// The last point of a measurement that is not complete, and the one before it.
    pub ruler_start: Option<DVec3>,
    first_leg: Option<DVec3>,
    /// Whether clicks measure an angle, and not a distance.
    pub measures_angle: bool,
    /// The index of the light that is being edited.
    pub light: usize,
    pub light_handles: bool,
    pub matrices: bool,
    /// What stands in for a file, if a shape does.
    pub shape: Option<crate::Shape>,
    pub notice: Option<Notice>,
}

impl State {
    pub(super) fn new(model: Model, mut scene: Scene, backend: Backend) -> Result<Self> {
        scene.camera = scene.camera.upright(&model);
        Ok(Self {
            viewports: scene.viewports(&model)?,
            bounds: scene.bounds(&model)?,
            least_label_scale: scene.label_scale,
            home: scene.camera,
            matrices: scene.layout == crate::scene::Layout::ViewVolume,
            model: Arc::new(model),
            scene,
            playback: Playback::default(),
            lineup: Lineup::new(backend),
            other_pane: None,
            pair: None,
            before_pair: None,
            steps: Default::default(),
            walking: false,
            walking_speed: 1.0,
            pointed_pane: 1,
            probed_pane: 1,
            wipe: 0.5,
            tool: Tool::Pixel,
            probe: None,
            part: None,
            ruler_start: None,
            first_leg: None,
            measures_angle: false,
            light: 0,
            light_handles: false,
            shape: None,
            notice: None,
        })
    }

    pub(super) fn model(&self) -> &Arc<Model> {
        &self.model
    }

    pub(super) fn scene(&self) -> &Scene {
        &self.scene
    }

    /// At least one.
    pub(super) fn viewports(&self) -> &[Viewport] {
        &self.viewports
    }

    /// Of what shows, in world coordinates.
    pub(super) fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }

    pub(super) fn center(&self) -> DVec3 {
        self.bounds[0].midpoint(self.bounds[1])
    }

    /// The diagonal of the bounds, and never zero: the yardstick for lengths that the user drags.
    pub(super) fn extent(&self) -> f64 {
        self.bounds[0].distance(self.bounds[1]).max(1e-3 * self.model.unit)
    }

    pub(super) fn tell(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: text.to_string(), problem: false });
    }

    pub(super) fn complain(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: text.to_string(), problem: true });
    }

    /// Changes the scene on the user's behalf, which stops key frames from doing so.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Scene, &Model) -> Result<()>) {
        let mut scene = self.scene.clone();
        let outcome = change(&mut scene, &self.model);
        if outcome.is_ok() && scene == self.scene {
            return;
        }
        if scene.file_camera == self.scene.file_camera {
            scene.prefer_aimed_camera(self.scene.camera);
        }
        let shows_other_parts =
            (&scene.hide, &scene.isolate) != (&self.scene.hide, &self.scene.isolate);
        if shows_other_parts && scene.camera == self.scene.camera {
            // A fitted camera would jump to suit what is left.
            scene.camera = self.scene.with(|held| drop(held.pin_camera(&self.model))).camera;
        }
        self.playback.yield_to_user();
        if let Err(refusal) = outcome.and_then(|()| self.set_scene(scene)) {
            self.tell(refusal);
        }
    }

    /// [`Self::edit`] for a change that needs no model and cannot fail.
    pub(super) fn set(&mut self, change: impl FnOnce(&mut Scene)) {
        self.edit(|scene, _| {
            change(scene);
            Ok(())
        });
    }

    /// [`Self::edit`] for a change to the camera, which is first pinned where it is.
    fn move_camera(&mut self, change: impl FnOnce(&mut Camera)) {
        self.edit(|scene, model| scene.pin_camera(model).map(|()| change(&mut scene.camera)));
    }

    fn set_scene(&mut self, scene: Scene) -> Result<()> {
        self.show(Arc::clone(&self.model), scene)
    }

    fn show(&mut self, model: Arc<Model>, mut scene: Scene) -> Result<()> {
        scene.camera = scene.camera.upright(&model);
        let (viewports, bounds) = (scene.viewports(&model)?, scene.bounds(&model)?);
        if let Some(other) = &self.other_pane {
            let is_new = !Arc::ptr_eq(&model, &self.model);
            let editing = if is_new { Editing::Both } else { other.editing };
            match other.follow(&model, &self.scene, &scene, editing) {
                Ok(followed) => self.other_pane = Some(followed),
                // The other pane's settings may name a part that the new model lacks.
                Err(_) if is_new => self.join_settings(),
                Err(refusal) => return Err(refusal),
            }
        }
        (self.viewports, self.bounds) = (viewports, bounds);
        self.light = self.light.min(scene.lighting.lights.len().saturating_sub(1));
        (self.model, self.scene) = (model, scene);
        Ok(())
    }

    /// Follows the size of the panes, and the scale of the screen.
    pub(super) fn resize(&mut self, size: [u32; 2], scale: f32) {
        if self.lineup.comparison == Comparison::Single && self.other_pane.is_some() {
            self.join_settings();
        }
        let label_scale = f64::from(scale).clamp(self.least_label_scale, 8.0);
        if (size, label_scale) != (self.scene.size, self.scene.label_scale) {
            self.probe = None;
            if let Err(refusal) = self.set_scene(Scene { size, label_scale, ..self.scene.clone() })
            {
                self.complain(refusal);
            }
        }
    }

    /// Shows another model from the same direction, without what was particular to the last one.
    pub(super) fn open(&mut self, model: Model) -> Result<()> {
        let mut scene = self.scene.clone();
        scene.fit_camera(&self.model)?;
        (scene.camera.near, scene.camera.far) = (None, None);
        (scene.hide, scene.isolate) = (Vec::new(), Vec::new());
        (scene.section, scene.ruler, scene.protractor) = (None, None, None);
        (scene.clip, scene.time, scene.variant) = (None, None, None);
        scene.contours.iter_mut().for_each(|contours| contours.step = None);
        self.show(Arc::new(model), scene)?;
        (self.steps, self.walking) = Default::default();
        self.home.fit();
        (self.home.near, self.home.far) = (None, None);
        (self.probe, self.part, self.ruler_start, self.notice) = (None, None, None, None);
        self.playback.playing &= !self.playback.plays_clip;
        self.playback.yield_to_user();
        Ok(())
    }

    /// Shows a newer version of the model, and holds the camera still.
    pub(super) fn reload(&mut self, model: Model) -> Result<()> {
        let mut scene = self.scene.clone();
        if scene.file_camera.as_deref().is_none_or(|name| !model.camera_names().contains(&name)) {
            scene.pin_camera(&self.model)?;
        }
        scene.variant.take_if(|name| !model.variants().contains(name));
        scene.clip.take_if(|name| model.find_clip(Some(name)).is_err());
        let place = |name: &str| model.parts().iter().position(|part| part.name() == name);
        scene.hide.retain(|name| place(name).is_some());
        scene.isolate.retain(|name| place(name).is_some());
        let part = self.part_name().and_then(place);
        self.show(Arc::new(model), scene)?;
        (self.part, self.notice) = (part, None);
        Ok(())
    }

    /// Takes over a saved view, or starts to play key frames. The window keeps its size.
    pub(super) fn load_view(&mut self, animation: Animation) -> Result<()> {
        for key in animation.keys() {
            key.scene.viewports(&self.model)?;
        }
        self.join_settings();
        let Scene { size, label_scale, .. } = self.scene;
        self.set_scene(Scene { size, label_scale, ..animation.keys()[0].scene.clone() })?;
        self.home = self.scene.camera;
        self.playback.load(animation);
        Ok(())
    }

    pub(super) fn part_name(&self) -> Option<&str> {
        self.part.map(|index| self.model.parts()[index].name())
    }
}

/// A scene that shows only one of its parts.
pub(super) fn isolated(scene: &Scene, part: &str) -> Scene {
    Scene { isolate: vec![part.to_owned()], hide: Vec::new(), ..scene.clone() }
}
