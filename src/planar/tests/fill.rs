use super::*;
use crate::planar::fill::{Canvas, Connectivity, Region, Row, ScanRules, SeedStep, YRule};
use crate::planar::polygon::{FillRule, winding_number};

fn filled(outlines: &[Vec<DVec2>], fill: FillRule) -> Vec<IVec2> {
    let rules = ScanRules { fill, ..ScanRules::default() };
    CPU.scanline_fill(outlines, rules).unwrap().rows.iter().flat_map(Row::pixels).collect()
}

fn region(steps: Vec<SeedStep>) -> Vec<IVec2> {
    sorted(steps.into_iter().flat_map(|step| step.span.pixels()))
}

proptest! {
    #![proptest_config(crate::seeded::cases(500))]

    #[test]
    fn scanline_fill_lights_the_pixels_that_the_inside_test_accepts(
        outlines in prop::collection::vec(points(8, 3..8), 1..3),
        rule in prop_oneof![Just(FillRule::EvenOdd), Just(FillRule::Nonzero)],
    ) {
        let mut expected = CPU.rectangle_fill(ivec2(-9, -9), ivec2(9, 9)).unwrap();
        let winding = |pixel: IVec2| outlines.iter().map(|ring| winding_number(ring, pixel.into())).sum();
        expected.retain(|&pixel| rule.includes(winding(pixel)));
        prop_assert_eq!(filled(&outlines, rule), expected);
    }

    #[test]
    fn scanline_polygons_that_share_an_edge_neither_overlap_nor_gap(hub in point(7), rim in point(8)) {
        let ring = [(-8.0, -8.0), (rim.x, -8.0), (8.0, -8.0), (8.0, rim.y), (8.0, 8.0), (-8.0, 8.0)];
        let triangle = |i: usize| vec![hub, ring[i].into(), ring[(i + 1) % 6].into()];
        let fan = (0..6).flat_map(|i| filled(&[triangle(i)], FillRule::EvenOdd));
        prop_assert_eq!(sorted(fan), CPU.rectangle_fill(ivec2(-8, -8), ivec2(7, 7)).unwrap());
    }

    #[test]
    fn seed_fill_by_spans_reaches_the_same_pixels_once(
        rows in "([.#2]{9}/){7}",
        seed in pixel(3),
        over in prop_oneof![Just(Region::SameColor), Just(Region::BoundedBy(1))],
        connectivity in prop_oneof![Just(Connectivity::Four), Just(Connectivity::Eight)],
    ) {
        let canvas: Canvas = rows.parse().unwrap();
        let by_pixels = CPU.seed_fill(&canvas, seed + 3, over, connectivity).unwrap();
        let by_spans = CPU.scanline_seed_fill(&canvas, seed + 3, over, connectivity).unwrap();
        prop_assert_eq!(region(by_pixels), region(by_spans));
    }
}

#[test]
fn scanline_hole_needs_the_opposite_direction_only_under_nonzero() {
    let outer = polygon(&[0, 0, 3, 0, 3, 3, 0, 3]);
    let same_way = [outer.clone(), polygon(&[1, 1, 2, 1, 2, 2, 1, 2])];
    let opposite = [outer, polygon(&[1, 2, 2, 2, 2, 1, 1, 1])];
    assert_eq!(sketch(&filled(&same_way, FillRule::EvenOdd)), "###/#.#/###");
    assert_eq!(sketch(&filled(&same_way, FillRule::Nonzero)), "###/###/###");
    assert_eq!(sketch(&filled(&opposite, FillRule::Nonzero)), "###/#.#/###");
}

#[test]
fn scanline_upper_end_rule_moves_the_rows_up() {
    let rules = ScanRules { y: YRule::MaxInclusive, ..ScanRules::default() };
    let fill = CPU.scanline_fill(&[polygon(&[0, 0, 2, 0, 2, 2, 0, 2])], rules).unwrap();
    assert_eq!(fill.rows.iter().map(|row| row.y).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn scanline_flat_polygon_fills_nothing() {
    assert_eq!(filled(&[polygon(&[0, 0, 5, 0, 9, 0])], FillRule::EvenOdd), []);
    assert_eq!(filled(&[polygon(&[0, 0, 3, 3, 6, 6])], FillRule::EvenOdd), []);
}

#[test]
fn seed_fill_leaks_through_a_corner_only_if_eight_connected() {
    let canvas: Canvas = "..#/.2#/##.".parse().unwrap();
    let fill = |over, connectivity| {
        sketch(&region(CPU.seed_fill(&canvas, ivec2(0, 2), over, connectivity).unwrap()))
    };
    assert_eq!(fill(Region::BoundedBy(1), Connectivity::Four), "##/##");
    assert_eq!(fill(Region::BoundedBy(1), Connectivity::Eight), "##./##./..#");
    assert_eq!(fill(Region::SameColor, Connectivity::Eight), "##/#.");
}

#[test]
fn seed_fill_of_a_million_pixels_keeps_off_the_call_stack() {
    let canvas = Canvas::new(IVec2::ZERO, IVec2::splat(1023)).unwrap();
    let steps = CPU.seed_fill(&canvas, IVec2::ONE, Region::SameColor, Connectivity::Four).unwrap();
    assert_eq!(steps.len(), 1 << 20);
}

#[test]
fn pattern_moves_with_its_anchor() {
    let pixels = CPU.rectangle_fill(ivec2(-3, -2), ivec2(0, 0)).unwrap();
    let masked = |anchor| {
        let mask = CPU.pattern_mask(&pixels, &"100/111".parse().unwrap(), anchor).unwrap();
        sketch(
            &pixels.iter().zip(mask).filter_map(|(&at, on)| on.then_some(at)).collect::<Vec<_>>(),
        )
    };
    assert_eq!(masked(IVec2::ZERO), "####/#..#/####");
    assert_eq!(masked(ivec2(1, 1)), ".#../####/.#..");
}
