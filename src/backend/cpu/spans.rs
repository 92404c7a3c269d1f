//! Lists the runs of a frame's primitives that may be in view.

use super::clusters::{CLUSTER, Cluster, Clusters, Extent, Frustum};
use crate::frame::{Frame, Shape, TRANSPARENT};
use crate::stages::primitive::Primitive;

/// No span is longer, so that the bins can be looked over often enough.
const LONGEST: u32 = 1 << 14;

/// Consecutive primitives of one draw.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub first: Primitive<'a>,
    pub count: u32,
    /// The cluster that holds them, if their mesh has clusters.
    cluster: Option<&'a Cluster>,
}

impl Span<'_> {
    pub(super) fn is_opaque(&self) -> bool {
        !self.first.material().has(TRANSPARENT)
    }

    /// Strokes are widened and lifted, so their boxes say nothing of where they are drawn.
    pub(super) fn has_extent(&self) -> bool {
        self.cluster.is_some() && self.first.instance.shape == Shape::Triangles
    }

    pub(super) fn extent(&self) -> Extent {
        let Primitive { frame, instance, draw, .. } = self.first;
        let of = |cluster| Extent::of(cluster, &instance.placement, draw, frame.globals.size);
        self.cluster.filter(|_| self.has_extent()).map_or(Extent::UNKNOWN, of)
    }
}

/// The opaque spans, and then the see-through ones.
pub(super) fn in_view<'a>(frame: &'a Frame, clusters: &'a Clusters) -> Vec<Span<'a>> {
    let mut lists = [Vec::new(), Vec::new()];
    for instance in &frame.instances {
        let clusters = clusters.of(instance);
        let frustum = (!clusters.is_empty()).then(|| Frustum::of(&instance.placement));
        let step = if clusters.is_empty() { LONGEST } else { CLUSTER };
        for draw in &instance.draws {
            let list = &mut lists[usize::from(frame.material(draw).has(TRANSPARENT))];
            let end = draw.first + draw.count;
            for number in draw.first / step..end.div_ceil(step) {
                let cluster = clusters.get(number as usize);
                if frustum.as_ref().zip(cluster).is_none_or(|(view, it)| view.may_hold(it, draw)) {
                    let index = draw.first.max(number * step);
                    let count = end.min((number + 1) * step) - index;
                    list.push(Span {
                        first: Primitive { frame, instance, draw, index },
                        count,
                        cluster,
                    });
                }
            }
        }
    }
    let [mut all, see_through] = lists;
    all.extend(see_through);
    all
}

/// Share `job` of `jobs`, which are equal in their number of primitives.
pub(super) fn share<'a>(
    spans: &[Span<'a>],
    total: usize,
    job: usize,
    jobs: usize,
) -> impl Iterator<Item = Span<'a>> {
    let (start, end, mut passed) = (total * job / jobs, total * (job + 1) / jobs, 0);
    let cut = spans.iter().map_while(move |span| {
        let within = |place: usize| place.saturating_sub(passed).min(span.count as usize) as u32;
        let (skipped, count, is_past) = (within(start), within(end) - within(start), passed >= end);
        passed += span.count as usize;
        let first = Primitive { index: span.first.index + skipped, ..span.first };
        (!is_past).then_some(Span { first, count, ..*span })
    });
    cut.filter(|span| span.count > 0)
}
