//! The window's colours, type and spacing.

use egui::{
    Color32, Context, CornerRadius, FontDefinitions, FontFamily, FontId, Margin, Stroke, Style,
    TextStyle, Theme, vec2,
};

pub(super) const BAR: Color32 = Color32::from_rgb(0x17, 0x1a, 0x20);
pub(super) const PANEL: Color32 = Color32::from_rgb(0x1f, 0x23, 0x2b);
pub(super) const DOCK: Color32 = Color32::from_rgb(0x1a, 0x1d, 0x24);
pub(super) const CONTROL: Color32 = Color32::from_rgb(0x2e, 0x34, 0x40);
pub(super) const RULE: Color32 = Color32::from_rgb(0x33, 0x39, 0x45);
pub(super) const TEXT: Color32 = Color32::from_rgb(0xe2, 0xe6, 0xed);
pub(super) const DIM: Color32 = Color32::from_rgb(0x9d, 0xa6, 0xb5);
pub(super) const ACCENT: Color32 = Color32::from_rgb(0x7d, 0xb8, 0xff);
/// For the names of keys. It must stand out on a chosen button too.
pub(super) const KEY: Color32 = Color32::from_rgb(0xa3, 0xcd, 0xff);
pub(super) const CHOSEN: Color32 = Color32::from_rgb(0x2f, 0x5c, 0x99);
pub(super) const CAUTION: Color32 = Color32::from_rgb(0xff, 0xc8, 0x5c);
pub(super) const PROBLEM: Color32 = Color32::from_rgb(0xff, 0x8d, 0x80);
/// For the triangle whose history is shown.
pub(super) const TRIANGLE: Color32 = Color32::from_rgb(0xff, 0x6a, 0xe6);
/// Behind text that lies over a picture.
pub(super) const SHADE: Color32 = Color32::from_rgba_premultiplied(0x13, 0x15, 0x1a, 0xd8);

pub(super) const BODY: FontId = FontId::proportional(13.5);
pub(super) const SMALL: FontId = FontId::proportional(11.5);
pub(super) const CODE: FontId = FontId::monospace(11.5);

/// A context that is set up for this window.
pub(super) fn context() -> Context {
    let context = Context::default();
    let mut fonts = FontDefinitions::default();
    // The monospaced font has the arrows and signs that the other lacks.
    let fallback = fonts.families[&FontFamily::Monospace].first().cloned();
    fonts.families.entry(FontFamily::Proportional).or_default().extend(fallback);
    context.set_fonts(fonts);
    context.add_font_provider(super::fonts::SystemFonts::new(fontdb::Database::load_system_fonts));
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, restyle);
    context
}

fn restyle(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Body, BODY),
        (TextStyle::Button, BODY),
        (TextStyle::Small, SMALL),
        (TextStyle::Heading, FontId::proportional(17.0)),
        (TextStyle::Monospace, CODE),
    ]);
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 5.0);
    spacing.button_padding = vec2(7.0, 3.0);
    spacing.interact_size.y = 22.0;
    spacing.window_margin = Margin::same(12);
    spacing.combo_height = 400.0;
    spacing.slider_rail_height = 4.0;

    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, BAR);
    (visuals.warn_fg_color, visuals.error_fg_color) = (CAUTION, PROBLEM);
    visuals.weak_text_color = Some(DIM);
    visuals.hyperlink_color = ACCENT;
    visuals.window_stroke = Stroke::new(1.0, RULE);
    visuals.selection.bg_fill = CHOSEN;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.window_shadow = visuals.popup_shadow;
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;
    // A blinking cursor would keep the window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, RULE);
    widgets.noninteractive.fg_stroke.color = TEXT;
    let lit = Color32::from_rgb(0x3d, 0x45, 0x55);
    for (look, fill, text) in [
        (&mut widgets.inactive, CONTROL, TEXT),
        (&mut widgets.hovered, lit, Color32::WHITE),
        (&mut widgets.open, lit, Color32::WHITE),
        (&mut widgets.active, CHOSEN, Color32::WHITE),
    ] {
        (look.bg_fill, look.weak_bg_fill, look.fg_stroke.color) = (fill, fill, text);
        (look.bg_stroke, look.corner_radius, look.expansion) =
            (Stroke::NONE, CornerRadius::same(4), 0.0);
    }
    widgets.inactive.bg_fill = lit;
}
