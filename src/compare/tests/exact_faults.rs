//! Plants faults in the exact back ends. Each must be reported, and laid at the right door.
//!
//! A fault in the stages is shared by `reference` and by the judge's own retracing, so only the
//! bounds that come from the geometry can catch it.

use std::sync::Arc;

use super::{model, on_cpu, on_gpu, shift_by_half_a_texel, shift_taps, small, strips};
use crate::backend::Keep;
use crate::backend::wgsl::PLANTED;
use crate::compare::quirks::Quirks;
use crate::compare::{Cause, Comparison, Differences, Tolerance};
use crate::compose::{Plan, plan};
use crate::frame::{Image, NO_PRIMITIVE, Work};
use crate::stages::classic::interpolate::{barycentrics, footprint_at, weights_at};
use crate::stages::classic::viewport::{ndc_from_pixel, pixel_centre};
use crate::stages::math::V3;
use crate::stages::planted::{Fault, Interpolation, with_fault};
use crate::stages::primitive::{Interpolated, Primitive};
use crate::{Backend, Picture, Renderer, Scene};

/// What `weights_at` gives alone, without `keep_close`.
const SLIDING_POINT: Fault = Fault::Interpolation(|size, centre, found| {
    let around = barycentrics(size, &found.facet, centre);
    let weights = weights_at(around.areas);
    found.weights = weights.0;
    found.footprints = [footprint_at(size, &found.facet, &around, weights); 2];
});

fn move_point(found: &mut Interpolated, weights: V3<f32>) {
    found.weights = weights * (1.0 / weights.dot(V3::splat(1.0)));
    let uv = [found.facet.u, found.facet.v].map(|corners| found.weights.dot(corners));
    found.footprints.iter_mut().for_each(|footprint| footprint.uv = uv);
}

fn on_reference(plan: &Plan) -> Picture {
    Renderer::new(Backend::Reference).unwrap().picture_of(plan, Keep::Everything).unwrap()
}

/// The first picture, and it alone, is outside the bounds in so many pixels, and in no fewer than
/// are unexplained.
#[track_caller]
fn assert_first_is_blamed(found: &Differences, least: usize, what: &str) {
    let [first, second] = found.outside_bounds;
    assert!(first >= least && second == 0, "{what}: {found:?}");
    assert_eq!(first, found.count(Cause::Unexplained), "{what}: {found:?}");
}

/// `gpu` is explained beside `reference`, until the stages have the fault.
#[track_caller]
fn assert_caught(plan: &Plan, fault: Fault, least: usize, what: &str) {
    let tolerance = Tolerance::between(Backend::Reference, Backend::Gpu).unwrap();
    let drawn = on_gpu(plan);
    let judge = || Differences::find(plan, [&on_reference(plan), &drawn], tolerance);
    assert_eq!(judge().count(Cause::Unexplained), 0, "{what}, without the fault");
    assert_first_is_blamed(&with_fault(fault, judge), least, what);
}

#[test]
fn adapter_shows_up_stages_that_shade_thin_triangles_far_from_the_pixel() {
    let plan = plan(&strips(48), &small(4)).unwrap();
    assert_caught(&plan, SLIDING_POINT, 100, "strips");
}

#[test]
fn adapter_shows_up_each_fault_in_interpolation() {
    let faults: [(&str, Interpolation); 5] = [
        ("affine weights", |_, _, found| move_point(found, found.weights * found.facet.w)),
        ("the pixel's corner for its centre", |size, [x, y], found| {
            let areas = barycentrics(size, &found.facet, [x - 0.5, y - 0.5]).areas;
            move_point(found, weights_at(areas).0);
        }),
        ("a mipmap level too coarse", |_, _, found| {
            found.footprints[0].per_x = found.footprints[0].per_x.map(|step| 2.0 * step);
        }),
        ("texture coordinates a texel off", |_, _, found| found.footprints[0].uv[0] += 1.0 / 256.0),
        ("the wrong side", |_, _, found| found.facet.side = -found.facet.side),
    ];
    for samples in [1, 4] {
        let plan = plan(&model("crate"), &small(samples)).unwrap();
        for (what, fault) in faults {
            assert_caught(&plan, Fault::Interpolation(fault), 50, what);
        }
    }
}

#[test]
fn adapter_shows_up_each_fault_in_the_corners() {
    for samples in [1, 4] {
        let plan = plan(&model("crate"), &small(samples)).unwrap();
        let coarse =
            Fault::Corner(|corner| (corner.x, corner.y) = (corner.x & !63, corner.y & !63));
        assert_caught(&plan, coarse, 20, "corners that snap to quarters of a pixel");
        let deep = Fault::Corner(|corner| corner.depth *= 0.999);
        assert_caught(&plan, deep, 1000, "depths a thousandth too far");
    }
}

#[test]
fn adapter_blames_compute_for_its_own_fault_in_either_order() {
    let plan = plan(&strips(48), &small(4)).unwrap();
    let (mut cpu, mut gpu) =
        (Renderer::new(Backend::Cpu).unwrap(), Renderer::new(Backend::Gpu).unwrap());
    Quirks::of_adapter().unwrap();
    let mut compute = Renderer::new(Backend::Compute).unwrap();
    PLANTED.set(Some(["keep_close(facet, at, weights_at(at.areas))", "weights_at(at.areas)"]));
    let beside_cpu = Comparison::of_plan(&plan, [&mut compute, &mut cpu]);
    PLANTED.set(None);
    let beside_cpu = beside_cpu.unwrap();
    assert_first_is_blamed(&beside_cpu.differences, 100, "beside cpu");
    assert!(beside_cpu.to_string().contains("; compute is outside the bounds in "), "{beside_cpu}");

    let beside_gpu = Comparison::of_plan(&plan, [&mut gpu, &mut compute]).unwrap();
    assert!(matches!(beside_gpu.outside_bounds(), [0, pixels] if pixels >= 100), "{beside_gpu}");
    assert!(!beside_gpu.to_string().contains("gpu is outside"), "{beside_gpu}");
}

#[test]
fn adapter_is_not_blamed_for_a_fault_in_the_passes_of_cpu() {
    let scene = Scene { samples: 1, shadows: true, occlusion: true, ..Scene::new(83, 61) };
    let plan = plan(&model("assembly"), &scene).unwrap();
    let tolerance = Tolerance::between(Backend::Cpu, Backend::Gpu).unwrap();
    for image in [Image::ShadowMaps, Image::ViewDepth, Image::RawOcclusion] {
        let mut faulty = plan.clone();
        let passes = &mut faulty.panes[0].frame.passes;
        match &mut passes.iter_mut().find(|pass| pass.target == image).unwrap().work {
            Work::Depth(frame) => shift_by_half_a_texel(Arc::make_mut(frame)),
            Work::Filter(filter) => shift_taps(filter),
        }
        let found = Differences::find(&plan, [&on_cpu(&faulty), &on_gpu(&plan)], tolerance);
        let blamed =
            found.passes.iter().find(|pass| pass.unexplained > 0).expect("a pass is blamed");
        assert_eq!(blamed.name, image.stage(), "{found:?}");
        assert!(
            found.passes.iter().all(|pass| pass.outside_bounds == [pass.unexplained, 0]),
            "{found:?}"
        );
        assert_first_is_blamed(&found, 0, blamed.name);
    }
}

/// Users hold golden images, so `keep_close` may change only the pixels that were wrong.
#[test]
fn keeping_points_close_changes_only_pixels_that_were_shaded_over_a_pixel_away() {
    let mut changed = 0;
    for (model, samples) in
        [(strips(48), 4), (strips(500), 4), (model("assembly"), 4), (strips(500), 1)]
    {
        let plan = plan(&model, &Scene { samples, ..Scene::new(83, 61) }).unwrap();
        let (frame, now) = (&plan.panes[0].frame, &on_reference(&plan).canvases[0]);
        let before = &with_fault(SLIDING_POINT, || on_reference(&plan)).canvases[0];
        let size = frame.globals.size;
        for pixel in (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| [x, y])) {
            if now.color[now.index(pixel)] == before.color[now.index(pixel)] {
                continue;
            }
            let slid = |&id: &u32| {
                let (facet, centre) = (Primitive::with_id(frame, id).facet(), pixel_centre(pixel));
                let weights = weights_at(barycentrics(size, &facet, centre).areas).0;
                let [x, y] = [(facet.x, 0), (facet.y, 1)].map(|(corners, axis)| {
                    let ndc = weights.dot(corners) / weights.dot(facet.w);
                    (ndc - ndc_from_pixel(size, centre)[axis]) * size[axis] as f32 / 2.0
                });
                x.hypot(y) > 0.999
            };
            let mut shown =
                now.ids[now.sample_range(pixel)].iter().filter(|&&id| id != NO_PRIMITIVE);
            assert!(
                samples == 4 && shown.any(slid),
                "{pixel:?} has changed, with {samples} samples"
            );
            changed += 1;
        }
    }
    assert!(changed > 200, "only {changed} pixels changed");
}
