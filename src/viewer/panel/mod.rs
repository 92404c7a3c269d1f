//! The controls beside the picture: the common ones first, and the rest folded away in tabs.

mod animation;
mod camera;
mod clips;
mod common;
mod declared;
mod environment;
mod lights;
mod looks;
mod measure;
mod methods;
mod part_tree;
mod parts;
mod section;
mod shadows;
#[cfg(test)]
pub(super) mod tests;
mod transforms;

use egui::{Align2, Button, CollapsingHeader, RichText, Ui};

use super::action::Action;
use super::state::State;
use super::{theme, widgets};
use crate::Scene;
use crate::scene::{Layout, Reflectance, Visibility};

pub(super) const WIDTH: f32 = 330.0;

/// What the controls work on.
struct Form<'a> {
    state: &'a mut State,
    /// A copy of the scene, which replaces the state's if the controls leave it changed and valid.
    scene: Scene,
    actions: &'a mut Vec<Action>,
}

/// A name, the controls, and a test for whether something among them is switched on.
type Fold = (&'static str, fn(&mut Form, &mut Ui), fn(&Scene) -> bool);

const TABS: [(&str, &[Fold]); 3] =
    [("Geometry", GEOMETRY), ("Appearance", APPEARANCE), ("Viewing", VIEWING)];

const GEOMETRY: &[Fold] = &[
    ("Parts", parts::list, |scene| {
        scene.explode > 0.0 || scene.hide.len() + scene.isolate.len() > 0
    }),
    ("Measure", measure::show, measure::is_in_use),
    ("Section and contours", section::show, |scene| {
        scene.section.is_some() || scene.contours.is_some()
    }),
    ("Transforms", transforms::show, |scene| !scene.transforms.is_empty()),
    ("Shapes and visibility", methods::show, |scene| {
        scene.visibility != Visibility::ZBuffer || scene.stop_after.is_some()
    }),
];

const APPEARANCE: &[Fold] = &[
    ("Lines and surfaces", looks::surfaces, |scene| {
        scene.cull || scene.tint_back_faces || scene.depth_cue
    }),
    ("Lights", lights::show, |scene| !lights::are_of_a_look(&scene.lighting)),
    ("Shadows", shadows::show, |scene| scene.shadows || scene.occlusion),
    ("Environment", environment::show, environment::is_in_use),
    ("Material", looks::material, |scene| {
        !scene.materials
            || scene.material != Default::default()
            || scene.variant.is_some()
            || scene.reflectance != Reflectance::Auto
    }),
];

const VIEWING: &[Fold] = &[
    ("Camera", camera::camera, |scene| scene.camera.near.or(scene.camera.far).is_some()),
    ("Four views, volume, stereo", camera::layout, |scene| scene.layout != Layout::Single),
    ("Animation", animation::show, |_| false),
];

pub(super) fn show(ui: &mut Ui, state: &mut State, actions: &mut Vec<Action>) {
    let before = state.scene().clone();
    let mut form = Form { scene: before.clone(), state, actions };
    widgets::side_panel(ui, "controls", WIDTH, 12, |ui| {
        clips::show(&mut form, ui);
        common::show(&mut form, ui);
        ui.add_space(10.0);
        form.tabs(ui).iter().for_each(|fold| form.fold(ui, fold));
    });
    if form.scene != before {
        form.state.set(|scene| *scene = form.scene);
    }
}

impl Form<'_> {
    /// Gives the folds of the chosen tab. A dot marks a tab in which something is in use.
    fn tabs(&self, ui: &mut Ui) -> &'static [Fold] {
        let memory = ui.make_persistent_id("tab");
        let chosen: usize = ui.data(|data| data.get_temp(memory)).unwrap_or_default();
        ui.columns(TABS.len(), |columns| {
            for (place, (ui, (name, folds))) in columns.iter_mut().zip(TABS).enumerate() {
                let color = if place == chosen { theme::TEXT } else { theme::DIM };
                let button =
                    Button::new(RichText::new(name).color(color)).frame_when_inactive(false);
                let tab = ui.add_sized([ui.available_width(), 26.0], button);
                if place == chosen {
                    let below = tab.rect.bottom() + 3.0;
                    ui.painter().hline(tab.rect.x_range(), below, (2.0, theme::ACCENT));
                }
                if folds.iter().any(|fold| fold.2(&self.scene)) {
                    let dot = tab.rect.right_center() - egui::vec2(6.0, 0.0);
                    ui.painter().circle_filled(dot, 2.0, theme::DIM);
                }
                if tab.clicked() {
                    ui.data_mut(|data| data.insert_temp(memory, place));
                    ui.ctx().request_repaint();
                }
            }
        });
        TABS[chosen].1
    }

    fn fold(&mut self, ui: &mut Ui, &(name, contents, in_use): &Fold) {
        let span = ui.max_rect().x_range();
        ui.painter().hline(span, ui.cursor().top(), (1.0, theme::RULE));
        ui.add_space(5.0);
        let fold = CollapsingHeader::new(name).show_unindented(ui, |ui| {
            contents(self, ui);
            ui.add_space(5.0);
        });
        if in_use(&self.scene) {
            let end = egui::pos2(span.max, fold.header_response.rect.center().y);
            ui.painter().text(end, Align2::RIGHT_CENTER, "in use", theme::SMALL, theme::DIM);
        }
        if fold.openness > 0.0 && !fold.fully_open() && fold.body_response.is_some() {
            ui.scroll_to_rect(widgets::fold_rect(&fold), None);
        }
    }

    /// A strip of buttons, each with its label, its action and whether it is lit.
    fn buttons(&mut self, ui: &mut Ui, buttons: &[(&str, Action, bool)]) {
        let button = |&(label, action, on): &(&str, Action, bool)| {
            widgets::button(label, action).selected(on)
        };
        let clicked = widgets::strip(ui, buttons.iter().map(button).collect());
        self.actions.extend(clicked.map(|index| buttons[index].1));
    }

    /// A step for dragging a length, to suit the model's size.
    fn length_step(&self) -> f64 {
        self.state.extent() / 300.0
    }
}

/// A strip of plain buttons. Gives the index of the one that is clicked.
fn commands(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    widgets::strip(ui, labels.iter().map(|&label| Button::new(label)).collect())
}

/// A list of names that begins with `none`. Gives what was chosen in it, if anything was.
fn choose_name(
    ui: &mut Ui,
    label: &str,
    none: &str,
    names: &[&str],
    present: Option<&str>,
) -> Option<Option<String>> {
    let all: Vec<_> = [None].into_iter().chain(names.iter().copied().map(Some)).collect();
    let text = |name: Option<&str>| name.unwrap_or(none).to_owned();
    let chosen = widgets::row(ui, label, |ui| widgets::choice(ui, &all, present, text))?;
    Some(chosen.map(str::to_owned))
}
