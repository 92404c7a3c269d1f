//! Steps, plays and rewinds through the table, and shows it with the current row lit.

use std::time::Duration;

use egui::{
    Align2, Button, FontId, Key, Label, Modifiers, RichText, ScrollArea, Sense, Slider, Ui,
    UiBuilder, vec2,
};

use crate::trace::{Table, Trace};
use crate::viewer::{theme, widgets};

const FONT: FontId = FontId::monospace(12.5);
const ROW_HEIGHT: f32 = 18.0;

#[derive(Default)]
pub(super) struct Player {
    /// How many steps are done. `None` is all of them, however the exercise changes.
    done: Option<usize>,
    /// While playing, the time of the last step.
    stepped_at: Option<f64>,
    /// The step that the table was last scrolled to.
    scrolled_to: Option<usize>,
    shows_wgsl: bool,
}

impl Player {
    pub fn done(&self) -> usize {
        self.done.unwrap_or(usize::MAX)
    }

    pub fn ui(&mut self, ui: &mut Ui, cpu: Option<&Trace>, wgsl: Option<&Trace>) {
        let Some(trace) = wgsl.filter(|_| self.shows_wgsl).or(cpu) else { return };
        let steps = trace.steps.len();
        self.advance(ui, steps);
        ui.horizontal_wrapped(|ui| self.transport(ui, steps, wgsl.is_some()));
        ui.add_space(2.0);

        let is_finished = self.done() >= steps;
        let lines = || trace.notes.iter().chain(&trace.results).flat_map(|text| text.lines());
        let widest =
            lines().map(|line| line.chars().count()).max().unwrap_or(0) as f32 * letter_width(ui);
        let whole = ui.available_rect_before_wrap();
        let aside = if widest > 0.0 { (widest + 28.0).min(whole.width() * 0.45) } else { 0.0 };
        let wanted = table_width(ui, &trace.steps).max(whole.width() * 0.45);
        let (left, right) =
            whole.split_left_right_at_x(whole.left() + wanted.min(whole.width() - aside));
        let left = if widest > 0.0 { left } else { whole };
        ui.scope_builder(UiBuilder::new().max_rect(left), |ui| {
            ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| self.table(ui, &trace.steps));
        });
        if widest == 0.0 {
            return;
        }
        let results = if is_finished { &trace.results[..] } else { &[] };
        let mut beside =
            ui.new_child(UiBuilder::new().max_rect(right.with_min_x(right.left() + 16.0)));
        ScrollArea::vertical().id_salt("notes").auto_shrink(false).min_scrolled_height(0.0).show(
            &mut beside,
            |ui| {
                for (lines, color) in [(results, theme::ACCENT), (&trace.notes[..], theme::DIM)] {
                    if !lines.is_empty() {
                        ui.add(
                            Label::new(RichText::new(lines.join("\n")).font(FONT).color(color))
                                .wrap(),
                        );
                    }
                }
            },
        );
    }

    fn go_to(&mut self, done: usize, steps: usize) {
        (self.done, self.stepped_at) = (Some(done.min(steps)), None);
    }

    /// Plays a short table slowly enough to read, and a long one in some seconds.
    fn advance(&mut self, ui: &Ui, steps: usize) {
        let Some(stepped_at) = self.stepped_at else { return };
        let (now, pause) = (ui.input(|input| input.time), (12.0 / steps.max(1) as f64).min(0.6));
        let due = ((now - stepped_at) / pause).floor();
        self.go_to(self.done().saturating_add(due as usize), steps);
        if self.done() < steps {
            self.stepped_at = Some(stepped_at + due * pause);
            ui.ctx().request_repaint_after(Duration::from_secs_f64(
                (stepped_at + (due + 1.0) * pause - now).max(0.0),
            ));
        }
    }

    fn transport(&mut self, ui: &mut Ui, steps: usize, has_wgsl: bool) {
        let is_typing = ui.ctx().text_edit_focused();
        let presses = |ui: &mut Ui, label: &str, key: Key, hint: &str| {
            let by_key = if is_typing {
                0
            } else {
                ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key))
            };
            let hint = RichText::new(hint).font(theme::SMALL).color(theme::ACCENT);
            by_key
                + usize::from(
                    ui.add(
                        Button::new(label)
                            .right_text(hint)
                            .min_size(vec2(64.0, 22.0))
                            .sense(Sense::CLICK),
                    )
                    .clicked(),
                )
        };
        if presses(ui, "Rewind", Key::Home, "Home") > 0 {
            self.go_to(0, steps);
        }
        for _ in 0..presses(ui, "Back", Key::ArrowLeft, "←") {
            self.go_to(self.done().min(steps).saturating_sub(1), steps);
        }
        for _ in 0..presses(
            ui,
            if self.stepped_at.is_some() { "Pause" } else { "Play  " },
            Key::Space,
            "Space",
        ) {
            let was_playing = self.stepped_at.is_some();
            self.go_to(if self.done() >= steps { 0 } else { self.done() }, steps);
            self.stepped_at = (!was_playing).then(|| ui.input(|input| input.time));
            ui.ctx().request_repaint();
        }
        for _ in 0..presses(ui, "Step", Key::ArrowRight, "→") {
            self.go_to(if self.done.is_none() { 1 } else { self.done() + 1 }, steps);
        }
        if presses(ui, "Finish", Key::End, "End") > 0 {
            (self.done, self.stepped_at) = (None, None);
        }
        if ui.available_size_before_wrap().x < 220.0 {
            return;
        }
        widgets::from_right(ui, |ui| {
            if has_wgsl {
                ui.selectable_value(&mut self.shows_wgsl, true, "WGSL");
                ui.selectable_value(&mut self.shows_wgsl, false, "CPU");
            }
            let mut done = self.done().min(steps);
            ui.add_sized(
                [96.0, 22.0],
                Label::new(RichText::new(format!("{done} of {steps}")).color(theme::DIM)),
            );
            ui.spacing_mut().slider_width = ui.available_width() - 12.0;
            if ui.available_width() > 60.0
                && ui.add(Slider::new(&mut done, 0..=steps).show_value(false)).changed()
            {
                self.go_to(done, steps);
            }
        });
    }

    fn table(&mut self, ui: &mut Ui, table: &Table) {
        let width = table_width(ui, table).max(ui.available_width());
        let line = |ui: &mut Ui, text: String, color, is_lit: bool| {
            let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::CLICK);
            if is_lit {
                ui.painter().rect_filled(rect, 2.0, theme::CHOSEN);
            }
            ui.painter().text(
                rect.left_center() + vec2(6.0, 0.0),
                Align2::LEFT_CENTER,
                text,
                FONT,
                color,
            );
            response.clicked()
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        line(ui, table.heading(), theme::ACCENT, false);
        let mut rows = ScrollArea::vertical()
            .id_salt("rows")
            .auto_shrink([true, false])
            .min_scrolled_height(0.0);
        if std::mem::replace(&mut self.scrolled_to, self.done) != self.done {
            let room = ui.available_height();
            let centred = self.done.unwrap_or(0) as f32 * ROW_HEIGHT - room / 2.0;
            rows = rows.vertical_scroll_offset(
                centred.min(table.len() as f32 * ROW_HEIGHT - room).max(0.0),
            );
        }
        rows.show_rows(ui, ROW_HEIGHT, table.len(), |ui, visible| {
            for index in visible {
                let color =
                    if index < self.done() { theme::TEXT } else { theme::DIM.gamma_multiply(0.55) };
                if line(ui, table.row(index), color, index + 1 == self.done()) {
                    self.go_to(index + 1, table.len());
                    self.scrolled_to = self.done;
                }
            }
        });
    }
}

fn table_width(ui: &Ui, table: &Table) -> f32 {
    table.width() as f32 * letter_width(ui) + 12.0
}

fn letter_width(ui: &Ui) -> f32 {
    ui.fonts_mut(|fonts| fonts.glyph_width(&FONT, '0'))
}
