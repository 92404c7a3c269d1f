// Reads the images that passes make. Each is one long row of words, folded into a texture of
// TABLE_WIDTH columns. Twin: `src/stages/effects/image.rs`.

@group(0) @binding(BIND_SHADOW_MAPS) var shadow_maps: texture_2d<u32>;
@group(0) @binding(BIND_OCCLUSION) var occlusion_image: texture_2d<u32>;
@group(0) @binding(BIND_GROUND) var ground_image: texture_2d<u32>;
// What a filter reads, unless that is the shadow maps.
@group(0) @binding(BIND_SOURCE) var source_image: texture_2d<u32>;
@group(0) @binding(BIND_TAPS) var taps: texture_2d<u32>;

// No twin: in Rust an image is a slice.
fn word_cell(index: u32) -> vec2u {
    return vec2u(index % TABLE_WIDTH, index / TABLE_WIDTH);
}

fn word_at(words: texture_2d<u32>, index: u32) -> u32 {
    return textureLoad(words, word_cell(index), 0).x;
}

// A texel of an image of the filter's size that begins at word `start`.
// Twin: `Rows::run`.
fn texel_or(words: texture_2d<u32>, start: u32, texel: vec2i, outside: u32) -> u32 {
    let place = min(bitcast<vec2u>(texel), globals.size - 1u);
    let word = word_at(words, start + place.y * globals.size.x + place.x);
    return select(outside, word, all(place == bitcast<vec2u>(texel)));
}

// No twin: in Rust the taps are a slice.
fn tap_at(index: u32) -> Tap {
    let words = textureLoad(taps, word_cell(index), 0);
    return Tap(bitcast<vec2i>(words.xy), bitcast<f32>(words.z), bitcast<f32>(words.w));
}

struct Quad {
    words: vec4u,
    fraction: vec2f,
}

fn quad_at(words: texture_2d<u32>, size: vec2u, place: vec2f) -> Quad {
    let held = clamp(place - 0.5, vec2f(0.0), vec2f(size - 1u));
    let corner = min(floor(held), vec2f(size - 2u));
    let upper = u32(corner.y) * size.x + u32(corner.x);
    let lower = upper + size.x;
    return Quad(
        vec4u(word_at(words, upper), word_at(words, upper + 1u), word_at(words, lower), word_at(words, lower + 1u)),
        held - corner,
    );
}

fn pack_texel(distance: f32, amount: f32) -> u32 {
    return (bitcast<u32>(distance) & ~255u) | u32(nearest_int(amount));
}

fn distance_in(word: u32) -> f32 {
    return bitcast<f32>(word & ~255u);
}

fn amount_in(word: u32) -> f32 {
    return f32(i32(word & 255u));
}
