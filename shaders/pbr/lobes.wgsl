// The lobes that glTF's extensions add to the metallic-roughness base, and the values that set them.
// Twins: `src/stages/pbr/lobes.rs`, and for `Pbr`, `src/model/materials/slots.rs`.

struct Pbr {
    metallic: f32,
    roughness: f32,
    specular_strength: f32,
    padding: u32,
    absorption: vec3f,
    transmission: f32,
    sheen: vec3f,
    sheen_roughness: f32,
    coat: f32,
    coat_roughness: f32,
    coat_padding: vec2u,
}

// No twin: in Rust it is a field.
fn pbr_of(material: Material) -> Pbr {
    let row = material.first_row + FIRST_PBR_ROW;
    let base = floats_in(row);
    let glass = floats_in(row + 1u);
    let sheen = floats_in(row + 2u);
    let coat = floats_in(row + 3u);
    return Pbr(base.x, base.y, base.z, 0u, glass.xyz, glass.w, sheen.xyz, sheen.w, coat.x, coat.y, vec2u());
}

const PLAIN_F0: f32 = 0.04;

struct Coat {
    share: f32,
    roughness: f32,
    normal: vec3f,
}

fn coat_at(inputs: Inputs, to_eye: vec3f) -> Coat {
    let pbr = pbr_of(inputs.material);
    let normal = mapped_normal(inputs, COAT_NORMAL_MAP);
    let fresnel = schlick(facing_cosine(normal, to_eye)) * (1.0 - PLAIN_F0) + PLAIN_F0;
    let share = mapped_value(inputs, pbr.coat, COAT_MAP) * fresnel;
    return Coat(share, mapped_value(inputs, pbr.coat_roughness, COAT_ROUGHNESS_MAP), normal);
}

fn coat_direct(coat: Coat, toward: Directions) -> f32 {
    let at = angles(coat.normal, toward);
    return ggx(at, coat.roughness) * at.n_dot_l * coat.share;
}

fn coat_environment(coat: Coat, to_eye: vec3f) -> vec3f {
    return mirrored(coat.normal, to_eye, coat.roughness) * coat.share;
}

const LEAST_SHEEN_ROUGHNESS = 0.07;

struct Sheen {
    color: vec3f,
    roughness: f32,
    albedo: f32,
}

fn sheen_at(inputs: Inputs, n_dot_v: f32) -> Sheen {
    let pbr = pbr_of(inputs.material);
    let roughness = mapped_value(inputs, pbr.sheen_roughness, SHEEN_ROUGHNESS_MAP);
    return Sheen(mapped_color(inputs, pbr.sheen, SHEEN_MAP), roughness, albedos(n_dot_v, roughness).sheen);
}

fn charlie(at: Angles, wanted_roughness: f32) -> f32 {
    let roughness = max(wanted_roughness, LEAST_SHEEN_ROUGHNESS);
    let exponent = 0.5 / (roughness * roughness);
    let fibres = exponential(max(logarithm(clamp(at.sin2_h, TINY, 1.0)) * exponent, -40.0));
    return (exponent + 1.0) * fibres / (4.0 * (at.n_dot_l + at.n_dot_v - at.n_dot_l * at.n_dot_v));
}

const FROSTING = 0.75;

// What comes back out diffusely, and what passes straight through.
fn transmit(inputs: Inputs, color: vec3f, roughness: f32) -> array<vec3f, 2> {
    let pbr = pbr_of(inputs.material);
    let transmission = mapped_value(inputs, pbr.transmission, TRANSMISSION_MAP);
    let halvings = -mapped_value(inputs, 1.0, THICKNESS_MAP) * pbr.absorption;
    let left = vec3f(exponential(halvings.x), exponential(halvings.y), exponential(halvings.z));
    let entering = color * left * transmission;
    let scattered = entering * (roughness * roughness * FROSTING);
    return array(color * (1.0 - transmission) + scattered, entering - scattered);
}
