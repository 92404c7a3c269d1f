use rasterscope::color::Color;
use rasterscope::scene::{Camera, Light, LightKind, Shading, View};
use rasterscope::{Model, Scene};

use super::on_every_backend;
use crate::support::{assert_near, obj, parallel, srgb};

/// A square of 4x4 units at z = 0.
fn wall() -> Model {
    obj("v -2 -2 0\nv 2 -2 0\nv 2 2 0\nv -2 2 0\nf 1 2 3 4\n")
}

/// A white material under one light. Pixel (100, 100) shows the origin, and a unit is 50 pixels.
fn under(light: Light, specular: f64, shininess: f64) -> Scene {
    let mut scene = parallel(View::Front).with(|scene| scene.size = [201, 201]);
    scene.camera.view_height = Some(4.02);
    scene.material.color = Some(Color::WHITE);
    (scene.material.specular, scene.material.shininess) = (Some(specular), Some(shininess));
    (scene.lighting.lights, scene.lighting.ambient_level) = (vec![light], 0.0);
    scene
}

#[test]
fn lighting_adds_ambient_diffuse_and_the_reflection_vectors_highlight() {
    // The light is 30 degrees from the normal, so its reflection is 30 degrees from the viewer. A
    // halfway vector would be 15 degrees off, and give 0.87 where this gives 9/16.
    let mut light = Light::new(LightKind::Directional, [1.0, 0.0, 3f64.sqrt()]);
    light.intensity = 0.5;
    let expected = 0.1 + 0.5 * 0.75f64.sqrt() + 0.5 * 0.4 * 9.0 / 16.0;
    for &shading in Shading::ALL {
        let mut scene = under(light, 0.4, 4.0);
        (scene.shading, scene.lighting.ambient_level) = (shading, 0.1);
        for picture in on_every_backend(&wall(), &scene) {
            assert_near(picture.pixel(70, 120)[1], srgb(expected), 1.0);
        }
    }
}

#[test]
fn lighting_gouraud_loses_a_highlight_in_the_middle_of_a_face_and_phong_keeps_it() {
    let mut scene = under(Light::new(LightKind::Point, [0.0, 0.0, 2.0]), 1.0, 50.0);
    scene.lighting.diffuse = false;
    scene.camera = Camera::looking_at([0.0, 0.0, 8.0], [0.0; 3]);
    for (shading, expected) in [(Shading::Phong, 255), (Shading::Gouraud, 0)] {
        for picture in on_every_backend(&wall(), &scene.with(|scene| scene.shading = shading)) {
            assert_eq!(picture.pixel(100, 100)[..3], [expected; 3], "{shading}");
        }
    }
}

#[test]
fn lighting_blends_normals_for_phong_light_for_gouraud_and_nothing_for_flat() {
    // The normals lean 60 degrees to the left at x = -2, and as far to the right at x = 2.
    let roof = obj("v -2 -2 0\nv 2 -2 0\nv 2 2 0\nv -2 2 0\nvn -1.7320508 0 1\nvn 1.7320508 0 1\n\
                    f 1//1 2//2 3//2 4//1\n");
    let light = Light::new(LightKind::Directional, [0.0, 0.0, 1.0]);
    // At x = 1 the blend is (sqrt(3) / 4, 0, 1 / 2), of length sqrt(7) / 4.
    for (shading, at_0, at_1) in [
        (Shading::Phong, 1.0, 2.0 / 7f64.sqrt()),
        (Shading::Gouraud, 0.5, 0.5),
        (Shading::Flat, 1.0, 1.0),
    ] {
        let scene = under(light, 0.0, 1.0).with(|scene| scene.shading = shading);
        for picture in on_every_backend(&roof, &scene) {
            assert_near(picture.pixel(100, 100)[0], srgb(at_0), 1.0);
            assert_near(picture.pixel(150, 100)[0], srgb(at_1), 1.0);
        }
    }
}

#[test]
fn lighting_treats_both_sides_of_a_face_alike() {
    let mut scene = under(Light::new(LightKind::Directional, [3f64.sqrt(), 0.0, -1.0]), 0.0, 1.0);
    scene.camera.set_view(View::Back);
    for picture in on_every_backend(&wall(), &scene) {
        assert_near(picture.pixel(100, 100)[0], srgb(0.5), 1.0);
    }
}
