//! The RGB cube, with one colour inside it. A drag turns it.

use egui::{Align2, Color32, Mesh, Painter, Pos2, Sense, Shape, Stroke, Ui, Vec2, vec2};
use glam::{DMat3, DVec3};

use crate::color::{Color, ColorModel};
use crate::viewer::state::box_edges;
use crate::viewer::theme;
use crate::viewer::widgets::opaque;

/// Corner `n` has red, green and blue from its bits 0, 1 and 2.
const CORNERS: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const DEGREES_PER_POINT: f32 = 0.4;

pub(super) struct Cube {
    /// Azimuth and elevation, in degrees.
    turn: Vec2,
}

impl Default for Cube {
    fn default() -> Self {
        Self { turn: vec2(24.0, 18.0) }
    }
}

fn corner(index: usize) -> DVec3 {
    DVec3::from([1, 2, 4].map(|bit| f64::from(index & bit != 0)))
}

fn shade(rgb: DVec3) -> Color32 {
    opaque(rgb.to_array().map(|channel| (channel * 255.0).round() as u8))
}

impl Cube {
    /// Gives the colour of a corner that is clicked.
    pub fn show(&mut self, ui: &mut Ui, color: Color) -> Option<Color> {
        let (room, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        self.turn += response.drag_delta() * vec2(-DEGREES_PER_POINT, DEGREES_PER_POINT);
        self.turn.y = self.turn.y.clamp(-89.0, 89.0);
        let [azimuth, elevation] = [self.turn.x, self.turn.y].map(|it| f64::from(it).to_radians());
        let view = DMat3::from_rotation_x(elevation) * DMat3::from_rotation_y(-azimuth);
        let side = ((room.size().min_elem() - 110.0) / 3_f32.sqrt()).max(1.0);
        let place = |rgb: DVec3| {
            let seen = view * (rgb - 0.5);
            room.center() + vec2(seen.x as f32, -seen.y as f32) * side
        };
        // The three faces that are farthest from the eye are filled, so that the inside shows.
        let far = DVec3::from(DVec3::AXES.map(|axis| f64::from((view * axis).z < 0.0)));
        let painter = ui.painter_at(room);
        for axis in 0..3 {
            painter.add(face(axis, far[axis], place));
        }
        for ends in box_edges([DVec3::ZERO, DVec3::ONE]) {
            painter.line_segment(ends.map(place), (1.2, theme::TEXT.gamma_multiply(0.7)));
        }
        let greys = [DVec3::ZERO, DVec3::ONE].map(place);
        painter.extend(Shape::dashed_line(&greys, Stroke::new(1.0, Color32::WHITE), 5.0, 5.0));
        for (index, name) in CORNERS.into_iter().enumerate() {
            let (at, [red, green, blue]) = (place(corner(index)), corner(index).to_array());
            painter.circle(at, 6.0, shade(corner(index)), (1.2, theme::TEXT));
            let beyond = at + (at - room.center()).normalized() * 30.0;
            label(&painter, beyond, format!("{name}\n{red}, {green}, {blue}"));
        }

        let rgb = DVec3::from_slice(&color.components(ColorModel::Rgb));
        for axis in 0..3 {
            let mut foot = rgb;
            foot[axis] = far[axis];
            painter.line_segment([place(rgb), place(foot)], (1.0, Color32::WHITE));
            painter.circle_stroke(place(foot), 3.0, (1.0, Color32::WHITE));
        }
        painter.circle(place(rgb), 11.0, Color32::WHITE, (1.5, Color32::BLACK));
        painter.circle_filled(place(rgb), 8.0, opaque(color.to_bytes()));
        let hint = "Greys lie on the dashed diagonal. Drag to turn the cube, or click a corner.";
        let foot = room.center_bottom() - vec2(0.0, 12.0);
        painter.text(foot, Align2::CENTER_BOTTOM, hint, theme::SMALL, theme::DIM);

        let pointer = response.interact_pointer_pos().filter(|_| response.clicked())?;
        let clicked = (0..8).map(corner).find(|&rgb| place(rgb).distance(pointer) < 14.0)?;
        Color::from_components(ColorModel::Rgb, &clicked.to_array()).ok()
    }
}

fn label(painter: &Painter, at: Pos2, text: String) {
    let text = painter.layout_no_wrap(text, theme::SMALL, theme::TEXT);
    let place = Align2::CENTER_CENTER.anchor_size(at, text.size());
    painter.rect_filled(place.expand(2.0), 3.0, theme::SHADE);
    painter.galley(place.min, text, theme::TEXT);
}

/// The face on which one channel has this level. Its colours are linear in its place, as the
/// screen interpolates them, so four corners are enough.
fn face(axis: usize, level: f64, place: impl Fn(DVec3) -> Pos2) -> Mesh {
    let mut mesh = Mesh::default();
    for rgb in (0..8).map(corner).filter(|rgb| rgb[axis] == level) {
        mesh.colored_vertex(place(rgb), shade(rgb));
    }
    mesh.add_triangle(0, 1, 2);
    mesh.add_triangle(1, 3, 2);
    mesh
}
