//! The part of the window that shows pictures and takes the pointer.

mod gesture;
mod grid;
mod legend;
mod matrices;
mod outline;
mod overlay;
mod pane;

use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, CursorIcon, Painter, Pos2, Rect, Sense, Ui, vec2};
use glam::{DVec2, DVec3};

use super::action::Tool;
use super::background::Wake;
use super::drawing::{Drawing, Drawn, Image, Snapshot};
use super::inspector::Dock;
use super::state::{Drag, Handle, State, isolated};
use super::{theme, widgets};
use crate::scene::{Hit, Layout};
use gesture::Gestures;
pub(super) use gesture::zoom_of;
use grid::PaneGrid;
pub(super) use grid::room_for;
use outline::Outline;
use overlay::{Focus, Overlay};
use pane::Pane;

/// Above this, finding the point under a moving pointer would slow the controls. Clicks still work.
const MOST_TRIANGLES_TO_HOVER: usize = 400_000;
const TAG_INSET: f32 = 8.0;

/// The last answer to a question, kept until the question changes.
type Memo<Question, Answer> = Option<(Question, Answer)>;

fn recall<Q: PartialEq, A: Copy>(memo: &mut Memo<Q, A>, question: Q, find: impl Fn() -> A) -> A {
    memo.take_if(|(asked, _)| *asked != question);
    memo.get_or_insert_with(|| (question, find())).1
}

pub(super) struct PictureArea {
    outline: Outline,
    /// How many points are cut off the left of each picture while the history is docked.
    crop: Option<f32>,
    gestures: Gestures,
    /// What `--size` gave.
    pub wished_size: Option<[u32; 2]>,
    /// The left picture, the right or only one, and the difference.
    panes: [Pane; 3],
    /// Whether a menu or list was open when the frame began. A click outside only closes it.
    popup_open: bool,
    /// Both by the number of the request.
    target: Memo<(u64, DVec2), Option<Hit>>,
    part_bounds: Memo<(u64, usize), Option<[DVec3; 2]>>,
}

impl PictureArea {
    pub(super) fn new(wake: Wake) -> Self {
        let (crop, gestures, wished_size, panes, popup_open, target, part_bounds) =
            Default::default();
        let outline = Outline::new(wake);
        Self { outline, crop, gestures, wished_size, panes, popup_open, target, part_bounds }
    }

    /// Fills what is left of `ui`. Where the pixel history has taken room from that, the pictures
    /// keep their size and are cropped, since a pixel of another size has another history.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        drawing: &mut Drawing,
        dock: &Dock,
    ) -> Snapshot {
        let area = ui.available_rect_before_wrap();
        ui.allocate_rect(area, Sense::hover());
        let (events, longest_side) =
            ui.input(|input| (input.events.clone(), input.max_texture_side));
        let undocked = area.with_max_x(area.right() + dock.width);
        let grid =
            PaneGrid::new(undocked, ui.pixels_per_point(), state.lineup.comparison, longest_side);
        let grid = grid.snapped_to(self.wished_size);
        state.resize(grid.size, grid.scale);
        let grid = grid.cropped(dock.width, state.probe, &mut self.crop);
        let blocked = std::mem::replace(&mut self.popup_open, ui.ctx().any_popup_open())
            || ui.memory(|memory| memory.top_modal_layer().is_some());
        let reachable = |position| !blocked && widgets::is_uncovered(ui, position);
        self.gestures.feed(&events, &grid, &reachable, state);

        let snapshot = drawing.update(state, self.gestures.dragging().is_some());
        snapshot.rests_in.iter().for_each(|&wait| ui.ctx().request_repaint_after(wait));
        let hovered = self.gestures.pointer.filter(|&position| reachable(position));
        let hovered = hovered
            .and_then(|position| Some(grid.to_picture(grid.picture_at(position)?, position)));
        let mut focus = self.focus(ui, hovered, &grid, state, snapshot.request.number);
        ui.painter().rect_filled(area, 0.0, theme::BAR);
        self.pictures(ui, &grid, state, &snapshot);
        let borders = self.outline.of(state.part, &snapshot.request);
        // A part of lines or points has no border, and gets its box instead.
        let needs_no_box = borders.is_none_or(|all| all.iter().any(|one| !one.is_empty()));
        focus.part_bounds.take_if(|_| needs_no_box);
        for (pane, side, visible) in grid.views(state) {
            let overlay =
                Overlay { painter: ui.painter_at(visible), pane, side, grid: &grid, state };
            let own = borders.and_then(|borders| borders.get(side).or(borders.first()));
            own.iter().for_each(|border| overlay.outline(border));
            let is_probed = side == state.probed_pane || state.editing().is_none();
            if let Some(outlined) = dock.outlined.as_ref().filter(|_| is_probed) {
                overlay.primitive(outlined);
            }
            overlay.draw(&focus);
        }
        labels(ui, &grid, state, &snapshot);
        if state.matrices {
            matrices::show(ui.ctx(), area, state);
        }
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            ui.painter().rect_filled(area, 0.0, Color32::from_black_alpha(140));
            let words = [("Drop to open, or with Shift to add".to_owned(), theme::TEXT)];
            tag(ui.painter(), area.center(), Align2::CENTER_CENTER, &words);
        }
        snapshot
    }

    /// Finds what the pointer is on, and gives it the shape to match.
    fn focus(
        &mut self,
        ui: &Ui,
        hovered: Option<DVec2>,
        grid: &PaneGrid,
        state: &State,
        request: u64,
    ) -> Focus {
        let (drag, scale) = (self.gestures.dragging(), f64::from(grid.scale));
        let hovered = hovered.filter(|_| drag.is_none());
        let handle = match drag {
            Some(Drag::Handle(handle)) => Some(handle),
            _ => hovered.and_then(|at| state.handle_at(at, scale)),
        };
        match (handle, drag) {
            (Some(Handle::Divider), _) => ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal),
            (_, Some(_)) => ui.ctx().set_cursor_icon(CursorIcon::Grabbing),
            (Some(_), _) => ui.ctx().set_cursor_icon(CursorIcon::Grab),
            _ if hovered.is_some() && state.tool == Tool::Measure => {
                ui.ctx().set_cursor_icon(CursorIcon::Crosshair)
            }
            _ => {}
        }
        let model = state.model();
        let measuring = state.tool == Tool::Measure
            && model.triangle_count() + model.line_count() + model.point_count()
                <= MOST_TRIANGLES_TO_HOVER;
        let target = hovered
            .filter(|_| measuring)
            .and_then(|at| recall(&mut self.target, (request, at), || state.snap(at, scale)));
        let part_bounds = state.part.zip(state.part_name()).and_then(|(index, name)| {
            let find = || isolated(state.scene(), name).bounds(model).ok();
            recall(&mut self.part_bounds, (request, index), find)
        });
        Focus { handle, target, part_bounds, swinging_light: drag == Some(Drag::SwingLight) }
    }

    fn pictures(&mut self, ui: &Ui, grid: &PaneGrid, state: &State, snapshot: &Snapshot) {
        let views = grid.views(state);
        let is_outdated =
            |drawn: &Drawn| snapshot.shows_its_model() && !snapshot.is_of_its_model(drawn);
        let panes = &mut self.panes[2 - snapshot.panes.len()..];
        let shown = panes.iter_mut().zip(&snapshot.panes);
        for ((pane, progress), &(rect, side, visible)) in shown.zip(&views) {
            let painter = ui.painter_at(visible);
            backdrop(&painter, rect, state.scene_in(side).background.to_bytes());
            // The other pane shows a new model, and the window bears that one's name.
            if !progress.shown().is_some_and(|drawn| is_outdated(drawn)) {
                pane.show(&painter, rect, progress);
            }
        }
        if let Some(&(rect, _, visible)) = views.get(2) {
            let (pane, painter) = (&mut self.panes[2], ui.painter_at(visible));
            match &snapshot.difference {
                Some(Ok(difference)) if !is_outdated(&difference.pair[0]) => {
                    pane.set(ui.ctx(), Image::Memory(difference.image.clone()));
                    let is_old = snapshot.rests_in.is_some() && !state.playback.playing;
                    let tint = if is_old { Color32::DARK_GRAY } else { Color32::WHITE };
                    pane.paint(&painter, rect, tint);
                }
                Some(Err(problem)) => pane::explain(&painter, visible, problem),
                _ => {}
            }
        }
    }
}

fn labels(ui: &mut Ui, grid: &PaneGrid, state: &State, snapshot: &Snapshot) {
    let inner = |index: usize| grid.visible[index].shrink(TAG_INSET);
    let wipe = snapshot.panes.len() > grid.visible.len();
    // Each of four views has its own name at its top left.
    let taken = snapshot.request.scene().layout == Layout::FourView;
    let usual = if taken { Align2::RIGHT_TOP } else { Align2::LEFT_TOP };
    for (index, progress) in snapshot.panes.iter().enumerate() {
        let (rect, corner) = match wipe {
            true => (inner(0), [Align2::LEFT_TOP, Align2::RIGHT_TOP][index]),
            false => (inner(index), usual),
        };
        let painter = ui.painter_at(rect);
        tag(&painter, corner.pos_in_rect(&rect), corner, &pane::label(progress));
        if snapshot.request.has_two_scenes() {
            let words = [(widgets::title(state.particulars(index)), theme::ACCENT)];
            tag(&painter, corner.pos_in_rect(&rect) + vec2(0.0, 28.0), corner, &words);
        }
    }
    if snapshot.comparing.is_some_and(|taken| taken <= pane::PATIENCE) {
        ui.ctx().request_repaint_after(pane::PATIENCE);
    }
    let count = || legend::count(snapshot, state.playback.playing);
    if wipe {
        tag(&ui.painter_at(inner(0)), inner(0).right_bottom(), Align2::RIGHT_BOTTOM, &count());
    } else if let [_, _, _, rest] = grid.visible[..] {
        let words = [vec![("difference".to_owned(), Color32::WHITE)], count()].concat();
        tag(&ui.painter_at(inner(2)), usual.pos_in_rect(&inner(2)), usual, &words);
        legend::show(ui, rest, snapshot);
    }
}

/// The background colour, or a chequerboard under one that is see-through.
fn backdrop(painter: &Painter, rect: Rect, color @ [.., alpha]: [u8; 4]) {
    const SQUARE: f32 = 16.0;
    if alpha == u8::MAX {
        painter.rect_filled(rect, 0.0, widgets::opaque(color));
        return;
    }
    let mut squares = egui::Mesh::default();
    squares.add_colored_rect(rect, Color32::from_gray(0x50));
    for row in 0..=(rect.height() / SQUARE) as u32 {
        for column in (row % 2..=(rect.width() / SQUARE) as u32).step_by(2) {
            let corner = rect.min + vec2(column as f32, row as f32) * SQUARE;
            let square = Rect::from_min_size(corner, vec2(SQUARE, SQUARE));
            squares.add_colored_rect(square, Color32::from_gray(0x60));
        }
    }
    painter.add(squares);
}

/// A few words on a dark ground, with its corner `anchor` at `place`.
fn tag(painter: &Painter, place: Pos2, anchor: Align2, words: &[(String, Color32)]) {
    let mut job = LayoutJob::default();
    for (index, (word, color)) in words.iter().enumerate() {
        let gap = if index == 0 { 0.0 } else { 9.0 };
        job.append(word, gap, TextFormat::simple(theme::BODY, *color));
    }
    let (text, padding) = (painter.layout_job(job), vec2(8.0, 4.0));
    let rect = anchor.anchor_size(place, text.size() + 2.0 * padding);
    painter.rect_filled(rect, 5.0, theme::SHADE);
    painter.galley(rect.min + padding, text, theme::TEXT);
}
