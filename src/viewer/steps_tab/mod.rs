//! The Steps tab: one frame being drawn, triangle by triangle, by any visibility method.

mod panes;
mod partial_frame;
mod zoom;

use std::sync::Arc;

use egui::{Button, CentralPanel, Frame, Panel, RichText, Ui};

use super::action::Action;
use super::background::{BackgroundTask, Wake};
use super::state::State;
use super::transport::Transport;
use super::{choosers, theme, widgets};
use crate::scene::{Layout, Shading};
use crate::{Model, Scene};
use panes::Panes;
use partial_frame::{Outcome, PartialFrame};

/// The sides that a pixel of the picture can have on the screen, in points.
const PIXEL_SIZES: [u8; 4] = [1, 2, 4, 8];
const HINTS: &str = "Drag a picture to orbit, and turn the wheel to zoom. Click a pixel to see its \
                     edge functions.";

pub(super) struct StepsTab {
    task: BackgroundTask<PartialFrame>,
    /// What the task was last given.
    asked: Option<(Arc<Model>, Scene)>,
    partial: Option<PartialFrame>,
    problem: Option<String>,
    transport: Transport,
    panes: Panes,
    pixel_size: u8,
    /// The pixel that the user has clicked, and the triangle that was present then.
    focus: Option<([u32; 2], Option<u32>)>,
}

impl StepsTab {
    pub fn new(wake: Wake) -> Self {
        Self {
            task: BackgroundTask::new("steps", wake),
            asked: None,
            partial: None,
            problem: None,
            transport: Transport::default(),
            panes: Panes::default(),
            pixel_size: 4,
            focus: None,
        }
    }

    /// The scene whose picture is in the left pane.
    pub fn scene(&self) -> Option<&Scene> {
        self.partial.as_ref().map(|partial| &partial.scene)
    }

    pub fn ui(&mut self, ui: &mut Ui, state: &mut State, actions: &mut Vec<Action>) {
        match self.task.poll() {
            Some(Ok(partial)) => {
                self.panes.load(ui.ctx(), &partial);
                (self.partial, self.problem) = (Some(partial), None);
            }
            Some(Err(problem)) => (self.partial, self.problem) = (None, Some(problem.to_string())),
            None => {}
        }
        let width = (ui.available_width() * 0.4).clamp(240.0, super::panel::WIDTH);
        widgets::side_panel(ui, "steps", width, 12, |ui| self.controls(ui, state, actions));
        let below = Panel::bottom("present triangle").resizable(false).show_separator_line(false);
        let below = below.exact_size((ui.available_height() * 0.44).min(400.0));
        below.frame(Frame::new().fill(theme::BAR).inner_margin(10)).show(ui, |ui| {
            if let Some(partial) = &self.partial {
                self.transport.ui(ui, partial.total() as usize, |_| {});
                ui.label(partial.caption());
                let clicked = zoom::show(ui, partial, self.focus(partial));
                self.focus = clicked.map(|pixel| (pixel, partial.present)).or(self.focus);
            }
            ui.take_available_space();
        });
        CentralPanel::no_frame().show(ui, |ui| {
            let shown = self.partial.as_ref().map(|partial| (partial, self.focus(partial)));
            let problem = self.problem.as_deref();
            if let Some(pixel) = self.panes.ui(ui, state, self.pixel_size, shown, problem) {
                self.focus = Some((pixel, shown.and_then(|(partial, _)| partial.present)));
            }
        });
        self.ask(state);
    }

    /// The pixel in the middle of the zoom. It follows the triangles, until the user picks one.
    fn focus(&self, partial: &PartialFrame) -> [u32; 2] {
        let clicked = self.focus.filter(|&(_, present)| present == partial.present);
        let pixel = clicked.map_or_else(|| partial.pixel_of_interest(), |(pixel, _)| pixel);
        [0, 1].map(|axis| pixel[axis].min(partial.scene.size[axis] - 1))
    }

    /// Asks for the next frame once the last is done, so that it can reuse that one's sorting.
    fn ask(&mut self, state: &State) {
        let model = state.model();
        if self.asked.as_ref().is_none_or(|(before, _)| !Arc::ptr_eq(before, model)) {
            // Halfway, there is most to see.
            let total = model.triangle_count();
            let start = state.scene().stop_after.map_or(total.div_ceil(2), |count| count as usize);
            self.transport.go_to(start, total);
        }
        let scene = state.scene().with(|scene| {
            (scene.samples, scene.layout) = (1, Layout::Single);
            (scene.grid, scene.axes) = (false, false);
            // These would show triangles that are yet to be drawn.
            (scene.shadows, scene.occlusion, scene.ground) = (false, false, false);
            scene.stop_after = self.transport.position.map(|done| done as u32);
        });
        let is_asked = |(before, asked): &(_, Scene)| Arc::ptr_eq(before, model) && *asked == scene;
        if !self.task.busy() && !self.asked.as_ref().is_some_and(is_asked) {
            self.asked = Some((Arc::clone(model), scene.clone()));
            let sorted =
                self.partial.as_ref().and_then(|partial| partial.drawing_for(model, &scene));
            let model = Arc::clone(model);
            self.task.start(move || PartialFrame::new(model, scene, sorted));
        }
    }

    fn controls(&mut self, ui: &mut Ui, state: &mut State, actions: &mut Vec<Action>) {
        let mut scene = state.scene().clone();
        choosers::method(ui, &mut scene.visibility, state.model().triangle_count());
        ui.separator();
        choosers::shape(ui, state.shape, actions);
        choosers::segments(ui, state.shape, actions);
        widgets::pick(ui, "Shading", &mut scene.shading, Shading::ALL, widgets::title);
        let name = |size| format!("{size}×");
        widgets::pick(ui, "Pixel size", &mut self.pixel_size, &PIXEL_SIZES, name);
        ui.checkbox(&mut scene.cull, "Cull back faces");
        let buttons = [("Fit", Action::Fit), ("Copy as command", Action::CopyCommand)];
        let clicked = widgets::strip(ui, buttons.map(|(label, _)| Button::new(label)).into());
        actions.extend(clicked.map(|index| buttons[index].1));
        ui.separator();

        for outcome in Outcome::possible(scene.visibility) {
            ui.horizontal(|ui| {
                widgets::chip(ui, outcome.color().to_array());
                ui.label(RichText::new(outcome.meaning(scene.visibility)).color(theme::DIM));
            });
        }
        ui.add_space(4.0);
        widgets::note(ui, HINTS);
        state.set(|old| *old = scene);
    }
}
