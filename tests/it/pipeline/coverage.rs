use std::f64::consts::SQRT_2;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rasterscope::glam::{DVec2, DVec3, dvec2, dvec3};
use rasterscope::scene::{Camera, Projection, Style, View};
use rasterscope::{Model, Scene};

use super::on_every_backend;
use crate::support::{assert_near, covered, draw, model, obj, parallel, pixels};

const SIDE: u32 = 96;
const NEAR: f64 = 1.0;
const FAR: f64 = 10.0;

/// From the origin along -z, with a right angle of view: a pixel's ray is (x, y, -1) for x and y
/// from -1 to 1.
fn from_the_origin() -> Scene {
    let mut scene = Scene::new(SIDE, SIDE);
    scene.camera = Camera::looking_at(DVec3::ZERO, DVec3::NEG_Z);
    (scene.camera.fov, scene.camera.near, scene.camera.far) = (90.0, Some(NEAR), Some(FAR));
    scene.with(|scene| scene.samples = 1)
}

fn ray(place: DVec2) -> DVec3 {
    let across = place * 2.0 / f64::from(SIDE) - 1.0;
    dvec3(across.x, -across.y, -1.0)
}

/// The depth at which a ray from the origin meets a triangle between the near and far planes.
fn cast(ray: DVec3, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let volumes = dvec3(b.cross(c).dot(ray), c.cross(a).dot(ray), a.cross(b).dot(ray));
    let depth = a.dot(b.cross(c)) / volumes.element_sum();
    let inside = volumes.min_element() > 0.0 || volumes.max_element() < 0.0;
    (inside && (NEAR..FAR).contains(&depth)).then_some(depth)
}

#[test]
fn silhouette_of_a_unit_cube_has_the_area_of_its_projection() {
    for (view, projection, area) in [
        (View::Front, Projection::Orthographic, 1.0),
        (View::Isometric, Projection::Orthographic, 3f64.sqrt()),
        (View::Front, Projection::Cavalier, 1.0 + SQRT_2),
        (View::Front, Projection::Cabinet, 1.0 + SQRT_2 / 2.0),
    ] {
        let mut scene = parallel(view).with(|scene| scene.size = [800, 800]);
        (scene.camera.projection, scene.camera.view_height) = (projection, Some(2.0));
        for picture in on_every_backend(&model("cube"), &scene) {
            // Each side is placed to half a pixel, and the outline is at most 6 units long.
            assert_near(covered(&picture) as f64 / (400.0 * 400.0), area, 6.0 * 0.5 / 400.0);
        }
    }
}

#[test]
fn depth_is_distance_along_the_view_axis_and_the_nearer_surface_wins() {
    // A wall at a depth of 4, and the plane z = x - 3, which is in front of it where x > -1.
    let text = "v -9 -9 -4\nv 9 -9 -4\nv 0 20 -4\nf 1 2 3\nv -6 -20 -9\nv -6 20 -9\nv 2.5 0 -0.5\nf 4 5 6\n";
    for picture in on_every_backend(&obj(text), &from_the_origin()) {
        // Column 71 has its centre at x = 47/96 of the depth, so the depth is 3 / (1 + 47/96).
        assert_eq!(picture.triangle(71, 48), Some(1));
        assert_near(picture.distance(71, 48).unwrap(), 288.0 / 143.0, 2e-3);
        // They cross at x = -1/4 of the depth, between columns 35 and 36.
        assert_eq!([35, 36].map(|x| picture.triangle(x, 48)), [Some(0), Some(1)]);
        assert_near(picture.distance(0, 95).unwrap(), 4.0, 1e-5);
    }
}

#[test]
fn clipping_at_each_plane_and_behind_the_eye_leaves_what_a_ray_cast_finds() {
    let [a, b] = [dvec3(-1.0, -1.3, -3.0), dvec3(1.2, -0.4, -4.0)];
    for (name, triangle) in [
        ("left", [a, b, dvec3(-9.0, 2.0, -3.0)]),
        ("right", [a, b, dvec3(9.0, 0.5, -2.0)]),
        ("bottom", [a, b, dvec3(0.5, -12.0, -2.0)]),
        ("top", [a, b, dvec3(0.5, 12.0, -6.0)]),
        ("near", [a, b, dvec3(0.1, 0.3, -0.4)]),
        ("far", [a, b, dvec3(-2.0, 9.0, -20.0)]),
        ("one corner behind the eye", [a, b, dvec3(0.3, 1.5, 2.0)]),
        ("two corners behind the eye", [a, dvec3(4.0, 0.5, 3.0), dvec3(-1.0, 2.5, 1.0)]),
        ("a corner in the eye's plane", [a, b, dvec3(1.0, 1.0, 0.0)]),
        ("all six", [dvec3(-90.0, -40.0, 19.0), dvec3(90.0, -50.0, 25.0), dvec3(5.0, 70.0, -70.0)]),
    ] {
        let model = Model::from_triangles(&triangle.map(Into::into), &[[0, 1, 2]]).unwrap();
        for picture in on_every_backend(&model, &from_the_origin()) {
            let mut hits = 0;
            for (x, y) in pixels(&picture) {
                // No driver moves an edge by more than a sixteenth of a pixel.
                let around = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), DVec2::ONE]
                    .map(|step| cast(ray(dvec2(x.into(), y.into()) + 0.5 + step / 16.0), triangle));
                let (depths, found): (Vec<_>, _) =
                    (around.into_iter().flatten().collect(), picture.distance(x, y));
                if depths.is_empty() {
                    assert_eq!(found, None, "{name}, at {x},{y}");
                } else if depths.len() == 4 {
                    let found = f64::from(found.unwrap_or_else(|| panic!("{name}, at {x},{y}")));
                    assert!(depths.iter().any(|depth| *depth <= found + 1e-4), "{name}, {x},{y}");
                    assert!(depths.iter().any(|depth| *depth >= found - 1e-4), "{name}, {x},{y}");
                    hits += 1;
                }
            }
            assert!(hits > 100, "{name} covers only {hits} pixels");
        }
    }
}

#[test]
fn culling_drops_the_faces_that_run_clockwise_as_seen() {
    let text = "v -2 0 -3\nv -1 0 -3\nv -1 1 -3\nf 1 2 3\nv 1 0 -3\nv 1 1 -3\nv 2 0 -3\nf 4 5 6\n";
    for (cull, expected) in [(false, Some(1)), (true, None)] {
        let scene = from_the_origin().with(|scene| scene.cull = cull);
        for picture in on_every_backend(&obj(text), &scene) {
            assert_eq!([30, 66].map(|x| picture.triangle(x, 45)), [Some(0), expected]);
        }
    }
}

/// Cells along the side of a sheet that reaches past every border of the picture.
const CELLS: usize = 9;

proptest! {
    #![proptest_config(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(2),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    })]

    /// A second layer, or none, would give a pixel another colour in the overdraw style.
    #[test]
    fn raster_random_meshes_cover_each_sample_exactly_once(
        knots in prop::collection::vec(
            (-3.0..3.0, -3.0..3.0, 1.5..9.0, any::<bool>(), 0..4usize),
            (CELLS + 1) * (CELLS + 1),
        ),
        samples in prop::sample::select(vec![1, 4]),
    ) {
        let (mut positions, mut triangles) = (Vec::new(), Vec::new());
        for (index, &(dx, dy, depth, on_centre, turn)) in knots.iter().enumerate() {
            let (column, row) = (index % (CELLS + 1), index / (CELLS + 1));
            let place = dvec2(column as f64, row as f64) * 16.0 - 24.0 + dvec2(dx, dy);
            let place = if on_centre { place.floor() + 0.5 } else { place };
            positions.push((ray(place) * f64::abs(depth)).to_array());
            if column < CELLS && row < CELLS {
                let mut quad = [0, 1, CELLS + 2, CELLS + 1].map(|step| (index + step) as u32);
                quad.rotate_left(turn);
                triangles.extend([[quad[0], quad[1], quad[2]], [quad[0], quad[3], quad[2]]]);
            }
        }
        let scene = from_the_origin().with(|it| (it.style, it.samples) = (Style::Overdraw, samples));
        let once = draw(&obj("v -9 -9 -2\nv 9 -9 -2\nv 0 20 -2\nf 1 2 3\n"), &scene).pixel(48, 48);
        let model = Model::from_triangles(&positions, &triangles).unwrap();
        for picture in on_every_backend(&model, &scene) {
            prop_assert_eq!(pixels(&picture).find(|&(x, y)| picture.pixel(x, y) != once), None);
        }
    }
}
