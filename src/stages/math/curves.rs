//! The logarithm and the power, as polynomials. Drivers' own versions differ in their last bits; sums
//! and products do not. The coefficients are minimax fits. Twin: `shaders/math/curves.wgsl`.

use super::lanes::Lanes;

/// `c[0] + c[1] x + ... + c[5] x^5`, grouped in pairs (Estrin) so that few steps wait for another.
#[inline(always)]
pub(crate) fn quintic<L: Lanes>(x: L, square: L, c: [f32; 6]) -> L {
    (x * c[1] + c[0]) + square * ((x * c[3] + c[2]) + square * (x * c[5] + c[4]))
}

/// The base-2 logarithm of a positive, normal number, to about 1e-5 of its value.
#[inline(always)]
pub(crate) fn logarithm<L: Lanes>(x: L) -> L {
    // Splits x into 2^exponent times a mantissa between sqrt(1/2), whose bits these are, and sqrt 2.
    let exponent = (x.bits() - 0x3f35_04f3) >> 23;
    let f = L::with_bits(x.bits() - (exponent << 23)) - 1.0;
    let c = [1.442_703, -0.721_223_5, 0.479_670_67, -0.365_855_63, 0.319_834, -0.211_540_49];
    L::from_ints(exponent) + f * quintic(f, f * f, c)
}

/// Two to the power `x`, for `x` from -100 to 100, to about 1e-5 of its value.
#[inline(always)]
pub(crate) fn exponential<L: Lanes>(x: L) -> L {
    let whole = x.nearest_int();
    let f = x - L::from_ints(whole);
    let slope = (f * 0.240_221_68 + 0.693_136_75) + (f * f) * (f * 0.009_676_052 + 0.055_838_35);
    L::with_bits((f * slope + 1.0).bits() + (whole << 23))
}

/// `x` to the power `n`, for `x` above 0 and at most 1.
#[inline(always)]
pub(crate) fn power<L: Lanes>(x: L, n: f32) -> L {
    exponential((logarithm(x) * n).max(-40.0))
}
