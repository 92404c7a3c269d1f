//! The turntable and key frames.

use egui::{Button, Ui};

use super::{Form, commands};
use crate::viewer::action::Action;
use crate::viewer::widgets::{counted, note, slider, strip};

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    let playback = &form.state.playback;
    let (duration, playing) = (playback.film().map(|film| film.duration()), playback.playing);
    let keys = playback.keys().map_or(0, |animation| animation.keys().len());
    let label = if duration.is_some() { "Play the key frames" } else { "Turntable" };
    if form.state.clip().is_none() {
        form.buttons(ui, &[(label, Action::Play, playing)]);
    } else {
        let button = Button::new(label).selected(playing && !form.state.is_playing_clip());
        if strip(ui, vec![button]).is_some() {
            form.state.toggle_camera_playback();
        }
    }
    if let Some(duration) = duration {
        let mut time = form.state.playback.time;
        slider(ui, "Time", &mut time, 0.0..=duration);
        if time != form.state.playback.time {
            form.state.playback.playing = false;
            form.state.seek(time.clamp(0.0, duration));
        }
    } else {
        let seconds = &mut form.state.playback.seconds_per_turn;
        slider(ui, "Seconds", seconds, 2.0..=40.0);
        *seconds = seconds.max(0.1);
    }
    let labels = ["Add key", "Load…", "Save…", "Clear"];
    match commands(ui, &labels[..if keys == 0 { 2 } else { 4 }]) {
        Some(0) => form.state.add_key(),
        Some(1) => form.actions.push(Action::LoadView),
        Some(2) => form.actions.push(Action::SaveKeyFrames),
        Some(_) => form.state.playback.clear(),
        None => {}
    }
    let keys = counted(keys, "key");
    note(ui, format!("{keys}. A key holds all that shows now; two or more can be played."));
}
