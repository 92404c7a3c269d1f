//! Random scenes that mix every option.

use std::collections::BTreeSet;

use rasterscope::Scene;
use rasterscope::glam::{DVec2, DVec3};
use rasterscope::scene::{
    Axis, Camera, Casters, Contours, Edges, EnvironmentSource, Layout, Light, LightKind, Look,
    Projection, Reflectance, Shading, Style, ToneMap, Transform, Visibility,
};
use serde_json::Value;

use super::file::POSED;
use super::world::{Form, PIECES, World};
use super::{CASES, Dice, case};

pub(super) fn random_scene(dice: &mut Dice, world: &World) -> Scene {
    let mut scene = Scene::new(dice.pick(&[64, 81]), dice.pick(&[48, 59]));
    scene.samples = dice.pick(&[1, 4]);
    if dice.one_in(2) {
        scene.background = dice.light_color().with_alpha(dice.pick(&[0.0, 0.5, 1.0, 1.0]));
    }
    scene.camera = random_camera(dice);
    scene.file_camera = dice.maybe(8, |_| "lens".to_owned());
    scene.layout = dice.mostly(Layout::Single, 3, Layout::ALL);
    scene.eye_separation = dice.between(0.02, 0.1);
    (scene.observer.azimuth, scene.observer.elevation) =
        (dice.signed() * 90.0, dice.signed() * 40.0);
    scene.observer.zoom = dice.between(1.0, 2.0);
    scene.visibility = dice.mostly(Visibility::ZBuffer, 5, &Visibility::ALL[1..]);
    scene.stop_after = dice.maybe(12, |dice| 40 + dice.below(80));
    if world.form == Form::Posed {
        (scene.time, scene.clip) =
            (Some(POSED + dice.signed().abs()), dice.maybe(2, |_| "act".into()));
    }
    choose_surfaces(dice, &mut scene);
    choose_light(dice, &mut scene);
    choose_arrangement(dice, &mut scene);
    choose_lines(dice, &mut scene);
    scene
}

fn random_camera(dice: &mut Dice) -> Camera {
    let mut camera = Camera::default();
    camera.projection = dice.mostly(Projection::Perspective, 2, Projection::ALL);
    (camera.azimuth, camera.elevation) = (dice.signed() * 180.0, dice.between(-10.0, 70.0));
    (camera.fov, camera.zoom) = (dice.between(25.0, 70.0), dice.between(0.8, 1.3));
    (camera.alpha, camera.phi) = (dice.between(50.0, 80.0), dice.signed() * 180.0);
    camera.up = dice.mostly(DVec3::Y, 5, &[DVec3::Z, DVec3::NEG_X]);
    camera.auto_up = dice.maybe(6, |_| false);
    camera.pixel_aspect = dice.mostly(1.0, 6, &[0.8, 1.25]);
    camera.shift = dice.maybe(5, |dice| dice.vector().truncate() * 0.3).unwrap_or(DVec2::ZERO);
    camera.target = dice.maybe(3, |dice| dice.vector() * 0.4);
    // The nearer of these are among the pieces, where the near plane cuts them.
    camera.distance = dice.maybe(4, |dice| dice.between(2.0, 7.0));
    camera.eye = dice.maybe(6, |dice| dice.direction() * dice.between(2.0, 7.0));
    camera.view_height = dice.maybe(4, |dice| dice.between(2.5, 5.0));
    if let Some(distance) = camera.eye.map(DVec3::length).or(camera.distance) {
        camera.near = dice.maybe(2, |_| distance - 1.0);
        camera.far = dice.maybe(2, |_| distance + 1.0);
    }
    camera
}

fn choose_surfaces(dice: &mut Dice, scene: &mut Scene) {
    let shaded = dice.mostly(Style::Shaded, 3, &[Style::Edges]);
    scene.style = dice.mostly(shaded, 3, Style::ALL);
    scene.shading = dice.mostly(Shading::Phong, 2, Shading::ALL);
    scene.reflectance = dice.mostly(Reflectance::Auto, 2, Reflectance::ALL);
    (scene.cull, scene.tint_back_faces) = (dice.one_in(6), dice.one_in(6));
    (scene.depth_cue, scene.materials) = (dice.one_in(6), !dice.one_in(10));
    scene.variant = dice.maybe(4, |_| "other".to_owned());
    scene.material.color = dice.maybe(10, Dice::light_color);
    scene.material.specular = dice.maybe(6, |dice| dice.between(0.0, 1.0));
    scene.material.shininess = dice.maybe(6, |dice| dice.between(2.0, 60.0));
    scene.material.opacity = dice.maybe(8, |dice| dice.pick(&[0.3, 0.5, 0.8]));
}

fn random_light(dice: &mut Dice) -> Light {
    let position = (dice.direction() + DVec3::Y * 0.7) * dice.pick(&[1.0, 4.0, 4.0]);
    let mut light = Light::new(dice.pick(LightKind::ALL), position);
    (light.follows_camera, light.upright) = (dice.one_in(4), dice.one_in(4));
    light.casters = dice.mostly(Casters::Auto, 2, Casters::ALL);
    (light.color, light.intensity) = (dice.light_color(), dice.between(0.4, 1.0));
    light.specular = dice.pick(&[0.0, 0.5, 1.0]);
    light.attenuation = dice.pick(&[[1.0, 0.0, 0.0], [0.5, 0.1, 0.05]]);
    light.range = dice.maybe(4, |dice| dice.between(5.0, 12.0));
    light.aim = dice.maybe(3, Dice::vector);
    (light.cone, light.softness) = (dice.between(15.0, 70.0), dice.between(0.0, 1.0));
    (light.size, light.samples) = (dice.maybe(2, |_| 0.5), dice.pick(&[1, 2]));
    light
}

fn choose_light(dice: &mut Dice, scene: &mut Scene) {
    scene.lighting.lights = match dice.below(5) {
        0 => Scene::default().lighting.lights,
        1 => Scene::default().with(|scene| scene.set_look(Look::Studio)).lighting.lights,
        _ => (0..=dice.below(2)).map(|_| random_light(dice)).collect(),
    };
    let lighting = &mut scene.lighting;
    lighting.ambient_level = dice.between(0.1, 0.4);
    [lighting.ambient, lighting.diffuse, lighting.specular] = [(); 3].map(|()| !dice.one_in(10));
    scene.environment.source = match dice.below(5) {
        0 => EnvironmentSource::None,
        1 => EnvironmentSource::Studio,
        2 => EnvironmentSource::Color(dice.light_color()),
        _ => EnvironmentSource::Auto,
    };
    (scene.environment.turn, scene.environment.visible) = (dice.signed() * 180.0, dice.one_in(4));
    scene.exposure = dice.maybe(3, Dice::signed).unwrap_or(0.0);
    scene.tone_map = dice.pick(ToneMap::ALL);
    [scene.shadows, scene.occlusion, scene.ground] = [3, 2, 3].map(|count| !dice.one_in(count));
}

fn random_transform(dice: &mut Dice) -> Transform {
    match dice.below(6) {
        0 => Transform::Translate(dice.vector() * 0.3),
        1 => Transform::rotate(dice.direction(), dice.signed() * 180.0),
        2 => Transform::Reflect { normal: dice.direction(), through: dice.vector() * 0.1 },
        3 => Transform::Scale { by: DVec3::splat(dice.between(0.6, 1.5)), about: DVec3::ZERO },
        4 => Transform::Scale { by: DVec3::ONE + dice.vector() * 0.4, about: dice.vector() * 0.2 },
        _ => Transform::Shear { driver: dice.pick(Axis::ALL), factors: [dice.signed() * 0.4, 0.2] },
    }
}

fn choose_arrangement(dice: &mut Dice, scene: &mut Scene) {
    scene.section = dice.maybe(3, |dice| dice.direction().extend(-dice.between(0.1, 0.7)).into());
    scene.caps = !dice.one_in(4);
    scene.explode = dice.maybe(3, |dice| dice.between(0.1, 0.8)).unwrap_or(0.0);
    scene.transforms = (0..dice.pick(&[0, 0, 1, 2])).map(|_| random_transform(dice)).collect();
    // Pieces go in pairs, so that those which stay keep the direction of their hatching.
    let pair = &PIECES[dice.below(PIECES.len() as u32 - 1) as usize..][..2];
    let names = |are_of_pair| {
        let chosen = PIECES.iter().filter(|name| pair.contains(name) == are_of_pair);
        chosen.map(|&name| name.to_owned()).collect()
    };
    match dice.below(5) {
        0 => scene.hide = names(true),
        1 => scene.isolate = names(false),
        _ => {}
    }
}

fn choose_lines(dice: &mut Dice, scene: &mut Scene) {
    let lines = &mut scene.lines;
    (lines.edges, lines.feature_angle) = (dice.pick(Edges::ALL), dice.between(20.0, 70.0));
    (lines.color, lines.width) = (dice.maybe(3, Dice::light_color), dice.pick(&[0.7, 1.0, 2.0]));
    (lines.point_size, lines.auto_point_size) = (dice.pick(&[1.0, 1.5, 3.0]), dice.one_in(4));
    scene.contours = dice.maybe(6, |dice| {
        let mut contours = Contours::along(dice.pick(Axis::ALL));
        contours.step = dice.maybe(2, |dice| dice.between(0.3, 0.6));
        contours
    });
    [scene.grid, scene.axes, scene.vanishing_points, scene.dimensions, scene.flawed_edges] =
        [(); 5].map(|()| dice.one_in(8));
    scene.ruler = dice.maybe(10, |dice| [(); 2].map(|()| dice.vector()));
    scene.protractor = dice.maybe(10, |dice| [(); 3].map(|()| dice.vector()));
    (scene.label_scale, scene.outline_axes) = (dice.pick(&[1.0, 1.25]), dice.one_in(2));
}

/// The path and the value of each field, down through objects and lists of objects.
fn fields(path: &str, value: &Value, found: &mut BTreeSet<(String, String)>) {
    match value {
        Value::Object(all) => {
            all.iter().for_each(|(key, it)| fields(&format!("{path}/{key}"), it, found))
        }
        Value::Array(all) if all.first().is_some_and(Value::is_object) => {
            all.iter().for_each(|item| fields(path, item, found));
        }
        _ => _ = found.insert((path.to_owned(), value.to_string())),
    }
}

#[test]
fn random_scenes_vary_every_field_and_use_every_named_choice() {
    let [mut usual, mut drawn] = [(); 2].map(|()| BTreeSet::new());
    let every_field = Scene::default().with(|scene| scene.contours = Some(Contours::default()));
    fields("", &serde_json::to_value(every_field).unwrap(), &mut usual);
    for seed in 0..CASES {
        fields("", &serde_json::to_value(case(seed).scene).unwrap(), &mut drawn);
    }
    let is_varied = |path: &str| {
        let unusual = drawn.difference(&usual);
        unusual
            .into_iter()
            .any(|(other, _)| other == path || other.starts_with(&format!("{path}/")))
    };
    let mut left_out: BTreeSet<_> =
        usual.iter().map(|(path, _)| path.clone()).filter(|path| !is_varied(path)).collect();

    macro_rules! choices {
        ($($path:literal: $kind:ty),*) => {$(
            for choice in <$kind>::ALL {
                if !drawn.contains(&($path.to_owned(), format!("\"{choice}\""))) {
                    left_out.insert(format!("{} = {choice}", $path));
                }
            }
        )*};
    }
    choices!(
        "/style": Style, "/shading": Shading, "/layout": Layout, "/visibility": Visibility,
        "/reflectance": Reflectance, "/tone_map": ToneMap, "/lines/edges": Edges,
        "/camera/projection": Projection, "/lighting/lights/kind": LightKind,
        "/lighting/lights/casters": Casters
    );
    assert_eq!(left_out, BTreeSet::new());
}
