// Trilinear filtering of mipmaps (Williams, 1983). `gpu` uses only the mapping and the level of
// detail, and leaves the filtering to the hardware. Twin: `src/stages/texture.rs`.

// All of a frame's textures as one long row of words: for each a header of start, width and height,
// and then the texels. It is folded into a texture array, which can be far larger than a buffer.
@group(0) @binding(BIND_HEAP) var heap: texture_2d_array<u32>;

struct Footprint {
    uv: vec2f,
    per_x: vec2f,
    per_y: vec2f,
}

struct Texture {
    start: u32,
    size: vec2u,
}

struct Neighbours {
    first: u32,
    second: u32,
    weight: f32,
}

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

fn neighbours(coordinate: f32, texels: f32, clamped: bool) -> Neighbours {
    let wrapped = select(sub(coordinate, floor(coordinate)), saturate(coordinate), clamped);
    let place = sub(mul(wrapped, texels), 0.5);
    let first = floor(place);
    let last = texels - 1.0;
    return Neighbours(
        u32(select(first, select(last, 0.0, clamped), first < 0.0)),
        u32(select(select(0.0, last, clamped), first + 1.0, first < last)),
        sub(place, first),
    );
}

fn bilinear(texture: Texture, clamped: bool, point: vec2f, level: u32) -> vec4f {
    var start = texture.start;
    var size = texture.size;
    for (var passed = 0u; passed < level; passed++) {
        start += size.x * size.y;
        size = max(size >> vec2u(1u), vec2u(1u));
    }
    let across = neighbours(point.x, f32(size.x), clamped);
    let down = neighbours(point.y, f32(size.y), clamped);
    let upper = start + down.first * size.x;
    let lower = start + down.second * size.x;
    return lerp4(
        lerp4(unpack_color(heap_word(upper + across.first)), unpack_color(heap_word(upper + across.second)), across.weight),
        lerp4(unpack_color(heap_word(lower + across.first)), unpack_color(heap_word(lower + across.second)), across.weight),
        down.weight,
    );
}

fn trilinear(texture: Texture, clamped: bool, point: vec2f, wanted_lod: f32) -> vec4f {
    let last = firstLeadingBit(max(texture.size.x, texture.size.y));
    let lod = clamp(wanted_lod, 0.0, f32(last));
    let level = u32(lod);
    let coarser = bilinear(texture, clamped, point, min(level + 1u, last));
    return lerp4(bilinear(texture, clamped, point, level), coarser, sub(lod, floor(lod)));
}

fn sample_map(map: Map, footprint: Footprint) -> vec4f {
    let header = map.texture * 3u;
    let texture = Texture(heap_word(header), vec2u(heap_word(header + 1u), heap_word(header + 2u)));
    let lod = level_of_detail(map, vec2f(texture.size), footprint);
    return trilinear(texture, map.clamp != 0u, map_point(map, footprint.uv), lod);
}
