use super::*;
use crate::planar::curve::{Knots, b_spline, bezier};
use crate::planar::fill::{Row, ScanRules};
use crate::planar::polygon::{FillRule, is_convex};
use crate::planar::{Transform, glyph};

fn assert_near(found: DVec2, x: f64, y: f64) {
    assert!(found.distance(dvec2(x, y)) < 1e-12, "{found} is not ({x}, {y})");
}

#[test]
fn convexity_rejects_dents_stars_spikes_and_slivers() {
    assert!(is_convex(&polygon(&[0, 0, 2, 0, 4, 0, 4, 4, 4, 4, 0, 4])));
    assert!(is_convex(&polygon(&[0, 4, 4, 4, 0, 0])));
    assert!(!is_convex(&polygon(&[0, 0, 4, 2, 0, 4, 1, 2])));
    assert!(!is_convex(&polygon(&[0, 10, -6, -8, 9, 3, -9, 3, 6, -8])));
    assert!(!is_convex(&polygon(&[0, 0, 6, 0, 4, 0, 4, 4])));
    assert!(!is_convex(&polygon(&[0, 0, 1, 1, 2, 2])));
    assert!(!is_convex(&[]));
}

#[test]
fn bezier_follows_the_bernstein_weights() {
    let curve = bezier(&polygon(&[0, 0, 0, 64, 64, 64, 128, 0]), 4).unwrap();
    // At t = 1/4 the weights are 27, 27, 9 and 1, over 64.
    assert_eq!(curve, polygon(&[0, 0, 11, 36, 40, 48, 81, 36, 128, 0]));
}

#[test]
fn b_spline_follows_its_basis() {
    let control = polygon(&[0, 0, 6, 12, 18, 6, 24, 0]);
    // A uniform cubic piece starts at (P0 + 4 P1 + P2) / 6.
    assert_near(b_spline(&control, 3, Knots::Uniform, 1).unwrap()[0], 7.0, 9.0);
    assert_eq!(b_spline(&control, 3, Knots::Clamped, 8).unwrap(), bezier(&control, 8).unwrap());
    assert_near(b_spline(&control, 2, Knots::Clamped, 2).unwrap()[1], 12.0, 9.0);
    let closed = b_spline(&control, 3, Knots::Closed, 4).unwrap();
    assert_near(closed[1], 17.0, 6.0);
    assert_near(closed[4], 7.0, 9.0);
}

#[test]
fn transforms_move_points_as_worked_by_hand() {
    let (point, fixed) = (dvec2(3.0, 1.0), DVec2::ONE);
    assert_near(Transform::scale(dvec2(2.0, 5.0), fixed).apply(point), 5.0, 1.0);
    assert_near(Transform::shear(dvec2(7.0, 2.0), fixed).apply(point), 3.0, 5.0);
    // The mirror y = 2x + 5 has its foot at (-1, 3).
    let mirror = Transform::reflect(dvec2(0.0, 5.0), dvec2(1.0, 7.0)).unwrap();
    assert_near(mirror.apply(point), -5.0, 5.0);
    let frame = Transform::to_frame(fixed, DVec2::Y, DVec2::NEG_X).unwrap();
    assert_near(frame.apply(point), 0.0, -2.0);
    let both = Transform::translate(DVec2::X).then(Transform::rotate(90.0, DVec2::ZERO));
    assert_eq!(both.apply(point), dvec2(-1.0, 4.0));
    assert_near(both.inverse().unwrap().apply(dvec2(-1.0, 4.0)), 3.0, 1.0);
}

#[test]
fn transforms_refuse_what_has_no_area() {
    assert!(Transform::scale(DVec2::X, DVec2::ZERO).inverse().is_none());
    assert!(Transform::reflect(DVec2::ONE, DVec2::ONE).is_err());
    assert!(Transform::window_to_viewport(rect(0, 0, 0, 1), rect(0, 0, 1, 1)).is_err());
    let kite = polygon(&[0, 0, 2, 0, 5, 5, 0, 2]).try_into().unwrap();
    assert!(Transform::rotated_window_to_viewport(kite, rect(0, 0, 1, 1)).is_err());
}

#[test]
fn characters_of_the_bitmap_and_stroke_fonts_can_be_read() {
    let expected = "#####/#..../#..../####./#..../#..../#....";
    assert_eq!(sketch(&glyph::bitmaps("f", ivec2(-4, 2), 1).unwrap()[0]), expected);
    let paths = &glyph::strokes("F", DVec2::ZERO, 6.0).unwrap()[0].paths;
    let pixels: Vec<_> =
        paths.iter().flat_map(|path| CPU.polyline(path).unwrap().concat()).collect();
    assert_eq!(sketch(&pixels), expected);
    assert!(glyph::strokes("é", DVec2::ZERO, 6.0).unwrap_err().to_string().contains("'é'"));
}

#[test]
fn character_outline_of_o_fills_as_a_ring() {
    let letter = &glyph::outlines("O", DVec2::ZERO, 40.0).unwrap()[0];
    let rules = ScanRules { fill: FillRule::Nonzero, ..ScanRules::default() };
    let rows = CPU.scanline_fill(&letter.paths, rules).unwrap().rows;
    let mut spans: Vec<usize> = rows.iter().map(|row: &Row| row.spans.len()).collect();
    spans.dedup();
    assert_eq!(spans, [1, 2, 1]);
    assert!((40..=42).contains(&rows.len()));
}
