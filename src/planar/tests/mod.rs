//! Properties of the algorithms, on seeded random input. The textbook answers are tested through
//! the command line, in `tests/it/trace.rs`.

mod clip;
mod draw;
mod fill;
mod shapes;

use glam::{DVec2, IVec2, dvec2, ivec2};
use proptest::prelude::*;

use super::{Engine, Rect};

const CPU: Engine = Engine::cpu();

pub(super) fn pixel(reach: i32) -> impl Strategy<Value = IVec2> {
    (-reach..=reach, -reach..=reach).prop_map(|(x, y)| ivec2(x, y))
}

/// Half are whole, so that ties, corners and parallels come up often.
pub(super) fn point(reach: i32) -> impl Strategy<Value = DVec2> {
    let range = || -f64::from(reach)..f64::from(reach);
    prop_oneof![pixel(reach).prop_map(DVec2::from), (range(), range()).prop_map(DVec2::from)]
}

pub(super) fn points(
    reach: i32,
    count: std::ops::Range<usize>,
) -> impl Strategy<Value = Vec<DVec2>> {
    prop::collection::vec(point(reach), count)
}

pub(super) fn window() -> impl Strategy<Value = Rect> {
    (point(4), point(4)).prop_map(|(a, b)| Rect::new(a.min(b) - 1.0, a.max(b)).unwrap())
}

/// Three to eight points on a circle, either way round.
pub(super) fn convex_polygon() -> impl Strategy<Value = Vec<DVec2>> {
    let turns = prop::collection::btree_set(0..36, 3..9);
    (turns, prop_oneof![Just(10.0), Just(-10.0)]).prop_map(|(turns, step): (_, f64)| {
        let at = |turn: i32| DVec2::from_angle((f64::from(turn) * step).to_radians()) * 6.0;
        turns.into_iter().map(at).collect()
    })
}

fn polygon(coordinates: &[i32]) -> Vec<DVec2> {
    coordinates.chunks(2).map(|xy| dvec2(xy[0].into(), xy[1].into())).collect()
}

fn rect(left: i32, bottom: i32, right: i32, top: i32) -> Rect {
    Rect::new(ivec2(left, bottom).into(), ivec2(right, top).into()).unwrap()
}

pub(super) fn sorted(pixels: impl IntoIterator<Item = IVec2>) -> Vec<IVec2> {
    let mut pixels: Vec<IVec2> = pixels.into_iter().collect();
    pixels.sort_by_key(|pixel| (pixel.y, pixel.x));
    pixels
}

/// The pixels as rows of `#` and `.`, top first, within their own bounds.
fn sketch(pixels: &[IVec2]) -> String {
    let min = pixels.iter().copied().reduce(IVec2::min).unwrap();
    let max = pixels.iter().copied().reduce(IVec2::max).unwrap();
    let symbol = |x, y| if pixels.contains(&ivec2(x, y)) { '#' } else { '.' };
    let row = |y| (min.x..=max.x).map(|x| symbol(x, y)).collect::<String>();
    (min.y..=max.y).rev().map(row).collect::<Vec<_>>().join("/")
}
