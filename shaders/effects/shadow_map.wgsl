// Shadow maps (Williams, 1978), read with percentage-closer filtering (Reeves, Salesin and Cook,
// 1987). Twin: `src/stages/effects/shadow_map.rs`.

const SHADOW_TAPS = 6u;
const TENT_STEPS: f32 = 64.0;
const TENT_SUM: f32 = 9.0 * TENT_STEPS;
const SHADOW_BIAS: f32 = 1.0;
const SHADOW_GRAZING: f32 = 1.0 / 32.0;
const NEAREST_TO_LIGHT: f32 = 1.0 / 65536.0;

struct Receiver {
    place: vec2f,
    first_row: u32,
    depth: f32,
    slope: vec2f,
    step: f32,
}

fn axis_last(vector: vec3f, is_x: bool, is_y: bool) -> vec3f {
    return select(select(vector, vector.zxy, is_y), vector.yzx, is_x);
}

fn make_receiver(shadow: Shadow, position_view: vec3f, normal_view: vec3f) -> Receiver {
    let rows = shadow.light_from_view;
    var position = linear_map(rows, position_view) + vec3f(rows[0].w, rows[1].w, rows[2].w);
    var normal = linear_map(rows, normal_view);
    var face = 0u;
    if shadow.kind == SHADOW_CUBE {
        let size = abs(position);
        let is_x = size.x > max(size.y, size.z);
        let is_y = size.y > size.z;
        position = axis_last(position, is_x, is_y);
        normal = axis_last(normal, is_x, is_y);
        let backward = position.z < 0.0;
        face = select(select(4u, 2u, is_y), 0u, is_x) + u32(backward);
        let flip = select(vec3f(1.0), vec3f(-1.0, 1.0, -1.0), backward);
        position *= flip;
        normal *= flip;
    }

    let parallel = shadow.kind == SHADOW_PARALLEL;
    let texel = 1.0 / shadow.scale;
    let width = select(max(position.z, NEAREST_TO_LIGHT) * texel, texel, parallel);
    position += normal * (width * SHADOW_BIAS);
    let shrink = select(1.0 / max(position.z, NEAREST_TO_LIGHT), 1.0, parallel);
    let along = select(shrink, position.z, parallel);
    let facing = select(-dot(normal, position) * shrink, -normal.z, parallel);
    let toward_light = shrink * (texel * abs(shadow.depth.x));
    let tilt = -toward_light / max(facing, SHADOW_GRAZING);
    let middle = f32(shadow.side / 2u);
    let depth = along * shadow.depth.x + shadow.depth.y + toward_light * SHADOW_BIAS;
    let place = position.xy * shrink * shadow.scale + middle;
    return Receiver(place, face * shadow.side, depth, normal.xy * tilt, toward_light);
}

struct Tent {
    first: u32,
    peak: f32,
}

// Twin: `Tent::at`.
fn tent_at(place: f32, side: u32) -> Tent {
    let from_centre = clamp(place - 0.5, 2.0, f32(side - 4u));
    let first = floor(from_centre) - 2.0;
    return Tent(u32(first), floor((from_centre - first) * TENT_STEPS));
}

// The weight, and the rise. Twin: `Tent::tap`.
fn tent_tap(tent: Tent, tap: u32, slope: f32) -> vec2f {
    let offset = f32(tap) * TENT_STEPS - tent.peak;
    return vec2f(3.0 * TENT_STEPS - abs(offset), max(offset * (1.0 / TENT_STEPS) * slope, 0.0));
}

fn filter_shadow(shadow: Shadow, receiver: Receiver) -> f32 {
    let across = tent_at(receiver.place.x, shadow.side);
    let down = tent_at(receiver.place.y, shadow.side);
    let depth = max(receiver.depth, 0.0);
    let ramp = 1.0 / receiver.step;
    let first = shadow.start + (down.first + receiver.first_row) * shadow.side + across.first;
    var blocked = 0.0;
    for (var row = 0u; row < SHADOW_TAPS; row++) {
        let row_tap = tent_tap(down, row, receiver.slope.y);
        var in_row = 0.0;
        for (var column = 0u; column < SHADOW_TAPS; column++) {
            let tap = tent_tap(across, column, receiver.slope.x);
            let caster = bitcast<f32>(word_at(shadow_maps, first + row * shadow.side + column));
            let ahead = caster - (depth + row_tap.y + tap.y);
            in_row += saturate(ahead * ramp) * tap.x;
        }
        blocked += in_row * row_tap.x;
    }
    return max(1.0 - blocked * (1.0 / (TENT_SUM * TENT_SUM)), 0.0);
}

fn caster_ahead(shadow: Shadow, receiver: Receiver, offset: vec2f) -> f32 {
    let texel = vec2u(clamp(receiver.place + offset, vec2f(0.0), vec2f(f32(shadow.side - 1u))));
    let index = shadow.start + (texel.y + receiver.first_row) * shadow.side + texel.x;
    let caster = bitcast<f32>(word_at(shadow_maps, index));
    let plane = receiver.depth + (offset.x * receiver.slope.x + offset.y * receiver.slope.y);
    return select(0.0, caster - plane, caster > 0.0);
}
