//! Filters mipmaps (Williams, 1983), trilinearly unless a map's `MAP_` modes say otherwise. `cpu` takes
//! the same small steps, each over a whole batch. Twin: `shaders/classic/texture.wgsl`.

use super::srgb::{decode_channel, decode_srgb};
use crate::frame::*;
use crate::model::Texture;
use crate::stages::math::{Lanes, Rgba, V3, logarithm};

/// Texture coordinates at a pixel, and their change from it to the next pixel in x and in y.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint<L> {
    pub uv: [L; 2],
    pub per_x: [L; 2],
    pub per_y: [L; 2],
}

/// What a material's maps hold at one point, by slot. Colours are in sRGB unless a map has `MAP_LINEAR`.
pub(crate) type Texels<L> = [Rgba<L>; MAP_SLOTS];

/// `color`, times the colour of a slot's texel if the slot is used.
#[inline(always)]
pub(crate) fn apply_map<L: Lanes>(
    color: V3<L>,
    of: &Material,
    slot: usize,
    at: &Texels<L>,
) -> V3<L> {
    let (map, texel) = (&of.maps[slot], at[slot].rgb);
    if !map.is_used() {
        return color;
    }
    let decoded = if map.has(MAP_LINEAR) { texel } else { decode_srgb(texel) };
    color * (decoded * map.gain + map.base)
}

pub(crate) fn sample_map(texture: &Texture, map: &Map, footprint: &Footprint<f32>) -> Rgba<f32> {
    let size = [texture.width as f32, texture.height as f32];
    let lod = level_of_detail(squared_step(size, map, footprint));
    trilinear(texture, map.modes, map_point(map, footprint.uv), lod)
}

/// Blends the two levels whose texels are nearest in size to a pixel.
pub(crate) fn trilinear(texture: &Texture, modes: u32, point: [f32; 2], lod: f32) -> Rgba<f32> {
    let (level, toward_coarser) = levels_for(texture, modes, lod);
    let finer = bilinear(texture, modes, point, level as u32, lod);
    if toward_coarser == 0.0 {
        return finer;
    }
    finer.lerp(bilinear(texture, modes, point, level as u32 + 1, lod), toward_coarser)
}

/// Blends the four texels around a point in one level.
fn bilinear(texture: &Texture, modes: u32, point: [f32; 2], level: u32, lod: f32) -> Rgba<f32> {
    let size = [texture.width, texture.height].map(|side| (side >> level).max(1) as i32);
    let taps = taps_at((texture.level_start(level) as i32, size), modes, point, lod);
    let ([upper, lower], right) = (taps.lefts, taps.to_right);
    let places = [upper, upper + right, lower, lower + right];
    let words = places.map(|place| i32::from_le_bytes(texture.texels[place as usize]));
    Rgba::broadcast(0.0, &[0, 1, 2, 3].map(|channel| blend_channel(words, channel, modes, &taps)))
}

/// The place in the image, from 0 to 1 across and down it, before wrapping. v counts from the bottom.
#[inline(always)]
pub(crate) fn map_point<L: Lanes>(map: &Map, uv: [L; 2]) -> [L; 2] {
    let [u, v] = map_direction(map, uv);
    [u + map.u_row[2], 1.0 - (v + map.v_row[2])]
}

#[inline(always)]
fn map_direction<L: Lanes>(map: &Map, [u, v]: [L; 2]) -> [L; 2] {
    if map.keeps_directions() {
        return [u, v];
    }
    [u * map.u_row[0] + v * map.u_row[1], u * map.v_row[0] + v * map.v_row[1]]
}

/// The square of how many texels a step of one pixel passes, in x or in y, whichever passes more.
#[inline(always)]
pub(crate) fn squared_step<L: Lanes>(size: [f32; 2], map: &Map, footprint: &Footprint<L>) -> L {
    squared_texels(size, map, footprint.per_x).max(squared_texels(size, map, footprint.per_y))
}

#[inline(always)]
fn squared_texels<L: Lanes>(size: [f32; 2], map: &Map, step: [L; 2]) -> L {
    let [u, v] = map_direction(map, step);
    let (across, down) = (u.clamp(-2.0, 2.0) * size[0], v.clamp(-2.0, 2.0) * size[1]);
    across * across + down * down
}

/// The mipmap level, zero or more, at which that step is at most one texel.
#[inline(always)]
pub(crate) fn level_of_detail<L: Lanes>(squared_step: L) -> L {
    let is_minified = L::any(squared_step.above(1.0));
    if is_minified { 0.5 * logarithm(squared_step.max(1.0)) } else { squared_step.broadcast(0.0) }
}

/// The finer of the two levels that a level of detail lies between, and the weight of the coarser.
#[inline(always)]
pub(crate) fn levels_for<L: Lanes>(texture: &Texture, modes: u32, lod: L) -> (L, L) {
    let last = if modes & MAP_FINEST_LEVEL != 0 { 0.0 } else { (texture.level_count() - 1) as f32 };
    let wanted = if modes & MAP_NEAREST_LEVEL != 0 { (lod + 0.5).floor() } else { lod };
    let wanted = wanted.clamp(0.0, last);
    (wanted.floor(), wanted - wanted.floor())
}

/// Where a mipmap level starts among a texture's texels, and its width and height.
pub(crate) type Level<I> = (I, [I; 2]);

/// The four texels around a point in one level.
#[derive(Clone, Copy)]
pub(crate) struct Taps<L: Lanes> {
    /// The left texel of the upper row and of the lower one, and the step from those to the right ones.
    pub lefts: [L::Ints; 2],
    pub to_right: L::Ints,
    /// The weights of the right texels, and of the lower row.
    pub across: L,
    pub down: L,
}

/// Twin: part of `bilinear`.
#[inline(always)]
pub(crate) fn taps_at<L: Lanes>(level: Level<L::Ints>, modes: u32, at: [L; 2], lod: L) -> Taps<L> {
    let (start, [width, height]) = level;
    let [left, right, across] = neighbours(at[0], L::from_ints(width), modes);
    let [upper, lower, down] = neighbours(at[1], L::from_ints(height), modes >> 1);
    let first = start + left.nearest_int();
    Taps {
        lefts: [first + upper.nearest_int() * width, first + lower.nearest_int() * width],
        to_right: (right - left).nearest_int(),
        across: sharpen(across, modes, lod),
        down: sharpen(down, modes, lod),
    }
}

/// The texels on either side of a coordinate, and the weight of the second. It wraps as u does.
#[inline(always)]
fn neighbours<L: Lanes>(coordinate: L, texels: L, modes: u32) -> [L; 3] {
    let (zero, last) = (texels.broadcast(0.0), texels - 1.0);
    let (wrapped, before_start, past_end) = if modes & MAP_CLAMP_U != 0 {
        (coordinate.saturate(), zero, last)
    } else if modes & MAP_MIRROR_U != 0 {
        let onward = coordinate - 2.0 * (0.5 * coordinate).floor();
        (onward.min(2.0 - onward), zero, last)
    } else {
        (coordinate - coordinate.floor(), last, zero)
    };
    let place = wrapped * texels - 0.5;
    let first = place.floor();
    let second = L::select(first.below(last), first + 1.0, past_end);
    [L::select(first.below(0.0), before_start, first), second, place - first]
}

/// A neighbour's weight, which becomes all or nothing where `modes` ask for the nearest texel.
#[inline(always)]
fn sharpen<L: Lanes>(weight: L, modes: u32, lod: L) -> L {
    if modes & (MAP_NEAREST_MAGNIFIED | MAP_NEAREST_MINIFIED) == 0 {
        return weight;
    }
    let whole = L::select(weight.below(0.5), 0.0, 1.0);
    let minified = if modes & MAP_NEAREST_MINIFIED != 0 { whole } else { weight };
    let magnified = if modes & MAP_NEAREST_MAGNIFIED != 0 { whole } else { weight };
    L::select(lod.above(0.0), minified, magnified)
}

/// One channel between four texels, in the order of reading. Twin: part of `bilinear`.
#[inline(always)]
pub(crate) fn blend_channel<L: Lanes>(
    of: [L::Ints; 4],
    channel: u32,
    modes: u32,
    at: &Taps<L>,
) -> L {
    let upper =
        texel::<L>(of[0], channel, modes).lerp(texel::<L>(of[1], channel, modes), at.across);
    let lower =
        texel::<L>(of[2], channel, modes).lerp(texel::<L>(of[3], channel, modes), at.across);
    upper.lerp(lower, at.down)
}

/// Red, green, blue or alpha of a texel, from 0 to 1.
#[inline(always)]
pub(crate) fn texel<L: Lanes>(word: L::Ints, channel: u32, modes: u32) -> L {
    if channel == 3 {
        return L::from_ints((word >> 24) & 255) * (1.0 / 255.0);
    }
    // Scaling by a power of two is exact, so a byte need not be shifted unless it holds the sign.
    let place = 1 << (8 * channel);
    let value = L::from_ints(word & (255 * place)) * (1.0 / 255.0 / place as f32);
    if modes & MAP_LINEAR != 0 { decode_channel(value) } else { value }
}
