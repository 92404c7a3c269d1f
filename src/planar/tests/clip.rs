use super::*;
use crate::planar::clip::{Segment, SideOrder, TextClip};
use crate::planar::conic::{CircleStart, InitialDecision};
use crate::planar::glyph;
use crate::planar::polygon::{signed_area, winding_number};

fn all_four(window: Rect, line: Segment) -> [Option<Segment>; 4] {
    [
        CPU.liang_barsky(window, line).unwrap().segment,
        CPU.cohen_sutherland(window, line, SideOrder::default()).unwrap().segment,
        CPU.cyrus_beck(&window.corners(), line).unwrap().segment,
        CPU.midpoint_subdivision(window, line, 1e-7).unwrap().segment,
    ]
}

fn agree(results: &[Option<Segment>; 4]) -> bool {
    results.iter().all(|result| match (result, results[0]) {
        (Some(a), Some(b)) => a[0].distance(b[0]) <= 1e-7 && a[1].distance(b[1]) <= 1e-7,
        (a, b) => *a == b,
    })
}

#[test]
fn line_clippers_agree_on_every_small_whole_line() {
    let ends = CPU.rectangle_fill(ivec2(-4, -4), ivec2(6, 5)).unwrap();
    for &from in &ends {
        for &to in &ends {
            let results = all_four(rect(0, 0, 3, 2), [from.into(), to.into()]);
            assert!(agree(&results), "{from} to {to}: {results:?}");
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(1000))]

    #[test]
    fn line_clippers_agree(window in window(), from in point(9), to in point(9)) {
        let results = all_four(window, [from, to]);
        prop_assert!(agree(&results), "{results:?}");
    }

    #[test]
    fn cohen_sutherland_ends_on_a_line_through_a_corner(window in window(), along in point(9), t in 0.1..9.0) {
        for corner in window.corners() {
            let line = [corner - along, corner + along * t];
            let clip = CPU.cohen_sutherland(window, line, SideOrder::default()).unwrap();
            prop_assert!(clip.cuts.len() <= 4);
        }
    }

    #[test]
    fn line_clippers_find_a_corner_that_a_line_with_decimal_ends_touches(along in (1..40_i32, 1..40_i32), reach in (1..5_i32, 1..5_i32)) {
        let window = Rect::new(dvec2(4.0, 4.0), dvec2(10.0, 10.0)).unwrap();
        let line = [-reach.0, reach.1].map(|steps: i32| ivec2(100 + steps * along.0, 40 + steps * along.1).as_dvec2() / 10.0);
        let corner = dvec2(10.0, 4.0);
        for found in [
            CPU.liang_barsky(window, line).unwrap().segment,
            CPU.cyrus_beck(&window.corners(), line).unwrap().segment,
            CPU.cohen_sutherland(window, line, SideOrder::default()).unwrap().segment,
        ] {
            prop_assert!(found.is_some_and(|ends| ends.iter().all(|end| end.distance(corner) < 1e-12)), "{:?}", found);
        }
    }

    #[test]
 fn line_inside_and_outside_add_up(clip in convex_polygon(), from in point(9), to in point(9)) {
        let result = CPU.cyrus_beck(&clip, [from, to]).unwrap();
        let length: f64 = result.exterior().iter().chain(&result.segment).map(|[a, b]| a.distance(*b)).sum();
        prop_assert!((length - from.distance(to)).abs() < 1e-9);
        for [a, b] in result.exterior().into_iter().filter(|[a, b]| a.distance(*b) > 1e-6) {
            prop_assert!(CPU.cyrus_beck(&clip, [a.lerp(b, 0.01), a.lerp(b, 0.99)]).unwrap().exterior().len() == 1);
        }
    }

    #[test]
    fn polygon_clipping_keeps_the_points_inside_both(clip in convex_polygon(), subject in points(9, 3..9)) {
        let inside = CPU.sutherland_hodgman(&clip, &subject, true).unwrap().pop().unwrap();
        let outside = CPU.clip_polygon_exterior(&clip, &subject).unwrap();
        let area: f64 = outside.iter().chain([&inside]).map(|piece| signed_area(piece)).sum();
        prop_assert!((area - signed_area(&subject)).abs() < 1e-9);
        for pixel in CPU.rectangle_fill(ivec2(-6, -6), ivec2(6, 6)).unwrap() {
            let at = pixel.as_dvec2() + dvec2(0.377_13, 0.219_71);
            let expected = winding_number(&subject, at) * winding_number(&clip, at).abs();
            prop_assert_eq!(winding_number(&inside, at), expected);
        }
    }

    #[test]
    fn circle_clipping_by_extent_keeps_the_pixels_in_the_window(window in window(), center in pixel(8), radius in 0_u32..8) {
        let mut expected = CPU.circle(center, radius, InitialDecision::Rounded, CircleStart::Top).unwrap().pixels();
        expected.retain(|at| at.as_dvec2() == at.as_dvec2().clamp(window.min(), window.max()));
        let quadrants = CPU.clip_circle(window, center, radius).unwrap().quadrants;
        prop_assert_eq!(sorted(quadrants.into_iter().flat_map(|(_, pixels)| pixels)), sorted(expected));
    }
}

#[test]
fn text_clipping_keeps_more_as_its_unit_gets_smaller() {
    // Each L is 4 wide, and they start at x = 0, 6 and 12.
    let text = glyph::strokes("LLL", DVec2::ZERO, 6.0).unwrap();
    let lengths = |right, by| -> Vec<f64> {
        let glyphs = CPU.clip_text(rect(0, 0, right, 6), &text, by).unwrap();
        glyphs.iter().map(|glyph| glyph.strokes.iter().map(|[a, b]| a.distance(*b)).sum()).collect()
    };
    assert_eq!(lengths(16, TextClip::String), [10.0, 10.0, 10.0]);
    assert_eq!(lengths(8, TextClip::String), [0.0, 0.0, 0.0]);
    assert_eq!(lengths(8, TextClip::Character), [10.0, 0.0, 0.0]);
    assert_eq!(lengths(8, TextClip::Stroke), [10.0, 8.0, 0.0]);
}

#[test]
fn outcode_digits_follow_the_order_of_sides() {
    let code = CPU.outcodes(rect(0, 0, 1, 1), &[dvec2(-1.0, -1.0)]).unwrap()[0];
    assert_eq!(code.digits("TBRL".parse().unwrap()), "0101");
    assert_eq!(code.digits("lrbt".parse().unwrap()), "1010");
    assert!("TTRL".parse::<SideOrder>().is_err());
}

#[test]
fn clip_polygon_must_be_convex() {
    let dart = polygon(&[0, 0, 4, 2, 0, 4, 1, 2]);
    let error = CPU.cyrus_beck(&dart, [DVec2::ZERO, DVec2::ONE]).unwrap_err();
    assert!(error.to_string().contains("convex"));
}
