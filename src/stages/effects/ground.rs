//! An unseen floor that shows only the light that the model takes from it. It is no geometry: it
//! darkens the background. Twin: `shaders/effects/ground.wgsl`.
//!
//! Its light is worked out in a map of its own and not on the screen. So it takes in what the camera
//! cannot see, such as the underside of a car, and it is kept while the camera moves.

use super::image::{Rows, amount_in, lane_numbers, pack_texel, quad_at};
use super::shadow_map::{caster_ahead, make_receiver};
use crate::frame::*;
use crate::stages::classic::light::attenuate;
use crate::stages::math::{Lanes, Rgba, TINY, V3};

/// The ground fades out between this share of its radius and its rim.
pub(crate) const GROUND_CORE: f32 = 0.625;
/// A tangent that stands for straight up.
const ZENITH: f32 = 1024.0;

/// The share of the sky that the model hides. In each direction, it is taken to fill the angles
/// from the lowest point of its underside to the highest point of its top.
#[inline(always)]
fn hidden_sky<L: Lanes>(ground: &Ground, maps: &[u32], taps: &[Tap], like: L, at: [i32; 2]) -> L {
    let (size, words) = ([ground.side; 2], &maps[ground.heights_start as usize..]);
    let above = Rows::new(words, size);
    let below = Rows::new(&words[(ground.side * ground.side) as usize..], size);
    let ([a, b, c, d], zero) = (ground.height_from_depth, like.broadcast(0.0));
    let mut sum = zero;
    for direction in taps.chunks_exact(GROUND_STEPS as usize) {
        let (mut highest, mut lowest) = (zero, like.broadcast(ZENITH));
        for tap in direction {
            let (x, y) = (at[0] + tap.offset[0], at[1] + tap.offset[1]);
            let top = L::with_bits(above.run(like, [x, y], 0));
            // Seen from below, the rows come in the opposite order.
            let bottom = L::with_bits(below.run(like, [x, ground.side as i32 - 1 - y], 0));
            highest = highest.max((top * a + b) * tap.inverse);
            let tangent = lowest.min((bottom * c + d) * tap.inverse);
            lowest = L::select(bottom.above(0.0), tangent, lowest);
        }
        // The squared cosine of an angle is 1 / (1 + tan²).
        let (high, low) = (highest.clamp(0.0, ZENITH), lowest.max(0.0));
        sum = sum + (1.0 / (low * low + 1.0) - 1.0 / (high * high + 1.0)).max(0.0);
    }
    sum * (1.0 / GROUND_DIRECTIONS as f32)
}

/// The share of a light that the model blocks, with a penumbra that widens with the distance to the
/// caster (Fernando's percentage-closer soft shadows, 2005).
#[inline(always)]
fn soft_shadow<L: Lanes>(shadow: &Shadow, maps: &[u32], disc: &[Tap], position: V3<L>) -> L {
    let (zero, one) = (position.x.broadcast(0.0), position.x.broadcast(1.0));
    let receiver = make_receiver(shadow, position, V3::new(zero, zero, one));
    let (widest, unit) = (shadow.side as f32 * 0.0625, 1.0 / DISC_RADIUS as f32);
    let search = ((1.0 - receiver.depth) * shadow.spread).clamp(2.0, widest) * unit;
    let (mut gaps, mut found) = (zero, zero);
    for tap in disc {
        // Squaring the radius crowds the taps toward the middle, where a thin caster matters most.
        let radius = search * (tap.squared * tap.inverse * unit);
        let offset = [radius * tap.offset[0] as f32, radius * tap.offset[1] as f32];
        let ahead = caster_ahead(shadow, maps, &receiver, offset);
        gaps = gaps + ahead.max(0.0);
        found = found + L::select(ahead.above(0.0), 1.0, 0.0);
    }
    if !L::any(found.above(0.0)) {
        return zero;
    }
    let radius = (gaps / found.max(1.0) * shadow.spread).clamp(1.0, widest) * unit;
    let mut blocked = zero;
    for tap in disc {
        let offset = [radius * tap.offset[0] as f32, radius * tap.offset[1] as f32];
        let ahead = caster_ahead(shadow, maps, &receiver, offset);
        blocked = blocked + L::select(ahead.above(0.0), 1.0, 0.0);
    }
    L::select(found.above(0.0), blocked * (1.0 / DISC_TAPS as f32), zero)
}

/// How much of its light a texel of the ground loses. `globals` are those of the view from above.
#[inline(always)]
pub(crate) fn light_ground<L: Lanes>(
    globals: &Globals,
    maps: &[u32],
    taps: &[Tap],
    like: L,
    texel: [i32; 2],
) -> L::Ints {
    let (ground, zero, one) = (&globals.effects.ground, like.broadcast(0.0), like.broadcast(1.0));
    let middle = ground.side as f32 * 0.5;
    let x = lane_numbers(like) + (texel[0] as f32 + 0.5 - middle);
    let y = like.broadcast(middle - 0.5 - texel[1] as f32);
    // The rim lies a few texels inside the map, so that smoothing leaves its border clear.
    let outward = (x * x + y * y).sqrt() / (middle - 4.0);
    let inward = ((1.0 - outward) * (1.0 / (1.0 - GROUND_CORE))).saturate();
    if !L::any(inward.above(0.0)) {
        return pack_texel(one, zero);
    }

    let (horizon, disc) = taps.split_at((GROUND_DIRECTIONS * GROUND_STEPS) as usize);
    let (mut total, mut lost) = (like.broadcast(ground.open_light), zero);
    if ground.occluded != 0 {
        lost = hidden_sky(ground, maps, horizon, like, texel) * ground.open_light;
    }
    let position = V3::new(x * ground.texel, y * ground.texel, zero);
    let lights = globals.lights();
    for (light, shadow) in lights.iter().zip(&globals.effects.shadows) {
        let (mut to_light, mut share) = (V3::broadcast(like, &light.position), one);
        if shadow.kind != SHADOW_PARALLEL {
            (to_light, share) = attenuate(light, position);
        }
        let arriving = to_light.z.max(0.0) * share * light.color[0];
        total = total + arriving;
        lost = lost + arriving * soft_shadow(shadow, maps, disc, position);
    }
    let fade = inward * inward * (3.0 - 2.0 * inward);
    pack_texel(one, (lost / total.max(TINY) * fade).saturate() * 255.0)
}

#[inline(always)]
fn apply_pixel_row<L: Lanes>(row: &[f32; 4], pixel: [L; 2]) -> L {
    (pixel[0] * row[0] + pixel[1] * row[1]) + row[2]
}

/// How much the ground darkens the background at a pixel, from 0 to 1. There must be a ground.
#[inline(always)]
pub(crate) fn ground_shade<L: Lanes>(frame: &Frame, pixel: [L; 2]) -> L {
    let ground = &frame.globals.effects.ground;
    let ([u, v, w], side) = (&ground.texel_from_pixel, ground.side as f32);
    let (w, zero) = (apply_pixel_row(w, pixel), pixel[0].broadcast(0.0));
    let shrink = 1.0 / w.max(1.0 / 1_048_576.0);
    let place = [apply_pixel_row(u, pixel) * shrink, apply_pixel_row(v, pixel) * shrink];
    let on_ground = w.min(place[0]).min(place[1]).above(0.0) & place[0].max(place[1]).below(side);
    if !L::any(on_ground) {
        return zero;
    }
    let quad = quad_at(Rows::new(&frame.images[Image::Ground], [ground.side; 2]), place);
    let ([a, b, c, d], [right, lower]) = (quad.words, quad.fraction);
    let upper_row = amount_in::<L>(a).lerp(amount_in::<L>(b), right);
    let lower_row = amount_in::<L>(c).lerp(amount_in::<L>(d), right);
    L::select(on_ground, (upper_row.lerp(lower_row, lower) * (1.0 / 255.0)).saturate(), zero)
}

/// Black of this opacity, laid over the background.
#[inline(always)]
pub(crate) fn darken<L: Lanes>(globals: &Globals, shade: L) -> Rgba<L> {
    let Rgba { rgb, alpha } = Rgba::broadcast(shade, &globals.background);
    Rgba { rgb: rgb * (1.0 - shade), alpha: alpha + shade * (1.0 - globals.background[3]) }
}

/// The colour of a sample that shows no primitive.
#[inline(always)]
pub(crate) fn backdrop<L: Lanes>(frame: &Frame, pixel: [L; 2]) -> Rgba<L> {
    if !frame.globals.effects.ground.is_shown() {
        return Rgba::broadcast(pixel[0], &frame.globals.background);
    }
    darkened_backdrop(frame, pixel)
}

/// Twin: part of `backdrop`.
#[inline(never)]
fn darkened_backdrop<L: Lanes>(frame: &Frame, pixel: [L; 2]) -> Rgba<L> {
    pixel[0].kernel(
        #[inline(always)]
        || darken(&frame.globals, ground_shade(frame, pixel)),
    )
}
