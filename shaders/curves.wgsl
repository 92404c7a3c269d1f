// Logarithm, power and the sRGB curve, as polynomials. Twin: `src/stages/curves.rs`.

fn quintic(x: f32, square: f32, c: array<f32, 6>) -> f32 {
    let high = add(mul_add(x, c[3], c[2]), mul(square, mul_add(x, c[5], c[4])));
    return add(mul_add(x, c[1], c[0]), mul(square, high));
}

fn logarithm(x: f32) -> f32 {
    let exponent = (bitcast<i32>(x) - 0x3f3504f3) >> 23u;
    let f = sub(bitcast<f32>(bitcast<i32>(x) - (exponent << 23u)), 1.0);
    let c = array(1.442703f, -0.7212235f, 0.47967067f, -0.36585563f, 0.319834f, -0.21154049f);
    return add(f32(exponent), mul(f, quintic(f, mul(f, f), c)));
}

fn exponential(x: f32) -> f32 {
    let whole = nearest_int(x);
    let f = sub(x, f32(whole));
    let high = mul(mul(f, f), mul_add(f, 0.009676052f, 0.05583835f));
    let slope = add(mul_add(f, 0.24022168f, 0.69313675f), high);
    return bitcast<f32>(bitcast<i32>(mul_add(f, slope, 1.0)) + (whole << 23u));
}

fn power(x: f32, n: f32) -> f32 {
    return exponential(max(mul(logarithm(x), n), -40.0));
}

fn encode_srgb(linear_light: f32) -> f32 {
    let c = array(-10.22838f, 387.0839f, -357.72858f, 518.11395f, -414.0889f, 131.93045f);
    // Unlike Rust's square root, `root` does not take zero. That side is not selected.
    let curved = quintic(root(max(linear_light, TINY)), linear_light, c);
    return select(mul(linear_light, 3294.6f), curved, linear_light >= 0.0031308f);
}

fn decode_channel(encoded: f32) -> f32 {
    let c = array(0.0009207964f, 0.032606848f, 0.5208296f, 0.66158146f, -0.29888263f, 0.082943894f);
    let curved = quintic(encoded, mul(encoded, encoded), c);
    return select(mul(encoded, 0.07739938f), curved, encoded > 0.04045f);
}

fn decode_srgb(encoded: vec3f) -> vec3f {
    return vec3f(decode_channel(encoded.x), decode_channel(encoded.y), decode_channel(encoded.z));
}
