use rasterscope::Scene;
use rasterscope::color::Color;
use rasterscope::glam::{DVec3, dvec2, dvec3};
use rasterscope::scene::{Camera, Layout, Projection, Style, View};

use super::{assert_near, covered, cuboid, extent, parallel, pixels, place};
use crate::support::{draw, model, obj};

fn square_at(z: f64) -> rasterscope::Model {
    obj(&format!("v -1 -1 {z}\nv 1 -1 {z}\nv 1 1 {z}\nv -1 1 {z}\nf 1 2 3 4\n"))
}

/// Eyes one unit apart and ten from the origin, where a unit is ten pixels.
fn stereo(layout: Layout) -> Scene {
    let mut scene = parallel(View::Front);
    scene.camera = Camera::looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    (scene.camera.fov, scene.layout, scene.eye_separation) = (90.0, layout, 0.1);
    scene
}

#[test]
fn stereo_parallax_is_zero_at_the_target_and_crossed_in_front() {
    let mut scene = stereo(Layout::SideBySide);
    scene.size = [400, 200];
    // Parallax is separation * (distance - 10) / distance, in units of the target's plane.
    for (z, parallax) in [(0.0, 0), (5.0, -10), (-40.0, 8)] {
        let picture = draw(&square_at(z), &scene);
        let (left, right) = (extent(&picture, 0..200), extent(&picture, 200..400));
        assert_eq!(right[0] as i32 - 200 - left[0] as i32, parallax, "at z = {z}");
        assert_eq!(
            (left[1], left[3]),
            (right[1], right[3]),
            "off-axis frusta have no vertical parallax"
        );
    }
}

#[test]
fn stereo_anaglyph_gives_red_to_the_left_eye() {
    let mut scene = stereo(Layout::Anaglyph);
    scene.material.color = Some(Color::WHITE);
    // The left eye sees columns 85 to 125, and the right eye 75 to 115.
    let picture = draw(&square_at(5.0), &scene);
    let lit = |x| picture.pixel(x, 100).map(|channel| channel > 0);
    assert_eq!(
        [lit(80), lit(100), lit(120)],
        [[false, true, true, true], [true; 4], [true, false, false, true]]
    );
}

#[test]
fn four_views_share_one_scale_and_line_up() {
    let block = obj(&cuboid([0.0; 3], [3.0, 2.0, 1.0]));
    let mut scene =
        parallel(View::Front).with(|s| (s.size, s.layout) = ([400, 400], Layout::FourView));
    let picture = draw(&block, &scene);
    let span = |points: Vec<u32>| (points[0], points.len());
    let shown = |x, y| picture.triangle(x, y).is_some();
    let across = |y, from: u32| span((from..from + 200).filter(|&x| shown(x, y)).collect());
    let down = |x, from: u32| span((from..from + 200).filter(|&y| shown(x, y)).collect());
    assert_eq!([across(100, 0), down(100, 0)], [(25, 150), (75, 50)], "top");
    assert_eq!([across(300, 0), down(100, 200)], [(25, 150), (250, 100)], "front");
    assert_eq!([across(300, 200), down(300, 200)], [(275, 50), (250, 100)], "right");
    assert_near(across(100, 200).1 as f64, 50.0 * 4.0 / 2f64.sqrt(), 15.0);

    (scene.camera, scene.size) = (Camera::default(), [401, 303]);
    let panes = scene.viewports(&block).unwrap();
    assert!(panes.iter().all(|pane| pane.pixel_size == panes[0].pixel_size));
    assert_eq!(panes.iter().map(|pane| pane.size[0] * pane.size[1]).sum::<u32>(), 401 * 303);
}

#[test]
fn perspective_presets_have_one_two_and_three_vanishing_points_in_sight() {
    let house = model("house");
    for (view, count) in [(View::OnePoint, 1), (View::TwoPoint, 2), (View::ThreePoint, 3)] {
        let mut scene = Scene::new(320, 240);
        scene.camera.set_view(view);
        scene.vanishing_points = true;
        let (viewport, picture) = (scene.viewports(&house).unwrap()[0], draw(&house, &scene));
        let mut found = 0;
        for (channel, axis) in DVec3::AXES.into_iter().enumerate() {
            let Some(point) = viewport.vanishing_point(axis) else { continue };
            let far_along = place(&house, &scene, axis * -1e9 * axis.dot(viewport.axes.z_axis));
            assert!(point.abs_diff_eq(far_along, 1e-3), "{view}: {point} and {far_along}");
            assert!(viewport.contains(point), "{view}: {point}");
            let color = picture.pixel(point.x as u32, point.y as u32);
            assert_eq!((0..3).max_by_key(|&k| color[k]), Some(channel), "{view}");
            assert!(color[channel] > 180);
            found += 1;
        }
        assert_eq!(found, count, "{view}");
    }
}

#[test]
fn vanishing_points_of_a_45_degree_turn_lie_at_the_focal_length() {
    let mut scene = Scene::new(400, 200);
    scene.camera = Camera::looking_at([5.0, 0.0, 5.0], [0.0; 3]);
    scene.camera.fov = 90.0;
    let viewport = scene.viewports(&model("cube")).unwrap()[0];
    assert!(viewport.vanishing_point(DVec3::X).unwrap().abs_diff_eq(dvec2(100.0, 100.0), 1e-9));
    assert!(viewport.vanishing_point(DVec3::Z).unwrap().abs_diff_eq(dvec2(300.0, 100.0), 1e-9));
}

#[test]
fn view_volume_colours_by_outcode_and_outlines_the_clipped_polygon() {
    // The volume is the box |x|, |y| <= 2. One triangle is inside, one to its left, one across its right side.
    let triangles = obj("v -1.5 0 0\nv 0 0 0\nv -1.5 1.5 0\nv -4 0 0\nv -2.5 0 0\nv -4 1.5 0\n\
                         v 1 -1 0\nv 3 -1 0\nv 1 1 0\nf 1 2 3\nf 4 5 6\nf 7 8 9\n");
    let mut scene =
        parallel(View::Front).with(|s| (s.size, s.layout) = ([1200, 600], Layout::ViewVolume));
    (scene.camera.target, scene.camera.near, scene.camera.far) =
        (Some(DVec3::ZERO), Some(9.0), Some(11.0));
    (scene.observer.azimuth, scene.observer.elevation) = (0.0, 0.0);
    scene.lighting.lights.clear();
    scene.lighting.ambient_level = 1.0;
    let (observer, picture) = (scene.viewports(&triangles).unwrap()[1], draw(&triangles, &scene));
    let around = |x, y, z| {
        let at = observer.project(dvec3(x, y, z)).unwrap();
        [-1.0, 0.0, 1.0].map(|step| picture.pixel((at.x + step) as u32, (at.y + step) as u32))
    };
    assert_eq!(around(-1.0, 0.5, 0.0)[1], [215, 215, 215, 255], "inside");
    assert_eq!(around(-3.5, 0.5, 0.0)[1], [86, 180, 233, 255], "outside left");
    assert_eq!(around(1.4, -0.4, 0.0)[1], [150, 120, 60, 255], "clipped");
    let outlined = |x, y| around(x, y, 0.0).iter().any(|color| color[0] == 255 && color[2] < 60);
    assert!(outlined(2.0, -0.5), "the cut along x = 2");
    assert!(outlined(1.5, -1.0) && !outlined(2.6, -1.0), "only what is left of the base");
    assert!(around(0.5, 2.0, 1.0).iter().any(|color| color[2] > 230), "the box's top edge");
}

#[test]
fn depth_style_and_depth_cue_run_from_the_nearest_point_to_the_farthest() {
    // A ramp from z = 1 on the left to z = -1 on the right.
    let ramp = obj("v -2 -1 1\nv 2 -1 -1\nv 2 1 -1\nv -2 1 1\nf 1 2 3 4\n");
    let mut scene = parallel(View::Front).with(|s| s.style = Style::Depth);
    let remoteness = |x: u32| (f64::from(x) + 0.5) / 200.0;
    let picture = draw(&ramp, &scene);
    [0, 50, 150]
        .into_iter()
        .for_each(|x| assert_near(picture.pixel(x, 100)[0], 255.0 * (1.0 - remoteness(x)), 1.0));

    (scene.depth_cue, scene.material.color, scene.lines.color) =
        (true, Some(Color::WHITE), Some(Color::WHITE));
    scene.lighting.lights.clear();
    (scene.lighting.ambient_level, scene.lines.width) = (1.0, 2.0);
    for (style, y) in [(Style::Shaded, 100), (Style::Wireframe, 50)] {
        let picture = draw(&ramp, &scene.with(|s| s.style = style));
        for x in [10, 100, 190] {
            assert_near(picture.pixel(x, y)[0], super::srgb(1.0 - 0.92 * remoteness(x)), 1.0);
        }
    }
}

#[test]
fn diagnostic_styles_show_normals_layers_and_back_faces() {
    let cube = model("cube");
    let normals = draw(&cube, &parallel(View::Isometric).with(|s| s.style = Style::Normals));
    // The top face's normal in view space is (0, cos 35.26, sin 35.26).
    for (found, normal) in normals.pixel(100, 80).into_iter().zip([0.0, 0.8165, 0.5774]) {
        assert_near(found, 127.5 * (normal + 1.0), 1.0);
    }
    let overdraw = parallel(View::Front).with(|s| s.style = Style::Overdraw);
    let heat = |model, cull| draw(model, &overdraw.with(|s| s.cull = cull)).pixel(90, 100)[0];
    let square = square_at(0.0);
    assert_eq!(heat(&cube, true), heat(&square, false));
    assert!(heat(&cube, false) > heat(&square, false) + 30);

    let tinted =
        |view| draw(&square, &parallel(view).with(|s| s.tint_back_faces = true)).pixel(100, 100);
    assert_eq!(tinted(View::Front), draw(&square, &parallel(View::Front)).pixel(100, 100));
    assert!(tinted(View::Back)[0] / 2 > tinted(View::Back)[1]);
}

#[test]
fn guides_grid_lies_under_the_model_on_round_coordinates() {
    let block = obj(&cuboid([0.3, 0.0, 0.3], [1.3, 1.0, 1.3]));
    let mut scene = parallel(View::Top).with(|s| s.grid = true);
    scene.camera.target = Some(dvec3(1.01, 1.0, 1.01));
    let picture = draw(&block, &scene);
    // The step is 0.2, or ten pixels, and x = 1 falls in column 99. Row 125 is z = 1.52.
    let columns: Vec<u32> = (70..130).filter(|&x| picture.distance(x, 125).is_some()).collect();
    assert_eq!(columns, [79, 89, 99, 109, 119, 129]);
    assert_near(picture.distance(99, 125).unwrap(), 11.0, 0.05);

    // Near and far make room for all of it, and the model hides it.
    scene.camera = Camera::default();
    scene.camera.projection = Projection::Orthographic;
    let fitted = draw(&block, &scene);
    (scene.camera.near, scene.camera.far) = (Some(-50.0), Some(50.0));
    assert_eq!(covered(&fitted), covered(&draw(&block, &scene)));
    let plain = draw(&block, &scene.with(|s| s.grid = false));
    assert!(
        pixels(&plain)
            .all(|(x, y)| plain.triangle(x, y).is_some() == fitted.triangle(x, y).is_some())
    );
}

#[test]
fn guides_axes_point_the_way_the_world_does() {
    let picture = draw(&model("cube"), &parallel(View::Right).with(|s| s.axes = true));
    // From +x, z runs to the left and y up. The marker's origin is at 52,148.
    let strongest = |x, y| {
        (0..3).max_by_key(|&k| picture.pixel(x, y)[k]).filter(|_| picture.distance(x, y).is_some())
    };
    assert_eq!(
        [strongest(35, 148), strongest(52, 130), strongest(70, 148)],
        [Some(2), Some(1), None]
    );
}
