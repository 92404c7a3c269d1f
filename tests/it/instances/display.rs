//! Display methods on instances, on posed models and on merged ones.

use rasterscope::color::Color;
use rasterscope::glam::DVec2;
use rasterscope::scene::{Axis, Contours, Edges, Layout, Style, View};
use rasterscope::{Backend, Renderer, compare};

use super::*;
use crate::support::{assert_agrees, assert_near, covered, draw, model, parallel, pixels};

/// Four cubes of side 1 about (±1, ±1, 0): one plain, one turned, one mirrored and one stretched
/// along z. With a clip that changes nothing they are instances, and without it they are merged.
fn cubes(as_instances: bool) -> Model {
    let arrays = &mut Arrays::default();
    let faces =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let corners = faces.into_iter().flat_map(|[a, b, c, d]| [a, b, c, a, c, d]);
    let corners: Vec<_> =
        corners.map(|at: u8| [0, 1, 2].map(|axis| f32::from(at >> axis & 1) - 0.5)).collect();
    let (plain, turned) = ([0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 0.6, 0.8]);
    let attributes = json!({
        "TRANSLATION": arrays.floats(&[[-1.0, 1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0]]),
        "ROTATION": arrays.floats(&[plain, turned, plain, plain]),
        "SCALE": arrays.floats(&[[1.0; 3], [1.0; 3], [-1.0, 1.0, 1.0], [1.0, 1.0, 3.0]]),
    });
    let still = clip(arrays, (0, "scale"), "STEP", &[0.0], &[[1.0; 3]]);
    let document = json!({
        "meshes": mesh_of(arrays, &corners),
        "nodes": [{"mesh": 0, "name": "cube", "extensions": {"EXT_mesh_gpu_instancing": {"attributes": attributes}}}],
        "animations": if as_instances { vec![still] } else { Vec::new() },
    });
    load(arrays, document)
}

fn methods(base: &Scene, part: &str) -> Vec<Scene> {
    vec![
        base.with(|scene| scene.cull = true),
        base.with(|scene| (scene.style, scene.lines.edges) = (Style::Dashed, Edges::Feature)),
        base.with(|scene| {
            (scene.section, scene.style) = (Some([0.2, 0.1, 1.0, -0.2]), Style::Edges)
        }),
        base.with(|scene| (scene.section, scene.explode) = (Some([1.0, 0.1, 0.0, -0.1]), 0.5)),
        base.with(|scene| {
            (scene.contours, scene.hide) = (Some(Contours::along(Axis::Z)), vec![part.into()])
        }),
        base.with(|scene| (scene.layout, scene.camera.zoom) = (Layout::ViewVolume, 2.0)),
        base.with(|scene| scene.material.opacity = Some(0.5)),
    ]
}

#[test]
fn instances_show_every_display_method_as_merged_meshes_do() {
    let (instances, merged) = (cubes(true), cubes(false));
    assert_eq!((instances.triangle_count(), instances.parts()[3].name()), (48, "cube (4)"));
    for scene in methods(&Scene::new(200, 150), "cube (2)") {
        let [ours, theirs] = [&instances, &merged].map(|model| draw(model, &scene));
        let differs = |&(x, y): &(u32, u32)| {
            ours.pixel(x, y).iter().zip(theirs.pixel(x, y)).any(|(a, b)| a.abs_diff(b) > 2)
        };
        // The two round their vertices differently, which moves a sample here and there.
        let count = pixels(&ours).filter(differs).count();
        assert!(count * 100 < covered(&ours), "{count} pixels differ in {scene:?}");
    }
}

#[test]
fn instances_are_picked_cut_and_exploded_where_they_stand() {
    let (model, front) =
        (cubes(true), parallel(View::Front).with(|it| it.camera.target = Some(DVec3::ZERO)));
    let pick =
        |scene: &Scene, x, y, snap| scene.pick(&model, DVec2::new(x, y), snap).unwrap().unwrap();
    let stretched = pick(&front, 160.5, 150.5, 0.0);
    assert_eq!((stretched.part, stretched.triangle), (3, draw(&model, &front).triangle(160, 150)));
    assert!((36..48).contains(&stretched.triangle.unwrap()));
    assert_near(stretched.point.z, 1.5, 1e-6);
    assert_eq!(pick(&front.with(|scene| scene.cull = true), 55.0, 150.0, 0.0).point.z, 0.5);
    assert!(pick(&front, 173.0, 173.0, 5.0).point.abs_diff_eq(DVec3::new(1.5, -1.5, 1.5), 1e-6));

    // A cap closes the mirrored cube too: each of the four is 50 pixels square.
    let cut = front.with(|scene| scene.section = Some([0.0, 0.0, 1.0, -0.25]));
    let picture = draw(&model, &cut);
    let on_cap =
        |&(x, y): &(u32, u32)| picture.distance(x, y).is_some_and(|far| (far - 9.75).abs() < 1e-3);
    assert_near(pixels(&picture).filter(on_cap).count() as f64, 4.0 * 2500.0, 30.0);
    assert_eq!(
        (pick(&cut, 50.0, 150.0, 0.0).part, pick(&cut, 50.0, 150.0, 0.0).triangle),
        (2, None)
    );

    // The turned cube reaches 0.62 from its middle, which puts the model's centre at 0.06.
    let exploded =
        Scene::default().with(|it| (it.explode, it.isolate) = (1.0, vec!["cube (4)".into()]));
    assert_bounds(&model, &exploded, [1.44, -2.56, -1.5], [2.44, -1.56, 1.5]);
}

#[test]
fn merged_models_keep_their_places_materials_textures_and_clips() {
    let (flower, wooden) = (flower(), model("crate"));
    let both = Model::merge([&flower, &wooden, &flower]).unwrap();
    assert_eq!(both.triangle_count(), 2 * flower.triangle_count() + wooden.triangle_count());
    assert_eq!(both.material_names(), [flower.material_names(), wooden.material_names()].concat());
    assert_eq!((both.clips(), both.camera_names()), (flower.clips(), vec!["close", "close (2)"]));

    let mut scene =
        Scene::new(120, 90).with(|it| (it.background, it.time) = (Color::WHITE, Some(0.5)));
    let only = |name: &str| scene.with(|scene| scene.isolate = vec![name.into()]);
    let [low, high] = only("stalk").bounds(&flower).unwrap();
    assert_bounds(&both, &only("stalk (2)"), low.into(), high.into());

    let house = model("house");
    scene.pin_camera(&wooden).unwrap();
    let alone = draw(&wooden, &scene);
    scene.isolate = wooden.parts().iter().map(|part| part.name().to_owned()).collect();
    let among = draw(&Model::merge([&house, &wooden]).unwrap(), &scene);
    let differs = |&(x, y): &(u32, u32)| alone.pixel(x, y)[0].abs_diff(among.pixel(x, y)[0]) > 2;
    assert!(pixels(&alone).filter(differs).count() * 100 < covered(&alone));
    assert_eq!(
        among.triangle(60, 45),
        alone.triangle(60, 45).map(|own| own + house.triangle_count() as u32)
    );
    assert!(Model::merge([]).is_err());
}

#[test]
fn adapter_and_cpu_draw_instances_and_poses_as_the_reference_does() {
    let base = Scene::new(96, 72).with(|scene| (scene.time, scene.materials) = (Some(0.7), false));
    let mut reference = Renderer::new(Backend::Reference).unwrap();
    for backend in [Backend::Cpu, Backend::Compute, Backend::Gpu] {
        let mut renderer = Renderer::new(backend).unwrap();
        for (model, part) in [(cubes(true), "cube (2)"), (flower(), "pot")] {
            for scene in methods(&base, part) {
                let comparison = compare(&model, &scene, &mut reference, &mut renderer).unwrap();
                assert_agrees(&comparison, format_args!("{scene:?}"));
            }
        }
    }
}

#[test]
fn file_keeps_its_variants_and_its_lights_when_it_has_a_clip() {
    let [still, moving] = [false, true].map(|has_clip| {
        let arrays = &mut Arrays::default();
        let mut document = json!({
            "meshes": mesh_of(arrays, &TRIANGLE),
            "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}],
            "nodes": [
                {"mesh": 0},
                {"translation": [0.3, 0.3, 1], "extensions": {"KHR_lights_punctual": {"light": 0}}},
            ],
            "extensions": {
                "KHR_lights_punctual": {"lights": [{"type": "point", "color": [1, 0, 0], "intensity": 3}]},
                "KHR_materials_variants": {"variants": [{"name": "plain"}]},
            },
        });
        document["meshes"][0]["primitives"][0]["material"] = json!(0);
        if has_clip {
            let slide = clip(arrays, (0, "translation"), "LINEAR", &[0.0, 1.0], &TRIANGLE[..2]);
            document["animations"] = json!([slide]);
        }
        load(arrays, document)
    });
    assert_eq!(moving.variants(), ["plain"]);
    let mut scene = Scene::new(40, 40);
    scene.environment.source = rasterscope::scene::EnvironmentSource::None;
    let [still, moving] = [still, moving].map(|model| draw(&model, &scene).pixel(16, 24));
    assert!(still[0] > still[1] + 50, "the red light does not show in {still:?}");
    assert_eq!(moving, still);
}
