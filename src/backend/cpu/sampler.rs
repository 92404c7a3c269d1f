//! Filters textures for a batch of vectors, with the steps of `stages::classic::texture`.
//!
//! Texels are loaded one lane at a time, and a vector cannot read them back until those loads are
//! done. So each step is a loop over the whole batch: choose the levels, find the taps, fetch them,
//! blend them.

use std::sync::Arc;

use fearless_simd::Simd;

use super::map_plan::Plan;
use super::simd::{Floats, LANES, SetBits, Words, equal, greater, same_float, words};
use crate::frame::{MAP_LINEAR, MAP_SECOND_UV, Map, Material};
use crate::model::Texture;
use crate::model::slots::{MAP_SLOTS, SPECULAR_MAP};
use crate::stages::classic::texture::{
    Footprint, Level, Taps, Texels, blend_channel, level_of_detail, levels_for, map_point,
    squared_step, taps_at, texel,
};
use crate::stages::math::{Ints, Lanes, Rgba};

/// A texture's sides are at most 2^13.
const MOST_LEVELS: usize = 16;
/// Most maps repeat and are filtered trilinearly, so they have no `MAP_` bits but these.
const USUAL_MODES: u32 = MAP_LINEAR | MAP_SECOND_UV;

/// The lookups of one vector of fragments.
#[derive(Clone, Copy)]
pub(super) struct Lookup<S: Simd> {
    pub footprints: [Footprint<Floats<S>>; 2],
    /// The result. Only the channels that are read are filled in.
    pub texels: Texels<Floats<S>>,
    lod: Floats<S>,
    point: [Floats<S>; 2],
    toward_coarser: Floats<S>,
    /// At the finer mipmap level, and at the coarser one.
    levels: [AtLevel<S>; 2],
}

#[derive(Clone, Copy)]
struct AtLevel<S: Simd> {
    number: Words<S>,
    taps: Taps<Floats<S>>,
    /// For each row of the taps, each lane's left and right texel.
    pairs: [Pairs; 2],
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Pairs([[[u8; 4]; 2]; LANES]);

impl<S: Simd> Lookup<S> {
    pub(super) fn blank(simd: S) -> Self {
        let zero = same_float(simd, 0.0);
        let footprint = Footprint { uv: [zero; 2], per_x: [zero; 2], per_y: [zero; 2] };
        let taps =
            Taps { lefts: [zero.bits(); 2], to_right: zero.bits(), across: zero, down: zero };
        let pairs = [Pairs([[[0; 4]; 2]; LANES]); 2];
        Self {
            footprints: [footprint; 2],
            texels: [Rgba::broadcast(zero, &[0.0; 4]); MAP_SLOTS],
            lod: zero,
            point: [zero; 2],
            toward_coarser: zero,
            levels: [AtLevel { number: zero.bits(), taps, pairs }; 2],
        }
    }
}

/// For the finer level and the coarser one, a bit for each lookup that reads it. Where a texture is
/// magnified, none reads the coarser.
type Readers = [u32; 2];

/// Fills in each lookup's texels. `shining` has a bit for each that needs the specular map, which
/// elsewhere would only be multiplied by zero.
#[inline(never)]
pub(super) fn sample_maps<S: Simd>(
    simd: S,
    textures: &[Arc<Texture>],
    (material, plan): (&Material, &Plan),
    lookups: &mut [Lookup<S>],
    shining: u32,
) {
    let all = (1 << lookups.len()) - 1;
    // The slot whose taps the lookups hold, and which of them do.
    let (mut taps_of, mut located) = (0, [0; 2]);
    for slot in plan.slots() {
        let (map, last) = (&material.maps[slot], usize::from(plan.last[slot]));
        let texture = &*textures[map.texture as usize];
        let wanted = if [slot, last] == [SPECULAR_MAP; 2] { all & shining } else { all };
        if wanted == 0 {
            continue;
        }
        if taps_of != plan.same_taps[slot] || wanted & !located[0] != 0 {
            let locate = if map.has(!USUAL_MODES) {
                locate::<S, { u32::MAX }>
            } else {
                locate::<S, USUAL_MODES>
            };
            (taps_of, located) =
                (plan.same_taps[slot], locate(simd, texture, map, lookups, wanted));
        }
        let readers = [wanted, wanted & located[1]];
        fetch(simd, &texture.texels, lookups, readers);
        if map.has(MAP_LINEAR) {
            blend::<S, MAP_LINEAR>(simd, slot, plan.channels[slot], lookups, readers);
        } else {
            blend::<S, 0>(simd, slot, plan.channels[slot], lookups, readers);
        }
        for sharer in slot + 1..last + 1 {
            simd.vectorize(|| {
                lookups.iter_mut().for_each(|it| it.texels[sharer] = it.texels[slot])
            });
        }
    }
}

/// Finds the taps of the lookups that have a bit in `wanted`. It is compiled for the `MODES` that the
/// map may have.
#[inline(never)]
fn locate<S: Simd, const MODES: u32>(
    simd: S,
    texture: &Texture,
    map: &Map,
    lookups: &mut [Lookup<S>],
    wanted: u32,
) -> Readers {
    simd.vectorize(
        #[inline(always)]
        || {
            let (map, set) =
                (&Map { modes: map.modes & MODES, ..*map }, usize::from(map.has(MAP_SECOND_UV)));
            let size = [texture.width as f32, texture.height as f32];
            for place in SetBits(wanted) {
                let lookup = &mut lookups[place];
                lookup.lod = squared_step(size, map, &lookup.footprints[set]);
            }
            for place in SetBits(wanted) {
                lookups[place].lod = level_of_detail(lookups[place].lod);
            }
            let (mut readers, zero) = ([wanted, 0], same_float(simd, 0.0));
            let (mut finest, mut coarsest) = (zero.broadcast(f32::MAX), zero);
            for place in SetBits(wanted) {
                let lookup = &mut lookups[place];
                lookup.point = map_point(map, lookup.footprints[set].uv);
                let (finer, toward_coarser) = levels_for(texture, map.modes, lookup.lod);
                // A lane that takes nothing of a coarser level may have none, and keeps its own.
                let blends = toward_coarser.above(0.0);
                let coarser = Floats::select(blends, finer + 1.0, finer);
                (lookup.levels[0].number, lookup.levels[1].number) =
                    (finer.nearest_int(), coarser.nearest_int());
                lookup.toward_coarser = toward_coarser;
                readers[1] |= u32::from(Floats::any(blends)) << place;
                (finest, coarsest) = (finest.min(finer), coarsest.max(coarser));
            }
            let levels =
                Levels::of(texture, finest.min_lane() as u32, -(-coarsest).min_lane() as u32);
            for (level, readers) in readers.into_iter().enumerate() {
                for place in SetBits(readers) {
                    let Lookup { levels: own, point, lod, .. } = &mut lookups[place];
                    own[level].taps =
                        taps_at(levels.at(own[level].number), map.modes, *point, *lod);
                }
            }
            readers
        },
    )
}

/// The few levels of a texture that a batch reads.
struct Levels {
    size: [i32; 2],
    first: usize,
    last: usize,
    starts: [i32; MOST_LEVELS],
}

impl Levels {
    #[inline(always)]
    fn of(texture: &Texture, first: u32, last: u32) -> Self {
        let (mut starts, Texture { width, height, .. }) = ([0; MOST_LEVELS], texture);
        for level in 0..last as usize {
            starts[level + 1] =
                starts[level] + ((width >> level).max(1) * (height >> level).max(1)) as i32;
        }
        let size = [*width as i32, *height as i32];
        Self { size, first: first as usize, last: last as usize, starts }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, number: Words<S>) -> Level<Words<S>> {
        let mut start = number.broadcast(self.starts[self.first]);
        for level in self.first..self.last {
            let beyond = greater(number, number.broadcast(level as i32));
            start = Floats::select_ints(beyond, number.broadcast(self.starts[level + 1]), start);
        }
        let [width, height] = [number.broadcast(self.size[0]), number.broadcast(self.size[1])];
        (start, [(width >> number).at_least(1), (height >> number).at_least(1)])
    }
}

#[inline(never)]
fn fetch<S: Simd>(simd: S, texels: &[[u8; 4]], lookups: &mut [Lookup<S>], readers: Readers) {
    simd.vectorize(
        #[inline(always)]
        || {
            let side_by_side = texels.len().saturating_sub(1);
            for (level, readers) in readers.into_iter().enumerate() {
                for place in SetBits(readers) {
                    let AtLevel { taps, pairs, .. } = &mut lookups[place].levels[level];
                    let wraps = Floats::any(!equal(taps.to_right, taps.to_right.broadcast(1)));
                    for (row, Pairs(pairs)) in pairs.iter_mut().enumerate() {
                        let (lefts, to_right): (&[i32; LANES], &[i32; LANES]) =
                            (&taps.lefts[row], &taps.to_right);
                        if wraps {
                            for lane in 0..LANES {
                                let (left, right) = (lefts[lane], lefts[lane] + to_right[lane]);
                                pairs[lane] =
                                    [texels[left as u32 as usize], texels[right as u32 as usize]];
                            }
                        } else {
                            for lane in 0..LANES {
                                let left = lefts[lane] as u32 as usize;
                                assert!(left < side_by_side);
                                pairs[lane] = [texels[left], texels[left + 1]];
                            }
                        }
                    }
                }
            }
        },
    );
}

/// `MODES` is the map's `MAP_LINEAR` bit, and `channels` has a bit for each channel that is read.
#[inline(never)]
fn blend<S: Simd, const MODES: u32>(
    simd: S,
    slot: usize,
    channels: u8,
    lookups: &mut [Lookup<S>],
    readers: Readers,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (level, readers) in readers.into_iter().enumerate() {
                for place in SetBits(readers) {
                    let Lookup { levels, texels, toward_coarser, .. } = &mut lookups[place];
                    let AtLevel { taps, pairs, .. } = &levels[level];
                    let ([a, b], [c, d]) = (unpair(simd, &pairs[0]), unpair(simd, &pairs[1]));
                    // Between equal texels, every step of the blend gives just that texel.
                    let is_flat = !Floats::any(!equal((a ^ b) | (a ^ c) | (a ^ d), a.broadcast(0)));
                    let blend = Blend {
                        words: [a, b, c, d],
                        taps: (!is_flat).then_some(taps),
                        modes: MODES,
                        share: (level > 0).then_some(*toward_coarser),
                    };
                    let Rgba { rgb, alpha } = &mut texels[slot];
                    blend.apply::<0>(channels, &mut rgb.x);
                    blend.apply::<1>(channels, &mut rgb.y);
                    blend.apply::<2>(channels, &mut rgb.z);
                    blend.apply::<3>(channels, alpha);
                }
            }
        },
    );
}

/// The texels of one level, ready to be blended.
struct Blend<'a, L: Lanes> {
    words: [L::Ints; 4],
    /// `None` if each lane's four texels are the same.
    taps: Option<&'a Taps<L>>,
    modes: u32,
    /// For the coarser level, its weight against the result so far.
    share: Option<L>,
}

impl<L: Lanes> Blend<'_, L> {
    /// Does nothing unless the channel's bit is set in `channels`.
    #[inline(always)]
    fn apply<const CHANNEL: u32>(&self, channels: u8, result: &mut L) {
        if channels >> CHANNEL & 1 != 0 {
            let value = match self.taps {
                Some(taps) => blend_channel(self.words, CHANNEL, self.modes, taps),
                None => texel(self.words[0], CHANNEL, self.modes),
            };
            *result = if let Some(share) = self.share { result.lerp(value, share) } else { value };
        }
    }
}

#[inline(always)]
fn unpair<S: Simd>(simd: S, Pairs(pairs): &Pairs) -> [Words<S>; 2] {
    let [low, high]: [[i32; LANES]; 2] = bytemuck::cast(*pairs);
    fearless_simd::SimdBase::deinterleave(words(simd, &low), words(simd, &high)).into()
}
