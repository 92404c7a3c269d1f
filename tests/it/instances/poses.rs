//! Keys, skins and morph targets.

use std::f32::consts::FRAC_1_SQRT_2 as HALF_ROOT;

use rasterscope::glam::Mat4;
use rasterscope::scene::{Animation, Style, View};

use super::*;
use crate::support::{draw, parallel};

/// The triangle, under a clip of its node's.
fn driven<const N: usize>(
    path: &str,
    interpolation: &str,
    times: &[f32],
    values: &[[f32; N]],
) -> Model {
    let arrays = &mut Arrays::default();
    let (meshes, clip) =
        (mesh_of(arrays, &TRIANGLE), clip(arrays, (0, path), interpolation, times, values));
    load(arrays, json!({"meshes": meshes, "nodes": [{"mesh": 0}], "animations": [clip]}))
}

#[track_caller]
fn assert_slides(model: &Model, places: &[(f64, f64)]) {
    for &(time, x) in places {
        assert_bounds(model, &at(time), [x, 0.0, 0.0], [x + 1.0, 1.0, 0.0]);
    }
}

fn along_x(numbers: &[f32]) -> Vec<[f32; 3]> {
    numbers.iter().map(|&x| [x, 0.0, 0.0]).collect()
}

#[test]
fn keys_that_step_hold_until_the_next_is_reached() {
    let model = driven("translation", "STEP", &[0.05, 0.1, 2.0], &along_x(&[2.0, 5.0, 7.0]));
    assert_slides(
        &model,
        &[(0.0, 2.0), (0.099, 2.0), (0.1, 5.0), (1.99, 5.0), (2.0, 7.0), (9.0, 7.0)],
    );
    assert_bounds(&model, &Scene::default(), [0.0; 3], [1.0, 1.0, 0.0]);
    assert_eq!((model.clips()[0].name(), model.clips()[0].duration()), ("clip 0", 2.0));
}

#[test]
fn keys_that_are_linear_move_at_an_even_pace() {
    let model = driven("translation", "LINEAR", &[1.0, 3.0, 4.0], &along_x(&[2.0, 6.0, 0.0]));
    assert_slides(&model, &[(0.0, 2.0), (1.5, 3.0), (3.0, 6.0), (3.5, 3.0), (5.0, 0.0)]);
}

#[test]
fn keys_that_are_cubic_scale_their_tangents_by_the_time_between() {
    // From 1 with slope 3, to 5 with slope -1, in 2 s. A quarter of the way, the Hermite weights
    // are 27/32, 9/64, 5/32 and -3/64: 27/32 + 9/64 * 6 + 25/32 + 3/64 * 2 = 2.5625.
    let model = driven(
        "translation",
        "CUBICSPLINE",
        &[0.0, 2.0],
        &along_x(&[99.0, 1.0, 3.0, -1.0, 5.0, 99.0]),
    );
    assert_slides(&model, &[(0.0, 1.0), (0.5, 2.5625), (1.0, 4.0), (2.0, 5.0), (3.0, 5.0)]);
}

#[test]
fn keys_turn_at_an_even_pace_and_the_short_way_round() {
    // A third of a quarter turn is 30 degrees. Blending the numbers would give 29.3.
    let cos = 0.75f64.sqrt();
    for sign in [1.0, -1.0] {
        let quarter = [0.0, 0.0, sign * HALF_ROOT, sign * HALF_ROOT];
        let model = driven("rotation", "LINEAR", &[0.0, 3.0], &[[0.0, 0.0, 0.0, 1.0], quarter]);
        assert_bounds(&model, &at(1.0), [-0.5, 0.0, 0.0], [cos, cos, 0.0]);
    }
}

#[test]
fn keys_may_scale_a_node_to_nothing_or_flatten_it() {
    let model = driven("scale", "STEP", &[0.0, 1.0], &[[0.0; 3], [1.0, 1.0, 0.0]]);
    let scene = parallel(View::Front).with(|scene| scene.camera.target = Some(DVec3::ZERO));
    let [gone, flat] =
        [0.0, 1.0].map(|time| draw(&model, &scene.with(|scene| scene.time = Some(time))));
    assert_eq!(gone.triangle(110, 90), None);
    assert_eq!(flat.rgba(), draw(&model, &scene).rgba());
}

#[test]
fn nodes_carry_their_children_and_triangles_keep_the_order_of_the_file() {
    let arrays = &mut Arrays::default();
    let document = json!({
        "meshes": mesh_of(arrays, &TRIANGLE),
        "nodes": [
            {"mesh": 0, "translation": [-2, 0, 0]},
            {"scale": [0.5, 0.5, 0.5], "children": [2]},
            {"mesh": 0, "name": "child", "translation": [0, 2, 0]},
            {"mesh": 0, "translation": [1, -2, 0]},
        ],
        "animations": [clip(arrays, (1, "translation"), "LINEAR", &[0.0, 1.0], &along_x(&[0.0, 1.0]))],
    });
    let model = load(arrays, document);
    let child = at(0.5).with(|scene| scene.isolate = vec!["child".into()]);
    assert_bounds(&model, &child, [0.5, 1.0, 0.0], [1.0, 1.5, 0.0]);
    let scene = parallel(View::Front)
        .with(|it| (it.time, it.camera.target) = (Some(0.5), Some(DVec3::ZERO)));
    let picture = draw(&model, &scene);
    assert_eq!(
        [(5, 95), (130, 45), (155, 195)].map(|(x, y)| picture.triangle(x, y)),
        [0, 1, 2].map(Some)
    );
}

/// A triangle under two joints, the second of which stands at (1, 0, 0) and turns a quarter in 1 s.
/// Its corners belong to the first, to the second, and to both by halves.
pub(super) fn skinned(arrays: &mut Arrays, armature_scale: [f64; 3]) -> Value {
    let attributes = json!({
        "POSITION": arrays.floats(&[[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [3.0, 1.0, 0.0]]),
        "JOINTS_0": arrays.shorts(&[[0, 77, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1]]),
        "WEIGHTS_0": arrays.floats(&[[1.0, 0.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0], [0.25, 0.0, 0.0, 0.25]]),
    });
    let unbind = [Mat4::IDENTITY, Mat4::from_translation([-1.0, 0.0, 0.0].into())];
    let turn = [[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, HALF_ROOT, HALF_ROOT]];
    json!({
        "meshes": [{"primitives": [{"attributes": attributes}]}],
        "nodes": [
            {"mesh": 0, "skin": 0, "translation": [50, 50, 50]},
            {"scale": armature_scale, "children": [2]},
            {"translation": [1, 0, 0]},
        ],
        "skins": [{"joints": [1, 2], "inverseBindMatrices": arrays.floats(&unbind.map(|it| it.to_cols_array()))}],
        "animations": [clip(arrays, (2, "rotation"), "LINEAR", &[0.0, 1.0], &turn)],
    })
}

#[test]
fn skins_blend_their_joints_and_ignore_their_own_node() {
    let arrays = &mut Arrays::default();
    let document = skinned(arrays, [2.0; 3]);
    let model = load(arrays, document);
    assert_bounds(&model, &Scene::default(), [0.0; 3], [6.0, 2.0, 0.0]);
    // (3, 0) turns to (1, 2). (3, 1) goes half way to (0, 2), which is (1.5, 1.5).
    assert_bounds(&model, &at(1.0), [0.0; 3], [3.0, 4.0, 0.0]);
}

#[test]
fn skins_under_a_mirrored_armature_keep_their_fronts() {
    let arrays = &mut Arrays::default();
    let document = skinned(arrays, [-1.0, 1.0, 1.0]);
    let model = load(arrays, document);
    assert_bounds(&model, &Scene::default(), [-3.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
    let seen =
        |view| draw(&model, &parallel(view).with(|scene| scene.cull = true)).triangle(100, 115);
    assert_eq!([View::Front, View::Back].map(seen), [Some(0), None]);
}

/// The first target stretches the triangle along x, and the second tips it back by 45 degrees.
fn morphing(arrays: &mut Arrays, with_normals: bool) -> Value {
    let mut meshes = mesh_of(arrays, &TRIANGLE);
    let primitive = &mut meshes[0]["primitives"][0];
    primitive["targets"] = json!([
        {"POSITION": arrays.floats(&along_x(&[0.0, 4.0, 0.0]))},
        {"POSITION": arrays.floats(&[[0.0; 3], [0.0; 3], [0.0, 0.0, -1.0]])},
    ]);
    if with_normals {
        primitive["attributes"]["NORMAL"] = arrays.floats(&[[0.0, 0.0, 1.0]; 3]).into();
        primitive["targets"][1]["NORMAL"] = arrays.floats(&[[1.0, 0.0, 0.0]; 3]).into();
    }
    meshes[0]["weights"] = json!([0.5, 0.0]);
    let clip = clip(arrays, (0, "weights"), "LINEAR", &[0.0, 1.0], &[[1.0], [0.0], [0.0], [1.0]]);
    json!({"meshes": meshes, "nodes": [{"mesh": 0}], "animations": [clip]})
}

#[test]
fn morph_weights_come_from_the_clip_or_the_node_or_the_mesh() {
    let arrays = &mut Arrays::default();
    let mut document = morphing(arrays, false);
    let model = load(arrays, document.clone());
    assert_bounds(&model, &Scene::default(), [0.0; 3], [3.0, 1.0, 0.0]);
    assert_bounds(&model, &at(0.25), [0.0, 0.0, -0.25], [4.0, 1.0, 0.0]);
    document["nodes"][0]["weights"] = json!([0.0, 2.0]);
    assert_bounds(&load(arrays, document), &Scene::default(), [0.0, 0.0, -2.0], [1.0, 1.0, 0.0]);
}

#[test]
fn morph_normals_follow_their_deltas_or_else_their_faces() {
    // A normal n shows as (n + 1) / 2, so 0 is 127.5 and the root of a half is 217.7.
    for (with_normals, due) in [(true, [218, 128, 218]), (false, [128, 218, 218])] {
        let arrays = &mut Arrays::default();
        let document = morphing(arrays, with_normals);
        let scene =
            parallel(View::Front).with(|it| (it.time, it.style) = (Some(1.0), Style::Normals));
        let seen = draw(&load(arrays, document), &scene).pixel(90, 110);
        assert!(seen.iter().zip(due).all(|(seen, due)| seen.abs_diff(due) <= 1), "{seen:?}");
    }
}

#[test]
fn clips_are_found_by_name_or_number_and_begin_at_zero() {
    let model = flower();
    let named = |name: &str, time| {
        Scene::default().with(|it| (it.clip, it.time) = (Some(name.into()), time))
    };
    let bounds = |scene: Scene| scene.bounds(&model).unwrap();
    assert_eq!(bounds(named("sway", None)), bounds(at(0.0)));
    assert_eq!(bounds(named("1", Some(1.5))), bounds(named("bloom", Some(1.5))));
    assert_ne!(bounds(named("bloom", Some(1.5))), bounds(at(1.5)));
    let error = named("walk", None).bounds(&model).unwrap_err().to_string();
    assert_eq!(error, r#"the model has no clip "walk"; it has "sway", "bloom""#);
}

#[test]
fn clips_play_before_a_camera_that_holds_still_and_sees_it_all() {
    let model = driven("translation", "LINEAR", &[0.0, 2.0], &along_x(&[0.0, 10.0]));
    let animation = Animation::of_clip(&model, &Scene::new(160, 120)).unwrap();
    let scenes = [0.0, 0.5, 2.0].map(|time| animation.scene_at(&model, time).unwrap());
    assert_eq!(scenes.each_ref().map(|scene| scene.time), [0.0, 0.5, 2.0].map(Some));
    for scene in &scenes {
        assert_eq!(scene.camera, scenes[0].camera);
        let viewport = scene.viewports(&model).unwrap()[0];
        let [low, high] = scene.bounds(&model).unwrap();
        assert!(
            [low, high.with_y(0.0)]
                .iter()
                .all(|&at| viewport.contains(viewport.project(at).unwrap()))
        );
    }
}

#[test]
fn explode_moves_parts_outward_from_where_the_clip_has_them() {
    let arrays = &mut Arrays::default();
    let crossing = clip(arrays, (1, "translation"), "STEP", &[0.0], &[[-4.0, 0.0, 0.0]]);
    let document = json!({
        "meshes": mesh_of(arrays, &TRIANGLE),
        "nodes": [{"mesh": 0}, {"mesh": 0, "translation": [4, 0, 0]}],
        "animations": [crossing],
    });
    let exploded = at(0.0).with(|scene| scene.explode = 1.0);
    assert_bounds(&load(arrays, document), &exploded, [-6.0, 0.0, 0.0], [3.0, 1.0, 0.0]);
}

#[test]
fn morph_target_that_opens_a_face_without_area_brings_it_into_the_bounds() {
    let arrays = &mut Arrays::default();
    let closed = arrays.floats(&[TRIANGLE, [[0.0; 3]; 3]].concat());
    let opening =
        arrays.floats(&[[[0.0; 3]; 3], [[0.0; 3], [0.0, 2.0, 0.0], [0.0, 0.0, 3.0]]].concat());
    let document = json!({
        "meshes": [{"primitives": [{"attributes": {"POSITION": closed}, "targets": [{"POSITION": opening}]}]}],
        "nodes": [{"mesh": 0}],
        "animations": [clip(arrays, (0, "weights"), "LINEAR", &[0.0, 1.0], &[[0.0], [1.0]])],
    });
    let model = try_load(arrays, document).unwrap();
    assert_bounds(&model, &at(1.0), [0.0; 3], [1.0, 2.0, 3.0]);
}
