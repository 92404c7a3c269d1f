//! Finds what the camera should be fitted to. Faces without area do not count, and neither do a
//! few strays that lie so far off that the rest would be a speck.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use glam::DVec3;
use rayon::prelude::*;

use crate::model::formats::draft::Geometry;
use crate::model::geometry::bounds::{self, Bounds};

/// A triangle has no area if it is narrower than this share of its length: single precision's step.
const NARROWEST: f64 = 1e-7;
/// So many positions are enough to tell where most of them lie.
const SAMPLE: usize = 1 << 14;
/// A hundredth of the positions may be strays; in a small mesh this many, if that is under a third.
const FEW: usize = 24;
/// Strays lie this many times as far from the middle as the others do.
const FAR: f64 = 4.0;
/// They are only left out if they make the whole this many times as large as the bulk.
const SPECK: f64 = 8.0;
/// What covers more than this share of the whole view, as a ground plane does, is no stray.
const NOTICEABLE: f64 = 0.01;
const FACES_PER_TASK: usize = 1 << 14;

pub(super) struct Framing {
    /// Around all that counts.
    pub bounds: Bounds,
    /// For each position, whether it does not count. Empty if all that are drawn do.
    pub left_out: Vec<bool>,
    /// How many positions are strays.
    pub strays: usize,
}

/// `whole` is around all that is drawn.
pub(super) fn frame(geometry: &Geometry, whole: Bounds) -> Framing {
    let (mut left_out, has_flat_faces) = without_area(geometry);
    let around_rest = |left_out: &[bool], within: &(dyn Fn(DVec3) -> bool + Sync)| {
        let positions = geometry.positions.par_iter().zip(left_out);
        let kept = positions.filter(|&(&at, &out)| !out && within(at.into()));
        kept.map(|(&at, _)| [DVec3::from(at); 2]).reduce(|| bounds::EMPTY, bounds::union)
    };
    let all = if has_flat_faces { around_rest(&left_out, &|_| true) } else { whole };
    if all == bounds::EMPTY {
        return Framing { bounds: whole, left_out: Vec::new(), strays: 0 };
    }
    let bulk = spread(geometry, &left_out).filter(|&(_, radius)| extent(all) > FAR * radius);
    if let Some((middle, radius)) = bulk {
        let is_near = |at: DVec3| (at - middle).abs().max_element() <= FAR * radius;
        let bulk = around_rest(&left_out, &is_near);
        if extent(all) > SPECK * extent(bulk) && !is_noticeable(geometry, extent(all), is_near) {
            let mut strays = 0;
            for (out, &at) in left_out.iter_mut().zip(&geometry.positions) {
                strays += usize::from(!*out && !is_near(at.into()));
                *out |= !is_near(at.into());
            }
            return Framing { bounds: bulk, left_out, strays };
        }
    }
    Framing { bounds: all, left_out: if has_flat_faces { left_out } else { Vec::new() }, strays: 0 }
}

fn extent([low, high]: Bounds) -> f64 {
    (high - low).max_element()
}

/// For each position, whether it is in no line, no point and no face that has an area; and whether
/// any face has none.
fn without_area(geometry: &Geometry) -> (Vec<bool>, bool) {
    let unused: Vec<_> = geometry.positions.iter().map(|_| AtomicBool::new(true)).collect();
    let mark = |indices: &[u32]| {
        indices.iter().for_each(|&at| unused[at as usize].store(false, Relaxed));
    };
    let flat_faces: usize = if geometry.triangle_count() == geometry.face_sizes.len() {
        let count_flat = |triangles: &[[u32; 3]]| {
            let position = |at: u32| DVec3::from(geometry.positions[at as usize]);
            let mut flat = 0;
            for triangle @ &[a, b, c] in triangles {
                let sides = [position(b) - position(a), position(c) - position(a)];
                if has_area(sides) { mark(triangle) } else { flat += 1 }
            }
            flat
        };
        geometry.corners.as_chunks().0.par_chunks(FACES_PER_TASK).map(count_flat).sum()
    } else {
        let with_area = faces(geometry).filter(|face| fan(geometry, face).any(has_area));
        geometry.face_sizes.len() - with_area.inspect(|face| mark(face)).count()
    };
    mark(geometry.lines.as_flattened());
    mark(&geometry.points);
    (unused.into_iter().map(AtomicBool::into_inner).collect(), flat_faces > 0)
}

/// For a triangle, given by two of its sides.
#[inline(always)]
fn has_area([a, b]: [DVec3; 2]) -> bool {
    let longest = a.length_squared().max(b.length_squared());
    (a.cross(b) * longest.recip()).length_squared() > NARROWEST * NARROWEST
}

/// The positions' median, and the distance from it along any axis within which all but a few lie.
fn spread(geometry: &Geometry, left_out: &[bool]) -> Option<(DVec3, f64)> {
    let step = (left_out.iter().filter(|&&out| !out).count() / SAMPLE) | 1;
    let counted = geometry.positions.iter().zip(left_out).filter(|(_, out)| !**out);
    let sample: Vec<DVec3> = counted.step_by(step).map(|(&at, _)| at.into()).collect();
    let ranked = |rank: usize, value: &dyn Fn(DVec3) -> f64| {
        let mut values: Vec<f64> = sample.iter().map(|&at| value(at)).collect();
        *values.select_nth_unstable_by(rank, f64::total_cmp).1
    };
    let count = Some(sample.len()).filter(|&count| count > 8)?;
    let middle = DVec3::from([0, 1, 2].map(|axis| ranked(count / 2, &|at| at[axis])));
    let few = (count / 100).max(FEW.min((count - 1) / 3));
    let radius = ranked(count - 1 - few, &|at| (at - middle).abs().max_element());
    (radius > 0.0).then_some((middle, radius))
}

/// Whether what reaches out of the bulk would be worth seeing in a view of this size.
fn is_noticeable(geometry: &Geometry, size: f64, is_near: impl Fn(DVec3) -> bool) -> bool {
    let position = |&at: &u32| DVec3::from(geometry.positions[at as usize]);
    let reaches_out = |indices: &&[u32]| {
        indices.iter().map(position).any(|at| !is_near(at) && bounds::is_finite_point(at))
    };
    let mut share = 0.0;
    for [a, b] in faces(geometry).filter(reaches_out).flat_map(|face| fan(geometry, face)) {
        // What spans the view is seen though it is thin, as a road or a mast is.
        let is_long = a.length().max(b.length()) > size / 4.0;
        share += (a / size).cross(b / size).length() / 2.0 * if is_long { 10.0 } else { 1.0 };
    }
    let mut lines = geometry.lines.iter().map(|line| &line[..]).filter(reaches_out);
    share > NOTICEABLE
        || lines.any(|line| position(&line[0]).distance(position(&line[1])) > size / 4.0)
}

fn faces(geometry: &Geometry) -> impl Iterator<Item = &[u32]> {
    let mut rest = geometry.corners.as_slice();
    geometry.face_sizes.iter().filter_map(move |&size| rest.split_off(..size as usize))
}

/// Two sides of each triangle of a fan over the face.
#[inline]
fn fan<'a>(geometry: &'a Geometry, face: &'a [u32]) -> impl Iterator<Item = [DVec3; 2]> + 'a {
    let position = |at: u32| DVec3::from(geometry.positions[at as usize]);
    let first = position(face[0]);
    face[1..].windows(2).map(move |next| [position(next[0]) - first, position(next[1]) - first])
}
