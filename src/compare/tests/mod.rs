//! Holds `gpu` and the exact back ends to the model of a rasterizer, and shows that it can say no.

#[cfg(feature = "cli")]
mod adapter_effects;
mod adapter_faults;
mod drivers;
mod exact_faults;
mod forgeries;
mod texture_bounds;

use std::sync::{Arc, Mutex, PoisonError};

use super::hardware::Side;
use super::hardware::tests::{has_sliver, judge_alone};
use super::quirks::Quirks;
use super::{Cause, Differences, Tolerance};
use crate::backend::Keep;
use crate::backend::wgsl::PLANTED;
use crate::color::Color;
use crate::compose::{Plan, plan};
use crate::frame::{Filter, Frame};
use crate::scene::{Camera, Layout, Projection, Shading, Style};
use crate::{Backend, MaterialData, MeshData, Model, Picture, Renderer, Scene};

fn model(name: &str) -> Model {
    Model::load(format!("{}/models/{name}.obj", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A square that is cut into upright strips, with a texture of level stripes.
fn strips(count: u32) -> Model {
    let mut mesh = MeshData::default();
    for (strip, v) in (0..=count).flat_map(|strip| [(strip, 0.0), (strip, 1.0)]) {
        let u = strip as f32 / count as f32;
        mesh.positions.push([u.into(), f64::from(v), 0.0]);
        mesh.uvs.push([u, v]);
    }
    let halves = |at: u32| [[at, at + 2, at + 3], [at, at + 3, at + 1]];
    mesh.triangles.extend((0..count).flat_map(|strip| halves(2 * strip)));
    let stripes = (0..32 * 32).flat_map(|at| [[0, 0, 0, 255], [255; 4]][at / (32 * 4) % 2]);
    let texture = Picture::from_rgba(32, 32, stripes.collect()).ok();
    mesh.material = Some(MaterialData { texture, ..MaterialData::default() });
    Model::from_mesh(&mesh).unwrap()
}

fn shift_by_half_a_texel(frame: &mut Frame) {
    let shift = 1.0 / frame.globals.size[0] as f32;
    for instance in &mut frame.instances {
        let rows = &mut instance.placement.clip_from_model;
        rows[0] = [0, 1, 2, 3].map(|column| rows[0][column] + rows[3][column] * shift);
    }
}

/// Moves every tap by one texel.
fn shift_taps(filter: &mut Arc<Filter>) {
    let mut taps = filter.taps.clone();
    taps.iter_mut().for_each(|tap| tap.offset[0] += 1);
    *filter = Arc::new(Filter { taps, ..**filter });
}

fn small(samples: u32) -> Scene {
    Scene { samples, ..Scene::new(161, 117) }
}

fn on_cpu(plan: &Plan) -> Picture {
    Renderer::with_threads(Backend::Cpu, 1).unwrap().picture_of(plan, Keep::Everything).unwrap()
}

/// The tests share one renderer, so that each shader is compiled once.
fn on_gpu(plan: &Plan) -> Picture {
    static SHARED: Mutex<Option<Renderer>> = Mutex::new(None);
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    let renderer = shared.get_or_insert_with(|| Renderer::new(Backend::Gpu).unwrap());
    renderer.picture_of(plan, Keep::Everything).unwrap()
}

/// Judges a picture that claims to be what `gpu` draws of the plan.
fn judge(plan: &Plan, drawn: &Picture) -> Differences {
    let tolerance = Tolerance::between(Backend::Cpu, Backend::Gpu).unwrap();
    Differences::find(plan, [&on_cpu(plan), drawn], tolerance)
}

/// The same for a picture from hardware with the given quirks.
fn judge_as(plan: &Plan, drawn: &Picture, quirks: Quirks) -> Differences {
    Differences::find(plan, [&on_cpu(plan), drawn], Tolerance([None, Some(quirks)]))
}

/// Runs `work` on a `gpu` renderer in whose shaders the first text is replaced by the second.
fn with_planted<T>(edit: [&'static str; 2], work: impl FnOnce(&mut Renderer) -> T) -> T {
    // The adapter is probed only once, and that must not see what is planted.
    Quirks::of_adapter().unwrap();
    PLANTED.set(Some(edit));
    let result = work(&mut Renderer::new(Backend::Gpu).unwrap());
    PLANTED.set(None);
    result
}

fn with_shader(plan: &Plan, edit: [&'static str; 2]) -> Picture {
    with_planted(edit, |renderer| renderer.picture_of(plan, Keep::Everything).unwrap())
}

pub(crate) fn judge_gpu(plan: &Plan) -> Differences {
    judge(plan, &on_gpu(plan))
}

/// Holds every pixel that `cpu` draws to the bounds, with no second picture.
#[track_caller]
pub(crate) fn assert_cpu_is_within_bounds(plan: &Plan, what: &str) {
    let (canvas, frame) = (&on_cpu(plan).canvases[0], &plan.panes[0].frame);
    let verdicts = judge_alone(Side::new(&frame.with_images(canvas.images.clone()), canvas, None));
    let is_outside = |&index: &usize| verdicts[index].is_some_and(|it| it.outside[0]);
    let width = canvas.size[0] as usize;
    let outside: Vec<_> =
        (0..verdicts.len()).filter(is_outside).map(|at| [at % width, at / width]).collect();
    assert!(outside.is_empty(), "{what}: cpu is outside the bounds at {outside:?}");
    let unbounded = verdicts.iter().flatten().count();
    assert!(unbounded <= verdicts.len() / 100, "{what}: {unbounded} pixels are unbounded");
}

/// `unbounded` accepts any value, so it could hide a fault if it were common. With 8 sub-pixel bits,
/// one pixel in so many may have that cause.
const UNBOUNDED_ONE_IN: usize = 500;

#[track_caller]
fn assert_rare(unbounded: usize, all: usize, one_in: usize, what: &str) {
    assert!(unbounded <= all.div_ceil(one_in), "{what}: {unbounded} of {all} are unbounded");
}

/// A coarse sub-pixel grid can flatten thicker triangles, and so leaves more unbounded.
fn usual_one_in() -> usize {
    if Quirks::of_adapter().unwrap().subpixel_bits >= 8 { UNBOUNDED_ONE_IN } else { 100 }
}

#[track_caller]
fn assert_passes_mostly_bounded(found: &Differences, what: &str) {
    for pass in &found.passes {
        assert_rare(pass.unbounded, pass.texels, usual_one_in(), &format!("{what}, {}", pass.name));
    }
}

/// For a frame that is full of slivers. What a flattened one covers is as wide as the grid's step, so
/// the cap doubles with each bit under 8, but only for the pixels that such a sliver touches.
#[track_caller]
pub(crate) fn assert_bounded_but_for_slivers(frame: &Frame, found: &Differences, what: &str) {
    let (quirks, [width, height]) = (Quirks::of_adapter().unwrap(), frame.globals.size);
    let one_in = UNBOUNDED_ONE_IN >> 8_u32.saturating_sub(quirks.subpixel_bits);
    assert_rare(found.count(Cause::Unbounded), found.pixels(), one_in, what);
    let apart = (0..height)
        .flat_map(|y| (0..width).map(move |x| [x, y]))
        .filter(|&at| found.cause(at) == Some(Cause::Unbounded) && !has_sliver(frame, at, quirks));
    assert_rare(apart.count(), found.pixels(), UNBOUNDED_ONE_IN, &format!("{what}, off slivers"));
    assert_passes_mostly_bounded(found, what);
}

#[track_caller]
fn assert_explained(plan: &Plan, what: &str) {
    let drawn = on_gpu(plan);
    assert!(drawn.pixels().iter().any(|pixel| *pixel != drawn.pixel(0, 0)), "{what} is blank");
    let found = judge(plan, &drawn);
    assert_eq!(found.unexplained_pixels().next(), None, "{what}: {found:?}");
    assert_eq!(found.unexplained_texels(), 0, "{what}: {found:?}");
    assert_rare(found.count(Cause::Unbounded), found.pixels(), usual_one_in(), what);
    assert_passes_mostly_bounded(&found, what);
}

#[test]
fn cpu_is_within_the_bounds_in_every_pixel() {
    for (name, model) in [
        ("strips", strips(48)),
        ("slivers", strips(3000)),
        ("house", model("house")),
        ("torture", model("torture")),
    ] {
        let [low, high] = model.bounds();
        let close = Camera { fov: 100.0, ..Camera::looking_at(low.lerp(high, 0.45) + 0.1, high) };
        for (camera, samples) in
            [Camera::default(), close].into_iter().flat_map(|it| [(it, 1), (it, 4)])
        {
            let scene = Scene { camera, samples, ..Scene::new(83, 61) };
            let what = format!("{name}, {samples} samples");
            assert_cpu_is_within_bounds(&plan(&model, &scene).unwrap(), &what);
        }
    }
}

#[test]
fn adapter_differs_on_thin_triangles_by_where_it_shades_and_not_by_its_filter() {
    let plan = plan(&strips(48), &small(4)).unwrap();
    assert_explained(&plan, "strips");
    let (exact, drawn) = (on_cpu(&plan), on_gpu(&plan));
    let (found, mut large) = (judge(&plan, &drawn), 0);
    for [x, y] in (0..plan.size[1]).flat_map(|y| (0..plan.size[0]).map(move |x| [x, y])) {
        // The stripes are magnified, and no rounding of a filter comes to this.
        if exact.pixel(x, y)[1].abs_diff(drawn.pixel(x, y)[1]) > 10 {
            assert!(
                matches!(found.cause([x, y]), Some(Cause::Interpolation | Cause::Edge)),
                "{x},{y}"
            );
            large += 1;
        }
    }
    assert!(large > 20, "{large} pixels differ by much");
}

#[test]
fn adapter_is_explained_on_the_projects_models_from_outside_and_inside() {
    for name in ["knot", "assembly", "house", "crate", "torture"] {
        let model = model(name);
        let [low, high] = model.bounds();
        let inside = Camera { fov: 100.0, ..Camera::looking_at(low.lerp(high, 0.45), high) };
        for (&shading, samples) in Shading::ALL.iter().flat_map(|it| [(it, 1), (it, 4)]) {
            for (place, camera) in [("outside", Camera::default()), ("inside", inside)] {
                let scene = Scene { camera, shading, ..small(samples) };
                let what = format!("{name} from {place}, {shading}, {samples} samples");
                assert_explained(&plan(&model, &scene).unwrap(), &what);
            }
        }
    }
}

#[test]
fn adapter_is_explained_in_every_style_layout_and_projection() {
    let (model, base) = (model("assembly"), small(4));
    let mut scenes = vec![
        Scene { section: Some([1.0, 0.2, 0.3, 0.0]), explode: 0.5, cull: true, ..base.clone() },
        Scene { background: Color::TRANSPARENT, grid: true, axes: true, ..base.clone() },
    ];
    scenes[1].material.opacity = Some(0.5);
    scenes.extend(Style::ALL.iter().map(|&style| Scene { style, ..base.clone() }));
    scenes.extend(Layout::ALL.iter().map(|&layout| Scene { layout, ..base.clone() }));
    for &projection in Projection::ALL {
        scenes.push(Scene { camera: Camera { projection, ..base.camera }, ..base.clone() });
    }
    for scene in scenes {
        assert_explained(&plan(&model, &scene).unwrap(), &format!("{scene:?}"));
    }
}

#[test]
fn exact_back_ends_may_not_differ_in_one_bit_of_colour_depth_or_id() {
    let plan = plan(&model("knot"), &Scene { layout: Layout::SideBySide, ..small(4) }).unwrap();
    let (right, mut wrong) = (on_cpu(&plan), on_cpu(&plan));
    let tolerance = Tolerance::between(Backend::Cpu, Backend::Compute).unwrap();
    assert_eq!(Differences::find(&plan, [&right, &wrong], tolerance).differing(), 0);

    let canvas = &mut wrong.canvases[1];
    let (color, depth, id) = (
        canvas.index([1, 2]),
        canvas.sample_range([3, 4]).start,
        canvas.sample_range([5, 6]).end - 1,
    );
    canvas.color[color][2] ^= 1;
    canvas.depth[depth] = canvas.depth[depth].next_up();
    canvas.ids[id] ^= 1;
    plan.assemble(&mut wrong);
    let found = Differences::find(&plan, [&right, &wrong], tolerance);
    let left = plan.panes[1].origin[0];
    assert_eq!(
        found.unexplained_pixels().collect::<Vec<_>>(),
        [[left + 1, 2], [left + 3, 4], [left + 5, 6]]
    );
    assert_eq!(
        (found.count(Cause::Unexplained), found.recolored, found.max_channel_error),
        (3, 1, 1)
    );
}
