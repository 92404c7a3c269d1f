//! Shadow maps (Williams, 1978), read with percentage-closer filtering (Reeves, Salesin and Cook,
//! 1987). Twin: `shaders/effects/shadow_map.wgsl`.
//!
//! Each tap is compared with the receiver's own plane at that tap, so the bias can stay near one
//! texel however wide the filter is. It is counted in texels, and so suits a model of any size.

use super::image::{lane_numbers, pair_at, word_at};
use crate::frame::{SHADOW_CUBE, SHADOW_PARALLEL, Shadow};
use crate::stages::math::{Ints, Lanes, V3, linear_map};

/// The filter is a tent over this many texels each way.
const TAPS: usize = 6;
/// Its weights are whole numbers: distances count in these parts of a texel.
const STEPS: f32 = 64.0;
/// What they add up to along one axis, wherever the tent's peak lies.
const TENT_SUM: f32 = 9.0 * STEPS;
/// The receiver is moved off its surface by this many texels, and toward the light by as many.
const BIAS: f32 = 1.0;
/// The cosine below which a surface counts as no steeper to the light.
const GRAZING: f32 = 1.0 / 32.0;
/// Nearer to a light than this, a point is taken to be this near.
const NEAREST: f32 = 1.0 / 65536.0;

/// A point of a surface, as a light's map sees it.
#[derive(Clone, Copy)]
pub(crate) struct Receiver<L> {
    /// In texels of one face; it can lie outside the map.
    pub place: [L; 2],
    /// The first row of that face.
    pub first_row: L,
    pub depth: L,
    /// The change in its plane's depth from one texel to the next, across and down.
    pub slope: [L; 2],
    /// The change in depth for a step of one texel's width toward the light.
    pub step: L,
}

/// A vector with the components turned round, so that x or y comes last.
#[inline(always)]
fn axis_last<L: Lanes>(vector: V3<L>, is_x: L::Mask, is_y: L::Mask) -> V3<L> {
    let V3 { x, y, z } = vector;
    V3::select(is_x, V3::new(y, z, x), V3::select(is_y, V3::new(z, x, y), vector))
}

#[inline(always)]
pub(crate) fn make_receiver<L: Lanes>(
    shadow: &Shadow,
    position_view: V3<L>,
    normal_view: V3<L>,
) -> Receiver<L> {
    let (zero, one) = (position_view.x.broadcast(0.0), position_view.x.broadcast(1.0));
    let rows @ [x, y, z] = &shadow.light_from_view;
    let mut position = linear_map(rows, position_view) + [x[3], y[3], z[3]];
    let (mut normal, mut face) = (linear_map(rows, normal_view), zero);
    if shadow.kind == SHADOW_CUBE {
        let [x, y, z] = [position.x.abs(), position.y.abs(), position.z.abs()];
        let (is_x, is_y) = (x.above(y.max(z)), y.above(z));
        (position, normal) = (axis_last(position, is_x, is_y), axis_last(normal, is_x, is_y));
        let backward = position.z.below(0.0);
        face = L::select(is_x, 0.0, L::select(is_y, 2.0, 4.0)) + L::select(backward, 1.0, 0.0);
        let sign = L::select(backward, -1.0, 1.0);
        (position, normal) =
            (position * V3::new(sign, one, sign), normal * V3::new(sign, one, sign));
    }

    let (parallel, texel) = (shadow.kind == SHADOW_PARALLEL, 1.0 / shadow.scale);
    let width = if parallel { one * texel } else { position.z.max(NEAREST) * texel };
    position = position + normal * (width * BIAS);
    let (mut shrink, mut along, mut facing) = (one, position.z, -normal.z);
    if !parallel {
        shrink = 1.0 / position.z.max(NEAREST);
        (along, facing) = (shrink, -normal.dot(position) * shrink);
    }
    let step = shrink * (texel * shadow.depth[0].abs());
    let (tilt, middle) = (-step / facing.max(GRAZING), shadow.side as f32 * 0.5);
    Receiver {
        place: [
            position.x * shrink * shadow.scale + middle,
            position.y * shrink * shadow.scale + middle,
        ],
        first_row: face * shadow.side as f32,
        depth: (along * shadow.depth[0] + shadow.depth[1]) + step * BIAS,
        slope: [normal.x * tilt, normal.y * tilt],
        step,
    }
}

/// The tent along one axis.
#[derive(Clone, Copy)]
struct Tent<L> {
    /// The first texel under it.
    first: L,
    /// From that texel's centre to the peak, in whole steps.
    peak: L,
}

impl<L: Lanes> Tent<L> {
    #[inline(always)]
    fn at(place: L, side: u32) -> Self {
        let from_centre = (place - 0.5).clamp(2.0, side as f32 - 4.0);
        let first = from_centre.floor() - 2.0;
        Self { first, peak: ((from_centre - first) * STEPS).floor() }
    }

    /// A tap's weight, and how much nearer to the light the receiver's plane is there. The plane
    /// is not followed away from the light, where it could pass under a neighbouring surface.
    #[inline(always)]
    fn tap(&self, tap: usize, slope: L) -> (L, L) {
        let offset = tap as f32 * STEPS - self.peak;
        (3.0 * STEPS - offset.abs(), (offset * (1.0 / STEPS) * slope).max(0.0))
    }
}

/// The share of a light that reaches a point, from 0 to 1. `maps` is `Image::ShadowMaps`.
#[inline(always)]
pub(crate) fn filter_shadow<L: Lanes>(shadow: &Shadow, maps: &[u32], receiver: &Receiver<L>) -> L {
    let (map, side, zero) =
        (&maps[shadow.start as usize..], shadow.side, receiver.depth.broadcast(0.0));
    let (across, down) = (Tent::at(receiver.place[0], side), Tent::at(receiver.place[1], side));
    let blocked = if let Some(share) = uniform_shadow(map, side, receiver, [across, down]) {
        zero.broadcast(share * (TENT_SUM * TENT_SUM))
    } else {
        let (depth, ramp) = (receiver.depth.max(0.0), 1.0 / receiver.step);
        let first_row = (down.first + receiver.first_row).nearest_int();
        let first = first_row * side as i32 + across.first.nearest_int();
        let mut columns = [(zero, zero); TAPS];
        for (column, tap) in columns.iter_mut().enumerate() {
            *tap = across.tap(column, receiver.slope[0]);
        }
        let mut blocked = zero;
        for row in 0..TAPS {
            let (row_weight, row_rise) = down.tap(row, receiver.slope[1]);
            let mut in_row = zero;
            for column in (0..TAPS).step_by(2) {
                let casters = pair_at(&map[row * side as usize + column..], first);
                for next in 0..2 {
                    let (weight, rise) = columns[column + next];
                    let ahead = L::with_bits(casters[next]) - ((depth + row_rise) + rise);
                    in_row = in_row + (ahead * ramp).saturate() * weight;
                }
            }
            blocked = blocked + in_row * row_weight;
        }
        blocked
    };
    (1.0 - blocked * (1.0 / (TENT_SUM * TENT_SUM))).max(0.0)
}

/// A shortcut for many lanes: 0 if no tap of any lane is blocked, and 1 if every
/// one is. Neighbouring pixels read nearly the same texels, so a few rows of the map settle most of
/// the picture. The bounds allow for rounding, so no bit changes.
/// No twin: a shader thread has one lane.
#[inline(always)]
fn uniform_shadow<L: Lanes>(
    map: &[u32],
    side: u32,
    receiver: &Receiver<L>,
    [across, down]: [Tent<L>; 2],
) -> Option<f32> {
    if L::COUNT < TAPS {
        return None;
    }
    let rows = down.first + receiver.first_row;
    let (left, top) = (across.first.min_lane(), rows.min_lane());
    let (x, y) = (across.first - left, rows - top);
    let (width, height) = (TAPS as f32 - (-x).min_lane(), TAPS as f32 - (-y).min_lane());
    if width > L::COUNT as f32 || height > 24.0 {
        return None;
    }
    let first = top as usize * side as usize + left as usize;
    let window = map.get(first..first + (height as usize - 1) * side as usize + L::COUNT)?;

    // One plane that lies behind every lane's own, and one level that lies in front of them all.
    let ([own_x, own_y], depth) = (receiver.slope, receiver.depth.max(0.0));
    let slope = [own_x.first_lane(), own_y.first_lane()];
    let steepness = own_x.abs() + own_y.abs();
    let rounding = (depth + (steepness + (slope[0].abs() + slope[1].abs())) * 32.0) * 2e-6;
    let at_peak =
        (x + across.peak * (1.0 / STEPS)) * slope[0] + (y + down.peak * (1.0 / STEPS)) * slope[1];
    let straying = ((own_x - slope[0]).abs() + (own_y - slope[1]).abs()) * 3.0;
    let behind = (depth - at_peak - straying - rounding).min_lane();

    let columns = lane_numbers(depth);
    let (mut nearest, mut farthest) = (depth.broadcast(f32::MIN), depth.broadcast(f32::MAX));
    for row in 0..height as usize {
        let casters = L::with_bits(depth.bits().load(&window[row * side as usize..]));
        nearest = nearest.max(casters - row as f32 * slope[1]);
        farthest = farthest.min(casters);
    }
    let in_window = columns.below(width);
    if !L::any(in_window & (nearest - columns * slope[0]).above(behind)) {
        return Some(0.0);
    }
    let in_front = -(-(depth + steepness * 3.0 + receiver.step * 1.01 + rounding)).min_lane();
    (!L::any(in_window & farthest.below(in_front))).then_some(1.0)
}

/// How far the caster in one texel lies in front of the receiver's plane. `offset` is in texels.
#[inline(always)]
pub(crate) fn caster_ahead<L: Lanes>(
    shadow: &Shadow,
    maps: &[u32],
    receiver: &Receiver<L>,
    offset: [L; 2],
) -> L {
    let last = shadow.side as f32 - 1.0;
    let x = (receiver.place[0] + offset[0]).clamp(0.0, last).floor().nearest_int();
    let y = (receiver.place[1] + offset[1]).clamp(0.0, last).floor() + receiver.first_row;
    let index = y.nearest_int() * shadow.side as i32 + x;
    let caster = L::with_bits(word_at(&maps[shadow.start as usize..], index));
    let plane = receiver.depth + (offset[0] * receiver.slope[0] + offset[1] * receiver.slope[1]);
    L::select(caster.above(0.0), caster - plane, caster)
}
