use rasterscope::Scene;
use rasterscope::color::Color;
use rasterscope::glam::{DVec3, dvec3};
use rasterscope::scene::{Animation, Camera, Key, LightKind, Projection, Style, Transform};

use super::{assert_near, extent};
use crate::support::{Scratch, draw, model, repository};

fn fixture() -> Animation {
    Animation::load(repository("tests/data/view-version-1.json")).unwrap()
}

#[test]
fn saved_view_of_version_1_always_opens() {
    let animation = fixture();
    let [first, second, third] = animation.keys() else { panic!("three keys") };
    assert_eq!((first.scene.size, first.scene.style), ([160, 120], Style::Edges));
    assert_eq!(first.scene.background, Color::rgb(0x20, 0x30, 0x40));
    assert_eq!(first.scene.camera.projection, Projection::Cabinet);
    assert_eq!(first.scene.lighting.lights[0].kind, LightKind::Spot);
    assert_eq!(first.scene.transforms.len(), 5);
    assert_eq!((second.time, second.scene.explode, second.scene.camera.fov), (2.0, 1.0, 40.0));
    assert_eq!((third.ease, third.scene.explode, third.scene.section), (true, 1.0, None));
    assert!(super::covered(&draw(&model("assembly"), &first.scene)) > 1000);
}

#[test]
fn saved_view_comes_back_the_same_and_holds_only_changes() {
    let scratch = Scratch::new();
    let path = scratch.path("view.json");
    fixture().save(&path).unwrap();
    assert_eq!(Animation::load(&path).unwrap(), fixture());

    let mut scene = Scene::default();
    scene.camera.eye = Some(dvec3(0.1 + 0.2, 2.0, -3.0));
    scene.save(&path).unwrap();
    assert_eq!(Scene::load(&path).unwrap(), scene);
    let expected = "{\n  \"rasterscope\": 1,\n  \"scene\": {\n    \"camera\": {\n      \
                    \"eye\": [0.30000000000000004, 2.0, -3.0]\n    }\n  }\n}\n";
    assert_eq!(String::from_utf8(scratch.read("view.json")).unwrap(), expected);
}

#[test]
fn saved_view_errors_name_the_file_the_line_and_the_cause() {
    let scratch = Scratch::new();
    for (text, expected) in [
        ("", "view.json:1: not valid JSON"),
        (
            "{\"rasterscope\": 1,\n\"scene\": {\n\"stile\": 1}}",
            "view.json:3: unknown field `stile`",
        ),
        (
            "{\"rasterscope\": 1,\n\"scene\": {\"style\": \"dotty\"}}",
            "view.json:2: unknown variant `dotty`",
        ),
        (
            "{\"rasterscope\": 2, \"novelty\": []}",
            "has format version 2, but this Rasterscope reads up to",
        ),
        ("{\"asset\": {}}", "view.json: is not a saved view"),
        ("{\"rasterscope\": 1, \"scene\": {\"samples\": 3}}", "view.json: samples is 3"),
        ("{\"rasterscope\": 1, \"keys\": []}", "there are no keys"),
        ("{\"rasterscope\": 1, \"keys\": [{\"time\": 1}, {\"time\": 1}]}", "key 2 is at 1 s"),
    ] {
        scratch.write("view.json", text);
        let error = Scene::load(scratch.path("view.json")).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn animation_in_betweens_move_camera_light_transform_explode_and_section() {
    let mut start = Scene::default().with(|s| s.section = Some([0.0, 0.0, 2.0, 0.0]));
    (start.camera.azimuth, start.camera.distance) = (0.0, Some(4.0));
    start.lighting.lights[0].position = DVec3::Z;
    let mut end = start.with(|s| (s.section, s.explode) = (Some([0.0, 0.0, 1.0, -4.0]), 2.0));
    (end.camera.azimuth, end.camera.distance, end.style) = (400.0, Some(8.0), Style::Edges);
    end.lighting.lights[0].position = dvec3(4.0, 0.0, 1.0);
    end.transforms = vec![Transform::rotate(DVec3::X, 80.0)];
    let mut keys = vec![Key::new(1.0, start.clone()), Key::new(5.0, end.clone())];
    let (cube, animation) = (model("cube"), Animation::new(keys.clone()).unwrap());

    let quarter = animation.scene_at(&cube, 2.0).unwrap();
    assert_eq!((quarter.camera.azimuth, quarter.camera.distance), (100.0, Some(5.0)));
    assert_eq!(quarter.lighting.lights[0].position, dvec3(1.0, 0.0, 1.0));
    assert_eq!(quarter.transforms, [Transform::rotate(DVec3::X, 20.0)]);
    assert_eq!((quarter.explode, quarter.section), (0.5, Some([0.0, 0.0, 1.0, -1.0])));
    assert_eq!(quarter.style, Style::Shaded);
    assert_eq!([0.0, 9.0].map(|time| animation.scene_at(&cube, time).unwrap()), [start, end]);

    keys[1].ease = true;
    assert_near(
        Animation::new(keys).unwrap().scene_at(&cube, 2.0).unwrap().explode,
        2.0 * 5.0 / 32.0,
        1e-12,
    );
}

#[test]
fn animation_flies_straight_between_two_eyes() {
    let key = |time, eye: [f64; 3]| {
        Key::new(time, Scene::default().with(|s| s.camera = Camera::looking_at(eye, [0.0; 3])))
    };
    let animation =
        Animation::new(vec![key(0.0, [4.0, 0.0, 2.0]), key(1.0, [-4.0, 0.0, 2.0])]).unwrap();
    assert_eq!(animation.scene_at(&model("cube"), 0.5).unwrap().camera.eye, Some(DVec3::Z * 2.0));
}

#[test]
fn animation_turntable_keeps_one_distance_and_the_whole_model_in_sight() {
    let (assembly, mut scene) = (model("assembly"), Scene::new(60, 100));
    scene.camera.azimuth = 90.0;
    let turntable = Animation::turntable(&assembly, &scene, 12.0).unwrap();
    for second in 0..12 {
        let turned = turntable.scene_at(&assembly, second.into()).unwrap();
        assert_near(turned.camera.azimuth, 90 + 30 * second, 1e-9);
        assert_eq!(turned.camera.distance, turntable.keys()[0].scene.camera.distance);
        let [left, _, right, _] = extent(&draw(&assembly, &turned), 0..60);
        assert!(left > 0 && right < 60);
    }
}
