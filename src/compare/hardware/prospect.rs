//! What may lie at a sample, from back to front, given the depth and id that hardware reported.

use glam::Vec4;

use super::covers::{Candidate, Cover};
use super::range::Range;
use crate::compare::retrace::Traced;
use crate::frame::{NO_PRIMITIVE, PAINT_OVERLAY};

/// One see-through layer, which is any one of some primitives.
#[derive(PartialEq)]
struct Coat {
    ids: Vec<u32>,
    optional: bool,
}

/// The ways in which a sample may have been built up.
#[derive(Default, PartialEq)]
pub(super) struct Prospect {
    /// The opaque primitives, or the background, of which one is behind all else.
    behind: Vec<u32>,
    coats: Vec<Coat>,
    /// See-through covers that lie in front of what was reported, and so must have holes here.
    holes: Vec<Vec<u32>>,
    /// Whether an edge leaves it open which primitives are among these.
    pub near_edge: bool,
}

impl Prospect {
    /// One opaque primitive, or the background, and nothing over it.
    pub(super) fn opaque(id: u32) -> Self {
        Self { behind: vec![id], ..Self::default() }
    }

    /// Just what the exact back ends drew.
    pub(super) fn settled(traced: &Traced) -> Self {
        let coats = traced.layers.iter().map(|&(_, id)| Coat { ids: vec![id], optional: false });
        Self { coats: coats.collect(), ..Self::opaque(traced.opaque.1) }
    }

    /// `None` if the reported primitive cannot be there, be that deep, or be the nearest.
    pub(super) fn new(
        candidates: &[Candidate],
        covers: Vec<Cover>,
        (depth, id): (f32, u32),
    ) -> Option<Self> {
        let depth = f64::from(depth);
        let find = |id: u32| candidates.iter().find(|candidate| candidate.id() == id);
        let [low, high] = if id == NO_PRIMITIVE { [0.0; 2] } else { find(id)?.reach.depth };
        let is_overlay =
            |id: u32| find(id).is_some_and(|it| it.outline.primitive.paint().has(PAINT_OVERLAY));
        let is_copy = find(id).is_some_and(|it| candidates.iter().any(|other| it.repeats(other)));
        if !(low..=high).contains(&depth) || is_overlay(id) || is_copy {
            return None;
        }
        let (glass, opaque): (Vec<_>, Vec<_>) =
            covers.into_iter().partition(|cover| cover.see_through);
        let (mut overlays, glass): (Vec<_>, Vec<_>) =
            glass.into_iter().partition(|cover| is_overlay(cover.ids[0]));
        let floor = opaque
            .iter()
            .filter(|cover| cover.sure)
            .fold(0.0, |floor, cover| cover.depth[0].max(floor));
        if floor > depth {
            return None;
        }

        let mut prospect = Self::default();
        let (hiding, glass): (Vec<_>, Vec<_>) =
            glass.into_iter().partition(|cover| cover.depth[0] > depth);
        prospect.holes.extend(hiding.into_iter().filter(|cover| cover.sure).map(|cover| cover.ids));
        if glass.iter().any(|cover| cover.ids.contains(&id)) {
            let may_show = |cover: &Cover| cover.depth[0] <= depth && cover.depth[1] >= floor;
            let mut ceiling = 0.0_f64;
            for cover in opaque.iter().filter(|cover| may_show(cover)) {
                prospect.behind.extend(&cover.ids);
                prospect.near_edge |= !cover.sure || cover.ids.len() > 1;
                ceiling = ceiling.max(cover.depth[1]);
            }
            if !opaque.iter().any(|cover| cover.sure) {
                prospect.behind.push(NO_PRIMITIVE);
            }
            let others =
                glass.into_iter().filter(|cover| may_show(cover) && !cover.ids.contains(&id));
            prospect.add_glass(others.collect(), ceiling);
            prospect.coats.push(Coat { ids: vec![id], optional: false });
        } else {
            prospect.behind.push(id);
        }
        // Overlays tie in depth, so the lowest id lies on top.
        overlays.sort_by_key(|cover| std::cmp::Reverse(cover.ids[0]));
        for cover in overlays {
            let Candidate { outline, reach } = find(cover.ids[0])?;
            // An overlay loses to a surface that has got the very greatest depth.
            let optional =
                !outline.polygon.holds(reach.sample, reach.play.distance) || depth >= 1.0;
            prospect.near_edge |= optional;
            prospect.coats.push(Coat { ids: cover.ids, optional });
        }
        Some(prospect)
    }

    /// Adds covers from back to front. Those whose depths overlap may come in any order, and those
    /// that are not above `ceiling` may be hidden by something opaque.
    fn add_glass(&mut self, mut glass: Vec<Cover>, ceiling: f64) {
        glass.sort_by(|a, b| a.depth[0].total_cmp(&b.depth[0]));
        let mut rest = &glass[..];
        while let Some(first) = rest.first() {
            let mut top = first.depth[1];
            let overlapping = rest.iter().take_while(|cover| {
                let overlaps = cover.depth[0] <= top;
                top = top.max(cover.depth[1]);
                overlaps
            });
            let group;
            (group, rest) = rest.split_at(overlapping.count());
            let ids: Vec<u32> = group.iter().flat_map(|cover| cover.ids.clone()).collect();
            for cover in group {
                self.near_edge |= !cover.sure || cover.ids.len() > 1;
                self.coats.push(Coat {
                    ids: ids.clone(),
                    optional: !cover.sure || cover.depth[0] <= ceiling,
                });
            }
        }
    }

    /// The range of the sample's colour, given that of each primitive. `None` if something that
    /// surely shows lies in front of what was reported.
    pub(super) fn range(&self, color_of: &mut dyn FnMut(u32) -> Range) -> Option<Range> {
        if self.holes.iter().any(|ids| ids.iter().all(|&id| color_of(id).low.w > 0.0)) {
            return None;
        }
        let behind = self
            .behind
            .iter()
            .fold(Range::EMPTY, |range, &id| range.join(color_of(id).through_target()));
        let blended = self.coats.iter().fold(behind, |back, coat| {
            let without = if coat.optional { back } else { Range::EMPTY };
            coat.ids.iter().fold(without, |range, &id| range.join(color_of(id).over(back)))
        });
        // The layers of the overdraw style can add up to more than white.
        Some(blended.widen(Vec4::ZERO))
    }
}
