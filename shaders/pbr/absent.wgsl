// Stands in for physically based shading where no material takes it, since a driver would spend time
// compiling it before finding that out. It is never called, but keeps the bindings of all pipelines alike.

const TEXEL_SLOTS = CLASSIC_SLOTS;

@group(0) @binding(BIND_ENVIRONMENT) var hdr_texels: texture_2d<u32>;

fn radiance(inputs: Inputs, pixel: vec2f) -> Radiance {
    return Radiance(vec3f(), 0.0, textureDimensions(hdr_texels).x, vec3f());
}

fn sky_radiance(material: Material, to_eye: vec3f) -> vec3f {
    return vec3f();
}

struct Radiance {
    light: vec3f,
    alpha: f32,
    tint: u32,
    normal: vec3f,
}
