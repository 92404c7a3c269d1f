use rasterscope::glam::{DVec3, dvec2, dvec3};
use rasterscope::scene::{Camera, Transform, View};
use rasterscope::{Model, Scene};

use super::{assert_near, cuboid, extent, parallel, pixels, place};
use crate::support::{draw, model, obj};

fn pair() -> Model {
    let (left, right) =
        (cuboid([-1.0, -0.5, -0.5], [0.0, 0.5, 0.5]), cuboid([0.0, -0.5, -0.5], [1.0, 0.5, 0.5]));
    obj(&format!("o left\n{left}o right\n{right}"))
}

fn front() -> Scene {
    let mut scene = parallel(View::Front);
    scene.camera.target = Some(DVec3::ZERO);
    scene
}

#[test]
fn parts_hide_and_isolate_by_name() {
    let hidden = front().with(|s| s.hide = vec!["left".into()]);
    assert_eq!(extent(&draw(&pair(), &hidden), 0..200), [100, 75, 150, 125]);
    assert_eq!(hidden.bounds(&pair()).unwrap(), [dvec3(0.0, -0.5, -0.5), dvec3(1.0, 0.5, 0.5)]);
    let isolated = front().with(|s| s.isolate = vec!["left".into()]);
    assert_eq!(extent(&draw(&pair(), &isolated), 0..200), [50, 75, 100, 125]);
    let none = Scene::new(20, 20).with(|s| s.hide = vec!["left".into(), "right".into()]);
    assert_eq!(super::covered(&draw(&pair(), &none)), 0);
}

#[test]
fn parts_explode_by_their_distance_from_the_centre() {
    let picture = draw(&pair(), &front().with(|s| s.explode = 1.0));
    assert_eq!(
        [extent(&picture, 0..100), extent(&picture, 100..200)],
        [[25, 75, 75, 125], [125, 75, 175, 125]]
    );
}

#[test]
fn pick_finds_the_part_the_point_and_the_cap() {
    let (pair, scene) = (pair(), front().with(|s| s.explode = 1.0));
    let hit = scene.pick(&pair, dvec2(160.0, 90.0), 0.0).unwrap().unwrap();
    assert!(hit.part == 1 && hit.point.abs_diff_eq(dvec3(1.2, 0.2, 0.5), 1e-12));
    assert_eq!(scene.pick(&pair, dvec2(100.0, 100.0), 0.0).unwrap(), None);

    let mut cut = scene.with(|s| s.section = Some([0.0, 0.0, 1.0, -0.25]));
    let cap = cut.pick(&pair, dvec2(40.0, 90.0), 0.0).unwrap().unwrap();
    assert_eq!((cap.part, cap.triangle, cap.point.z), (0, None, 0.25));
    cut.caps = false;
    assert_eq!(cut.pick(&pair, dvec2(40.0, 90.0), 0.0).unwrap().unwrap().point.z, -0.5);
}

#[test]
fn pick_agrees_with_the_picture_under_every_arrangement() {
    let assembly = model("assembly");
    let mut scene = parallel(View::Front)
        .with(|s| (s.explode, s.section) = (0.4, Some([0.3, 0.1, 1.0, -0.05])));
    (scene.size, scene.camera, scene.hide) = ([64, 48], Camera::default(), vec!["gear".into()]);
    scene.transforms = vec![Transform::rotate([1.0, 2.0, 0.5], 25.0)];
    let (picture, viewport) = (draw(&assembly, &scene), scene.viewports(&assembly).unwrap()[0]);
    let agrees = |&(x, y): &(u32, u32)| {
        let hit = scene.pick(&assembly, dvec2(x.into(), y.into()) + 0.5, 0.0).unwrap();
        match (hit.map(|hit| viewport.depth(hit.point)), picture.distance(x, y)) {
            (Some(cast), Some(drawn)) => (cast / f64::from(drawn) - 1.0).abs() < 2e-3,
            (cast, drawn) => cast.is_none() && drawn.is_none(),
        }
    };
    assert!(super::covered(&picture) > 300);
    // A sample within 1/256 pixel of an edge may fall on its other side once the edge is snapped.
    assert!(pixels(&picture).filter(|pixel| !agrees(pixel)).count() <= 3);
}

#[test]
fn measure_snaps_to_vertices_in_sight_only() {
    let (cube, scene) = (model("cube"), parallel(View::Trimetric));
    let snap = |corner: [f64; 3]| {
        scene.pick(&cube, place(&cube, &scene, corner) + dvec2(-3.0, -2.0), 6.0).unwrap().unwrap()
    };
    let (from, to) = (snap([-0.5, 0.5, -0.5]), snap([0.5, -0.5, 0.5]));
    assert!(from.snapped && to.snapped);
    assert_near(from.point.distance(to.point), 3f64.sqrt(), 1e-12);
    assert!(!snap([-0.5; 3]).snapped, "the far corner is hidden");
}

#[test]
fn measure_ruler_and_dimensions_are_drawn_where_they_belong() {
    let ruler = Some([dvec3(-1.0, 0.0, -0.5), dvec3(1.0, 0.0, -0.5)]);
    let picture = draw(&pair(), &front().with(|s| s.ruler = ruler));
    assert!((50..150).all(|x| picture.pixel(x, 100)[0] == 255), "it shows through the model");

    let picture = draw(&pair(), &front().with(|s| s.dimensions = true));
    let written = |columns: std::ops::Range<u32>, rows: std::ops::Range<u32>| {
        pixels(&picture)
            .any(|(x, y)| columns.contains(&x) && rows.contains(&y) && picture.pixel(x, y)[0] > 200)
    };
    assert!(written(80..120, 128..150) && written(153..200, 90..110), "below and to the right");
    assert!(!written(0..200, 0..72) && !written(0..47, 0..200), "nothing for the side seen end on");
}
