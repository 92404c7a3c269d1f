// Filters a material's textures with the hardware's samplers.

@group(0) @binding(BIND_TEXTURES + 0u) var texture_0: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 1u) var texture_1: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 2u) var texture_2: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 3u) var texture_3: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 4u) var texture_4: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 5u) var texture_5: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 6u) var texture_6: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 7u) var texture_7: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 8u) var texture_8: texture_2d<f32>;
@group(0) @binding(BIND_TEXTURES + 9u) var texture_9: texture_2d<f32>;
@group(0) @binding(BIND_SAMPLERS + 0u) var sampler_0: sampler;
@group(0) @binding(BIND_SAMPLERS + 1u) var sampler_1: sampler;
@group(0) @binding(BIND_SAMPLERS + 2u) var sampler_2: sampler;
@group(0) @binding(BIND_SAMPLERS + 3u) var sampler_3: sampler;
@group(0) @binding(BIND_SAMPLERS + 4u) var sampler_4: sampler;
@group(0) @binding(BIND_SAMPLERS + 5u) var sampler_5: sampler;
@group(0) @binding(BIND_SAMPLERS + 6u) var sampler_6: sampler;
@group(0) @binding(BIND_SAMPLERS + 7u) var sampler_7: sampler;
@group(0) @binding(BIND_SAMPLERS + 8u) var sampler_8: sampler;
@group(0) @binding(BIND_SAMPLERS + 9u) var sampler_9: sampler;

// The maps that are filtered take the texture units in the order of their slots.
override UNITS: u32 = countOneBits(USED_MAPS & ~SHARED_MAPS);

// The slots that are still to be filtered, as bits, and what they are filtered for.
struct Lookups {
    slots: u32,
    footprints: array<Footprint, 2>,
}

fn filter_next(texels: ptr<function, Texels>, due: ptr<function, Lookups>, texture: texture_2d<f32>, filtering: sampler) {
    let slot = firstTrailingBit((*due).slots);
    (*due).slots &= (*due).slots - 1u;
    let map = map_of(material_at(0u), slot);
    let footprint = footprint_for(map, (*due).footprints);
    var lod = level_of_detail(squared_step(textureDimensions(texture), map, footprint));
    // The sampler rounds this to the finest level, and still knows that the texture is minified.
    lod = select(lod, min(lod, 0.25), has_mode(map.modes, MAP_FINEST_LEVEL));
    (*texels)[slot] = textureSampleLevel(texture, filtering, map_point(map, footprint.uv), lod);
}

// WGSL cannot index textures, hence a line for each unit.
fn sample_maps(footprints: array<Footprint, 2>) -> Texels {
    var texels: Texels;
    var due = Lookups(USED_MAPS & ~SHARED_MAPS, footprints);
    if UNITS > 0u { filter_next(&texels, &due, texture_0, sampler_0); }
    if UNITS > 1u { filter_next(&texels, &due, texture_1, sampler_1); }
    if UNITS > 2u { filter_next(&texels, &due, texture_2, sampler_2); }
    if UNITS > 3u { filter_next(&texels, &due, texture_3, sampler_3); }
    if UNITS > 4u { filter_next(&texels, &due, texture_4, sampler_4); }
    if UNITS > 5u { filter_next(&texels, &due, texture_5, sampler_5); }
    if UNITS > 6u { filter_next(&texels, &due, texture_6, sampler_6); }
    if UNITS > 7u { filter_next(&texels, &due, texture_7, sampler_7); }
    if UNITS > 8u { filter_next(&texels, &due, texture_8, sampler_8); }
    if UNITS > 9u { filter_next(&texels, &due, texture_9, sampler_9); }
    share_texels(material_at(0u), &texels);
    return texels;
}
