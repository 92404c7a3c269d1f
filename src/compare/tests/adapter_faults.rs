//! Plants faults in what the `gpu` back end is given or runs. Each must be reported.

use std::sync::Arc;

use super::{assert_explained, judge, model, on_cpu, on_gpu, small, with_shader};
use crate::compare::Cause;
use crate::compose::{Plan, plan};
use crate::frame::{Frame, NO_PRIMITIVE};
use crate::scene::Camera;
use crate::{Picture, Scene};

/// With one sample and with four, the scene is explained, but not as `faulty` draws it.
#[track_caller]
fn assert_caught(name: &str, camera: Camera, least: usize, faulty: impl Fn(&Plan) -> Picture) {
    for samples in [1, 4] {
        let plan = plan(&model(name), &Scene { camera, ..small(samples) }).unwrap();
        assert_explained(&plan, name);
        let found = judge(&plan, &faulty(&plan));
        assert!(found.count(Cause::Unexplained) >= least, "{samples} samples: {found:?}");
        assert_eq!(found.outside_bounds, [0, found.count(Cause::Unexplained)], "{found:?}");
    }
}

fn with_frame(plan: &Plan, change: impl Fn(&mut Frame)) -> Picture {
    let mut plan = plan.clone();
    change(&mut plan.panes[0].frame);
    on_gpu(&plan)
}

/// Replaces one clip coordinate by `scale` times itself plus `shift` times w.
fn with_clip_row(plan: &Plan, row: usize, scale: f32, shift: f32) -> Picture {
    with_frame(plan, |frame| {
        let rows = &mut frame.instances[0].placement.clip_from_model;
        rows[row] = [0, 1, 2, 3].map(|column| rows[row][column] * scale + rows[3][column] * shift);
    })
}

/// Undoes a change of depth in what is reported, so that only its effect on visibility is left.
fn with_depths(mut picture: Picture, undo: impl Fn(f32) -> f32) -> Picture {
    let drawn = picture.canvases[0].depth.iter_mut().filter(|depth| **depth > 0.0);
    drawn.for_each(|depth| *depth = undo(*depth));
    picture
}

#[test]
fn fault_half_pixel_shift_is_unexplained() {
    assert_caught("knot", Camera::default(), 1000, |plan| {
        with_clip_row(plan, 0, 1.0, 1.0 / plan.size[0] as f32)
    });
}

#[test]
fn fault_one_dropped_triangle_is_unexplained() {
    assert_caught("knot", Camera::default(), 1, |plan| {
        let mut seen = on_cpu(plan).canvases.swap_remove(0).ids;
        seen.retain(|&id| id != NO_PRIMITIVE);
        seen.sort_unstable();
        let largest = seen.chunk_by(u32::eq).max_by_key(|run| run.len()).unwrap()[0];
        with_frame(plan, |frame| {
            Arc::make_mut(&mut frame.instances[0].mesh).triangles[largest as usize] = [0; 3]
        })
    });
}

#[test]
fn fault_affine_interpolation_is_unexplained() {
    // With w = 1 at every corner, coverage and depth stay right.
    let edit = ["off_the_eyes_plane(clip.position)", "clip.position / clip.position.w"];
    assert_caught("crate", Camera::default(), 1000, |plan| with_shader(plan, edit));
}

#[test]
fn fault_reversed_depth_test_is_unexplained() {
    assert_caught("knot", Camera::default(), 1000, |plan| {
        with_depths(with_clip_row(plan, 2, -1.0, 1.0), |depth| 1.0 - depth)
    });
}

#[test]
fn fault_no_near_clip_is_unexplained() {
    // The near plane cuts off the crate's nearest corner, unless depth is shrunk for the clipper.
    let camera = Camera { near: Some(1.5), ..Camera::looking_at([1.0, 1.0, 1.5], [0.0; 3]) };
    assert_caught("crate", camera, 1000, |plan| {
        with_depths(with_clip_row(plan, 2, 1.0 / 1024.0, 0.0), |depth| (depth * 1024.0).min(1.0))
    });
}

#[test]
fn fault_wrong_specular_exponent_is_unexplained() {
    assert_caught("knot", Camera::default(), 10, |plan| {
        with_frame(plan, |frame| {
            frame.materials.iter_mut().for_each(|material| material.shininess *= 1.25)
        })
    });
}

#[test]
fn fault_wrong_mipmap_level_is_unexplained() {
    let edit = [
        "filtering, map_point(map, footprint.uv), lod",
        "filtering, map_point(map, footprint.uv), lod + 1.0",
    ];
    assert_caught("crate", Camera::default(), 100, |plan| with_shader(plan, edit));
}
