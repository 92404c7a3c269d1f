// Reads a material's values at one point: each is a factor times a map.
// Twin: `src/stages/pbr/inputs.rs`.

// A material, and all that it varies with at one point.
struct Inputs {
    material: Material,
    surface: Surface,
    // Its direction, and its handedness in `w`.
    tangent: vec4f,
    texels: Texels,
}

fn mapped_value(inputs: Inputs, factor: f32, slot: u32) -> f32 {
    let map = map_of(inputs.material, slot);
    let texel = inputs.texels[slot];
    let pair = select(texel.xy, texel.zw, map.channel >= 2u);
    let channel = select(pair.x, pair.y, (map.channel & 1u) != 0u);
    return select(factor, saturate((channel * map.gain + map.base) * factor), has_map(inputs.material, slot));
}

fn mapped_color(inputs: Inputs, factor: vec3f, slot: u32) -> vec3f {
    return apply_map(factor, inputs.material, slot, inputs.texels);
}

fn mapped_normal(inputs: Inputs, slot: u32) -> vec3f {
    let normal = inputs.surface.normal_view;
    let stored = 2.0 * inputs.texels[slot].rgb - 1.0;
    let direction = inputs.tangent.xyz;
    let tangent = safe_normalize(direction - normal * dot(normal, direction));
    let gain = map_of(inputs.material, slot).gain;
    let signed_gain = select(gain, -gain, inputs.tangent.w < 0.0);
    let weights = vec3f(stored.x * gain * inputs.surface.side, stored.y * signed_gain, stored.z);
    let turned = safe_normalize(weigh(weights, mat3x3f(tangent, cross(normal, tangent), normal)));
    return select(normal, turned, has_map(inputs.material, slot));
}
