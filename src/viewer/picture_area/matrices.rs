//! The camera's matrices, live.

use egui::{Align2, Area, Context, Grid, Id, Rect, RichText, Ui, vec2};
use glam::DMat4;

use crate::scene::Transform;
use crate::viewer::state::State;
use crate::viewer::{theme, widgets};

pub(super) fn show(context: &Context, area: Rect, state: &mut State) {
    let viewport = state.viewports()[0];
    let matrices = [
        ("World from model", Transform::compose(&state.scene().transforms)),
        ("View from world", viewport.view_from_world()),
        ("Clip from view", viewport.clip_from_view()),
    ];
    let place = Area::new(Id::unique("matrices")).constrain_to(area).pivot(Align2::RIGHT_BOTTOM);
    let place = place.default_pos(area.right_bottom() - vec2(10.0, 10.0));
    state.matrices = widgets::card(context, place, "Matrices", |ui| {
        let all = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 24.0;
            for (name, matrix) in matrices {
                ui.vertical(|ui| table(ui, name, matrix));
            }
        };
        let _ = if area.width() > 800.0 { ui.horizontal_top(all) } else { ui.vertical(all) };
    });
}

fn table(ui: &mut Ui, name: &str, matrix: DMat4) {
    ui.label(RichText::new(name).font(theme::SMALL).color(theme::DIM));
    Grid::new(name).spacing([0.0, 1.0]).min_row_height(0.0).show(ui, |ui| {
        for row in 0..4 {
            for value in matrix.row(row).to_array() {
                // Columns of a fixed width hold still while the camera moves.
                let text = match value.abs() {
                    ..1e-12 => "0".to_owned(),
                    5e-4..100.0 => format!("{value:.3}"),
                    100.0..1e5 => format!("{value:.0}"),
                    _ => format!("{value:.0e}"),
                };
                let color = if text == "0" { theme::DIM } else { theme::TEXT };
                ui.label(RichText::new(format!("{text:>8}")).monospace().color(color));
            }
            ui.end_row();
        }
    });
}
