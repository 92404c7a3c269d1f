//! Gives a pixel of two pictures its verdict. Each picture has a judge of its own, and a difference
//! gets a cause only if both pictures are within their bounds.

use glam::DVec2;

use super::bounds::INTERPOLATION;
use super::judge::Judge;
use super::shading::Search;
use super::stack::FragmentStack;
use super::{Side, sample_places};
use crate::backend::reference::finish_pixel;
use crate::compare::retrace::{Traced, retrace};
use crate::compare::{Cause, Verdict};
use crate::frame::{Frame, NO_PRIMITIVE, TEXTURED, TRANSPARENT, VERTEX_COLORS};
use crate::stages::classic::viewport::pixel_centre;
use crate::stages::effects::ground::backdrop;
use crate::stages::math::Rgba;
use crate::stages::primitive::Primitive;

/// The judges of two pictures, in the pictures' order.
pub(super) struct Trial<'a>(pub [Judge<'a>; 2]);

impl<'a> Trial<'a> {
    pub(super) fn new(sides: [Side<'a>; 2]) -> Self {
        Self(sides.map(Judge::new))
    }

    /// The exact picture's judge and then hardware's; `None` for two pictures of one kind, which may
    /// not differ at all.
    fn exact_and_hardware(&mut self) -> Option<[&mut Judge<'a>; 2]> {
        let [first, second] = &mut self.0;
        match (first.side.is_exact, second.side.is_exact) {
            (true, false) => Some([first, second]),
            (false, true) => Some([second, first]),
            _ => None,
        }
    }

    /// Settles a pixel from the primitives that both pictures show there, which is enough for most.
    /// `Unexplained` means only that it must be judged [`fully`](Self::fully).
    pub(super) fn quickly(&mut self, pixel: [u32; 2]) -> Option<Cause> {
        let (frame, [a, b]) = (self.0[0].side.frame, self.0.each_ref().map(|it| it.side.canvas));
        let (index, samples) = (a.index(pixel), a.sample_range(pixel));
        for (sample, place) in samples.clone().zip(sample_places(frame, pixel)) {
            let (id, depths) = (a.ids[sample], [a.depth[sample], b.depth[sample]]);
            if id != b.ids[sample] || !self.depths_agree(id, place, depths) {
                return Some(Cause::Unexplained);
            }
        }
        (a.color[index] != b.color[index])
            .then(|| self.opaque_cause(pixel, &a.ids[samples]).unwrap_or(Cause::Unexplained))
    }

    /// Whether two depths of one primitive are as close as they have to be.
    pub(super) fn depths_agree(&mut self, id: u32, place: DVec2, depths: [f32; 2]) -> bool {
        if depths[0].to_bits() == depths[1].to_bits() {
            return true;
        }
        let [a, b] = depths.map(f64::from);
        self.exact_and_hardware().is_some()
            && ((a - b).abs() <= INTERPOLATION * a.min(b)
                || self.0.iter_mut().zip(depths).all(|(judge, depth)| {
                    judge.coverage(id, place).is_some_and(|coverage| coverage.bounds(depth))
                }))
    }

    /// Why the colours differ where both pictures show these ids, if all of them are opaque.
    fn opaque_cause(&mut self, pixel: [u32; 2], ids: &[u32]) -> Option<Cause> {
        let [exact, hardware] = self.exact_and_hardware()?;
        let stacks: Vec<_> = ids.iter().map(|&id| FragmentStack::opaque(id)).collect();
        let color = Some(exact.side.color(pixel));
        if opaque_color(exact, exact.side.frame, pixel, ids) != color {
            return None;
        }
        exact.find_color(pixel, &stacks, &[Search::Centre])?;
        let search =
            hardware.find_color(pixel, &stacks, &Search::ALL[..Search::Thorough as usize])?;
        let frame = hardware.side.frame;
        let recolored = !frame.passes.is_empty() && opaque_color(exact, frame, pixel, ids) != color;
        Some(search.cause().max(least_cause(recolored)))
    }

    /// Judges a pixel from all the primitives that may touch it.
    pub(super) fn fully(&mut self, pixel: [u32; 2], ids: &[u32]) -> Option<Verdict> {
        match self.cause(pixel, ids) {
            Some(Cause::Unexplained) => {}
            cause => return cause.map(Verdict::from),
        }
        let mut outside = self.0.each_mut().map(|it| it.pixel_is_bounded(pixel, ids).is_none());
        // This comes second: if the stages are at fault, so is a picture that follows them.
        if outside == [false; 2] {
            let strays = |side: Side| side.is_exact && as_traced(side, pixel, ids).is_none();
            outside = self.0.each_ref().map(|judge| strays(judge.side));
        }
        Some(Verdict { cause: Cause::Unexplained, outside })
    }

    /// Why a pixel differs; `None` if only its depths do, and within their bounds.
    fn cause(&mut self, pixel: [u32; 2], ids: &[u32]) -> Option<Cause> {
        let unexplained = Some(Cause::Unexplained);
        let Some([exact, hardware]) = self.exact_and_hardware() else { return unexplained };
        let (Some(traced), Some(is_bounded), Some(sight)) = (
            as_traced(exact.side, pixel, ids),
            exact.pixel_is_bounded(pixel, ids),
            hardware.sight(pixel, ids),
        ) else {
            return unexplained;
        };
        let (frame, color) = (hardware.side.frame, exact.side.color(pixel));
        let mut swapped = (!sight.is_bounded).then_some(Cause::Unbounded);
        let samples = exact.side.canvas.sample_range(pixel);
        for (sample, place) in samples.zip(sample_places(frame, pixel)) {
            let shown = [exact.side, hardware.side].map(|side| side.canvas.ids[sample]);
            swapped = swapped.max(why_swapped([exact, hardware], shown, place));
        }
        if swapped.is_none() && color == hardware.side.color(pixel) {
            return None;
        }

        let settled: Vec<_> = traced.iter().map(FragmentStack::settled).collect();
        let recolored = !frame.passes.is_empty() && retrace(frame, pixel, ids).1 != color;
        let mut readings = Vec::new();
        readings.extend(swapped.is_none().then_some((&settled, least_cause(recolored))));
        if swapped.is_some() || sight.stacks != settled {
            // With the same ids, what changed is a layer that ids do not show: one beneath, or an
            // overlay. A stack leaves that open only near an edge, or where depths overlap.
            let near_edge = sight.stacks.iter().any(|stack| stack.near_edge);
            let hidden = if near_edge { Cause::Edge } else { Cause::Depth };
            readings.push((&sight.stacks, swapped.unwrap_or(hidden)));
        }
        // Every true bound is tried before a pixel is put down to having none.
        let (bounded, unbounded) = Search::ALL.split_at(Search::Unbounded as usize);
        for searches in [bounded, unbounded] {
            for &(stacks, least) in &readings {
                if let Some(search) = hardware.find_color(pixel, stacks, searches) {
                    let least = if is_bounded { least } else { least.max(Cause::Unbounded) };
                    return Some(search.cause().max(least));
                }
            }
        }
        unexplained
    }

    /// Judges a texel of two depth maps, which have no ids.
    pub(super) fn depths(&mut self, pixel: [u32; 2], ids: &[u32], depths: [f32; 2]) -> Verdict {
        let bounded = [0, 1].map(|side| self.0[side].depth_is_bounded(pixel, ids, depths[side]));
        let cause = match bounded {
            _ if self.exact_and_hardware().is_none() => Cause::Unexplained,
            [Some(true), Some(true)] => Cause::Edge,
            [Some(_), Some(_)] => Cause::Unbounded,
            _ => Cause::Unexplained,
        };
        Verdict { cause, outside: bounded.map(|it| it.is_none()) }
    }
}

/// The samples of an exact picture's pixel, if it is just what the stages give.
fn as_traced(side: Side, pixel: [u32; 2], ids: &[u32]) -> Option<Vec<Traced>> {
    let (canvas, (traced, color)) = (side.canvas, retrace(side.frame, pixel, ids));
    let is_shown = |(it, sample): (&Traced, usize)| {
        (it.seen.depth, it.seen.id) == (canvas.depth[sample], canvas.ids[sample])
    };
    (traced.iter().zip(canvas.sample_range(pixel)).all(is_shown) && color == side.color(pixel))
        .then_some(traced)
}

/// The bytes that the stages give a pixel of `frame` whose samples show these ids, if all of them
/// are opaque.
fn opaque_color(judge: &mut Judge, frame: &Frame, pixel: [u32; 2], ids: &[u32]) -> Option<[u8; 4]> {
    let mut colors = [Rgba::default(); 4];
    for (sample, &id) in ids.iter().enumerate() {
        colors[sample] = match ids[..sample].iter().position(|&earlier| earlier == id) {
            Some(earlier) => colors[earlier],
            None if id == NO_PRIMITIVE => backdrop(frame, pixel_centre(pixel)),
            None => {
                let primitive = Primitive { frame, ..judge.outline(id)?.primitive };
                (!primitive.material().has(TRANSPARENT)).then(|| primitive.shade(pixel))?.color
            }
        };
    }
    Some(finish_pixel(&frame.globals, &colors))
}

/// `recolored` says that the stages give a pixel other bytes from hardware's passes.
fn least_cause(recolored: bool) -> Cause {
    if recolored { Cause::Pass } else { Cause::Shading }
}

/// Why two pictures show these ids at a sample, if they differ. Each must be a possible one.
fn why_swapped(mut judges: [&mut Judge; 2], ids: [u32; 2], place: DVec2) -> Option<Cause> {
    if ids[0] == ids[1] {
        return None;
    }
    let (mut near_edge, mut may_have_holes) = (false, false);
    let mut depths = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
    for (id, [low, high]) in ids.into_iter().zip(&mut depths).filter(|it| it.0 != NO_PRIMITIVE) {
        for judge in &mut judges {
            let coverage = judge.coverage(id, place);
            near_edge |= coverage.is_none_or(|it| !it.sure);
            if let Some(coverage) = coverage {
                (*low, *high) = (low.min(coverage.depth[0]), high.max(coverage.depth[1]));
            }
        }
        may_have_holes |= judges[0].outline(id).is_some_and(|outline| {
            let material = outline.primitive.material();
            material.has(TRANSPARENT) && material.has(TEXTURED | VERTEX_COLORS)
        });
    }
    let [a, b] = depths;
    Some(if near_edge {
        Cause::Edge
    } else if a[0] <= b[1] && b[0] <= a[1] {
        Cause::Depth
    } else if may_have_holes {
        // One is surely there and surely nearer, so its alpha is on the brink of a hole.
        Cause::Texture
    } else {
        Cause::Unexplained
    })
}
