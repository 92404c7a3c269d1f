//! What `cpu` does for very many primitives: clusters, rounds, squares for points, and windows for
//! layers.

use glam::{DMat4, DVec3};
use proptest::prelude::*;

use super::dice::Dice;
use super::{assert_same, draw, frame_of};
use crate::backend::Keep;
use crate::backend::cpu::Cpu;
use crate::backend::reference::Reference;
use crate::backend::windows::{budget_for, cells};
use crate::frame::Frame;
use crate::scene::{Camera, Projection, Style};
use crate::stages::classic::raster::bounds;
use crate::stages::primitive::primitives;
use crate::{MeshData, Model, ModelBuilder, Scene};

/// From anywhere in or about the model, with any of the planes cutting it.
fn any_view(dice: &mut Dice, model: &Model) -> Scene {
    let place = |point: DVec3| model.origin + point * model.unit;
    let eye = place(dice.vector() * dice.pick(&[0.2, 1.0, 2.0]));
    Scene {
        samples: dice.pick(&[1, 4]),
        camera: Camera {
            projection: dice.pick(&[Projection::Perspective, Projection::Orthographic]),
            zoom: dice.pick(&[0.7, 2.0, 20.0]),
            near: dice.pick(&[None, Some(0.2 * model.unit)]),
            ..Camera::looking_at(eye, place(dice.vector() * 0.1))
        },
        section: dice.pick(&[None, None, Some([0.3, 1.0, 0.2, 0.0])]),
        caps: false,
        explode: dice.pick(&[0.0, 0.3]),
        ..Scene::new(97, 70)
    }
}

/// Twice, since a mesh has clusters only from its second use on.
fn assert_cpu_exact(frame: &Frame, seed: u64) {
    let expected = draw(&mut Reference, frame, Keep::Everything);
    for budget in [None, Some(2000)] {
        let mut cpu = Cpu::new(2).unwrap();
        cpu.binned.budget = budget;
        for turn in 0..2 {
            let what = format!("seed {seed}, budget {budget:?}, turn {turn}");
            assert_same(&draw(&mut cpu, frame, Keep::Everything), &expected, &what);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(12))]

    #[test]
    fn cpu_is_exact_where_clusters_are_out_of_view_or_hidden(seed: u64) {
        let (dice, knot, mut builder) = (&mut Dice(seed), Model::sample(), ModelBuilder::new());
        for _ in 0..4 {
            builder.instance("", &knot, DMat4::from_translation(dice.vector() * knot.unit * 0.2));
        }
        let model = builder.build().unwrap();
        let scene = Scene { style: dice.pick(&[Style::Shaded, Style::Shaded, Style::Edges]), ..any_view(dice, &model) };
        assert_cpu_exact(&frame_of(&model, &scene), seed);
    }

    #[test]
    fn cpu_is_exact_where_the_a_buffer_takes_a_tile_in_windows(seed: u64) {
        let dice = &mut Dice(seed);
        let name = dice.pick(&["house", "torture", "crate", "assembly"]);
        let model = Model::load(format!("models/{name}.obj")).unwrap();
        let mut scene = Scene { style: dice.pick(&[Style::Shaded, Style::Edges]), ..any_view(dice, &model) };
        scene.material.opacity = dice.pick(&[None, Some(0.4), Some(0.4)]);
        let frame = frame_of(&model, &scene);
        let expected = draw(&mut Reference, &frame, Keep::Everything);
        for budget in [0, 40, 300] {
            let mut cpu = Cpu::new(dice.pick(&[1, 3])).unwrap();
            cpu.limit_patches(budget);
            let found = draw(&mut cpu, &frame, Keep::Everything);
            assert_same(&found, &expected, &format!("seed {seed}, budget {budget}"));
        }
    }

    #[test]
    fn cpu_is_exact_on_clouds_of_points(seed: u64) {
        let dice = &mut Dice(seed);
        // Rounding puts some points at one place, where the lower id must win.
        let places: Vec<_> = (0..5003).map(|_| (dice.vector() * 12.0).round().to_array()).collect();
        let mut cloud = MeshData::new(places, []);
        cloud.colors = (0..5003u32).map(|at| [at as u8, (at >> 5) as u8, 99, 255]).collect();
        cloud.normals = (0..dice.pick(&[0, 5003])).map(|_| dice.vector().as_vec3().to_array()).collect();
        let model = Model::from_mesh(&cloud).unwrap();
        let mut scene = any_view(dice, &model);
        (scene.lines.point_size, scene.depth_cue) = (dice.pick(&[0.3, 1.0, 2.5, 3.0, 19.0]), dice.pick(&[false, true]));
        assert_cpu_exact(&frame_of(&model, &scene), seed);
    }
}

#[test]
fn reference_draws_in_windows_what_cpu_draws_in_tiles() {
    let pane =
        |z: u32| [[-9.0, -9.0], [9.0, -9.0], [0.0, 9.0]].map(|[x, y]| [x, y, 0.01 * f64::from(z)]);
    let (corners, triangles): (Vec<_>, Vec<_>) =
        (0..90).map(|z| (pane(z), [3 * z, 3 * z + 1, 3 * z + 2])).unzip();
    let model = Model::from_triangles(corners.as_flattened(), &triangles).unwrap();
    let mut scene = Scene::new(112, 96);
    scene.material.opacity = Some(0.05);
    let frame = frame_of(&model, &scene);
    let boxes = primitives(&frame).map(|pane| {
        let mut samples = 0;
        pane.for_each_set_up_triangle(|it| {
            samples += 4 * cells(bounds(&it, frame.globals.window(), 4)).count()
        });
        samples as u64
    });
    assert!(boxes.sum::<u64>() > budget_for(&frame), "the panes would fit one window");
    assert_cpu_exact(&frame, 0);
}
