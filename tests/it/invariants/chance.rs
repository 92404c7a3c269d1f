//! The kinds of random choice that models and scenes are made of.

use rasterscope::color::Color;
use rasterscope::glam::{DQuat, DVec3};

use super::Dice;

impl Dice {
    pub(super) fn one_in(&mut self, count: u32) -> bool {
        self.below(count) == 0
    }

    /// What `make` gives, once in `count` times.
    pub(super) fn maybe<T>(&mut self, count: u32, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.one_in(count).then(|| make(self))
    }

    /// The usual value, or once in `count` times any of the choices.
    pub(super) fn mostly<T: Copy>(&mut self, usual: T, count: u32, choices: &[T]) -> T {
        self.maybe(count, |dice| dice.pick(choices)).unwrap_or(usual)
    }

    pub(super) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.signed() + 1.0) / 2.0
    }

    pub(super) fn direction(&mut self) -> DVec3 {
        self.vector().normalize()
    }

    pub(super) fn turn(&mut self) -> DQuat {
        DQuat::from_scaled_axis(self.vector() * 2.0)
    }

    /// Linear, and no channel is dark.
    pub(super) fn tint(&mut self) -> [f64; 3] {
        self.color().map(|channel| 0.2 + 0.8 * f64::from(channel))
    }

    pub(super) fn light_color(&mut self) -> Color {
        let [red, green, blue] = self.tint();
        Color::from_linear([red, green, blue, 1.0])
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u32 + 1) as usize);
        }
    }
}
