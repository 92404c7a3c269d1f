// Horizon-based ambient occlusion (Bavoil, Sainz and Dimitrov, 2008), weighted by the cosine as in
// Jimenez et al. (2016). Twin: `src/stages/effects/occlusion.rs`.

const FAR: f32 = 16777216.0;
const FAR_BITS = 0x4b800000u;
const LEAST_HORIZON: f32 = 1.0 / 64.0;
const PACKING: f32 = 1.0 / 8192.0;
const STRANGER: f32 = 1.0 / 1024.0;

fn texel_width(distance: f32) -> f32 {
    let texel = globals.effects.occlusion.texel;
    return max(distance * texel.x + texel.y, 0x1p-30f);
}

fn find_distances(texel: vec2i) -> u32 {
    let depth = bitcast<f32>(texel_or(source_image, 0u, texel, 0u));
    let k = globals.effects.occlusion.distance_from_depth;
    let distance = clamp((depth * k.x + k.y) / max(depth * k.z + k.w, TINY), 0.0, FAR);
    return select(FAR_BITS, bitcast<u32>(distance), depth > 0.0);
}

fn distance_at(texel: vec2i) -> f32 {
    return bitcast<f32>(texel_or(source_image, 0u, texel, FAR_BITS));
}

// The next distance to one side, and how much the surface bends there.
// Twin: part of `slope_at`.
fn slope_side(distance: f32, texel: vec2i, offset: vec2i) -> vec2f {
    let next = distance_at(texel + offset);
    let change = next - distance;
    let beyond = distance_at(texel + 2 * offset);
    let width = texel_width(next);
    let bend = change * 2.0 * texel_width(beyond) - (beyond - distance) * width;
    return vec2f(next, abs(bend) + abs(change) * width * (1.0 / 1024.0));
}

fn slope_at(distance: f32, texel: vec2i, offset: vec2i) -> f32 {
    let before = slope_side(distance, texel, -offset);
    let after = slope_side(distance, texel, offset);
    let backward = after.y > before.y;
    let change = select(after.x - distance, distance - before.x, backward);
    let steepest = globals.effects.occlusion.steepest;
    let next = select(after.x, before.x, backward);
    return clamp(select(FAR, change / texel_width(next), next < FAR), -steepest, steepest);
}

fn slopes_at(distance: f32, texel: vec2i) -> vec2f {
    return vec2f(slope_at(distance, texel, vec2i(1, 0)), slope_at(distance, texel, vec2i(0, 1)));
}

fn below_horizon(slope: f32, rise: f32) -> f32 {
    let surface = -slope / sqrt(slope * slope + 1.0);
    let cotangent = rise - slope;
    let sine = 1.0 / sqrt(cotangent * cotangent + 1.0);
    let middle = (surface + cotangent * sine) * 0.5;
    let at_middle = middle + slope * sqrt(max(1.0 - middle * middle, TINY));
    return (middle - surface) * (at_middle * 4.0 + rise * sine) * (2.0 / 3.0);
}

// Twin: part of `find_horizons` and of `smooth_texel`.
fn along_slopes(slope: vec2f, offset: vec2i) -> f32 {
    return slope.x * f32(offset.x) + slope.y * f32(offset.y);
}

fn find_horizons(texel: vec2i) -> u32 {
    let distance = distance_at(texel);
    if distance >= FAR {
        return FAR_BITS;
    }
    let slope = slopes_at(distance, texel);
    if max(abs(slope.x), abs(slope.y)) > globals.effects.occlusion.steepest * 0.75 {
        return pack_texel(distance, 0.0);
    }
    let squared_secant = slope.x * slope.x + slope.y * slope.y + 1.0;
    let cosine = 1.0 / sqrt(squared_secant);
    let range = texel_width(distance) * globals.effects.occlusion.range;
    let squared_range = range * range;
    let fading = -2.0 / squared_range;

    let pattern = vec2u(texel) % TAP_PERIOD;
    var next = (pattern.x * TAP_PERIOD + pattern.y) * OCCLUSION_DIRECTIONS * OCCLUSION_STEPS;
    var amount = 0.0;
    for (var direction = 0u; direction < OCCLUSION_DIRECTIONS; direction++) {
        var highest = squared_secant * LEAST_HORIZON;
        // That tap's height, width and weight.
        var its = vec3f(0.0, range, 0.0);
        for (var turn = 0u; turn < OCCLUSION_STEPS; turn++) {
            let tap = tap_at(next);
            next++;
            let other = distance_at(texel + tap.offset);
            let nearer = distance - other;
            let width = texel_width(other);
            let height = max(nearer + along_slopes(slope, tap.offset) * width, 0.0);
            let apart = nearer * nearer + width * width * tap.squared;
            let weight = min(min(apart, squared_range) * fading + 2.0, 1.0);
            let elevation = height * height / apart * weight;
            its = select(its, vec3f(height * tap.inverse, width, weight), elevation > highest);
            highest = max(highest, elevation);
        }
        let last = tap_at(next - 1u);
        let lost = below_horizon(along_slopes(slope, last.offset) * last.inverse, min(its.x / its.y, 1024.0));
        amount += max(lost * cosine * its.z - LEAST_HORIZON, 0.0);
    }
    amount = amount * globals.effects.occlusion.strength * (255.0 / f32(OCCLUSION_DIRECTIONS));
    return pack_texel(distance, clamp(amount, 0.0, 255.0));
}

fn strictness(distance: f32, leniency: f32) -> f32 {
    let tolerance = texel_width(distance) * globals.effects.occlusion.tolerance * leniency;
    return 1.0 / (tolerance + distance * PACKING);
}

// Twin: part of `smooth_texel` and of `ambient_visibility`.
fn likeness(word: u32, expected: f32, strict: f32) -> f32 {
    return 1.0 - abs(distance_in(word) - expected) * strict;
}

fn smooth_texel(texel: vec2i) -> u32 {
    let distance = distance_in(texel_or(source_image, 0u, texel, 0u));
    if distance >= FAR {
        return FAR_BITS;
    }
    let slope = slopes_at(distance, texel);
    let width = texel_width(distance);
    let strict = strictness(distance, (abs(slope.x) + abs(slope.y)) * 0.25 + 1.0);
    var amount = 0.0;
    var total = 0.0;
    for (var down = -2; down < 3; down++) {
        for (var across = -2; across < 3; across++) {
            let word = texel_or(source_image, 0u, texel + vec2i(across, down), FAR_BITS);
            let plane = distance + along_slopes(slope, vec2i(across, down)) * width;
            let share = (2 - abs(across) / 2) * (2 - abs(down) / 2);
            let weight = saturate(likeness(word, plane, strict) * 2.0) * f32(share);
            amount += amount_in(word) * weight;
            total += weight;
        }
    }
    return pack_texel(distance, amount / total);
}

fn ambient_visibility(along_axis: f32, facing: f32, pixel: vec2f) -> f32 {
    let place = pixel * globals.effects.occlusion.texels_per_pixel;
    let quad = quad_at(occlusion_image, globals.effects.occlusion.size, place);
    let distance = clamp(along_axis + globals.effects.occlusion.shift, 0.0, FAR);
    let strict = strictness(distance, 1.0 / max(facing, 0.125));
    let right = quad.fraction.x;
    let lower = quad.fraction.y;
    let left = 1.0 - right;
    let upper = 1.0 - lower;
    let a = max(likeness(quad.words.x, distance, strict), STRANGER) * (left * upper);
    let b = max(likeness(quad.words.y, distance, strict), STRANGER) * (right * upper);
    let c = max(likeness(quad.words.z, distance, strict), STRANGER) * (left * lower);
    let d = max(likeness(quad.words.w, distance, strict), STRANGER) * (right * lower);
    let upper_sum = amount_in(quad.words.x) * a + amount_in(quad.words.y) * b;
    let amount = upper_sum + amount_in(quad.words.z) * c + amount_in(quad.words.w) * d;
    return max(1.0 - amount / ((a + b + c + d) * 255.0), 0.0);
}
