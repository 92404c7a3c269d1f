//! Shows the table with the current row lit, under the controls that step through it.

use egui::{Align2, FontId, ScrollArea, Sense, Ui, UiBuilder, vec2};

use crate::trace::{Table, Trace};
use crate::viewer::theme;
use crate::viewer::transport::Transport;
use crate::viewer::widgets::paragraph;

const FONT: FontId = FontId::monospace(12.5);
const ROW_HEIGHT: f32 = 18.0;

#[derive(Default)]
pub(super) struct Player {
    pub transport: Transport,
    /// The step that the table was last scrolled to.
    scrolled_to: Option<usize>,
    shows_wgsl: bool,
}

impl Player {
    pub fn ui(&mut self, ui: &mut Ui, cpu: Option<&Trace>, wgsl: Option<&Trace>) {
        let Some(trace) = wgsl.filter(|_| self.shows_wgsl).or(cpu) else { return };
        let steps = trace.steps.len();
        self.transport.ui(ui, steps, |ui| {
            if wgsl.is_some() {
                ui.selectable_value(&mut self.shows_wgsl, true, "WGSL");
                ui.selectable_value(&mut self.shows_wgsl, false, "CPU");
            }
        });
        ui.add_space(2.0);

        let is_finished = self.transport.done() >= steps;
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
        let area = ScrollArea::vertical().id_salt("notes").auto_shrink(false);
        area.min_scrolled_height(0.0).show(&mut beside, |ui| {
            for (lines, color) in [(results, theme::ACCENT), (&trace.notes[..], theme::DIM)] {
                if !lines.is_empty() {
                    paragraph(ui, lines.join("\n"), FONT, color);
                }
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
            let start = rect.left_center() + vec2(6.0, 0.0);
            ui.painter().text(start, Align2::LEFT_CENTER, text, FONT, color);
            response.clicked()
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        line(ui, table.heading(), theme::ACCENT, false);
        let mut rows = ScrollArea::vertical()
            .id_salt("rows")
            .auto_shrink([true, false])
            .min_scrolled_height(0.0);
        let position = self.transport.position;
        if std::mem::replace(&mut self.scrolled_to, position) != position {
            let room = ui.available_height();
            let centred = position.unwrap_or(0) as f32 * ROW_HEIGHT - room / 2.0;
            let last = table.len() as f32 * ROW_HEIGHT - room;
            rows = rows.vertical_scroll_offset(centred.min(last).max(0.0));
        }
        rows.show_rows(ui, ROW_HEIGHT, table.len(), |ui, visible| {
            for index in visible {
                let done = self.transport.done();
                let color =
                    if index < done { theme::TEXT } else { theme::DIM.gamma_multiply(0.55) };
                if line(ui, table.row(index), color, index + 1 == done) {
                    self.transport.go_to(index + 1, table.len());
                    self.scrolled_to = self.transport.position;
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
