//! The files that a command line names: none is written over, and a missing one is told as such.

use std::error::Error as _;

use exr::prelude::{Encoding, Image, SpecificChannels, WritableImage};
use rasterscope::scene::EnvironmentSource;
use rasterscope::{Backend, ErrorKind, Model, Picture, Renderer, Scene};

use crate::support::{Scratch, model};

const TEXTURED: &str =
    "mtllib paint.mtl\nusemtl m\nv 2 0 0\nv 3 0 0\nv 2 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

/// Each way to write a file, with the name of that file. `{}` stands for the model.
const WRITERS: [(&str, &str); 12] = [
    ("render {} -o a.png", "a.png"),
    ("render {} --depth a.pfm", "a.pfm"),
    ("render {} --save-scene a.json", "a.json"),
    ("render {} -o .", "cube.png"),
    ("render {} models/crate.obj -o .", "crate.png"),
    ("animate {} --frames 2 -o a.gif", "a.gif"),
    ("animate {} --frames 2 -o a.png", "a-0000.png"),
    ("animate {} --frames 2 -o .", "frame-0001.png"),
    ("compare {} --backend cpu -o a.png", "a.png"),
    ("compare {} --versus=--cull -o a.png", "a.png"),
    ("pixel {} --at 1,1 --backends cpu -o a.png", "a.png"),
    ("measure {} --from 3,4 --to 4,4 -o a.png", "a.png"),
];

fn png() -> Vec<u8> {
    let mut png = Vec::new();
    Picture::from_rgba(8, 8, vec![200; 256]).unwrap().write_png(&mut png).unwrap();
    png
}

/// Runs a line that would write over `name`, which holds `contents`.
#[track_caller]
fn assert_guarded(scratch: &Scratch, line: &str, name: &str, contents: &[u8]) {
    scratch.write(name, contents);
    let error = scratch.refusal(&format!("{line} --size 8"));
    assert!(error.contains(&format!("{name}: is an input file")), "{line}: {error}");
    assert_eq!(scratch.read(name), contents, "{line}");
}

#[test]
fn inputs_that_any_flag_or_key_names_are_safe_from_every_output() {
    let scratch = Scratch::new();
    scratch.write("painted.obj", TEXTURED.replace("v 2", "v 0").replace("v 3", "v 1"));
    for (writer, name) in WRITERS {
        let writer = writer.replace("{}", "models/cube.obj");
        let lit = format!(r#"{{"environment": {{"source": "{name}"}}}}"#);
        scratch.write("paint.mtl", format!("newmtl m\nmap_Kd {name}\n"));
        scratch.write("view.json", format!(r#"{{"rasterscope": 1, "scene": {lit}}}"#));
        let keys = format!(r#"[{{"time": 0}}, {{"time": 1, "scene": {lit}}}, {{"time": 2}}]"#);
        scratch.write("keys.json", format!(r#"{{"rasterscope": 1, "keys": {keys}}}"#));
        let guarded = |flags: &str, contents: &[u8]| {
            assert_guarded(&scratch, &format!("{writer} {flags}"), name, contents);
        };
        guarded("--with painted.obj", &png());
        guarded("--keys keys.json", &png());
        guarded("--scene view.json --environment none", &png());
        guarded(&format!("--environment {name}"), &png());
        guarded(&format!("--scene {name}"), br#"{"rasterscope": 1}"#);
        guarded(&format!("--with {name}"), &scratch.read("models/cube.obj"));
    }
}

#[test]
fn inputs_of_a_comparison_are_safe_from_its_sheet() {
    let scratch = Scratch::new();
    scratch.write("painted.obj", TEXTURED);
    scratch.write("paint.mtl", "newmtl m\nmap_Kd a.png\n");
    for flag in ["--against=a.png", "--versus=--environment=a.png", "--versus=--with=painted.obj"] {
        assert_guarded(
            &scratch,
            &format!("compare models/cube.obj -o a.png {flag}"),
            "a.png",
            &png(),
        );
    }
}

#[test]
fn inputs_of_a_model_that_fails_are_safe_from_the_rest_of_its_batch() {
    let scratch = Scratch::new();
    scratch.write("bad.obj", format!("v 1 x\nf 7 8 9\n{TEXTURED}"));
    scratch.write("paint.mtl", "newmtl m\nmap_Kd -s 2 2 2 Cube.png\nmap_Ks old-crate.png.bak\n");
    scratch.write("bad.gltf", r#"{"images": [{"uri": "cube.png"}], "#);
    for bad in ["bad.obj", "bad.gltf", "cube.png"] {
        scratch.write("house.png", "an earlier picture");
        let line = format!("render models/cube.obj models/house.obj {bad} -o .");
        assert_guarded(&scratch, &line, "cube.png", &png());
        assert_eq!(scratch.picture("house.png").width(), 8);
    }
}

#[test]
fn with_is_in_every_picture_of_a_folder() {
    let scratch = Scratch::new();
    let flags = "--with models/crate.obj --size 24";
    scratch.run(&format!("render models/cube.obj models/house.obj -o out {flags}"));
    for name in ["cube", "house"] {
        scratch.run(&format!("render models/{name}.obj -o one.png {flags}"));
        assert_eq!(scratch.read(&format!("out/{name}.png")), scratch.read("one.png"));
    }
}

#[cfg(unix)]
#[test]
fn outputs_that_are_one_file_are_refused() {
    let scratch = Scratch::new();
    let link = |to: &str, name: &str| std::os::unix::fs::symlink(to, scratch.path(name)).unwrap();
    link(".", "here");
    for (first, second) in [("a-0000.png", "a-0001.png"), ("cube.png", "crate.png")] {
        scratch.write(first, "");
        link(first, second);
    }
    for line in [
        "render -o a --depth here/a",
        "render --depth a --save-scene models/../a",
        "render -o - --depth /dev/stdout",
        "animate --frames 2 -o a.png",
        "render models/cube.obj models/crate.obj -o .",
    ] {
        let error = scratch.refusal(&format!("{line} --size 8"));
        assert!(error.contains("is named for two outputs"), "{line}: {error}");
    }
    assert!(!scratch.path("a").exists() && scratch.read("a-0000.png").is_empty());
}

fn under(panorama: &std::path::Path) -> rasterscope::Error {
    let source = EnvironmentSource::File(panorama.to_owned());
    let scene = Scene::new(4, 4).with(|scene| scene.environment.source = source);
    Renderer::new(Backend::Reference).unwrap().render(&model("cube"), &scene).unwrap_err()
}

#[test]
fn files_that_cannot_be_opened_have_the_same_kind_of_error_whatever_they_are_for() {
    let scratch = Scratch::new();
    for (name, kind) in [("gone", ErrorKind::NotFound), ("models", ErrorKind::Io)] {
        let path = scratch.path(name);
        let errors = [
            under(&path),
            Model::load(&path).unwrap_err(),
            Scene::load(&path).unwrap_err(),
            Picture::load_png(&path).unwrap_err(),
        ];
        // Windows denies access to a folder that is opened as a file.
        for error in errors.into_iter().filter(|_| cfg!(unix) || name == "gone") {
            assert_eq!(error.kind(), kind, "{error}");
            assert!(error.source().is_some_and(|source| source.is::<std::io::Error>()), "{error}");
        }
    }
}

#[test]
fn panorama_is_refused_by_its_header_if_that_claims_too_much() {
    let scratch = Scratch::new();
    for (side, cause) in [(16385, "from 1 to 16384"), (16384, "too short to hold 16384x16384")] {
        scratch
            .write("a.hdr", format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {side} +X {side}\n"));
        let error = under(&scratch.path("a.hdr"));
        assert!(error.kind() == ErrorKind::Format && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn panorama_is_refused_if_a_small_image_lies_in_vast_data() {
    let scratch = Scratch::new();
    let channels = SpecificChannels::rgb(|_| (1_f32, 1_f32, 1_f32));
    let image = Image::from_encoded_channels((4, 2), Encoding::SMALL_LOSSLESS, channels);
    image.write().to_file(scratch.path("a.exr")).unwrap();
    let (mut file, name) = (scratch.read("a.exr"), b"dataWindow\0box2i\0");
    // After the attribute's length, and the window's least x and y, comes its greatest x.
    let at = file.windows(name.len()).position(|it| it == name).unwrap() + name.len() + 12;
    file[at..at + 4].copy_from_slice(&1_000_000_000_i32.to_le_bytes());
    scratch.write("a.exr", file);
    let error = under(&scratch.path("a.exr")).to_string();
    assert!(error.contains("has blocks of"), "{error}");
}
