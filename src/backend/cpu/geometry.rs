//! Transforms and sets up sixteen triangles at a time, and drops those that miss every sample.
//!
//! Each triangle's corners are transformed afresh. In SIMD that costs less than storing transformed
//! vertices and fetching them again, and it needs no memory for each vertex.

use fearless_simd::Simd;

use super::bins::{Bins, block_bounds, bounds_in};
use super::gather::corner;
use super::layout::BLOCK;
use super::points;
use super::records::{Corners, Record, copy_corners, store_records};
use super::shortcuts::is_outside;
use super::simd::{
    ALL_LANES, Floats, LANES, Mask, SetBits, Words, dot_pairs, equal, greater, lane_bits, least,
    most, pair, same_word, words,
};
use super::small::{SMALL, pack};
use crate::frame::{Shape, TRANSPARENT};
use crate::stages::classic::clip::outcode;
use crate::stages::classic::raster::{bounds, orient, pixel_span, set_up};
use crate::stages::classic::transform::{ClipPoint, clip_from_model};
use crate::stages::classic::viewport::{DevicePoint, device_from_clip};
use crate::stages::math::{Ints, Lanes};
use crate::stages::primitive::Primitive;

const LANE_NUMBERS: [i32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Sets up `count` primitives of one draw, from `first` on.
#[inline(always)]
pub(super) fn set_up_span<S: Simd>(simd: S, first: Primitive, count: u32, bins: &mut Bins) {
    match first.instance.shape {
        Shape::Triangles => set_up_run(simd, first, first.index + count, bins),
        Shape::Strokes => set_up_strokes(simd, first, first.index + count, bins),
    }
}

#[inline(never)]
fn set_up_strokes<S: Simd>(simd: S, first: Primitive, end: u32, bins: &mut Bins) {
    simd.vectorize(
        #[inline(always)]
        || {
            let is_opaque = !first.material().has(TRANSPARENT);
            for start in (first.index..end).step_by(LANES) {
                let indices = start..end.min(start + LANES as u32);
                let mut group = first.instance.mesh.strokes.some(indices.clone());
                if is_opaque && group.all(|stroke| stroke[0] == stroke[1]) {
                    let first = Primitive { index: start, ..first };
                    points::set_up_group(simd, first, indices.len(), bins);
                } else {
                    indices.for_each(|index| set_up_one(Primitive { index, ..first }, bins));
                }
            }
        },
    );
}

/// The scalar way, for lines and for triangles that need clipping.
#[inline(never)]
fn set_up_one(primitive: Primitive, bins: &mut Bins) {
    primitive.for_each_screen_triangle(|corners| {
        if let Some(corners) = orient(&corners, primitive.facing()) {
            bin_triangle(&primitive, &corners, bins);
        }
    });
}

#[inline(never)]
fn bin_triangle(primitive: &Primitive, corners: &[DevicePoint<f32>; 3], bins: &mut Bins) {
    let (globals, triangle) = (&primitive.frame.globals, set_up(corners));
    let Some(bounds) = block_bounds(bounds(&triangle, globals.window(), globals.samples)) else {
        return;
    };
    let transparent = primitive.material().has(TRANSPARENT);
    let extent = |[a, b, c]: [i32; 3]| a.max(b).max(c) - a.min(b).min(c);
    if extent(triangle.x).max(extent(triangle.y)) < SMALL {
        let record = bytemuck::cast(pack(corners, primitive.id() as i32));
        bins.push_small(&record, triangle.depth.range[1], bounds, transparent);
    } else {
        bins.push_large(triangle, primitive.id(), bounds, transparent);
    }
}

#[inline(never)]
fn set_up_run<S: Simd>(simd: S, first: Primitive, end: u32, bins: &mut Bins) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut records = Corners::default();
            for index in (first.index..end).step_by(LANES) {
                let last = same_word(simd, end as i32 - 1);
                let triangles = least(words(simd, &LANE_NUMBERS) + index as i32, last);
                copy_corners(&first.instance.mesh, &triangles, &mut records);
                let live = ALL_LANES >> (LANES as u32).saturating_sub(end - index);
                set_up_group(simd, Primitive { index, ..first }, &mut records, live, bins);
            }
        },
    );
}

/// One corner of each triangle on the screen; `codes` gets its outcode.
#[inline(always)]
fn project<S: Simd>(
    simd: S,
    first: &Primitive,
    records: &[Record; LANES],
    codes: &mut Words<S>,
) -> DevicePoint<Floats<S>> {
    let position = corner(simd, first, records, &[0; LANES]).position;
    let clip: ClipPoint<Floats<S>> = clip_from_model(&first.instance.placement, position);
    if Floats::any(is_outside(&clip)) {
        *codes = outcode(&clip);
    }
    device_from_clip(first.frame.globals.size, &clip)
}

#[inline(always)]
fn extremes<S: Simd>(a: Words<S>, b: Words<S>, c: Words<S>) -> [Words<S>; 2] {
    [least(least(a, b), c), most(most(a, b), c)]
}

/// Along either axis, four samples lie 32 steps past each multiple of 64. Most triangles of a mesh
/// that is finer than the pixels fit between two of those.
#[inline(always)]
fn is_between_samples<S: Simd>(low: Words<S>, high: Words<S>) -> Mask<S> {
    greater((low + 31) >> 6u32, (high - 32) >> 6u32)
}

#[inline(always)]
fn choose_point<S: Simd>(
    mask: Mask<S>,
    if_set: &DevicePoint<Floats<S>>,
    if_clear: &DevicePoint<Floats<S>>,
) -> DevicePoint<Floats<S>> {
    DevicePoint {
        x: Floats::select_ints(mask, if_set.x, if_clear.x),
        y: Floats::select_ints(mask, if_set.y, if_clear.y),
        depth: Floats::select(mask, if_set.depth, if_clear.depth),
    }
}

#[inline(always)]
fn set_up_group<S: Simd>(
    simd: S,
    first: Primitive,
    records: &mut Corners,
    live: u32,
    bins: &mut Bins,
) {
    let (samples, zero) = (first.frame.globals.samples, same_word(simd, 0));
    let (mut code_a, mut code_b, mut code_c) = (zero, zero, zero);
    let a = project(simd, &first, &records.0[0], &mut code_a);
    let b = project(simd, &first, &records.0[1], &mut code_b);
    let c = project(simd, &first, &records.0[2], &mut code_c);
    let live = live & lane_bits(equal(code_a & code_b & code_c, zero));
    let inside = live & lane_bits(equal(code_a | code_b | code_c, zero));
    let primitive = |lane: usize| Primitive { index: first.index + lane as u32, ..first };
    for lane in SetBits(live & !inside) {
        set_up_one(primitive(lane), bins);
    }

    let ([left, right], [top, bottom]) = (extremes(a.x, b.x, c.x), extremes(a.y, b.y, c.y));
    let (columns, rows) = (pixel_span(left, right, samples), pixel_span(top, bottom, samples));
    let inside = inside & !lane_bits(greater(columns[0], columns[1]) | greater(rows[0], rows[1]));
    let inside = match samples {
        1 => inside,
        _ => inside & !lane_bits(is_between_samples(left, right) | is_between_samples(top, bottom)),
    };
    let small =
        inside & lane_bits(greater(zero.broadcast(SMALL), most(right - left, bottom - top)));
    for lane in SetBits(inside & !small) {
        let corners = [&a, &b, &c].map(|point| DevicePoint {
            x: point.x[lane],
            y: point.y[lane],
            depth: point.depth[lane],
        });
        if let Some(corners) = orient(&corners, first.facing()) {
            bin_triangle(&primitive(lane), &corners, bins);
        }
    }

    // `raster::orient`, for the small ones.
    let area = dot_pairs(pair(a.y - b.y, b.x - a.x), pair(c.x - a.x, c.y - a.y));
    let (clockwise, anticlockwise) = (greater(area, zero), greater(zero, area));
    let kept = small
        & lane_bits(match first.facing() {
            0 => clockwise | anticlockwise,
            1 => anticlockwise,
            _ => clockwise,
        });
    if kept == 0 {
        return;
    }
    let corners = [a, choose_point(clockwise, &b, &c), choose_point(clockwise, &c, &b)];
    let [places, depths] = pack(&corners, words(simd, &LANE_NUMBERS) + first.id() as i32);
    let records = &mut records.0[0];
    store_records(places, records, 0);
    store_records(depths, records, 4);
    let (nearest, shift) = (*a.depth.max(b.depth).max(c.depth), BLOCK.ilog2());
    let blocks =
        [*(columns[0] >> shift), *(columns[1] >> shift), *(rows[0] >> shift), *(rows[1] >> shift)];
    let transparent = first.material().has(TRANSPARENT);
    for lane in SetBits(kept) {
        let bounds = bounds_in(&blocks, lane);
        bins.push_small(&records[lane], nearest[lane], bounds, transparent);
    }
}
