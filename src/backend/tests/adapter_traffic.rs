//! Counts what a frame asks of the adapter: submissions, read-backs and new resources.

use std::collections::HashSet;
use std::time::Duration;

use glam::{DMat4, DVec3};

use super::{assert_same, draw, frame_of, gpu, own_model};
use crate::backend::compute::Compute;
use crate::backend::gpu::Hardware;
use crate::backend::reference::Reference;
use crate::backend::{Keep, Rasterizer};
use crate::device::Tally;
use crate::device::planted::most_passes_in;
use crate::scene::Style;
use crate::{Backend, MeshData, Model, ModelBuilder, Renderer, Scene};

/// Both back ends, with a limit on bindings and a budget for submissions.
fn limited(limit: u64, budget: Option<Duration>) -> [Box<dyn Rasterizer>; 2] {
    let (mut compute, mut hardware) = (Compute::new(gpu()), Hardware::new(gpu()).unwrap());
    for workspace in [&mut compute.workspace, &mut hardware.workspace] {
        (workspace.limit, workspace.budget) = (workspace.limit.min(limit), budget);
    }
    [Box::new(compute), Box::new(hardware)]
}

#[test]
fn opaque_frame_at_4k_is_one_submission() {
    let (model, mut scene) = (own_model("cube"), Scene::new(3840, 2160));
    scene.camera.distance = Some(100.0);
    for backend in [Backend::Compute, Backend::Gpu] {
        let mut renderer = Renderer::new(backend).unwrap();
        let (tally, picture) = Tally::of(|| renderer.render(&model, &scene).unwrap());
        assert_eq!(tally.submissions, 1, "{backend}");
        assert_ne!(picture.pixel(1920, 1080), picture.pixel(3839, 2159));
    }
}

#[test]
fn split_and_growth_are_remembered_until_the_frames_get_lighter() {
    let model = own_model("house");
    let mut scene = Scene { style: Style::Overdraw, ..Scene::new(120, 90) };
    let heavy = frame_of(&model, &scene);
    scene.camera.distance = Some(500.0);
    let light = frame_of(&model, &scene);
    for mut rasterizer in limited(1 << 20, None) {
        let mut count = |frame| Tally::of(|| draw(rasterizer.as_mut(), frame, Keep::Color));
        let ((first, split), _) = (count(&heavy), count(&heavy));
        let (later, again) = count(&heavy);
        assert!(first.submissions > 1 && later.read_backs > 1, "{first:?}, {later:?}");
        let read_backs = later.read_backs;
        assert_eq!(later, Tally { submissions: 1, read_backs, ..Tally::default() });
        assert_same(&again, &split, "from the remembered split");
        let regions: Vec<u64> = (0..17).map(|_| count(&light).0.read_backs).collect();
        assert_eq!((regions[15], regions[16]), (read_backs, 1));
    }
}

#[test]
fn slow_frame_is_cut_into_many_submissions_and_stays_the_same() {
    let model = own_model("house");
    for style in [Style::Shaded, Style::Overdraw] {
        let frame = frame_of(&model, &Scene { style, ..Scene::new(60, 45) });
        for mut rasterizer in limited(u64::MAX, Some(Duration::from_nanos(1))) {
            let mut count = || Tally::of(|| draw(rasterizer.as_mut(), &frame, Keep::Everything));
            let ((_, whole), (tally, cut)) = (count(), count());
            assert!(tally.submissions > 30, "{tally:?}");
            assert_same(&cut, &whole, "cut for time");
        }
    }
}

/// wgpu makes up to three of Metal's 4,096 command buffers for a pass. This leaves half of them free.
const PASSES_FOR_METAL: u32 = 4096 / 2 / 3;

/// A wall of triangles. Two meshes take turns, so that `compute` draws no two of them together.
fn mosaic(parts: u32) -> Model {
    let halves = [[0.0, 0.0, 0.0], [1.0, 1.0, 0.3]].map(|tip| {
        let corners = [tip, [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        Model::from_mesh(&MeshData::new(corners, [[0, 1, 2]])).unwrap()
    });
    let mut builder = ModelBuilder::new();
    for part in 0..parts {
        let place = DVec3::new(f64::from(part / 2 % 36), f64::from(part / 2 / 36), 0.0);
        builder.instance("", &halves[part as usize % 2], DMat4::from_translation(place));
    }
    builder.build().unwrap()
}

#[track_caller]
fn within_metals_limit<T>(work: impl FnOnce() -> T) -> T {
    let (passes, outcome) = most_passes_in(work);
    assert!((1..=PASSES_FOR_METAL).contains(&passes), "{passes} passes in one submission");
    outcome
}

#[test]
fn thousands_of_parts_are_drawn_in_submissions_that_metal_can_hold() {
    let frame = frame_of(&mosaic(2100), &Scene::new(128, 96));
    let [compute, hardware] = limited(u64::MAX, None)
        .map(|mut it| within_metals_limit(|| draw(it.as_mut(), &frame, Keep::Everything)));
    assert_same(&compute, &draw(&mut Reference, &frame, Keep::Everything), "compute");
    for canvas in [compute, hardware] {
        let shown = canvas.ids.iter().collect::<HashSet<_>>().len();
        assert!(shown > 2000, "only {shown} parts show");
    }
}

/// `gpu` draws any number of parts in one pass, but resolves each region in another.
#[test]
fn hundreds_of_regions_are_drawn_in_submissions_that_metal_can_hold() {
    let frame = frame_of(&own_model("cube"), &Scene::new(64, 48));
    let [(_, whole), (tally, split)] = [u64::MAX, 512].map(|limit| {
        let [_, mut hardware] = limited(limit, None);
        within_metals_limit(|| Tally::of(|| draw(hardware.as_mut(), &frame, Keep::Everything)))
    });
    assert!(tally.read_backs > PASSES_FOR_METAL.into(), "{tally:?}");
    assert_same(&split, &whole, "gpu");
}

#[cfg(feature = "viewer")]
mod to_texture {
    use super::*;
    use crate::backend::picture_texture;
    use crate::compose::plan;
    use crate::device::Gpu;
    use crate::scene::Layout;

    /// Of a texture that is 64 pixels wide.
    fn pixels_of(gpu: &Gpu, texture: &wgpu::Texture) -> Vec<[u8; 4]> {
        let read = || {
            let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
            let buffer = &gpu.buffer("pixels", 256 * u64::from(texture.height()), usage);
            let layout =
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(256), ..Default::default() };
            let mut encoder = gpu.encoder();
            let rows = wgpu::TexelCopyBufferInfo { buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), rows, texture.size());
            gpu.submit_and_read(encoder, buffer)
        };
        gpu.checked(read).unwrap()
    }

    #[test]
    fn texture_gets_the_picture_in_every_layout_with_premultiplied_alpha() {
        let (gpu, model) = (gpu(), own_model("cube"));
        let view = gpu.checked(|| Ok(picture_texture(&gpu, [64, 47]))).unwrap();
        let mut scenes: Vec<Scene> =
            Layout::ALL.iter().map(|&layout| Scene { layout, ..Scene::new(64, 47) }).collect();
        scenes.push(scenes[0].with(|scene| scene.background = "#ff804080".parse().unwrap()));
        for backend in [Backend::Compute, Backend::Gpu] {
            let mut renderer = Renderer::new(backend).unwrap();
            for scene in &scenes {
                renderer.draw_to_texture(&plan(&model, scene).unwrap(), &gpu, &view).unwrap();
                let picture = renderer.render(&model, scene).unwrap();
                for (found, straight) in
                    pixels_of(&gpu, view.texture()).iter().zip(picture.pixels())
                {
                    let share = f32::from(straight[3]) / 255.0;
                    let is_near = |channel: usize| {
                        (f32::from(found[channel]) - f32::from(straight[channel]) * share).abs()
                            < 1.0
                    };
                    assert!(
                        (0..3).all(is_near) && found[3] == straight[3],
                        "{backend}, {:?}: {found:?} for {straight:?}",
                        scene.layout
                    );
                }
            }
        }
    }

    #[test]
    fn texture_and_depth_passes_are_drawn_in_submissions_that_metal_can_hold() {
        let (gpu, model) = (gpu(), mosaic(PASSES_FOR_METAL + 1));
        let scene = Scene { occlusion: true, ..Scene::new(64, 47) };
        let view = gpu.checked(|| Ok(picture_texture(&gpu, scene.size))).unwrap();
        let (mut renderer, plan) =
            (Renderer::new(Backend::Compute).unwrap(), plan(&model, &scene).unwrap());
        within_metals_limit(|| renderer.draw_to_texture(&plan, &gpu, &view).unwrap());
        let expected = draw(&mut Reference, &plan.panes[0].frame, Keep::Color);
        assert!(pixels_of(&gpu, view.texture()) == expected.color);
    }

    /// Each frame submits the view's depth, the occlusion filters and the frame itself.
    #[test]
    fn orbiting_in_the_studio_look_keeps_the_passes_on_the_adapter() {
        let (gpu, model) = (gpu(), own_model("cube"));
        let view = gpu.checked(|| Ok(picture_texture(&gpu, [48, 32]))).unwrap();
        for backend in [Backend::Compute, Backend::Gpu] {
            let mut renderer = Renderer::new(backend).unwrap();
            let mut scene = Scene::new(48, 32).with(|it| it.set_look(crate::scene::Look::Studio));
            let mut orbit = |steps| {
                for _ in 0..steps {
                    scene.camera.azimuth += 2.0;
                    renderer.draw_to_texture(&plan(&model, &scene).unwrap(), &gpu, &view).unwrap();
                }
            };
            orbit(2);
            let (tally, ()) = Tally::of(|| orbit(4));
            assert_eq!(tally, Tally { submissions: 4 * 3, ..Tally::default() }, "{backend}");
        }
    }

    #[test]
    fn orbiting_reads_back_no_picture_and_creates_nothing() {
        let (gpu, model) = (gpu(), own_model("house"));
        let view = gpu.checked(|| Ok(picture_texture(&gpu, [161, 121]))).unwrap();
        for backend in [Backend::Compute, Backend::Gpu] {
            let mut renderer = Renderer::new(backend).unwrap();
            for (layout, panes) in [(Layout::Single, 1), (Layout::FourView, 4)] {
                let mut scene = Scene { grid: true, axes: true, layout, ..Scene::new(161, 121) };
                let mut orbit = |steps| {
                    for _ in 0..steps {
                        scene.camera.azimuth += 2.0;
                        let plan = plan(&model, &scene).unwrap();
                        renderer.draw_to_texture(&plan, &gpu, &view).unwrap();
                    }
                };
                orbit(4);
                let (tally, ()) = Tally::of(|| orbit(10));
                let expected = Tally { submissions: 10 * panes, ..Tally::default() };
                assert_eq!(tally, expected, "{backend}, {layout:?}");
            }
        }
    }
}
