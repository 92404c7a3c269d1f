//! `compute` with its threads scrambled, which shows whether each barrier is where it must be.

use std::path::Path;

use super::{assert_same, draw, frame_of, gpu, own_model};
use crate::backend::compute::Compute;
use crate::backend::reference::Reference;
use crate::backend::wgsl::{PLANTED, SCRAMBLED, files_under};
use crate::backend::{Keep, Rasterizer, Stopwatch};
use crate::canvas::Canvas;
use crate::frame::Frame;
use crate::scene::Style;
use crate::{MeshData, Model, Scene};

/// Triangles that are not tiny, in a fan so that each shows. Some tiles have several batches of them.
fn fan() -> Model {
    let rim = (0..=400).map(|step| (f64::from(step) * std::f64::consts::TAU / 400.0).sin_cos());
    let places: Vec<_> = rim.map(|(y, x)| [x, y, 0.0]).chain([[0.0; 3]]).collect();
    let blades: Vec<_> = (0..400).map(|blade| [401, blade, blade + 1]).collect();
    Model::from_mesh(&MeshData::new(places, blades)).unwrap()
}

#[test]
fn exact_with_scrambled_threads() {
    SCRAMBLED.set(true);
    let mut compute = Compute::new(gpu());
    let scene = Scene::new(96, 72);
    for (what, model, scene) in [
        ("a fan", fan(), scene.clone()),
        ("a fan of glass", fan(), Scene { style: Style::Overdraw, ..scene.clone() }),
        ("glass and lines", own_model("house"), Scene { style: Style::Edges, grid: true, ..scene }),
    ] {
        let frame = frame_of(&model, &scene);
        let expected = draw(&mut Reference, &frame, Keep::Everything);
        assert_same(&draw(&mut compute, &frame, Keep::Everything), &expected, what);
    }
    SCRAMBLED.set(false);
}

/// For each barrier in any shader: where it is, and the fault that removes it.
fn removals() -> Vec<(String, [&'static str; 2])> {
    let mut removals = Vec::new();
    for path in files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders")) {
        let text: &str = std::fs::read_to_string(&path).unwrap().leak();
        for (barrier, without) in [
            ("workgroupBarrier();", ""),
            ("storageBarrier();", ""),
            ("textureBarrier();", ""),
            ("workgroupUniformLoad", "*"),
        ] {
            for (at, _) in text.match_indices(barrier) {
                let place = format!("{}:{}", path.display(), text[..at].lines().count());
                let fault = [&text[..at + barrier.len()], [&text[..at], without].concat().leak()];
                removals.push((place, fault));
            }
        }
    }
    removals
}

fn ids_with(fault: Option<[&'static str; 2]>, frame: &Frame) -> Vec<u32> {
    let mut canvas = Canvas::default();
    canvas.resize(frame.globals.size, frame.globals.samples, true).unwrap();
    PLANTED.set(fault);
    let outcome = Compute::new(gpu()).draw(frame, &mut canvas, &mut Stopwatch::start());
    PLANTED.set(None);
    outcome.unwrap();
    canvas.ids
}

#[test]
fn barrier_that_is_removed_spoils_the_picture() {
    // Elsewhere a race may go either way, and a real GPU could hang on it.
    if !gpu().name().starts_with("llvmpipe") {
        eprintln!("not run: barriers are removed only on Mesa's software drivers");
        return;
    }
    SCRAMBLED.set(true);
    let frame = frame_of(&fan(), &Scene::new(96, 72));
    let expected = draw(&mut Reference, &frame, Keep::Everything).ids;
    assert!(ids_with(None, &frame) == expected);
    let mut missed = removals();
    assert!(!missed.is_empty());
    missed.retain(|(_, fault)| ids_with(Some(*fault), &frame) == expected);
    SCRAMBLED.set(false);
    let places: Vec<_> = missed.iter().map(|(place, _)| place).collect();
    assert!(places.is_empty(), "the picture is right without the barriers at {places:?}");
}
