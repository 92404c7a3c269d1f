//! `--visibility` and `--stop-after`.

use rasterscope::glam::{DMat4, dvec3};
use rasterscope::scene::{EnvironmentSource, Layout, Look, Style, View, Visibility};
use rasterscope::{Backend, Model, ModelBuilder, Picture, Renderer, Scene, compare};

use crate::support::{Scratch, assert_agrees, covered, draw, model, obj, parallel, pixels};

const EXACT: [Visibility; 3] = [Visibility::Bsp, Visibility::ScanLine, Visibility::RayCast];
/// From the front, the first triangle lies at z = 0, and the second at z = x / 2.
const CROSSING: &str =
    "v -2 -2 0\nv 2 -2 0\nv 0 2 0\nv -1 -1 -0.5\nv 1 -1 0.5\nv 0 1 0\nf 1 2 3\nf 4 5 6";

fn by(method: Visibility, model: &Model, scene: &Scene) -> Picture {
    draw(model, &scene.with(|scene| scene.visibility = method))
}

fn differing(a: &Picture, b: &Picture) -> usize {
    let at = |it: &Picture, x, y| (it.pixel(x, y), it.triangle(x, y), it.distance(x, y));
    pixels(a).filter(|&(x, y)| at(a, x, y) != at(b, x, y)).count()
}

fn shape(text: &str) -> Model {
    Model::from_shape(text.parse().unwrap()).unwrap()
}

/// Two instances of one mesh, which run through each other. The second is mirrored.
fn linked_rings() -> Model {
    let (ring, mut builder) = (shape("torus:10"), ModelBuilder::new());
    let turned = DMat4::from_rotation_x(1.0) * DMat4::from_scale(dvec3(-1.0, 1.0, 0.8));
    builder.instance("level", &ring, DMat4::IDENTITY).instance("turned", &ring, turned);
    builder.build().unwrap()
}

#[test]
fn visibility_methods_agree_with_the_z_buffer_to_the_bit() {
    let scene = Scene::new(96, 72);
    let cases = [
        (model("house"), scene.with(|it| (it.grid, it.style) = (true, Style::Edges))),
        (model("house"), scene.with(|it| it.layout = Layout::FourView)),
        (model("crate"), scene.with(|it| it.camera.distance = Some(1.2))),
        (model("torture"), scene.clone()),
        (model("assembly"), scene.with(|it| it.section = Some([0.0, 0.0, 1.0, 0.0]))),
        (shape("torus:16"), scene.with(|it| it.material.opacity = Some(0.5))),
        (shape("ripple:12"), scene.with(|it| it.cull = true)),
        (linked_rings(), scene.with(|it| it.set_look(Look::Studio))),
    ];
    for (case, (model, scene)) in cases.iter().enumerate() {
        let expected = draw(model, scene);
        assert!(covered(&expected) > 300, "case {case}");
        for method in EXACT {
            assert_eq!(differing(&by(method, model, scene), &expected), 0, "{method}, case {case}");
        }
    }
}

#[test]
fn visibility_by_painting_is_right_where_no_triangles_cross() {
    for model in [model("cube"), shape("torus:16"), shape("cone:9"), shape("ripple:12")] {
        let scene = Scene::new(96, 72);
        assert_eq!(differing(&by(Visibility::Painter, &model, &scene), &draw(&model, &scene)), 0);
    }
}

#[test]
fn visibility_of_crossing_triangles_is_wrong_only_by_painting() {
    let (model, scene) = (obj(CROSSING), parallel(View::Front));
    // At x = -0.4 the first is in front, and at x = 0.4 the second.
    let seen = |method| [80, 120].map(|x| by(method, &model, &scene).triangle(x, 130).unwrap());
    for method in EXACT {
        assert_eq!(seen(method), [0, 1], "{method}");
    }
    assert_eq!(seen(Visibility::Painter), [0, 0]);
}

#[test]
fn visibility_of_a_cycle_is_wrong_only_by_painting() {
    // Three slats, each with its tip over the foot of the next.
    let mut text = String::new();
    for turn in [0.0_f64, 120.0, 240.0] {
        let (sin, cos) = turn.to_radians().sin_cos();
        for [x, y, z] in [[-1.6, -0.9, -0.3], [-1.6, -0.2, -0.3], [1.7, -0.55, 0.3]] {
            text += &format!("v {} {} {z}\n", x * cos - y * sin, x * sin + y * cos);
        }
        text += "f -3 -1 -2\n";
    }
    let (model, scene) = (obj(&text), parallel(View::Front));
    let errors = |method| differing(&by(method, &model, &scene), &draw(&model, &scene));
    assert_eq!(EXACT.map(errors), [0; 3]);
    assert!(errors(Visibility::Painter) > 50);
}

#[test]
fn visibility_methods_refuse_a_model_beyond_their_size() {
    let errors = Scratch::new().refusal("render --shape ripple:101 --visibility bsp -o a.png");
    assert!(errors.contains("up to 20000 triangles, but 20402"), "{errors}");
}

#[test]
fn stop_after_draws_the_first_triangles_as_a_model_of_only_those_is_drawn() {
    let mut scene = parallel(View::Front);
    scene.camera.target = Some([0.0; 3].into());
    let first = draw(&obj(CROSSING.rsplit_once('\n').unwrap().0), &scene);
    let stopped = draw(&obj(CROSSING), &scene.with(|scene| scene.stop_after = Some(1)));
    assert!(stopped.rgba() == first.rgba() && covered(&stopped) == 20_000);
}

#[test]
fn stop_after_runs_from_an_empty_picture_to_the_whole_by_every_method() {
    let (model, scene) = (model("cube"), Scene::new(48, 48).with(|scene| scene.grid = true));
    for &method in Visibility::ALL {
        let after = |count| by(method, &model, &scene.with(|scene| scene.stop_after = Some(count)));
        let areas: Vec<usize> = (0..=12).map(|count| covered(&after(count))).collect();
        assert!(areas[0] == 0 && areas.is_sorted(), "{method}: {areas:?}");
        assert!(0 < areas[4] && areas[4] < areas[12], "{method}: {areas:?}");
        for count in [12, u32::MAX] {
            assert_eq!(differing(&after(count), &by(method, &model, &scene)), 0, "{method}");
        }
    }
}

#[test]
fn stop_after_counts_through_instances_and_leaves_the_sky() {
    let model = linked_rings();
    let mut scene = Scene::new(48, 36).with(|scene| scene.samples = 1);
    (scene.environment.source, scene.environment.visible) = (EnvironmentSource::Studio, true);
    let whole = draw(&model, &scene);
    scene.stop_after = Some(150);
    let stopped = draw(&model, &scene);
    let last = pixels(&stopped).filter_map(|(x, y)| stopped.triangle(x, y)).max().unwrap();
    assert!((100..150).contains(&last), "{last}");
    for &method in Visibility::ALL {
        assert_eq!(by(method, &model, &scene).pixel(0, 0), whole.pixel(0, 0), "{method}");
    }
    assert_ne!(whole.pixel(0, 0), scene.background.to_bytes());
}

#[test]
fn stop_after_and_visibility_are_kept_in_a_saved_view() {
    let scratch = Scratch::new();
    let flags = "--visibility painter --stop-after 40 --size 40";
    scratch.run(&format!("render --shape torus:8 {flags} -o a.png --save-scene view.json"));
    scratch.run("render --shape torus:8 --scene view.json -o b.png");
    scratch.run("render --shape torus:8 --scene view.json --visibility z-buffer -o c.png");
    assert!(scratch.read("a.png") == scratch.read("b.png"));
    assert!(scratch.read("a.png") != scratch.read("c.png"));
}

#[test]
fn adapter_back_ends_stop_where_the_cpu_does_and_refuse_other_methods() {
    let model = model("house");
    let scene = Scene::new(64, 48).with(|it| (it.stop_after, it.grid) = (Some(60), true));
    let mut cpu = Renderer::new(Backend::Cpu).unwrap();
    for backend in [Backend::Compute, Backend::Gpu] {
        let mut other = Renderer::new(backend).unwrap();
        assert_agrees(&compare(&model, &scene, &mut cpu, &mut other).unwrap(), backend);
        let refusal = other.render(&model, &scene.with(|it| it.visibility = Visibility::Bsp));
        assert!(refusal.unwrap_err().to_string().contains("runs only on the CPU"));
    }
}
