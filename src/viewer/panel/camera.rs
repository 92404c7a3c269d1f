//! The camera in numbers, and the layouts that show more than one view.

use egui::Ui;

use super::Form;
use crate::scene::{Axis, Layout, Projection, View};
use crate::viewer::action::Action;
use crate::viewer::state::LAYOUTS;
use crate::viewer::widgets::{
    choice, keyed_row, note, optional, rail, row, segments, slider, switches, title,
};

pub(super) fn camera(form: &mut Form, ui: &mut Ui) {
    let views: Vec<_> = View::ALL.iter().copied().map(Some).collect();
    let name = |view: Option<View>| view.map_or("Choose a view".to_owned(), title);
    let preset = row(ui, "Preset", |ui| choice(ui, &views, None, name));
    form.actions.extend(preset.flatten().map(Action::View));
    let is_auto = form.scene.camera.follows_format(form.state.model());
    let choices = [None, Some(Axis::X), Some(Axis::Y), Some(Axis::Z)];
    let present = (!is_auto).then(|| form.state.up_axis());
    let name = |axis: Option<Axis>| axis.map_or("Auto".to_owned(), |axis| format!("{axis} up"));
    let chosen = keyed_row(ui, "Upright", Action::ZUp, |ui| segments(ui, &choices, present, name));
    if let Some(axis) = chosen {
        form.state.set_up(axis);
    }
    let camera = &mut form.scene.camera;
    if camera.eye.is_none() {
        slider(ui, "Azimuth", &mut camera.azimuth, -180.0..=180.0);
        slider(ui, "Elevation", &mut camera.elevation, -90.0..=90.0);
    }
    if camera.projection == Projection::Perspective {
        slider(ui, "Field of view", &mut camera.fov, 5.0..=120.0);
    }
    if camera.projection == Projection::Oblique {
        slider(ui, "Alpha", &mut camera.alpha, 20.0..=90.0);
    }
    if camera.projection.is_oblique() {
        slider(ui, "Phi", &mut camera.phi, -180.0..=180.0);
    }
    if camera.pixel_aspect != 1.0 {
        slider(ui, "Pixel aspect", &mut camera.pixel_aspect, 0.5..=2.0);
    }
    planes(form, ui);
    let shown = [
        ("Vanishing points", &mut form.scene.vanishing_points),
        ("Matrices", &mut form.state.matrices),
    ];
    switches(ui, shown);
}

fn planes(form: &mut Form, ui: &mut Ui) {
    let viewport = form.state.viewports()[0];
    let (middle, reach) = (viewport.depth(form.state.center()), form.state.extent());
    let gap = reach / 100.0;
    let nearest = if viewport.perspective { (middle - reach).max(gap) } else { middle - reach };
    let farthest = (middle + reach).max(nearest + reach);
    let camera = &mut form.scene.camera;
    // Neither slider can pass the other's plane.
    let before = (camera.near, camera.far);
    optional(ui, "Near", &mut camera.near, viewport.near, |ui, near| {
        rail(ui, near, nearest..=farthest)
    });
    optional(ui, "Far", &mut camera.far, viewport.far, |ui, far| rail(ui, far, nearest..=farthest));
    match (camera.near, camera.far) {
        (Some(near), Some(far)) if near >= far && camera.near != before.0 => camera.near = before.0,
        (Some(near), Some(far)) if near >= far => camera.far = before.1,
        _ => {}
    }
}

pub(super) fn layout(form: &mut Form, ui: &mut Ui) {
    let name = |layout| match layout {
        Layout::Single => "One view",
        Layout::FourView => "Four views",
        Layout::ViewVolume => "View volume from outside",
        Layout::Anaglyph => "Stereo, red and cyan",
        Layout::SideBySide => "Stereo, side by side",
    };
    let present = form.scene.layout;
    let chosen = keyed_row(ui, "Layout", Action::NextLayout, |ui| {
        choice(ui, LAYOUTS, present, |layout| name(layout).to_owned())
    });
    if let Some(layout) = chosen {
        form.state.set_layout(layout);
    }
    match present {
        Layout::Anaglyph | Layout::SideBySide => {
            slider(ui, "Eye gap", &mut form.scene.eye_separation, 0.0..=0.15);
        }
        Layout::ViewVolume => {
            planes(form, ui);
            switches(ui, [("Matrices", &mut form.state.matrices)]);
            note(ui, "Drag on the left to move the camera, and on the right to walk around it.");
        }
        Layout::FourView => note(ui, "All four are orthographic, at one scale. Drag to pan."),
        Layout::Single => {}
    }
}
