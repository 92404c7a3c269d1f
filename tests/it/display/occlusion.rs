//! Ambient occlusion, held to what can be worked out by hand.

use rasterscope::color::Color;
use rasterscope::glam::IVec2;
use rasterscope::scene::{Camera, Projection, View};

use super::*;
use crate::support::{draw, obj};

/// White surfaces under ambient light alone, so that a pixel shows the share that arrives.
fn overcast(size: [u32; 2], camera: Camera) -> Scene {
    let mut scene = Scene::new(size[0], size[1]);
    (scene.camera, scene.occlusion, scene.samples) = (camera, true, 1);
    (scene.lighting.lights, scene.lighting.ambient_level) = (Vec::new(), 1.0);
    scene.material.color = Some(Color::WHITE);
    scene
}

fn darkest(picture: &Picture) -> u8 {
    let shown = pixels(picture).filter(|&(x, y)| picture.distance(x, y).is_some());
    shown.map(|(x, y)| picture.pixel(x, y)[0]).min().expect("something shows")
}

#[test]
fn occlusion_is_absent_from_an_open_plane() {
    let plane = obj("v -3 0 -3\nv -3 0 3\nv 3 0 3\nv 3 0 -3\nf 1 2 3 4\n");
    for projection in [Projection::Perspective, Projection::Orthographic, Projection::Cabinet] {
        // The larger picture has fewer texels than pixels.
        for (elevation, size) in [(5.0, [160, 120]), (30.0, [700, 500]), (90.0, [160, 120])] {
            let mut camera = Camera::default();
            (camera.projection, camera.elevation, camera.fov) = (projection, elevation, 70.0);
            assert_eq!(darkest(&draw(&plane, &overcast(size, camera))), 255, "{camera:?}");
        }
    }
}

/// A texel's slope comes from two more texels on one side of it, in its row and in its column. Where
/// its face has those, its plane is the face's, and nothing of a convex solid rises above that. Only
/// in the tip of a corner is a face narrower. Such texels may darken the 5x5 around them, by no more
/// than their share of the smoothing filter.
#[test]
fn occlusion_is_absent_from_a_convex_solid_but_for_its_corners() {
    let model = obj(&cuboid([-1.0; 3], [1.0; 3]));
    for (projection, azimuth, elevation) in [
        (Projection::Perspective, 30.0, 20.0),
        (Projection::Perspective, 70.0, 50.0),
        (Projection::Orthographic, 45.0, 35.0),
        (Projection::Cabinet, 20.0, 30.0),
    ] {
        let mut camera = Camera::default();
        (camera.projection, camera.azimuth, camera.elevation) = (projection, azimuth, elevation);
        let picture = draw(&model, &overcast([320, 240], camera));
        let face = |at: IVec2| picture.triangle(at.x as u32, at.y as u32).map(|index| index / 2);
        let is_narrow = |at: IVec2| {
            let goes_on = |step: IVec2| (1..3).all(|count| face(at + step * count) == face(at));
            face(at).is_some() && IVec2::AXES.iter().any(|&step| !goes_on(step) && !goes_on(-step))
        };
        let mut darkened = 0;
        for (x, y) in pixels(&picture).filter(|&(x, y)| picture.distance(x, y).is_some()) {
            let (at, level) = (IVec2::new(x as i32, y as i32), picture.pixel(x, y)[0]);
            if level == 255 {
                continue;
            }
            let (mut narrow, mut sound) = (0.0, 0.0);
            for step in (0..25).map(|index| IVec2::new(index % 5, index / 5) - 2) {
                let weight = f64::from((2 - step.abs() / 2).element_product());
                if is_narrow(at + step) {
                    narrow += weight;
                } else if face(at + step) == face(at) && !is_narrow(at) {
                    sound += weight;
                }
            }
            // However many there are, no more is lost than one of the eight directions holds.
            let lost = (narrow / (narrow + sound)).min(1.0 / 8.0);
            assert!(narrow > 0.0 && level >= srgb(1.0 - lost), "{level} at {at} in {camera:?}");
            darkened += 1;
        }
        assert!(darkened * 300 < covered(&picture), "{darkened} pixels in {camera:?}");
    }
}

#[test]
fn occlusion_takes_half_of_the_light_in_a_crease_and_fades_smoothly() {
    let floor = "v -3 0 0\nv -3 0 3\nv 3 0 3\nv 3 0 0\nv 3 3 0\nv -3 3 0\nf 1 2 3 4\nf 1 4 5 6\n";
    let (model, camera) = (obj(floor), Camera::looking_at([0.0, 7.0, 7.0], [0.0; 3]));
    let picture = draw(&model, &overcast([300, 300], camera));
    let level = |x, y| i32::from(picture.pixel(x, y)[0]);
    let column: Vec<i32> = (153..235).map(|y| level(150, y)).collect();
    (146..=153).for_each(|y| assert_near(level(150, y), srgb(0.5), 22.0));
    assert!(
        column.windows(2).all(|pair| pair[1] + 1 >= pair[0] && pair[0] + 4 >= pair[1].min(250)),
        "{column:?}"
    );
    assert!(column[column.len() - 1] >= 253, "{column:?}");
    assert!((130..170).all(|x| level(x, 160).abs_diff(column[7]) <= 1), "noise");
}

#[test]
fn occlusion_puts_no_halo_on_what_is_far_behind() {
    let wall = "v -3 -3 0\nv 3 -3 0\nv 3 3 0\nv -3 3 0\nf 1 2 3 4\n";
    let model = obj(&format!("{wall}{}", cuboid([-0.5, -0.5, 4.0], [0.5, 0.5, 4.2])));
    let mut camera = Camera::default();
    camera.set_view(View::Front);
    assert_eq!(darkest(&draw(&model, &overcast([200, 200], camera))), 255);
}

#[test]
fn occlusion_gives_shape_to_a_cloud_without_normals() {
    let mut text = String::new();
    for index in 0..20_000 {
        let z = (f64::from(index) + 0.5) / 10_000.0 - 1.0;
        let (sin, cos) = (f64::from(index) * 2.399_963).sin_cos();
        let radius = (1.0 - z * z).sqrt();
        writeln!(text, "v {} {} {z}", radius * cos, radius * sin).unwrap();
    }
    let (model, scene) = (obj(&text), overcast([160, 160], Camera::default()));
    assert_eq!(darkest(&draw(&model, &scene.with(|scene| scene.occlusion = false))), 255);
    let picture = draw(&model, &scene);
    let [middle, between, rim] = [80, 120, 143].map(|x| picture.pixel(x, 80)[0]);
    assert!(
        middle > 245 && between < middle - 10 && rim < between - 10,
        "{middle} {between} {rim}"
    );
}
