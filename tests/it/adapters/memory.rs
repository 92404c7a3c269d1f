//! The process's memory from frame to frame, with all that the driver keeps.

use std::process::Command;

use rasterscope::Backend::{Compute, Gpu};
use rasterscope::scene::{EnvironmentSource, Shading, Style};
use rasterscope::{Backend, Model, Renderer, Scene};

use crate::support::repository;

const FRAMES: u32 = 16;
/// For all of them together. A shader that lavapipe compiles again and again takes megabytes.
const SLACK_KB: u64 = 512;

/// A back end, a model, and what is changed in the plain scene.
type Case = (Backend, &'static str, fn(&mut Scene));

const CASES: &[Case] = &[
    (Gpu, "models/cube.obj", |it| (it.grid, it.axes, it.style) = (true, true, Style::Edges)),
    (Gpu, "tests/data/released/cloud.ply", |_| {}),
    (Gpu, "models/crate.obj", |it| it.section = Some([1.0, 0.2, 0.0, 0.0])),
    (Gpu, "models/materials.gltf", |it| it.samples = 1),
    (Gpu, "models/house.obj", |it| (it.samples, it.shading) = (1, Shading::Flat)),
    (Gpu, "models/cube.obj", |it| it.environment.source = EnvironmentSource::Studio),
    (Gpu, "models/cube.obj", |it| (it.shadows, it.occlusion, it.ground) = (true, true, true)),
    (Compute, "models/house.obj", |it| (it.grid, it.shading) = (true, Shading::Flat)),
];

fn resident_kb() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

/// How much the process grows over `FRAMES` frames of views that it has drawn before, if it does so
/// three times in a row. A heap that is only settling does not.
fn leak_kb(&(backend, path, change): &Case) -> Option<u64> {
    let (model, mut scene) = (Model::load(repository(path)).unwrap(), Scene::new(32, 24));
    change(&mut scene);
    let mut renderer = Renderer::new(backend).unwrap();
    let mut growth = |frames| {
        let before = resident_kb();
        for frame in 0..frames {
            scene.camera.azimuth = f64::from(30 + frame % 2 * 10);
            renderer.render(&model, &scene).unwrap();
        }
        resident_kb().saturating_sub(before)
    };
    growth(4);
    (0..3).try_fold(0, |_, _| Some(growth(FRAMES)).filter(|&kb| kb > SLACK_KB))
}

#[test]
fn memory_stays_level_from_frame_to_frame() {
    // Other tests share this process, so the frames are drawn in another.
    const ALONE: &str = "RASTERSCOPE_TEST_IS_ALONE";
    if std::env::var_os(ALONE).is_none() {
        let mut again = Command::new(std::env::current_exe().unwrap());
        again.args(["--exact", "adapters::memory::memory_stays_level_from_frame_to_frame"]);
        let output = again.env(ALONE, "1").output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        return assert!(said.contains("ok. 1 passed"), "{said}");
    }
    let leak = |case: &Case| Some(format!("{} kB on {} for {}", leak_kb(case)?, case.0, case.1));
    let leaks: Vec<_> = CASES.iter().filter_map(leak).collect();
    assert!(leaks.is_empty(), "{FRAMES} frames take {leaks:#?}");
}
