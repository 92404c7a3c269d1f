//! Scenes built by hand to sit on the pipeline's boundaries.

use super::{assert_exact, assert_same, covered, draw, frame_of, gpu, own_model};
use crate::backend::Keep;
use crate::backend::compute::Compute;
use crate::backend::cpu::Cpu;
use crate::backend::reference::Reference;
use crate::backend::wgsl::meshes::CHUNK_PRIMITIVES;
use crate::frame::{Frame, NO_PRIMITIVE};
use crate::scene::{Camera, Projection};
use crate::{Model, Scene};

fn soup(triangles: &[[[f64; 3]; 3]]) -> Model {
    let indices: Vec<[u32; 3]> = (0..triangles.len() as u32)
        .map(|index| [0, 1, 2].map(|corner| 3 * index + corner))
        .collect();
    Model::from_triangles(triangles.as_flattened(), &indices).unwrap()
}

/// A picture of 8x8 in which a unit is a pixel, y points up, and the view volume is the box from
/// (0, 0, -1) to (8, 8, 1).
fn on_pixel_grid(triangles: &[[[f64; 3]; 3]]) -> Frame {
    in_box(triangles, Scene { samples: 1, ..Scene::new(8, 8) })
}

/// The same view volume in any picture.
fn in_box(triangles: &[[[f64; 3]; 3]], scene: Scene) -> Frame {
    let camera = Camera {
        projection: Projection::Orthographic,
        view_height: Some(8.0),
        near: Some(1.0),
        far: Some(3.0),
        ..Camera::looking_at([4.0, 4.0, 2.0], [4.0, 4.0, 0.0])
    };
    frame_of(&soup(triangles), &Scene { camera, ..scene })
}

fn id_map(frame: &Frame, what: &str) -> Vec<String> {
    let symbol =
        |&id: &u32| if id == NO_PRIMITIVE { '.' } else { char::from_digit(id, 10).unwrap() };
    assert_exact(frame, what).ids.chunks(8).map(|row| row.iter().map(symbol).collect()).collect()
}

/// The standard example of the rule: of a square of 5x5, one half gets 15 pixels and the other 10.
#[test]
fn exact_top_left_rule_with_vertices_on_pixel_centres() {
    let [a, b, c, d] = [[0.5, 7.5, 0.0], [5.5, 7.5, 0.0], [5.5, 2.5, 0.0], [0.5, 2.5, 0.0]];
    let expected = [
        "00000...", "10000...", "11000...", "11100...", "11110...", "........", "........",
        "........",
    ];
    assert_eq!(id_map(&on_pixel_grid(&[[a, b, c], [d, a, c]]), "clockwise"), expected);
    assert_eq!(id_map(&on_pixel_grid(&[[a, c, b], [d, c, a]]), "anticlockwise"), expected);
}

#[test]
fn exact_coplanar_duplicates_go_to_the_first_and_flat_triangles_to_none() {
    let large = [[-8.0, -8.0, -0.5], [24.0, -8.0, 0.25], [-8.0, 24.0, 0.25]];
    let flat = [[0.5, 0.5, 0.9], [4.5, 4.5, 0.9], [7.5, 7.5, 0.9]];
    let between_samples = [[1.6, 1.6, 0.9], [2.4, 1.6, 0.9], [2.0, 2.4, 0.9]];
    assert_eq!(
        id_map(&on_pixel_grid(&[flat, between_samples, large, large, large]), "duplicates"),
        ["22222222"; 8]
    );
}

#[test]
fn exact_with_vertices_on_the_clip_planes() {
    let [a, b, c, d] = [[0.0, 8.0, 1.0], [8.0, 8.0, 1.0], [8.0, 0.0, -1.0], [0.0, 0.0, -1.0]];
    let touches_from_outside = [a, b, [4.0, 4.0, 1.5]];
    let map = id_map(&on_pixel_grid(&[[a, b, c], [d, a, c], touches_from_outside]), "on planes");
    assert_eq!(map, (0..8).map(|row| "1".repeat(row) + &"0".repeat(8 - row)).collect::<Vec<_>>());
}

#[test]
fn exact_for_models_of_any_size_and_place() {
    let corners = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    let picture = |size: f64, shift: f64| {
        let corners = corners.map(|corner| corner.map(|value| value * size + shift));
        let model =
            Model::from_triangles(&corners, &[[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]).unwrap();
        assert_exact(&frame_of(&model, &Scene::new(61, 47)), &format!("size {size}"))
    };
    let expected = covered(&picture(1.0, 0.0));
    assert!(expected > 1000);
    for (size, shift) in [(1e-6, 0.0), (1e9, 0.0), (1.0, 1e9)] {
        assert!(covered(&picture(size, shift)).abs_diff(expected) <= 2, "size {size}");
    }
}

#[test]
fn exact_in_pictures_of_extreme_shapes() {
    let model = own_model("torture");
    let [low, high] = model.bounds();
    let camera = Camera::looking_at(low.lerp(high, 0.6), low);
    for size in [[1, 1], [1, 300], [300, 1], [2, 3], [63, 65], [16384, 3], [3, 16384]] {
        for samples in [1, 4] {
            let scene = Scene { size, samples, camera, ..Scene::default() };
            assert_exact(&frame_of(&model, &scene), &format!("{size:?}"));
        }
    }
}

/// Edge values pass 32 bits, and `compute` must draw it in several regions.
#[test]
fn exact_at_8192_by_8192() {
    let long = [[-1.0, -0.99, 0.0], [1.0, 0.97, 0.3], [0.98, 1.0, -0.2]];
    let crossing = [[-3.0, 2.9, 0.1], [3.0, -2.9, 0.0], [3.0, -2.8, 0.2]];
    let camera = Camera { fov: 53.0, ..Camera::looking_at([0.0, 0.0, 2.0], [0.0; 3]) };
    let frame =
        frame_of(&soup(&[long, crossing]), &Scene { camera, samples: 1, ..Scene::new(8192, 8192) });
    let expected = draw(&mut Reference, &frame, Keep::Everything);
    assert!(covered(&expected) > 1_000_000);
    assert_same(&draw(&mut Cpu::new(0).unwrap(), &frame, Keep::Everything), &expected, "cpu");
    assert_same(&draw(&mut Compute::new(gpu()), &frame, Keep::Everything), &expected, "compute");
}

/// The second chunk holds triangles that are nearer than the first's, and duplicates of others.
#[test]
fn exact_across_the_chunks_of_a_large_mesh() {
    let speck = |index: u32, z: f64| {
        let [x, y] = [index % 512, index / 512 % 512].map(|step| f64::from(step) / 64.0);
        [[x, y, z], [x + 0.03, y, z], [x, y + 0.03, z]]
    };
    let mut triangles: Vec<_> = (0..CHUNK_PRIMITIVES).map(|index| speck(index, 0.0)).collect();
    triangles.extend((0..40_000).map(|index| speck(index, if index < 20_000 { 0.5 } else { 0.0 })));
    let ids = assert_exact(&on_pixel_grid(&triangles), "two chunks").ids;
    assert!(
        ids[56..].iter().all(|&id| (CHUNK_PRIMITIVES..CHUNK_PRIMITIVES + 20_000).contains(&id))
    );
    assert!(ids[..56].iter().all(|&id| id < CHUNK_PRIMITIVES));
}

/// Thin triangles that meet at the middle of the box, and reach beyond its sides.
fn fan(count: u32) -> Vec<[[f64; 3]; 3]> {
    let rim = |step: u32| {
        let turn = f64::from(step % count) / f64::from(count);
        let (sin, cos) = (turn * std::f64::consts::TAU).sin_cos();
        [4.0 + 20.0 * cos, 4.0 + 20.0 * sin, 0.0]
    };
    (0..count).map(|step| [[4.0, 4.0, 0.5], rim(step), rim(step + 1)]).collect()
}

/// A level triangle that covers the whole box.
fn wall(z: f64) -> [[f64; 3]; 3] {
    [[-8.0, -8.0, z], [24.0, -8.0, z], [-8.0, 24.0, z]]
}

/// Whether `compute` found a tile's list too long, and so drew the frame in smaller jobs.
fn is_crowded(frame: &Frame) -> bool {
    let mut compute = Compute::new(gpu());
    draw(&mut compute, frame, Keep::Color);
    compute.workspace.least_span() < Some(CHUNK_PRIMITIVES)
}

#[test]
fn exact_with_seventy_thousand_slivers_around_one_point() {
    assert_eq!(covered(&assert_exact(&on_pixel_grid(&fan(70_000)), "fan")), 64);
}

#[test]
fn exact_with_more_triangles_in_a_tile_than_a_workgroup_takes() {
    for opacity in [None, Some(0.5)] {
        let mut scene = Scene::new(40, 40);
        scene.material.opacity = opacity;
        let frame = in_box(&fan(5000), scene);
        assert_eq!(covered(&assert_exact(&frame, "fan")), 40 * 40 * 4);
        assert!(is_crowded(&frame));
    }
}

/// Clipping cuts the wall along a diagonal of the box, so the fan is kept away from both of those.
#[test]
fn exact_with_a_crowd_behind_a_wall_which_coarse_depth_leaves_out() {
    let behind = |[x, y, z]: [f64; 3]| [(x - 4.0) / 25.0 + 6.75, (y - 4.0) / 25.0 + 4.25, z - 0.9];
    let mut triangles: Vec<_> = fan(5000).iter().map(|corners| corners.map(behind)).collect();
    assert!(is_crowded(&in_box(&triangles, Scene::new(256, 256))));
    triangles.push(wall(0.0));
    let frame = in_box(&triangles, Scene::new(256, 256));
    assert!(assert_exact(&frame, "wall").ids.iter().all(|&id| id == 5000));
    assert!(!is_crowded(&frame));
}

/// `compute` has one way for tiny triangles and another for the rest, and drops what is behind a wall.
#[test]
fn exact_coplanar_triangles_of_every_size_go_to_the_first() {
    let at = |x: f64, y: f64, side: f64| [[x, y, 0.0], [x + side, y, 0.0], [x, y + side, 0.0]];
    let (tiny, medium) = (at(6.5, 0.5, 0.5), at(0.5, 4.5, 3.0));
    let triangles =
        [tiny, tiny, medium, wall(0.0), at(6.5, 2.5, 0.5), at(0.5, 0.5, 3.0), wall(0.0)];
    let ids =
        assert_exact(&in_box(&triangles, Scene { samples: 1, ..Scene::new(64, 64) }), "ties").ids;
    let count = |id: u32| ids.iter().filter(|&&shown| shown == id).count();
    // The long sides are right edges, so the pixel centres on them are left out.
    assert_eq!([0, 2, 3].map(count), [3 * 4 / 2, 23 * 24 / 2, 64 * 64 - 6 - 276]);
}
