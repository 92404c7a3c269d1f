// Looks up prefiltered light from all around, and the albedos that weigh it. `gpu` too loads the
// texels and blends them itself. Twin: `src/stages/pbr/environment.rs`.

@group(0) @binding(BIND_ENVIRONMENT) var hdr_texels: texture_2d<u32>;

struct Albedos {
    whole: f32,
    grazing: f32,
    sheen: f32,
}

fn weigh_hdr(index: u32, weight: f32) -> vec3f {
    let word = textureLoad(hdr_texels, vec2u(index % HEAP_WIDTH, index / HEAP_WIDTH), 0).x;
    let scale = bitcast<f32>(((word >> 27u) + 103u) << 23u) * weight;
    return vec3f(vec3i((vec3u(word) >> vec3u(0u, 9u, 18u)) & vec3u(511u))) * scale;
}

fn look_up(start: u32, cells: u32, place: vec2f) -> vec3f {
    let side = f32(i32(cells));
    let x = saturate(place.x) * side;
    let y = saturate(place.y) * side;
    let left = min(floor(x), side - 1.0);
    let top = min(floor(y), side - 1.0);
    let across = x - left;
    let down = y - top;
    let upper = start + u32(i32(top)) * (cells + 1u) + u32(i32(left));
    let lower = upper + cells + 1u;
    let back = 1.0 - across;
    let up = 1.0 - down;
    return (weigh_hdr(upper, back * up) + weigh_hdr(upper + 1u, across * up))
        + (weigh_hdr(lower, back * down) + weigh_hdr(lower + 1u, across * down));
}

fn albedos(n_dot_v: f32, roughness: f32) -> Albedos {
    let found = look_up(0u, LEAST_CELLS, vec2f(n_dot_v, roughness));
    return Albedos(found.x, found.y, found.z);
}

fn octahedral(direction_view: vec3f) -> vec2f {
    let v = linear_map(globals.environment.panorama_from_view, direction_view);
    let scale = 0.5 / max(sum(abs(v)), TINY);
    let below = vec2f(max(-v.y, 0.0));
    return (v.xz + select(below, -below, v.xz < vec2f(0.0))) * scale + 0.5;
}

fn level_at(place: vec2f, level: u32) -> vec3f {
    let glossy = globals.environment.glossy_cells;
    let cells = select(globals.environment.mirror_cells, max((2u * glossy) >> level, LEAST_CELLS), level > 0u);
    let before = (ROUGHEST_LEVEL - level) * (glossy + 1u) * (glossy + 1u);
    return look_up(before + (LEAST_CELLS + 1u) * (LEAST_CELLS + 1u), cells, place);
}

fn level_for(roughness: f32) -> f32 {
    return roughness * (1.5 - 0.5 * roughness) * f32(ROUGHEST_LEVEL);
}

fn prefiltered(direction_view: vec3f, roughness: f32) -> vec3f {
    if (TRAITS & NO_PANORAMA) != 0u {
        return vec3f(0.0);
    }
    let place = octahedral(direction_view);
    let wanted = clamp(level_for(roughness), 0.0, f32(ROUGHEST_LEVEL));
    let level = u32(i32(wanted));
    return mix(level_at(place, level), level_at(place, min(level + 1u, ROUGHEST_LEVEL)), wanted - floor(wanted));
}

// `prefiltered` at a roughness of 1 needs only one level, which Rust finds out as it runs.
fn irradiance(normal: vec3f) -> vec3f {
    if (TRAITS & NO_PANORAMA) != 0u {
        return globals.environment.even;
    }
    return level_at(octahedral(normal), ROUGHEST_LEVEL) + globals.environment.even;
}

fn mirrored(normal: vec3f, to_eye: vec3f, roughness: f32) -> vec3f {
    let alpha = roughness * roughness;
    let mirror = reflection(normal, to_eye, dot(normal, to_eye));
    let direction = mix(mirror, normal, alpha * (0.5 * alpha + 0.5));
    return prefiltered(direction, roughness) + globals.environment.even;
}
