//! The 2D tab: an exercise to edit, its figure from the CPU and from WGSL, and its table to step
//! through. The exercise is held as the flags of `trace`, so the tab can do all that it can.

mod canvas;
mod form;
mod handles;
mod player;
mod solver;
#[cfg(test)]
mod tests;

use std::path::Path;

use egui::{Button, CentralPanel, Frame, Panel, RichText, Ui};

use self::canvas::Canvas;
use self::form::{Edit, Form};
use self::player::Player;
use self::solver::Solver;
use super::action::Action;
use super::files::has_extension;
use super::{theme, widgets};
use crate::trace::Trace;
use crate::{Error, Result};

const HINTS: &str = "Drag a ring to move it, or the grid to pan; the wheel zooms. Double-click \
                     to add a vertex, and right-click one to remove it.";

#[derive(Default)]
pub(crate) struct PlanarTab {
    form: Form,
    /// Its threads start when the tab is first shown.
    solver: Option<Solver>,
    canvas: Canvas,
    player: Player,
    cpu_only: bool,
}

impl PlanarTab {
    /// The algorithm's name.
    pub(super) fn name(&self) -> String {
        self.form.arguments().swap_remove(0)
    }

    fn trace(&self) -> Option<&Trace> {
        self.solver.as_ref()?.cpu.trace()
    }

    /// Saves the finished figure, as `trace -o` does.
    pub(super) fn save_figure(&self, path: &Path) -> Result<()> {
        if !has_extension(path, &["png"]) {
            let why = "figures are written as PNG; use a name that ends in .png";
            return Err(Error::file(path, why));
        }
        let trace = self.trace().ok_or_else(|| Error::Invalid("there is no figure yet".into()))?;
        trace.figure.picture()?.save_png(path)
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let solver = self.solver.get_or_insert_with(|| Solver::new(ui.ctx().clone()));
        if let Some(trace) = solver.poll() {
            self.canvas.follow(&trace.figure);
        }
        let width = (ui.available_width() * 0.4).clamp(240.0, super::panel::WIDTH);
        widgets::side_panel(ui, "exercise", width, 12, |ui| self.controls(ui, actions));
        let Some(solver) = &mut self.solver else { return };

        let height = ui.available_height();
        let working = Panel::bottom("working")
            .resizable(true)
            .default_size(height * 0.36)
            .size_range(80.0..=(height * 0.8).max(80.0));
        working.frame(Frame::new().fill(theme::BAR).inner_margin(10)).show(ui, |ui| {
            self.player.ui(ui, solver.cpu.trace(), solver.wgsl.trace().filter(|_| !self.cpu_only));
            ui.take_available_space();
        });
        CentralPanel::no_frame().show(ui, |ui| {
            let panes = solver.panes(!self.cpu_only);
            self.canvas.ui(ui, &panes, &mut self.form, self.player.transport.done());
        });
        solver.ask(self.form.arguments(), !self.cpu_only);
    }

    fn controls(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        match self.form.ui(ui) {
            Some(Edit::Algorithm) => {
                self.player = Player::default();
                self.canvas.fit();
            }
            Some(Edit::Value) => self.canvas.fit(),
            None => {}
        }
        if let Some(problem) = self.solver.as_ref().and_then(|solver| solver.cpu.problem.as_ref()) {
            ui.label(RichText::new(widgets::title(problem)).color(theme::PROBLEM));
        }
        ui.separator();
        let name = |cpu_only| if cpu_only { "CPU only" } else { "CPU beside WGSL" }.to_owned();
        if let Some(chosen) = widgets::segments(ui, &[false, true], self.cpu_only, name) {
            self.cpu_only = chosen;
        }
        match widgets::strip(ui, ["Fit the figure", "Copy as command"].map(Button::new).into()) {
            Some(0) => self.canvas.fit(),
            Some(_) => ui.ctx().copy_text(self.form.command_line()),
            None => {}
        }
        if let Some(trace) = self.trace() {
            let save = (!trace.figure.is_empty()).then_some("Save the figure…");
            let buttons = ["Copy the table"].into_iter().chain(save).map(Button::new);
            match widgets::strip(ui, buttons.collect()) {
                Some(0) => ui.ctx().copy_text(trace.steps.tab_separated()),
                Some(_) => actions.push(Action::SaveFigure),
                None => {}
            }
        }
        widgets::paragraph(ui, self.form.command_line(), theme::CODE, theme::ACCENT);
        widgets::note(ui, HINTS);
    }
}
