//! Transforms and sets up sixteen triangles at a time, and drops those that miss every sample.
//!
//! Each triangle's corners are transformed afresh. In SIMD that costs less than storing transformed
//! vertices and fetching them again, and it needs no memory for each vertex.

use std::ops::Range;

use fearless_simd::Simd;

use super::bins::{Binned, Bins};
use super::simd::{
    ALL_LANES, Floats, LANES, SetBits, Words, equal, greater, lane_bits, least, same_word,
    transpose,
};
use crate::frame::{Frame, PAINT_TRANSPARENT, Shape};
use crate::stages::clip::outcode;
use crate::stages::lanes::{Ints, Lanes};
use crate::stages::primitive::Primitive;
use crate::stages::raster::{DepthPlane, Piece, depth_plane, pixel_span};
use crate::stages::transform::{ClipPoint, clip_from_model, device_from_clip};
use crate::stages::vector::V3;

/// A triangle narrower and lower than this many sub-pixel steps has an area that fits 32 bits.
const NARROW: i32 = 1 << 15;

/// Sets up a share of the frame's primitives, counted through its draws in order.
pub(super) fn set_up_share<S: Simd>(simd: S, frame: &Frame, share: Range<usize>, bins: &mut Bins) {
    bins.clear(frame.globals.size);
    let mut passed = 0;
    for layer in &frame.layers {
        for draw in &layer.draws {
            let within = |place: usize| {
                draw.first + place.saturating_sub(passed).min(draw.count as usize) as u32
            };
            let indices = within(share.start)..within(share.end);
            passed += draw.count as usize;
            let primitive = |index| Primitive { frame, layer, draw, index };
            match layer.shape {
                Shape::Strokes => indices.for_each(|index| set_up_one(primitive(index), bins)),
                Shape::Triangles => set_up_run(simd, primitive(indices.start), indices.end, bins),
            }
        }
    }
}

/// The scalar way, for strokes and for triangles that are large or need clipping.
#[inline(never)]
fn set_up_one(primitive: Primitive, bins: &mut Bins) {
    let globals = &primitive.frame.globals;
    primitive.for_each_piece(|piece| {
        let bounds = piece.bounds(globals.size, globals.samples);
        if bounds.iter().all(|[first, last]| first <= last) {
            let bounds = bounds.map(|span| span.map(|pixel| pixel as u16));
            let binned = Binned { piece, id: primitive.id(), bounds };
            bins.push(binned, primitive.paint().has(PAINT_TRANSPARENT));
        }
    });
}

#[inline(never)]
fn set_up_run<S: Simd>(simd: S, first: Primitive, end: u32, bins: &mut Bins) {
    simd.vectorize(
        #[inline(always)]
        || {
            let triangles = &first.layer.mesh.triangles[first.index as usize..end as usize];
            let mut index = first.index;
            for group in triangles.chunks(LANES) {
                let padded;
                let full = match group.try_into() {
                    Ok(full) => full,
                    Err(_) => {
                        padded = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
                        &padded
                    }
                };
                let live = ALL_LANES >> (LANES - group.len());
                set_up_group(simd, Primitive { index, ..first }, full, live, bins);
                index += LANES as u32;
            }
        },
    );
}

#[inline(always)]
fn clip_corner<S: Simd>(
    simd: S,
    first: &Primitive,
    triangles: &[[u32; 3]; LANES],
    corner: usize,
) -> ClipPoint<Floats<S>> {
    let vertices: &[[[f32; 4]; 2]] = bytemuck::cast_slice(&first.layer.mesh.vertices);
    let mut records = [&vertices[0]; LANES];
    for lane in 0..LANES {
        records[lane] = &vertices[triangles[lane][corner] as usize];
    }
    let [x, y, z, _] = transpose(simd, &records, 0);
    clip_from_model(&first.layer.placement, V3::new(x, y, z) + V3::all(x, &first.draw.offset))
}

#[inline(always)]
fn extremes<S: Simd>(a: Words<S>, b: Words<S>, c: Words<S>) -> [Words<S>; 2] {
    [least(least(a, b), c), a.most(b).most(c)]
}

#[inline(always)]
fn set_up_group<S: Simd>(
    simd: S,
    first: Primitive,
    triangles: &[[u32; 3]; LANES],
    live: u32,
    bins: &mut Bins,
) {
    let globals = &first.frame.globals;
    let zero = same_word(simd, 0);
    let a = clip_corner(simd, &first, triangles, 0);
    let (code_a, a) = (outcode(&a), device_from_clip(globals.size, &a));
    let b = clip_corner(simd, &first, triangles, 1);
    let (code_b, b) = (outcode(&b), device_from_clip(globals.size, &b));
    let c = clip_corner(simd, &first, triangles, 2);
    let (code_c, c) = (outcode(&c), device_from_clip(globals.size, &c));
    let live = live & lane_bits(equal(code_a & code_b & code_c, zero));

    let ([left, right], [top, bottom]) = (extremes(a.x, b.x, c.x), extremes(a.y, b.y, c.y));
    let narrow = greater(zero.all(NARROW), (right - left).most(bottom - top));
    let plain = lane_bits(narrow & equal(code_a | code_b | code_c, zero));

    let (columns, rows) =
        (pixel_span(left, right, globals.samples), pixel_span(top, bottom, globals.samples));
    let area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    let (clockwise, anticlockwise) = (greater(area, zero), greater(zero, area));
    let kept = match first.facing() {
        0 => clockwise | anticlockwise,
        1 => anticlockwise,
        _ => clockwise,
    };
    let misses = greater(columns[0], columns[1]) | greater(rows[0], rows[1]);
    let wanted = live & (!plain | lane_bits(kept & !misses));
    if wanted == 0 {
        return;
    }

    let depth = depth_plane(&[a, b, c], Floats::from_ints(area));
    let pick = Floats::<S>::choose_ints;
    let x = [*a.x, *pick(clockwise, b.x, c.x), *pick(clockwise, c.x, b.x)];
    let y = [*a.y, *pick(clockwise, b.y, c.y), *pick(clockwise, c.y, b.y)];
    let spans = [*(columns[0] | (columns[1] << 16)), *(rows[0] | (rows[1] << 16))];
    let (first_id, transparent) = (first.id(), first.paint().has(PAINT_TRANSPARENT));
    for lane in SetBits(wanted) {
        if plain >> lane & 1 == 0 {
            set_up_one(Primitive { index: first.index + lane as u32, ..first }, bins);
            continue;
        }
        let piece = Piece {
            x: [x[0][lane], x[1][lane], x[2][lane]],
            y: [y[0][lane], y[1][lane], y[2][lane]],
            depth: DepthPlane {
                origin: depth.origin[lane],
                slope: [depth.slope[0][lane], depth.slope[1][lane]],
                range: [depth.range[0][lane], depth.range[1][lane]],
            },
        };
        let (columns, rows) = (spans[0][lane], spans[1][lane]);
        let bounds = [[columns as u16, (columns >> 16) as u16], [rows as u16, (rows >> 16) as u16]];
        bins.push(Binned { piece, id: first_id + lane as u32, bounds }, transparent);
    }
}
