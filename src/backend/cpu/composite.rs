//! `a_buffer::composite` for a whole block: lays its see-through fragments over what is behind.
//!
//! A block's patches are put in order by their depths in its middle, and blended as vectors in that
//! order. In each lane the nearest fragment so far is held back, in case a farther one follows. Only
//! lanes for which that was not enough, and coloured glass, go the scalar way.

use fearless_simd::Simd;

use super::layers::{Layers, Stack};
use super::layout::Plane;
use super::simd::{
    ALL_LANES, Floats, Mask, SetBits, Words, equal, floats, greater, lane_bits, same_float,
    same_word, words,
};
use crate::stages::classic::blend::over;
use crate::stages::effects::a_buffer::{Fragment, composite};
use crate::stages::math::{Ints, Lanes, Rgba, V3};

/// The depth of a sample that a fragment does not cover. It is behind all else.
const UNCOVERED: f32 = -1.0;

/// What shows of a patch.
#[derive(Clone, Copy)]
struct Layer<S: Simd, const SAMPLES: usize> {
    depths: [Floats<S>; SAMPLES],
    ids: Words<S>,
    color: Rgba<Floats<S>>,
    tint: Words<S>,
}

/// At one sample, a [`Fragment`] in each lane.
#[derive(Clone, Copy)]
struct Fragments<S: Simd> {
    depth: Floats<S>,
    ids: Words<S>,
    color: Rgba<Floats<S>>,
}

impl<S: Simd> Fragments<S> {
    #[inline(always)]
    fn select(lanes: Mask<S>, if_set: &Self, if_clear: &Self) -> Self {
        Self {
            depth: Floats::select(lanes, if_set.depth, if_clear.depth),
            ids: Floats::select_ints(lanes, if_set.ids, if_clear.ids),
            color: Rgba::select(lanes, if_set.color, if_clear.color),
        }
    }

    /// As in `raster::is_nearer`.
    #[inline(always)]
    fn is_nearer_than(&self, other: &Self) -> Mask<S> {
        let wins_tie = equal(self.depth.bits(), other.depth.bits()) & greater(other.ids, self.ids);
        self.depth.above(other.depth) | wins_tie
    }

    /// Blends the next layer over these. An overlay, whose depth is 1, leaves the depth and the id.
    #[inline(always)]
    fn add(&mut self, next: &Self) {
        let seen = next.depth.above(UNCOVERED);
        let color = Rgba::select(seen, over(next.color, self.color), self.color);
        *self = Self {
            color,
            ..Self::select(seen & next.depth.broadcast(1.0).above(next.depth), next, self)
        };
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> Fragment {
        let color = color_in(&self.color, lane);
        Fragment { depth: self.depth[lane], id: self.ids[lane].cast_unsigned(), color, tint: 0 }
    }

    #[inline(always)]
    fn set_lane(&mut self, lane: usize, fragment: Fragment) {
        let Rgba { rgb, alpha } = &mut self.color;
        [rgb.x[lane], rgb.y[lane], rgb.z[lane], alpha[lane]] = fragment.color.to_array();
        (self.depth[lane], self.ids[lane]) = (fragment.depth, fragment.id.cast_signed());
    }
}

#[inline(always)]
fn color_in<S: Simd>(Rgba { rgb, alpha }: &Rgba<Floats<S>>, lane: usize) -> Rgba<f32> {
    Rgba { rgb: V3::new(rgb.x[lane], rgb.y[lane], rgb.z[lane]), alpha: alpha[lane] }
}

impl<S: Simd, const SAMPLES: usize> Layer<S, SAMPLES> {
    #[inline(always)]
    fn at(&self, sample: usize) -> Fragments<S> {
        Fragments { depth: self.depths[sample], ids: self.ids, color: self.color }
    }
}

/// Holds its scratch space from one block to the next.
pub(super) struct Compositor<S: Simd, const SAMPLES: usize> {
    pub simd: S,
    layers: Vec<Layer<S, SAMPLES>>,
    /// From back to front: the bits of a layer's depth in the high half, and its place in the low half.
    order: Vec<u64>,
    of_one_lane: Vec<Fragment>,
}

impl<S: Simd, const SAMPLES: usize> Compositor<S, SAMPLES> {
    pub(super) fn new(simd: S) -> Self {
        Self { simd, layers: Vec::new(), order: Vec::new(), of_one_lane: Vec::new() }
    }

    /// Lays a stack over the opaque `colors`, and gives `planes` the nearest fragments that show.
    #[inline(never)]
    pub(super) fn lay_over(
        &mut self,
        (layers, stack): (&Layers, &Stack),
        planes: &mut [Plane; SAMPLES],
        mut colors: [Rgba<Floats<S>>; SAMPLES],
    ) -> [Rgba<Floats<S>>; SAMPLES] {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let solid = self.collect(layers, stack, planes);
                for sample in 0..SAMPLES {
                    let (mut seen, out_of_order) = self.blend_in_turn(sample, &solid[sample]);
                    let Rgba { rgb, alpha } = over(seen.color, colors[sample]);
                    seen.color =
                        Rgba { rgb: rgb.saturate(), alpha: alpha.min(alpha.broadcast(1.0)) };
                    let lanes = if stack.is_tinted { ALL_LANES } else { out_of_order };
                    if lanes != 0 {
                        seen = self.blend_each_lane(
                            (sample, lanes),
                            &solid[sample],
                            colors[sample],
                            seen,
                        );
                    }
                    (planes[sample].depth.0, planes[sample].ids.0) = (*seen.depth, *seen.ids);
                    colors[sample] = seen.color;
                }
                colors
            },
        )
    }

    /// Makes a layer of each patch that has something in front of the z-buffer. Gives what the z-buffer
    /// holds at each sample: with its colour if it is a solid fragment, and else clear.
    #[inline(always)]
    fn collect(
        &mut self,
        layers: &Layers,
        stack: &Stack,
        planes: &[Plane; SAMPLES],
    ) -> [Fragments<S>; SAMPLES] {
        let (simd, zero) = (self.simd, same_float(self.simd, 0.0));
        let clear = Rgba::broadcast(zero, &[0.0; 4]);
        let mut solid = [Fragments { depth: zero, ids: zero.bits(), color: clear }; SAMPLES];
        for (sample, Plane { depth, ids }) in planes.iter().enumerate() {
            (solid[sample].depth, solid[sample].ids) =
                (floats(simd, &depth.0), words(simd, &ids.0));
        }
        self.layers.clear();
        self.order.clear();
        for patch in layers.patches(stack) {
            let ids = same_word(simd, patch.id as i32);
            let color = layers.fragments.color(simd, patch.ticket);
            let tint = if stack.is_tinted {
                layers.fragments.tint(simd, patch.ticket)
            } else {
                zero.bits()
            };
            let shows = color.alpha.above(0.0) | !equal(tint, tint.broadcast(0));
            for own in &mut solid {
                own.color = Rgba::select(shows & equal(own.ids, ids), color, own.color);
            }
            if patch.is_solid_or_clear {
                continue;
            }
            let (mut depths, mut any_seen) = (patch.depths::<S, SAMPLES>(simd), zero.above(zero));
            for sample in 0..SAMPLES {
                let seen = shows & patch.wins(sample, depths[sample], &planes[sample]);
                depths[sample] = Floats::select(seen, depths[sample], zero.broadcast(UNCOVERED));
                any_seen |= seen;
            }
            // Written in any case, since a branch on whether it is seen could not be foreseen.
            let place = self.layers.len();
            self.order.push(u64::from(patch.middle_depth().to_bits()) << 32 | place as u64);
            self.layers.push(Layer { depths, ids, color, tint });
            self.order.truncate(place + usize::from(Floats::any(any_seen)));
            self.layers.truncate(self.order.len());
        }
        self.order.sort_unstable();
        solid
    }

    #[inline(always)]
    fn back_to_front(&self) -> impl Iterator<Item = &Layer<S, SAMPLES>> {
        self.order.iter().map(|&entry| &self.layers[entry as u32 as usize])
    }

    /// Also gives a bit for each lane whose fragments were blended out of order after all.
    #[inline(always)]
    fn blend_in_turn(&self, sample: usize, solid: &Fragments<S>) -> (Fragments<S>, u32) {
        let mut layers = self.back_to_front();
        let Some(first) = layers.next() else { return (*solid, 0) };
        let (mut glass, mut held) = (*solid, first.at(sample));
        let mut last = Fragments { depth: same_float(self.simd, UNCOVERED), ..held };
        let mut out_of_order = last.depth.above(last.depth);
        for layer in layers {
            let next = layer.at(sample);
            let is_nearer = next.is_nearer_than(&held);
            let due = Fragments::select(is_nearer, &held, &next);
            held = Fragments::select(is_nearer, &next, &held);
            let is_seen = due.depth.above(UNCOVERED);
            out_of_order |= is_seen & last.is_nearer_than(&due);
            last = Fragments::select(is_seen, &due, &last);
            glass.add(&due);
        }
        glass.add(&held);
        (glass, lane_bits(out_of_order))
    }

    /// Works some lanes of `seen` out again. `lanes` has a bit for each.
    #[inline(never)]
    fn blend_each_lane(
        &mut self,
        (sample, lanes): (usize, u32),
        solid: &Fragments<S>,
        opaque: Rgba<Floats<S>>,
        mut seen: Fragments<S>,
    ) -> Fragments<S> {
        let (mut own, behind) =
            (std::mem::take(&mut self.of_one_lane), Fragments { color: opaque, ..*solid });
        for lane in SetBits(lanes) {
            own.clear();
            own.extend(Some(solid.lane(lane)).filter(|solid| solid.color.alpha > 0.0));
            for layer in self.back_to_front().filter(|layer| layer.depths[sample][lane] > UNCOVERED)
            {
                let (depth, id) = (layer.depths[sample][lane], layer.ids[lane].cast_unsigned());
                let color = color_in(&layer.color, lane);
                own.push(Fragment { depth, id, color, tint: layer.tint[lane] });
            }
            seen.set_lane(lane, composite(&mut own, behind.lane(lane)));
        }
        self.of_one_lane = own;
        seen
    }
}
