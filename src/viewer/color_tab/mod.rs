//! The colour page: one colour in every model, each of them editable, and its place on the
//! chromaticity diagram or in the RGB cube.

mod cube;
mod diagram;

use egui::{
    CentralPanel, Color32, FontId, Frame, Margin, Mesh, Rect, Sense, StrokeKind, TextEdit, Ui,
    lerp, pos2, vec2,
};

use super::{theme, widgets};
use crate::color::{Color, ColorModel, Dominant};
use crate::viewer::widgets::opaque;

const HINT: &str =
    "Type hex, a name or a form such as hsv(210,0.5,0.8), drag a bar, or click the diagram.";

pub(crate) struct ColorTab {
    color: Color,
    text: String,
    /// The model last edited, with the numbers as the user left them. The colour alone would lose
    /// the hue of a grey, and any numbers outside the gamut.
    edited: Option<(ColorModel, Vec<f64>)>,
    problem: Option<String>,
    cube: cube::Cube,
    shows_cube: bool,
}

impl Default for ColorTab {
    fn default() -> Self {
        let color = Color::rgb(0xe8, 0x8a, 0x2e);
        let (edited, problem, cube, shows_cube) = Default::default();
        Self { color, text: color.to_hex(), edited, problem, cube, shows_cube }
    }
}

fn dominant_text(color: Color) -> String {
    let Some(Dominant { wavelength, is_complementary, purity, .. }) = color.dominant() else {
        return "A grey has no dominant wavelength, and its purity is 0%".to_owned();
    };
    let kind = if is_complementary { "A purple: complementary" } else { "Dominant" };
    format!("{kind} wavelength {wavelength:.0} nm, purity {:.1}%", 100.0 * purity)
}

impl ColorTab {
    fn take(&mut self, color: Color) {
        (self.color, self.text, self.edited, self.problem) = (color, color.to_hex(), None, None);
    }

    pub(crate) fn ui(&mut self, ui: &mut Ui) {
        let width = (ui.available_width() * 0.5).clamp(300.0, 680.0);
        widgets::side_panel(ui, "models", width, 14, |ui| self.controls(ui, width));
        CentralPanel::no_frame().frame(Frame::new().fill(theme::BAR)).show(ui, |ui| {
            let margin = Margin { left: 14, right: 14, top: 8, bottom: 0 };
            let name =
                |is_cube| if is_cube { "RGB cube" } else { "CIE 1931 chromaticity" }.to_owned();
            let chooser =
                |ui: &mut Ui| widgets::segments(ui, &[false, true], self.shows_cube, name);
            let chosen = Frame::new().inner_margin(margin).show(ui, chooser).inner;
            self.shows_cube = chosen.unwrap_or(self.shows_cube);
            let picked = match self.shows_cube {
                true => self.cube.show(ui, self.color),
                false => diagram::show(ui, self.color),
            };
            picked.into_iter().for_each(|color| self.take(color));
        });
    }

    fn controls(&mut self, ui: &mut Ui, width: f32) {
        self.heading(ui);
        ui.label(dominant_text(self.color));
        let columns = if width > 520.0 { 2 } else { 1 };
        ui.spacing_mut().item_spacing.x = 22.0;
        for models in ColorModel::ALL.chunks(columns) {
            ui.separator();
            ui.columns(columns, |uis| {
                uis.iter_mut().zip(models).for_each(|(ui, &model)| self.model(ui, model))
            });
        }
    }

    fn heading(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let (swatch, _) = ui.allocate_exact_size(vec2(110.0, 72.0), Sense::hover());
            let fill = opaque(self.color.to_bytes());
            ui.painter().rect(swatch, 6.0, fill, (1.0, theme::RULE), StrokeKind::Outside);
            ui.add_space(6.0);
            ui.vertical(|ui| {
                let field = TextEdit::singleline(&mut self.text).font(FontId::monospace(16.0));
                if ui.add(field.desired_width(f32::INFINITY)).changed() {
                    let parsed = self.text.parse().map(|color| self.color = color);
                    (self.edited, self.problem) = (None, parsed.err().map(|why| why.to_string()));
                }
                match &self.problem {
                    Some(problem) => widgets::paragraph(ui, problem, theme::SMALL, theme::PROBLEM),
                    None => widgets::note(ui, HINT),
                }
            });
        });
    }

    fn components(&self, model: ColorModel) -> Vec<f64> {
        match &self.edited {
            Some((edited, components)) if *edited == model => components.clone(),
            _ => self.color.components(model),
        }
    }

    fn set(&mut self, model: ColorModel, components: Vec<f64>) {
        match Color::from_components(model, &components) {
            Ok(color) => self.take(color.with_alpha(self.color.alpha())),
            Err(why) => self.problem = Some(format!("No such colour: {why}")),
        }
        self.edited = Some((model, components));
    }

    fn model(&mut self, ui: &mut Ui, model: ColorModel) {
        ui.spacing_mut().item_spacing.x = 6.0;
        let title = model.name().to_uppercase();
        ui.label(if model == ColorModel::Xyy { "xy, and Y" } else { &title });
        let before = self.components(model);
        let mut components = before.clone();
        for (index, name) in model.component_names().iter().enumerate() {
            ui.push_id(model.name(), |ui| {
                widgets::row(ui, name, |ui| {
                    bar(ui, model, &mut components, index);
                    let step = model.range(index).end() / 400.0;
                    widgets::number(ui, &mut components[index], step, 62.0);
                });
            });
        }
        if components != before {
            self.set(model, components);
        }
    }
}

/// A slider whose track shows the colour at each value, and is empty outside the gamut.
fn bar(ui: &mut Ui, model: ColorModel, components: &mut [f64], index: usize) {
    const STRIPES: u16 = 96;
    let range = model.range(index);
    let (track, response) =
        ui.allocate_exact_size(vec2(ui.available_width() - 68.0, 16.0), Sense::click_and_drag());
    if let Some(pointer) = response.interact_pointer_pos() {
        let share = f64::from((pointer.x - track.left()) / track.width());
        components[index] = lerp(range.clone(), share.clamp(0.0, 1.0));
    }
    let (mut mesh, mut tried) = (Mesh::default(), components.to_vec());
    for stripe in 0..STRIPES {
        let [from, middle, to] =
            [0.0, 0.5, 1.0].map(|part| (f32::from(stripe) + part) / f32::from(STRIPES));
        tried[index] = lerp(range.clone(), f64::from(middle));
        let span = lerp(track.x_range(), from)..=lerp(track.x_range(), to);
        let color = Color::from_components(model, &tried).map(Color::to_bytes);
        let fill = color.map_or(theme::CONTROL, opaque);
        mesh.add_colored_rect(Rect::from_x_y_ranges(span, track.y_range()), fill);
    }
    ui.painter().add(mesh);
    let share =
        ((components[index] - range.start()) / (range.end() - range.start())).clamp(0.0, 1.0);
    let middle = pos2(lerp(track.x_range(), share as f32), track.center().y);
    let knob = Rect::from_center_size(middle, vec2(4.0, 20.0));
    ui.painter().rect(knob, 1.5, Color32::WHITE, (1.0, Color32::BLACK), StrokeKind::Outside);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn color_tab_keeps_the_hue_of_a_grey_while_it_is_edited() {
        let mut tab = ColorTab::default();
        tab.set(ColorModel::Hsv, vec![210.0, 0.0, 0.8]);
        assert_eq!((tab.text.as_str(), tab.components(ColorModel::Hsv)[0]), ("#cccccc", 210.0));
    }

    #[test]
    fn color_tab_keeps_its_colour_when_numbers_leave_the_gamut() {
        let mut tab = ColorTab::default();
        tab.take(Color::WHITE);
        tab.set(ColorModel::Yiq, vec![1.0, 0.5, 0.0]);
        assert_eq!(tab.color, Color::WHITE);
        assert!(tab.problem.unwrap().contains("gamut"));
    }
}
