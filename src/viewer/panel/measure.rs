//! Distances and angles, and whether the model is a solid that could be printed.

use std::sync::{Arc, OnceLock, Weak};

use egui::{Label, RichText, Ui};
use glam::DVec3;

use super::Form;
use crate::color::Color;
use crate::compose::{NON_MANIFOLD_EDGE, OPEN_EDGE};
use crate::viewer::action::{Action, Tool};
use crate::viewer::state::degrees;
use crate::viewer::theme;
use crate::viewer::widgets::{chip, counted, from_right, note, row, segments, short};
use crate::{MeshCheck, Model, Scene};

/// A model of more triangles is checked on a thread of its own, so that the window stays live.
const MOST_CHECKED_AT_ONCE: usize = 20_000;
const HINT: &str =
    "Click two points of the model, or three for an angle. Near a vertex, a click snaps to it.";

pub(super) fn is_in_use(scene: &Scene) -> bool {
    scene.dimensions || scene.ruler.is_some() || scene.protractor.is_some() || scene.flawed_edges
}

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    let present = (form.state.tool == Tool::Measure).then_some(form.state.measures_angle);
    let name = |angle| if angle == Some(true) { "An angle" } else { "A distance" }.to_owned();
    let chosen = row(ui, "Find", |ui| segments(ui, &[Some(false), Some(true)], present, name));
    if let Some(Some(angle)) = chosen {
        form.state.measures_angle = angle;
        form.actions.push(Action::Use(Tool::Measure));
    }
    result(form, ui);
    let [low, high] = form.state.bounds();
    triple(ui, "Size", high - low, " × ");
    if form.state.model().triangle_count() > 0 {
        match checked(ui, form.state.model()) {
            Some(Ok(check)) => solid(form, ui, &check),
            Some(Err(why)) => note(ui, why),
            None => note(ui, "Checking the surface…"),
        }
    }
    form.buttons(ui, &[("Dimensions", Action::Dimensions, form.scene.dimensions)]);
}

fn result(form: &mut Form, ui: &mut Ui) {
    let (label, value) = match (form.scene.ruler, form.scene.protractor) {
        (Some([from, to]), _) => {
            triple(ui, "From", from, ",  ");
            triple(ui, "To", to, ",  ");
            triple(ui, "Along x, y, z", (to - from).abs(), ",  ");
            ("Distance", short(from.distance(to)))
        }
        (None, Some(points)) => {
            triple(ui, "Apex", points[1], ",  ");
            ("Angle", degrees(points).unwrap_or_else(|| "None: a leg has no length".to_owned()))
        }
        (None, None) => return note(ui, HINT),
    };
    row(ui, label, |ui| {
        ui.strong(value);
        if from_right(ui, |ui| ui.button("Clear").clicked()) {
            (form.scene.ruler, form.scene.protractor) = (None, None);
        }
    });
}

fn solid(form: &mut Form, ui: &mut Ui, check: &MeshCheck) {
    row(ui, "Area", |ui| ui.label(short(check.area)));
    let volume = check.volume.map_or("None: it is not closed".to_owned(), short);
    row(ui, "Volume", |ui| ui.label(volume));
    let verdict = if check.watertight {
        RichText::new("Yes")
    } else {
        RichText::new("No").color(theme::CAUTION)
    };
    row(ui, "Watertight", |ui| ui.label(verdict));
    for (count, kind, color) in [
        (check.boundary_edges, "open edge", OPEN_EDGE),
        (check.non_manifold_edges, "non-manifold edge", NON_MANIFOLD_EDGE),
    ] {
        if count > 0 {
            let [red, green, blue] = color.map(f64::from);
            row(ui, "", |ui| {
                chip(ui, Color::from_linear([red, green, blue, 1.0]).to_bytes());
                ui.label(counted(count, kind));
            });
        }
    }
    if !check.watertight || form.scene.flawed_edges {
        row(ui, "", |ui| ui.checkbox(&mut form.scene.flawed_edges, "Highlight these edges"));
    }
    if check.misoriented_edges > 0 {
        let edges = counted(check.misoriented_edges, "edge");
        note(ui, format!("Faces wind against each other at {edges}."));
    }
}

fn triple(ui: &mut Ui, label: &str, vector: DVec3, between: &str) {
    row(ui, label, |ui| ui.add(Label::new(vector.to_array().map(short).join(between)).truncate()));
}

type Outcome = Result<MeshCheck, String>;

/// The model's check, or `None` while that is under way.
fn checked(ui: &Ui, model: &Arc<Model>) -> Option<Outcome> {
    let id = egui::Id::unique("mesh check");
    let known = ui.data(|data| data.get_temp::<(Weak<Model>, Arc<OnceLock<Outcome>>)>(id));
    if let Some((_, outcome)) = known.filter(|(checked, _)| checked.as_ptr() == Arc::as_ptr(model))
    {
        return outcome.get().cloned();
    }
    let outcome = Arc::new(OnceLock::new());
    ui.data_mut(|data| data.insert_temp(id, (Arc::downgrade(model), outcome.clone())));
    let (own, slot, context) = (model.clone(), outcome.clone(), ui.ctx().clone());
    let work = move || {
        slot.get_or_init(|| own.check().map_err(|error| error.to_string()));
        context.request_repaint();
    };
    if model.triangle_count() <= MOST_CHECKED_AT_ONCE {
        work();
    } else {
        std::thread::spawn(work);
    }
    outcome.get().cloned()
}
