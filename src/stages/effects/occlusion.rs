//! Horizon-based ambient occlusion (Bavoil, Sainz and Dimitrov, 2008), weighted by the cosine as in
//! Jimenez et al. (2016). It reads the depth that the camera sees, through a fixed table of taps.
//! Twin: `shaders/effects/occlusion.wgsl`.
//!
//! Each texel is treated as if it lay on the view axis. That shears space a little, but planes stay
//! planes, so none occludes itself.

use super::image::{Rows, amount_in, distance_in, pack_texel, quad_at};
use crate::frame::{OCCLUSION_DIRECTIONS, OCCLUSION_STEPS, Occlusion, Tap};
use crate::stages::math::{Lanes, TINY};

/// The distance of a texel that shows nothing.
pub(crate) const FAR: f32 = 16_777_216.0;
/// A horizon below 7 degrees counts for nothing, so the facets of a curved mesh do not show.
const LEAST_HORIZON: f32 = 1.0 / 64.0;
/// More than a distance loses, in proportion, when it is packed.
const PACKING: f32 = 1.0 / 8192.0;
/// What a texel of another surface weighs. It decides only where no texel shows the right one.
const STRANGER: f32 = 1.0 / 1024.0;

#[inline(always)]
fn texel_width<L: Lanes>(occlusion: &Occlusion, distance: L) -> L {
    (distance * occlusion.texel[0] + occlusion.texel[1]).max(1.0 / 1_073_741_824.0)
}

#[inline(always)]
pub(crate) fn find_distances<L: Lanes>(
    occlusion: &Occlusion,
    depths: Rows,
    like: L,
    texel: [i32; 2],
) -> L::Ints {
    let depth = L::with_bits(depths.run(like, texel, 0));
    let [a, b, c, d] = occlusion.distance_from_depth;
    let distance = ((depth * a + b) / (depth * c + d).max(TINY)).clamp(0.0, FAR);
    L::select(depth.above(0.0), distance, FAR).bits()
}

#[inline(always)]
fn distance_at<L: Lanes>(distances: Rows, like: L, texel: [i32; 2]) -> L {
    L::with_bits(distances.run(like, texel, FAR.to_bits()))
}

/// The change in distance for each texel's width in the direction `step`. It is taken on the side
/// where the surface goes on straighter, since an edge may lie on the other. With nothing on either
/// side, it is the steepest there is.
#[inline(always)]
fn slope_at<L: Lanes>(
    occlusion: &Occlusion,
    distances: Rows,
    distance: L,
    [x, y]: [i32; 2],
    step: [i32; 2],
) -> L {
    let mut sides = [[distance; 2]; 2];
    for (side, sign) in sides.iter_mut().zip([-1, 1]) {
        let [across, down] = [step[0] * sign, step[1] * sign];
        let next = distance_at(distances, distance, [x + across, y + down]);
        let beyond = distance_at(distances, distance, [x + 2 * across, y + 2 * down]);
        let (change, width) = (next - distance, texel_width(occlusion, next));
        let bend = change * 2.0 * texel_width(occlusion, beyond) - (beyond - distance) * width;
        // The small second term settles a tie, such as between two sides that both end.
        *side = [next, bend.abs() + change.abs() * width * (1.0 / 1024.0)];
    }
    let [[before, bend_before], [after, bend_after]] = sides;
    let backward = bend_after.above(bend_before);
    let change = L::select(backward, distance - before, after - distance);
    let next = L::select(backward, before, after);
    let slope = L::select(next.below(FAR), change / texel_width(occlusion, next), FAR);
    slope.clamp(-occlusion.steepest, occlusion.steepest)
}

/// The slopes across and down the image.
#[inline(always)]
fn slopes_at<L: Lanes>(
    occlusion: &Occlusion,
    distances: Rows,
    distance: L,
    at: [i32; 2],
) -> [L; 2] {
    [
        slope_at(occlusion, distances, distance, at, [1, 0]),
        slope_at(occlusion, distances, distance, at, [0, 1]),
    ]
}

/// The light that is lost in one direction on the screen, in which the surface has this `slope` and
/// the horizon's is less by `rise`. With c the cosine to the view axis, that is the integral of
/// 2 (c + slope sqrt(1 - c²)) from the surface to the horizon, here by Simpson's rule. The normal's
/// z is a factor that is left to the caller.
#[inline(always)]
fn below_horizon<L: Lanes>(slope: L, rise: L) -> L {
    let surface = -slope / (slope * slope + 1.0).sqrt();
    let cotangent = rise - slope;
    let sine = 1.0 / (cotangent * cotangent + 1.0).sqrt();
    let middle = (surface + cotangent * sine) * 0.5;
    let at_middle = middle + slope * (1.0 - middle * middle).max(TINY).sqrt();
    (middle - surface) * (at_middle * 4.0 + rise * sine) * (2.0 / 3.0)
}

#[inline(always)]
pub(crate) fn find_horizons<L: Lanes>(
    occlusion: &Occlusion,
    distances: Rows,
    taps: &[Tap],
    like: L,
    [x, y]: [i32; 2],
) -> L::Ints {
    let (distance, zero) = (distance_at(distances, like, [x, y]), like.broadcast(0.0));
    let shows = distance.below(FAR);
    if !L::any(shows) {
        return pack_texel(distance, zero);
    }
    let slope = slopes_at(occlusion, distances, distance, [x, y]);
    // Of a surface that is seen edge on, nothing is known.
    let is_edge_on = slope[0].abs().max(slope[1].abs()).above(occlusion.steepest * 0.75);
    let squared_secant = (slope[0] * slope[0] + slope[1] * slope[1]) + 1.0;
    let (cosine, least) = (1.0 / squared_secant.sqrt(), squared_secant * LEAST_HORIZON);
    let range = texel_width(occlusion, distance) * occlusion.range;
    let squared_range = range * range;
    let fading = -2.0 / squared_range;

    let mut sum = zero;
    for direction in taps.chunks_exact(OCCLUSION_STEPS as usize) {
        // The highest tap so far, by the squared sine of its angle above the surface.
        let (mut highest, mut its_height, mut its_width, mut its_weight) =
            (least, zero, range, zero);
        let mut along = zero;
        for &Tap { offset: [across, down], squared, inverse } in direction {
            let other = distance_at(distances, like, [x + across, y + down]);
            let (nearer, width) = (distance - other, texel_width(occlusion, other));
            along = slope[0] * across as f32 + slope[1] * down as f32;
            let height = (nearer + along * width).max(0.0);
            let apart = nearer * nearer + width * width * squared;
            // What is far in front casts nothing, which is what keeps halos away.
            let weight = (apart.min(squared_range) * fading + 2.0).min(1.0);
            let elevation = height * height / apart * weight;
            let is_higher = elevation.above(highest);
            highest = highest.max(elevation);
            its_height = L::select(is_higher, height * inverse, its_height);
            its_width = L::select(is_higher, width, its_width);
            its_weight = L::select(is_higher, weight, its_weight);
        }
        if L::any(its_weight.above(0.0)) {
            let slope = along * direction[direction.len() - 1].inverse;
            let lost = below_horizon(slope, (its_height / its_width).clamp(0.0, 1024.0));
            sum = sum + (lost * cosine * its_weight - LEAST_HORIZON).max(0.0);
        }
    }
    let amount = sum * occlusion.strength * (255.0 / OCCLUSION_DIRECTIONS as f32);
    let amount = L::select(is_edge_on, zero, amount.clamp(0.0, 255.0));
    pack_texel(distance, L::select(shows, amount, zero))
}

/// One over the difference in distance at which a texel belongs to another surface.
#[inline(always)]
fn strictness<L: Lanes>(occlusion: &Occlusion, distance: L, leniency: L) -> L {
    let tolerance = texel_width(occlusion, distance) * occlusion.tolerance * leniency;
    1.0 / (tolerance + distance * PACKING)
}

/// Averages 5x5 texels of one surface. The weights give each pattern of taps an equal share,
/// so no pattern is left.
#[inline(always)]
pub(crate) fn smooth_texel<L: Lanes>(
    occlusion: &Occlusion,
    raw: Rows,
    like: L,
    [x, y]: [i32; 2],
) -> L::Ints {
    let (own, zero) = (raw.run(like, [x, y], 0), like.broadcast(0.0));
    let distance: L = distance_in(own);
    if !L::any(distance.below(FAR)) {
        return own;
    }
    // The amounts in the low bits are too small to matter to a slope.
    let slope = slopes_at(occlusion, raw, distance, [x, y]);
    let width = texel_width(occlusion, distance);
    let steepness = (slope[0].abs() + slope[1].abs()) * 0.25 + 1.0;
    let strictness = strictness(occlusion, distance, steepness);
    let (mut sum, mut total) = (zero, zero);
    for down in -2..3i32 {
        for across in -2..3i32 {
            let word = raw.run(like, [x + across, y + down], FAR.to_bits());
            let plane = distance + (slope[0] * across as f32 + slope[1] * down as f32) * width;
            let likeness = 1.0 - (distance_in::<L>(word) - plane).abs() * strictness;
            let share = (2 - across.abs() / 2) * (2 - down.abs() / 2);
            let weight = (likeness * 2.0).saturate() * share as f32;
            (sum, total) = (sum + amount_in::<L>(word) * weight, total + weight);
        }
    }
    pack_texel(distance, L::select(distance.below(FAR), sum / total, zero))
}

/// The share of the light from all around that reaches what is seen at a pixel, from 0 to 1.
/// `distance` is along the view axis, and `facing` is the z of the normal in view space.
#[inline(always)]
pub(crate) fn ambient_visibility<L: Lanes>(
    occlusion: &Occlusion,
    words: &[u32],
    distance: L,
    facing: L,
    pixel: [L; 2],
) -> L {
    let ([scale_x, scale_y], one) = (occlusion.texels_per_pixel, distance.broadcast(1.0));
    let quad = quad_at(Rows::new(words, occlusion.size), [pixel[0] * scale_x, pixel[1] * scale_y]);
    let [a, b, c, d] = quad.words;
    if !L::any(amount_in::<L>(a | b | c | d).above(0.0)) {
        return one;
    }
    let distance = (distance + occlusion.shift).clamp(0.0, FAR);
    let strictness = strictness(occlusion, distance, 1.0 / facing.max(0.125));
    let [right, lower] = quad.fraction;
    let (left, upper) = (1.0 - right, 1.0 - lower);
    let shares = [left * upper, right * upper, left * lower, right * lower];
    let (mut sum, mut total) = (one.broadcast(0.0), one.broadcast(0.0));
    for (word, share) in quad.words.into_iter().zip(shares) {
        let likeness = 1.0 - (distance_in::<L>(word) - distance).abs() * strictness;
        let weight = likeness.max(STRANGER) * share;
        (sum, total) = (sum + amount_in::<L>(word) * weight, total + weight);
    }
    (1.0 - sum / (total * 255.0)).max(0.0)
}
