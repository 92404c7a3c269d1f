use std::sync::LazyLock;

use glam::{DVec2, IVec2, dvec2, ivec2};
use proptest::prelude::*;
use proptest::sample::select;

use super::Twins;
use super::source::*;
use super::words::words;
use crate::planar::antialias::Sampling;
use crate::planar::conic::{CircleStart, InitialDecision};
use crate::planar::fill::{Canvas, Connectivity, Region, ScanRules, XRule, YRule};
use crate::planar::line::{Rounding, Start, Tie};
use crate::planar::polygon::FillRule;
use crate::planar::tests::{convex_polygon, pixel, point, points, sorted, window};
use crate::planar::{Engine, MAX_EXTENT, MAX_VERTICES};

/// Every shader, assembled.
pub(crate) fn shader_sources() -> [String; 8] {
    [LINE, ANTIALIAS, CONIC, FILL, SCANLINE, SEED, OUTCODES, BOUNDARIES].map(assemble)
}

static WGSL: LazyLock<Engine> = LazyLock::new(|| Engine::compute().unwrap());

#[track_caller]
fn assert_same<T: PartialEq + std::fmt::Debug>(run: impl Fn(&Engine) -> crate::Result<T>) {
    assert_eq!(run(&WGSL).unwrap(), run(&Engine::cpu()).unwrap());
}

#[track_caller]
fn assert_same_region(canvas: &Canvas, seed: IVec2, region: Region, connectivity: Connectivity) {
    for fill in [Engine::seed_fill, Engine::scanline_seed_fill] {
        assert_same(|engine| {
            let steps = fill(engine, canvas, seed, region, connectivity)?;
            Ok(sorted(steps.iter().flat_map(|step| step.span.pixels())))
        });
    }
}

/// Finite doubles of every size, and pairs that nearly cancel or land on a tie.
fn operands() -> impl Strategy<Value = DVec2> {
    use prop::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    let any_size = || POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO;
    let close = (-9.0..9.0_f64, 0..60, -4..4).prop_map(|(a, places, units): (_, i32, i32)| {
        let nudge = f64::from(units) * 0.5_f64.powi(places);
        dvec2(a, if places % 2 == 0 { nudge } else { nudge - a })
    });
    prop_oneof![(any_size(), any_size()).prop_map(DVec2::from), point(100), close]
}

const ARITHMETIC: Shader = &[
    include_str!("../../../shaders/planar/common/output.wgsl"),
    "@compute @workgroup_size(GROUP)
    fn arithmetic(@builtin(global_invocation_id) id: vec3u) {
        read_at = 4u * id.x;
        write_at = 9u * id.x;
        let a = take_double();
        let b = take_double();
        put_point(Point(add(a, b), mul(a, b)));
        put_pair(div(a, b));
        put(u32(less(a, b)));
        put_pixel(vec2i(round_down(a), round_up(a)));
    }",
];

proptest! {
    #![proptest_config(crate::seeded::cases(1))]

    #[test]
    fn doubles_in_wgsl_have_the_bits_of_f64(pairs in prop::collection::vec(operands(), 1 << 16)) {
        let (twins, count) = (Twins::new().unwrap(), pairs.len());
        let mut out = twins.run(ARITHMETIC, &[("arithmetic", count)], &words![pairs[..]], 9 * count).unwrap();
        for &DVec2 { x: a, y: b } in &pairs {
            let (sum, product, quotient) = (out.wide(), out.wide(), out.wide());
            let (less, rounded) = (out.word() == 1, out.pixel());
            prop_assert_eq!((sum, product, less), ((a + b).to_bits(), (a * b).to_bits(), a < b), "{:e} {:e}", a, b);
            prop_assert!(b == 0.0 || quotient == (a / b).to_bits(), "{a:e} / {b:e}");
            prop_assert!(a.abs() > 2e9 || rounded == dvec2(a.floor(), a.ceil()).as_ivec2(), "{a:e}");
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(100))]

    #[test]
    fn twins_draw_the_same_lines(from in pixel(30), to in pixel(30), tie in select(&[Tie::Axial, Tie::Diagonal])) {
        for rounding in [Rounding::HalfAwayFromZero, Rounding::HalfEven, Rounding::HalfUp, Rounding::Floor] {
            assert_same(|engine| engine.dda_line(from, to, rounding));
        }
        assert_same(|engine| engine.bresenham_line(from, to, tie, Start::From));
    }

    #[test]
    fn twins_antialias_alike(from in point(9), to in point(9), width in 0.2..3.0, samples in 1_u32..6) {
        prop_assume!(from != to);
        assert_same(|engine| engine.antialiased_line(from, to, width, Sampling::Area));
        assert_same(|engine| engine.antialiased_line(from, to, 1.0, Sampling::Grid(samples)));
    }

    #[test]
    fn twins_draw_the_same_conics(center in pixel(30), rx in 0_u32..40, ry in 0_u32..40) {
        for initial in [InitialDecision::Rounded, InitialDecision::Exact, InitialDecision::Bresenham] {
            assert_same(|engine| engine.circle(center, rx, initial, CircleStart::Top));
        }
        assert_same(|engine| engine.polar_circle(center, rx, CircleStart::Right));
        assert_same(|engine| engine.ellipse(center, rx, ry));
    }

    #[test]
    fn twins_fill_the_same_polygons(
        outlines in prop::collection::vec(points(9, 3..9), 1..3),
        fill in select(&[FillRule::EvenOdd, FillRule::Nonzero]),
        x in select(&[XRule::CeilHalfOpen, XRule::FloorInclusive, XRule::RoundInclusive, XRule::InsideInclusive]),
        y in select(&[YRule::MinInclusive, YRule::MaxInclusive]),
    ) {
        assert_same(|engine| engine.scanline_fill(&outlines, ScanRules { fill, x, y }));
    }

    #[test]
    fn twins_fill_the_same_patterns(a in pixel(9), b in pixel(9), anchor in pixel(9), rows in "([01]{3}/){5}") {
        assert_same(|engine| {
            let pixels = engine.rectangle_fill(a, b)?;
            Ok((engine.pattern_mask(&pixels, &rows.parse()?, anchor)?, pixels))
        });
    }

    #[test]
    fn twins_fill_the_same_regions(
        rows in "((\\.|\\.|#|2){17}/){13}",
        seed in pixel(6),
        region in select(&[Region::SameColor, Region::BoundedBy(1)]),
        connectivity in select(&[Connectivity::Four, Connectivity::Eight]),
    ) {
        assert_same_region(&rows.parse().unwrap(), seed + 6, region, connectivity);
    }

    #[test]
    fn twins_clip_lines_alike(
        window in window(),
        clip in convex_polygon(),
        line in [point(9), point(9)],
        order in select(&["TBRL", "LRBT", "RTLB"]),
    ) {
        assert_same(|engine| engine.outcodes(window, &line));
        assert_same(|engine| engine.cohen_sutherland(window, line, order.parse()?));
        assert_same(|engine| engine.midpoint_subdivision(window, line, 1e-3));
        assert_same(|engine| engine.liang_barsky(window, line));
        assert_same(|engine| engine.cyrus_beck(&clip, line));
    }

    #[test]
    fn twins_clip_polygons_alike(window in window(), clip in convex_polygon(), subject in points(9, 2..9), closed: bool) {
        assert_same(|engine| engine.sutherland_hodgman(&window.corners(), &subject, closed));
        assert_same(|engine| engine.clip_polygon_exterior(&clip, &subject));
    }
}

#[test]
fn twins_finish_the_longest_walks() {
    let (far, extent) = (ivec2(-1_000_000_000, 900_000_000), MAX_EXTENT as i32);
    assert_same(|engine| engine.dda_line(far, far + ivec2(extent, 1 - extent), Rounding::HalfEven));
    assert_same(|engine| {
        engine.bresenham_line(far, far + ivec2(extent, 7), Tie::Axial, Start::From)
    });
    let (center, radius) = (IVec2::ZERO, MAX_EXTENT / 2);
    assert_same(|engine| engine.circle(center, radius, InitialDecision::Exact, CircleStart::Top));
    assert_same(|engine| engine.polar_circle(center, radius, CircleStart::Top));
    for (rx, ry) in [(radius, radius), (radius, 1), (3, radius)] {
        assert_same(|engine| engine.ellipse(center, rx, ry));
    }
}

#[test]
fn twins_finish_the_largest_polygons() {
    let tooth = |i: u32| dvec2(f64::from(i * 7 % MAX_VERTICES) / 3.0, f64::from(i % 2 * 3));
    let comb: Vec<DVec2> = (0..MAX_VERTICES).map(tooth).collect();
    assert_same(|engine| engine.scanline_fill(std::slice::from_ref(&comb), ScanRules::default()));
    let corner = |i| DVec2::from_angle(f64::from(i) * std::f64::consts::TAU / 256.0) * 200.0;
    let round: Vec<DVec2> = (0..256).map(corner).collect();
    assert_same(|engine| engine.cyrus_beck(&round, [dvec2(-900.0, 1.0), dvec2(700.0, 33.0)]));
    assert_same(|engine| engine.sutherland_hodgman(&round, &comb, true));
}

#[test]
fn twins_fill_a_long_winding_corridor() {
    let mut canvas = Canvas::new(IVec2::ZERO, IVec2::splat(400)).unwrap();
    for x in (1..400).step_by(2) {
        let gap = if x % 4 == 1 { 400 } else { 0 };
        (0..=400).filter(|&y| y != gap).for_each(|y| canvas.set(ivec2(x, y), 1));
    }
    assert_same_region(&canvas, IVec2::splat(400), Region::BoundedBy(1), Connectivity::Four);
}
