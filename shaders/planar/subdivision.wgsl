// Clips a line by halving it, with one invocation for each end.
// Twin: `src/planar/clip/subdivision.rs`.

// Whether a point was found, the point, and the number of halvings.
const SUMMARY = 6u;
// The piece, its midpoint and the outcode.
const HALVING = 13u;

@compute @workgroup_size(2)
fn search_both_ends(@builtin(global_invocation_id) id: vec3u) {
    let window = take_window();
    let start = take_point();
    let finish = take_point();
    let tolerance = take_double();
    var near = select(finish, start, id.x == 1u);
    var far = select(start, finish, id.x == 1u);

    let summary_at = id.x * (SUMMARY + HALVING * MAX_HALVINGS);
    write_at = summary_at + SUMMARY;
    var found = true;
    var halvings = 0u;
    loop {
        let near_code = outcode(window, near);
        let far_code = outcode(window, far);
        if far_code == 0u {
            near = far;
            break;
        }
        if (near_code & far_code) != 0u {
            found = false;
            break;
        }
        let gap = minus(far, near);
        let is_short = !less(tolerance, add(magnitude(gap.xy), magnitude(gap.zw)));
        let is_visible = near_code == 0u || halvings >= HALVINGS_TO_TOUCH;
        if (is_short && is_visible) || halvings == MAX_HALVINGS {
            break;
        }
        let midpoint = times(plus(near, far), HALF);
        let code = outcode(window, midpoint);
        put_point(near);
        put_point(far);
        put_point(midpoint);
        put(code);
        halvings++;
        if (code & far_code) != 0u {
            far = midpoint;
        } else {
            near = midpoint;
        }
    }
    write_at = summary_at;
    put(u32(found));
    put_point(between(near, window.low, window.high));
    put(halvings);
}
