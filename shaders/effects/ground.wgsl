// An unseen floor that shows only the light that the model takes from it.
// Twin: `src/stages/effects/ground.rs`.

const GROUND_CORE: f32 = 0.625;
const ZENITH: f32 = 1024.0;
const HORIZON_TAPS = GROUND_DIRECTIONS * GROUND_STEPS;

fn hidden_sky(first_tap: u32, texel: vec2i) -> f32 {
    let ground = globals.effects.ground;
    let k = ground.height_from_depth;
    let below_start = ground.heights_start + ground.side * ground.side;
    var next = first_tap;
    var sum = 0.0;
    for (var direction = 0u; direction < GROUND_DIRECTIONS; direction++) {
        var highest = 0.0;
        var lowest = ZENITH;
        for (var turn = 0u; turn < GROUND_STEPS; turn++) {
            let tap = tap_at(next);
            next++;
            let at = texel + tap.offset;
            let top = bitcast<f32>(texel_or(shadow_maps, ground.heights_start, at, 0u));
            let bottom = bitcast<f32>(texel_or(shadow_maps, below_start, vec2i(at.x, i32(ground.side) - 1 - at.y), 0u));
            highest = max(highest, (top * k.x + k.y) * tap.inverse);
            lowest = select(lowest, min(lowest, (bottom * k.z + k.w) * tap.inverse), bottom > 0.0);
        }
        let high = min(highest, ZENITH);
        let low = max(lowest, 0.0);
        sum += max(1.0 / (low * low + 1.0) - 1.0 / (high * high + 1.0), 0.0);
    }
    return sum * (1.0 / f32(GROUND_DIRECTIONS));
}

fn soft_shadow(shadow: Shadow, first_tap: u32, position: vec3f) -> f32 {
    let receiver = make_receiver(shadow, position, vec3f(0.0, 0.0, 1.0));
    let widest = f32(shadow.side) * 0.0625;
    let unit = 1.0 / f32(DISC_RADIUS);
    let search = clamp((1.0 - receiver.depth) * shadow.spread, 2.0, widest) * unit;
    var gaps = 0.0;
    var found = 0u;
    for (var turn = 0u; turn < DISC_TAPS; turn++) {
        let tap = tap_at(first_tap + turn);
        let radius = search * (tap.squared * tap.inverse * unit);
        let ahead = caster_ahead(shadow, receiver, radius * vec2f(tap.offset));
        gaps += max(ahead, 0.0);
        found += u32(ahead > 0.0);
    }
    if found == 0u {
        return 0.0;
    }
    let radius = clamp(gaps / f32(found) * shadow.spread, 1.0, widest) * unit;
    var blocked = 0u;
    for (var turn = 0u; turn < DISC_TAPS; turn++) {
        blocked += u32(caster_ahead(shadow, receiver, radius * vec2f(tap_at(first_tap + turn).offset)) > 0.0);
    }
    return f32(blocked) * (1.0 / f32(DISC_TAPS));
}

fn light_ground(texel: vec2i) -> u32 {
    let ground = globals.effects.ground;
    let middle = f32(ground.side) * 0.5;
    let x = f32(texel.x) + 0.5 - middle;
    let y = middle - 0.5 - f32(texel.y);
    let outward = sqrt(x * x + y * y) / (middle - 4.0);
    let inward = saturate((1.0 - outward) * (1.0 / (1.0 - GROUND_CORE)));
    if inward <= 0.0 {
        return pack_texel(1.0, 0.0);
    }

    let first_tap = u32(texel.y) % TAP_PERIOD * (HORIZON_TAPS + DISC_TAPS);
    var total = ground.open_light;
    var lost = 0.0;
    if at_run_time(ground.occluded != 0u) {
        lost = hidden_sky(first_tap, texel) * ground.open_light;
    }
    let position = vec3f(x * ground.texel, y * ground.texel, 0.0);
    for (var index = 0u; at_run_time(index < globals.light_count); index++) {
        let light = globals.lights[index];
        let shadow = globals.effects.shadows[index];
        var reached = vec4f(light.position.xyz, 1.0);
        if shadow.kind != SHADOW_PARALLEL {
            reached = attenuate(light, position);
        }
        let arriving = max(reached.z, 0.0) * reached.w * light.color.r;
        total += arriving;
        lost += arriving * soft_shadow(shadow, first_tap + HORIZON_TAPS, position);
    }
    let fade = inward * inward * (3.0 - 2.0 * inward);
    return pack_texel(1.0, saturate(lost / max(total, TINY) * fade) * 255.0);
}

fn apply_pixel_row(row: vec4f, pixel: vec2f) -> f32 {
    return pixel.x * row.x + pixel.y * row.y + row.z;
}

fn ground_shade(pixel: vec2f) -> f32 {
    let rows = globals.effects.ground.texel_from_pixel;
    let side = globals.effects.ground.side;
    let w = apply_pixel_row(rows[2], pixel);
    let shrink = 1.0 / max(w, 0x1p-20f);
    let place = vec2f(apply_pixel_row(rows[0], pixel), apply_pixel_row(rows[1], pixel)) * shrink;
    let on_ground = (min(w, min(place.x, place.y)) > 0.0) & (max(place.x, place.y) < f32(side));
    let quad = quad_at(ground_image, vec2u(side), place);
    let upper_row = mix(amount_in(quad.words.x), amount_in(quad.words.y), quad.fraction.x);
    let lower_row = mix(amount_in(quad.words.z), amount_in(quad.words.w), quad.fraction.x);
    return select(0.0, saturate(mix(upper_row, lower_row, quad.fraction.y) * (1.0 / 255.0)), on_ground);
}

fn darken(shading: f32) -> vec4f {
    let color = globals.background;
    return vec4f(color.rgb * (1.0 - shading), color.a + shading * (1.0 - color.a));
}

fn backdrop(pixel: vec2f) -> vec4f {
    if GROUND {
        return darken(ground_shade(pixel));
    }
    return globals.background;
}
