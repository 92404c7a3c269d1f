//! `compare`, golden images, `pixel` and `check`, as a user runs them.

use rasterscope::{Backend, Cause, Picture, Renderer, Scene, compare};
use serde_json::{Value, json};

use crate::support::{Scratch, draw, model};

/// From the eye at z = 2, a triangle at z = 0, and behind it one that faces away and leaves the view.
const TWO_TRIANGLES: &str =
    "v -1 -1 0\nv 1 -1 0\nv -1 1 0\nv -2 -2 -1\nv -2 6 -1\nv 2 -2 -1\nf 1 2 3\nf 4 5 6\n";
const PIXEL: &str =
    "pixel two.obj --size 100x100 --eye 0,0,2 --target 0,0,0 --fov 90 --near 1 --far 5";

fn with_two_triangles() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("two.obj", TWO_TRIANGLES);
    scratch
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

#[track_caller]
fn assert_numbers(found: &Value, expected: &[f64]) {
    let near = numbers(found).iter().zip(expected).filter(|(a, b)| (*a - *b).abs() < 1e-5).count();
    assert_eq!(near, expected.len(), "{found} is not {expected:?}");
}

fn with_red_pixel(picture: &Picture, x: u32, y: u32) -> Picture {
    let mut rgba = picture.rgba().to_vec();
    rgba[4 * (y * picture.width() + x) as usize..][..4].copy_from_slice(&[255, 0, 0, 255]);
    Picture::from_rgba(picture.width(), picture.height(), rgba).unwrap()
}

#[test]
fn adapter_compare_counts_agree_with_the_pictures() {
    let [mut gpu, mut cpu] = [Backend::Gpu, Backend::Cpu].map(|it| Renderer::new(it).unwrap());
    let comparison = compare(&model("crate"), &Scene::new(120, 90), &mut gpu, &mut cpu).unwrap();
    assert_eq!((comparison.pixels(), comparison.unexplained()), (120 * 90, 0));
    let ([first, second], difference) = (comparison.pictures(), comparison.difference());
    let (mut marked, mut largest) = (0, 0);
    for (x, y) in (0..90).flat_map(|y| (0..120).map(move |x| (x, y))) {
        let error =
            (0..4).map(|k| first.pixel(x, y)[k].abs_diff(second.pixel(x, y)[k])).max().unwrap();
        largest = largest.max(error);
        match comparison.cause(x, y) {
            Some(cause) => assert_eq!(difference.pixel(x, y)[..3], cause.color()),
            None => assert_eq!(error, 0),
        }
        marked += usize::from(comparison.cause(x, y).is_some());
    }
    assert!(marked > 0, "four samples of a texture never come out alike");
    assert_eq!((comparison.differing(), comparison.max_channel_error()), (marked, largest));
    assert_eq!(Cause::ALL.iter().map(|&cause| comparison.count(cause)).sum::<usize>(), marked);
}

#[test]
fn adapter_compare_prints_json_and_saves_a_sheet() {
    let scratch = Scratch::new();
    let report = scratch.json("compare models/crate.obj --size 100x80 -o sheet.png");
    assert_eq!(report["compared"], json!(["cpu", "gpu"]));
    assert_eq!((&report["pixels"], &report["unexplained"]), (&json!(8000), &json!(0)));
    assert_eq!(report["outside_bounds"], json!([0, 0]));
    let explained: u64 =
        report["causes"].as_object().unwrap().values().map(|it| it.as_u64().unwrap()).sum();
    assert_eq!(report["differing"], explained);
    assert!(scratch.picture("sheet.png").width() > 300);

    let exact = scratch.run("compare --backends reference,cpu --size 100x80");
    assert_eq!(exact, "reference and cpu agree in all 8000 pixels\n");
}

#[test]
fn compare_refuses_bad_usage() {
    let scratch = Scratch::new();
    for (arguments, complaint) in [
        ("--backends cpu", "two names"),
        ("--backends cpu,gpu,compute", "two names"),
        ("--backends cpu,metal", "metal"),
        ("--against missing.png --size 8", "missing.png: cannot be read"),
        ("--against models/cube.obj --size 8", "not a readable PNG"),
        ("--against models/crate.png --size 9x7", "but the picture is 9x7"),
        ("--against models/crate.png -o models/crate.png", "is an input file"),
        ("--json -o -", "standard output"),
    ] {
        let message = scratch.refusal(&format!("compare {arguments}"));
        assert!(message.contains(complaint), "{arguments}: {message}");
    }
}

#[test]
fn golden_from_render_matches_until_one_pixel_changes() {
    let scratch = Scratch::new();
    scratch.run("render models/house.obj --size 64x48 -o golden.png");
    let command = "compare models/house.obj --size 64x48 --against golden.png";
    assert_eq!(scratch.json(command)["differing"], 0);

    with_red_pixel(&scratch.picture("golden.png"), 5, 7)
        .save_png(scratch.path("golden.png"))
        .unwrap();
    let run = scratch.command(&format!("{command} --json")).assert().code(1);
    let report: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!(
        (&report["unexplained"], &report["first_unexplained"]),
        (&json!(1), &json!([[5, 7]]))
    );
}

#[test]
fn golden_assertion_saves_the_difference_only_when_it_fails() {
    let (scratch, picture) = (Scratch::new(), draw(&model("cube"), &Scene::new(40, 30)));
    let golden = scratch.path("cube.png");
    let failure = |picture: &Picture| {
        let panic = std::panic::catch_unwind(|| picture.assert_matches(&golden)).unwrap_err();
        *panic.downcast::<String>().unwrap()
    };
    assert!(failure(&picture).contains("cube.new.png"));
    std::fs::rename(scratch.path("cube.new.png"), &golden).unwrap();
    picture.assert_matches(&golden);
    assert!(!scratch.path("cube.new.png").exists() && !scratch.path("cube.diff.png").exists());

    let changed = with_red_pixel(&picture, 3, 4);
    let message = failure(&changed);
    assert!(message.contains("1 of 1200 pixels") && message.contains("3,4"), "{message}");
    assert_eq!(scratch.picture("cube.new.png").rgba(), changed.rgba());
    assert!(scratch.picture("cube.diff.png").width() > 120);
}

/// The variable holds for a whole process, so this test runs itself again as a child.
#[test]
fn golden_images_are_accepted_by_one_variable() {
    let picture = draw(&model("cube"), &Scene::new(40, 30));
    if let Some(golden) = std::env::var_os("GOLDEN_OF_THE_CHILD") {
        return picture.assert_matches(golden);
    }
    let scratch = Scratch::new();
    let child_passes = |golden: &str, accept: &str| {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        child.arg("golden_images_are_accepted").env("RASTERSCOPE_ACCEPT", accept);
        child.env("GOLDEN_OF_THE_CHILD", scratch.path(golden)).output().unwrap().status.success()
    };
    with_red_pixel(&picture, 3, 4).save_png(scratch.path("cube.png")).unwrap();
    assert!(!child_passes("cube.png", "0") && scratch.path("cube.diff.png").exists());
    for golden in ["cube.png", "first/cube.png"] {
        assert!(child_passes(golden, "1"));
        assert_eq!(scratch.picture(golden).rgba(), picture.rgba());
    }
    assert!(!scratch.path("cube.new.png").exists() && !scratch.path("cube.diff.png").exists());
}

#[test]
fn pixel_history_matches_figures_worked_by_hand() {
    let history = with_two_triangles()
        .json(&format!("{PIXEL} --at 40,60 --samples 1 --backends cpu,reference"));
    let [front, back] = &history["fragments"].as_array().unwrap()[..] else { panic!("{history}") };
    assert_eq!((&front["triangle"], &front["won"]), (&json!(0), &json!(true)));
    let vertex = &front["vertices"][1];
    assert_numbers(&vertex["model"], &[1.0, -1.0, 0.0]);
    assert_numbers(&vertex["view"], &[1.0, -1.0, -2.0]);
    assert_numbers(&vertex["clip"], &[1.0, -1.0, 0.75, 2.0]);
    assert_numbers(&vertex["ndc"], &[0.5, -0.5, 0.375]);
    assert_numbers(&vertex["device"], &[75.0, 75.0, 0.375]);
    // The centre (40.5, 60.5) is 15.5 of 50 pixels across the triangle, and 14.5 up it.
    assert_numbers(&front["barycentrics"], &[0.40, 0.31, 0.29]);
    let mut areas = numbers(&front["edge_values"]);
    areas.sort_by(f64::total_cmp);
    assert_eq!(areas, [14.5, 15.5, 20.0].map(|height| 50.0 * height * 65536.0));
    assert_numbers(
        &json!([front["depth"], front["distance"], back["distance"]]),
        &[0.375, 2.0, 3.0],
    );

    assert_eq!(back["outcome"], "hidden");
    assert_eq!(
        (&back["vertices"][1]["outcode"], &back["vertices"][1]["outside"]),
        (&json!(8), &json!(["top"]))
    );
    assert_eq!(back["clipped_polygon"].as_array().unwrap().len(), 4);

    let (winner, ray) = (&history["winner"], &history["samples"][0]["ray"]);
    assert_eq!((&winner["triangle"], &ray["triangle"]), (&json!(0), &json!(0)));
    assert_numbers(&ray["point"], &[-0.38, -0.42, 0.0]);
    assert_numbers(&winner["normal"], &[0.0, 0.0, 1.0]);
    for channel in 0..3 {
        let sum: f64 = ["ambient", "diffuse", "specular"]
            .map(|term| numbers(&winner[term])[channel])
            .iter()
            .sum();
        let level = 255.0 * (1.055 * sum.powf(1.0 / 2.4) - 0.055);
        assert!((numbers(&history["color"])[channel] - level).abs() < 0.6, "{history}");
    }
}

#[test]
fn pixel_history_tells_culled_blended_and_empty_apart() {
    let scratch = with_two_triangles();
    let history = |flags: &str| scratch.json(&format!("{PIXEL} --backends cpu {flags}"));
    assert_eq!(history("--at 40,60 --cull")["fragments"][1]["outcome"], "culled");
    assert_eq!(history("--at 40,60 --opacity 0.5")["fragments"][1]["outcome"], "blended");
    let empty = history("--at 99,0 --background 102030");
    assert_eq!((&empty["fragments"], &empty["winner"]), (&json!([]), &Value::Null));
    assert_eq!(empty["color"], json!([0x10, 0x20, 0x30, 255]));
    assert!(scratch.refusal(&format!("{PIXEL} --at 100,0")).contains("outside the picture"));
}

#[test]
fn adapter_pixel_shows_every_back_end_and_saves_a_magnifier() {
    let scratch = with_two_triangles();
    let text = scratch.run(&format!("{PIXEL} --at 40,60 -o close.png"));
    for expected in
        ["reference", "compute", "gpu", "Triangle 0: won", "001000 (top)", "meets triangle 0"]
    {
        assert!(text.contains(expected), "{expected} is not in:\n{text}");
    }
    assert!(scratch.picture("close.png").width() > 4 * 400);
}

#[test]
fn check_passes_on_this_adapter() {
    let report = Scratch::new().json("check");
    assert_eq!((&report["exact"], &report["explained"]), (&json!(true), &json!(true)));
    let cases = report["cases"].as_array().unwrap();
    for kind in ["arithmetic", "compute", "gpu"] {
        assert!(cases.iter().any(|case| case["kind"] == kind && case["passed"] == true));
    }
}
