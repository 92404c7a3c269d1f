//! What the test modules share.

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use rasterscope::color::Color;
use rasterscope::scene::{Projection, View};
use rasterscope::{Backend, Cause, Comparison, LoadOptions, Model, Picture, Renderer, Scene};

/// A path from the top of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// One of the project's own models, such as `"house"`.
pub fn model(name: &str) -> Model {
    Model::load(repository(&format!("models/{name}.obj"))).unwrap()
}

/// A model from the text of an OBJ file.
pub fn obj(text: &str) -> Model {
    Model::from_bytes("test.obj", text.as_bytes(), &LoadOptions::default()).unwrap()
}

/// A detailed picture from the `cpu` back end.
pub fn draw(model: &Model, scene: &Scene) -> Picture {
    Renderer::new(Backend::Cpu).unwrap().render_detailed(model, scene).unwrap()
}

/// A 200x200 parallel view from `view`, one sample, black, at 50 pixels to the unit.
pub fn parallel(view: View) -> Scene {
    let mut scene = Scene::new(200, 200);
    scene.samples = 1;
    scene.background = Color::BLACK;
    scene.camera.projection = Projection::Orthographic;
    scene.camera.set_view(view);
    (scene.camera.view_height, scene.camera.distance) = (Some(4.0), Some(10.0));
    scene
}

pub fn pixels(picture: &Picture) -> impl Iterator<Item = (u32, u32)> {
    (0..picture.height()).flat_map(|y| (0..picture.width()).map(move |x| (x, y)))
}

pub fn covered(picture: &Picture) -> usize {
    pixels(picture).filter(|&(x, y)| picture.distance(x, y).is_some()).count()
}

/// The byte that sRGB stores for an amount of light.
pub fn srgb(light: f64) -> u8 {
    let curved =
        if light <= 0.0031308 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    (255.0 * curved).round() as u8
}

#[track_caller]
pub fn assert_near(found: impl Into<f64>, expected: impl Into<f64>, slack: f64) {
    let (found, expected) = (found.into(), expected.into());
    assert!((found - expected).abs() <= slack, "{found} is not within {slack} of {expected}");
}

/// A temporary folder with a copy of `models/`, in which the program runs.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(scratch.path("models")).unwrap();
        for entry in std::fs::read_dir(repository("models")).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                std::fs::copy(entry.path(), scratch.path("models").join(entry.file_name()))
                    .unwrap();
            }
        }
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> Picture {
        Picture::load_png(self.path(name)).unwrap()
    }

    /// The program, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rasterscope"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Standard output of a run that must succeed.
    pub fn run(&self, arguments: &str) -> String {
        String::from_utf8(self.command(arguments).assert().success().get_output().stdout.clone())
            .unwrap()
    }

    /// The result of a run with `--json`.
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// Standard error of a run that must end with code 2 and print no result.
    pub fn refusal(&self, arguments: &str) -> String {
        let run = self.command(arguments).assert().code(2).stdout("");
        String::from_utf8(run.get_output().stderr.clone()).unwrap()
    }
}

/// An exact back end must not differ at all. `gpu` must be explained, and seldom by having no bound,
/// since that accepts any value.
#[track_caller]
pub fn assert_agrees(found: &Comparison, what: impl std::fmt::Display) {
    let one_in = if found.subpixel_bits() >= Some(8) { 500 } else { 100 };
    let unbounded = found.count(Cause::Unbounded);
    let is_bounded = unbounded <= found.pixels().div_ceil(one_in);
    assert!(found.is_explained() && is_bounded, "{what}: {found}; {unbounded} are unbounded");
}
