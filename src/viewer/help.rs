//! The overlay that lists the mouse gestures and the keys.

use egui::{Context, Id, Modal, RichText, ScrollArea, Sense, Ui, vec2};

use super::action::KEYS;
use super::{theme, widgets};

const COLUMN_WIDTH: f32 = 270.0;

const MOUSE: &[(&str, &str)] = &[
    ("Drag", "Orbit, or look around"),
    ("Shift+drag", "Pan"),
    ("Middle drag", "Pan"),
    ("Wheel", "Zoom to the pointer"),
    ("Right drag", "Zoom"),
    ("Middle click", "Orbit about this point"),
    ("Ctrl+drag", "Swing the light"),
    ("Drop a file", "Open a model or a view"),
    ("Shift+drop", "Add a model to the picture"),
];

/// Returns whether it stays open.
pub(super) fn show(context: &Context) -> bool {
    let room = context.content_rect().size() - vec2(70.0, 110.0);
    let columns = ((room.x / COLUMN_WIDTH) as usize).clamp(1, 3);
    let mut groups =
        vec![("Mouse", MOUSE.iter().map(|&(input, what)| (input.to_owned(), what)).collect())];
    for (heading, bindings) in KEYS {
        let lines: Vec<_> =
            bindings.iter().map(|&(.., action, what)| (action.key(), what)).collect();
        groups.push((heading, lines));
    }
    let frame = egui::Frame::window(&context.global_style()).inner_margin(20);
    let modal = Modal::new(Id::unique("help")).frame(frame).show(context, |ui| {
        ui.set_width(columns as f32 * COLUMN_WIDTH);
        let close = ui.horizontal(|ui| {
            ui.heading("Mouse and keys");
            widgets::from_right(ui, |ui| ui.button("Close").clicked())
        });
        ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).show(ui, |ui| {
            ui.columns(columns, |columns| {
                // Each group goes to the column that is shortest so far.
                let mut lengths = vec![0; columns.len()];
                for (heading, lines) in &groups {
                    let shortest =
                        (0..lengths.len()).min_by_key(|&column| lengths[column]).unwrap_or(0);
                    lengths[shortest] += lines.len() + 2;
                    group(&mut columns[shortest], heading, lines);
                }
            });
        });
        close.inner
    });
    !(modal.should_close() || modal.inner)
}

fn group(ui: &mut Ui, heading: &str, lines: &[(String, &str)]) {
    ui.add_space(12.0);
    ui.label(RichText::new(heading.to_uppercase()).font(theme::SMALL).color(theme::DIM));
    for (input, what) in lines {
        let (rect, _) = ui.allocate_exact_size(vec2(COLUMN_WIDTH - 10.0, 16.0), Sense::hover());
        widgets::write_in(ui.painter(), rect, 0.0, input, theme::KEY);
        widgets::write_in(ui.painter(), rect, 88.0, what, theme::TEXT);
    }
}
