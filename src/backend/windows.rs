//! Cuts a rectangle into *windows* that are drawn one after another, so that an A-buffer stays
//! within a budget. A sample's layers all lie in one window, so the picture does not change.

use std::ops::Range;

use crate::frame::{Frame, Globals};
pub(super) use crate::stages::classic::raster::Window;

/// The fragments that an A-buffer for a whole picture may hold.
const LEAST_BUDGET: u64 = 1 << 20;
/// Each window goes through all primitives, so it may also hold this many for each of them.
const BUDGET_PER_PRIMITIVE: u64 = 32;

/// In fragments, for a back end that has no tiles.
pub(super) fn budget_for(frame: &Frame) -> u64 {
    LEAST_BUDGET.max(BUDGET_PER_PRIMITIVE * frame.drawn_primitives())
}

/// Row by row. The window must not reach below zero.
pub(super) fn cells([[left, right], [top, bottom]]: Window) -> impl Iterator<Item = [u32; 2]> {
    (top..=bottom).flat_map(move |y| (left..=right).map(move |x| [x as u32, y as u32]))
}

/// The cells that both have.
#[inline]
pub(super) fn shared(a: Window, b: Window) -> Window {
    [0, 1].map(|axis| [a[axis][0].max(b[axis][0]), a[axis][1].min(b[axis][1])])
}

#[inline]
fn area(window: Window) -> u64 {
    window.iter().map(|[first, last]| (last - first + 1).max(0) as u64).product()
}

/// The places of a window's cells, in rows of `width`. A window is whole rows or a piece of one, so
/// they follow one another.
pub(super) fn places([[left, right], [top, bottom]]: Window, width: usize) -> Range<usize> {
    top as usize * width + left as usize..bottom as usize * width + right as usize + 1
}

/// Cuts a whole picture into windows in which these boxes have at most `budget` samples.
pub(super) fn each_window_of(
    globals: &Globals,
    mut boxes: Vec<Window>,
    budget: u64,
    mut visit: impl FnMut(Window),
) {
    let pixels = budget / u64::from(globals.samples);
    each_window(globals.window(), (&mut boxes, &|&own| own), pixels, &mut |it, _| visit(it));
}

/// Halves `window` until the boxes of `items` add up to at most `budget` cells within each part, or
/// the part is one cell. `visit` gets each part, with the items that reach into it in any order.
pub(super) fn each_window<T>(
    window: Window,
    (items, box_of): (&mut [T], &impl Fn(&T) -> Window),
    budget: u64,
    visit: &mut impl FnMut(Window, &[T]),
) {
    let (mut count, mut cells) = (0, 0);
    for place in 0..items.len() {
        let own = area(shared(box_of(&items[place]), window));
        items.swap(count, place);
        (count, cells) = (count + usize::from(own > 0), cells + own);
    }
    let items = &mut items[..count];
    if cells <= budget || area(window) == 1 {
        return visit(window, items);
    }
    let axis = usize::from(window[1][0] < window[1][1]);
    let [first, last] = window[axis];
    let middle = first.midpoint(last);
    for span in [[first, middle], [middle + 1, last]] {
        let mut half = window;
        half[axis] = span;
        each_window(half, (items, box_of), budget, visit);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded::cases(64))]

        #[test]
        fn windows_give_each_cell_once_with_all_its_items_and_keep_to_the_budget(
            boxes in proptest::collection::vec([[0..13, 0..13], [0..7, 0..7]], 0..60),
            budget in 0..200u64,
        ) {
            let mut next = 0;
            let mut visit = |window: Window, items: &[Window]| {
                let cells = |all: &[Window]| all.iter().map(|&it| area(shared(it, window))).sum::<u64>();
                assert_eq!(places(window, 13), next..next + area(window) as usize);
                assert_eq!(cells(items), cells(&boxes));
                assert!(cells(items) <= budget || area(window) == 1);
                next += area(window) as usize;
            };
            each_window([[0, 12], [0, 6]], (&mut boxes.clone(), &|&it| it), budget, &mut visit);
            prop_assert_eq!(next, 13 * 7);
        }
    }
}
