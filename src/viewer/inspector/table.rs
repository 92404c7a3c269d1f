//! Numbers under heads.

use egui::{Align2, Color32, FontId, Sense, Ui, vec2};

use crate::viewer::theme;

/// The most that a column of numbers takes. The names have the rest.
const COLUMN_WIDTH: f32 = 70.0;
const ROW_HEIGHT: f32 = 15.0;

/// Three decimals, or as many as fit a column.
pub(super) fn figure(value: impl Into<f64>) -> String {
    let value = value.into() + 0.0;
    match value.abs() {
        ..1e-9 => "0".to_owned(),
        5e-5..5e-4 => format!("{value:.4}"),
        5e-4..100.0 => format!("{value:.3}"),
        100.0..1e4 => format!("{value:.2}"),
        1e4..1e7 => format!("{value:.0}"),
        _ => format!("{value:.1e}"),
    }
}

/// Shares the width among its columns.
pub(super) struct Table<'a> {
    ui: &'a mut Ui,
    columns: usize,
}

impl<'a> Table<'a> {
    /// `corner` heads the column of names.
    pub(super) fn new(ui: &'a mut Ui, corner: &str, heads: &[&str]) -> Self {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.add_space(7.0);
        let mut table = Self { ui, columns: heads.len() };
        table.line(corner, heads.iter().map(|&head| head.to_owned()), theme::SMALL, theme::ACCENT);
        let ui = &table.ui;
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), (1.0, theme::RULE));
        table.ui.add_space(2.0);
        table
    }

    pub(super) fn numbers<T: Into<f64> + Copy>(&mut self, name: &str, values: &[T]) {
        self.row(name, values.iter().map(|&value| figure(value)));
    }

    pub(super) fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        self.line(name, cells, theme::CODE, theme::TEXT);
    }

    /// What the rows above it come to.
    pub(super) fn total(&mut self, values: &[f32]) {
        let cells = values.iter().map(|&value| figure(value));
        self.line("=", cells, theme::CODE, theme::CAUTION);
    }

    /// A row with words in place of its numbers.
    pub(super) fn remark(&mut self, name: &str, words: &str) {
        let cells = vec![String::new(); self.columns - 1].into_iter().chain([words.to_owned()]);
        self.line(name, cells, theme::SMALL, theme::DIM);
    }

    fn line(
        &mut self,
        name: &str,
        cells: impl IntoIterator<Item = String>,
        font: FontId,
        color: Color32,
    ) {
        let size = vec2(self.ui.available_width(), ROW_HEIGHT);
        let (rect, _) = self.ui.allocate_exact_size(size, Sense::hover());
        let painter = self.ui.painter();
        let name_color = if color == theme::ACCENT { color } else { theme::DIM };
        painter.text(rect.left_center(), Align2::LEFT_CENTER, name, theme::SMALL, name_color);
        let pitch = COLUMN_WIDTH.min(rect.width() / (self.columns + 1) as f32);
        let names = rect.width() - pitch * self.columns as f32;
        for (column, cell) in (1u8..).zip(cells) {
            let end = rect.left_center() + vec2(names + pitch * f32::from(column), 0.0);
            painter.text(end, Align2::RIGHT_CENTER, cell, font.clone(), color);
        }
    }
}
