//! Finds the flags that would have no effect, so that none is dropped in silence.
//!
//! A flag that only asks for what holds already, such as `--no-grid` where there is no grid, is not
//! idle: the result is as it says.

mod picture;

use crate::options::{Effect, Options};
use crate::{Backend, Scene, request};

/// Flags without their dashes, each list with the reason why they do nothing.
#[derive(Default)]
pub(super) struct Idle(Vec<(Vec<&'static str>, &'static str)>);

impl Idle {
    /// What an orbit has a use for: it starts from the file's camera, and turns about the world's up.
    pub(super) const OF_AN_ORBIT: &str = "camera up rotate";

    /// Adds `flags`, which have spaces between them, if the condition holds.
    pub(super) fn when(mut self, holds: bool, flags: &'static str, why: &'static str) -> Self {
        self.0.extend(holds.then(|| (flags.split_whitespace().collect(), why)));
        self
    }

    /// Adds all flags that are declared to have only this effect, if the condition holds.
    fn when_affecting(mut self, holds: bool, effect: Effect, why: &'static str) -> Self {
        let flags = request::flags().iter().filter(|flag| holds && flag.effect == Some(effect));
        let mut names: Vec<_> = flags.map(|flag| flag.name).collect();
        names.sort_unstable();
        self.0.push((names, why));
        self
    }

    /// The flags that are declared to need something that this scene lacks.
    fn lacking_in(scene: &Scene) -> Self {
        let mut idle = Self::default();
        for setting in Scene::settings() {
            let Some(why) = setting.why_idle(scene) else { continue };
            match idle.0.last_mut() {
                Some((names, last)) if *last == why => names.push(setting.flag.name),
                _ => idle.0.push((vec![setting.flag.name], why)),
            }
        }
        idle
    }

    /// The flags that are idle for either's reasons.
    pub(super) fn or(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The flags that are idle in both.
    pub(super) fn and(self, other: Self) -> Self {
        self.keeping(|flag| other.0.iter().any(|(flags, _)| flags.contains(&flag)))
    }

    /// Without `flags` if the condition holds, since the command then has its own use for them.
    pub(super) fn unless(self, holds: bool, flags: &str) -> Self {
        self.keeping(|flag| !(holds && flags.split_whitespace().any(|used| used == flag)))
    }

    fn keeping(mut self, keeps: impl Fn(&str) -> bool) -> Self {
        self.0.iter_mut().for_each(|(flags, _)| flags.retain(|flag| keeps(flag)));
        self
    }

    pub(super) fn reasons(self) -> impl Iterator<Item = (Vec<&'static str>, &'static str)> {
        self.0.into_iter()
    }

    /// In a run that uses only these back ends.
    pub(super) fn on(backends: &[Backend]) -> Self {
        let uses = |backend| backends.contains(&backend);
        Self::default().when(!uses(Backend::Cpu), "threads", "the cpu back end does not draw").when(
            !uses(Backend::Compute) && !uses(Backend::Gpu),
            "adapter",
            "only the compute and gpu back ends use an adapter",
        )
    }

    /// In a run that draws nothing.
    pub(super) fn without_drawing(why: &'static str) -> Self {
        Self::default().when(true, "backend threads adapter", why)
    }
}
