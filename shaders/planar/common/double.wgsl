// IEEE 754 double precision, worked in integers, so that every driver gives the bits of Rust's f64.
// Seven digits of f32 would not do for checking homework. Rounds to nearest even, and handles
// subnormals. A result may overflow to infinity, which can be compared but not computed with.

alias Double = vec2u;

const SIGN = 0x80000000u;
const ZERO = Double(0u, 0u);
const HALF = Double(0u, 0x3fe00000u);
const ONE = Double(0u, 0x3ff00000u);

// The magnitude is `digits * 2^(exponent - 1085)`. With the leading digit at bit 62, the exponent
// is the stored one, and ten bits are left below the 53 that are kept.
struct Unpacked {
    digits: Wide,
    exponent: i32,
}

fn magnitude(a: Double) -> Double {
    return Double(a.x, a.y & ~SIGN);
}

fn is_zero(a: Double) -> bool {
    return wide_is_zero(magnitude(a));
}

fn negate(a: Double) -> Double {
    return Double(a.x, a.y ^ SIGN);
}

// Shifts right, and sets the lowest bit if a 1 falls off, so that rounding still sees it.
fn shift_sticky(digits: Wide, places: u32) -> Wide {
    let n = min(places, 63u);
    let kept = shift_right(digits, n);
    return kept | Wide(u32(any(shift_left(kept, n) != digits)), 0u);
}

// Moves the leading digit to bit 62. Zero gets an exponent below every other.
fn normalized(digits: Wide, exponent: i32) -> Unpacked {
    let zeros = leading_zeros(digits);
    let moved = select(shift_left(digits, zeros - 1u), shift_sticky(digits, 1u), zeros == 0u);
    return Unpacked(moved, select(exponent + 1 - i32(zeros), -4096, wide_is_zero(digits)));
}

fn unpack(a: Double) -> Unpacked {
    let stored = (a.y >> 20u) & 0x7ffu;
    let digits = Wide(a.x, (a.y & 0xfffffu) | (min(stored, 1u) << 20u));
    return normalized(digits, i32(max(stored, 1u)) + 10);
}

fn pack(sign_bit: u32, digits: Wide, exponent: i32) -> Double {
    let value = normalized(digits, exponent);
    let stored = max(value.exponent, 1);
    let exact = shift_sticky(value.digits, u32(stored - value.exponent));
    let is_odd = (exact.x >> 10u) & 1u;
    let rounded = shift_right(wide_add(exact, Wide(0x1ffu + is_odd, 0u)), 10u);
    // The leading digit, and any carry out of it, adds to the exponent.
    let bits = Double(rounded.x, rounded.y + (u32(stored - 1) << 20u));
    return select(bits, Double(0u, 0x7ff00000u), stored >= 2047) | Double(0u, sign_bit & SIGN);
}

fn add(a: Double, b: Double) -> Double {
    let swap = wide_less(magnitude(a), magnitude(b));
    let large = unpack(select(a, b, swap));
    let small = unpack(select(b, a, swap));
    let aligned = shift_sticky(small.digits, u32(large.exponent - small.exponent));
    let opposed = (a.y ^ b.y) >= SIGN;
    let digits = select(wide_add(large.digits, aligned), wide_sub(large.digits, aligned), opposed);
    let sign_bit = select(select(a.y, b.y, swap), a.y & b.y, wide_is_zero(digits));
    return pack(sign_bit, digits, large.exponent);
}

fn sub(a: Double, b: Double) -> Double {
    return add(a, negate(b));
}

fn mul(a: Double, b: Double) -> Double {
    let left = unpack(a);
    let right = unpack(b);
    let p = left.digits;
    let q = right.digits;
    // The top half of the 128-bit product. Both factors are below 2^63, so `middle` cannot wrap.
    let low = wide_product(p.x, q.x);
    let crossed = wide_add(wide_product(p.x, q.y), wide_product(p.y, q.x));
    let middle = wide_add(crossed, Wide(low.y, 0u));
    let high = wide_add(wide_product(p.y, q.y), Wide(middle.y, 0u));
    let sticky = Wide(u32((low.x | middle.x) != 0u), 0u);
    return pack(a.y ^ b.y, high | sticky, left.exponent + right.exponent - 1021);
}

// One binary digit of long division. xy is the remainder, and zw the quotient.
fn divide_once(so_far: vec4u, divisor: Wide) -> vec4u {
    let fits = !wide_less(so_far.xy, divisor);
    let remainder = select(so_far.xy, wide_sub(so_far.xy, divisor), fits);
    return vec4u(shift_left(remainder, 1u), shift_left(so_far.zw, 1u) | Wide(u32(fits), 0u));
}

// `b` must not be zero.
fn div(a: Double, b: Double) -> Double {
    let top = unpack(a);
    let bottom = unpack(b);
    var so_far = vec4u(top.digits, 0u, 0u);
    // Two digits a turn, since lavapipe allows an invocation only 65,535 turns of all its loops.
    for (var turn = 0u; turn < 28u; turn++) {
        so_far = divide_once(divide_once(so_far, bottom.digits), bottom.digits);
    }
    let sticky = Wide(u32(!wide_is_zero(so_far.xy)), 0u);
    return pack(a.y ^ b.y, so_far.zw | sticky, top.exponent - bottom.exponent + 1030);
}

// An integer that sorts as the number does. Both zeros get the same one.
fn sort_key(a: Double) -> Wide {
    return select(a | Wide(0u, SIGN), wide_sub(Wide(), a), a.y >= SIGN);
}

fn less(a: Double, b: Double) -> bool {
    return wide_less(sort_key(a), sort_key(b));
}

fn least(a: Double, b: Double) -> Double {
    return select(a, b, less(b, a));
}

fn greatest(a: Double, b: Double) -> Double {
    return select(a, b, less(a, b));
}

fn from_int(n: i32) -> Double {
    return pack(bitcast<u32>(n), Wide(u32(abs(n)), 0u), 1085);
}

// For magnitudes below 2^31.
fn round_down(a: Double) -> i32 {
    let value = unpack(a);
    let places = u32(min(1085 - value.exponent, 63));
    let whole = shift_right(value.digits, places);
    let has_fraction = any(shift_left(whole, places) != value.digits);
    return select(i32(whole.x), -i32(whole.x) - i32(has_fraction), a.y >= SIGN);
}

fn round_up(a: Double) -> i32 {
    return -round_down(negate(a));
}

fn round_half_up(a: Double) -> i32 {
    return round_down(add(a, HALF));
}
