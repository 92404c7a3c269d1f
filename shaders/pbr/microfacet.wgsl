// Reflection from a rough surface. Each lobe is given times pi. Twin: `src/stages/pbr/microfacet.rs`.

const LEAST_ROUGHNESS = 0.05;

struct Directions {
    to_light: vec3f,
    to_eye: vec3f,
    halfway: vec3f,
}

fn directions(to_light: vec3f, to_eye: vec3f) -> Directions {
    return Directions(to_light, to_eye, safe_normalize(to_light + to_eye));
}

struct Angles {
    n_dot_l: f32,
    n_dot_v: f32,
    cos2_h: f32,
    sin2_h: f32,
}

fn angles(normal: vec3f, toward: Directions) -> Angles {
    let along = dot(normal, toward.halfway);
    let across = cross(normal, toward.halfway);
    let n_dot_l = saturate(dot(normal, toward.to_light));
    return Angles(n_dot_l, facing_cosine(normal, toward.to_eye), along * along, dot(across, across));
}

fn facing_cosine(normal: vec3f, to_eye: vec3f) -> f32 {
    return clamp(dot(normal, to_eye), 1.0 / 1024.0, 1.0);
}

fn schlick(cosine: f32) -> f32 {
    let rest = saturate(1.0 - cosine);
    return (rest * rest) * (rest * rest) * rest;
}

fn ggx(at: Angles, wanted_roughness: f32) -> f32 {
    let roughness = max(wanted_roughness, LEAST_ROUGHNESS);
    let alpha = roughness * roughness;
    let alpha2 = alpha * alpha;
    let spread = max(at.cos2_h * alpha2 + at.sin2_h, alpha2);
    let masking = at.n_dot_l * sqrt(at.n_dot_v * at.n_dot_v * (1.0 - alpha2) + alpha2)
        + at.n_dot_v * sqrt(at.n_dot_l * at.n_dot_l * (1.0 - alpha2) + alpha2);
    return 0.5 * alpha2 / (spread * spread * masking);
}
