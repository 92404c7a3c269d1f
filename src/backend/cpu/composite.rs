//! `stages::blend::composite` for a whole block: lays its see-through fragments over what is behind.
//!
//! Triangles were drawn from front to back, so a block's patches lie nearly in order already. They are
//! blended as they come, but for the nearest so far, which is held back in case a farther one follows.
//! Only a sample for which that was not enough is sorted.

use fearless_simd::Simd;

use super::layers::{Layers, Stack};
use super::layout::Plane;
use super::simd::{
    Floats, LANES, Mask, Words, equal, floats, greater, load_color, same_float, same_word,
    store_color, words,
};
use crate::stages::blend::{Fragment, composite, over};
use crate::stages::lanes::{Ints, Lanes};
use crate::stages::vector::{Rgba, V3};

/// The depth of a sample that a fragment does not cover. It is behind all else.
const UNCOVERED: f32 = -1.0;
/// Sorting vectors takes the square of their number, so more are sorted lane by lane.
const MOST_SORTED: usize = 48;

/// At most one fragment for each lane. A lane without one has the depth `UNCOVERED` at every sample.
#[derive(Clone, Copy)]
struct Layer<S: Simd, const SAMPLES: usize> {
    depths: [Floats<S>; SAMPLES],
    ids: Words<S>,
    color: Rgba<Floats<S>>,
    tint: Words<S>,
}

/// One sample's layers so far, blended from the back.
#[derive(Clone, Copy)]
struct Glass<S: Simd> {
    color: Rgba<Floats<S>>,
    /// Of the nearest layer that is not an overlay, or else of what is behind.
    depth: Floats<S>,
    ids: Words<S>,
}

impl<S: Simd> Glass<S> {
    #[inline(always)]
    fn add(&mut self, &Layer { depths: [depth], ids, color, .. }: &Layer<S, 1>) {
        let seen = depth.exceeds(UNCOVERED);
        let shows = seen & depth.all(1.0).above(depth);
        self.color = Rgba::choose(seen, over(color, self.color), self.color);
        self.depth = Floats::choose(shows, depth, self.depth);
        self.ids = Floats::choose_ints(shows, ids, self.ids);
    }
}

#[inline(always)]
fn in_range<L: Lanes>(Rgba { rgb, alpha }: Rgba<L>) -> Rgba<L> {
    Rgba { rgb: rgb.saturate(), alpha: alpha.least(alpha.all(1.0)) }
}

/// Holds its scratch space from one block to the next.
pub(super) struct Compositor<S: Simd, const SAMPLES: usize> {
    pub simd: S,
    layers: Vec<Layer<S, SAMPLES>>,
    sorted: Vec<Layer<S, 1>>,
    fragments: Vec<Fragment>,
}

impl<S: Simd, const SAMPLES: usize> Compositor<S, SAMPLES> {
    pub(super) fn new(simd: S) -> Self {
        Self { simd, layers: Vec::new(), sorted: Vec::new(), fragments: Vec::new() }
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
                if self.layers.is_empty() {
                    for (sample, Glass { color, .. }) in solid.into_iter().enumerate() {
                        colors[sample] =
                            in_range(Rgba::choose(color.alpha.exceeds(0.0), color, colors[sample]));
                    }
                    return colors;
                }
                for sample in 0..SAMPLES {
                    let (plane, color) = (&mut planes[sample], &mut colors[sample]);
                    let (mut glass, is_disordered) = self.blend_in_turn(sample, &solid[sample]);
                    if stack.is_tinted || (is_disordered && self.layers.len() > MOST_SORTED) {
                        self.lay_over_each_lane(sample, &solid[sample], plane, color);
                        continue;
                    }
                    if is_disordered {
                        glass = self.sort_and_blend(sample, &solid[sample]);
                    }
                    (plane.depth.0, plane.ids.0) = (*glass.depth, *glass.ids);
                    *color = in_range(over(glass.color, *color));
                }
                colors
            },
        )
    }

    /// Makes a layer of each patch that has something in front of the z-buffer. Gives each sample the
    /// solid fragment that its z-buffer holds, if any, to begin with.
    #[inline(always)]
    fn collect(
        &mut self,
        layers: &Layers,
        stack: &Stack,
        planes: &[Plane; SAMPLES],
    ) -> [Glass<S>; SAMPLES] {
        let (simd, zero) = (self.simd, same_float(self.simd, 0.0));
        let mut solid =
            [Glass { color: Rgba::all(zero, &[0.0; 4]), depth: zero, ids: zero.bits() }; SAMPLES];
        for (sample, Plane { depth, ids }) in planes.iter().enumerate() {
            (solid[sample].depth, solid[sample].ids) =
                (floats(simd, &depth.0), words(simd, &ids.0));
        }
        self.layers.clear();
        for patch in layers.patches(stack) {
            let (ids, color) =
                (same_word(simd, patch.id as i32), layers.fragments.color(simd, patch.ticket));
            let tint = if stack.is_tinted {
                layers.fragments.tint(simd, patch.ticket)
            } else {
                zero.bits()
            };
            let shows = color.alpha.exceeds(0.0) | !equal(tint, tint.all(0));
            for glass in &mut solid {
                glass.color = Rgba::choose(shows & equal(glass.ids, ids), color, glass.color);
            }
            if patch.is_cut_out {
                continue;
            }
            let (mut depths, mut any_seen) = (patch.depths::<S, SAMPLES>(simd), zero.above(zero));
            for sample in 0..SAMPLES {
                let seen = shows & patch.wins(sample, depths[sample], &planes[sample]);
                depths[sample] = Floats::choose(seen, depths[sample], zero.all(UNCOVERED));
                any_seen |= seen;
            }
            // Written in any case, since a branch on whether it is seen could not be foreseen.
            let kept = self.layers.len() + usize::from(Floats::any(any_seen));
            self.layers.push(Layer { depths, ids, color, tint });
            self.layers.truncate(kept);
        }
        solid
    }

    /// Also says whether some lane's fragments were blended out of order after all, or tie in depth.
    #[inline(always)]
    fn blend_in_turn(&self, sample: usize, solid: &Glass<S>) -> (Glass<S>, bool) {
        let (mut glass, mut front) = (*solid, same_float(self.simd, UNCOVERED));
        let mut held =
            Layer { depths: [front], ids: solid.ids, color: solid.color, tint: solid.ids };
        let mut disorder = front.above(front);
        for layer in &self.layers {
            let (layer, is_nearer) = (layer.at(sample), layer.depths[sample].above(held.depths[0]));
            let due = held.or(is_nearer, &layer);
            held = layer.or(is_nearer, &held);
            let [depth] = due.depths;
            disorder |=
                depth.exceeds(UNCOVERED) & !(depth.above(front) & held.depths[0].above(depth));
            front = front.most(depth);
            glass.add(&due);
        }
        glass.add(&held);
        (glass, Floats::any(disorder))
    }

    #[inline(never)]
    fn sort_and_blend(&mut self, sample: usize, solid: &Glass<S>) -> Glass<S> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                self.sorted.clear();
                for layer in &self.layers {
                    self.sorted.push(layer.at(sample));
                }
                // A selection sort in each lane, of those layers that have a fragment there.
                let (mut glass, mut rest) = (*solid, &mut self.sorted[..]);
                while let Some((&mut mut farthest, others)) = rest.split_first_mut() {
                    for other in others.iter_mut() {
                        let swaps = other.is_behind(&farthest);
                        if Floats::any(swaps) {
                            (farthest, *other) =
                                (other.or(swaps, &farthest), farthest.or(swaps, other));
                        }
                    }
                    glass.add(&farthest);
                    rest = others;
                }
                glass
            },
        )
    }

    #[inline(never)]
    fn lay_over_each_lane(
        &mut self,
        sample: usize,
        solid: &Glass<S>,
        plane: &mut Plane,
        colors: &mut Rgba<Floats<S>>,
    ) {
        let of_lane = |Rgba { rgb, alpha }: &Rgba<Floats<S>>, lane: usize| Rgba {
            rgb: V3::new(rgb.x[lane], rgb.y[lane], rgb.z[lane]),
            alpha: alpha[lane],
        };
        let mut channels = store_color(*colors);
        for lane in 0..LANES {
            let (depth, id) = (plane.depth.0[lane], plane.ids.0[lane].cast_unsigned());
            let behind = Fragment { depth, id, color: of_lane(colors, lane), tint: 0 };
            self.fragments.clear();
            if solid.color.alpha[lane] > 0.0 {
                self.fragments.push(Fragment { color: of_lane(&solid.color, lane), ..behind });
            }
            for layer in self.layers.iter().filter(|layer| layer.depths[sample][lane] > UNCOVERED) {
                self.fragments.push(Fragment {
                    depth: layer.depths[sample][lane],
                    id: layer.ids[lane].cast_unsigned(),
                    color: of_lane(&layer.color, lane),
                    tint: layer.tint[lane],
                });
            }
            let seen = composite(&mut self.fragments, behind);
            (plane.depth.0[lane], plane.ids.0[lane]) = (seen.depth, seen.id.cast_signed());
            [channels[0][lane], channels[1][lane], channels[2][lane], channels[3][lane]] =
                seen.color.to_array();
        }
        *colors = load_color(self.simd, &channels);
    }
}

impl<S: Simd, const SAMPLES: usize> Layer<S, SAMPLES> {
    #[inline(always)]
    fn at(&self, sample: usize) -> Layer<S, 1> {
        Layer { depths: [self.depths[sample]], ids: self.ids, color: self.color, tint: self.tint }
    }
}

impl<S: Simd> Layer<S, 1> {
    /// The lanes in which both have a fragment, and this one's loses the depth test.
    #[inline(always)]
    fn is_behind(&self, other: &Self) -> Mask<S> {
        let ([own], [others]) = (self.depths, other.depths);
        let loses_tie = equal(own.bits(), others.bits()) & greater(self.ids, other.ids);
        own.exceeds(UNCOVERED) & (others.above(own) | loses_tie)
    }

    /// Its own fragments in `lanes`, and those of `other` in the rest.
    #[inline(always)]
    fn or(&self, lanes: Mask<S>, other: &Self) -> Self {
        Self {
            depths: [Floats::choose(lanes, self.depths[0], other.depths[0])],
            ids: Floats::choose_ints(lanes, self.ids, other.ids),
            color: Rgba::choose(lanes, self.color, other.color),
            tint: self.tint,
        }
    }
}
