//! Paints the figure in one pane or two, which share a view, and takes drags and zooms on them.

use egui::{
    Align2, Color32, CursorIcon, Event, FontId, Painter, PointerButton, Pos2, Rect, Sense, Ui, vec2,
};
use glam::DVec2;

use super::form::Form;
use super::handles::Handle;
use crate::trace::Trace;
use crate::trace::figure::{Figure, Palette, Shape, View};
use crate::trace::values::pair;
use crate::viewer::picture_area::zoom_of;
use crate::viewer::theme;
use crate::viewer::widgets::{self, is_uncovered, opaque, to_egui, to_glam, write_in};

const TITLE_HEIGHT: f32 = 26.0;
/// How near the pointer must be to take hold of a handle, in points.
const REACH: f64 = 12.0;

pub(super) struct Pane<'a> {
    pub title: &'static str,
    pub trace: Option<&'a Trace>,
    pub status: &'a str,
    pub color: Color32,
}

/// A drag that began in `pane`. Without a handle, it pans.
struct Grab {
    pane: Rect,
    handle: Option<Handle>,
    /// The point of the plane that was under the pointer.
    start: DVec2,
}

#[derive(Default)]
pub(super) struct Canvas {
    /// What is fitted, and whether it is made of pixels.
    bounds: ([DVec2; 2], bool),
    /// The centre and the scale, once the user has panned, zoomed or dragged.
    held: Option<(DVec2, f64)>,
    grab: Option<Grab>,
    /// Where the first pane was last drawn, and what it showed.
    pub shown: Option<(Rect, View)>,
}

fn within(pane: Rect, position: Pos2) -> DVec2 {
    to_glam(position - pane.min)
}

pub(super) fn on_screen(pane: Rect, position: DVec2) -> Pos2 {
    pane.min + to_egui(position)
}

fn handle_near(form: &Form, view: View, position: DVec2) -> Option<Handle> {
    let gap = |handle: &Handle| view.to_picture(handle.at).distance(position);
    let near = form.handles().into_iter().filter(|handle| gap(handle) <= REACH);
    near.min_by(|a, b| gap(a).total_cmp(&gap(b)))
}

impl Canvas {
    pub fn fit(&mut self) {
        self.held = None;
    }

    pub fn follow(&mut self, figure: &Figure) {
        self.bounds = (figure.bounds(true), figure.is_raster);
    }

    fn view(&self, size: DVec2) -> View {
        match self.held {
            Some((center, scale)) => View { center, scale, size },
            None => View::fitting(self.bounds.0, self.bounds.1, size),
        }
    }

    pub fn ui(&mut self, ui: &mut Ui, panes: &[Pane], form: &mut Form, done: usize) {
        let (whole, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        ui.painter().rect_filled(whole, 0.0, theme::RULE);
        let width = ((whole.width() + 1.0) / panes.len() as f32 - 1.0).floor();
        let size = vec2(width, whole.height() - TITLE_HEIGHT).max(vec2(1.0, 1.0));
        let place = |index| {
            Rect::from_min_size(whole.min + vec2(index as f32 * (size.x + 1.0), TITLE_HEIGHT), size)
        };
        let places: Vec<Rect> = (0..panes.len()).map(place).collect();
        let size = to_glam(size);

        // Events are taken one by one, since a whole drag can fall within one slow frame.
        for event in ui.input(|input| input.events.clone()) {
            self.take(ui, &event, &places, form, self.view(size));
        }
        let view = self.view(size);
        self.shown = Some((places[0], view));
        let pointer = response
            .hover_pos()
            .and_then(|at| Some(within(*places.iter().find(|pane| pane.contains(at))?, at)));
        let hovered = pointer.and_then(|at| handle_near(form, view, at));
        if hovered.is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        } else if let Some(at) = pointer.filter(|_| response.double_clicked()) {
            form.add_vertex(view.to_plane(at));
        }

        for (pane, &place) in panes.iter().zip(&places) {
            title(ui, pane, place, pointer.map(|at| view.to_plane(at).round()));
            let painter = ui.painter_at(place);
            painter.rect_filled(place, 0.0, opaque(Palette::DARK.paper));
            match pane.trace {
                Some(trace) if !trace.figure.is_empty() => {
                    paint(&painter, place, trace.figure.shapes(view, done, &Palette::DARK));
                }
                Some(_) => {
                    let text = "This one has no figure: see its table";
                    let middle = place.center();
                    painter.text(middle, Align2::CENTER_CENTER, text, theme::BODY, theme::DIM);
                }
                None => continue,
            }
            for handle in form.handles() {
                let width =
                    if hovered.is_some_and(|hovered| hovered.at == handle.at) { 3.0 } else { 1.5 };
                let middle = on_screen(place, view.to_picture(handle.at) + 0.5);
                painter.circle_stroke(middle, 7.5, (width, Color32::WHITE));
            }
        }
    }

    fn take(&mut self, ui: &Ui, event: &Event, panes: &[Rect], form: &mut Form, view: View) {
        let pane_at = |position: Pos2| {
            // The rim belongs to the edges that resize the panels.
            let pane = panes.iter().copied().find(|pane| pane.shrink(6.0).contains(position));
            pane.filter(|_| is_uncovered(ui, position))
        };
        match *event {
            Event::PointerButton { pos, button, pressed: true, .. } => {
                let Some(pane) = pane_at(pos) else { return };
                let handle = handle_near(form, view, within(pane, pos));
                match (button, handle) {
                    (PointerButton::Secondary, Some(handle)) => form.remove_vertex(handle),
                    _ => {
                        let handle = handle.filter(|_| button == PointerButton::Primary);
                        self.grab =
                            Some(Grab { pane, handle, start: view.to_plane(within(pane, pos)) });
                    }
                }
            }
            Event::PointerButton { pressed: false, .. } | Event::WindowFocused(false) => {
                self.grab = None
            }
            Event::PointerMoved(position) => {
                let Some(grab) = &self.grab else { return };
                let moved = view.to_plane(within(grab.pane, position)) - grab.start;
                let panned = if grab.handle.is_some() { DVec2::ZERO } else { moved };
                self.held = Some((view.center - panned, view.scale));
                grab.handle.inspect(|&handle| form.drag(handle, handle.at + moved));
            }
            _ => {
                let pointer = ui.input(|input| input.pointer.latest_pos());
                let Some((factor, position)) = zoom_of(event).zip(pointer) else { return };
                let Some(pane) = pane_at(position) else { return };
                let (fixed, scale) =
                    (view.to_plane(within(pane, position)), (view.scale * factor).clamp(1e-7, 1e5));
                self.held = Some((fixed + (view.center - fixed) * view.scale / scale, scale));
            }
        }
    }
}

fn title(ui: &Ui, pane: &Pane, place: Rect, pointer: Option<DVec2>) {
    let bar = Rect::from_x_y_ranges(place.x_range(), place.top() - TITLE_HEIGHT..=place.top());
    let painter = ui.painter_at(bar);
    painter.rect_filled(bar, 0.0, theme::PANEL);
    let name = write_in(&painter, bar, 10.0, pane.title, theme::TEXT);
    let status = write_in(&painter, name.with_min_x(name.right()), 12.0, pane.status, pane.color);
    if status.right() > bar.right() - 70.0 {
        ui.interact(bar, ui.scope_id().with(pane.title), Sense::hover())
            .on_hover_text(widgets::title(pane.status));
    } else if let Some(at) = pointer {
        let end = bar.right_center() - vec2(10.0, 0.0);
        painter.text(end, Align2::RIGHT_CENTER, pair(at), theme::BODY, theme::DIM);
    }
}

fn paint(painter: &Painter, pane: Rect, shapes: Vec<Shape>) {
    let at = |position| on_screen(pane, position);
    for shape in shapes {
        match shape {
            Shape::Box { min, max, color: fill } => {
                painter.rect_filled(Rect::from_min_max(at(min), at(max)), 0.0, opaque(fill));
            }
            Shape::Line { ends, width, color: ink } => {
                painter.line_segment(ends.map(at), (width as f32, opaque(ink)));
            }
            Shape::Disc { center, radius, color: fill } => {
                painter.circle_filled(at(center), radius as f32, opaque(fill));
            }
            Shape::Label { corner, text, color: ink } => {
                // The font's letters are 0.6 of its size wide.
                let font = FontId::monospace((Shape::LETTER.x / 0.62) as f32);
                painter.text(at(corner), Align2::LEFT_TOP, text, font, opaque(ink));
            }
        }
    }
}
