//! Holds the exact back ends to `reference`: the same colour bytes, depth bits and ids.

mod adapter_barriers;
mod adapter_faults;
mod adapter_instances;
mod adapter_passes;
mod adapter_traffic;
mod dice;
mod hard_scenes;
mod large_frames;
mod random_frames;
mod shortcuts;

use std::sync::{Mutex, PoisonError};

use super::compute::Compute;
use super::cpu::Cpu;
use super::gpu::Hardware;
use super::reference::Reference;
use super::{Keep, Rasterizer, Stopwatch};
use crate::canvas::Canvas;
use crate::compose::plan;
use crate::device::Gpu;
use crate::frame::Frame;
use crate::scene::{Camera, Projection, Shading, Style};
use crate::{Backend, Error, Model, Renderer, Scene};

fn draw(rasterizer: &mut dyn Rasterizer, frame: &Frame, keep: Keep) -> Canvas {
    let mut canvas = Canvas::default();
    canvas.resize(frame.globals.size, frame.globals.samples, keep == Keep::Everything).unwrap();
    rasterizer
        .draw(frame, &mut canvas, &mut Stopwatch::start())
        .unwrap_or_else(|error| panic!("{error}"));
    canvas
}

fn gpu() -> std::sync::Arc<Gpu> {
    Gpu::shared().unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_same(found: &Canvas, expected: &Canvas, what: &str) {
    let [width, height] = expected.size;
    for image in crate::frame::Image::ALL.into_iter().filter(|_| !found.ids.is_empty()) {
        let (found, expected) = (&found.images[image], &expected.images[image]);
        let first = found.iter().zip(expected.iter()).enumerate().find(|(_, (a, b))| a != b);
        assert!(found == expected, "{what}: {image:?} differs; word and values: {first:x?}");
    }
    let state = |canvas: &Canvas, pixel| {
        let samples = canvas.sample_range(pixel);
        let depths = found
            .depth
            .get(samples.clone())
            .map(|_| bytemuck::cast_slice::<f32, u32>(&canvas.depth[samples.clone()]).to_vec());
        (
            canvas.color[canvas.index(pixel)],
            depths,
            found.ids.get(samples.clone()).map(|_| canvas.ids[samples].to_vec()),
        )
    };
    let same_details = found.ids.is_empty()
        || (found.ids == expected.ids
            && bytemuck::cast_slice::<f32, u32>(&found.depth)
                == bytemuck::cast_slice::<f32, u32>(&expected.depth));
    if found.color == expected.color && same_details {
        return;
    }
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
    let moved: Vec<_> =
        pixels.filter(|&pixel| state(found, pixel) != state(expected, pixel)).collect();
    panic!(
        "{what}: {} of {width}x{height} pixels differ; at {:?}, colour, depths and ids are {:x?} and not {:x?}",
        moved.len(),
        moved[0],
        state(found, moved[0]),
        state(expected, moved[0]),
    );
}

/// Draws the frame on every exact back end, and returns what all agree on. The back ends are shared
/// between tests, so that shaders are compiled once and stale buffers would show.
#[track_caller]
fn assert_exact(frame: &Frame, what: &str) -> Canvas {
    type Named = (&'static str, Box<dyn Rasterizer>);
    static BACKENDS: Mutex<Vec<Named>> = Mutex::new(Vec::new());
    let expected = draw(&mut Reference, frame, Keep::Everything);
    let mut backends = BACKENDS.lock().unwrap_or_else(PoisonError::into_inner);
    if backends.is_empty() {
        let limited = |limit| {
            let mut cpu = Cpu::new(1).unwrap();
            cpu.level = super::cpu::simd::level(limit);
            Box::new(cpu)
        };
        let mut cramped = Cpu::new(2).unwrap();
        cramped.binned.budget = Some(0);
        *backends = vec![
            ("cpu with bins that are always full", Box::new(cramped)),
            ("cpu on three threads", Box::new(Cpu::new(3).unwrap())),
            ("cpu with AVX2 at most", limited("avx2")),
            ("cpu with baseline SIMD", limited("baseline")),
            ("compute", Box::new(Compute::new(gpu()))),
        ];
    }
    for (name, backend) in backends.iter_mut() {
        for keep in [Keep::Everything, Keep::Color] {
            assert_same(
                &draw(backend.as_mut(), frame, keep),
                &expected,
                &format!("{what}, {name}, {keep:?}"),
            );
        }
    }
    expected
}

fn frame_of(model: &Model, scene: &Scene) -> Frame {
    plan(model, scene).unwrap().panes.remove(0).frame
}

fn own_model(name: &str) -> Model {
    Model::load(format!("{}/models/{name}.obj", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn covered(canvas: &Canvas) -> usize {
    canvas.depth.iter().filter(|&&depth| depth > 0.0).count()
}

#[test]
fn exact_in_every_shading_and_projection() {
    let model = own_model("assembly");
    for &shading in Shading::ALL {
        for &projection in Projection::ALL {
            for samples in [1, 4] {
                let camera = Camera { projection, ..Camera::default() };
                let scene = Scene { shading, samples, camera, ..Scene::new(131, 97) };
                let what = format!("{shading:?}, {projection:?}, {samples} samples");
                assert!(covered(&assert_exact(&frame_of(&model, &scene), &what)) > 500, "{what}");
            }
        }
    }
}

#[test]
fn exact_on_the_projects_models_from_outside_and_inside() {
    for name in ["knot", "house", "crate", "torture"] {
        let model = own_model(name);
        let [low, high] = model.bounds();
        let inside = Camera { fov: 100.0, ..Camera::looking_at(low.lerp(high, 0.45), high) };
        for camera in [Camera::default(), inside] {
            let scene = Scene { camera, ..Scene::new(150, 110) };
            assert!(covered(&assert_exact(&frame_of(&model, &scene), name)) > 500, "{name}");
        }
    }
}

/// Lists start short, so other tests see them grow. Here they cannot grow far enough.
#[test]
fn exact_when_work_buffers_overflow_and_the_picture_is_split() {
    let scene = Scene { style: Style::Overdraw, ..Scene::new(120, 90) };
    let frame = frame_of(&own_model("house"), &scene);
    let limit = 256 << 10;
    let expected = draw(&mut Reference, &frame, Keep::Everything);
    assert!(covered(&expected) * 32 > limit as usize, "the layers would fit one buffer");

    let mut compute = Compute::new(gpu());
    compute.workspace.limit = limit;
    assert_same(&draw(&mut compute, &frame, Keep::Everything), &expected, "compute");

    let mut hardware = Hardware::new(gpu()).unwrap();
    let whole = draw(&mut hardware, &frame, Keep::Everything);
    let mut hardware = Hardware::new(gpu()).unwrap();
    hardware.workspace.limit = limit;
    assert_same(&draw(&mut hardware, &frame, Keep::Everything), &whole, "gpu");
}

#[test]
fn renderer_reports_a_failure_of_the_adapter_and_then_works_again() {
    let (model, scene) = (own_model("cube"), Scene::new(16, 16));
    for backend in [Backend::Compute, Backend::Gpu] {
        let mut renderer = Renderer::new(backend).unwrap();
        super::wgsl::PLANTED.set(Some(["fn has_map", "fn misspelt"]));
        let failed = renderer.render(&model, &scene);
        super::wgsl::PLANTED.set(None);
        assert!(matches!(&failed, Err(Error::Gpu(cause)) if cause.contains("has_map")));
        let picture = renderer.render(&model, &scene).unwrap();
        assert_ne!(picture.pixel(8, 8), picture.pixel(0, 0));
    }
}

/// `compare` judges the detailed picture, so the quicker way without ids must give the same one.
#[test]
fn gpu_draws_the_same_colours_with_and_without_details() {
    let mut hardware = Hardware::new(gpu()).unwrap();
    for (name, samples) in [("assembly", 1), ("crate", 4)] {
        let frame = frame_of(&own_model(name), &Scene { samples, ..Scene::new(131, 97) });
        let detailed = draw(&mut hardware, &frame, Keep::Everything);
        assert!(covered(&detailed) > 500);
        assert_same(&draw(&mut hardware, &frame, Keep::Color), &detailed, name);
    }
}
