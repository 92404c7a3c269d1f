//! The colours and the depths side by side, with the present triangle outlined on both.

use egui::{
    Align2, Color32, Context, Event, Painter, Pos2, Rect, Sense, StrokeKind, TextureHandle,
    TextureOptions, Ui, Vec2, pos2, vec2,
};
use glam::DVec2;

use super::partial_frame::{PartialFrame, edges_of};
use super::zoom::EDGE_COLORS;
use crate::scene::Visibility;
use crate::viewer::state::{Drag, State};
use crate::viewer::widgets::{self, to_egui, to_glam};
use crate::viewer::{picture_area, theme};

const TITLE_HEIGHT: f32 = 26.0;
const GAP: f32 = 2.0;
/// A hand that clicks may move by this many points, which must not turn the model.
const STILL: f32 = 2.0;

#[derive(Default)]
pub(super) struct Panes {
    textures: Option<[TextureHandle; 2]>,
    /// Where the pointer was last, while its button is held.
    grabbed_at: Option<Pos2>,
}

impl Panes {
    pub fn load(&mut self, context: &Context, partial: &PartialFrame) {
        let images = [("colours", &partial.color), ("depths", &partial.depth)];
        let load = |(name, image): (&str, &egui::ColorImage)| {
            context.load_texture(name, image.clone(), TextureOptions::NEAREST)
        };
        self.textures = Some(images.map(load));
    }

    /// Sizes the scene to the panes, and moves its camera. `shown` is the frame and the pixel that
    /// is zoomed in on. Gives a pixel that is clicked.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        pixel_size: u8,
        shown: Option<(&PartialFrame, [u32; 2])>,
        problem: Option<&str>,
    ) -> Option<[u32; 2]> {
        let (whole, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        ui.painter().rect_filled(whole, 0.0, theme::PANEL);
        let room = vec2(((whole.width() - GAP) / 2.0).floor(), whole.height() - TITLE_HEIGHT);
        let side = (f32::from(pixel_size) * ui.pixels_per_point()).round() / ui.pixels_per_point();
        state.resize([room.x, room.y].map(|length| ((length / side) as u32).max(1)), 1.0);
        let corners = [0.0, room.x + GAP].map(|left| whole.min + vec2(left, TITLE_HEIGHT));

        let depths = match state.scene().visibility {
            Visibility::ZBuffer => "Z-buffer: nearer is lighter",
            _ => "Depth of what shows: nearer is lighter",
        };
        for (index, (corner, title)) in corners.into_iter().zip(["Colour", depths]).enumerate() {
            let place = Rect::from_min_size(corner, room);
            let painter = ui.painter_at(place.with_min_y(whole.top()));
            let start = corner + vec2(10.0, -TITLE_HEIGHT / 2.0);
            painter.text(start, Align2::LEFT_CENTER, title, theme::BODY, theme::TEXT);
            if let Some(((partial, focus), textures)) = shown.zip(self.textures.as_ref()) {
                paint(&ui.painter_at(place), side, &textures[index], partial, focus);
            }
        }
        if let Some(problem) = problem {
            let (text, width) = (widgets::title(problem), (whole.width() - 40.0).min(480.0));
            let text = ui.painter().layout(text, theme::BODY, theme::PROBLEM, width);
            ui.painter().galley(whole.center() - text.size() / 2.0, text, theme::PROBLEM);
        }

        let in_pixels =
            |at: Pos2| to_glam((at - corners[usize::from(at.x >= corners[1].x)]) / side);
        self.move_camera(ui, whole, in_pixels, state);
        let clicked = response.interact_pointer_pos().filter(|_| response.clicked())?;
        Some(in_pixels(clicked).to_array().map(|place| place as u32))
    }

    /// Takes events one by one, since a whole drag can fall within one slow frame.
    fn move_camera(
        &mut self,
        ui: &Ui,
        area: Rect,
        in_pixels: impl Fn(Pos2) -> DVec2,
        state: &mut State,
    ) {
        let is_over = |at: &Pos2| area.contains(*at) && widgets::is_uncovered(ui, *at);
        let (events, pointer) =
            ui.input(|input| (input.events.clone(), input.pointer.latest_pos()));
        for event in events {
            match event {
                Event::PointerButton { pos, pressed, .. } => {
                    self.grabbed_at = Some(pos).filter(|at| pressed && is_over(at));
                }
                Event::WindowFocused(false) => self.grabbed_at = None,
                Event::PointerMoved(to) => {
                    if let Some(from) = self.grabbed_at.take_if(|from| from.distance(to) > STILL) {
                        state.drag(Drag::Orbit, in_pixels(from), to_glam(to - from), 1.0);
                        self.grabbed_at = Some(to);
                    }
                }
                _ => {
                    let zoom = picture_area::zoom_of(&event);
                    if let Some((factor, at)) = zoom.zip(pointer.filter(is_over)) {
                        state.zoom(in_pixels(at), factor);
                    }
                }
            }
        }
    }
}

/// Fills the painter's area from its top left, with `side` points to a pixel.
fn paint(
    painter: &Painter,
    side: f32,
    texture: &TextureHandle,
    partial: &PartialFrame,
    focus: [u32; 2],
) {
    let place = |at: DVec2| painter.clip_rect().min + to_egui(at) * side;
    let of_pixel = |pixel: [u32; 2]| place(pixel.map(f64::from).into());
    let picture = Rect::from_min_max(of_pixel([0, 0]), of_pixel(partial.scene.size));
    let all = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
    painter.image(texture.id(), picture, all, Color32::WHITE);
    if let Some(rows) = partial.rows_done {
        painter.hline(picture.x_range(), of_pixel([0, rows]).y, (1.0, theme::ACCENT));
    }
    for edges in partial.parts.iter().map(edges_of) {
        for (ends, color) in edges.into_iter().zip(EDGE_COLORS) {
            painter.line_segment(ends.map(place), (3.5, Color32::from_black_alpha(150)));
            painter.line_segment(ends.map(place), (1.5, color));
        }
    }
    // Large enough to be found when the triangle is only a speck.
    let centre = of_pixel(focus) + Vec2::splat(side / 2.0);
    let marker = Rect::from_center_size(centre, Vec2::splat((5.0 * side).max(14.0)));
    for stroke in [(3.0, Color32::from_black_alpha(150)), (1.0, Color32::WHITE)] {
        painter.rect_stroke(marker, 0.0, stroke, StrokeKind::Middle);
    }
}
