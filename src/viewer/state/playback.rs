//! Plays key frames or the model's own clip, or else turns the camera.

use super::State;
use crate::scene::{Animation, Key};
use crate::{Result, Scene};

/// The time that a new key frame comes after the last.
const KEY_SPACING: f64 = 2.0;

pub(in crate::viewer) struct Playback {
    pub playing: bool,
    /// Whether what plays is the model's own clip.
    pub(super) plays_clip: bool,
    /// The place among the key frames, in seconds.
    pub time: f64,
    pub seconds_per_turn: f64,
    keys: Option<Animation>,
    /// The clock at the last step, while playing.
    last_step: Option<f64>,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            playing: false,
            plays_clip: false,
            time: 0.0,
            seconds_per_turn: 12.0,
            keys: None,
            last_step: None,
        }
    }
}

impl Playback {
    pub fn keys(&self) -> Option<&Animation> {
        self.keys.as_ref()
    }

    /// The key frames, if there are enough to play.
    pub fn film(&self) -> Option<&Animation> {
        self.keys().filter(|animation| animation.keys().len() > 1)
    }

    pub fn clear(&mut self) {
        *self = Self { seconds_per_turn: self.seconds_per_turn, ..Self::default() };
    }

    /// A single key is only a saved view.
    pub(super) fn load(&mut self, animation: Animation) {
        self.clear();
        self.playing = animation.keys().len() > 1;
        self.keys = self.playing.then_some(animation);
    }

    /// Key frames would undo the user's change at once. A turntable or a clip can go on.
    pub(super) fn yield_to_user(&mut self) {
        self.playing &= self.plays_clip || self.film().is_none();
    }
}

impl State {
    /// Stops whatever plays; or starts the key frames, the model's clip or the turntable.
    pub(super) fn toggle_playback(&mut self) {
        let has_clip = self.clip().is_some_and(|(_, clip)| clip.duration() > 0.0);
        if self.playback.playing {
            self.playback.playing = false;
        } else if has_clip && self.playback.film().is_none() {
            self.toggle_clip();
        } else {
            self.toggle_camera_playback();
        }
    }

    /// Starts or stops the key frames, or the turntable if there are none.
    pub fn toggle_camera_playback(&mut self) {
        self.playback.playing = !self.playback.playing || self.playback.plays_clip;
        self.playback.plays_clip = false;
        if self.playback.playing && self.playback.film().is_none() {
            // Step back to where the model fits from every side.
            self.edit(|scene, model| {
                *scene = Animation::turntable(model, scene, 1.0)?.keys()[0].scene.clone();
                Ok(())
            });
        }
    }

    /// Moves on to the clock time `now`, in seconds. Frames are skipped to keep up.
    pub fn advance(&mut self, now: f64) {
        let playback = &mut self.playback;
        let before = std::mem::replace(&mut playback.last_step, playback.playing.then_some(now));
        let Some(elapsed) = before.filter(|_| playback.playing).map(|before| now - before) else {
            return;
        };
        match playback.film().map(Animation::duration) {
            _ if playback.plays_clip => self.advance_clip(elapsed),
            Some(duration) => self.seek((self.playback.time + elapsed) % duration),
            None => {
                let turn = 360.0 * elapsed / playback.seconds_per_turn;
                self.move_camera(|camera| {
                    camera.azimuth = (camera.azimuth + turn + 180.0).rem_euclid(360.0) - 180.0;
                });
            }
        }
    }

    pub fn seek(&mut self, time: f64) {
        self.playback.time = time;
        if let Err(problem) = self.show_key_frames() {
            self.playback.playing = false;
            self.complain(problem);
        }
    }

    fn show_key_frames(&mut self) -> Result<()> {
        let Some(animation) = self.playback.keys() else { return Ok(()) };
        // A camera is fitted at its key's size, so that must be the window's.
        let mut keys = animation.keys().to_vec();
        keys.iter_mut().for_each(|key| {
            (key.scene.size, key.scene.label_scale) = (self.scene.size, self.scene.label_scale)
        });
        self.set_scene(Animation::new(keys)?.scene_at(&self.model, self.playback.time)?)
    }

    /// Appends the present scene to the key frames.
    pub fn add_key(&mut self) {
        let mut keys = self.playback.keys().map_or(Vec::new(), |old| old.keys().to_vec());
        let mut scene: Scene = self.scene.clone();
        let time = keys.last().map_or(0.0, |last| {
            // The panel keeps the azimuth within one turn; go the short way round.
            let turns = ((last.scene.camera.azimuth - scene.camera.azimuth) / 360.0).round();
            scene.camera.azimuth += 360.0 * turns;
            last.time + KEY_SPACING
        });
        keys.push(Key { time, ease: true, scene });
        match Animation::new(keys) {
            Ok(animation) => {
                self.playback.clear();
                (self.playback.keys, self.playback.time) = (Some(animation), time);
            }
            Err(problem) => self.complain(problem),
        }
    }
}
