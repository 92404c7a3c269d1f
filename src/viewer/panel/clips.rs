//! The animations and cameras that the model's file holds. A model without them shows nothing here.

use std::sync::Arc;

use egui::{Button, Ui};

use super::{Form, choose_name};
use crate::viewer::action::Action;
use crate::viewer::widgets::{self, slider};

const AT_REST: &str = "At rest";
const FREE_CAMERA: &str = "Free";

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    cameras(form, ui);
    clips(form, ui);
}

fn cameras(form: &mut Form, ui: &mut Ui) {
    let names = form.state.model().camera_names();
    if names.is_empty() {
        return;
    }
    let present = form.scene.file_camera.as_deref();
    if let Some(name) = choose_name(ui, "File camera", FREE_CAMERA, &names, present) {
        form.scene.file_camera = name;
    }
}

fn clips(form: &mut Form, ui: &mut Ui) {
    let model = Arc::clone(form.state.model());
    let state = &mut *form.state;
    let Some((index, _)) = state.clip() else { return };
    let (clip, scene) = (&model.clips()[index], state.scene());
    let (is_posed, before) =
        (scene.time.is_some() || scene.clip.is_some(), scene.time.unwrap_or(0.0));
    let names: Vec<_> = model.clips().iter().map(|clip| clip.name()).collect();
    if let Some(name) = choose_name(ui, "Clip", AT_REST, &names, is_posed.then(|| clip.name())) {
        state.choose_clip(name);
    }
    if clip.duration() == 0.0 {
        return;
    }
    let mut time = before;
    slider(ui, "Time", &mut time, 0.0..=clip.duration());
    if time != before {
        state.seek_clip(time.clamp(0.0, clip.duration()));
    }
    let label = if state.is_playing_clip() { "Pause" } else { "Play" };
    // Key frames of the user's own take the key for themselves.
    let has_key = state.playback.film().is_none();
    let button = if has_key { widgets::button(label, Action::Play) } else { Button::new(label) };
    if widgets::strip(ui, vec![button.selected(state.is_playing_clip())]).is_some() {
        state.toggle_clip();
    }
}
