//! Placement, triangulation and normals.

use std::collections::HashMap;
use std::f64::consts::TAU;

use proptest::prelude::*;

use super::*;

const CUBE: &str = include_str!("../../../models/cube.obj");

fn polygon(corners: impl Iterator<Item = DVec3>) -> Model {
    let lines: Vec<_> = corners.map(|DVec3 { x, y, z }| format!("v {x} {y} {z}\n")).collect();
    let numbers: String = (1..=lines.len()).map(|number| format!(" {number}")).collect();
    load(format!("{}f{numbers}", lines.concat()))
}

fn star(radii: &[f64]) -> impl Iterator<Item = DVec3> {
    let step = TAU / radii.len() as f64;
    let corner = move |(at, &radius)| {
        radius * DVec3::new((at as f64 * step).cos(), (at as f64 * step).sin(), 0.0)
    };
    radii.iter().enumerate().map(corner)
}

/// Checks that the triangles of a star cover it once, and that its outline is marked.
fn check_star(radii: &[f64], turn: glam::DQuat) {
    let model = polygon(star(radii).map(|corner| turn * corner));
    let products = radii.iter().zip(radii.iter().cycle().skip(1)).map(|(a, b)| a * b);
    let area = products.sum::<f64>() * (TAU / radii.len() as f64).sin() / 2.0;
    let areas = model.areas();
    assert_eq!(areas.len(), radii.len() - 2);
    assert!((areas.iter().map(|one| one.length()).sum::<f64>() / area - 1.0).abs() < 1e-4);
    assert!((areas.iter().sum::<DVec3>() / area).abs_diff_eq(turn * DVec3::Z, 1e-4));
    assert_eq!(
        model.polygon_edges.iter().map(|bits| bits.count_ones()).sum::<u32>(),
        radii.len() as u32
    );
}

proptest! {
    #![proptest_config(crate::seeded::cases(200))]

    #[test]
    fn triangulation_covers_a_concave_polygon_once(
        radii in prop::collection::vec(0.1..1.0, 3..600),
        axis in prop::array::uniform3(-3.0..3.0),
    ) {
        check_star(&radii, glam::DQuat::from_scaled_axis(axis.into()));
    }

    #[test]
    fn triangulation_survives_an_outline_that_crosses_itself(
        outline in prop::collection::vec((0..9, 0..9), 3..600),
    ) {
        prop_assert_eq!(polygon(on_grid(&outline, 1, 0)).triangle_count(), outline.len() - 2);
    }
}

#[test]
fn triangulation_takes_a_face_of_100_000_corners() {
    let radii: Vec<_> =
        (0..100_000).map(|at| 1.0 + 0.2 * (f64::from(at) * TAU / 5000.0).sin()).collect();
    check_star(&radii, glam::DQuat::IDENTITY);
}

#[test]
fn triangulation_cuts_a_dart_at_its_notch_wherever_that_is() {
    let dart = [[0.0, 1.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [-2.0, 0.0, 0.0]];
    for first in 0..4 {
        let model = polygon(dart.into_iter().cycle().skip(first).take(4).map(DVec3::from));
        assert_eq!(model.areas(), [2.0 * DVec3::Z; 2]);
    }
}

/// An outline on a grid with a corner at every `1 / steps`, turned so many quarters.
fn on_grid(outline: &[(i32, i32)], steps: i32, quarters: usize) -> impl Iterator<Item = DVec3> {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    edges.flat_map(move |(&from, &to)| {
        let [from, to] = [from, to].map(|at| glam::IVec2::from(at).as_dvec2());
        let turned = move |at| (0..quarters).fold(at, |at: glam::DVec2, _| at.perp()).extend(0.0);
        (0..steps).map(move |step| turned(from.lerp(to, f64::from(step) / f64::from(steps))))
    })
}

#[test]
fn triangulation_keeps_a_hole_that_is_reached_by_a_slit() {
    let outline = [(0, 0), (3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)];
    for (steps, quarters) in [1, 64].into_iter().flat_map(|steps| (0..4).map(move |q| (steps, q))) {
        let model = polygon(on_grid(&outline, steps, quarters));
        assert_eq!(model.areas().iter().map(|area| area.length()).sum::<f64>(), 8.0);
    }
}

#[test]
fn triangulation_uses_corners_that_lie_in_a_line() {
    let outline = [(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)];
    for (steps, quarters) in [2, 64].into_iter().flat_map(|steps| (0..4).map(move |q| (steps, q))) {
        let areas = polygon(on_grid(&outline, steps, quarters)).areas();
        assert!(areas.iter().all(|area| area.z > 0.0), "{steps} {quarters}");
        assert_eq!(areas.iter().sum::<DVec3>().z, 5.0);
    }
}

#[test]
fn triangulation_takes_a_comb_of_100_000_corners() {
    let tooth = |at: i32| [(2 * at + 2, 1), (2 * at + 1, 1), (2 * at + 1, 9), (2 * at, 9)];
    let outline: Vec<_> = (0..25_000).rev().flat_map(tooth).chain([(0, 0), (50_000, 0)]).collect();
    for quarters in 0..2 {
        let areas = polygon(on_grid(&outline, 1, quarters)).areas();
        assert_eq!(areas.iter().map(|area| area.length()).sum::<f64>(), 25_000.0 * 10.0);
    }
}

#[test]
fn normals_of_a_cube_follow_the_crease_angle_and_smoothing_groups() {
    let vertices = |text: &str, degrees| {
        let options = LoadOptions::default().crease_angle(degrees);
        Model::from_bytes("m", text.as_bytes(), &options).unwrap().mesh.vertices.len()
    };
    assert_eq!([vertices(CUBE, 89.0), vertices(CUBE, 90.0)], [24, 8]);
    assert_eq!(
        [vertices(&format!("s 4\n{CUBE}"), 0.0), vertices(&format!("s OFF\n{CUBE}"), 180.0)],
        [8, 24]
    );
    for vertex in load(format!("s 1\n{CUBE}")).corners() {
        assert!(
            Vec3::from(vertex.normal).abs_diff_eq(Vec3::from(vertex.position).normalize(), 1e-6)
        );
    }
    for degrees in [-1.0, 181.0, f64::NAN] {
        assert!(
            Model::from_bytes("m", CUBE.as_bytes(), &LoadOptions::default().crease_angle(degrees))
                .is_err()
        );
    }
}

#[test]
fn normals_are_smooth_across_repeated_vertices() {
    let ridge = [
        [0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [-4.0, 0.0, -1.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0],
        [4.0, 0.0, -1.0],
    ];
    let model = Model::from_triangles(&ridge, &[[0, 1, 2], [3, 4, 5]]).unwrap();
    assert_eq!((model.mesh.vertices.len(), model.normals()[0]), (4, [0.0, 0.0, 1.0]));
    assert!(Model::from_triangles(&ridge, &[[0, 1, 6]]).is_err());
}

#[test]
fn normals_that_oppose_the_winding_are_turned() {
    let model = load(format!("{TRIANGLE}vn 0 3 -4\nf 1//1 2//1 3//1\nf 3//1 2//1 1//1"));
    assert_eq!(model.normals(), [[[0.0, -0.6, 0.8]; 3], [[0.0, 0.6, -0.8]; 3]].concat());
}

#[test]
fn normals_of_a_sheet_with_two_sides_do_not_cancel() {
    let model = load(format!("{TRIANGLE}s 1\nf 1 2 3\nf 3 2 1"));
    assert_eq!(model.normals(), [[[0.0, 0.0, 1.0]; 3], [[0.0, 0.0, -1.0]; 3]].concat());
}

#[test]
fn placement_ignores_unused_vertices_and_keeps_far_detail() {
    let model = load("v 1e12 0 0\nv 1000000000000.25 0 0\nv 1e12 0.125 0\nv 0 0 0\nf 1 2 3");
    assert_eq!(model.places(), [[1e12, 0.0, 0.0], [1e12 + 0.25, 0.0, 0.0], [1e12, 0.125, 0.0]]);
    assert_eq!((model.unit, model.bounds()[0].x), (0.5, 1e12));
}

#[test]
fn samples_are_closed_and_wound_outward() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("models");
    let files = ["assembly.obj", "house.obj", "crate.obj"]
        .map(|name| Model::load(folder.join(name)).unwrap());
    for model in files.iter().chain([&Model::sample()]) {
        assert_eq!(model.warnings(), [""; 0]);
        let (places, areas) = (model.places(), model.areas());
        let mut edges = HashMap::new();
        let mut volumes = vec![0.0; model.parts.len()];
        for (part, at) in model
            .triangle_runs
            .iter()
            .flat_map(|run| run.primitives.clone().map(|at| (run.part, at as usize)))
        {
            volumes[part as usize] += areas[at].dot(places[3 * at].into());
            for (from, to) in [(0, 1), (1, 2), (2, 0)] {
                let [from, to] = [from, to].map(|corner| places[3 * at + corner].map(f64::to_bits));
                *edges.entry((part, from.min(to), from.max(to))).or_insert(0) +=
                    from.cmp(&to) as i32;
            }
        }
        assert!(edges.values().all(|&balance| balance == 0), "{:?}", model.part_names());
        assert!(volumes.iter().all(|&volume| volume > 0.0), "{volumes:?}");
    }
}
