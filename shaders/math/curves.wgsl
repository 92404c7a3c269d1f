// The logarithm and the power, as polynomials. Twin: `src/stages/math/curves.rs`.

fn quintic(x: f32, square: f32, c: array<f32, 6>) -> f32 {
    return (x * c[1] + c[0]) + square * ((x * c[3] + c[2]) + square * (x * c[5] + c[4]));
}

fn logarithm(x: f32) -> f32 {
    let exponent = (bitcast<i32>(x) - 0x3f3504f3) >> 23u;
    let f = bitcast<f32>(bitcast<i32>(x) - (exponent << 23u)) - 1.0;
    let c = array(1.442703, -0.7212235, 0.47967067, -0.36585563, 0.319834, -0.21154049);
    return f32(exponent) + f * quintic(f, f * f, c);
}

fn exponential(x: f32) -> f32 {
    let whole = nearest_int(x);
    let f = x - f32(whole);
    let slope = (f * 0.24022168 + 0.69313675) + (f * f) * (f * 0.009676052 + 0.05583835);
    return bitcast<f32>(bitcast<i32>(f * slope + 1.0) + (whole << 23u));
}

fn power(x: f32, n: f32) -> f32 {
    return exponential(max(logarithm(x) * n, -40.0));
}
