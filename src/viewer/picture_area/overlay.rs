//! What the window draws over a picture: handles, the picked part and the point being measured.
//! None of it is in the picture, so it is neither compared nor saved.

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};
use glam::{DVec2, DVec3};

use super::grid::PaneGrid;
use super::outline::Border;
use crate::scene::Hit;
use crate::viewer::inspector::{CORNER_NAMES, Outlined};
use crate::viewer::state::{Cut, Handle, State, box_edges};
use crate::viewer::theme;
use crate::viewer::widgets::{opaque, to_egui};

const KNOB_RADIUS: f32 = 11.0;

/// What the overlay needs beyond the state, found once for all panes.
pub(super) struct Focus {
    /// The handle that is held, or under the pointer.
    pub handle: Option<Handle>,
    /// The point that a click would measure to.
    pub target: Option<Hit>,
    pub part_bounds: Option<[DVec3; 2]>,
    pub swinging_light: bool,
}

pub(super) struct Overlay<'a> {
    pub painter: Painter,
    pub pane: Rect,
    /// Whose settings the pane has: 0 for the left one's.
    pub side: usize,
    pub grid: &'a PaneGrid,
    pub state: &'a State,
}

impl Overlay<'_> {
    pub fn draw(&self, focus: &Focus) {
        let state = self.state;
        for edge in focus.part_bounds.into_iter().flat_map(box_edges) {
            self.line(edge, theme::CAUTION);
        }
        self.measurement(focus.target);
        if let Some(pixel) = state.probe {
            let center = self.place(DVec2::from(pixel.map(f64::from)) + 0.5);
            for (width, color) in [(3.5, Color32::BLACK), (1.5, Color32::WHITE)] {
                let square = Rect::from_center_size(center, Vec2::splat(11.0));
                self.painter.rect_stroke(square, 1.0, (width, color), StrokeKind::Middle);
            }
        }
        if state.light_handles || focus.swinging_light {
            let (middle, radius) = state.light_dial();
            let faint = Stroke::new(1.0, Color32::from_white_alpha(40));
            self.painter.circle_stroke(self.place(middle), radius as f32 / self.grid.scale, faint);
        }
        if focus.swinging_light && state.light < state.scene().lighting.lights.len() {
            self.light(state.light, self.place(state.light_handle(state.light)), true);
        }
        for (handle, pixel) in state.handles() {
            let (at, lit) = (self.place(pixel), focus.handle == Some(handle));
            match handle {
                Handle::Divider => {
                    self.painter.vline(at.x, self.pane.y_range(), (1.0, Color32::WHITE));
                    self.knob(at, Vec2::X, lit);
                }
                Handle::Section => self.section(pixel, lit),
                Handle::Light(index) => self.light(index, at, lit),
            }
        }
    }

    /// A bright line with a dark rim, which shows on any colour.
    pub fn outline(&self, borders: &[Border]) {
        let mut mesh = egui::Mesh::default();
        for (reach, color) in [(2.0, Color32::BLACK), (1.0, theme::CAUTION)] {
            for ends in borders {
                let [from, to] = ends.map(|end| self.place(DVec2::from(end.map(f64::from))));
                mesh.add_colored_rect(Rect::from_min_max(from, to).expand(reach), color);
            }
        }
        self.painter.add(mesh);
    }

    /// The primitive whose history is shown, with its corners named if there is room.
    pub fn primitive(&self, outlined: &Outlined) {
        let corners: Vec<Pos2> =
            outlined.polygon.iter().map(|&corner| self.place(corner)).collect();
        for stroke in [Stroke::new(3.5, Color32::BLACK), Stroke::new(1.5, theme::TRIANGLE)] {
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                self.painter.line_segment([from, to], stroke);
            }
        }
        let middle =
            corners.iter().fold(Vec2::ZERO, |sum, at| sum + at.to_vec2()) / corners.len() as f32;
        if Rect::from_points(&corners).size().max_elem() < 14.0 {
            return;
        }
        for (name, corner) in CORNER_NAMES.into_iter().zip(&outlined.corners) {
            let Some(corner) = corner.map(|corner| self.place(corner)) else { continue };
            let at = corner + (corner.to_vec2() - middle).normalized() * 12.0;
            self.painter.circle_filled(at, 8.0, theme::SHADE);
            self.painter.text(at, Align2::CENTER_CENTER, name, theme::SMALL, theme::TRIANGLE);
        }
    }

    fn place(&self, pixel: DVec2) -> Pos2 {
        self.grid.to_window(self.pane, pixel)
    }

    /// Calls `draw` for each view of the picture that has all the points in front of it.
    fn in_each_view<const N: usize>(&self, points: [DVec3; N], draw: impl Fn(&Painter, [Pos2; N])) {
        for viewport in self.state.viewports_in(self.side) {
            let pixels = points.map(|point| viewport.project(point));
            let corners =
                [-1.0, 1.0].map(|side| self.place(viewport.middle() + side * viewport.half_size()));
            if pixels.iter().all(Option::is_some) {
                let painter =
                    self.painter.with_clip_rect(Rect::from_two_pos(corners[0], corners[1]));
                draw(&painter, pixels.map(|pixel| self.place(pixel.unwrap_or_default())));
            }
        }
    }

    fn line(&self, ends: [DVec3; 2], color: Color32) {
        self.in_each_view(ends, |painter, ends| _ = painter.line_segment(ends, (1.25, color)));
    }

    fn measurement(&self, target: Option<Hit>) {
        let start = self.state.ruler_start;
        if let Some((first, apex)) = self.state.angle_start().zip(start) {
            self.line([first, apex], theme::CAUTION);
        }
        if let Some((start, end)) = start.zip(target.map(|hit| hit.point)) {
            self.line([start, end], theme::CAUTION);
            self.in_each_view([end], |painter, [at]| {
                let text = [(self.state.measure_to(end).unwrap_or_default(), theme::TEXT)];
                super::tag(painter, at + vec2(12.0, -12.0), Align2::LEFT_BOTTOM, &text);
            });
        }
        let aimed = target.map(|hit| (hit.point, hit.snapped));
        for (point, firm) in start.map(|point| (point, true)).into_iter().chain(aimed) {
            let (radius, fill) = if firm { (4.5, theme::CAUTION) } else { (2.5, Color32::WHITE) };
            self.in_each_view([point], |painter, [at]| {
                painter.circle(at, radius, fill, (1.0, Color32::BLACK));
            });
        }
    }

    fn section(&self, pixel: DVec2, lit: bool) {
        let Some(cut) = self.state.scene().section.map(Cut::of) else { return };
        let corners = if lit { cut.outline(self.state.bounds()) } else { Vec::new() };
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.line([from, to], theme::ACCENT);
        }
        let along = self.state.section_track(cut, pixel).normalize();
        self.knob(self.place(pixel), to_egui(along), lit);
    }

    /// A disc with an arrowhead each way along `direction`.
    fn knob(&self, at: Pos2, direction: Vec2, lit: bool) {
        let fill = if lit { theme::CHOSEN } else { theme::SHADE };
        self.painter.circle(at, KNOB_RADIUS, fill, (1.25, Color32::WHITE));
        for way in [direction, -direction] {
            let (base, across) = (at + way * 2.5, way.rot90() * 3.8);
            let head = vec![at + way * 8.0, base - across, base + across];
            self.painter.add(Shape::convex_polygon(head, Color32::WHITE, Stroke::NONE));
        }
    }

    /// A light behind the model is hollow.
    fn light(&self, index: usize, at: Pos2, lit: bool) {
        let color = opaque(self.state.scene().lighting.lights[index].color.to_bytes());
        let in_front = self.state.toward_light(index).z >= 0.0;
        let (fill, rim, text) = match in_front {
            true => (color, Color32::BLACK, Color32::BLACK),
            false => (theme::SHADE, color, theme::TEXT),
        };
        self.painter.circle(at, KNOB_RADIUS - 1.0, fill, (1.25, rim));
        self.painter.text(at, Align2::CENTER_CENTER, index + 1, theme::BODY, text);
        if lit || index == self.state.light {
            let rays = (0..8).map(|ray| Vec2::angled(ray as f32 * std::f32::consts::FRAC_PI_4));
            for ray in rays {
                self.painter
                    .line_segment([at + ray * 13.0, at + ray * 18.0], (1.5, theme::CAUTION));
            }
        }
    }
}
