use rasterscope::glam::{DVec2, DVec3, dvec2, dvec3};
use rasterscope::scene::{Camera, Light, LightKind, Projection, Transform, View};
use rasterscope::{Error, Scene};

use super::{assert_near, covered, cuboid, extent, parallel, place};
use crate::support::{draw, model, obj};

#[test]
fn camera_fit_fills_the_tighter_side_at_any_aspect() {
    let knot = model("knot");
    for &projection in Projection::ALL {
        for [width, height] in [[300, 100], [100, 300], [150, 150]] {
            let mut scene = parallel(View::Front).with(|s| s.size = [width, height]);
            scene.camera = Camera::default();
            scene.camera.projection = projection;
            let [left, top, right, bottom] = extent(&draw(&knot, &scene), 0..width);
            let reach = |low: u32, high: u32, side: u32| {
                f64::from((side / 2 - low).max(high - side / 2)) / f64::from(side / 2)
            };
            assert_near(reach(left, right, width).max(reach(top, bottom, height)), 0.88, 0.021);
        }
    }
}

#[test]
fn camera_fit_shows_tiny_huge_and_far_off_models_alike() {
    let mut scene = Scene::new(120, 90);
    scene.samples = 1;
    let area =
        |low: f64, size: f64| covered(&draw(&obj(&cuboid([low; 3], [low + size; 3])), &scene));
    let usual = area(0.0, 1.0);
    assert!(usual > 3000);
    for (low, size) in [(0.0, 1e-6), (0.0, 1e9), (5e6, 1.0)] {
        assert_near(area(low, size) as f64, usual as f64, 1.0);
    }
}

#[test]
fn camera_fit_copes_with_a_point_and_with_a_line_seen_end_on() {
    for text in ["v 1 2 3\np 1\n", "v 0 0 0\nv 0 0 5\nl 1 2\n"] {
        for projection in [Projection::Perspective, Projection::Orthographic] {
            let mut scene = Scene::new(21, 21);
            scene.camera.set_view(View::Front);
            scene.camera.projection = projection;
            assert!(draw(&obj(text), &scene).distance(10, 10).is_some(), "{text} {projection}");
        }
    }
}

#[test]
fn camera_inside_a_model_sees_a_wall_in_every_pixel() {
    let mut scene = Scene::new(40, 30);
    scene.camera = Camera::looking_at([0.0, 0.0, -0.49], [0.0, 0.0, -1.0]);
    let picture = draw(&model("cube"), &scene);
    assert_eq!(covered(&picture), 40 * 30);
    assert_near(picture.distance(20, 15).unwrap(), 0.01, 1e-6);
}

#[test]
fn camera_near_plane_may_be_ever_so_near() {
    let huge = obj(&cuboid([-5e8; 3], [5e8; 3]));
    let mut scene = Scene::new(9, 9);
    scene.camera = Camera::looking_at([0.0, 0.0, 3e9], [0.0; 3]);
    scene.camera.near = Some(1e-4);
    assert_near(draw(&huge, &scene).distance(4, 4).unwrap(), 2.5e9, 2.5e3);
}

#[test]
fn camera_named_views_look_along_their_axes_with_y_or_z_up() {
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    for (up, view, back, screen_up) in [
        (y, View::Front, z, y),
        (y, View::Back, -z, y),
        (y, View::Left, -x, y),
        (y, View::Right, x, y),
        (y, View::Top, y, -z),
        (y, View::Bottom, -y, z),
        (z, View::Front, -y, z),
        (z, View::Right, x, z),
        (z, View::Top, z, y),
    ] {
        let mut scene = parallel(view);
        scene.camera.up = up;
        let axes = scene.viewports(&model("cube")).unwrap()[0].axes;
        assert_eq!((axes.z_axis, axes.y_axis), (back, screen_up), "{view} with {up} up");
    }
}

#[test]
fn camera_axonometric_views_foreshorten_as_the_textbook_says() {
    let cube = model("cube");
    let scales = |view| {
        DVec3::AXES.map(|axis| (place(&cube, &parallel(view), axis) - 100.0).length() / 50.0)
    };
    scales(View::Isometric).into_iter().for_each(|s| assert_near(s, (2.0f64 / 3.0).sqrt(), 1e-12));
    let [x, y, z] = scales(View::Dimetric);
    assert_near(x, y, 1e-12);
    assert_near(z, x / 2.0, 1e-12);
    let [x, y, z] = scales(View::Trimetric);
    assert!((x - y).abs().min((y - z).abs()).min((z - x).abs()) > 0.04);
}

#[test]
fn camera_oblique_moves_depth_by_cos_and_sin_phi_over_tan_alpha() {
    let mut scene = parallel(View::Front);
    (scene.camera.projection, scene.camera.alpha, scene.camera.phi) =
        (Projection::Oblique, 60.0, 30.0);
    // One unit behind the target: cos 30 / tan 60 = 1/2 to the right, sin 30 / tan 60 up.
    let expected = dvec2(100.0 + 25.0, 100.0 - 25.0 / 3f64.sqrt());
    assert!(place(&model("cube"), &scene, [0.0, 0.0, -1.0]).abs_diff_eq(expected, 1e-9));
    // The cube's silhouette grows by those same amounts.
    assert_eq!(extent(&draw(&model("cube"), &scene), 0..200)[2], 137);
}

#[test]
fn camera_rays_points_and_matrices_agree() {
    let (cube, pixel) = (model("cube"), dvec2(31.25, 170.5));
    for &projection in Projection::ALL {
        let mut scene = Scene::new(300, 200);
        (scene.camera.projection, scene.camera.shift) = (projection, dvec2(0.2, -0.1));
        let viewport = scene.viewports(&cube).unwrap()[0];
        let (origin, step) = viewport.ray(pixel);
        for (distance, depth) in [(viewport.near, 1.0), (viewport.far, 0.0)] {
            let point = origin + step * distance;
            assert!(viewport.project(point).unwrap().abs_diff_eq(pixel, 1e-9));
            let device =
                (viewport.clip_from_view() * viewport.view_from_world()).project_point3(point);
            assert!(
                device.abs_diff_eq(dvec3(31.25 / 150.0 - 1.0, -0.705, depth), 1e-9),
                "{projection}"
            );
        }
    }
}

#[test]
fn navigation_pinning_and_changing_projection_keep_the_size_on_screen() {
    let (house, mut scene) = (model("house"), Scene::new(300, 200));
    scene.camera.projection = Projection::Orthographic;
    let first = scene.viewports(&house).unwrap()[0];
    let point = first.target + first.axes.x_axis + first.axes.y_axis;
    for &projection in Projection::ALL {
        scene.set_projection(&house, projection).unwrap();
        assert!(place(&house, &scene, point).abs_diff_eq(first.project(point).unwrap(), 1e-9));
    }
}

#[test]
fn navigation_zoom_holds_the_cursor_and_pan_follows_it() {
    let (cube, cursor) = (model("cube"), dvec2(220.0, 40.0));
    for projection in [Projection::Perspective, Projection::Cabinet] {
        let mut scene = Scene::new(300, 200);
        scene.camera.projection = projection;
        let before = scene.viewports(&cube).unwrap()[0];
        let (origin, step) = before.ray(cursor);
        let held = origin + step * before.distance;
        scene.zoom(&cube, cursor, 2.0).unwrap();
        assert!(place(&cube, &scene, held).abs_diff_eq(cursor, 1e-9));
        assert!(place(&cube, &scene, before.target).abs_diff_eq(dvec2(80.0, 160.0), 1e-9));
        scene.pan(&cube, cursor, dvec2(-30.0, 5.0)).unwrap();
        assert!(place(&cube, &scene, held).abs_diff_eq(dvec2(190.0, 45.0), 1e-9));
        scene.fit_camera(&cube).unwrap();
        assert_eq!(scene.viewports(&cube).unwrap()[0], before);
    }
}

#[test]
fn navigation_orbit_keeps_its_distance_and_stops_at_the_pole() {
    let (cube, mut scene) = (model("cube"), Scene::default());
    scene.camera = Camera::looking_at([1.0, 0.0, 4.0], [1.0, 0.0, 0.0]);
    let mut eye_after = |by: DVec2| {
        scene.orbit(&cube, DVec2::ONE, by).unwrap();
        scene.viewports(&cube).unwrap()[0].eye
    };
    assert_eq!(eye_after(dvec2(90.0, 0.0)), dvec3(5.0, 0.0, 0.0));
    assert_eq!(eye_after(dvec2(0.0, 500.0)), dvec3(1.0, 4.0, 0.0));
}

#[test]
fn scene_errors_say_what_would_be_valid() {
    type Spoil = fn(&mut Scene);
    let cases: [(Spoil, &str); 13] = [
        (|s| s.size = [0, 5], "each side must be from 1 to 16384"),
        (|s| s.size = [5, 16385], "each side must be from 1 to 16384"),
        (|s| s.samples = 2, "must be 1 or 4"),
        (|s| s.camera.fov = 180.0, "fov is 180.0, but must be from"),
        (|s| s.camera.azimuth = f64::NAN, "azimuth has NaN"),
        (|s| s.camera.eye = Some(DVec3::ZERO), "must be apart"),
        (|s| s.camera.eye = Some(DVec3::Y), "must point across it"),
        (|s| s.camera.near = Some(0.0), "must be above 0"),
        (|s| (s.camera.near, s.camera.far) = (Some(2.0), Some(2.0)), "near must be less than far"),
        (|s| s.section = Some([0.0, 0.0, 0.0, 1.0]), "must be a direction"),
        (|s| s.transforms = vec![Transform::Scale { by: DVec3::X, about: DVec3::ZERO }], "above 0"),
        (
            |s| s.lighting.lights = vec![Light::new(LightKind::Distributed, DVec3::Y); 4],
            "32 is the most",
        ),
        (|s| s.hide = vec!["lid".into()], "no part \"lid\"; it has \"cube\""),
    ];
    for (spoil, expected) in cases {
        let mut scene = Scene::default();
        spoil(&mut scene);
        let error = scene.viewports(&model("cube")).unwrap_err();
        assert!(matches!(&error, Error::Invalid(text) if text.contains(expected)), "{error}");
    }
}
