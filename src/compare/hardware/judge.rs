//! Holds one picture's pixels to what the geometry and the materials allow. It knows nothing of the
//! picture that this one is compared with.

use std::rc::Rc;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::coverage::Coverage;
use super::outline::Outline;
use super::patches::{Candidate, patches};
use super::range::{FragmentRange, Range};
use super::shading::{Search, background_range, fragment_range};
use super::stack::FragmentStack;
use super::{Side, sample_places};
use crate::frame::{NO_PRIMITIVE, TRANSPARENT};
use crate::stages::primitive::Primitive;

/// Judges pixels one after another, and remembers the outlines that it has needed.
pub(super) struct Judge<'a> {
    pub side: Side<'a>,
    outlines: FxHashMap<u32, Option<Rc<Outline<'a>>>>,
    /// The pixel that is being judged, and what the searches have found there, by id.
    pixel: [u32; 2],
    ranges: FxHashMap<(u32, Search), FragmentRange>,
}

/// What may lie at each sample of a pixel, given the depths and ids that the picture has there.
pub(super) struct Sight {
    pub stacks: Vec<FragmentStack>,
    /// Whether those depths are all within true bounds.
    pub is_bounded: bool,
}

impl<'a> Judge<'a> {
    pub(super) fn new(side: Side<'a>) -> Self {
        Self { side, outlines: FxHashMap::default(), pixel: [0; 2], ranges: FxHashMap::default() }
    }

    /// `None` if the id names nothing that may be in view: a back end at fault can report any id.
    pub(super) fn outline(&mut self, id: u32) -> Option<Rc<Outline<'a>>> {
        let Side { frame, quirks, .. } = self.side;
        let make = || {
            let drawn = frame.instances.iter().any(|instance| {
                let index = id.wrapping_sub(instance.first_id);
                instance.draws.iter().any(|draw| index.wrapping_sub(draw.first) < draw.count)
            });
            drawn.then(|| Outline::new(Primitive::with_id(frame, id), quirks))?.map(Rc::new)
        };
        self.outlines.entry(id).or_insert_with(make).clone()
    }

    /// `None` if the primitive surely does not cover the sample at `place`.
    pub(super) fn coverage(&mut self, id: u32, place: DVec2) -> Option<Coverage> {
        self.outline(id)?.coverage_at(place, self.side.quirks.mirrors_depth)
    }

    /// `None` if a sample shows what cannot be there, be that deep, or be the nearest. `ids` are
    /// those of all the primitives that may touch the pixel.
    pub(super) fn sight(&mut self, pixel: [u32; 2], ids: &[u32]) -> Option<Sight> {
        let Side { frame, canvas, quirks, .. } = self.side;
        let outlines: Vec<_> = ids.iter().filter_map(|&id| self.outline(id)).collect();
        let mut sight = Sight { stacks: Vec::new(), is_bounded: true };
        for (sample, place) in canvas.sample_range(pixel).zip(sample_places(frame, pixel)) {
            let candidates = candidates_at(&outlines, place, quirks.mirrors_depth);
            let (depth, id) = (canvas.depth[sample], canvas.ids[sample]);
            let patches = patches(&candidates, place);
            sight.stacks.push(FragmentStack::new(&candidates, patches, (depth, id))?);
            sight.is_bounded &=
                candidates.iter().all(|it| it.id() != id || it.coverage.bounds(depth));
        }
        Some(sight)
    }

    /// The first of the searches in which the samples' stacks allow the picture's colour.
    pub(super) fn find_color(
        &mut self,
        pixel: [u32; 2],
        stacks: &[FragmentStack],
        searches: &[Search],
    ) -> Option<Search> {
        let (frame, color) = (self.side.frame, self.side.color(pixel));
        searches.iter().copied().find(|&search| {
            let mut range_of = |id: u32| self.range_of(id, pixel, search);
            let ranges: Option<Vec<_>> = stacks.iter().map(|it| it.range(&mut range_of)).collect();
            ranges.is_some_and(|it| Range::mean(&it).allows(&frame.globals, color))
        })
    }

    /// Judges all of a pixel: `None` if it is outside the bounds, and else whether they are true ones.
    pub(super) fn pixel_is_bounded(&mut self, pixel: [u32; 2], ids: &[u32]) -> Option<bool> {
        let sight = self.sight(pixel, ids)?;
        let search = self.find_color(pixel, &sight.stacks, &Search::ALL)?;
        Some(sight.is_bounded && search < Search::Unbounded)
    }

    /// The same for a texel of a depth map, which has no id: some primitive, or the background, must
    /// be allowed to show there at that depth.
    pub(super) fn depth_is_bounded(
        &mut self,
        pixel: [u32; 2],
        ids: &[u32],
        depth: f32,
    ) -> Option<bool> {
        let outlines: Vec<_> = ids.iter().filter_map(|&id| self.outline(id)).collect();
        let place = super::centre_of(pixel);
        let candidates = candidates_at(&outlines, place, false);
        let shown = candidates.iter().map(|it| (it.id(), it.coverage.bounds(depth)));
        let mut best = None;
        for (id, is_bounded) in shown.chain([(NO_PRIMITIVE, true)]) {
            let patches = patches(&candidates, place);
            let Some(stack) = FragmentStack::new(&candidates, patches, (depth, id)) else {
                continue;
            };
            let search = Search::ALL
                .into_iter()
                .find(|&search| stack.range(&mut |id| self.range_of(id, pixel, search)).is_some());
            best = best.max(search.map(|search| is_bounded && search < Search::Unbounded));
            if best == Some(true) {
                break;
            }
        }
        best
    }

    /// What a primitive, or the background, may put on a sample of a pixel.
    fn range_of(&mut self, id: u32, pixel: [u32; 2], search: Search) -> FragmentRange {
        if std::mem::replace(&mut self.pixel, pixel) != pixel {
            self.ranges.clear();
        }
        if let Some(&range) = self.ranges.get(&(id, search)) {
            return range;
        }
        let Side { frame, canvas, is_exact, .. } = self.side;
        // Hardware keeps each opaque sample in bytes. The ground's shade is not kept there.
        let stored = |color: Range, is_opaque: bool| match is_opaque && !is_exact {
            true => color.through_target(),
            false => color,
        };
        let Some(outline) = self.outline(id) else {
            let has_ground = frame.globals.effects.ground.is_shown();
            return stored(background_range(frame, pixel), !has_ground).into();
        };
        // See-through primitives are drawn without the hardware's depth test.
        let is_opaque = !outline.primitive.material().has(TRANSPARENT);
        let unhidden =
            !is_opaque || canvas.ids[canvas.sample_range(pixel)].iter().all(|&shown| shown == id);
        let range = match fragment_range(&outline, pixel, unhidden, search) {
            Some(range) => FragmentRange { color: stored(range.color, is_opaque), ..range },
            None => self.range_of(id, pixel, search.narrower()),
        };
        self.ranges.insert((id, search), range);
        range
    }
}

/// Those of the outlines that may cover a sample.
fn candidates_at<'a>(
    outlines: &'a [Rc<Outline>],
    place: DVec2,
    mirrored: bool,
) -> Vec<Candidate<'a>> {
    let candidate = |outline: &'a Rc<Outline>| {
        Some(Candidate { outline, coverage: outline.coverage_at(place, mirrored)? })
    };
    outlines.iter().filter_map(candidate).collect()
}
