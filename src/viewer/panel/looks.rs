//! Lines, surfaces, the background and the material.

use egui::Ui;

use super::{Form, declared};
use crate::color::Color;
use crate::model::Material;
use crate::options::Panel;
use crate::scene::Edges;
use crate::viewer::widgets::{note, optional, pick, rail, row, slider, swatch, switches, title};

pub(super) fn surfaces(form: &mut Form, ui: &mut Ui) {
    let scene = &mut form.scene;
    let lines = &mut scene.lines;
    pick(ui, "Edges", &mut lines.edges, Edges::ALL, title);
    if lines.edges == Edges::Feature {
        slider(ui, "Crease", &mut lines.feature_angle, 0.0..=180.0);
    }
    declared::show(Panel::Lines, scene, ui);
    let lines = &mut scene.lines;
    if form.state.model().point_count() > 0 {
        let mut size = (!lines.auto_point_size).then_some(lines.point_size);
        optional(ui, "Point size", &mut size, lines.point_size, |ui, size| {
            rail(ui, size, 1.0..=16.0)
        });
        (lines.point_size, lines.auto_point_size) =
            (size.unwrap_or(lines.point_size), size.is_none());
    }
    optional(ui, "Line colour", &mut lines.color, Color::WHITE, swatch);
    row(ui, "Background", |ui| {
        swatch(ui, &mut scene.background);
        let mut clear = scene.background.alpha() < 1.0;
        if ui.checkbox(&mut clear, "Transparent").changed() {
            scene.background = scene.background.with_alpha(if clear { 0.0 } else { 1.0 });
        }
    });
    let effects = [
        ("Depth cue", &mut scene.depth_cue),
        ("Cull backs", &mut scene.cull),
        ("Tint backs", &mut scene.tint_back_faces),
    ];
    switches(ui, effects);
}

pub(super) fn material(form: &mut Form, ui: &mut Ui) {
    super::environment::reflectance(form, ui);
    declared::show(Panel::Material, &mut form.scene, ui);
    let usual = Material::default();
    let [red, green, blue] = usual.diffuse.map(f64::from);
    let edit = &mut form.scene.material;
    optional(ui, "Colour", &mut edit.color, Color::from_linear([red, green, blue, 1.0]), swatch);
    for (label, value, usual, range) in [
        ("Specular", &mut edit.specular, usual.specular[0], 0.0..=1.0),
        ("Shininess", &mut edit.shininess, usual.shininess, 1.0..=1000.0),
        ("Opacity", &mut edit.opacity, usual.opacity, 0.0..=1.0),
    ] {
        optional(ui, label, value, usual.into(), |ui, value| rail(ui, value, range));
    }
    note(ui, "A ticked value replaces that of every material.");
}
