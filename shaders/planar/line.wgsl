// Finds the pixels of a line. Twin: `src/planar/line.rs`.

fn step_count(delta: vec2i) -> i32 {
    return max(abs(delta.x), abs(delta.y));
}

// One invocation for each pixel.
@compute @workgroup_size(GROUP)
fn dda(@builtin(global_invocation_id) id: vec3u) {
    let start = take_pixel();
    let delta = take_pixel();
    let rounding = take();
    let steps = step_count(delta);
    let k = i32(id.x);
    if k > steps {
        return;
    }
    write_at = 2u * id.x;
    put_int(round_fraction(start.x, k * delta.x, max(steps, 1), rounding));
    put_int(round_fraction(start.y, k * delta.y, max(steps, 1), rounding));
}

// Rounds `start + numerator / denominator`.
fn round_fraction(start: i32, numerator: i32, denominator: i32, rounding: u32) -> i32 {
    let whole = floor_divide(numerator, denominator);
    let below = start + whole;
    let past_half = 2 * (numerator - whole * denominator) - denominator;
    let half_goes_up = (rounding == HALF_AWAY_FROM_ZERO && below >= 0)
        || (rounding == HALF_EVEN && (below & 1) == 1)
        || rounding == HALF_UP;
    return below + i32(rounding != FLOOR && (past_half > 0 || (past_half == 0 && half_goes_up)));
}

// One invocation walks the line, since each decision follows from the one before.
@compute @workgroup_size(1)
fn bresenham() {
    var pixel = take_pixel();
    let delta = take_pixel();
    let tie = take();
    let size = abs(delta);
    let major = max(size.x, size.y);
    let minor = min(size.x, size.y);
    let diagonal = sign(delta);
    let axial = diagonal * select(vec2i(0, 1), vec2i(1, 0), size.x >= size.y);

    var decision = 2 * minor - major;
    for (var k = 0; k <= major; k++) {
        put_pixel(pixel);
        put_int(decision);
        if decision > 0 || (decision == 0 && tie == DIAGONAL) {
            pixel += diagonal;
            decision += 2 * (minor - major);
        } else {
            pixel += axial;
            decision += 2 * minor;
        }
    }
}
