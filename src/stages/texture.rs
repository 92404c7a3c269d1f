//! Filters mipmaps (Williams, 1983), trilinearly unless a map's modes say otherwise.
//! Twin: `shaders/texture.wgsl`.

use std::sync::Arc;

use super::curves::{decode_channel, logarithm};
use super::lanes::Lanes;
use super::vector::Rgba;
use crate::frame::{
    MAP_CLAMP_U, MAP_FINEST_LEVEL, MAP_LINEAR, MAP_MIRROR_U, MAP_NEAREST_LEVEL,
    MAP_NEAREST_MAGNIFIED, MAP_NEAREST_MINIFIED, MAP_SECOND_UV, Map, PAINT_TEXTURED, Paint,
};
use crate::model::Texture;
use crate::model::slots::MAP_SLOTS;

/// Texture coordinates at a pixel, and their change from it to the next pixel in x and in y.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint<L> {
    pub uv: [L; 2],
    pub per_x: [L; 2],
    pub per_y: [L; 2],
}

/// What a paint's maps hold at one point, indexed by the `_MAP` constants. Colours are still in sRGB
/// unless the map has `MAP_LINEAR`. Entries for maps without a texture are not read.
pub(crate) type Texels<L> = [Rgba<L>; MAP_SLOTS];

/// Where a mipmap level lies among a texture's texels.
#[derive(Clone, Copy)]
pub(crate) struct Level<L: Lanes> {
    pub start: L::Ints,
    pub width: L::Ints,
    pub height: L::Ints,
}

/// The four texels around a place in one level.
#[derive(Clone, Copy)]
pub(crate) struct Taps<L: Lanes> {
    /// The left texel of the upper row and of the lower one, and the step from those to the right ones.
    pub lefts: [L::Ints; 2],
    pub to_right: L::Ints,
    /// The weights of the right texels, and of the lower row.
    pub across: L,
    pub down: L,
}

/// The texels on either side of a coordinate.
struct Neighbours<L> {
    first: L,
    second: L,
    /// That of the second.
    weight: L,
}

#[inline(always)]
fn map_direction<L: Lanes>(map: &Map, [u, v]: [L; 2]) -> [L; 2] {
    if map.keeps_directions() {
        return [u, v];
    }
    [u * map.u_row[0] + v * map.u_row[1], u * map.v_row[0] + v * map.v_row[1]]
}

/// The place in the image, from 0 to 1 across and down it, before wrapping.
#[inline(always)]
pub(crate) fn map_point<L: Lanes>(map: &Map, uv: [L; 2]) -> [L; 2] {
    let [u, v] = map_direction(map, uv);
    [u + map.u_row[2], -(v + map.v_row[2]) + 1.0]
}

#[inline(always)]
fn squared_texels<L: Lanes>(map: &Map, size: [f32; 2], step: [L; 2]) -> L {
    let [u, v] = map_direction(map, step);
    let (across, down) = (u.within(-2.0, 2.0) * size[0], v.within(-2.0, 2.0) * size[1]);
    across * across + down * down
}

/// The square of how many texels a step of one pixel passes, in x or in y, whichever passes more.
/// Twin: part of `level_of_detail`.
#[inline(always)]
pub(crate) fn longer_step<L: Lanes>(map: &Map, size: [f32; 2], footprint: &Footprint<L>) -> L {
    squared_texels(map, size, footprint.per_x).most(squared_texels(map, size, footprint.per_y))
}

/// Twin: part of `level_of_detail`.
#[inline(always)]
pub(crate) fn level_for_step<L: Lanes>(squared: L) -> L {
    if L::any(squared.exceeds(1.0)) {
        logarithm(squared.at_least(1.0)) * 0.5
    } else {
        squared.all(0.0)
    }
}

/// The mipmap level, zero or more, at which a step of one pixel is at most a step of one texel.
#[inline(always)]
pub(crate) fn level_of_detail<L: Lanes>(map: &Map, size: [f32; 2], footprint: &Footprint<L>) -> L {
    level_for_step(longer_step(map, size, footprint))
}

/// Wraps as the bits for u in `modes` say.
#[inline(always)]
fn neighbours<L: Lanes>(coordinate: L, texels: L, modes: u32) -> Neighbours<L> {
    let (zero, last) = (texels.all(0.0), texels - 1.0);
    let (wrapped, before_start, past_end) = if modes & MAP_CLAMP_U != 0 {
        (coordinate.within(0.0, 1.0), zero, last)
    } else if modes & MAP_MIRROR_U != 0 {
        let onward = coordinate - (coordinate * 0.5).round_down() * 2.0;
        (onward.least(-onward + 2.0), zero, last)
    } else {
        (coordinate - coordinate.round_down(), last, zero)
    };
    let place = wrapped * texels - 0.5;
    let first = place.round_down();
    Neighbours {
        first: L::choose(zero.above(first), before_start, first),
        second: L::choose(last.above(first), first + 1.0, past_end),
        weight: place - first,
    }
}

/// A neighbour's weight, which becomes all or nothing where `modes` ask for the nearest texel.
#[inline(always)]
fn sharpen<L: Lanes>(weight: L, modes: u32, lod: L) -> L {
    if modes & (MAP_NEAREST_MAGNIFIED | MAP_NEAREST_MINIFIED) == 0 {
        return weight;
    }
    let whole = L::choose(weight.all(0.5).above(weight), weight.all(0.0), weight.all(1.0));
    let minified = if modes & MAP_NEAREST_MINIFIED != 0 { whole } else { weight };
    let magnified = if modes & MAP_NEAREST_MAGNIFIED != 0 { whole } else { weight };
    L::choose(lod.exceeds(0.0), minified, magnified)
}

/// The finer of the two levels that a level of detail lies between, and the weight of the coarser.
/// Twin: part of `filter_texture`.
#[inline(always)]
pub(crate) fn levels_for<L: Lanes>(texture: &Texture, modes: u32, lod: L) -> (L, L) {
    let last = if modes & MAP_FINEST_LEVEL != 0 { 0.0 } else { (texture.level_count() - 1) as f32 };
    let wanted = if modes & MAP_NEAREST_LEVEL != 0 { (lod + 0.5).round_down() } else { lod };
    let wanted = wanted.within(0.0, last);
    let finer = wanted.round_down();
    (finer, wanted - finer)
}

/// `lod` tells only whether the texture is magnified.
/// Twin: part of `bilinear`.
#[inline(always)]
pub(crate) fn taps_at<L: Lanes>(level: &Level<L>, modes: u32, point: [L; 2], lod: L) -> Taps<L> {
    let across = neighbours(point[0], L::from_ints(level.width), modes);
    let down = neighbours(point[1], L::from_ints(level.height), modes >> 1);
    let left = level.start + across.first.nearest_int();
    Taps {
        lefts: [
            left + down.first.nearest_int() * level.width,
            left + down.second.nearest_int() * level.width,
        ],
        to_right: (across.second - across.first).nearest_int(),
        across: sharpen(across.weight, modes, lod),
        down: sharpen(down.weight, modes, lod),
    }
}

/// Red, green, blue or alpha of a texel.
#[inline(always)]
pub(crate) fn unpack_channel<L: Lanes>(word: L::Ints, channel: u32, modes: u32) -> L {
    // Scaling by a power of two is exact, so a byte need not be shifted unless it holds the sign.
    let value = match channel {
        0..3 => {
            L::from_ints(word & (255 << (8 * channel)))
                * (1.0 / 255.0 / (1 << (8 * channel)) as f32)
        }
        _ => L::from_ints((word >> 24) & 255) * (1.0 / 255.0),
    };
    if modes & MAP_LINEAR != 0 && channel < 3 { decode_channel(value) } else { value }
}

/// One channel between the texels of some taps, which are in the order of reading.
/// Twin: part of `bilinear`.
#[inline(always)]
pub(crate) fn blend_channel<L: Lanes>(
    words: [L::Ints; 4],
    channel: u32,
    modes: u32,
    taps: &Taps<L>,
) -> L {
    let upper = unpack_channel::<L>(words[0], channel, modes)
        .lerp(unpack_channel(words[1], channel, modes), taps.across);
    let lower = unpack_channel::<L>(words[2], channel, modes)
        .lerp(unpack_channel(words[3], channel, modes), taps.across);
    upper.lerp(lower, taps.down)
}

fn bilinear(texture: &Texture, modes: u32, point: [f32; 2], level: u32, lod: f32) -> Rgba<f32> {
    let [width, height] = [texture.width, texture.height].map(|side| (side >> level).max(1) as i32);
    let level = Level { start: texture.level_start(level) as i32, width, height };
    let taps @ Taps { lefts: [upper, lower], to_right, .. } = taps_at(&level, modes, point, lod);
    let places = [upper, upper + to_right, lower, lower + to_right];
    let words = places.map(|place| i32::from_le_bytes(texture.texels[place as usize]));
    Rgba::all(0.0, &[0, 1, 2, 3].map(|channel| blend_channel(words, channel, modes, &taps)))
}

/// The filtered texel at a place from [`map_point`] and a level of detail. `modes` has `MAP_` bits.
pub(crate) fn filter_texture(
    texture: &Texture,
    modes: u32,
    point: [f32; 2],
    lod: f32,
) -> Rgba<f32> {
    let (level, toward_coarser) = levels_for(texture, modes, lod);
    let finer = bilinear(texture, modes, point, level as u32, lod);
    if toward_coarser == 0.0 {
        return finer;
    }
    finer.lerp(bilinear(texture, modes, point, level as u32 + 1, lod), toward_coarser)
}

/// Fills in the texels of a paint's maps, from the footprints in the first and the second set of
/// texture coordinates. `None` for a paint without textures. `cpu` takes the same steps in batches.
pub(crate) fn sample_maps<'a>(
    textures: &[Arc<Texture>],
    paint: &Paint,
    footprints: [&Footprint<f32>; 2],
    texels: &'a mut Texels<f32>,
) -> Option<&'a Texels<f32>> {
    if !paint.has(PAINT_TEXTURED) {
        return None;
    }
    for (slot, map) in paint.maps.iter().enumerate() {
        if map.is_filtered() {
            let footprint = footprints[usize::from(map.has(MAP_SECOND_UV))];
            let texture = &textures[map.texture as usize];
            let size = [texture.width as f32, texture.height as f32];
            let lod = level_of_detail(map, size, footprint);
            texels[slot] = filter_texture(texture, map.modes, map_point(map, footprint.uv), lod);
        } else if map.is_used() {
            texels[slot] = texels[slot - 1];
        }
    }
    Some(texels)
}
