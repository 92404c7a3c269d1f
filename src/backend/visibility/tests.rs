use proptest::prelude::*;

use super::{Buffers, Drawing};
use crate::canvas::Canvas;
use crate::compose::plan;
use crate::scene::{Projection, Style, Visibility};
use crate::{Backend, Model, Renderer, Scene};

/// Triangles that cross one another at random, some of them through the near plane.
fn tangle() -> impl Strategy<Value = Model> {
    proptest::collection::vec(proptest::array::uniform9(-1.0..1.0f64), 1..40).prop_map(|corners| {
        let positions = corners.as_flattened().as_chunks().0;
        let triangles: Vec<_> =
            (0..corners.len() as u32).map(|at| [0, 1, 2].map(|k| 3 * at + k)).collect();
        Model::from_triangles(positions, &triangles).unwrap()
    })
}

proptest! {
    #![proptest_config(crate::seeded::cases(24))]

    #[test]
    fn visibility_methods_find_what_the_z_buffer_finds_among_crossing_triangles(
        model in tangle(),
        (is_parallel, is_close, is_glass, is_smooth) in any::<(bool, bool, bool, bool)>(),
    ) {
        let mut scene = Scene::new(37, 29);
        scene.samples = if is_smooth { 4 } else { 1 };
        scene.camera.projection = if is_parallel { Projection::Cabinet } else { Projection::Perspective };
        (scene.camera.distance, scene.camera.near) = is_close.then_some((1.0, 0.4)).unzip();
        scene.material.opacity = is_glass.then_some(0.5);
        let mut renderer = Renderer::new(Backend::Reference).unwrap();
        let expected = renderer.render_detailed(&model, &scene).unwrap();
        for method in [Visibility::Bsp, Visibility::ScanLine, Visibility::RayCast] {
            scene.visibility = method;
            let found = renderer.render_detailed(&model, &scene).unwrap();
            prop_assert!(found.canvases == expected.canvases, "{method}");
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(6))]

    #[test]
    fn visibility_methods_draw_the_same_in_windows_of_any_size(
        model in tangle(),
        (is_glass, is_smooth, stop) in (any::<bool>(), any::<bool>(), 0..80u32),
    ) {
        let mut scene = Scene::new(23, 17);
        (scene.samples, scene.style) = (if is_smooth { 4 } else { 1 }, Style::Edges);
        scene.material.opacity = is_glass.then_some(0.5);
        let frame = plan(&model, &scene).unwrap().panes.remove(0).frame;
        for &method in Visibility::ALL.iter() {
            let drawing = Drawing::new(frame.clone(), method).unwrap();
            let [whole, rows, pixels] = [u64::MAX, 600, 20].map(|budget| {
                let mut canvas = Canvas::default();
                canvas.resize(scene.size, scene.samples, true).unwrap();
                let shade = |buffers: &Buffers| buffers.shade(&frame, &mut canvas);
                drawing.each_window_after(stop, budget, shade).unwrap();
                canvas
            });
            prop_assert!(rows == whole && pixels == whole, "{method}");
        }
    }
}

#[test]
fn visibility_methods_finish_each_triangle_once_and_the_painter_begins_at_the_back() {
    let square = |z: f64| [[-1.0, -1.0, z], [1.0, -1.0, z], [0.0, 1.0, z]];
    let positions = [square(0.0), square(-1.0), square(1.0)];
    let model = Model::from_triangles(positions.as_flattened(), &[[0, 1, 2], [3, 4, 5], [6, 7, 8]])
        .unwrap();
    let mut scene = Scene::new(32, 32);
    (scene.camera.azimuth, scene.camera.elevation) = (0.0, 0.0);
    let frame = plan(&model, &scene).unwrap().panes.remove(0).frame;
    let order = |method| -> Vec<u32> {
        Drawing::new(frame.clone(), method).unwrap().finished.iter().map(|&(_, id)| id).collect()
    };
    assert_eq!(order(Visibility::ZBuffer), [0, 1, 2]);
    // In perspective the farthest is also the smallest, so its last row comes first.
    for &method in &Visibility::ALL[1..] {
        assert_eq!(order(method), [1, 0, 2], "{method}");
    }
}
