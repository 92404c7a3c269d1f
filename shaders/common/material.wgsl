// Reads a material and its maps. The fields are documented in the twins, `src/frame/material.rs` and
// `src/frame/map.rs`.
//
// The back end defines `fn material_row(row) -> vec4u`, which reads the materials in rows of four words,
// and `ONE_MATERIAL`, which is true if each pipeline draws only one and so knows its flags and maps.

// Without the maps and `Pbr`, which `map_of` and `pbr_of` read where they are needed.
struct Material {
    diffuse: vec3f,
    opacity: f32,
    ambient: vec3f,
    width: f32,
    specular: vec3f,
    shininess: f32,
    emissive: vec3f,
    alpha_cutoff: f32,
    flags: Flags,
    used_maps: u32,
    shared_maps: u32,
    first_row: u32,
}

struct Map {
    u_row: vec3f,
    channel: u32,
    v_row: vec3f,
    padding: u32,
    base: f32,
    gain: f32,
    texture: u32,
    modes: u32,
}

const FIRST_MAP_ROW = 5u;
const FIRST_PBR_ROW = FIRST_MAP_ROW + 3u * MAP_SLOTS;

fn floats_in(row: u32) -> vec4f {
    return bitcast<vec4f>(material_row(row));
}

fn material_at(index: u32) -> Material {
    let row = index * MATERIAL_ROWS;
    let diffuse = floats_in(row);
    let ambient = floats_in(row + 1u);
    let specular = floats_in(row + 2u);
    let emissive = floats_in(row + 3u);
    let bits = select(material_row(row + 4u), vec4u(0xffffffffu), ONE_MATERIAL);
    return Material(
        diffuse.rgb, diffuse.w,
        either(ambient.rgb, diffuse.rgb, AMBIENT_AS_DIFFUSE), ambient.w,
        either(specular.rgb, specular.rrr, WHITE_HIGHLIGHTS), specular.w,
        either(emissive.rgb, vec3f(0.0), NO_EMISSION), emissive.w,
        bits.xy, bits.z & USED_MAPS, bits.w & SHARED_MAPS, row,
    );
}

// Whether it has one of these flags. The code for a flag that no material has is left out when the
// pipeline is compiled, and so is that for the lack of one that all have.
fn has(material: Material, flags: Flags) -> bool {
    let own = (material.flags.x & (USED_FLAGS_LOW & flags.x)) | (material.flags.y & (USED_FLAGS_HIGH & flags.y));
    return ((COMMON_FLAGS_LOW & flags.x) != 0u) | select(own != 0u, may_have(flags), ONE_MATERIAL);
}

fn has_map(material: Material, slot: u32) -> bool {
    return has_bit(USED_MAPS, slot) & has(material, TEXTURED) & (ONE_MATERIAL | has_bit(material.used_maps, slot));
}

fn has_mode(modes: u32, wanted: u32) -> bool {
    return (modes & (USED_MODES & wanted)) != 0u;
}

fn map_of(material: Material, slot: u32) -> Map {
    let row = material.first_row + FIRST_MAP_ROW + 3u * slot;
    let u = material_row(row);
    let v = material_row(row + 1u);
    let rest = material_row(row + 2u);
    let levels = bitcast<vec2f>(rest.xy);
    return Map(bitcast<vec3f>(u.xyz), u.w, bitcast<vec3f>(v.xyz), 0u, levels.x, levels.y, rest.z, rest.w);
}

// What a material's maps hold at one point, by slot.
alias Texels = array<vec4f, TEXEL_SLOTS>;

// A bit for each slot whose texture is filtered.
fn filtered_slots(material: Material) -> u32 {
    return select(0u, material.used_maps & ~material.shared_maps, has(material, TEXTURED));
}

override FIRST_SHARED: u32 = countTrailingZeros(SHARED_MAPS);
override AFTER_SHARED: u32 = 32u - countLeadingZeros(SHARED_MAPS);

// Gives each slot with `MAP_SHARED` the texel before it. The loop's bounds are constant, so it unrolls:
// to read at a varying index, lavapipe would copy the whole array.
fn share_texels(material: Material, texels: ptr<function, Texels>) {
    for (var slot = FIRST_SHARED; slot < AFTER_SHARED; slot++) {
        (*texels)[slot] = select((*texels)[slot], (*texels)[slot - 1u], has_bit(material.shared_maps, slot));
    }
}

// Of those in the first and the second set of texture coordinates, the one that a map uses.
fn footprint_for(map: Map, footprints: array<Footprint, 2>) -> Footprint {
    if has_mode(map.modes, MAP_SECOND_UV) {
        return footprints[1];
    }
    return footprints[0];
}

// All of a frame's textures as one long row of words. For each there is a word with its start, and one
// with its width and height; the texels follow. The row is folded into a texture array, which can be far
// larger than a buffer.
@group(0) @binding(BIND_HEAP) var heap: texture_2d_array<u32>;

struct Texture {
    start: u32,
    size: vec2u,
}

fn heap_word(index: u32) -> u32 {
    let row = index / HEAP_WIDTH;
    return textureLoad(heap, vec2u(index % HEAP_WIDTH, row % HEAP_HEIGHT), row / HEAP_HEIGHT, 0).x;
}

fn texture_of(map: Map) -> Texture {
    let size = heap_word(2u * map.texture + 1u);
    return Texture(heap_word(2u * map.texture), vec2u(size & 0xffffu, size >> 16u));
}
