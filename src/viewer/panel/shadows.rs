//! The look, and the shadows, occlusion and ground that belong to it.

use egui::Ui;

use super::Form;
use crate::scene::Look;
use crate::viewer::action::Action;
use crate::viewer::widgets::{keyed_row, note, segments, switches, title};

/// The choice of a preset. Neither is lit once something of it has been changed.
pub(super) fn look(form: &mut Form, ui: &mut Ui) {
    let looks: Vec<Option<Look>> = Look::ALL.iter().copied().map(Some).collect();
    let chosen = keyed_row(ui, "Look", Action::NextLook, |ui| {
        segments(ui, &looks, form.scene.look(), |look| look.map(title).unwrap_or_default())
    });
    if let Some(Some(look)) = chosen {
        form.scene.set_look(look);
    }
}

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    let scene = &mut form.scene;
    let effects = [
        ("Shadows", &mut scene.shadows),
        ("Occlusion", &mut scene.occlusion),
        ("Ground", &mut scene.ground),
    ];
    switches(ui, effects);
    note(ui, "The ground is unseen, but for the shadows and the occlusion that fall on it.");
}
