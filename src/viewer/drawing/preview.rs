//! Keeps a heavy model following the pointer, by drawing a coarse copy of it while the view moves.

use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use super::Drawn;
use crate::Model;
use crate::viewer::background::spawn;

/// Thirty frames a second.
const SLOWEST_FRAME: Duration = Duration::from_millis(33);
/// What a frame of the copy should take, by the whole model's time for each primitive.
const AIM: Duration = Duration::from_millis(16);
/// With fewer triangles and points than this, it is the pixels that take the time.
const FEWEST_WORTH_IT: usize = 250_000;
const FEWEST_KEPT: f64 = 40_000.0;

#[derive(Default)]
pub(super) struct Preview {
    model: Weak<Model>,
    /// The last two requests that were drawn whole, each with its number and its time.
    whole: [Option<(u64, Duration)>; 2],
    /// Set when the making of the copy begins, and filled when that is done.
    copy: Option<Arc<OnceLock<Arc<Model>>>>,
}

impl Preview {
    /// Takes note of the pictures that are up.
    pub(super) fn watch<'a>(
        &mut self,
        model: &Arc<Model>,
        pictures: impl Iterator<Item = &'a Arc<Drawn>>,
    ) {
        if self.model.as_ptr() != Arc::as_ptr(model) {
            *self = Self { model: Arc::downgrade(model), ..Self::default() };
        }
        let whole = pictures
            .filter(|it| Arc::ptr_eq(&it.subject.model, model) && it.subject.preview.is_none());
        let times = whole.filter_map(|it| Some((it.request.number, it.timing.to_screen()?)));
        times.for_each(|(number, time)| self.note(number, time));

        let count = model.triangle_count() + model.point_count();
        let is_worth_it = self.copy.is_none() && count >= FEWEST_WORTH_IT;
        if let Some(time) = self.slow_time().filter(|_| is_worth_it) {
            let share = AIM.div_duration_f64(time).max(FEWEST_KEPT / count as f64).min(0.25);
            let (model, copy) = (Arc::clone(model), Arc::clone(self.copy.insert(Arc::default())));
            spawn("preview", move || {
                drop(model.simplified(share).map(|made| copy.set(Arc::new(made))))
            });
        }
    }

    /// Of two back ends, the slower counts.
    fn note(&mut self, number: u64, time: Duration) {
        let is_newer = self.whole[1].is_none_or(|(last, _)| last < number);
        match self.whole.iter_mut().flatten().find(|(known, _)| *known == number) {
            Some((_, longest)) => *longest = time.max(*longest),
            None if is_newer => self.whole = [self.whole[1], Some((number, time))],
            None => {}
        }
    }

    /// One slow frame proves nothing: the first also uploads the model and compiles shaders.
    fn slow_time(&self) -> Option<Duration> {
        Some(self.whole[0]?.1.min(self.whole[1]?.1)).filter(|&time| time > SLOWEST_FRAME)
    }

    /// The copy, if the whole model is too slow at present and the copy is ready.
    pub(super) fn in_place_of(&self, model: &Arc<Model>) -> Option<&Arc<Model>> {
        let is_needed = self.model.as_ptr() == Arc::as_ptr(model) && self.slow_time().is_some();
        self.copy.as_deref()?.get().filter(|_| is_needed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn preview_is_for_two_slow_frames_in_a_row_and_ends_with_a_quick_one() {
        let mut preview = Preview::default();
        let mut after = |number, milliseconds| {
            preview.note(number, Duration::from_millis(milliseconds));
            preview.slow_time().map(|time| time.as_millis())
        };
        assert_eq!([after(1, 900), after(1, 900), after(2, 9)], [None; 3]);
        assert_eq!([after(2, 80), after(3, 70), after(1, 5)], [Some(80), Some(70), Some(70)]);
        assert_eq!(after(4, 20), None);
    }
}
