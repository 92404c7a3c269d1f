// Joins fragments into a sample, and samples into a pixel. Colours are linear, with premultiplied
// alpha. Twin: `src/stages/classic/blend.rs`.

// Less alpha than half of an 8-bit step makes a hole, which also leaves depth alone.
fn premultiply(rgb: vec3f, straight_alpha: f32) -> vec4f {
    let alpha = select(0.0, min(straight_alpha, 1.0), straight_alpha > 1.0 / 512.0);
    return vec4f(rgb * alpha, alpha);
}

// Porter and Duff's "over" (1984).
fn over(front: vec4f, back: vec4f) -> vec4f {
    return front + back * (1.0 - front.a);
}

// The mean of as many samples as the frame has.
fn resolve(a: vec4f, b: vec4f, c: vec4f, d: vec4f) -> vec4f {
    if SAMPLES == 1u {
        return a;
    }
    return sample_share(a) + sample_share(b) + sample_share(c) + sample_share(d);
}

// Rounded to a multiple of 2^-22, so that shares add up exactly, in any order.
fn sample_share(color: vec4f) -> vec4f {
    return (color + 8.0 - 8.0) * 0.25;
}

// sRGB levels and straight alpha, from 0 to 255, not yet rounded. Twin: part of `encode_pixel`.
fn encode_levels(color: vec4f) -> vec4f {
    var rgb = color.rgb;
    var alpha = 255.0;
    if CLEAR_BACKGROUND {
        rgb = saturate(rgb * (1.0 / max(color.a, 1.0 / 4096.0)));
        alpha = color.a * 255.0;
    }
    return vec4f(encode_srgb(rgb), alpha);
}

// A pixel's four bytes, red lowest.
fn encode_pixel(color: vec4f) -> u32 {
    let levels = encode_levels(color);
    let low = nearest_int(levels.r) | (nearest_int(levels.g) << 8u);
    return u32(low | (nearest_int(levels.b) << 16u)) | (u32(nearest_int(levels.a)) << 24u);
}
