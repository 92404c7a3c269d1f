// Division that rounds down. Drivers disagree on dividing negative numbers, so none is divided.
fn floor_divide(numerator: i32, denominator: i32) -> i32 {
    let mirror = numerator >> 31u;
    return i32(u32(numerator ^ mirror) / u32(denominator)) ^ mirror;
}
