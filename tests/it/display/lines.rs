use rasterscope::color::Color;
use rasterscope::glam::DVec3;
use rasterscope::scene::{Axis, Contours, Edges, Projection, Style, View};
use rasterscope::{Model, Picture, Scene};

use super::{cuboid, lathe, parallel, pixels, place};
use crate::support::{draw, model, obj};

fn in_red(style: Style, view: View) -> Scene {
    let mut scene = parallel(view).with(|s| s.style = style);
    (scene.lines.color, scene.lines.width) = (Some(Color::rgb(255, 0, 0)), 2.0);
    scene
}

fn inked(picture: &Picture, x: u32, y: u32) -> bool {
    picture.pixel(x, y) == [255, 0, 0, 255]
}

/// The share of the middle of a line in the world that is inked.
fn ink_along(model: &Model, scene: &Scene, picture: &Picture, [start, end]: [DVec3; 2]) -> f64 {
    let places =
        (0..100).map(|step| place(model, scene, start.lerp(end, 0.2 + 0.006 * f64::from(step))));
    places.filter(|at| inked(picture, at.x as u32, at.y as u32)).count() as f64 / 100.0
}

/// How many of the unit cube's edges are solid, dashed and absent.
fn cube_edges(scene: &Scene) -> [usize; 3] {
    let (cube, mut counts) = (model("cube"), [0; 3]);
    let picture = draw(&cube, scene);
    for axis in 0..3 {
        for (a, b) in [(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)] {
            let middle = DVec3::AXES[(axis + 1) % 3] * a + DVec3::AXES[(axis + 2) % 3] * b;
            let ends = [-0.5, 0.5].map(|end| middle + DVec3::AXES[axis] * end);
            match ink_along(&cube, scene, &picture, ends) {
                1.0 => counts[0] += 1,
                0.0 => counts[2] += 1,
                share => counts[1] += usize::from((0.45..0.8).contains(&share)),
            }
        }
    }
    counts
}

/// Where the inked stretches of a row begin.
fn stretches(picture: &Picture, y: u32) -> Vec<u32> {
    (1..picture.width()).filter(|&x| inked(picture, x, y) && !inked(picture, x - 1, y)).collect()
}

#[test]
fn lines_isometric_cube_has_nine_visible_and_three_hidden_edges() {
    for edges in [Edges::Polygon, Edges::Feature] {
        for (style, expected) in [
            (Style::Edges, [9, 0, 3]),
            (Style::Wireframe, [12, 0, 0]),
            (Style::HiddenLine, [9, 0, 3]),
            (Style::Dashed, [9, 3, 0]),
        ] {
            let mut scene = in_red(style, View::Isometric);
            (scene.lines.edges, scene.camera.view_height) = (edges, Some(2.0));
            assert_eq!(cube_edges(&scene), expected, "{style} with {edges} edges");
        }
    }
}

#[test]
fn lines_do_not_stitch_against_their_own_faces_from_any_side() {
    for step in 0..24 {
        let mut scene = in_red(Style::HiddenLine, View::Front);
        let camera = &mut scene.camera;
        (camera.projection, camera.distance, camera.view_height) =
            (Projection::Perspective, Some(3.2), None);
        // Three faces show, some of them at a grazing angle.
        (camera.azimuth, camera.elevation) =
            (14.0 + 2.7 * f64::from(step), 12.0 + 1.5 * f64::from(step % 7));
        assert_eq!(cube_edges(&scene)[0], 9, "at step {step}");
    }
}

#[test]
fn lines_polygon_edges_leave_out_diagonals_and_feature_edges_leave_out_flat_joins() {
    let corners = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
    for (faces, edges, expected) in [
        ("f 1 2 3 4", Edges::Polygon, &[49, 149][..]),
        ("f 1 2 3\nf 1 3 4", Edges::Polygon, &[49, 118, 149]),
        ("f 1 2 3\nf 1 3 4", Edges::Feature, &[49, 149]),
        ("f 1 2 3\nf 1 3 4\nf 3 2 1\nf 4 3 1", Edges::Feature, &[49, 149]),
        ("o a\nf 1 2 3\no b\nf 1 3 4", Edges::Feature, &[49, 149]),
    ] {
        let mut scene = in_red(Style::Wireframe, View::Front);
        scene.lines.edges = edges;
        assert_eq!(
            stretches(&draw(&obj(&format!("{corners}{faces}\n")), &scene), 80),
            expected,
            "{faces}"
        );
    }
}

#[test]
fn lines_feature_edges_of_a_cylinder_are_its_rims_and_two_silhouettes() {
    let cylinder = obj(&lathe(&[(0.0, -1.0), (1.0, -1.0), (1.0, 1.0), (0.0, 1.0)], 32));
    let mut scene = in_red(Style::Wireframe, View::Top);
    assert!(stretches(&draw(&cylinder, &scene), 100).len() > 10);
    scene.lines.edges = Edges::Feature;
    assert_eq!(stretches(&draw(&cylinder, &scene), 100), [49, 149]);
    // The facets turn by 11.25 degrees.
    scene.lines.feature_angle = 11.0;
    assert!(stretches(&draw(&cylinder, &scene), 100).len() > 10);
}

#[test]
fn lines_stand_out_on_light_and_dark_backgrounds() {
    for (background, light_ink) in
        [(Color::WHITE, false), (Color::BLACK, true), (Color::TRANSPARENT, false)]
    {
        let mut scene = parallel(View::Front)
            .with(|s| (s.style, s.background) = (Style::HiddenLine, background));
        scene.lines.width = 2.0;
        let picture = draw(&model("cube"), &scene);
        let (edge, face) = (picture.pixel(75, 100)[1], picture.pixel(100, 100)[1]);
        assert!(edge.abs_diff(face) > 200 && (edge > face) == light_ink, "on {background}");
    }
}

#[test]
fn contours_lie_at_multiples_of_the_step() {
    let block = obj(&cuboid([-1.3, -1.0, -1.0], [1.3, 1.0, 1.0]));
    let mut scene = in_red(Style::Shaded, View::Front);
    let mut contours = Contours::along(Axis::X);
    contours.step = Some(0.5);
    scene.contours = Some(contours);
    let picture = draw(&block, &scene);
    assert_eq!(stretches(&picture, 90), [49, 74, 99, 124, 149]);
    assert!(
        pixels(&picture)
            .filter(|&(x, y)| x == 74 && (50..150).contains(&y))
            .all(|(x, y)| inked(&picture, x, y))
    );

    contours.step = Some(1e-9);
    scene.contours = Some(contours);
    let error =
        rasterscope::Renderer::new(rasterscope::Backend::Cpu).unwrap().render(&block, &scene);
    assert!(error.unwrap_err().to_string().contains("too many lines on this model; try 0.2"));
}
