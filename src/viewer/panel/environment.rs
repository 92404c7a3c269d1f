//! The environment, the exposure and the tone map; and how materials reflect.

use egui::Ui;

use super::{Form, choose_name, declared};
use crate::Scene;
use crate::color::Color;
use crate::options::Panel;
use crate::scene::{EnvironmentSource, Reflectance, ToneMap};
use crate::viewer::action::Action;
use crate::viewer::widgets::{note, pick, row, segments, slider, swatch, title};

pub(super) fn is_in_use(scene: &Scene) -> bool {
    scene.environment != Default::default()
        || scene.exposure != 0.0
        || scene.tone_map != ToneMap::Auto
}

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    let source = &mut form.scene.environment.source;
    let color = match *source {
        EnvironmentSource::Color(color) => color,
        _ => Color::rgb(200, 200, 200),
    };
    let kinds = [
        ("Auto", EnvironmentSource::Auto),
        ("Studio", EnvironmentSource::Studio),
        ("Colour", EnvironmentSource::Color(color)),
        ("None", EnvironmentSource::None),
    ];
    let present = kinds.iter().position(|(_, kind)| kind == source).unwrap_or(kinds.len());
    if let Some(chosen) = segments(ui, &[0, 1, 2, 3], present, |place| kinds[place].0.to_owned()) {
        *source = kinds[chosen].1.clone();
    }
    match source {
        EnvironmentSource::Auto => note(ui, "The studio lights physically based materials."),
        EnvironmentSource::Color(color) => row(ui, "Colour", |ui| swatch(ui, color)),
        EnvironmentSource::File(path) => {
            note(ui, path.file_name().unwrap_or_default().to_string_lossy())
        }
        _ => {}
    }
    let is_file = present == kinds.len();
    form.buttons(ui, &[("Open a panorama…", Action::OpenPanorama, is_file)]);

    let scene = &mut form.scene;
    if scene.environment.source != EnvironmentSource::None {
        if !matches!(scene.environment.source, EnvironmentSource::Color(_)) {
            slider(ui, "Turn", &mut scene.environment.turn, -180.0..=180.0);
        }
        ui.checkbox(&mut scene.environment.visible, "Show it as the background");
    }
    declared::show(Panel::Environment, scene, ui);
}

/// The rows that open the fold for materials.
pub(super) fn reflectance(form: &mut Form, ui: &mut Ui) {
    let (scene, variants) = (&mut form.scene, form.state.model().variants());
    if !variants.is_empty() {
        let names: Vec<_> = variants.iter().map(String::as_str).collect();
        let present = scene.variant.as_deref().filter(|name| names.contains(name));
        if let Some(chosen) = choose_name(ui, "Variant", "Default", &names, present) {
            scene.variant = chosen;
        }
    }
    let name = |one| if one == Reflectance::Pbr { "PBR".to_owned() } else { title(one) };
    pick(ui, "Reflectance", &mut scene.reflectance, Reflectance::ALL, name);
}
