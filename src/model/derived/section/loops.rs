//! Chains the cuts of a section into loops, whichever way their triangles wind.
//!
//! Cuts meet at joints, where the plane crosses an edge. In a closed shell, every chain comes back
//! to its start. In an open one, a chain may branch into a flap or end at a hole, so the walk backs
//! out of dead ends, and takes a loop wherever it meets its own path.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cuts::Cut;
use crate::model::{Model, Pose};

/// Loose ends that are this close, as a share of the model's size, are joined. That closes
/// T-junctions, and the cracks that rounding leaves between patches.
const WIDEST_CRACK: f64 = 1e-5;
const NOWHERE: usize = usize::MAX;

/// A closed chain of cuts through one shell.
pub(super) struct Loop {
    /// The index of each cut, and the end at which the chain enters it.
    pub steps: Vec<(usize, usize)>,
    pub shell: u32,
}

/// The loops, and whether any cut is in none.
pub(super) fn chain(model: &Model, pose: &Pose, cuts: &[Cut]) -> (Vec<Loop>, bool) {
    let (mut joints, count) = joints(model, pose, cuts);
    // A facet that the file gives twice is cut once.
    let mut seen = FxHashSet::default();
    let mut used: Vec<bool> = joints.iter().map(|&ends| !seen.insert(ends)).collect();
    close_cracks(model, pose, cuts, &used, &mut joints);
    let (mut firsts, mut nexts) = (vec![[NOWHERE; 2]; count], vec![[NOWHERE; 2]; cuts.len()]);
    for (cut, ends) in joints.iter().enumerate().rev() {
        used[cut] |= ends[0] == ends[1];
        nexts[cut] = [0, 1].map(|end| std::mem::replace(&mut firsts[ends[end]][end], cut));
    }
    let mut walk = Walk {
        cuts,
        joints,
        used,
        firsts,
        nexts,
        places: vec![NOWHERE; count],
        loops: Vec::new(),
        left_over: Vec::new(),
    };
    (0..cuts.len()).for_each(|first| walk.from(first));

    // A facet that is doubled back to front leaves a cut over, beside one that is in a loop.
    let Walk { joints, loops, left_over, .. } = walk;
    let unordered =
        |cut: usize| [joints[cut][0].min(joints[cut][1]), joints[cut][0].max(joints[cut][1])];
    let has_length = |&cut: &usize| cuts[cut].ends[0] != cuts[cut].ends[1];
    let mut open: FxHashSet<_> = left_over.into_iter().filter(has_length).map(unordered).collect();
    loops.iter().flat_map(|one| &one.steps).for_each(|&(cut, _)| _ = open.remove(&unordered(cut)));
    (loops, !open.is_empty())
}

/// The joint at each end of each cut, and how many joints there are.
fn joints(model: &Model, pose: &Pose, cuts: &[Cut]) -> (Vec<[usize; 2]>, usize) {
    let mut numbers = FxHashMap::default();
    let ends_of = |cut: &Cut| {
        // Once exploded, the parts of one shell no longer meet.
        let part = (pose.explode != 0.0).then(|| model.run_of(cut.triangle).part);
        cut.edges.map(|edge| {
            let next = numbers.len();
            *numbers.entry((cut.shell, edge, part)).or_insert(next)
        })
    };
    (cuts.iter().map(ends_of).collect(), numbers.len())
}

/// Gives loose ends that lie together one joint.
fn close_cracks(
    model: &Model,
    pose: &Pose,
    cuts: &[Cut],
    doubled: &[bool],
    joints: &mut [[usize; 2]],
) {
    let open = || (0..cuts.len()).filter(|&cut| !cuts[cut].is_closed && !doubled[cut]);
    let mut loose: FxHashMap<usize, bool> = FxHashMap::default();
    open().flat_map(|cut| joints[cut]).for_each(|joint| *loose.entry(joint).or_default() ^= true);
    let mut cells: FxHashMap<[i64; 3], (DVec3, usize)> = FxHashMap::default();
    let mut renamed = FxHashMap::default();
    for (cut, end) in open().flat_map(|cut| [(cut, 0), (cut, 1)]) {
        let joint = joints[cut][end];
        if !loose[&joint] {
            continue;
        }
        let place = cuts[cut].ends[end] + pose.offset(model, model.run_of(cuts[cut].triangle).part);
        let cell = (place / WIDEST_CRACK).floor().to_array().map(|at| at.clamp(-1e18, 1e18) as i64);
        let around = (0..27)
            .map(|at| [cell[0] + at % 3 - 1, cell[1] + at / 3 % 3 - 1, cell[2] + at / 9 - 1]);
        let near = around
            .filter_map(|cell| cells.get(&cell))
            .find(|(other, _)| other.distance(place) < 2.0 * WIDEST_CRACK);
        joints[cut][end] = *renamed.entry(joint).or_insert(near.map_or(joint, |&(_, other)| other));
        cells.entry(cell).or_insert((place, joints[cut][end]));
    }
}

struct Walk<'a> {
    cuts: &'a [Cut],
    joints: Vec<[usize; 2]>,
    used: Vec<bool>,
    /// For each joint and either end, the first cut that has that end there.
    firsts: Vec<[usize; 2]>,
    /// For each cut and either end, the next cut that has that end at the same joint.
    nexts: Vec<[usize; 2]>,
    /// For each joint that would close a loop, the step of the path that leaves it.
    places: Vec<usize>,
    loops: Vec<Loop>,
    left_over: Vec<usize>,
}

impl Walk<'_> {
    fn from(&mut self, first: usize) {
        let is_closed = self.cuts[first].is_closed;
        let mut path: Vec<(usize, usize)> = Vec::new();
        let mut next = (!self.used[first]).then_some((first, 0));
        loop {
            if let Some((cut, entry)) = next {
                self.used[cut] = true;
                if path.is_empty() || !is_closed {
                    self.places[self.joints[cut][entry]] = path.len();
                }
                path.push((cut, entry));
                let start = self.places[self.joints[cut][1 - entry]];
                if start != NOWHERE {
                    let steps = self.take_back(&mut path, start);
                    self.loops.push(Loop { shell: self.cuts[steps[0].0].shell, steps });
                }
            } else if let Some(last) = path.len().checked_sub(1) {
                let (cut, _) = self.take_back(&mut path, last)[0];
                self.left_over.push(cut);
            }
            let Some(&last) = path.last() else { return };
            next = self.after(last, is_closed);
        }
    }

    /// Removes the steps from `start` on.
    fn take_back(&mut self, path: &mut Vec<(usize, usize)>, start: usize) -> Vec<(usize, usize)> {
        for (at, &(cut, entry)) in path.iter().enumerate().skip(start) {
            let place = &mut self.places[self.joints[cut][entry]];
            if *place == at {
                *place = NOWHERE;
            }
        }
        path.split_off(start)
    }

    fn after(&mut self, (cut, entry): (usize, usize), may_return: bool) -> Option<(usize, usize)> {
        let (behind, here) = (self.joints[cut][entry], self.joints[cut][1 - entry]);
        // Where solids touch, a cut that carries on in the same direction is the better choice.
        [entry, 1 - entry].into_iter().find_map(|end| {
            let (mut before, mut other) = (None::<usize>, self.firsts[here][end]);
            while other != NOWHERE {
                let next = self.nexts[other][end];
                if self.used[other] {
                    // It leaves the list, since thousands of cuts may meet at one joint.
                    before.map_or(&mut self.firsts[here], |before| &mut self.nexts[before])[end] =
                        next;
                } else if may_return || self.joints[other][1 - end] != behind {
                    return Some((other, end));
                } else {
                    before = Some(other);
                }
                other = next;
            }
            None
        })
    }
}
