//! The few shapes of control that the panel is made of. None changes a value unless the user does.

use std::fmt::Display;
use std::ops::RangeInclusive;

use egui::{
    Align, Align2, Area, Button, CollapsingResponse, Color32, ComboBox, Context, DragValue, FontId,
    Frame, Layout, Margin, Painter, Panel, Pos2, Rect, RichText, ScrollArea, Sense, Slider,
    SliderClamping, Ui, Vec2, vec2,
};
use glam::{DVec2, DVec3};

use super::action::Action;
use super::theme;
use crate::color::Color;

const LABEL_WIDTH: f32 = 76.0;
const NUMBER_WIDTH: f32 = 56.0;

/// A label, and beside it a control that takes the rest of the width.
pub(super) fn row<T>(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    keyed_row(ui, label, None, control)
}

/// The same, with an action's key shown after the label.
pub(super) fn keyed_row<T>(
    ui: &mut Ui,
    label: &str,
    action: impl Into<Option<Action>>,
    control: impl FnOnce(&mut Ui) -> T,
) -> T {
    let key = action.into().map(Action::key).unwrap_or_default();
    let line = |ui: &mut Ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(LABEL_WIDTH, 22.0), Sense::hover());
        let painter = ui.painter();
        write_in(painter, rect, 0.0, label, theme::DIM);
        painter.text(rect.right_center(), Align2::RIGHT_CENTER, key, theme::SMALL, theme::KEY);
        ui.push_id(label, control).inner
    };
    ui.horizontal(line).inner
}

pub(super) fn key_hint(action: Action) -> RichText {
    RichText::new(action.key()).font(theme::SMALL).color(theme::KEY)
}

/// A button that shows its action's key.
pub(super) fn button(label: &str, action: Action) -> Button<'static> {
    let button = Button::new(label.to_owned());
    if action.key().is_empty() { button } else { button.right_text(key_hint(action)) }
}

pub(super) fn close_button() -> Button<'static> {
    Button::new(RichText::new("×").size(18.0)).frame_when_inactive(false)
}

/// Lays buttons side by side over the whole width, and returns the index of one that is clicked.
/// They are equally wide if their labels allow it.
pub(super) fn strip(ui: &mut Ui, buttons: Vec<Button>) -> Option<usize> {
    const GAP: f32 = 3.0;
    const PADDING: f32 = 6.0;
    let needed = |button: &Button| {
        let text = button.atoms().text().unwrap_or_default().into_owned();
        ui.painter().layout_no_wrap(text, theme::BODY, theme::TEXT).size().x + 2.0 * PADDING + GAP
    };
    let needs: Vec<f32> = buttons.iter().map(needed).collect();
    let (count, room) = (needs.len() as f32, ui.available_width() + GAP);
    let even = needs.iter().all(|&need| need + GAP <= room / count);
    let spare = (room - needs.iter().sum::<f32>()) / count;
    let line = |ui: &mut Ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (GAP, PADDING);
        let (mut edge, mut clicked) = (0.0_f32, None);
        for (index, (button, need)) in buttons.into_iter().zip(needs).enumerate() {
            let start = edge.round();
            edge += if even { room / count } else { need + spare };
            let size = [(edge.round() - start - GAP).max(1.0), 22.0];
            clicked = ui.add_sized(size, button.truncate()).clicked().then_some(index).or(clicked);
        }
        clicked
    };
    ui.horizontal(line).inner
}

/// A movable card over the picture, with a title and a button that closes it.
/// Returns whether it stays open.
pub(super) fn card(
    context: &Context,
    place: Area,
    title: &str,
    contents: impl FnOnce(&mut Ui),
) -> bool {
    let shown = place.movable(true).show(context, |ui| {
        Frame::window(ui.style()).show(ui, |ui| {
            let line = ui.label(RichText::new(title).strong()).rect;
            ui.add_space(4.0);
            contents(ui);
            let corner = egui::pos2(ui.min_rect().right() - 8.0, line.center().y);
            ui.spacing_mut().button_padding = Vec2::ZERO;
            !ui.place(Rect::from_center_size(corner, vec2(22.0, 22.0)), close_button()).clicked()
        })
    });
    shown.inner.inner
}

/// A strip of switches, each with its label.
pub(super) fn switches<const N: usize>(ui: &mut Ui, switches: [(&str, &mut bool); N]) {
    let buttons = switches.iter().map(|(label, on)| Button::new(*label).selected(**on)).collect();
    if let Some(index) = strip(ui, buttons) {
        *switches[index].1 ^= true;
    }
}

/// A name such as `hidden-line`, as the panel writes it.
pub(super) fn title(name: impl Display) -> String {
    let name = name.to_string();
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// One of a few, all in sight. Gives the one that is clicked.
pub(super) fn segments<T: Copy + PartialEq>(
    ui: &mut Ui,
    all: &[T],
    present: T,
    name: impl Fn(T) -> String,
) -> Option<T> {
    let buttons = all.iter().map(|&one| Button::new(name(one)).selected(one == present)).collect();
    strip(ui, buttons).map(|index| all[index])
}

/// A row in which one of a few values is chosen.
pub(super) fn pick<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    all: &[T],
    name: impl Fn(T) -> String,
) {
    *value = row(ui, label, |ui| segments(ui, all, *value, name)).unwrap_or(*value);
}

/// A list that drops down over the rest of the width.
pub(super) fn dropdown(ui: &mut Ui, text: String, items: impl FnOnce(&mut Ui)) {
    let list = ComboBox::from_id_salt("list").width(ui.available_width()).selected_text(text);
    list.truncate().show_ui(ui, items);
}

/// One of many. Gives the one that is clicked. `present` shows on its button, even if not in `all`.
pub(super) fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    all: &[T],
    present: T,
    name: impl Fn(T) -> String,
) -> Option<T> {
    limited_choice(ui, all, present, name, |_| None)
}

/// The same, where those for which `why_not` has a reason cannot be chosen.
pub(super) fn limited_choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    all: &[T],
    present: T,
    name: impl Fn(T) -> String,
    why_not: impl Fn(T) -> Option<String>,
) -> Option<T> {
    let mut chosen = None;
    dropdown(ui, name(present), |ui| {
        for &one in all {
            let reason = why_not(one);
            let item =
                ui.add_enabled(reason.is_none(), Button::selectable(one == present, name(one)));
            if item.on_disabled_hover_text(reason.unwrap_or_default()).clicked() {
                chosen = Some(one);
            }
        }
    });
    chosen
}

/// About four significant digits, for models of any size.
pub(super) fn short(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e6).contains(&value.abs()) {
        return format!("{value:.2e}");
    }
    let decimals = (3.0 - value.abs().max(0.01).log10().floor()).max(0.0) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// With commas between the thousands.
pub(super) fn grouped(count: impl Display) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Such as "1 line" or "12,000 lines".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number to drag or type. `step` is its change for each point dragged.
pub(super) fn number(ui: &mut Ui, value: &mut f64, step: f64, width: f32) {
    let mut edited = *value;
    let field = DragValue::new(&mut edited).speed(step).update_while_editing(false);
    let field = field.max_decimals(15).custom_formatter(|value, _| short(value)).clip_text(true);
    ui.spacing_mut().button_padding.x = 2.0;
    if ui.add_sized([width, 22.0], field).changed() && edited.is_finite() {
        *value = edited;
    }
}

pub(super) fn numbers(ui: &mut Ui, label: &str, values: &mut [f64], step: f64) {
    row(ui, label, |ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let width = ((ui.available_width() + 3.0) / values.len() as f32 - 3.0).floor();
        values.iter_mut().for_each(|value| number(ui, value, step, width));
    });
}

pub(super) fn vector(ui: &mut Ui, label: &str, vector: &mut DVec3, step: f64) {
    numbers(ui, label, vector.as_mut(), step);
}

/// A slider over the usual values, and a field that takes any.
pub(super) fn rail(ui: &mut Ui, value: &mut f64, range: RangeInclusive<f64>) {
    let (least, most) = (*range.start(), *range.end());
    ui.spacing_mut().slider_width =
        ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
    let mut slid = *value;
    let slider = Slider::new(&mut slid, range).show_value(false).clamping(SliderClamping::Edits);
    if ui.add(slider.logarithmic(least > 0.0 && most >= 100.0 * least)).changed() {
        *value = slid;
    }
    number(ui, value, (most - least) / 400.0, NUMBER_WIDTH);
}

pub(super) fn slider(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>) {
    row(ui, label, |ui| rail(ui, value, range));
}

/// A value that is left to the program, which takes `usual`, until it is ticked or edited.
pub(super) fn optional<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    usual: T,
    control: impl FnOnce(&mut Ui, &mut T),
) {
    row(ui, label, |ui| {
        let (mut given, mut shown) = (value.is_some(), value.unwrap_or(usual));
        ui.spacing_mut().interact_size.x = 0.0;
        ui.add(egui::Checkbox::without_text(&mut given))
            .on_hover_text("Untick to leave it automatic");
        ui.spacing_mut().interact_size.x = 40.0;
        ui.multiply_opacity(if given { 1.0 } else { 0.5 });
        control(ui, &mut shown);
        *value = (given || shown != value.unwrap_or(usual)).then_some(shown);
    });
}

/// Edits red, green and blue, and leaves alpha.
pub(super) fn swatch(ui: &mut Ui, color: &mut Color) {
    let [red, green, blue, alpha] = color.to_bytes();
    let mut rgb = [red, green, blue];
    if ui.color_edit_button_srgb(&mut rgb).changed() {
        *color = Color::rgba(rgb[0], rgb[1], rgb[2], alpha);
    }
}

/// A small square of colour.
pub(super) fn chip<const N: usize>(ui: &mut Ui, color: [u8; N]) {
    let (rect, _) = ui.allocate_exact_size(vec2(13.0, 13.0), Sense::hover());
    let outline = egui::Stroke::new(1.0, theme::RULE);
    ui.painter().rect(rect, 2.0, opaque(color), outline, egui::StrokeKind::Outside);
}

pub(super) fn note(ui: &mut Ui, text: impl Into<String>) {
    paragraph(ui, text.into(), theme::SMALL, theme::DIM);
}

/// Fills the rest of a line from its right end.
pub(super) fn from_right<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

/// Text that goes on in the next line where it must.
pub(super) fn paragraph(ui: &mut Ui, text: impl Into<RichText>, font: FontId, color: Color32) {
    ui.add(egui::Label::new(text.into().font(font).color(color)).wrap());
}

/// Paints a line of body text that starts `indent` points into `rect`, and gives its place.
pub(super) fn write_in(
    painter: &Painter,
    rect: Rect,
    indent: f32,
    text: impl ToString,
    color: Color32,
) -> Rect {
    let start = rect.left_center() + vec2(indent, 0.0);
    painter.text(start, Align2::LEFT_CENTER, text, theme::BODY, color)
}

/// A panel of fixed width at the right.
pub(super) fn right_panel(id: &'static str, width: f32, fill: Color32) -> Panel {
    let panel = Panel::right(id).resizable(false).exact_size(width).show_separator_line(false);
    panel.frame(Frame::new().fill(fill))
}

/// A tab's controls, which scroll in a panel at its right.
pub(super) fn side_panel(
    ui: &mut Ui,
    id: &'static str,
    width: f32,
    margin: i8,
    controls: impl FnOnce(&mut Ui),
) {
    let area = ScrollArea::vertical().auto_shrink(false).content_margin(Margin::same(margin));
    right_panel(id, width, theme::PANEL).show(ui, |ui| area.show(ui, controls));
}

/// What a fold's header and its body, if that shows, take up together.
pub(super) fn fold_rect(fold: &CollapsingResponse<()>) -> Rect {
    fold.body_response.iter().fold(fold.header_response.rect, |all, body| all.union(body.rect))
}

/// Whether no menu or card lies over `ui` at a position.
pub(super) fn is_uncovered(ui: &Ui, position: Pos2) -> bool {
    ui.ctx().layer_id_at(position).is_none_or(|layer| layer == ui.layer_id())
}

/// The colour of the first three bytes, whatever alpha follows them.
pub(super) fn opaque<const N: usize>(bytes: [u8; N]) -> Color32 {
    Color32::from_rgb(bytes[0], bytes[1], bytes[2])
}

pub(super) fn to_glam(vector: Vec2) -> DVec2 {
    DVec2::new(vector.x.into(), vector.y.into())
}

pub(super) fn to_egui(vector: DVec2) -> Vec2 {
    vec2(vector.x as f32, vector.y as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_short_at_any_size() {
        let written = [0.0, -0.0, 100.0, 1.23456, -0.05, 1234.56, 2.5e-7, 3e9].map(short);
        assert_eq!(written, ["0", "0", "100", "1.235", "-0.05", "1235", "2.50e-7", "3.00e9"]);
        assert_eq!(
            [1, 1_234_567].map(|count| counted(count, "line")),
            ["1 line", "1,234,567 lines"]
        );
    }
}
