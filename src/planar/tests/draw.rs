use super::*;
use crate::planar::antialias::Sampling;
use crate::planar::conic::{CircleStart, InitialDecision};
use crate::planar::line::{Rounding, Start, Tie};
use crate::planar::marker::Marker;
use crate::planar::polygon::side;

fn is_connected(pixels: &[IVec2]) -> bool {
    pixels.windows(2).all(|pair| pair[0].chebyshev_distance(pair[1]) == 1)
}

fn circle(radius: u32, initial: InitialDecision) -> Vec<IVec2> {
    CPU.circle(IVec2::ZERO, radius, initial, CircleStart::Top).unwrap().pixels()
}

proptest! {
    #![proptest_config(crate::seeded::cases(500))]

    #[test]
    fn line_pixels_are_within_half_a_pixel_in_every_octant(from in pixel(40), to in pixel(40)) {
        let dda = [Rounding::HalfAwayFromZero, Rounding::HalfEven, Rounding::HalfUp]
            .map(|rounding| CPU.dda_line(from, to, rounding).unwrap().pixels);
        let bresenham = [Tie::Axial, Tie::Diagonal]
            .map(|tie| CPU.bresenham_line(from, to, tie, Start::From).unwrap().pixels);
        let length = from.chebyshev_distance(to);
        for pixels in dda.iter().chain(&bresenham) {
            prop_assert_eq!(pixels.len(), length as usize + 1);
            prop_assert_eq!((pixels[0], pixels[length as usize]), (from, to));
            prop_assert!(is_connected(pixels));
            // The cross product is the longer side times the error along the shorter axis.
            for &pixel in pixels {
                prop_assert!(2.0 * side(from.into(), to.into(), pixel.into()).abs() <= length.into());
            }
        }
    }

    #[test]
    fn line_from_the_leftmost_end_ignores_the_order_of_its_ends(a in pixel(20), b in pixel(20)) {
        let line = |from, to| CPU.bresenham_line(from, to, Tie::Diagonal, Start::Leftmost).unwrap();
        prop_assert_eq!(line(a, b), line(b, a));
    }

    #[test]
    fn antialiasing_by_area_adds_up_to_length_times_width(a in point(9), b in point(9), width in 0.1..4.0) {
        prop_assume!(a != b);
        let covered = CPU.antialiased_line(a, b, width, Sampling::Area).unwrap();
        let total: f64 = covered.iter().map(|pixel| pixel.coverage).sum();
        prop_assert!((total - a.distance(b) * width).abs() < 1e-9);
    }

    #[test]
    fn supersampling_approaches_the_area(a in point(5), b in point(5)) {
        prop_assume!(a != b);
        let sampled = CPU.antialiased_line(a, b, 1.0, Sampling::Grid(16)).unwrap();
        for exact in CPU.antialiased_line(a, b, 1.0, Sampling::Area).unwrap() {
            let found = sampled.iter().find(|other| other.pixel == exact.pixel);
            // Each of the four sides can be off by half a row of samples.
            prop_assert!((found.map_or(0.0, |found| found.coverage) - exact.coverage).abs() <= 2.0 / 16.0);
        }
    }

    #[test]
    fn ellipse_is_unbroken_reaches_its_axes_and_hugs_the_curve(rx in 0_u32..60, ry in 0_u32..60) {
        let walk = CPU.ellipse(IVec2::ZERO, rx, ry).unwrap().walk;
        prop_assert!(is_connected(&walk));
        prop_assert_eq!((walk[0], walk[walk.len() - 1]), (ivec2(0, ry as i32), ivec2(rx as i32, 0)));
        let radii = dvec2(rx.into(), ry.into());
        let curve: Vec<_> = (0..=900).map(|i| DVec2::from_angle(f64::from(i).to_radians() / 10.0) * radii).collect();
        for pixel in walk {
            prop_assert!(curve.iter().any(|at| at.distance(pixel.into()) < 1.0), "{pixel}");
        }
    }
}

#[test]
fn circle_algorithms_agree_and_stay_within_half_a_pixel() {
    for radius in (0..200).chain([16_384]) {
        let pixels = circle(radius, InitialDecision::Rounded);
        for other in
            [InitialDecision::Exact, InitialDecision::Quadrupled, InitialDecision::Bresenham]
        {
            assert_eq!(circle(radius, other), pixels);
        }
        assert!(is_connected(&pixels), "radius {radius}");
        assert!(pixels.iter().all(|at| (at.as_dvec2().length() - f64::from(radius)).abs() <= 0.5));
    }
}

#[test]
fn circle_by_polar_steps_is_unbroken_and_rounds_points_of_the_circle() {
    for radius in (0..200).chain([16_384]) {
        let pixels = CPU.polar_circle(IVec2::ZERO, radius, CircleStart::Top).unwrap().pixels();
        assert!(is_connected(&pixels), "radius {radius}");
        let error = |at: &IVec2| (at.as_dvec2().length() - f64::from(radius)).abs();
        assert!(pixels.iter().all(|at| error(at) <= 0.5_f64.sqrt()));
    }
}

#[test]
fn circle_decisions_of_bresenham_follow_the_printed_recurrence() {
    // d starts at 3 - 2r, and gains 4x + 6 while negative, else 4(x - y) + 10.
    let circle = CPU.circle(IVec2::ZERO, 8, InitialDecision::Bresenham, CircleStart::Top).unwrap();
    assert_eq!(circle.decisions, [-13.0, -7.0, 3.0, -11.0, 7.0, 5.0, 11.0]);
}

#[test]
fn arc_runs_anticlockwise_through_zero_and_includes_its_ends() {
    let circle = CPU.circle(ivec2(1, 1), 2, InitialDecision::Rounded, CircleStart::Top).unwrap();
    let expected = [(1, -1), (2, -1), (3, 0), (3, 1), (3, 2), (2, 3), (1, 3)].map(IVec2::from);
    assert_eq!(circle.arc(270.0, 90.0), expected);
    assert_eq!(circle.arc(-90.0, 90.0), expected);
    assert_eq!(circle.arc(30.0, 390.0).len(), 12);
}

#[test]
fn dashes_count_pixels_from_the_start_of_the_line() {
    let mask = CPU.dash_mask(8, &"dashed".parse().unwrap()).unwrap();
    assert_eq!(mask, [true, true, true, true, false, false, true, true]);
}

#[test]
fn markers_have_their_shapes() {
    let drawn = |marker| sketch(&CPU.marker(ivec2(3, -2), marker, 2).unwrap());
    assert_eq!(drawn(Marker::Dot), "#");
    assert_eq!(drawn(Marker::Asterisk), "#.#.#/.###./#####/.###./#.#.#");
    assert_eq!(drawn(Marker::Square), "#####/#...#/#...#/#...#/#####");
    assert_eq!(drawn(Marker::Diamond), "..#../.#.#./#...#/.#.#./..#..");
    assert_eq!(drawn(Marker::Circle), ".###./#...#/#...#/#...#/.###.");
}

#[test]
fn huge_figures_are_refused_without_overflow() {
    let (low, high) = (IVec2::MIN, IVec2::MAX);
    let far = IVec2::splat(1_000_000_000);
    assert!(CPU.dda_line(low, high, Rounding::Floor).is_err());
    assert!(CPU.bresenham_line(-far, far, Tie::Axial, Start::From).is_err());
    assert!(CPU.ellipse(IVec2::ZERO, u32::MAX, 1).is_err());
    assert!(CPU.polar_circle(far, 1, CircleStart::Top).is_err());
    assert!(CPU.marker(high, Marker::Plus, u32::MAX).is_err());
    assert!(CPU.rectangle_fill(IVec2::ZERO, ivec2(30_000, 30_000)).is_err());
    assert!(CPU.antialiased_line(DVec2::ZERO, DVec2::X, f64::INFINITY, Sampling::Area).is_err());
    assert!(CPU.antialiased_line(DVec2::ZERO, DVec2::NAN, 1.0, Sampling::Area).is_err());
}
