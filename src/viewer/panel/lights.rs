//! The lights, and the terms of the lighting model.

use egui::Ui;
use glam::DVec3;

use super::{Form, commands, declared};
use crate::options::Panel;
use crate::scene::{Casters, Light, LightKind, Lighting, Look};
use crate::viewer::action::Action;
use crate::viewer::state::State;
use crate::viewer::widgets::{
    choice, note, numbers, optional, pick, rail, row, slider, swatch, switches, title, vector,
};

/// Whether they are as a preset leaves them.
pub(super) fn are_of_a_look(lighting: &Lighting) -> bool {
    Look::ALL
        .iter()
        .any(|look| *lighting == Lighting { lights: look.lights(), ..Default::default() })
}

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    let lighting = &mut form.scene.lighting;
    let terms = [
        ("Ambient", &mut lighting.ambient),
        ("Diffuse", &mut lighting.diffuse),
        ("Specular", &mut lighting.specular),
    ];
    switches(ui, terms);
    declared::show(Panel::Lights, &mut form.scene, ui);
    let has_handles = form.state.light_handles;
    form.buttons(ui, &[("Drag them in the picture", Action::LightHandles, has_handles)]);

    let step = form.length_step();
    let (lights, state) = (&mut form.scene.lighting.lights, &mut *form.state);
    if !lights.is_empty() {
        // The light that was added last may have been one too many.
        state.light = state.light.min(lights.len() - 1);
        let places: Vec<usize> = (0..lights.len()).collect();
        let name =
            |place: usize| format!("{} of {}: {}", place + 1, lights.len(), lights[place].kind);
        state.light =
            row(ui, "Light", |ui| choice(ui, &places, state.light, name)).unwrap_or(state.light);
        edit(ui, &mut lights[state.light], state, step);
    }
    match commands(ui, &["Add", "Remove", "Restore"]) {
        Some(0) => {
            let toward = state.viewports()[0].axes * DVec3::new(0.6, 0.5, 0.6).normalize();
            let mut light = Light::new(LightKind::Point, state.center() + toward * state.extent());
            light.intensity = 0.5;
            (state.light, state.light_handles) = (lights.len(), true);
            lights.push(light);
        }
        Some(1) if !lights.is_empty() => drop(lights.remove(state.light)),
        Some(2) => {
            let lights = form.scene.look().unwrap_or(Look::Classic).lights();
            form.scene.lighting = Lighting { lights, ..Default::default() };
        }
        _ => {}
    }
}

fn edit(ui: &mut Ui, light: &mut Light, state: &State, step: f64) {
    let view_from_world = state.viewports()[0].view_from_world();
    let center = match light.follows_camera {
        true => view_from_world.transform_point3(state.center()),
        false => state.center(),
    };
    if let Some(kind) = row(ui, "Kind", |ui| choice(ui, LightKind::ALL, light.kind, title)) {
        // The light goes on shining from the same side.
        light.position =
            match (light.kind == LightKind::Directional, kind == LightKind::Directional) {
                (true, false) => center + light.position.normalize() * state.extent(),
                (false, true) => (light.position - center).normalize_or(DVec3::Z),
                _ => light.position,
            };
        light.kind = kind;
    }
    row(ui, "Intensity", |ui| {
        swatch(ui, &mut light.color);
        rail(ui, &mut light.intensity, 0.0..=3.0);
    });
    slider(ui, "Highlight", &mut light.specular, 0.0..=2.0);
    if light.kind == LightKind::Directional {
        vector(ui, "Toward", &mut light.position, 0.01);
    } else {
        vector(ui, "Position", &mut light.position, step);
        numbers(ui, "Attenuation", &mut light.attenuation, 0.005);
        light.attenuation = light.attenuation.map(|term| term.max(0.0));
        note(ui, "At distance d, the light is divided by a + b d + c d².");
    }
    if matches!(light.kind, LightKind::Spot | LightKind::Distributed) {
        let mut aim = light.aim.unwrap_or(center);
        vector(ui, "Aim", &mut aim, step);
        light.aim = (light.aim.is_some() || aim != center).then_some(aim);
    }
    if light.kind == LightKind::Spot {
        slider(ui, "Cone", &mut light.cone, 1.0..=90.0);
        slider(ui, "Softness", &mut light.softness, 0.0..=1.0);
    }
    if light.kind == LightKind::Distributed {
        let (usual, extent) =
            (light.position.distance(light.aim.unwrap_or(center)), state.extent());
        optional(ui, "Side", &mut light.size, usual, |ui, side| {
            rail(ui, side, extent / 20.0..=4.0 * extent)
        });
        pick(ui, "Samples", &mut light.samples, &[1, 2, 3, 4, 5], |count| format!("{count}²"));
    }
    if state.scene().shadows {
        pick(ui, "Casters", &mut light.casters, Casters::ALL, title);
    }
    let in_world = light.stood_up(&state.scene().camera);
    if ui.checkbox(&mut light.follows_camera, "Moves with the camera").changed() {
        // It stays where it is, in the other space.
        *light = Light { follows_camera: light.follows_camera, upright: false, ..in_world };
        let change = if light.follows_camera { view_from_world } else { view_from_world.inverse() };
        let weight = if light.kind == LightKind::Directional { 0.0 } else { 1.0 };
        light.position = (change * light.position.extend(weight)).truncate();
        light.aim = light.aim.map(|aim| change.transform_point3(aim));
    }
}
