//! Notices what is worth remembering for the next run.

use std::path::{Path, PathBuf};

use crate::Scene;
use crate::viewer::Preferences;
use crate::viewer::state::State;

const MOST_RECENT: usize = 10;
/// Of the sizes of a window, in points, and of walking speeds. The file may have been edited.
const SIZES: std::ops::RangeInclusive<u32> = 200..=16384;
const SPEEDS: std::ops::RangeInclusive<f64> = 0.01..=100.0;

pub(in crate::viewer) struct Remembered {
    preferences: Preferences,
    /// The scene that flags or a saved view gave. Only what the user changes in it is a preference.
    given: Option<Scene>,
}

impl Remembered {
    pub(super) fn new(preferences: Preferences) -> Self {
        Self { preferences, given: None }
    }

    pub(super) fn begin(&mut self, state: &mut State) {
        let speed = self.preferences.choices.walking_speed.filter(|speed| SPEEDS.contains(speed));
        state.walking_speed = speed.unwrap_or(state.walking_speed);
        self.preferences.warning.take().into_iter().for_each(|warning| state.tell(warning));
        self.rebase(state);
    }

    pub(super) fn rebase(&mut self, state: &State) {
        self.given = Some(state.scene().clone());
    }

    pub(super) fn recent(&self) -> &[PathBuf] {
        let recent = &self.preferences.choices.recent;
        &recent[..recent.len().min(MOST_RECENT)]
    }

    pub(super) fn wants_panel(&self) -> bool {
        self.preferences.choices.panel != Some(false)
    }

    /// The last window's size in points, and whether it was maximized.
    pub fn window(&self) -> (Option<[u32; 2]>, bool) {
        let choices = &self.preferences.choices;
        let size = choices.window_size.filter(|size| size.iter().all(|side| SIZES.contains(side)));
        (size, choices.maximized)
    }

    /// JSON cannot hold a name that is not Unicode, so such a file is not listed.
    pub(super) fn note_opened(&mut self, path: &Path) {
        let path = std::path::absolute(path).ok();
        let Some(path) = path.filter(|path| path.to_str().is_some()) else { return };
        self.preferences.update(|choices| {
            choices.recent.retain(|other| *other != path);
            choices.recent.insert(0, path);
            choices.recent.truncate(MOST_RECENT);
        });
    }

    pub(super) fn note_panel(&mut self, shown: bool) {
        self.preferences.update(|choices| choices.panel = Some(shown));
    }

    /// `size` is in points, and `None` if it is not the user's choice.
    pub fn note_window(&mut self, size: Option<[u32; 2]>, maximized: bool) {
        self.preferences.update(|choices| {
            (choices.window_size, choices.maximized) = (size.or(choices.window_size), maximized);
        });
    }

    /// Saves the display options that the user has changed.
    pub fn note_scene(&mut self, state: &State) {
        fn changed<T: PartialEq>(choice: &mut Option<T>, given: T, now: T) {
            if given != now {
                *choice = Some(now);
            }
        }
        // A pair of panes or key frames set things that are not meant to last.
        let is_own = state.editing().is_none() && state.playback.film().is_none();
        let Some(given) = self.given.as_ref().filter(|_| is_own) else { return };
        let now = state.scene();
        self.preferences.update(|choices| {
            changed(&mut choices.grid, given.grid, now.grid);
            changed(&mut choices.axes, given.axes, now.axes);
            changed(&mut choices.antialiasing, given.samples > 1, now.samples > 1);
            changed(&mut choices.background, given.background, now.background);
            let speed = choices.walking_speed.unwrap_or(1.0);
            changed(&mut choices.walking_speed, speed, state.walking_speed);
        });
    }
}
