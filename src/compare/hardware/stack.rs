//! What may lie at a sample, from back to front, given the depth and id that a picture reports.

use super::patches::{Candidate, Patch};
use super::range::{FragmentRange, Range};
use crate::compare::retrace::Traced;
use crate::frame::{NO_PRIMITIVE, OVERLAY};

/// One see-through layer, which is any one of some primitives.
#[derive(PartialEq)]
struct BlendLayer {
    ids: Vec<u32>,
    optional: bool,
}

/// The ways in which a sample may have been built up.
#[derive(Default, PartialEq)]
pub(super) struct FragmentStack {
    /// The opaque primitives, or the background, of which one is behind all else.
    behind: Vec<u32>,
    layers: Vec<BlendLayer>,
    /// See-through patches that lie in front of what was reported, and so must have holes here.
    holes: Vec<Vec<u32>>,
    /// The see-through primitive that was reported, and so must not have a hole here.
    shown: Option<u32>,
    /// Whether an edge leaves it open which primitives are among these.
    pub near_edge: bool,
}

impl FragmentStack {
    /// One opaque primitive, or the background, and nothing over it.
    pub(super) fn opaque(id: u32) -> Self {
        Self { behind: vec![id], ..Self::default() }
    }

    /// Just what the exact back ends drew.
    pub(super) fn settled(traced: &Traced) -> Self {
        let layers =
            traced.layers.iter().map(|&(_, id)| BlendLayer { ids: vec![id], optional: false });
        let shown = Some(traced.seen.id).filter(|&id| id != traced.opaque.1);
        Self { layers: layers.collect(), shown, ..Self::opaque(traced.opaque.1) }
    }

    /// `None` if the reported primitive cannot be there, be that deep, or be the nearest.
    pub(super) fn new(
        candidates: &[Candidate],
        patches: Vec<Patch>,
        (depth, id): (f32, u32),
    ) -> Option<Self> {
        let depth = f64::from(depth);
        let find = |id: u32| candidates.iter().find(|candidate| candidate.id() == id);
        let [low, high] = if id == NO_PRIMITIVE { [0.0; 2] } else { find(id)?.coverage.depth };
        let is_overlay =
            |id: u32| find(id).is_some_and(|it| it.outline.primitive.material().has(OVERLAY));
        let is_copy = find(id).is_some_and(|it| candidates.iter().any(|other| it.repeats(other)));
        if !(low..=high).contains(&depth) || is_overlay(id) || is_copy {
            return None;
        }
        let (glass, opaque): (Vec<_>, Vec<_>) =
            patches.into_iter().partition(|patch| patch.see_through);
        let (mut overlays, glass): (Vec<_>, Vec<_>) =
            glass.into_iter().partition(|patch| is_overlay(patch.ids[0]));
        let solid = opaque.iter().filter(|patch| patch.sure);
        let floor = solid.fold(0.0, |floor, patch| patch.depth[0].max(floor));
        if floor > depth {
            return None;
        }

        // Glass whose depth rounds to that of the near plane passes for an overlay, and is not reported.
        let may_overlay = |patch: &&Patch| patch.depth[0] > 0.0 && patch.depth[1] >= 1.0;
        let unreported = glass.iter().filter(may_overlay).filter(|it| !it.ids.contains(&id));
        overlays.extend(unreported.cloned());

        let mut stack = Self::default();
        let (hiding, glass): (Vec<_>, Vec<_>) =
            glass.into_iter().partition(|patch| patch.depth[0] > depth);
        stack.holes.extend(hiding.into_iter().filter(|patch| patch.sure).map(|patch| patch.ids));
        if glass.iter().any(|patch| patch.ids.contains(&id)) {
            let may_show = |patch: &Patch| patch.depth[0] <= depth && patch.depth[1] >= floor;
            let mut ceiling = 0.0_f64;
            for patch in opaque.iter().filter(|patch| may_show(patch)) {
                stack.behind.extend(&patch.ids);
                stack.near_edge |= !patch.sure || patch.ids.len() > 1;
                ceiling = ceiling.max(patch.depth[1]);
            }
            if !opaque.iter().any(|patch| patch.sure) {
                stack.behind.push(NO_PRIMITIVE);
            }
            let others =
                glass.into_iter().filter(|patch| may_show(patch) && !patch.ids.contains(&id));
            stack.add_glass(others.collect(), ceiling);
            stack.layers.push(BlendLayer { ids: vec![id], optional: false });
            stack.shown = Some(id);
        } else {
            stack.behind.push(id);
        }
        // Overlays tie in depth, so the lowest id lies on top.
        overlays.sort_by_key(|patch| std::cmp::Reverse(patch.ids[0]));
        for patch in overlays {
            let Candidate { outline, coverage } = find(patch.ids[0])?;
            // An overlay loses to a surface that has got the very greatest depth.
            let optional = !outline.polygon.holds(coverage.sample, coverage.precision.distance)
                || depth >= 1.0
                || !is_overlay(patch.ids[0]);
            stack.near_edge |= optional;
            stack.layers.push(BlendLayer { ids: patch.ids, optional });
        }
        Some(stack)
    }

    /// Adds patches from back to front. Those whose depths overlap may come in any order, and those
    /// that are not above `ceiling` may be hidden by something opaque.
    fn add_glass(&mut self, mut glass: Vec<Patch>, ceiling: f64) {
        glass.sort_by(|a, b| a.depth[0].total_cmp(&b.depth[0]));
        let mut rest = &glass[..];
        while let Some(first) = rest.first() {
            let mut top = first.depth[1];
            let overlapping = rest.iter().take_while(|patch| {
                let overlaps = patch.depth[0] <= top;
                top = top.max(patch.depth[1]);
                overlaps
            });
            let group;
            (group, rest) = rest.split_at(overlapping.count());
            let ids: Vec<u32> = group.iter().flat_map(|patch| patch.ids.clone()).collect();
            for patch in group {
                self.near_edge |= !patch.sure || patch.ids.len() > 1;
                let optional = !patch.sure || patch.depth[0] <= ceiling;
                self.layers.push(BlendLayer { ids: ids.clone(), optional });
            }
        }
    }

    /// The range of the sample's colour, given that of each primitive. `None` if something that
    /// surely shows lies in front of what was reported, if that surely has a hole here, or if no colour
    /// was found for something that must show.
    pub(super) fn range(&self, fragment: &mut dyn FnMut(u32) -> FragmentRange) -> Option<Range> {
        if self.holes.iter().any(|ids| ids.iter().all(|&id| fragment(id).color.low.w > 0.0))
            || self.shown.is_some_and(|id| fragment(id).color.high.w == 0.0)
        {
            return None;
        }
        let behind =
            self.behind.iter().fold(Range::EMPTY, |range, &id| range.join(fragment(id).color));
        let mut tinted = 0_u32;
        let blended = self.layers.iter().fold(behind, |back, layer| {
            tinted += u32::from(layer.ids.iter().any(|&id| fragment(id).is_tinted()));
            let without = if layer.optional { back } else { Range::EMPTY };
            layer.ids.iter().fold(without, |range, &id| range.join(fragment(id).over(back)))
        });
        // The product of the tints is rounded to bytes after each one but the first. Widening also
        // clamps the overdraw style's layers, which can add up to more than white.
        let rounding = tinted.saturating_sub(1) as f32 * 0.5 / 255.0;
        (!blended.is_empty()).then(|| blended.widen(behind.high.with_w(0.0) * rounding))
    }
}
