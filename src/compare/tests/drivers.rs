//! Plants what real GPUs do and the software drivers do not. Each must be found, and allowed for.

use super::{
    assert_explained, judge, judge_as, model, on_cpu, on_gpu, small, with_planted, with_shader,
};
use crate::backend::Keep;
use crate::canvas::Canvas;
use crate::clipping::clip_polygon_to_boundary;
use crate::compare::quirks::Quirks;
use crate::compare::{Cause, probe};
use crate::compose::{Plan, plan};
use crate::frame::{Frame, NO_PRIMITIVE, Shape};
use crate::scene::Camera;
use crate::stages::classic::blend::encode_pixel;
use crate::stages::classic::clip::{plane_distance, point_between};
use crate::stages::classic::raster::{is_nearer, orient, rasterize, set_up};
use crate::stages::classic::transform::ClipPoint;
use crate::stages::classic::viewport::{DevicePoint, HALF_PIXEL};
use crate::stages::math::Rgba;
use crate::stages::primitive::primitives;
use crate::{Picture, Scene};

#[test]
fn adapter_outputs_cut_to_half_precision_change_nothing() {
    let plan = plan(&model("knot"), &small(1)).unwrap();
    // Ten bits of mantissa are left, as when AMD's drivers convert toward zero.
    let cut = [
        "return (levels + 0.25) * (1.0 / 255.0);",
        "return bitcast<vec4f>(bitcast<vec4u>((levels + 0.25) * (1.0 / 255.0)) & vec4u(0xffffe000u));",
    ];
    assert!(with_shader(&plan, cut).canvases == on_gpu(&plan).canvases);
    // The same cut does harm to levels that are not whole.
    let unrounded = [
        "for_target(round(encode_levels(color)))",
        "bitcast<vec4f>(bitcast<vec4u>(encode_levels(color) / 255.0) & vec4u(0xffffe000u))",
    ];
    let harmed = with_shader(&plan, unrounded);
    assert!(harmed.canvases != on_gpu(&plan).canvases);
    // A coarse sub-pixel grid moves the colours by more than this.
    if Quirks::of_adapter().unwrap().subpixel_bits >= 8 {
        assert!(judge(&plan, &harmed).count(Cause::Unexplained) > 0);
    }
}

/// A sampler with only the four bits that Vulkan demands is measured so. Its picture is explained
/// with the measured bits, and not with eight.
#[track_caller]
fn assert_four_bits_are_measured(coarse: &'static str, bits: fn(&mut Quirks) -> &mut u32) {
    let plan = plan(&model("crate"), &small(1)).unwrap();
    assert_explained(&plan, "the crate");
    let edit =
        ["textureSampleLevel(texture, filtering, map_point(map, footprint.uv), lod)", coarse];
    let (mut quirks, drawn) = with_planted(edit, |renderer| {
        (Quirks::of_renderer(renderer).unwrap(), renderer.picture_of(&plan, Keep::Everything))
    });
    let drawn = drawn.unwrap();
    assert_eq!(*bits(&mut quirks), 4);
    assert_eq!(judge_as(&plan, &drawn, quirks).count(Cause::Unexplained), 0);
    *bits(&mut quirks) = 8;
    // A coarse sub-pixel grid moves the texture by more than this.
    if quirks.subpixel_bits >= 8 {
        assert!(judge_as(&plan, &drawn, quirks).count(Cause::Unexplained) > 0);
    }
}

#[test]
fn adapter_with_four_bits_of_mipmap_precision_is_explained() {
    assert_four_bits_are_measured(
        "textureSampleLevel(texture, filtering, map_point(map, footprint.uv), floor(lod * 16.0) / 16.0)",
        |quirks| &mut quirks.mipmap_bits,
    );
}

#[test]
fn adapter_with_four_bits_of_subtexel_precision_is_explained() {
    assert_four_bits_are_measured(
        "textureSampleLevel(texture, filtering,
            floor(map_point(map, footprint.uv) * 16.0 * vec2f(textureDimensions(texture, u32(lod))))
                / (16.0 * vec2f(textureDimensions(texture, u32(lod)))), lod)",
        |quirks| &mut quirks.subtexel_bits,
    );
}

/// Draws opaque triangles as the reference does, but cuts them only 16,000 to 32,000 pixels from
/// the centre.
fn with_guard_band(frame: &Frame) -> Canvas {
    let (size, samples) = (frame.globals.size, frame.globals.samples);
    let mut canvas = Canvas::default();
    canvas.resize(size, samples, true).unwrap();
    canvas.ids.fill(NO_PRIMITIVE);
    let encode = |color: Rgba<f32>| encode_pixel(&frame.globals, color).to_le_bytes();
    canvas.color.fill(encode(Rgba::broadcast(0.0, &frame.globals.background)));
    // Powers of two, so that narrowing and widening again changes no digit.
    let [wide, tall] = size.map(|side| (1 << (64_000 / side).ilog2()) as f32);
    let [half_x, half_y] = size.map(|side| side as i32 * HALF_PIXEL);
    let snap = |point: &ClipPoint<f32>| DevicePoint {
        x: (point.x / point.w * wide * half_x as f32).round_ties_even() as i32 + half_x,
        y: (point.y / point.w * tall * -half_y as f32).round_ties_even() as i32 + half_y,
        depth: point.z / point.w,
    };
    for primitive in primitives(frame) {
        let narrowed = |it: ClipPoint<f32>| ClipPoint { x: it.x / wide, y: it.y / tall, ..it };
        let mut polygon = primitive.transform().map(narrowed).to_vec();
        for plane in 0..6 {
            let distance = |point: ClipPoint<f32>| plane_distance(plane, &point);
            let cut = |a, b| point_between(&a, &b, distance(a) / (distance(a) - distance(b)));
            let given = std::mem::take(&mut polygon);
            clip_polygon_to_boundary(&given, distance, cut, |point| polygon.push(point));
        }
        let corners: Vec<_> = polygon.iter().map(snap).collect();
        let fan = (2..corners.len()).map(|last| [corners[0], corners[last - 1], corners[last]]);
        for triangle in fan.filter_map(|it| orient(&it, primitive.facing())).map(|it| set_up(&it)) {
            rasterize(&triangle, frame.globals.window(), samples, |pixel, number, depth| {
                let (sample, id) = (canvas.sample_range(pixel).start + number, primitive.id());
                if is_nearer(depth, id, canvas.depth[sample], canvas.ids[sample]) {
                    (canvas.depth[sample], canvas.ids[sample]) = (depth, id);
                    let index = canvas.index(pixel);
                    canvas.color[index] = encode(primitive.shade(pixel).color);
                }
            });
        }
    }
    canvas
}

fn picture_with_guard_band(plan: &Plan) -> Picture {
    let mut picture = on_cpu(plan);
    picture.canvases[0] = with_guard_band(&plan.panes[0].frame);
    plan.assemble(&mut picture);
    picture
}

#[test]
fn guard_band_is_measured_and_allowed_for() {
    let quirks = probe::measure(&mut |frame| Ok(with_guard_band(&frame))).unwrap();
    assert_eq!(quirks, Quirks { guard_band: true, ..Quirks::EXACT });

    // A long, thin triangle, whose plane is fitted from a corner far outside the picture.
    let corners = [[-12_345.6, 6_543.2, 0.237], [9.3, -0.7, 0.7], [9.1, 4.9, 0.7]];
    let thin = probe::plan_of(probe::frame_of(1, corners.map(probe::vertex_at).to_vec()));
    let drawn = picture_with_guard_band(&thin);
    assert_eq!(judge_as(&thin, &drawn, quirks).count(Cause::Unexplained), 0);
    assert!(judge_as(&thin, &drawn, Quirks::EXACT).count(Cause::Unexplained) > 0);

    // With the allowance, a view from inside a model is explained, and a shifted one is still not.
    let camera = Camera { fov: 100.0, ..Camera::looking_at([0.3, -1.2, 0.4], [-2.0, -1.0, -3.0]) };
    let mut inside = plan(&model("torture"), &Scene { camera, ..small(1) }).unwrap();
    inside.panes[0].frame.instances.retain(|instance| instance.shape == Shape::Triangles);
    let found = judge_as(&inside, &picture_with_guard_band(&inside), quirks);
    assert_eq!((found.count(Cause::Unexplained), found.count(Cause::Unbounded)), (0, 0));
    let mut shifted = inside.clone();
    let rows = &mut shifted.panes[0].frame.instances[0].placement.clip_from_model;
    rows[1] = [0, 1, 2, 3].map(|column| rows[1][column] + rows[3][column] / 117.0);
    let found = judge_as(&inside, &picture_with_guard_band(&shifted), quirks);
    assert!(found.count(Cause::Unexplained) > 1000, "{found:?}");
}
