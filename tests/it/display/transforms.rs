use rasterscope::Scene;
use rasterscope::glam::{DMat4, DVec3, dvec3};
use rasterscope::scene::{Axis, Style, Transform, View};
use serde_json::{Value, from_value};

use super::{assert_near, extent, parallel};
use crate::support::{draw, model, repository};

fn from_example(step: &Value) -> Transform {
    let vector = |key: &str| from_value::<DVec3>(step[key].clone()).unwrap();
    let axis = |key: &str| step[key].as_str().unwrap().parse::<Axis>().unwrap();
    match step["op"].as_str().unwrap() {
        "translate" => Transform::Translate(vector("by")),
        "rotate" => Transform::rotate(axis("axis").unit(), step["degrees"].as_f64().unwrap()),
        "scale" => Transform::Scale { by: vector("by"), about: DVec3::ZERO },
        "reflect" if step["about"] == "xy-plane" => {
            Transform::Reflect { normal: DVec3::Z, through: DVec3::ZERO }
        }
        "shear" => {
            let mut factors = vector("factors").to_array().to_vec();
            factors.remove(axis("driver") as usize);
            Transform::Shear { driver: axis("driver"), factors: factors.try_into().unwrap() }
        }
        other => panic!("no transform is called {other}"),
    }
}

#[test]
fn transforms_pass_the_worked_examples_exactly() {
    let text = std::fs::read(repository("tests/data/worked-examples.json")).unwrap();
    let mut examples: Vec<Value> = serde_json::from_slice(&text).unwrap();
    examples.retain(|example| example["algorithm"] == "transform-3d");
    assert_eq!(examples.len(), 9);
    for example in examples {
        let matrix = from_example(&example["input"]["transform"]).matrix();
        let rows = from_value(example["expected"]["matrix"].clone()).unwrap();
        assert_eq!(matrix, DMat4::from_cols_array_2d(&rows).transpose(), "{}", example["id"]);
        let points =
            |side: &str| from_value::<Vec<DVec3>>(example[side]["points"].clone()).unwrap();
        let moved: Vec<_> =
            points("input").into_iter().map(|p| matrix.transform_point3(p)).collect();
        assert_eq!(moved, points("expected"), "{}", example["id"]);
    }
}

#[test]
fn transforms_keep_their_fixed_points() {
    let through = dvec3(1.0, 2.0, 3.0);
    for (step, expected) in [
        // A third of a turn about the diagonal takes x to y.
        (Transform::Rotate { axis: DVec3::ONE, degrees: 120.0, through }, DVec3::Y),
        (Transform::Scale { by: dvec3(3.0, 5.0, 7.0), about: through }, DVec3::X * 3.0),
        (Transform::Reflect { normal: dvec3(1.0, 1.0, 0.0), through }, DVec3::NEG_Y),
    ] {
        assert!(step.matrix().transform_point3(through).abs_diff_eq(through, 1e-12));
        assert!(
            step.matrix()
                .transform_point3(through + DVec3::X)
                .abs_diff_eq(through + expected, 1e-12)
        );
    }
}

#[test]
fn transforms_apply_in_the_order_given() {
    let mut scene = parallel(View::Front);
    scene.camera.target = Some(DVec3::ZERO);
    scene.transforms = vec![Transform::Translate(DVec3::X), Transform::rotate(DVec3::Z, 90.0)];
    assert_eq!(extent(&draw(&model("cube"), &scene), 0..200), [75, 25, 125, 75]);
    scene.transforms.reverse();
    assert_eq!(extent(&draw(&model("cube"), &scene), 0..200), [125, 75, 175, 125]);
}

#[test]
fn transforms_reflection_keeps_winding_and_light() {
    let plain = parallel(View::Trimetric).with(|s| (s.cull, s.tint_back_faces) = (true, true));
    let mirror = Transform::Reflect { normal: DVec3::X, through: DVec3::ZERO };
    let mirrored = draw(&model("cube"), &plain.with(|s| s.transforms = vec![mirror]));
    assert_eq!(mirrored.rgba(), draw(&model("cube"), &plain).rgba());
}

#[test]
fn transforms_shear_keeps_normals_square_to_their_faces() {
    // z' = z + x tilts the front face's normal to (-1, 0, 1) / sqrt 2.
    let transforms = vec![Transform::Shear { driver: Axis::X, factors: [0.0, 1.0] }];
    let picture = draw(
        &model("cube"),
        &parallel(View::Front).with(|s| (s.transforms, s.style) = (transforms, Style::Normals)),
    );
    for (found, normal) in picture.pixel(100, 100).into_iter().zip([-1.0, 0.0, 1.0]) {
        assert_near(found, 127.5 * (normal / 2f64.sqrt() + 1.0), 1.0);
    }
}

#[test]
fn transforms_scaling_by_any_power_of_two_changes_no_byte() {
    let (house, plain) = (model("house"), Scene::new(80, 60));
    for factor in [2f64.powi(-30), 2f64.powi(40)] {
        let transforms = vec![Transform::Scale { by: DVec3::splat(factor), about: DVec3::ZERO }];
        assert_eq!(
            draw(&house, &plain.with(|s| s.transforms = transforms)).rgba(),
            draw(&house, &plain).rgba()
        );
    }
}
