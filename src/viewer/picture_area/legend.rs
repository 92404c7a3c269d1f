//! The count of differing pixels, and what the colours of the difference pane mean.

use egui::{Align2, Color32, Label, Rect, RichText, ScrollArea, Sense, Ui, UiBuilder, vec2};

use super::pane::{PATIENCE, lags};
use crate::compare::versus::Contrast;
use crate::compare::{Cause, Differences};
use crate::viewer::drawing::{Findings, Snapshot};
use crate::viewer::theme;
use crate::viewer::widgets::{chip, counted, grouped, note, opaque, write_in};

const WIDTH: f32 = 420.0;
const HEIGHT: f32 = 290.0;

/// The live count, in a few words.
pub(super) fn count(snapshot: &Snapshot, playing: bool) -> Vec<(String, Color32)> {
    if snapshot.rests_in.is_some() && !playing {
        return vec![("compared when the view rests".to_owned(), theme::DIM)];
    }
    let Some(difference) = snapshot.difference().filter(|_| snapshot.failure().is_none()) else {
        let failed = snapshot.difference.is_some() || snapshot.failure().is_some();
        let words = if failed { "cannot be compared" } else { "comparing…" };
        return vec![(words.to_owned(), theme::DIM)];
    };
    let found = &difference.found;
    let mut words = vec![match found.differing() {
        0 => ("no pixel differs".to_owned(), theme::DIM),
        1 => ("1 pixel differs".to_owned(), theme::DIM),
        more => (format!("{} pixels differ", grouped(more)), theme::DIM),
    }];
    if let Findings::Causes(found) = found
        && let unexplained @ 1.. = found.count(Cause::Unexplained)
    {
        words.push((format!("{} unexplained", grouped(unexplained)), theme::PROBLEM));
    }
    let slow = snapshot.panes.iter().any(lags) || snapshot.comparing > Some(PATIENCE);
    words.extend(slow.then(|| ("catching up…".to_owned(), theme::CAUTION)));
    words
}

pub(super) fn show(ui: &mut Ui, cell: Rect, snapshot: &Snapshot) {
    let Some(difference) = snapshot.difference().filter(|_| snapshot.failure().is_none()) else {
        return;
    };
    let room = cell.shrink(12.0);
    let size = room.size().min(vec2(WIDTH, HEIGHT)).max(vec2(1.0, 1.0));
    let rect = Rect::from_center_size(room.center(), size).with_max_y(room.bottom());
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
    ui.set_clip_rect(cell);
    let [left, right] = &difference.pair;
    let found = match &difference.found {
        Findings::Causes(found) => found,
        Findings::Counted(found) => return scale(&mut ui, found),
    };
    ScrollArea::vertical().show(&mut ui, |ui| {
        verdict(ui, found);
        let pixels = counted(found.pixels(), "pixel");
        ui.weak(match found.max_channel_error {
            _ if found.differing() == 0 => {
                format!("{} and {} agree in all {pixels}.", left.backend, right.backend)
            }
            levels => {
                format!("Of {pixels}; by at most {} of 255.", counted(levels.into(), "level"))
            }
        });
        for blame in found.blame([left.backend.name(), right.backend.name()]) {
            ui.colored_label(theme::PROBLEM, format!("{blame}."));
        }
        ui.add_space(6.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        Cause::ALL.iter().for_each(|&cause| entry(ui, cause, found.count(cause)));
        ui.add_space(10.0);
        if let Some(adapter) = right.adapter.as_ref().or(left.adapter.as_ref()) {
            note(ui, format!("Adapter: {adapter}"));
        }
    });
}

/// For two settings: the count, and the colours from the least difference to the most.
fn scale(ui: &mut Ui, found: &Contrast) {
    const STEPS: u8 = 64;
    if found.differing == 0 {
        ui.heading("The same picture");
        return note(ui, "These settings make no difference to this view.");
    }
    ui.heading(format!("{} different", grouped(found.differing)));
    let pixels = counted(found.pixels(), "pixel");
    ui.weak(format!("Of {pixels}. The settings differ, so no cause is sought."));
    ui.add_space(8.0);
    let (bar, _) =
        ui.allocate_exact_size(vec2(ui.available_width().min(280.0), 14.0), Sense::hover());
    let mut mesh = egui::Mesh::default();
    for step in 0..STEPS {
        let [from, to] = [step, step + 1].map(|step| f32::from(step) / f32::from(STEPS));

        let span =
            Rect::from_min_max(bar.lerp_inside(vec2(from, 0.0)), bar.lerp_inside(vec2(to, 1.0)));
        mesh.add_colored_rect(span, opaque(Contrast::color(to)));
    }
    ui.painter().add(mesh);
    let most = format!("{} of 255 levels", found.max_channel_error);
    for (corner, text) in [(Align2::LEFT_TOP, "1"), (Align2::RIGHT_TOP, &most)] {
        let place = corner.pos_in_rect(&bar) + vec2(0.0, 18.0);
        ui.painter().text(place, corner, text, theme::SMALL, theme::DIM);
    }
}

fn verdict(ui: &mut Ui, found: &Differences) {
    let (text, color) = match (found.differing(), found.count(Cause::Unexplained)) {
        (0, _) => ("Equal to the bit".to_owned(), theme::TEXT),
        (differing, 0) => {
            (format!("{} different, each with a cause", grouped(differing)), theme::TEXT)
        }
        (differing, unexplained) => (
            format!("{} different, {} without a cause", grouped(differing), grouped(unexplained)),
            theme::PROBLEM,
        ),
    };
    ui.label(RichText::new(text).heading().color(color));
}

fn entry(ui: &mut Ui, cause: Cause, count: usize) {
    ui.horizontal(|ui| {
        chip(ui, cause.color());
        let color = if count == 0 { theme::DIM } else { theme::TEXT };
        let (rect, _) = ui.allocate_exact_size(vec2(138.0, 22.0), Sense::hover());
        write_in(ui.painter(), rect, 0.0, cause, color);
        let count = grouped(count);
        ui.painter().text(rect.right_center(), Align2::RIGHT_CENTER, count, theme::BODY, color);
        ui.add_space(8.0);
        if ui.available_width() > 60.0 {
            ui.add(Label::new(RichText::new(cause.description()).color(theme::DIM)).truncate());
        }
    });
}
