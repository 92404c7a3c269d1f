// Filters mipmaps (Williams, 1983). `gpu` uses only the mapping and the level of
// detail, and leaves the filtering to the hardware. Twin: `src/stages/texture.rs`.

// All of a frame's textures as one long row of words. For each there is a word with its start, and one
// with its width and height; the texels follow. The row is folded into a texture array, which can be far
// larger than a buffer.
@group(0) @binding(BIND_HEAP) var heap: texture_2d_array<u32>;

struct Footprint {
    uv: vec2f,
    per_x: vec2f,
    per_y: vec2f,
}

// The shader is compiled for the first `MAP_COUNT` slots only.
alias Texels = array<vec4f, MAP_COUNT>;

// A paint's map and its texel. `slots_of` comes from `src/backend/wgsl/maps.rs`, and leaves the slots
// that the frame does not use blank, so that the code for them falls away.
struct Slot {
    is_used: bool,
    map: Map,
    texel: vec4f,
}

alias Slots = array<Slot, MAP_SLOTS>;

struct Texture {
    start: u32,
    size: vec2u,
}

struct Neighbours {
    first: u32,
    second: u32,
    weight: f32,
}

// No twin: in Rust each texture has its own texels.
fn heap_word(index: u32) -> u32 {
    let row = index / HEAP_WIDTH;
    return textureLoad(heap, vec2u(index % HEAP_WIDTH, row % HEAP_HEIGHT), row / HEAP_HEIGHT, 0).x;
}

fn map_direction(map: Map, uv: vec2f) -> vec2f {
    return vec2f(
        add(mul(uv.x, map.u_row.x), mul(uv.y, map.u_row.y)),
        add(mul(uv.x, map.v_row.x), mul(uv.y, map.v_row.y)),
    );
}

fn map_point(map: Map, uv: vec2f) -> vec2f {
    let turned = map_direction(map, uv);
    return vec2f(add(turned.x, map.u_row.z), sub(1.0, add(turned.y, map.v_row.z)));
}

fn squared_texels(map: Map, size: vec2f, step: vec2f) -> f32 {
    let turned = clamp(map_direction(map, step), vec2f(-2.0), vec2f(2.0));
    let across = mul(turned.x, size.x);
    let down = mul(turned.y, size.y);
    return add(mul(across, across), mul(down, down));
}

fn level_of_detail(map: Map, size: vec2f, footprint: Footprint) -> f32 {
    let longer = max(squared_texels(map, size, footprint.per_x), squared_texels(map, size, footprint.per_y));
    return mul(logarithm(max(longer, 1.0)), 0.5);
}

// No twin: Rust tests the bits in place.
fn has_mode(modes: u32, wanted: u32) -> bool {
    return (modes & (USED_MODES & wanted)) != 0u;
}

// Twin: part of `sample_maps`.
fn footprint_for(map: Map, footprints: array<Footprint, 2>) -> Footprint {
    if has_mode(map.modes, MAP_SECOND_UV) {
        return footprints[1];
    }
    return footprints[0];
}

// `axis` is 0 for u and 1 for v.
fn neighbours(coordinate: f32, texels: f32, modes: u32, axis: u32) -> Neighbours {
    let clamped = has_mode(modes, MAP_CLAMP_U << axis);
    let mirrored = has_mode(modes, MAP_MIRROR_U << axis);
    let onward = sub(coordinate, mul(floor(mul(coordinate, 0.5)), 2.0));
    var wrapped = select(sub(coordinate, floor(coordinate)), min(onward, sub(2.0, onward)), mirrored);
    wrapped = select(wrapped, saturate(coordinate), clamped);
    let place = sub(mul(wrapped, texels), 0.5);
    let first = floor(place);
    let last = texels - 1.0;
    return Neighbours(
        u32(select(first, select(last, 0.0, clamped | mirrored), first < 0.0)),
        u32(select(select(0.0, last, clamped | mirrored), first + 1.0, first < last)),
        sub(place, first),
    );
}

fn sharpen(weight: f32, modes: u32, lod: f32) -> f32 {
    let nearest = select(has_mode(modes, MAP_NEAREST_MAGNIFIED), has_mode(modes, MAP_NEAREST_MINIFIED), lod > 0.0);
    return select(weight, f32(weight >= 0.5), nearest);
}

// Twin: `unpack_channel`, for all four channels.
fn unpack_texel(index: u32, modes: u32) -> vec4f {
    let texel = unpack_color(heap_word(index));
    return select(texel, vec4f(decode_srgb(texel.rgb), texel.a), has_mode(modes, MAP_LINEAR));
}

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
    return lerp4(
        lerp4(unpack_texel(upper + across.first, modes), unpack_texel(upper + across.second, modes), weight),
        lerp4(unpack_texel(lower + across.first, modes), unpack_texel(lower + across.second, modes), weight),
        sharpen(down.weight, modes, lod),
    );
}

fn filter_texture(texture: Texture, modes: u32, point: vec2f, lod: f32) -> vec4f {
    let last = select(firstLeadingBit(max(texture.size.x, texture.size.y)), 0u, has_mode(modes, MAP_FINEST_LEVEL));
    let wanted = clamp(select(lod, floor(add(lod, 0.5)), has_mode(modes, MAP_NEAREST_LEVEL)), 0.0, f32(last));
    let toward_coarser = sub(wanted, floor(wanted));
    // As a loop, the second level costs nothing where the texture is magnified, even on a driver that
    // runs both sides of every branch.
    var texel = vec4f();
    var turn = 0u;
    loop {
        let at_level = bilinear(texture, modes, point, u32(wanted) + turn, lod);
        texel = select(lerp4(texel, at_level, toward_coarser), at_level, turn == 0u);
        turn++;
        if (turn == 2u) | (toward_coarser == 0.0) {
            break;
        }
    }
    return texel;
}

// Twin: `sample_maps`, for one map.
fn sample_map(map: Map, footprint: Footprint) -> vec4f {
    let size = heap_word(2u * map.texture + 1u);
    let texture = Texture(heap_word(2u * map.texture), vec2u(size & 0xffffu, size >> 16u));
    let lod = level_of_detail(map, vec2f(texture.size), footprint);
    return filter_texture(texture, map.modes, map_point(map, footprint.uv), lod);
}
