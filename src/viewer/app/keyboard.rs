//! Decides what each key means now: text, a control, a step while walking, or a shortcut.

use egui::{Context, Event, Key};
use glam::DVec3;

use super::App;
use crate::viewer::action::Action;
use crate::viewer::bars::Tab;

/// A key that is only tapped walks for this many seconds.
const TAP: f64 = 0.1;
/// A slow frame counts for no more, so that nobody is thrown through a wall.
const LONGEST_STRIDE: f64 = 0.2;
const RUNNING: f64 = 4.0;

/// The keys that walk, by their place on the keyboard, each with its way in view space.
const WAYS: [(Key, DVec3); 6] = [
    (Key::W, DVec3::NEG_Z),
    (Key::S, DVec3::Z),
    (Key::A, DVec3::NEG_X),
    (Key::D, DVec3::X),
    (Key::Q, DVec3::NEG_Y),
    (Key::E, DVec3::Y),
];

/// The keys of [`WAYS`] that are down.
#[derive(Default)]
pub(super) struct WalkingKeys {
    /// For each, the clock time up to which it has been walked.
    held: [Option<f64>; WAYS.len()],
}

impl WalkingKeys {
    pub(super) fn are_moving(&self) -> bool {
        self.held.iter().any(Option::is_some)
    }

    /// The seconds to walk at once for this event; `None` if it is not for walking.
    fn take(&mut self, event: &Event, now: f64) -> Option<DVec3> {
        let Event::Key { key, physical_key, pressed, modifiers, .. } = *event else { return None };
        let place = WAYS.iter().position(|way| way.0 == physical_key.unwrap_or(key))?;
        if !pressed {
            self.held[place] = None;
        } else if modifiers.command || modifiers.alt {
            return None;
        } else if self.held[place].is_none() {
            self.held[place] = Some(now + TAP);
            return Some(WAYS[place].1 * TAP);
        }
        Some(DVec3::ZERO)
    }

    /// The seconds that the keys have been held since the last call.
    fn stride(&mut self, now: f64) -> DVec3 {
        let walked = |(since, (_, way)): (&mut Option<f64>, (Key, DVec3))| {
            let since = since.as_mut().filter(|since| **since < now)?;
            Some(way * (now - std::mem::replace(since, now)).min(LONGEST_STRIDE))
        };
        self.held.iter_mut().zip(WAYS).filter_map(walked).sum()
    }
}

/// Whether a control that has the focus, as after Tab, needs this key for itself.
fn works_a_control(event: &Event) -> bool {
    use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter, Space};
    matches!(
        event,
        Event::Key { key: Enter | Space | ArrowLeft | ArrowRight | ArrowUp | ArrowDown, .. }
    )
}

fn has_selected_text(context: &Context) -> bool {
    context.plugin::<egui::text_selection::LabelSelectionState>().lock().has_selection()
}

impl App {
    pub(super) fn take_keys(&mut self, context: &Context) {
        // All keys belong to a field or a list while the user is in one.
        let busy =
            context.text_edit_focused() || context.any_popup_open() || self.dialog.is_modal();
        let on_control = context.memory(|memory| memory.focused().is_some());
        let (events, now, running) =
            context.input(|input| (input.events.clone(), input.time, input.modifiers.shift));
        let mut seconds = DVec3::ZERO;
        for event in &events {
            let walking = self.state.as_ref().is_some_and(|state| state.walking);
            if !walking || busy || self.tab != Tab::Model || *event == Event::WindowFocused(false) {
                self.walking_keys = WalkingKeys::default();
            } else if let Some(step) = self.walking_keys.take(event, now) {
                seconds += step;
                continue;
            }
            let Some(action) = Action::of_event(event) else { continue };
            let taken = busy
                || on_control && works_a_control(event)
                || action == Action::CopyCommand && has_selected_text(context);
            if !taken && (self.tab == Tab::Model || action == Action::Fullscreen)
                || action == Action::Quit
            {
                self.act(context, action);
            }
        }
        seconds += self.walking_keys.stride(now);
        let walker = self.state.as_mut().filter(|state| state.walking);
        if let Some(state) = walker.filter(|_| seconds != DVec3::ZERO) {
            state.walk(seconds * if running { RUNNING } else { 1.0 });
        }
        if self.walking_keys.are_moving() {
            context.request_repaint();
        }
    }
}
