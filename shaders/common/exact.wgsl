// Float arithmetic that gives the same bits as Rust's on any driver whose `+` and `*` round to
// nearest even. Operands must be finite. The including shader defines `fn hidden_zero() -> u32`,
// which reads a zero from a buffer.

// The compiler cannot see through this, so it can neither fuse nor reorder the operations around it.
fn fence(x: f32) -> f32 {
    return bitcast<f32>(bitcast<u32>(x) ^ hidden_zero());
}

fn add(a: f32, b: f32) -> f32 {
    return fence(a + b);
}

fn sub(a: f32, b: f32) -> f32 {
    return fence(a - b);
}

fn mul(a: f32, b: f32) -> f32 {
    return fence(a * b);
}

// The 24-bit mantissa, with its leading one.
fn mantissa_of(bits: u32) -> u32 {
    return (bits & 0x7fffffu) | 0x800000u;
}

// a / b, correctly rounded; zero if that or `a` is subnormal. `b` must be normal.
// The driver's quotient is only an estimate. Its remainder is small, so the low 32 bits are enough
// to find it exactly, and it tells how far off the estimate was.
fn div(a: f32, b: f32) -> f32 {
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

// The square root of a positive normal number, correctly rounded in the same way.
fn root(x: f32) -> f32 {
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
    return bitcast<f32>(((((exponent + 127u) >> 1u) - 1u) << 23u) + u32(result));
}
