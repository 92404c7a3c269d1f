//! Trilinear filtering of mipmaps (Williams, 1983). The stored bytes are filtered, and `shade`
//! decodes the result from sRGB. Twin: `shaders/texture.wgsl`.

use super::curves::logarithm;
use super::lanes::{Ints, Lanes};
use super::vector::Rgba;
use crate::frame::Map;
use crate::model::Texture;

/// Texture coordinates at a pixel, and their change from it to the next pixel in x and in y.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint<L> {
    pub uv: [L; 2],
    pub per_x: [L; 2],
    pub per_y: [L; 2],
}

#[inline(always)]
fn map_direction<L: Lanes>(map: &Map, [u, v]: [L; 2]) -> [L; 2] {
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

/// The mipmap level, zero or more, at which a step of one pixel is at most a step of one texel.
#[inline(always)]
pub(crate) fn level_of_detail<L: Lanes>(map: &Map, size: [f32; 2], footprint: &Footprint<L>) -> L {
    let longer =
        squared_texels(map, size, footprint.per_x).most(squared_texels(map, size, footprint.per_y));
    logarithm(longer.at_least(1.0)) * 0.5
}

/// The texels on either side of a coordinate, and the weight of the second.
#[inline(always)]
fn neighbours<L: Lanes>(coordinate: L, texels: L, clamp: bool) -> (L::Ints, L::Ints, L) {
    let wrapped =
        if clamp { coordinate.within(0.0, 1.0) } else { coordinate - coordinate.round_down() };
    let place = wrapped * texels - 0.5;
    let (first, zero, last) = (place.round_down(), texels.all(0.0), texels - 1.0);
    let (before_start, past_end) = if clamp { (zero, last) } else { (last, zero) };
    (
        L::choose(zero.above(first), before_start, first).nearest_int(),
        L::choose(last.above(first), first + 1.0, past_end).nearest_int(),
        place - first,
    )
}

/// `level` is a whole number.
#[inline(always)]
fn bilinear<L: Lanes>(texture: &Texture, clamp: bool, point: [L; 2], level: L) -> Rgba<L> {
    let shift = level.nearest_int();
    let (mut start, mut passed) = (shift.all(0), 0);
    while L::any(level.exceeds(passed as f32)) {
        let texels = (texture.width >> passed).max(1) * (texture.height >> passed).max(1);
        start = L::choose_ints(level.exceeds(passed as f32), start + texels as i32, start);
        passed += 1;
    }
    let width = (shift.all(texture.width as i32) >> shift).most(shift.all(1));
    let height = (shift.all(texture.height as i32) >> shift).most(shift.all(1));
    let (left, right, across) = neighbours(point[0], L::from_ints(width), clamp);
    let (top, bottom, down) = neighbours(point[1], L::from_ints(height), clamp);
    let (upper, lower) = (start + top * width, start + bottom * width);
    let along_upper = Rgba::unpack((upper + left).gather(&texture.texels))
        .lerp(Rgba::unpack((upper + right).gather(&texture.texels)), across);
    let along_lower = Rgba::unpack((lower + left).gather(&texture.texels))
        .lerp(Rgba::unpack((lower + right).gather(&texture.texels)), across);
    along_upper.lerp(along_lower, down)
}

/// The filtered texel, still in sRGB, at a place from [`map_point`] and a level of detail.
#[inline(always)]
pub(crate) fn trilinear<L: Lanes>(
    texture: &Texture,
    clamp: bool,
    point: [L; 2],
    lod: L,
) -> Rgba<L> {
    let last = (texture.level_count() - 1) as f32;
    let lod = lod.within(0.0, last);
    let level = lod.round_down();
    let finer = bilinear(texture, clamp, point, level);
    if !L::any(lod.above(level)) {
        return finer;
    }
    finer.lerp(bilinear(texture, clamp, point, (level + 1.0).within(0.0, last)), lod - level)
}

/// The filtered texel of a map that names one of `textures`.
#[inline(always)]
pub(crate) fn sample_map<L: Lanes>(
    textures: &[Texture],
    map: &Map,
    footprint: &Footprint<L>,
) -> Rgba<L> {
    let texture = &textures[map.texture as usize];
    let lod = level_of_detail(map, [texture.width as f32, texture.height as f32], footprint);
    trilinear(texture, map.clamp != 0, map_point(map, footprint.uv), lod)
}
