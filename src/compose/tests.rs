use std::sync::Arc;

use super::plan;
use crate::scene::{Axis, Contours, Look, Style};
use crate::{Model, Scene};

fn assembly() -> Model {
    Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/assembly.obj")).unwrap()
}

#[test]
fn plan_of_a_plain_scene_is_one_instance_with_like_runs_merged() {
    let (model, scene) = (assembly(), Scene { materials: false, ..Scene::default() });
    let draws_in_instances = |scene: &Scene| -> Vec<usize> {
        let plan = plan(&model, scene).unwrap();
        plan.panes[0].frame.instances.iter().map(|instance| instance.draws.len()).collect()
    };
    assert_eq!(draws_in_instances(&scene), [1]);
    assert_eq!(draws_in_instances(&scene.with(|s| s.hide = vec!["shaft".into()])), [2]);
    assert_eq!(draws_in_instances(&scene.with(|s| s.explode = 1.0)), [model.parts().len()]);
}

#[test]
fn plan_keeps_derived_meshes_while_the_camera_moves_but_not_when_the_plane_does() {
    let model = assembly();
    let scene = Scene {
        style: Style::Edges,
        section: Some([0.0, 0.0, 1.0, 0.0]),
        contours: Some(Contours::along(Axis::Y)),
        ..Scene::default()
    };
    let instances = |scene: &Scene| plan(&model, scene).unwrap().panes.remove(0).frame.instances;
    let first = instances(&scene);
    let kept = |scene: Scene| -> Vec<bool> {
        instances(&scene).iter().zip(&first).map(|(a, b)| Arc::ptr_eq(&a.mesh, &b.mesh)).collect()
    };
    // The model, the caps, their outline, the edges and the contours.
    assert_eq!(kept(scene.with(|s| s.camera.azimuth = 77.0)), [true; 5]);
    let moved = scene.with(|s| s.section = Some([0.0, 0.0, 1.0, 0.1]));
    assert_eq!(kept(moved), [true, false, false, true, true]);
}

#[test]
fn plan_of_a_playing_clip_has_new_meshes_only_for_what_changes_shape() {
    let model = Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/flower.gltf")).unwrap();
    // The pot, the stalk, the heart and the nine petals.
    let meshes = |clip: &str, time| -> Vec<_> {
        let scene = Scene { clip: Some(clip.into()), time: Some(time), ..Scene::default() };
        let frame = plan(&model, &scene).unwrap().panes.remove(0).frame;
        frame.instances[..12].iter().map(|instance| instance.mesh.clone()).collect()
    };
    for (clip, due) in [("sway", [true, false, true, true]), ("bloom", [true, true, true, false])] {
        let (first, second) = (meshes(clip, 0.25), meshes(clip, 0.5));
        assert_eq!([0, 1, 2, 3].map(|at| Arc::ptr_eq(&first[at], &second[at])), due, "{clip}");
        assert!(second[3..].iter().all(|petal| Arc::ptr_eq(petal, &second[3])));
    }
}

#[test]
fn plan_keeps_the_ground_still_under_a_model_that_sways_on_the_spot() {
    let model = Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/flower.gltf")).unwrap();
    let mut scene = Scene::new(64, 48).with(|scene| scene.set_look(Look::Studio));
    scene.pin_camera(&model).unwrap();
    let [at_rest, left, right] = [None, Some(0.5), Some(1.4)].map(|time| {
        let plan = plan(&model, &Scene { time, ..scene.clone() }).unwrap();
        plan.panes[0].frame.globals.effects.ground.texel_from_pixel
    });
    assert!(at_rest != [[0.0; 4]; 3] && left == at_rest && right == at_rest);
}
