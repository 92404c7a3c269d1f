// The sRGB curve, by which files and screens hold light. Polynomials stand in for its powers, as
// every machine works those out alike. Twin: `src/stages/classic/srgb.rs`.

// Linear light, from 0 to 1, as sRGB levels from 0 to 255.
fn encode_srgb(light: vec3f) -> vec3f {
    let c = array(-10.22838, 387.0839, -357.72858, 518.11395, -414.0889, 131.93045);
    let curved = vec3f(
        quintic(sqrt(light.r), light.r, c),
        quintic(sqrt(light.g), light.g, c),
        quintic(sqrt(light.b), light.b, c),
    );
    return select(curved, light * 3294.6, light < vec3f(0.0031308));
}

// An sRGB colour, from 0 to 1, as linear light.
fn decode_srgb(encoded: vec3f) -> vec3f {
    return vec3f(decode_channel(encoded.r), decode_channel(encoded.g), decode_channel(encoded.b));
}

fn decode_channel(x: f32) -> f32 {
    let c = array(0.0009207964, 0.032606848, 0.5208296, 0.66158146, -0.29888263, 0.082943894);
    return select(x * 0.07739938, quintic(x, x * x, c), x > 0.04045);
}
