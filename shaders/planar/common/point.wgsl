// Points of two doubles, x in xy and y in zw, and the boundaries that clipping tests them against.

alias Point = vec4u;

struct Boundary {
    origin: Point,
    inward: Point,
}

// 2^-44. Twin: `GRAZE` in `src/planar/clip/mod.rs`.
const GRAZE = ONE - Double(0u, 44u << 20u);

fn plus(a: Point, b: Point) -> Point {
    return Point(add(a.xy, b.xy), add(a.zw, b.zw));
}

fn minus(a: Point, b: Point) -> Point {
    return Point(sub(a.xy, b.xy), sub(a.zw, b.zw));
}

fn times(a: Point, factor: Double) -> Point {
    return Point(mul(a.xy, factor), mul(a.zw, factor));
}

fn dot_product(a: Point, b: Point) -> Double {
    return add(mul(a.xy, b.xy), mul(a.zw, b.zw));
}

fn perp_dot(a: Point, b: Point) -> Double {
    return sub(mul(a.xy, b.zw), mul(a.zw, b.xy));
}

// The point of the box from `a` to `b` that is nearest to `point`.
fn between(point: Point, a: Point, b: Point) -> Point {
    return Point(
        least(greatest(point.xy, least(a.xy, b.xy)), greatest(a.xy, b.xy)),
        least(greatest(point.zw, least(a.zw, b.zw)), greatest(a.zw, b.zw)),
    );
}

fn distance_inside(side: Boundary, point: Point) -> Double {
    return dot_product(side.inward, minus(point, side.origin));
}

// Whether an edge crosses a boundary, given how far inside its ends are.
fn crosses(first: Double, second: Double) -> bool {
    return less(least(first, second), ZERO) & less(ZERO, greatest(first, second));
}

// Where it crosses. The sum starts from the inside end, whichever way the edge runs.
fn cut(a: Point, b: Point, a_distance: Double, b_distance: Double) -> Point {
    let swap = less(a_distance, ZERO);
    let inside = select(a, b, swap);
    let depth = select(a_distance, b_distance, swap);
    let span = sub(depth, select(b_distance, a_distance, swap));
    let moved = times(minus(select(b, a, swap), inside), depth);
    return plus(inside, Point(div(moved.xy, span), div(moved.zw, span)));
}
