//! Scenes worked by hand, in which one pixel is forged to lie just inside or outside a bound.

use std::sync::Arc;

use super::on_cpu;
use crate::compare::quirks::Quirks;
use crate::compare::{Cause, Differences, Tolerance};
use crate::compose::{Plan, plan};
use crate::scene::{Camera, Projection};
use crate::{Model, Picture, Scene};

type Triangle = [[f64; 3]; 3];

/// The pixel whose centre is at x = 4.5, y = 4.5.
const PIXEL: [u32; 2] = [4, 3];

/// A picture of 8x8 in which a unit is a pixel, y points up, and z from -1 to 1 is in view.
fn on_grid(triangles: &[Triangle], opacity: f64) -> Plan {
    let indices: Vec<_> =
        (0..triangles.len() as u32).map(|n| [3 * n, 3 * n + 1, 3 * n + 2]).collect();
    let model = Model::from_triangles(triangles.as_flattened(), &indices).unwrap();
    let mut scene = Scene { samples: 1, ..Scene::new(8, 8) };
    scene.camera = Camera::looking_at([4.0, 4.0, 2.0], [4.0, 4.0, 0.0]);
    scene.camera.projection = Projection::Orthographic;
    (scene.camera.view_height, scene.camera.near, scene.camera.far) =
        (Some(8.0), Some(1.0), Some(3.0));
    scene.material.opacity = Some(opacity);
    plan(&model, &scene).unwrap()
}

/// Has its upright edge at `x`, and points right for a positive `reach`. All face the viewer.
fn wedge(x: f64, reach: f64, z: f64) -> Triangle {
    let [low, high, tip] = [[x, 1.0, z], [x, 7.0, z], [x + reach, 4.5, z]];
    if reach > 0.0 { [high, low, tip] } else { [low, high, tip] }
}

fn without(plan: &Plan, triangles: &[usize]) -> Picture {
    let mut plan = plan.clone();
    let mesh = Arc::make_mut(&mut plan.panes[0].frame.instances[0].mesh);
    triangles.iter().for_each(|&index| mesh.triangles[index] = [0; 3]);
    on_cpu(&plan)
}

fn cause(plan: &Plan, pictures: [&Picture; 2], subpixel_bits: u32) -> Option<Cause> {
    let quirks = Quirks { subpixel_bits, ..Quirks::EXACT };
    Differences::find(plan, pictures, Tolerance([None, Some(quirks)])).cause(PIXEL)
}

/// The verdict on hardware that leaves out some triangles.
fn cause_without(plan: &Plan, triangles: &[usize], subpixel_bits: u32) -> Option<Cause> {
    cause(plan, [&on_cpu(plan), &without(plan, triangles)], subpixel_bits)
}

#[test]
fn edge_is_a_cause_only_within_the_snapping_distance() {
    // Half a step of the grid is 0.03125 pixel with four bits, and 0.00195 with eight.
    for (gap, bits, expected) in [
        (0.031, 4, Cause::Edge),
        (0.032, 4, Cause::Unexplained),
        (0.0019, 8, Cause::Edge),
        (0.0021, 8, Cause::Unexplained),
    ] {
        let plan = on_grid(&[wedge(4.5 - gap, 3.0, 0.0)], 1.0);
        assert_eq!(cause_without(&plan, &[0], bits), Some(expected), "{gap} pixel, {bits} bits");
    }
}

#[test]
fn crack_along_a_shared_edge_is_unexplained() {
    for opacity in [1.0, 0.5] {
        let plan = on_grid(&[wedge(4.5, 3.0, 0.0), wedge(4.5, -3.0, 0.0)], opacity);
        assert_eq!(cause_without(&plan, &[0, 1], 8), Some(Cause::Unexplained));
        // The same two edges a hair apart are no longer one, and snapping may open a gap.
        let plan = on_grid(&[wedge(4.5, 3.0, 0.0), wedge(4.499, -3.0, 0.0)], opacity);
        assert_eq!(cause_without(&plan, &[0, 1], 8), Some(Cause::Edge));
    }
}

#[test]
fn crack_at_a_shared_corner_is_unexplained() {
    let rim = [[2.0, 2.0, 0.0], [7.0, 3.0, 0.0], [6.0, 7.0, 0.0], [1.0, 6.0, 0.0]];
    let fan = [0, 1, 2, 3].map(|side| [[4.5, 4.5, 0.0], rim[side], rim[(side + 1) % 4]]);
    assert_eq!(cause_without(&on_grid(&fan, 1.0), &[0, 1, 2, 3], 4), Some(Cause::Unexplained));
}

#[test]
fn depth_is_a_cause_only_within_its_precision() {
    for (apart, expected) in [(1e-6, Cause::Depth), (1e-4, Cause::Unexplained)] {
        let plan = on_grid(&[wedge(2.0, 5.0, 0.0), wedge(2.0, 5.0, apart)], 1.0);
        assert_eq!(cause_without(&plan, &[1], 8), Some(expected), "{apart} apart");
    }
}

#[test]
fn depth_tie_between_copies_must_go_to_the_first() {
    let plan = on_grid(&[wedge(2.0, 5.0, 0.0); 2], 1.0);
    assert_eq!(cause_without(&plan, &[0], 8), Some(Cause::Unexplained));
}

#[test]
fn depth_alone_differs_only_beyond_its_bound() {
    let plan = on_grid(&[wedge(2.0, 5.0, 0.0)], 1.0);
    for (error, expected) in [(2e-7, None), (1e-5, Some(Cause::Unexplained))] {
        let mut forged = on_cpu(&plan);
        forged.canvases[0].depth.iter_mut().for_each(|depth| *depth *= 1.0 + error);
        assert_eq!(cause(&plan, [&on_cpu(&plan), &forged], 8), expected);
    }
}

#[test]
fn colour_two_levels_off_on_a_plain_face_is_unexplained() {
    let plan = on_grid(&[wedge(2.0, 5.0, 0.0)], 1.0);
    for error in [-2, 2] {
        let mut forged = on_cpu(&plan);
        forged.canvases[0]
            .color
            .iter_mut()
            .for_each(|it| it[1] = it[1].saturating_add_signed(error));
        assert_eq!(cause(&plan, [&on_cpu(&plan), &forged], 4), Some(Cause::Unexplained));
    }
}

#[test]
fn lost_layer_beneath_glass_is_unexplained() {
    let plan = on_grid(&[wedge(2.0, 5.0, 0.0), wedge(2.0, 5.0, 0.5)], 0.5);
    assert_eq!(cause_without(&plan, &[0], 4), Some(Cause::Unexplained));
}

#[test]
fn fault_in_the_exact_picture_is_unexplained_too() {
    // Hardware might miss this sample, but the exact back ends may not.
    let plan = on_grid(&[wedge(4.49, 3.0, 0.0)], 1.0);
    let tolerance = Tolerance([None, Some(Quirks { subpixel_bits: 4, ..Quirks::EXACT })]);
    let found = Differences::find(&plan, [&without(&plan, &[0]), &on_cpu(&plan)], tolerance);
    assert_eq!(found.cause(PIXEL), Some(Cause::Unexplained));
    assert_eq!(found.outside_bounds, [found.count(Cause::Unexplained), 0]);
}

#[test]
fn the_same_forgery_is_laid_to_whichever_picture_has_it() {
    let plan = on_grid(&[wedge(2.0, 5.0, 0.0)], 1.0);
    let (right, mut forged) = (on_cpu(&plan), on_cpu(&plan));
    let index = forged.canvases[0].index(PIXEL);
    forged.canvases[0].color[index][1] += 2;
    let hardware = Some(Quirks::EXACT);
    for tolerance in [[None, hardware], [hardware, None], [None, None]].map(Tolerance) {
        assert_eq!(Differences::find(&plan, [&forged, &right], tolerance).outside_bounds, [1, 0]);
        assert_eq!(Differences::find(&plan, [&right, &forged], tolerance).outside_bounds, [0, 1]);
    }
}

#[test]
fn id_that_names_no_primitive_is_unexplained() {
    let plan = on_grid(&[wedge(2.0, 5.0, 0.0)], 1.0);
    let mut forged = on_cpu(&plan);
    forged.canvases[0].ids.fill(12345);
    assert_eq!(cause(&plan, [&on_cpu(&plan), &forged], 8), Some(Cause::Unexplained));
}

#[test]
fn sliver_without_a_plane_is_unbounded_only_when_it_must_be() {
    // Both slivers lie along a column of pixel centres, and are thinner than the snapping distance.
    for (thickness, expected) in [(2e-6, Cause::Unbounded), (1e-3, Cause::Unexplained)] {
        let plan = on_grid(&[wedge(4.5, thickness, 0.0)], 1.0);
        let exact = on_cpu(&plan);
        let lit = on_cpu(&on_grid(&[wedge(2.0, 5.0, 0.0)], 1.0));
        let index = exact.canvases[0].index(PIXEL);
        let forge = |depth: f32, color: [u8; 4]| {
            let mut forged = exact.clone();
            let canvas = &mut forged.canvases[0];
            (canvas.ids[index], canvas.depth[index], canvas.color[index]) = (0, depth, color);
            cause(&plan, [&exact, &forged], 8)
        };
        let right = lit.pixel(PIXEL[0], PIXEL[1]);
        assert_eq!(forge(0.5, right), Some(Cause::Edge), "{thickness}");
        assert_eq!(forge(0.9, right), Some(expected), "depth, {thickness}");
        assert_eq!(forge(0.5, [255, 0, 255, 255]), Some(expected), "colour, {thickness}");
    }
}
