//! Undo and redo. A step is all that changed between two moments at which the user let go.

use std::collections::VecDeque;

use super::{Editing, State};
use crate::Scene;

const MOST_STEPS: usize = 200;

/// The right pane's settings, and the left one's if it has its own.
#[derive(Clone, PartialEq)]
struct Settings(Scene, Option<Scene>);

#[derive(Default)]
pub(super) struct History {
    done: VecDeque<Settings>,
    /// As of the last [`State::end_step`].
    present: Option<Settings>,
    undone: Vec<Settings>,
}

impl State {
    /// Without what the window decides, and what follows from the other pane.
    fn settings(&self) -> Settings {
        let usual = Scene::default();
        let right = self.scene_in(1);
        let Scene { size, label_scale, .. } = usual;
        let bare = |scene: &Scene| Scene { size, label_scale, ..scene.clone() };
        let left = self.editing().map(|_| {
            let mut left = bare(self.scene_in(0));
            let own = std::mem::replace(&mut left.camera, usual.camera);
            (left.camera.projection, left.camera.alpha, left.camera.phi) =
                (own.projection, own.alpha, own.phi);
            left
        });
        Settings(bare(right), left)
    }

    /// Makes one step of all changes since the last call.
    pub fn end_step(&mut self) {
        let now = self.settings();
        let before = self.steps.present.replace(now.clone());
        if let Some(before) = before.filter(|before| *before != now) {
            self.steps.done.push_back(before);
            self.steps.undone.clear();
            if self.steps.done.len() > MOST_STEPS {
                self.steps.done.pop_front();
            }
        }
    }

    pub(super) fn undo(&mut self) {
        self.end_step();
        let Some(earlier) = self.steps.done.pop_back() else {
            return self.tell("There is nothing to undo");
        };
        self.steps.undone.extend(self.steps.present.take());
        self.go_back_to(earlier);
    }

    pub(super) fn redo(&mut self) {
        self.end_step();
        let Some(later) = self.steps.undone.pop() else {
            return self.tell("There is nothing to redo");
        };
        self.steps.done.extend(self.steps.present.take());
        self.go_back_to(later);
    }

    /// A step from before a reload may name a part that is gone. It is then passed over.
    fn go_back_to(&mut self, Settings(right, left): Settings) {
        let (editing, size, label_scale) =
            (self.editing(), self.scene.size, self.scene.label_scale);
        let fitted = |scene: Scene| Scene { size, label_scale, ..scene };
        self.playback.playing = false;
        if editing.is_some() != left.is_some() {
            if left.is_some() { self.split_settings() } else { self.join_settings() }
        }
        self.set_editing(Editing::Right);
        if let Some((other, left)) = self.other_pane.as_mut().zip(left) {
            other.other = fitted(left);
        }
        if let Err(refusal) = self.set_scene(fitted(right)) {
            self.join_settings();
            self.tell(refusal);
        }
        self.set_editing(editing.unwrap_or(Editing::Both));
        self.steps.present = Some(self.settings());
    }
}
