// 64-bit integers, which WGSL lacks: x is the low word and y the high. Arithmetic wraps.

alias Wide = vec2u;

fn wide_add(a: Wide, b: Wide) -> Wide {
    let low = a.x + b.x;
    return Wide(low, a.y + b.y + u32(low < a.x));
}

fn wide_sub(a: Wide, b: Wide) -> Wide {
    return Wide(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn wide_product(a: u32, b: u32) -> Wide {
    let low = vec2u(a, b) & vec2u(0xffffu);
    let high = vec2u(a, b) >> vec2u(16u);
    let middle = wide_add(Wide(low.x * high.y, 0u), Wide(high.x * low.y, 0u));
    return wide_add(Wide(low.x * low.y, high.x * high.y), shift_left(middle, 16u));
}

// Compares without sign.
fn wide_less(a: Wide, b: Wide) -> bool {
    return (a.y < b.y) | ((a.y == b.y) & (a.x < b.x));
}

fn wide_is_zero(a: Wide) -> bool {
    return (a.x | a.y) == 0u;
}

fn leading_zeros(a: Wide) -> u32 {
    return select(31u - firstLeadingBit(a.y), 63u - firstLeadingBit(a.x), a.y == 0u);
}

// Both shifts take 0 to 63 places. A word cannot be shifted by 32, so the carry moves in two steps.
fn shift_left(a: Wide, places: u32) -> Wide {
    let n = places & 31u;
    let moved = Wide(a.x << n, (a.y << n) | ((a.x >> 1u) >> (31u - n)));
    return select(moved, Wide(0u, moved.x), places >= 32u);
}

fn shift_right(a: Wide, places: u32) -> Wide {
    let n = places & 31u;
    let moved = Wide((a.x >> n) | ((a.y << 1u) << (31u - n)), a.y >> n);
    return select(moved, Wide(moved.y, 0u), places >= 32u);
}
