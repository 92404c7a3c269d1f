// Float arithmetic that gives the same bits as Rust's on any driver whose `+` and `*` round to
// nearest even. Operands must be finite.
//
// No formula calls these functions. `src/backend/wgsl/exact.rs` replaces each operator and built-in of
// a shader by the one here that has its name and its operands' types; the digits only tell them apart.
// The shader defines `fn hidden_zero() -> u32`, which reads a zero from a buffer.

// The compiler cannot see through these, so it can neither fuse nor reorder the operations around them.
fn fence(x: f32) -> f32 { return bitcast<f32>(bitcast<u32>(x) ^ hidden_zero()); }
fn fence_2(v: vec2f) -> vec2f { return bitcast<vec2f>(bitcast<vec2u>(v) ^ vec2u(hidden_zero())); }
fn fence_3(v: vec3f) -> vec3f { return bitcast<vec3f>(bitcast<vec3u>(v) ^ vec3u(hidden_zero())); }
fn fence_4(v: vec4f) -> vec4f { return bitcast<vec4f>(bitcast<vec4u>(v) ^ vec4u(hidden_zero())); }

fn exact_add(a: f32, b: f32) -> f32 { return fence(a + b); }
fn exact_add_2(a: vec2f, b: vec2f) -> vec2f { return fence_2(a + b); }
fn exact_add_3(a: vec3f, b: vec3f) -> vec3f { return fence_3(a + b); }
fn exact_add_4(a: vec4f, b: vec4f) -> vec4f { return fence_4(a + b); }

fn exact_subtract(a: f32, b: f32) -> f32 { return fence(a - b); }
fn exact_subtract_2(a: vec2f, b: vec2f) -> vec2f { return fence_2(a - b); }
fn exact_subtract_3(a: vec3f, b: vec3f) -> vec3f { return fence_3(a - b); }
fn exact_subtract_4(a: vec4f, b: vec4f) -> vec4f { return fence_4(a - b); }

fn exact_multiply(a: f32, b: f32) -> f32 { return fence(a * b); }
fn exact_multiply_2(a: vec2f, b: vec2f) -> vec2f { return fence_2(a * b); }
fn exact_multiply_3(a: vec3f, b: vec3f) -> vec3f { return fence_3(a * b); }
fn exact_multiply_4(a: vec4f, b: vec4f) -> vec4f { return fence_4(a * b); }
fn exact_multiply_2_1(a: vec2f, b: f32) -> vec2f { return fence_2(a * b); }
fn exact_multiply_3_1(a: vec3f, b: f32) -> vec3f { return fence_3(a * b); }
fn exact_multiply_4_1(a: vec4f, b: f32) -> vec4f { return fence_4(a * b); }
fn exact_multiply_1_2(a: f32, b: vec2f) -> vec2f { return fence_2(a * b); }
fn exact_multiply_1_3(a: f32, b: vec3f) -> vec3f { return fence_3(a * b); }
fn exact_multiply_1_4(a: f32, b: vec4f) -> vec4f { return fence_4(a * b); }

// WGSL leaves the order of a built-in's steps to the driver. These take them in Rust's order.
fn exact_dot_3(a: vec3f, b: vec3f) -> f32 {
    let products = fence_3(a * b);
    return fence(fence(products.x + products.y) + products.z);
}

fn exact_cross(a: vec3f, b: vec3f) -> vec3f { return fence_3(fence_3(a.yzx * b.zxy) - fence_3(a.zxy * b.yzx)); }
fn exact_mix(a: f32, b: f32, t: f32) -> f32 { return fence(a + fence(fence(b - a) * t)); }
fn exact_mix_3(a: vec3f, b: vec3f, t: f32) -> vec3f { return fence_3(a + fence_3(fence_3(b - a) * t)); }
fn exact_mix_4(a: vec4f, b: vec4f, t: f32) -> vec4f { return fence_4(a + fence_4(fence_4(b - a) * t)); }

// The 24-bit mantissa, with its leading one.
fn mantissa_of(bits: u32) -> u32 {
    return (bits & 0x7fffffu) | 0x800000u;
}

// a / b, correctly rounded; zero if that or `a` is subnormal. `b` must be normal.
// The driver's quotient is only an estimate. Its remainder is small, so the low 32 bits are enough
// to find it exactly, and it tells how far off the estimate was.
fn exact_divide(a: f32, b: f32) -> f32 {
    let a_bits = bitcast<u32>(a);
    let b_bits = bitcast<u32>(b);
    let divisor = mantissa_of(b_bits);
    let shift = u32(mantissa_of(a_bits) < divisor);
    let dividend = mantissa_of(a_bits) << shift;
    let reciprocal = 1.0 / f32(i32(divisor));
    var quotient = i32(f32(i32(dividend)) * reciprocal * 8388608.0);
    var remainder = bitcast<i32>((dividend << 23u) - u32(quotient) * divisor);
    let off_by = i32(round(f32(remainder) * reciprocal));
    quotient += off_by;
    remainder -= off_by * i32(divisor);
    // The remainder is now less than the divisor in size. No quotient lies halfway between floats.
    quotient += i32(2 * remainder > i32(divisor)) - i32(2 * remainder < -i32(divisor));
    let a_exponent = i32((a_bits >> 23u) & 0xffu);
    let exponent = a_exponent - i32((b_bits >> 23u) & 0xffu) - i32(shift) + 127;
    // The quotient's leading one adds one to the exponent, and carries if it was rounded up to 2^24.
    let size = min((u32(exponent - 1) << 23u) + u32(quotient), 0x7f7fffffu);
    let kept = select(size, 0u, a_exponent == 0 || exponent <= 0);
    return bitcast<f32>(kept | ((a_bits ^ b_bits) & 0x80000000u));
}

fn exact_divide_2(a: vec2f, b: vec2f) -> vec2f { return vec2f(exact_divide(a.x, b.x), exact_divide(a.y, b.y)); }
fn exact_divide_3(a: vec3f, b: vec3f) -> vec3f { return vec3f(exact_divide_2(a.xy, b.xy), exact_divide(a.z, b.z)); }

// The square root of zero or of a positive normal number, correctly rounded in the same way.
fn exact_sqrt(x: f32) -> f32 {
    let bits = bitcast<u32>(x);
    let exponent = bits >> 23u;
    let square = mantissa_of(bits) << (1u - (exponent & 1u));
    let estimate = sqrt(f32(i32(square)) * 8388608.0);
    var result = i32(estimate);
    let first_remainder = bitcast<i32>((square << 23u) - u32(result) * u32(result));
    result += i32(round(f32(first_remainder) * 0.5 / estimate));
    let remainder = bitcast<i32>((square << 23u) - u32(result) * u32(result));
    // (r + 1/2)^2 = r^2 + r + 1/4, and (r - 1/2)^2 = r^2 - r + 1/4.
    result += i32(remainder > result) - i32(remainder <= -result);
    return bitcast<f32>(select(((((exponent + 127u) >> 1u) - 1u) << 23u) + u32(result), 0u, x == 0.0));
}
