use rasterscope::Scene;
use rasterscope::color::Color;
use rasterscope::glam::{DVec3, dvec2};
use rasterscope::scene::{Light, LightKind, View};

use super::{assert_near, parallel, pixels, srgb};
use crate::support::{draw, model, obj};

/// A white, matte wall at z = 0 under these lights alone. Pixel (100, 100) shows the origin.
fn lit_by(lights: &[Light]) -> Scene {
    let mut scene = parallel(View::Front).with(|s| s.size = [201, 201]);
    scene.camera.view_height = Some(4.02);
    (scene.material.color, scene.material.specular) = (Some(Color::WHITE), Some(0.0));
    (scene.lighting.lights, scene.lighting.ambient) = (lights.to_vec(), false);
    scene
}

/// The colour `x` units to the right of the origin.
fn wall(scene: &Scene, x: u32) -> [u8; 4] {
    draw(&obj("v -3 -3 0\nv 3 -3 0\nv 3 3 0\nv -3 3 0\nf 1 2 3 4\n"), scene)
        .pixel(100 + 50 * x, 100)
}

#[test]
fn lights_add_up_in_linear_space_each_in_its_colour() {
    let mut slanted = Light::new(LightKind::Directional, [3f64.sqrt(), 0.0, 1.0]);
    let mut red = Light::new(LightKind::Directional, DVec3::Z);
    (slanted.intensity, red.intensity, red.color) = (0.5, 0.5, Color::rgb(255, 0, 0));
    assert_eq!(wall(&lit_by(&[slanted, red]), 0), [srgb(0.75), srgb(0.25), srgb(0.25), 255]);
}

#[test]
fn lights_point_weakens_with_distance_in_the_files_units() {
    let mut lamp = Light::new(LightKind::Point, [0.0, 0.0, 2.0]);
    lamp.attenuation = [1.0, 0.5, 0.25];
    assert_near(wall(&lit_by(&[lamp]), 0)[0], srgb(1.0 / 3.0), 1.0);
    let far = 8f64.sqrt();
    assert_near(wall(&lit_by(&[lamp]), 2)[0], srgb(2.0 / far / (3.0 + far / 2.0)), 1.0);
    // The same lamp, stated from the eye at z = 10.
    (lamp.follows_camera, lamp.position) = (true, DVec3::Z * -8.0);
    assert_near(wall(&lit_by(&[lamp]), 0)[0], srgb(1.0 / 3.0), 1.0);
}

#[test]
fn lights_spot_ends_at_its_cone() {
    let mut spot = Light::new(LightKind::Spot, [0.0, 0.0, 2.0]);
    (spot.cone, spot.softness) = (40.0, 0.25);
    // One unit out is 26.6 degrees, within the core of 30; two units out is 45.
    assert_near(wall(&lit_by(&[spot]), 1)[0], srgb(2.0 / 5f64.sqrt()), 1.0);
    assert_eq!(wall(&lit_by(&[spot]), 2)[0], 0);
    spot.aim = Some(DVec3::X * 2.0);
    assert_eq!(
        [wall(&lit_by(&[spot]), 0)[0], wall(&lit_by(&[spot]), 2)[0]],
        [0, srgb(0.5f64.sqrt())]
    );
}

#[test]
fn lights_distributed_is_the_mean_of_its_point_samples() {
    let mut panel = Light::new(LightKind::Distributed, [0.0, 0.0, 1.0]);
    (panel.size, panel.samples) = (Some(4.0), 2);
    // Each sample is at (+-1, +-1, 1).
    assert_near(wall(&lit_by(&[panel]), 0)[0], srgb(1.0 / 3f64.sqrt()), 1.0);
}

#[test]
fn lights_each_term_can_be_switched_off() {
    let mut head_on = Light::new(LightKind::Directional, DVec3::Z);
    head_on.intensity = 0.4;
    let mut scene = lit_by(&[head_on]);
    (scene.lighting.ambient_level, scene.material.specular) = (0.1, Some(0.5));
    for terms in 0..8 {
        let [ambient, diffuse, specular] = [1, 2, 4].map(|bit| terms & bit != 0);
        (scene.lighting.ambient, scene.lighting.diffuse, scene.lighting.specular) =
            (ambient, diffuse, specular);
        let sum = 0.1 * f64::from(ambient) + 0.4 * f64::from(diffuse) + 0.2 * f64::from(specular);
        assert_near(wall(&scene, 0)[0], srgb(sum), 1.0);
    }
}

#[test]
fn material_edits_set_shininess_and_opacity() {
    // The light is 60 degrees off the view, and so is its reflection.
    let mut scene = lit_by(&[Light::new(LightKind::Directional, [3f64.sqrt(), 0.0, 1.0])]);
    (scene.material.specular, scene.material.shininess) = (Some(1.0), Some(2.0));
    assert_near(wall(&scene, 0)[0], srgb(0.5 + 0.25), 1.0);
    scene.material.opacity = Some(0.4);
    assert_near(wall(&scene, 0)[0], srgb(0.4 * 0.75), 1.0);
}

#[test]
fn lights_swing_about_the_model_as_the_pointer_goes() {
    let mut scene = lit_by(&[Light::new(LightKind::Point, [0.0, 0.0, 2.0])]);
    scene.swing_light(&model("cube"), 0, dvec2(90.0, 0.0)).unwrap();
    assert_eq!(scene.lighting.lights[0].position, DVec3::X * 2.0);
    scene.swing_light(&model("cube"), 0, dvec2(-90.0, 90.0)).unwrap();
    assert_eq!(scene.lighting.lights[0].position, DVec3::Y * 2.0);
}

#[test]
fn lights_by_default_leave_no_side_dark_or_burnt_out() {
    let knot = model("knot");
    for &view in View::ALL {
        let mut scene = Scene::new(80, 80).with(|s| (s.materials, s.samples) = (false, 1));
        scene.camera.set_view(view);
        let picture = draw(&knot, &scene);
        for (x, y) in pixels(&picture).filter(|&(x, y)| picture.distance(x, y).is_some()) {
            assert!((60..250).contains(&picture.pixel(x, y)[1]), "{view} at {x},{y}");
        }
    }
}
