//! Turns the pointer's events into clicks, drags and zooms.
//!
//! Events are taken one by one, and not as egui's summary of a frame: a whole drag can fall
//! within one slow frame.

use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect};

use super::grid::PaneGrid;
use crate::viewer::state::{Drag, Handle, State};
use crate::viewer::widgets::to_glam;

/// A press that moves no farther than this, in points, is a click.
const CLICK_REACH: f32 = 4.0;
const ZOOM_PER_NOTCH: f64 = 1.15;
/// Of a touchpad's scrolling.
const POINTS_PER_NOTCH: f32 = 40.0;

struct Grab {
    button: PointerButton,
    drag: Drag,
    pane: Rect,
    start: Pos2,
    last: Pos2,
    moved: bool,
}

#[derive(Default)]
pub(super) struct Gestures {
    grab: Option<Grab>,
    pub pointer: Option<Pos2>,
}

impl Gestures {
    pub fn dragging(&self) -> Option<Drag> {
        self.grab.as_ref().filter(|grab| grab.moved).map(|grab| grab.drag)
    }

    /// `reachable` tells whether nothing lies over the picture at a position.
    pub fn feed(
        &mut self,
        events: &[Event],
        grid: &PaneGrid,
        reachable: &dyn Fn(Pos2) -> bool,
        state: &mut State,
    ) {
        let pane_at = |position| grid.picture_at(position).filter(|_| reachable(position));
        for event in events {
            if let Event::PointerMoved(pos) | Event::PointerButton { pos, pressed: true, .. } =
                *event
                && self.grab.is_none()
                && let Some(view) = grid.views(state).into_iter().find(|view| view.2.contains(pos))
            {
                state.pointed_pane = view.1;
            }
            match *event {
                Event::PointerMoved(position) => self.pointer = Some(position),
                Event::PointerGone => self.pointer = self.pointer.filter(|_| self.grab.is_some()),
                Event::WindowFocused(false) => self.grab = None,
                Event::PointerButton { pos, button, pressed: true, modifiers }
                    if self.grab.is_none() =>
                {
                    self.pointer = Some(pos);
                    self.grab = pane_at(pos).and_then(|pane| {
                        let handle = state.handle_at(grid.to_picture(pane, pos), grid.scale.into());
                        let drag = drag_for(button, modifiers, handle)?;
                        if let Drag::Handle(Handle::Light(index)) = drag {
                            state.light = index;
                        }
                        Some(Grab { button, drag, pane, start: pos, last: pos, moved: false })
                    });
                }
                Event::PointerButton { pos, button, pressed: false, .. } => {
                    if let Some(grab) = self.grab.take_if(|grab| grab.button == button) {
                        grab.release(pos, grid, state);
                    }
                }
                _ => {
                    if let Some((factor, position)) = zoom_of(event).zip(self.pointer)
                        && let Some(pane) = pane_at(position)
                    {
                        state.zoom(grid.to_picture(pane, position), factor);
                    }
                }
            }
        }
        // A mouse can report a thousand moves in a second; the scene needs only their sum.
        if let Some((grab, position)) = self.grab.as_mut().zip(self.pointer) {
            grab.follow(position, grid, state);
        }
    }
}

impl Grab {
    fn follow(&mut self, position: Pos2, grid: &PaneGrid, state: &mut State) {
        self.moved |= position.distance(self.start) > CLICK_REACH;
        if self.moved && position != self.last {
            let by = (position - std::mem::replace(&mut self.last, position)) * grid.scale;
            let start = grid.to_picture(self.pane, self.start);
            state.drag(self.drag, start, to_glam(by), grid.scale.into());
        }
    }

    fn release(mut self, position: Pos2, grid: &PaneGrid, state: &mut State) {
        self.follow(position, grid, state);
        let at = grid.to_picture(self.pane, self.start);
        match (self.moved, self.button, self.drag) {
            (true, ..) | (_, _, Drag::Handle(Handle::Light(_))) => {}
            (_, PointerButton::Primary, _) => state.click(at, grid.scale.into()),
            (_, PointerButton::Middle, _) => state.center_on(at),
            _ => {}
        }
    }
}

fn drag_for(button: PointerButton, modifiers: Modifiers, handle: Option<Handle>) -> Option<Drag> {
    Some(match button {
        PointerButton::Primary if modifiers.shift => Drag::Pan,
        PointerButton::Primary if modifiers.command => Drag::SwingLight,
        PointerButton::Primary => handle.map_or(Drag::Orbit, Drag::Handle),
        PointerButton::Middle => Drag::Pan,
        PointerButton::Secondary => Drag::Zoom,
        _ => return None,
    })
}

pub(in crate::viewer) fn zoom_of(event: &Event) -> Option<f64> {
    let notches = match *event {
        Event::Zoom(factor) => return Some(f64::from(factor)).filter(|factor| factor.is_normal()),
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => delta.y / POINTS_PER_NOTCH,
        Event::MouseWheel { delta, .. } => delta.y,
        _ => return None,
    };
    notches.is_normal().then(|| ZOOM_PER_NOTCH.powf(notches.into()))
}
