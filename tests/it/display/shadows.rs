//! Shadows and the ground, held to rays cast in `f64`.

use rasterscope::color::Color;
use rasterscope::glam::Vec3Swizzles;
use rasterscope::scene::{Camera, Light, LightKind, Look, Shading, Transform, View};
use serde_json::json;

use super::*;
use crate::instances::gltf::Arrays;
use crate::support::{Scratch, draw, obj};

const FLOOR: &str = "v -3 0 -3\nv -3 0 3\nv 3 0 3\nv 3 0 -3\nf -4 -3 -2 -1\n";
/// A square of side 1, one unit above the floor.
const PLATE: &str = "v -.5 1 -.5\nv -.5 1 .5\nv .5 1 .5\nv .5 1 -.5\nf -4 -3 -2 -1\n";

/// White, matt surfaces under one light and no other.
fn lit_by(light: Light) -> Scene {
    let mut scene = Scene::new(240, 200);
    scene.camera = Camera::looking_at([0.5, 5.0, 5.0], [0.0; 3]);
    (scene.material.color, scene.material.specular) = (Some(Color::WHITE), Some(0.0));
    (scene.lighting.lights, scene.lighting.ambient) = (vec![light], false);
    (scene.samples, scene.shadows) = (1, true);
    scene
}

fn sun(toward: [f64; 3]) -> Light {
    Light::new(LightKind::Directional, toward)
}

/// Each pixel, and where its ray meets the plane y = 0.
fn floor_points(model: &Model, scene: &Scene) -> Vec<((u32, u32), DVec3)> {
    let viewport = scene.viewports(model).unwrap()[0];
    let all = (0..scene.size[1]).flat_map(|y| (0..scene.size[0]).map(move |x| (x, y)));
    all.map(|(x, y)| {
        let (origin, step) = viewport.ray(DVec2::new(x.into(), y.into()) + 0.5);
        ((x, y), origin - step * (origin.y / step.y))
    })
    .collect()
}

/// Where the ray from a point of the floor to a light crosses the plate's plane.
fn crossing(point: DVec3, light: &Light) -> DVec2 {
    let is_sun = light.kind == LightKind::Directional;
    let toward = if is_sun { light.position } else { light.position - point };
    let at = point + toward / toward.y;
    DVec2::new(at.x, at.z)
}

/// Holds the floor's pixels to `depth_in_shadow`, which takes a place in the plate's plane and is
/// negative where light passes. The floor is the first two triangles.
#[track_caller]
fn assert_shadow(model: &Model, scene: &Scene, depth_in_shadow: impl Fn(DVec2) -> f64) {
    const PENUMBRA: f64 = 0.14;
    let scale = Transform::compose(&scene.transforms).x_axis.x;
    let mut light = scene.lighting.lights[0];
    light.position /= scale;
    let (with, without) = (draw(model, scene), draw(model, &scene.with(|it| it.shadows = false)));
    let (mut dark, mut soft) = (0, 0);
    for ((x, y), point) in floor_points(model, scene) {
        let (found, open) = (with.pixel(x, y)[0], without.pixel(x, y)[0]);
        if with.triangle(x, y).is_none_or(|triangle| triangle > 1) || open == 0 {
            continue;
        }
        let inside = depth_in_shadow(crossing(point / scale, &light));
        let what = format!("{light:?} at scale {scale}: {found} of {open}, {inside} inside");
        assert!(inside > -PENUMBRA || found == open, "{what}");
        assert!(inside < PENUMBRA || found == 0, "{what}");
        // Half of the light must be reached close to the true edge.
        let half = srgb(linear(open) / 2.0);
        assert!(inside < 0.05 || found <= half, "{what}");
        assert!(inside > -0.05 || found >= half, "{what}");
        dark += usize::from(found == 0);
        soft += usize::from(found > 0 && found < open);
    }
    assert!(dark > 150 && soft > 100, "{light:?}: {dark} dark and {soft} soft pixels");
}

/// The amount of light that sRGB stores as a byte.
fn linear(level: u8) -> f64 {
    Color::rgb(level, level, level).to_linear()[0]
}

fn within_plate(at: DVec2) -> f64 {
    0.5 - at.abs().max_element()
}

#[test]
fn shadow_of_a_plate_falls_where_geometry_says_for_every_light_and_scale() {
    let model = obj(&format!("{FLOOR}{PLATE}"));
    for scale in [1e-6, 1.0, 1e9] {
        let placed = |kind, at: [f64; 3]| Light::new(kind, DVec3::from(at) * scale);
        let mut spot = placed(LightKind::Spot, [1.5, 3.0, 0.0]);
        (spot.cone, spot.aim) = (35.0, Some(DVec3::new(-0.5, 0.0, 0.0) * scale));
        // The near point light needs all the faces of a cube, and the far one a single frustum.
        let points = [[0.9, 2.0, -0.4], [6.0, 9.0, -2.0]].map(|at| placed(LightKind::Point, at));
        for light in [placed(LightKind::Directional, [1.0, 1.0, -0.3]), spot, points[0], points[1]]
        {
            let mut scene = lit_by(light);
            scene.camera.eye = scene.camera.eye.map(|eye| eye * scale);
            scene.transforms =
                vec![Transform::Scale { by: DVec3::splat(scale), about: DVec3::ZERO }];
            assert_shadow(&model, &scene, within_plate);
        }
    }
}

#[test]
fn shadow_falls_alike_in_flat_and_gouraud_shading() {
    for shading in [Shading::Flat, Shading::Gouraud] {
        let scene = lit_by(sun([1.0, 1.0, -0.3])).with(|scene| scene.shading = shading);
        assert_shadow(&obj(&format!("{FLOOR}{PLATE}")), &scene, within_plate);
    }
}

#[test]
fn shadow_of_a_cut_out_has_its_shape() {
    let scratch = Scratch::new();
    let left_half = |x, _| image::Luma([if x < 32 { 255u8 } else { 0 }]);
    image::GrayImage::from_fn(64, 64, left_half).save(scratch.path("half.png")).unwrap();
    scratch.write("leaf.mtl", "newmtl floor\nnewmtl leaf\nmap_d -clamp on half.png\n");
    let leaf = "v -1 1 -.5\nv -1 1 .5\nv 1 1 .5\nv 1 1 -.5\nvt 0 0\nvt 0 1\nvt 1 1\nvt 1 0\n\
                f 5/1 6/2 7/3 8/4\n";
    scratch.write("leaf.obj", format!("mtllib leaf.mtl\nusemtl floor\n{FLOOR}usemtl leaf\n{leaf}"));
    let model = Model::load(scratch.path("leaf.obj")).unwrap();
    let solid_half = |at: DVec2| within_plate(at + DVec2::new(0.5, 0.0));
    let scene = lit_by(sun([-1.0, 1.0, -0.3]));
    assert_shadow(&model, &scene, solid_half);

    // A face that is just half opaque casts a shadow too, but not where it has holes.
    scratch.write("leaf.mtl", "newmtl floor\nnewmtl leaf\nd 0.5\nmap_d -clamp on half.png\n");
    assert_shadow(&Model::load(scratch.path("leaf.obj")).unwrap(), &scene, solid_half);
}

#[test]
fn shadow_leaves_no_acne_on_a_plane_or_a_ball_at_any_angle() {
    let meridian = |step: u32| (f64::from(step) * std::f64::consts::PI / 24.0).sin_cos();
    let ball = lathe(&(0..=24).map(meridian).map(|(r, z)| (r, -z)).collect::<Vec<_>>(), 48);
    for (text, slack) in [(FLOOR, 0), (&ball[..], 2)] {
        let model = obj(text);
        for height in [0.15, 0.4, 1.0, 5.0] {
            for kind in [LightKind::Directional, LightKind::Point] {
                let scene = lit_by(Light::new(kind, [2.0, 2.0 * height, 1.0]));
                let with = draw(&model, &scene);
                let without = draw(&model, &scene.with(|scene| scene.shadows = false));
                for (x, y) in pixels(&with) {
                    let (found, open) = (with.pixel(x, y)[0], without.pixel(x, y)[0]);
                    assert!(
                        open - found <= slack,
                        "{kind}, {height}: {found} of {open} at {x},{y}"
                    );
                }
            }
        }
    }
}

#[test]
fn shadow_begins_at_the_foot_of_a_block() {
    let model = obj(&format!("{FLOOR}{}", cuboid([-0.5, 0.0, -0.5], [0.5, 1.0, 0.5])));
    let scene = lit_by(sun([0.0, 1.0, -1.0]));
    let picture = draw(&model, &scene);
    let [x, y] = place(&model, &scene, [0.0, 0.0, 0.5]).to_array().map(|at| at as u32);
    assert!(picture.triangle(x, y + 1).is_some_and(|triangle| triangle < 2));
    assert_eq!(picture.pixel(x, y + 1)[0], 0);
}

/// The edge of a shadow is compared at one place of the floor, from all around.
#[test]
fn shadow_holds_still_while_the_camera_orbits() {
    let model = obj(&format!("{FLOOR}{PLATE}"));
    let mut scene = lit_by(sun([1.3, 1.0, 0.0]));
    scene.size = [201, 201];
    let edge = DVec3::new(-1.8, 0.0, 0.1);
    let levels = [0.0, 0.3, 0.7, 40.0, 140.0, 200.0].map(|degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        scene.camera = Camera::looking_at(edge + DVec3::new(4.0 * sin, 5.0, 4.0 * cos), edge);
        draw(&model, &scene).pixel(100, 100)[0]
    });
    assert!((60..190).contains(&levels[0]), "{levels:?}");
    assert!(levels.iter().all(|level| level.abs_diff(levels[0]) <= 1), "{levels:?}");
}

#[test]
fn shadow_does_not_black_out_a_closed_room() {
    let room = obj(&cuboid([2.0; 3], [-2.0; 3]));
    for look in [Look::Classic, Look::Studio] {
        let mut scene = Scene::new(64, 48);
        scene.camera = Camera::looking_at([1.0, 0.5, 1.5], [-1.0, -1.0, -1.0]);
        scene.set_look(look);
        let [with, without] =
            [true, false].map(|on| draw(&room, &scene.with(|it| it.shadows = on)));
        let mean =
            |it: &Picture| pixels(it).map(|(x, y)| f64::from(it.pixel(x, y)[1])).sum::<f64>();
        assert!(mean(&with) > 0.95 * mean(&without) && mean(&with) > 110.0 * 64.0 * 48.0, "{look}");
    }
}

/// A small triangle at y = 0 puts the ground there.
fn plate_over_ground() -> Model {
    obj(&format!("{PLATE}v 0 0 0\nv 0 0 .001\nv .001 0 0\nf -3 -2 -1\n"))
}

/// The ground alone, as black on a transparent background.
fn ground_lit_by(light: Light) -> Scene {
    lit_by(light)
        .with(|scene| (scene.ground, scene.background) = (true, Color::BLACK.with_alpha(0.0)))
}

/// Holds the ground to the shadow of a plate that lies `shift` from where [`PLATE`] does.
#[track_caller]
fn assert_ground_shadow(model: &Model, scene: &Scene, shift: DVec3) {
    let (light, picture, mut dark) = (scene.lighting.lights[0], draw(model, scene), 0);
    // The penumbra widens with the plate's height.
    let (height, toward) = (1.0 + shift.y, light.position / light.position.y);
    for ((x, y), point) in floor_points(model, scene) {
        let [color @ .., alpha] = picture.pixel(x, y);
        let inside = within_plate((point + toward * height - shift).xz());
        let due = match inside / height {
            0.25.. => 255..=255,
            0.05.. => 128..=255,
            ..-0.25 => 0..=0,
            ..-0.05 => 0..=127,
            _ => 0..=255,
        };
        if picture.distance(x, y).is_none() {
            assert!(color == [0; 3] && due.contains(&alpha), "{shift}: {alpha}, {inside} inside");
            dark += usize::from(alpha > 127);
        }
    }
    assert!(dark > 200, "{shift}: {dark}");
}

/// The ground keeps its height, so a plate that rises leaves its shadow below.
#[test]
fn ground_takes_the_shadow_wherever_a_clip_carries_the_model() {
    let arrays = &mut Arrays::default();
    let plate = [[-1, -1], [-1, 1], [1, 1], [-1, -1], [1, 1], [1, -1]]
        .map(|[x, z]: [i8; 2]| [f32::from(x) / 2.0, 1.0, f32::from(z) / 2.0]);
    let foot = [[0.0; 3], [0.0, 0.0, 0.001], [0.001, 0.0, 0.0]];
    let shifts = [[0.1, 0.0, 0.0], [0.6, 0.0, -0.2], [1.5, 0.0, 0.0], [-40.0, 0.5, 9.0]];
    let times = arrays.floats(&[[0.0], [1.0], [2.0], [3.0]]);
    let document = json!({
        "meshes": [{"primitives": [{"attributes": {"POSITION": arrays.floats(&[&plate[..], &foot].concat())}}]}],
        "nodes": [{"mesh": 0}],
        "animations": [{
            "samplers": [{"input": times, "output": arrays.floats(&shifts)}],
            "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}],
        }],
    });
    let model =
        Model::from_bytes("cart.gltf", arrays.file(document).as_bytes(), &Default::default());
    for (time, shift) in (0..).zip(shifts.map(|shift| DVec3::from(shift.map(f64::from)))) {
        let mut scene = ground_lit_by(sun([0.8, 1.0, -0.3]));
        scene.camera = Camera::looking_at(shift + DVec3::new(0.5, 5.0, 5.0), shift);
        scene.time = Some(f64::from(time));
        assert_ground_shadow(model.as_ref().unwrap(), &scene, shift);
    }
}

#[test]
fn ground_takes_the_shadow_as_black_on_a_transparent_background() {
    let (model, mut scene) = (plate_over_ground(), ground_lit_by(sun([0.8, 1.0, -0.3])));
    assert_ground_shadow(&model, &scene, DVec3::ZERO);

    scene.camera.set_view(View::Bottom);
    let from_below = draw(&model, &scene);
    assert_eq!(
        pixels(&from_below).filter(|&(x, y)| from_below.pixel(x, y)[3] > 0).count(),
        covered(&from_below)
    );
}

/// The form factor from a point to a parallel rectangle of `a` by `b`, one unit above it, with one
/// corner straight above the point. It is odd in both sides, so any rectangle is a sum of four.
fn form_factor(a: f64, b: f64) -> f64 {
    let half = |a: f64, b: f64| a / a.hypot(1.0) * (b / a.hypot(1.0)).atan();
    (half(a, b) + half(b, a)) / std::f64::consts::TAU
}

#[test]
fn ground_under_a_plate_loses_the_sky_that_its_form_factor_gives() {
    let model = plate_over_ground();
    let mut scene = lit_by(sun([0.0, 1.0, 0.0]));
    (scene.lighting.lights, scene.lighting.ambient) = (Vec::new(), true);
    (scene.ground, scene.occlusion, scene.background) = (true, true, Color::BLACK.with_alpha(0.0));
    let picture = draw(&model, &scene);
    for (x, z) in [(0.2, 0.2), (0.5, 0.0), (-0.6, 0.6), (0.0, 1.0)] {
        let expected = form_factor(0.5 - x, 0.5 - z)
            + form_factor(0.5 + x, 0.5 - z)
            + form_factor(0.5 - x, 0.5 + z)
            + form_factor(0.5 + x, 0.5 + z);
        let [column, row] = place(&model, &scene, [x, 0.0, z]).to_array().map(|at| at as u32);
        assert_near(f64::from(picture.pixel(column, row)[3]) / 255.0, expected, 0.04);
    }
}

#[test]
fn look_is_a_preset_that_other_flags_change() {
    let scratch = Scratch::new();
    let render = |flags: &str| {
        scratch.run(&format!("render models/assembly.obj --size 96x64 -o out.png {flags}"));
        scratch.read("out.png")
    };
    let (classic, studio) = (render(""), render("--look studio"));
    assert!(render("--look classic") == classic && studio != classic);
    assert!(render("--shadows --no-shadows --occlusion --no-occlusion --ground") == classic);
    for effect in ["shadows", "occlusion", "ground"] {
        assert!(render(&format!("--no-{effect} --look studio")) != studio, "{effect}");
        assert!(render(&format!("--look studio --no-{effect} --{effect}")) == studio, "{effect}");
    }
    let mut scene = Scene::default();
    scene.set_look(Look::Studio);
    scene.save(scratch.path("studio.json")).unwrap();
    assert!(render("--scene studio.json") == studio);
    assert!(render("--scene studio.json --look classic") == classic);
}

#[test]
fn look_of_the_studio_is_the_same_whichever_way_is_up() {
    let model = crate::support::model("assembly");
    let y_up = Scene::new(96, 64).with(|scene| scene.set_look(Look::Studio));
    let z_up = y_up.with(|scene| {
        scene.camera.up = DVec3::Z;
        scene.transforms.push(Transform::rotate(DVec3::X, 90.0));
    });
    let (a, b) = (draw(&model, &y_up), draw(&model, &z_up));
    assert!(pixels(&a).all(|(x, y)| a.pixel(x, y)[1].abs_diff(b.pixel(x, y)[1]) <= 6));
}

/// With four samples, most pixels of a finely cut strip have their centres outside its triangles.
#[test]
fn shadow_is_as_clean_on_slivers_as_on_one_face() {
    let mut slivers = String::new();
    for strip in 0..300 {
        let [near, far] = [strip + 1, strip].map(|edge| f64::from(edge) / 50.0 - 3.0);
        write!(slivers, "v -3 0 {far}\nv -3 0 {near}\nv 3 0 {near}\nv 3 0 {far}\nf -4 -3 -2 -1\n")
            .unwrap();
    }
    let scene = lit_by(sun([1.0, 1.0, -0.3])).with(|scene| scene.samples = 4);
    let models = [&slivers[..], FLOOR].map(|floor| obj(&format!("{floor}{PLATE}")));
    let [cut, whole] = models.each_ref().map(|model| draw(model, &scene));
    // Each strip's corners snap on their own, which can tip a sample over a side of the floor.
    let sides = [-3.0, 3.0].map(|x| [-3.0, 3.0].map(|z| place(&models[1], &scene, [x, 0.0, z])));
    let can_tip = |sample: &DVec2| {
        let apart = |[a, b]: &[DVec2; 2]| (b - a).normalize().perp_dot(sample - a).abs();
        sides.iter().any(|side| apart(side) < 1.0 / 128.0)
    };
    for (x, y) in pixels(&cut) {
        let samples = [[0.375, 0.125], [0.875, 0.375], [0.125, 0.625], [0.625, 0.875]]
            .map(|[across, down]| DVec2::new(f64::from(x) + across, f64::from(y) + down));
        let tipped = samples.into_iter().filter(can_tip).count() as f64;
        let [found, due] = [&cut, &whole].map(|picture| picture.pixel(x, y)[0]);
        let is_near =
            found.abs_diff(due) <= 2 || (linear(found) - linear(due)).abs() <= tipped / 4.0;
        assert!(is_near, "{found} is not {due}, at {x},{y}");
    }
}
