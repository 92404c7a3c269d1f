//! Physically based materials and the passes before the picture: `gpu` is explained with each, and a
//! fault that is planted in any of them is reported.

use std::sync::Arc;

use glam::DVec3;

use super::{assert_explained, judge, model, on_gpu, shift_by_half_a_texel, shift_taps};
use crate::color::Color;
use crate::compare::check::showcase;
use crate::compare::{Cause, Differences};
use crate::compose::{Plan, plan};
use crate::frame::{
    Frame, Image, MAP_MIRROR_U, MAP_NEAREST_MAGNIFIED, MAP_NEAREST_MINIFIED, MAP_SECOND_UV,
    Material, TRANSMISSIVE, Work,
};
use crate::model::slots::{DIFFUSE_MAP, NORMAL_MAP};
use crate::scene::{Light, LightKind, Look, Shading};
use crate::{Model, Scene};

fn tiny(samples: u32) -> Scene {
    Scene { samples, ..Scene::new(83, 61) }
}

fn studio(samples: u32) -> Scene {
    let mut scene = tiny(samples);
    scene.set_look(Look::Studio);
    scene
}

#[track_caller]
fn explained_plan(model: &Model, scene: &Scene, what: &str) -> Plan {
    let plan = plan(model, scene).unwrap();
    assert_explained(&plan, what);
    plan
}

/// What is found if `gpu` is given a changed frame.
fn with_fault(plan: &Plan, fault: impl Fn(&mut Frame)) -> Differences {
    let mut faulty = plan.clone();
    fault(&mut faulty.panes[0].frame);
    judge(plan, &on_gpu(&faulty))
}

#[test]
fn explained_with_every_material_under_every_kind_of_light() {
    let (showcase, mut scene) = (showcase().unwrap(), studio(4));
    scene.environment.visible = true;
    explained_plan(&showcase, &scene, "the studio, shown");
    let mut scene = Scene { background: Color::TRANSPARENT, ..studio(1) };
    scene.lighting.lights = vec![
        Light::new(LightKind::Spot, DVec3::new(2.0, 6.0, 4.0)),
        Light::new(LightKind::Point, DVec3::new(-0.2, 0.9, 0.9)),
    ];
    explained_plan(&showcase, &scene, "a spot light, and a point light among the spheres");
    let scene = Scene { shadows: true, occlusion: true, shading: Shading::Gouraud, ..tiny(1) };
    explained_plan(&model("assembly"), &scene, "Gouraud shading");
}

#[test]
fn explained_for_instances_in_a_pose() {
    let flower = Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/flower.gltf")).unwrap();
    assert!(flower.instances.len() > 1);
    explained_plan(&flower, &Scene { time: Some(0.7), ..tiny(4) }, "the flower");
}

/// A name, and the change that plants it.
type Fault<T> = (&'static str, fn(&mut T));

#[test]
fn fault_in_a_material_or_its_light_is_unexplained() {
    let plan = explained_plan(&showcase().unwrap(), &tiny(1), "the showcase");
    let in_materials: [Fault<Material>; 9] = [
        ("roughness", |material| material.pbr.roughness *= 0.8),
        ("metalness", |material| material.pbr.metallic *= 0.8),
        ("clear coat", |material| material.pbr.coat *= 0.5),
        ("cut-off", |material| material.alpha_cutoff = 0.0),
        ("normal map", |material| material.maps[NORMAL_MAP].gain *= 0.7),
        ("wrapping", |material| material.maps[DIFFUSE_MAP].modes &= !MAP_MIRROR_U),
        ("nearest texel", |material| {
            material.maps[DIFFUSE_MAP].modes &= !(MAP_NEAREST_MAGNIFIED | MAP_NEAREST_MINIFIED);
        }),
        ("second UV set", |material| {
            material.maps.iter_mut().for_each(|it| it.modes &= !MAP_SECOND_UV)
        }),
        ("tint of glass", |material| {
            material.diffuse[0] *= if material.has(TRANSMISSIVE) { 0.8 } else { 1.0 }
        }),
    ];
    for (what, fault) in in_materials {
        let found = with_fault(&plan, |frame| frame.materials.iter_mut().for_each(fault));
        assert!(found.count(Cause::Unexplained) >= 5, "{what}: {found:?}");
    }
    let in_frame: [Fault<Frame>; 3] = [
        ("exposure", |frame| frame.globals.exposure *= 1.1),
        ("tone map", |frame| frame.globals.neutral = 0),
        ("environment", |frame| frame.globals.environment.panorama_from_view.swap(0, 2)),
    ];
    for (what, fault) in in_frame {
        let found = with_fault(&plan, fault);
        assert!(found.count(Cause::Unexplained) >= 5, "{what}: {found:?}");
    }
}

/// Changes the first pass that writes an image, which must be a depth pass.
fn in_depth_pass(frame: &mut Frame, image: Image, fault: impl Fn(&mut Frame)) {
    match &mut frame.passes.iter_mut().find(|pass| pass.target == image).unwrap().work {
        Work::Depth(frame) => fault(Arc::make_mut(frame)),
        Work::Filter(_) => panic!("{image:?} is made by a filter"),
    }
}

/// Moves every tap of the filter that writes an image by one texel.
fn in_filter(frame: &mut Frame, image: Image) {
    match &mut frame.passes.iter_mut().find(|pass| pass.target == image).unwrap().work {
        Work::Filter(filter) => shift_taps(filter),
        Work::Depth(_) => panic!("{image:?} is made by a depth pass"),
    }
}

/// The first pass with unexplained texels is the named one.
#[track_caller]
fn assert_blamed(found: &Differences, pass: Option<&str>) {
    let blamed = found.passes.iter().find(|pass| pass.unexplained > 0);
    assert_eq!(blamed.map(|pass| pass.name), pass, "{found:?}");
    assert!(found.blame(["cpu", "gpu"]).iter().all(|it| it.starts_with("gpu")), "{found:?}");
}

#[test]
fn fault_in_a_shadow_map_or_in_reading_it_is_unexplained() {
    let plan = explained_plan(&showcase().unwrap(), &Scene { shadows: true, ..tiny(1) }, "shadows");
    let in_map = |fault: fn(&mut Frame)| {
        with_fault(&plan, |frame| in_depth_pass(frame, Image::ShadowMaps, fault))
    };
    assert_blamed(&in_map(shift_by_half_a_texel), Some("shadow_depth"));
    let solid = in_map(|frame| frame.materials.iter_mut().for_each(|it| it.alpha_cutoff = 0.0));
    assert_blamed(&solid, Some("shadow_depth"));
    assert!(solid.count(Cause::Unexplained) > 0, "cut-outs cast solid shadows: {solid:?}");

    let misread = with_fault(&plan, |frame| frame.globals.effects.shadows[0].scale *= 1.02);
    assert_blamed(&misread, None);
    assert!(misread.count(Cause::Unexplained) >= 5, "{misread:?}");
}

#[test]
fn fault_in_occlusion_or_in_reading_it_is_unexplained() {
    let scene = Scene { occlusion: true, ..tiny(1) };
    let plan = explained_plan(&model("assembly"), &scene, "occlusion");
    let found =
        with_fault(&plan, |frame| in_depth_pass(frame, Image::ViewDepth, shift_by_half_a_texel));
    assert_blamed(&found, Some("view_depth"));
    let found = with_fault(&plan, |frame| in_filter(frame, Image::RawOcclusion));
    assert_blamed(&found, Some("occlusion"));

    let misread =
        with_fault(&plan, |frame| frame.globals.effects.occlusion.texels_per_pixel[0] *= 1.05);
    assert_blamed(&misread, None);
    assert!(misread.count(Cause::Unexplained) >= 5, "{misread:?}");
}

#[test]
fn fault_in_the_grounds_light_or_in_reading_it_is_unexplained() {
    let scene = Scene { occlusion: true, ground: true, ..tiny(1) };
    let plan = explained_plan(&model("cube"), &scene, "the ground");
    assert_blamed(&with_fault(&plan, |frame| in_filter(frame, Image::RawGround)), Some("ground"));

    let misread = with_fault(&plan, |frame| {
        frame.globals.effects.ground.texel_from_pixel[0].iter_mut().for_each(|it| *it *= 1.05);
    });
    assert_blamed(&misread, None);
    assert!(misread.count(Cause::Unexplained) >= 5, "{misread:?}");
}
