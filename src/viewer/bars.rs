//! The bars above and below the picture, and notices.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::containers::menu::MenuButton;
use egui::{
    Align2, Area, Button, CentralPanel, Frame, Id, Label, Margin, Order, Panel, ProgressBar, Rect,
    RichText, ScrollArea, Ui, vec2,
};

use super::action::{Action, Tool};
use super::state::{Notice, State};
use super::theme;
use super::widgets::{button, counted, from_right, key_hint};

pub(super) const TOP_HEIGHT: f32 = 38.0;
pub(super) const BOTTOM_HEIGHT: f32 = 28.0;
const NOTICE_SECONDS: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tab {
    Model,
    Steps,
    Planar,
    Color,
}

fn bar(ui: &mut Ui, panel: Panel, height: f32, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().fill(theme::BAR).inner_margin(Margin::symmetric(10, 0));
    let panel = panel.exact_size(height).show_separator_line(false).frame(frame);
    panel.show(ui, |ui| ui.horizontal_centered(contents));
}

pub(super) fn top(ui: &mut Ui, tab: &mut Tab, recent: &[PathBuf], actions: &mut Vec<Action>) {
    bar(ui, Panel::top("tabs"), TOP_HEIGHT, |ui| {
        let roomy = ui.available_width() > 560.0;
        if roomy {
            ui.heading("Rasterscope");
            ui.add_space(14.0);
        }
        for (which, name) in
            [(Tab::Model, "3D"), (Tab::Steps, "Steps"), (Tab::Planar, "2D"), (Tab::Color, "Colour")]
        {
            if ui.add(Button::selectable(*tab == which, name).min_size(vec2(34.0, 24.0))).clicked()
            {
                *tab = which;
            }
        }
        let mut clicked = None;
        let mut offer = |ui: &mut Ui, label, action| {
            if ui.add(button(label, action).frame_when_inactive(false)).clicked() {
                actions.push(action);
            }
        };
        from_right(ui, |ui| {
            if *tab != Tab::Model {
                return;
            }
            ui.spacing_mut().item_spacing.x = if roomy { 10.0 } else { 0.0 };
            for (label, action) in [("Panel", Action::Panel), ("Help", Action::Help)] {
                let text = (RichText::new(label), key_hint(action));
                if ui.add(Button::new(text).frame_when_inactive(false)).clicked() {
                    clicked = Some(action);
                }
            }
            let menu = |name| MenuButton::from_button(Button::new(name).frame_when_inactive(false));
            if roomy {
                menu("Edit").ui(ui, |ui| {
                    ui.set_min_width(160.0);
                    offer(ui, "Undo", Action::Undo);
                    offer(ui, "Redo", Action::Redo);
                });
            }
            menu("File").ui(ui, |ui| {
                ui.set_min_width(220.0);
                for group in FILE_MENU {
                    group.iter().for_each(|&(label, action)| offer(ui, label, action));
                    ui.separator();
                }
                for (place, path) in recent.iter().enumerate() {
                    let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
                    let name = path.file_name().unwrap_or_default().display().to_string();
                    let folder =
                        RichText::new(folder.display().to_string()).font(theme::SMALL).weak();
                    let item = Button::new(name).right_text(folder).frame_when_inactive(false);
                    if ui.add(item).on_hover_text(path.display().to_string()).clicked() {
                        clicked = Some(Action::OpenRecent(place));
                    }
                }
                if !recent.is_empty() {
                    ui.separator();
                }
                offer(ui, "Quit", Action::Quit);
            });
        });
        actions.extend(clicked);
    });
}

const FILE_MENU: [&[(&str, Action)]; 3] = [
    &[
        ("Open…", Action::Open),
        ("Previous model", Action::Step(-1)),
        ("Next model", Action::Step(1)),
        ("Reload", Action::Reload),
    ],
    &[("Load a view…", Action::LoadView), ("Save the view…", Action::SaveView)],
    &[("Save a screenshot", Action::Screenshot), ("Copy as command", Action::CopyCommand)],
];

/// `loading` is the file that is being read, with the share that is done.
pub(super) fn bottom(ui: &mut Ui, name: &str, state: &State, loading: Option<(&Path, f32)>) {
    bar(ui, Panel::bottom("status"), BOTTOM_HEIGHT, |ui| {
        ui.spacing_mut().item_spacing.x = 14.0;
        if let Some((path, share)) = loading {
            return progress(ui, path, share);
        }
        let model = state.model();
        ui.add(Label::new(super::fonts::in_reading_order(name)).truncate());
        let counts = [
            (model.triangle_count(), "triangle"),
            (model.line_count(), "line"),
            (model.point_count(), "point"),
        ];
        for (count, noun) in counts.into_iter().filter(|&(count, _)| count > 0) {
            ui.weak(counted(count, noun));
        }
        if !model.warnings().is_empty() {
            let label =
                RichText::new(counted(model.warnings().len(), "warning")).color(theme::CAUTION);
            ui.menu_button(label, |ui| {
                ui.set_width((ui.ctx().content_rect().width() - 40.0).clamp(0.0, 520.0));
                ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                    for warning in model.warnings() {
                        ui.add(Label::new(warning).wrap());
                    }
                });
            });
        }
        let hint = Label::new(RichText::new(hint(state)).color(theme::DIM));
        from_right(ui, |ui| ui.add(hint.truncate()));
    });
}

/// Fills the window while there is no model to show yet.
pub(super) fn first_progress(ui: &mut Ui, loading: Option<(&Path, f32)>) {
    CentralPanel::default().frame(Frame::new().fill(theme::BAR)).show(ui, |ui| {
        ui.add_space(0.45 * ui.available_height());
        ui.vertical_centered(|ui| loading.map(|(path, share)| progress(ui, path, share)));
    });
}

fn progress(ui: &mut Ui, path: &Path, share: f32) {
    ui.add(ProgressBar::new(share).desired_width(180.0).desired_height(6.0).fill(theme::ACCENT));
    ui.label(format!("Reading {}", path.file_name().unwrap_or_default().display()));
}

/// What a click would do, or what the last one found.
fn hint(state: &State) -> String {
    match (state.tool, state.part_name()) {
        _ if state.walking => {
            "W A S D walk, Q and E go down and up, Shift runs. Drag to look around. Esc stops"
                .to_owned()
        }
        (Tool::Pixel, _) => "Drag to orbit. Click a pixel to see how it got its colour".to_owned(),
        (Tool::Part, Some(name)) => {
            format!("Picked {name}. F frames it, Delete hides it, and U shows all")
        }
        (Tool::Part, None) => "Click a part to pick it".to_owned(),
        (Tool::Measure, _) => state.measuring_hint(),
    }
}

/// Shows the state's notice at the foot of `area`, and takes it away when its time is up.
pub(super) fn notice(ui: &Ui, area: Rect, state: &mut State) {
    let (id, now) = (Id::unique("notice"), ui.input(|input| input.time));
    let Some(notice) = state.notice.clone() else {
        return ui.data_mut(|data| data.remove::<(Notice, f64)>(id));
    };
    let earlier = ui.data(|data| data.get_temp::<(Notice, f64)>(id));
    let since = earlier.filter(|(earlier, _)| *earlier == notice).map_or(now, |(_, since)| since);
    ui.data_mut(|data| data.insert_temp(id, (notice.clone(), since)));
    if !notice.problem {
        let Ok(left) = Duration::try_from_secs_f64(since + NOTICE_SECONDS - now) else {
            state.notice = None;
            return;
        };
        ui.ctx().request_repaint_after(left + Duration::from_millis(20));
    }
    let color = if notice.problem { theme::PROBLEM } else { theme::RULE };
    let frame =
        Frame::popup(ui.style()).stroke((1.0, color)).inner_margin(Margin::symmetric(14, 10));
    let width = (area.width() - 60.0).clamp(100.0, 640.0);
    let text = ui.painter().layout(notice.text, theme::BODY, theme::TEXT, width);
    let place = Area::new(id)
        .order(Order::Foreground)
        .interactable(notice.problem)
        .pivot(Align2::CENTER_BOTTOM);
    place.fixed_pos(area.center_bottom() - vec2(0.0, 18.0)).show(ui.ctx(), |ui| {
        frame.show(ui, |ui| {
            ui.label(text);
            let dismiss = (RichText::new("Dismiss"), key_hint(Action::Dismiss));
            if notice.problem && ui.button(dismiss).clicked() {
                state.notice = None;
            }
        });
    });
}
