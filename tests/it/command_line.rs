//! `render`, `info`, `measure`, `bench`, `animate`, and what installs with them.

mod inputs;
#[cfg(unix)]
mod signals;
mod text;

use std::process::Stdio;

use rasterscope::Scene;
use rasterscope::scene::{Projection, View};
use serde_json::json;

use crate::support::{Scratch, draw, model, repository};

#[test]
fn render_needs_no_display_and_no_driver_and_draws_as_the_library_does() {
    let scratch = Scratch::new();
    (scratch.command(
        "render models/house.obj -o house.png --size 90x60 --view left --projection cabinet",
    ))
    .env_clear()
    .env("VK_ICD_FILENAMES", "none")
    .assert()
    .success()
    .stdout("")
    .stderr("");
    let mut scene = Scene::new(90, 60);
    scene.camera.set_view(View::Left);
    scene.camera.projection = Projection::Cabinet;
    assert_eq!(scratch.picture("house.png").rgba(), draw(&model("house"), &scene).rgba());
}

#[test]
fn render_depth_is_taken_at_pixel_centres_with_infinity_around() {
    let scratch = Scratch::new();
    scratch.write("ramp.obj", "v -1 0 1\nv 1 0 -1\nv 1 1 -1\nv -1 1 1\nf 1 2 3 4\n");
    scratch.run("render ramp.obj -o a.png --depth a.pfm --size 2 --eye 0,0,5 --target 0,0,0 --view-height 2");
    let file = scratch.read("a.pfm");
    let numbers = file.strip_prefix(b"Pf\n2 2\n-1.0\n").unwrap().as_chunks().0;
    let [a, b, left, right] = [0, 1, 2, 3].map(|index| f32::from_le_bytes(numbers[index]));
    assert_eq!([a, b], [f32::INFINITY; 2], "the bottom row comes first");
    assert!((left - 4.5).abs() < 1e-5 && (right - 5.5).abs() < 1e-5, "{left} and {right}");
}

#[test]
fn render_pipes_a_model_in_and_a_picture_out() {
    let scratch = Scratch::new();
    scratch.run("render models/cube.obj -o cube.png --size 40 --eye=-1,2,3");
    (scratch.command("render - -o - --size 40 --eye -1,2,3"))
        .write_stdin(scratch.read("models/cube.obj"))
        .assert()
        .success()
        .stdout(scratch.read("cube.png"));
}

#[test]
fn output_to_a_closed_pipe_is_no_fault() {
    for arguments in
        [&["render", "-o", "-", "--size", "64"][..], &["info"], &["completions", "zsh"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_rasterscope"));
        let run = program.args(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(run.status.success() && run.stderr.is_empty(), "{run:?}");
    }
}

#[test]
fn render_of_many_goes_on_past_a_bad_one_and_names_it_at_the_end() {
    let scratch = Scratch::new();
    scratch.write("bad.obj", "v 0 0 0\nf 1 2 3\n");
    scratch.write("Cube.obj", scratch.read("models/knot.obj"));
    let errors =
        scratch.refusal("render models/cube.obj bad.obj gone.obj Cube.obj -o out --size 32");
    assert!(errors.contains("bad.obj:2:"), "{errors}");
    assert!(errors.ends_with("2 of 4 models failed: bad.obj, gone.obj\n"), "{errors}");
    assert_ne!(scratch.read("out/cube.png"), scratch.read("out/Cube-2.png"));
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 2);
    scratch.run("render models/cube.obj -o out/ --size 16");
    assert_eq!(scratch.picture("out/cube.png").width(), 16);
}

#[test]
fn output_never_replaces_an_input() {
    let scratch = Scratch::new();
    scratch.run("render --save-scene view.json --size 16");
    scratch.write("crate.obj", scratch.read("models/cube.obj"));
    let inputs =
        || ["models/crate.png", "models/crate.obj", "view.json"].map(|name| scratch.read(name));
    let before = inputs();
    std::fs::hard_link(scratch.path("models/crate.png"), scratch.path("linked.png")).unwrap();
    for outputs in [
        "-o linked.png",
        "-o models/../models/crate.png",
        "-o models/crate.obj",
        "--depth models/crate.obj",
        "--save-scene view.json",
    ] {
        let error =
            scratch.refusal(&format!("render models/crate.obj --scene view.json {outputs}"));
        assert!(error.contains("is an input file"), "{error}");
    }
    for flag in ["-o", "--depth", "--save-scene"] {
        assert!(
            scratch
                .refusal(&format!("render {flag} models/crate.obj"))
                .contains("use a name that ends in")
        );
    }
    // The first picture's name is that of a texture that only the second model uses.
    assert!(
        scratch
            .refusal("render crate.obj models/crate.obj -o models --size 16")
            .contains("is an input file")
    );
    assert_eq!(inputs(), before);
}

#[test]
fn bad_input_gets_one_clear_message_and_no_picture() {
    let scratch = Scratch::new();
    scratch.write("empty.obj", "");
    for (arguments, expected) in [
        ("gone.obj", "gone.obj: "),
        ("empty.obj", "empty.obj: "),
        ("--size 0x10", "from 1 to 16384"),
        ("--size big", "use WIDTHxHEIGHT"),
        ("--samples 3", "possible values: 1, 4"),
        ("--threads 0", "1..=1024"),
        ("--fov nan", "not a finite number"),
        ("--fov -5", "fov is -5.0, but must be from"),
        ("--eye 1,2", "not 3 finite numbers"),
        ("--eye 1,1,1 --target 1,1,1", "must be apart"),
        ("--eye 1,1,1 --view top", "cannot be used with"),
        ("--near 3 --far 2", "near must be less than far"),
        ("--background sparkly", "sparkly"),
        ("--rotate 30", "AXIS:DEGREES"),
        ("--scale 0", "must be above 0"),
        ("--light lamp:0,0,0", "use one of directional, point, spot, distributed"),
        ("--light spot:0,1,0:angle=3", "not a setting of a light"),
        ("models/assembly.obj --hide lid", "it has \"base\""),
        ("--scene gone.json", "gone.json: cannot be read"),
        ("--depth b --save-scene ./b", "is named for two outputs"),
        ("--depth b.png", "ends in .pfm"),
        ("-o a.jpg", "ends in .png"),
        ("-o nowhere/a.png", "there is no folder nowhere"),
        ("models/cube.obj models/knot.obj", "2 models need a folder"),
    ] {
        let error = scratch.refusal(&format!("render -o a.png --size 8 {arguments}"));
        assert!(
            error.contains(expected) && error.matches("error:").count() == 1,
            "{arguments}: {error}"
        );
        assert!(!scratch.path("a.png").exists(), "{arguments}");
    }
}

#[test]
fn saved_view_draws_the_same_picture_and_yields_to_flags() {
    let scratch = Scratch::new();
    let flags = "--size 64 --style edges --section 1,0,0,0 --rotate y:-20 --light point:-9,9,9";
    scratch.run(&format!("render models/house.obj {flags} -o a.png --save-scene view.json"));
    scratch.run("render models/house.obj --scene view.json -o b.png");
    assert_eq!(scratch.read("a.png"), scratch.read("b.png"));
    scratch.run(&format!("render models/house.obj {flags} --azimuth 100 -o a.png"));
    scratch.run("render models/house.obj --scene view.json --azimuth 100 -o b.png");
    assert_eq!(scratch.read("a.png"), scratch.read("b.png"));
}

#[test]
fn info_counts_what_was_read_and_passes_on_warnings() {
    let scratch = Scratch::new();
    scratch.write("a.obj", "mtllib gone.mtl\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 3 0\nv 0 1 -4\no roof\nf 1 2 3 4 5\nl 1 2 3\np 4\n");
    let info = scratch.json("info a.obj");
    assert_eq!(["triangles", "lines", "points", "materials"].map(|key| &info[key]), [3, 2, 1, 0]);
    assert_eq!(info["bounds"], json!({ "min": [0.0, 0.0, -4.0], "max": [2.0, 3.0, 0.0] }));
    assert!(info["warnings"][0].as_str().unwrap().contains("gone.mtl"));
    let text = scratch.run("info a.obj");
    assert!(text.contains("2 x 3 x 4") && text.contains("roof"), "{text}");
}

#[test]
fn measure_gives_the_diagonal_of_a_face() {
    let scratch = Scratch::new();
    let camera = "measure models/cube.obj --view front --view-height 2 --size 100";
    let snapped = scratch.json(&format!("{camera} --from 22,23 --to 72,73 -o a.png"));
    assert_eq!(
        (snapped["distance"].as_f64(), &snapped["to"]["point"]),
        (Some(2f64.sqrt()), &json!([0.5, -0.5, 0.5]))
    );
    assert_eq!(scratch.picture("a.png").pixel(40, 40)[0], 255, "the ruler");
    assert!(
        scratch
            .run(&format!("{camera} --from 30,30 --to 45,50 --snap 0"))
            .starts_with("distance       0.5\n")
    );
    assert!(
        scratch
            .refusal(&format!("{camera} --from 1,1 --to 50,50"))
            .contains("shows the background")
    );
}

#[test]
fn bench_reports_its_frames_and_stages() {
    let result = Scratch::new().json("bench --frames 5 --size 64x48 --eye 0,1,9 --near 0.1");
    let [median, p95] = ["median_ms", "p95_ms"].map(|key| result[key].as_f64().unwrap());
    assert!(0.0 < median && median <= p95);
    assert!(result["stages"].as_object().unwrap().len() > 1);
    assert_eq!((&result["frames"], &result["backend"]), (&json!(5), &json!("cpu")));
}

#[test]
fn animate_turntable_goes_once_round() {
    let scratch = Scratch::new();
    let camera = "models/house.obj --size 48 --distance 40";
    scratch.run(&format!("animate {camera} --azimuth 0 --frames 4 -o turn/"));
    assert_eq!(scratch.path("turn").read_dir().unwrap().count(), 4);
    for frame in 0..4 {
        scratch.run(&format!("render {camera} --azimuth {} -o still.png", 90 * frame));
        assert_eq!(scratch.read(&format!("turn/frame-000{frame}.png")), scratch.read("still.png"));
    }
}

#[test]
fn animate_warns_of_frames_left_by_a_longer_run_and_keeps_them() {
    let scratch = Scratch::new();
    let animate = |frames: u32| {
        scratch.command(&format!("animate --size 16 --frames {frames} -o a.png")).assert().success()
    };
    animate(3).stderr("");
    animate(3).stderr("");
    animate(2)
        .stderr("warning: a-0002.png was there before, and a video tool will take it as well\n");
    assert!(scratch.path("a-0002.png").exists());
}

#[test]
fn animate_gif_holds_the_frames_of_the_keys_with_their_timing() {
    let scratch = Scratch::new();
    scratch
        .write("keys.json", std::fs::read(repository("tests/data/view-version-1.json")).unwrap());
    let command = "animate models/assembly.obj --keys keys.json --fps 3 --size 64x48";
    scratch.run(&format!("{command} -o a.gif"));
    scratch.run(&format!("{command} -o a.png"));

    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames: Vec<_> = options
        .read_info(&scratch.read("a.gif")[..])
        .unwrap()
        .into_iter()
        .map(Result::unwrap)
        .collect();
    assert_eq!(frames.len(), 10);
    assert_eq!(frames[..9].iter().map(|frame| frame.delay).sum::<u16>(), 300);
    for (index, frame) in frames.iter().enumerate() {
        let exact = scratch.picture(&format!("a-000{index}.png"));
        assert_eq!(frame.buffer[..4], [0x20, 0x30, 0x40, 255], "the background is exact");
        let error: usize =
            frame.buffer.iter().zip(exact.rgba()).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
        assert!(error < frame.buffer.len(), "256 colours cost less than a step on average");
    }
    assert!(scratch.refusal(&format!("{command} -o a.mp4")).contains("ends in .gif or .png"));
}

#[test]
fn completions_and_man_pages_know_the_flags() {
    let scratch = Scratch::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(scratch.run(&format!("completions {shell}")).contains("view-height"), "{shell}");
    }
    assert!(scratch.run("man").contains(".TH rasterscope 1"));
    scratch.run("man -o pages");
    assert!(
        String::from_utf8(scratch.read("pages/rasterscope-render.1"))
            .unwrap()
            .contains(r"\-\-depth")
    );
}

#[test]
fn thumbnailer_entry_draws_without_a_driver() {
    let entry = std::fs::read_to_string(repository("packaging/rasterscope.thumbnailer")).unwrap();
    let line = entry.lines().find_map(|line| line.strip_prefix("Exec=rasterscope ")).unwrap();
    let scratch = Scratch::new();
    let arguments =
        line.replace("%i", "models/knot.obj").replace("%o", "thumbnail").replace("%s", "48");
    scratch.command(&arguments).env_clear().env("VK_ICD_FILENAMES", "none").assert().success();
    let picture = scratch.picture("thumbnail");
    assert_eq!((picture.width(), picture.height(), picture.pixel(0, 0)[3]), (48, 48, 0));
    assert!(picture.rgba().chunks(4).filter(|pixel| pixel[3] == 255).count() > 300);
}
