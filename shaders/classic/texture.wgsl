// Filters mipmaps (Williams, 1983), trilinearly unless a map's `MAP_` modes say otherwise. `gpu` uses
// only the mapping and the level of detail, and leaves the filtering to the hardware.
// Twin: `src/stages/classic/texture.rs`.

// Texture coordinates at a pixel, and their change from it to the next pixel in x and in y.
struct Footprint {
    uv: vec2f,
    per_x: vec2f,
    per_y: vec2f,
}

// `color`, times the colour of a slot's texel if the slot is used.
fn apply_map(color: vec3f, material: Material, slot: u32, texels: Texels) -> vec3f {
    let map = map_of(material, slot);
    let texel = texels[slot].rgb;
    let decoded = select(decode_srgb(texel), texel, has_mode(map.modes, MAP_LINEAR));
    return select(color, color * (decoded * map.gain + map.base), has_map(material, slot));
}

fn sample_map(texture: Texture, map: Map, footprint: Footprint) -> vec4f {
    let lod = level_of_detail(squared_step(texture.size, map, footprint));
    return trilinear(texture, map.modes, map_point(map, footprint.uv), lod);
}

// Blends the two levels whose texels are nearest in size to a pixel. As a loop, the second level costs
// nothing where the texture is magnified, even on a driver that runs both sides of every branch.
fn trilinear(texture: Texture, modes: u32, point: vec2f, lod: f32) -> vec4f {
    let levels = levels_for(texture, modes, lod);
    var color = vec4f();
    var turn = 0u;
    loop {
        let at_level = bilinear(texture, modes, point, levels.finer + turn, lod);
        color = select(mix(color, at_level, levels.toward_coarser), at_level, turn == 0u);
        turn++;
        if (turn == 2u) | (levels.toward_coarser == 0.0) {
            break;
        }
    }
    return color;
}

// Blends the four texels around a point in one level.
fn bilinear(texture: Texture, modes: u32, point: vec2f, level: u32, lod: f32) -> vec4f {
    var start = texture.start;
    var size = texture.size;
    for (var passed = 0u; passed < level; passed++) {
        start += size.x * size.y;
        size = max(size >> vec2u(1u), vec2u(1u));
    }
    let across = neighbours(point.x, f32(size.x), modes, 0u);
    let down = neighbours(point.y, f32(size.y), modes, 1u);
    let upper = start + down.first * size.x;
    let lower = start + down.second * size.x;
    let weight = sharpen(across.weight, modes, lod);
    return mix(
        mix(texel(upper + across.first, modes), texel(upper + across.second, modes), weight),
        mix(texel(lower + across.first, modes), texel(lower + across.second, modes), weight),
        sharpen(down.weight, modes, lod),
    );
}

// The place in the image, from 0 to 1 across and down it, before wrapping. v counts from the bottom.
fn map_point(map: Map, uv: vec2f) -> vec2f {
    let turned = map_direction(map, uv);
    return vec2f(turned.x + map.u_row.z, 1.0 - (turned.y + map.v_row.z));
}

fn map_direction(map: Map, uv: vec2f) -> vec2f {
    return vec2f(uv.x * map.u_row.x + uv.y * map.u_row.y, uv.x * map.v_row.x + uv.y * map.v_row.y);
}

// The square of how many texels a step of one pixel passes, in x or in y, whichever passes more.
fn squared_step(size: vec2u, map: Map, footprint: Footprint) -> f32 {
    return max(squared_texels(size, map, footprint.per_x), squared_texels(size, map, footprint.per_y));
}

fn squared_texels(size: vec2u, map: Map, step: vec2f) -> f32 {
    let texels = clamp(map_direction(map, step), vec2f(-2.0), vec2f(2.0)) * vec2f(size);
    return texels.x * texels.x + texels.y * texels.y;
}

// The mipmap level, zero or more, at which that step is at most one texel.
fn level_of_detail(squared_step: f32) -> f32 {
    return 0.5 * logarithm(max(squared_step, 1.0));
}

struct Levels {
    finer: u32,
    toward_coarser: f32,
}

fn levels_for(texture: Texture, modes: u32, lod: f32) -> Levels {
    let last = select(firstLeadingBit(max(texture.size.x, texture.size.y)), 0u, has_mode(modes, MAP_FINEST_LEVEL));
    let wanted = clamp(select(lod, floor(lod + 0.5), has_mode(modes, MAP_NEAREST_LEVEL)), 0.0, f32(last));
    return Levels(u32(wanted), wanted - floor(wanted));
}

// The texels on either side of a coordinate, and the weight of the second.
struct Neighbours {
    first: u32,
    second: u32,
    weight: f32,
}

// `axis` is 0 for u and 1 for v.
fn neighbours(coordinate: f32, texels: f32, modes: u32, axis: u32) -> Neighbours {
    let clamped = has_mode(modes, MAP_CLAMP_U << axis);
    let mirrored = has_mode(modes, MAP_MIRROR_U << axis);
    let onward = coordinate - 2.0 * floor(0.5 * coordinate);
    let repeated = select(coordinate - floor(coordinate), min(onward, 2.0 - onward), mirrored);
    let place = select(repeated, saturate(coordinate), clamped) * texels - 0.5;
    let first = floor(place);
    let last = texels - 1.0;
    return Neighbours(
        u32(select(first, select(last, 0.0, clamped | mirrored), first < 0.0)),
        u32(select(select(0.0, last, clamped | mirrored), first + 1.0, first < last)),
        place - first,
    );
}

// A neighbour's weight, which becomes all or nothing where `modes` ask for the nearest texel.
fn sharpen(weight: f32, modes: u32, lod: f32) -> f32 {
    let nearest = select(has_mode(modes, MAP_NEAREST_MAGNIFIED), has_mode(modes, MAP_NEAREST_MINIFIED), lod > 0.0);
    return select(weight, f32(weight >= 0.5), nearest);
}

fn texel(index: u32, modes: u32) -> vec4f {
    let stored = unpack_color(heap_word(index));
    return select(stored, vec4f(decode_srgb(stored.rgb), stored.a), has_mode(modes, MAP_LINEAR));
}
