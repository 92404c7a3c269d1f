//! Point clouds: their light and their size.

use rasterscope::scene::{Light, LightKind, Style, View};
use rasterscope::{Backend, Model, Renderer, Scene, compare};

use super::{covered, parallel, srgb};
use crate::support::{assert_agrees, draw, obj};

/// A unit sphere of evenly spread points, with their normals times `outward`.
fn sphere(count: u32, outward: f64) -> Model {
    let point = |at: u32| {
        let z = 1.0 - (2.0 * f64::from(at) + 1.0) / f64::from(count);
        let (sin, cos) = (f64::from(at) * std::f64::consts::PI * (3.0 - 5f64.sqrt())).sin_cos();
        let [x, y] = [cos, sin].map(|share| share * (1.0 - z * z).sqrt());
        format!("v {x} {y} {z}\nvn {} {} {}\n", outward * x, outward * y, outward * z)
    };
    obj(&(0..count).map(point).collect::<String>())
}

#[test]
fn points_are_lit_by_lamberts_law_on_the_side_that_is_seen() {
    let mut scene = parallel(View::Front);
    scene.lighting.lights = vec![Light::new(LightKind::Directional, [0.0, 0.0, 1.0])];
    (scene.lighting.ambient, scene.lighting.specular) = (false, false);
    scene.material.color = Some(rasterscope::color::Color::WHITE);
    let points = obj("v -1 0 0\nvn 0 0.8 0.6\nv 0 0 0\nvn 0.96 0 -0.28\nv 1 0 0\nvn 0 0 0\n");
    let picture = draw(&points, &scene);
    assert_eq!([50, 100, 150].map(|x| picture.pixel(x, 100)[0]), [0.6, 0.28, 1.0].map(srgb));
}

#[test]
fn points_without_normals_keep_one_colour() {
    let picture = draw(&sphere(2000, 0.0), &parallel(View::Front));
    let colors: std::collections::HashSet<_> = picture.rgba().chunks(4).collect();
    assert_eq!(colors.len(), 2);
}

#[test]
fn point_size_auto_closes_a_cloud_at_any_density() {
    let scene =
        parallel(View::Front).with(|s| (s.lines.auto_point_size, s.lines.point_size) = (true, 1.0));
    for count in [1000, 20_000] {
        let picture = draw(&sphere(count, 1.0), &scene);
        let is_near_side = |(x, y)| picture.distance(x, y).is_some_and(|distance| distance < 9.9);
        assert!(
            (70..130).flat_map(|x| (70..130).map(move |y| (x, y))).all(is_near_side),
            "{count}"
        );
        // No point reaches farther beyond the outline than twice the spacing.
        let radius = 50.0 * (1.0 + 2.0 * (4.0 * std::f64::consts::PI / f64::from(count)).sqrt());
        assert!((covered(&picture) as f64) < std::f64::consts::PI * radius * radius, "{count}");
    }
    assert_eq!(
        covered(&draw(&obj("v -1 0.01 0\nv 1.01 0.01 0\n"), &scene)),
        2,
        "a few points are marks"
    );
}

fn assert_lit_points_agree(backend: Backend) {
    let [mut reference, mut other] =
        [Backend::Reference, backend].map(|one| Renderer::new(one).unwrap());
    let (model, usual) =
        (sphere(1500, -1.0), Scene::new(64, 48).with(|s| s.lines.auto_point_size = true));
    let mut lamp = usual.with(|s| s.samples = 1);
    lamp.lighting.lights = vec![Light::new(LightKind::Point, [1.0, 2.0, 3.0])];
    for scene in [usual.with(|s| s.style = Style::Normals), usual, lamp] {
        let result = compare(&model, &scene, &mut reference, &mut other).unwrap();
        let colors: std::collections::HashSet<_> = result.pictures()[1].rgba().chunks(4).collect();
        assert!(colors.len() > 40, "{} colours", colors.len());
        assert_agrees(&result, backend);
    }
}

#[test]
fn lit_points_are_exact_on_cpu() {
    assert_lit_points_agree(Backend::Cpu);
}

#[test]
fn adapter_draws_lit_points_as_the_reference_does() {
    assert_lit_points_agree(Backend::Compute);
    assert_lit_points_agree(Backend::Gpu);
}
