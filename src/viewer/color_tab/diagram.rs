//! The CIE 1931 chromaticity diagram, with the sRGB gamut and one colour on it.

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, vec2};
use glam::{DVec2, dvec2};

use crate::color::Color;
use crate::color::spectrum::{LOCUS, meet_spectrum};
use crate::planar::polygon::edges;
use crate::viewer::theme;
use crate::viewer::widgets::{opaque, to_egui};

const LABELLED: [u16; 13] = [380, 460, 480, 490, 500, 510, 520, 540, 560, 580, 600, 620, 700];
/// How far the axes reach.
const EXTENT: DVec2 = dvec2(0.8, 0.9);

/// The colour at a chromaticity, with so much light in its strongest channel.
fn dimmed(at: DVec2, light: f64) -> Color {
    Color::from_linear(Color::toward_chromaticity(at).to_linear().map(|channel| channel * light))
}

/// The colour at a chromaticity that is as bright in its strongest channel as `like` is.
fn pick(at: DVec2, like: Color) -> Color {
    let [red, green, blue, alpha] = like.to_linear();
    let strongest = Some(red.max(green).max(blue)).filter(|&light| light > 0.0).unwrap_or(1.0);
    dimmed(at, strongest).with_alpha(alpha)
}

/// Gives the colour that the user picks.
pub(super) fn show(ui: &mut Ui, color: Color) -> Option<Color> {
    let room = ui.available_rect_before_wrap().shrink2(vec2(56.0, 52.0)).translate(vec2(14.0, 4.0));
    let scale = (room.width() / EXTENT.x as f32).min(room.height() / EXTENT.y as f32).max(1.0);
    let plot = Rect::from_center_size(room.center(), to_egui(EXTENT) * scale);
    let place = |at: DVec2| plot.left_bottom() + vec2(at.x as f32, -at.y as f32) * scale;
    let painter = ui.painter().clone();
    let write =
        |at: Pos2, anchor, text: &str, ink| painter.text(at, anchor, text, theme::SMALL, ink);

    for value in (0..=9).map(|tenths| f64::from(tenths) / 10.0) {
        let (at, rule) = (place(DVec2::splat(value)), Stroke::new(1.0, theme::CONTROL));
        let number = format!("{value:.1}");
        painter.hline(plot.x_range(), at.y, rule);
        write(Pos2::new(plot.left() - 30.0, at.y), Align2::RIGHT_CENTER, &number, theme::DIM);
        if value <= EXTENT.x {
            painter.vline(at.x, plot.y_range(), rule);
            write(Pos2::new(at.x, plot.bottom() + 20.0), Align2::CENTER_TOP, &number, theme::DIM);
        }
    }
    write(plot.right_bottom() + vec2(12.0, 0.0), Align2::LEFT_CENTER, "x", theme::TEXT);
    write(plot.left_top() - vec2(0.0, 8.0), Align2::CENTER_BOTTOM, "y", theme::TEXT);

    let locus = LOCUS.map(|(_, x, y)| dvec2(x, y));
    let gamut = [Color::rgb(255, 0, 0), Color::rgb(0, 255, 0), Color::rgb(0, 0, 255)]
        .map(Color::chromaticity);
    for (outline, light, ink) in [(&locus[..], 0.22, theme::DIM), (&gamut[..], 1.0, Color32::WHITE)]
    {
        painter.add(fan(outline, light, place));
        let corners = outline.iter().map(|&at| place(at)).collect();
        painter.add(Shape::closed_line(corners, Stroke::new(1.2, ink)));
    }
    let labelled = LOCUS.iter().enumerate().filter(|(_, point)| LABELLED.contains(&point.0));
    for (index, &(wavelength, ..)) in labelled {
        let along = locus[(index + 1).min(LOCUS.len() - 1)] - locus[index.saturating_sub(1)];
        let out = |points: f32| {
            place(locus[index] + along.perp().normalize() * f64::from(points / scale))
        };
        painter.line_segment([out(0.0), out(4.0)], (1.0, theme::TEXT));
        let middle = out(if index == 0 { 10.0 } else { 17.0 });
        write(middle, Align2::CENTER_CENTER, &wavelength.to_string(), theme::TEXT);
    }
    paint_dominant_line(&painter, color, place);
    let white = place(Color::WHITE.chromaticity());
    painter.circle_filled(white, 2.5, Color32::BLACK);
    write(white + vec2(0.0, 5.0), Align2::CENTER_TOP, "D65", Color32::BLACK);
    let legend = "The triangle is the sRGB gamut.\nA screen cannot show what lies\noutside it. Wavelengths are in nm.";
    if plot.width() > 400.0 {
        write(plot.right_top() + vec2(-6.0, 6.0), Align2::RIGHT_TOP, legend, theme::DIM);
    }

    painter.circle(place(color.chromaticity()), 9.5, Color32::WHITE, (1.5, Color32::BLACK));
    painter.circle_filled(place(color.chromaticity()), 6.5, opaque(color.to_bytes()));
    let pointer = ui.allocate_rect(plot, Sense::click_and_drag()).interact_pointer_pos()?;
    let offset = (plot.clamp(pointer) - plot.left_bottom()) / scale;
    Some(pick(dvec2(offset.x.into(), (-offset.y).into()), color))
}

/// The line from white through the colour to the rim, and for a purple back to the spectrum.
fn paint_dominant_line(painter: &Painter, color: Color, place: impl Fn(DVec2) -> Pos2) {
    let Some(dominant) = color.dominant() else { return };
    let white = Color::WHITE.chromaticity();
    let away = color.chromaticity() - white;
    let (rim, mut spectral) = (place(white + away / dominant.purity), None);
    if dominant.is_complementary {
        spectral = meet_spectrum(-away).map(|(_, reach)| place(white - away * reach));
    }
    let ends = [spectral.unwrap_or(place(white)), rim];
    painter.line_segment(ends, (3.0, Color32::from_black_alpha(140)));
    painter.line_segment(ends, (1.2, Color32::WHITE));
    painter.circle(spectral.unwrap_or(rim), 4.0, Color32::WHITE, (1.0, Color32::BLACK));
}

/// Fills an outline that surrounds white with the colours of its chromaticities, in rings.
fn fan(outline: &[DVec2], light: f64, place: impl Fn(DVec2) -> Pos2) -> Mesh {
    const RINGS: u32 = 24;
    let white = Color::WHITE.chromaticity();
    let rim = edges(outline).flat_map(|[from, to]| {
        let pieces = (from.distance(to) / 0.015).ceil();
        (0..=pieces as u32).map(move |piece| from.lerp(to, f64::from(piece) / pieces))
    });
    let mut mesh = Mesh::default();
    for (spoke, end) in rim.enumerate() {
        for ring in 0..=RINGS {
            let (at, new) =
                (white.lerp(end, f64::from(ring) / f64::from(RINGS)), mesh.vertices.len() as u32);
            mesh.colored_vertex(place(at), opaque(dimmed(at, light).to_bytes()));
            if spoke > 0 && ring > 0 {
                let beside = new - RINGS - 1;
                mesh.add_triangle(new, new - 1, beside);
                mesh.add_triangle(new - 1, beside - 1, beside);
            }
        }
    }
    mesh
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn color_picked_on_the_diagram_has_that_chromaticity_and_keeps_its_value() {
        let picked = pick(dvec2(0.4, 0.45), Color::rgb(0, 0, 128));
        assert!(picked.chromaticity().distance(dvec2(0.4, 0.45)) < 1e-9);
        assert_eq!(picked.to_bytes()[..3].iter().max(), Some(&128));
        assert_eq!(pick(dvec2(0.7, 0.3), Color::BLACK).to_bytes(), [255, 0, 0, 255]);
    }
}
