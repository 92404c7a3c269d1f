//! Instances, poses, the file's cameras and merged models, each held to values worked by hand.

mod broken;
mod cameras;
mod commands;
mod display;
#[path = "../../../examples/generate_models/gltf.rs"]
pub mod gltf;
mod poses;

use rasterscope::glam::DVec3;
use rasterscope::{LoadOptions, Model, Result, Scene};
use serde_json::{Value, json};

use self::gltf::Arrays;
use crate::support::repository;

const TRIANGLE: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

fn try_load(arrays: &Arrays, document: Value) -> Result<Model> {
    Model::from_bytes("test.gltf", arrays.file(document).as_bytes(), &LoadOptions::default())
}

#[track_caller]
fn load(arrays: &Arrays, document: Value) -> Model {
    let model = try_load(arrays, document).unwrap();
    assert_eq!(model.warnings(), [""; 0]);
    model
}

fn flower() -> Model {
    Model::load(repository("models/flower.gltf")).unwrap()
}

/// The meshes of a file that has one, of bare triangles.
fn mesh_of(arrays: &mut Arrays, corners: &[[f32; 3]]) -> Value {
    json!([{"primitives": [{"attributes": {"POSITION": arrays.floats(corners)}}]}])
}

/// A clip of one channel.
fn clip<const N: usize>(
    arrays: &mut Arrays,
    (node, path): (usize, &str),
    interpolation: &str,
    times: &[f32],
    values: &[[f32; N]],
) -> Value {
    let input = arrays.floats(&times.iter().map(|&time| [time]).collect::<Vec<_>>());
    json!({
        "samplers": [{"input": input, "output": arrays.floats(values), "interpolation": interpolation}],
        "channels": [{"sampler": 0, "target": {"node": node, "path": path}}],
    })
}

fn at(time: f64) -> Scene {
    Scene::default().with(|scene| scene.time = Some(time))
}

#[track_caller]
fn assert_bounds(model: &Model, scene: &Scene, low: [f64; 3], high: [f64; 3]) {
    let found = scene.bounds(model).unwrap();
    let is_near =
        found.iter().zip([low, high]).all(|(found, due)| found.abs_diff_eq(DVec3::from(due), 1e-5));
    assert!(is_near, "{found:?} is not {low:?} to {high:?}");
}
