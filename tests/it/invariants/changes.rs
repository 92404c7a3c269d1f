//! One test for each change. Each leaves out only the options that rightly depend on its change.

use rasterscope::glam::{DMat3, DMat4, DVec2, DVec3};
use rasterscope::scene::{Layout, LightKind, Shading, Style, Transform, Visibility};
use rasterscope::{Backend, Model, Renderer, Scene};

use super::file::POSED;
use super::judge::Bound;
use super::shapes::Mode;
use super::world::{Form, World};
use super::{Case, Dice, for_each_case, scenes};

/// The model of a world in another form, and the same scene for it.
fn in_form(world: &World, scene: &Scene, form: Form) -> (Model, Scene) {
    let time = (form == Form::Posed).then_some(POSED);
    let scene = scene.with(|scene| (scene.time, scene.clip) = (time, None));
    (world.with(|world| world.form = form).model(), scene)
}

/// Stopping counts triangles, and the painter sorts whole triangles.
fn ignore_single_triangles(scene: &mut Scene) {
    scene.stop_after = None;
    if scene.visibility == Visibility::Painter {
        scene.visibility = Visibility::ZBuffer;
    }
}

/// Whether it has lines that are found from the faces.
fn draws_on_faces(scene: &Scene) -> bool {
    matches!(scene.style, Style::Edges | Style::Wireframe | Style::HiddenLine | Style::Dashed)
        || scene.flawed_edges
        || scene.contours.is_some()
}

fn cut(world: &World, steps: u32) -> Model {
    world.with(|world| world.shapes.iter_mut().for_each(|shape| shape.cut(steps))).model()
}

#[test]
fn cutting_faces_changes_nothing() {
    for_each_case("cutting", |judge, Case { world, mut scene, mut dice, .. }| {
        ignore_single_triangles(&mut scene);
        // Flat and Gouraud shading light a triangle's own centre and corners.
        scene.shading = Shading::Phong;
        // A line on a face is lifted over that face's triangle, and no farther.
        if draws_on_faces(&scene) {
            (scene.style, scene.flawed_edges, scene.contours) = (Style::Shaded, false, None);
        }
        // The observer marks each triangle that clipping cut.
        if scene.layout == Layout::ViewVolume {
            scene.layout = Layout::Single;
        }
        // With four samples, each triangle of a pixel is shaded at a point of its own, which has its
        // own mipmap level and is its own hole or not. The next test has four.
        scene.samples = 1;
        // A new corner's colour and alpha are rounded to bytes. Snapping can give a triangle a pixel
        // that lies a 512th outside it, and dropping that area slides the shaded point along it by
        // as many times more as it is longer than wide. So the cuts are few: a face may be edge on.
        let bound = Bound { pixels: 0.25, levels: 2 };
        let pieces = cut(&world, dice.pick(&[1, 2, 4]));
        judge.compare((&world.model(), &scene), (&pieces, &scene), bound);
    });
}

/// The slab's top fills the picture, so its triangles are tens of pixels long and about one wide.
#[test]
fn cutting_faces_into_long_thin_triangles_changes_nothing() {
    for_each_case("slivers", |judge, Case { mut world, seed, .. }| {
        if seed.is_multiple_of(8) {
            world.pieces.truncate(1);
            world.form = Form::Baked;
            let mut scene = Scene::new(80, 64);
            (scene.camera.azimuth, scene.camera.elevation, scene.camera.zoom) = (10.0, 70.0, 2.2);
            // A triangle that misses the centre of a pixel is shaded up to a pixel away from it. A
            // nudge moves what lies beyond the target by less than it says.
            let bound = Bound { pixels: 1.5, levels: 2 };
            let (whole, slivers) = (world.model(), cut(&world, 128));
            judge.compare((&whole, &scene), (&slivers, &scene), bound);
        }
    });
}

#[test]
fn reordering_faces_changes_nothing() {
    for_each_case("reordering", |judge, Case { world, mut scene, mut dice, .. }| {
        ignore_single_triangles(&mut scene);
        let mut reordered = world.clone();
        reordered.shapes.iter_mut().for_each(|shape| shape.shuffle(&mut dice));
        // Caps are hatched by the number of their part.
        if scene.section.is_none() {
            dice.shuffle(&mut reordered.pieces);
        }
        // An edge may now run the other way, and a cap's outline begin elsewhere.
        let is_derived = draws_on_faces(&scene) || scene.section.is_some();
        if is_derived {
            // Lines that are lifted as far as the near plane tie there, and the first one wins.
            scene.camera.near = None;
        }
        let bound = if is_derived { Bound::ROUNDING } else { Bound::EXACT };
        judge.compare((&world.model(), &scene), (&reordered.model(), &scene), bound);
    });
}

#[test]
fn instancing_or_baking_changes_nothing() {
    for_each_case("instancing", |judge, Case { world, scene, mut dice, .. }| {
        let form = dice.pick(&[Form::Instanced, Form::Built]);
        let (baked, scene) = in_form(&world, &scene, Form::Baked);
        let (placed, _) = in_form(&world, &scene, form);
        judge.compare((&baked, &scene), (&placed, &scene), Bound::ROUNDING);
    });
}

#[test]
fn posing_by_a_clip_or_storing_the_pose_changes_nothing() {
    for_each_case("posing", |judge, Case { mut world, mut scene, .. }| {
        // The grid holds still while a clip plays, and so does the height of the ground. So the
        // model is made to rest with its lowest point where the clip has it; and far aside, since
        // a ground that has room for the pose stays too, and has other texels.
        scene.grid = false;
        let (up, file_from_world) =
            (scene.camera.up, Transform::compose(&scene.transforms).inverse());
        world.depot = file_from_world.transform_vector3(up.any_orthonormal_vector() * 40.0);
        let (model, playing) = in_form(&world, &scene, Form::Posed);
        let [resting, posed] = [playing.with(|it| it.time = None), playing].map(|scene| {
            let [low, high] = scene.bounds(&model).unwrap();
            up.dot(low).min(up.dot(high))
        });
        world.depot += file_from_world.transform_vector3(up * (posed - resting));

        let [(stored, still), (model, playing)] =
            [Form::Baked, Form::Posed].map(|form| in_form(&world, &scene, form));
        judge.compare((&stored, &still), (&model, &playing), Bound::ROUNDING);
    });
}

fn middle(points: impl Iterator<Item = DVec3> + Clone) -> DVec3 {
    points.clone().fold(DVec3::MAX, DVec3::min).midpoint(points.fold(DVec3::MIN, DVec3::max))
}

#[test]
fn hiding_exploding_and_transforming_or_storing_the_result_changes_nothing() {
    for_each_case("arranging", |judge, Case { mut world, mut scene, .. }| {
        // An uneven stretch changes the angles between stored normals, and leaves the file's lights
        // and thicknesses as they are.
        scene.transforms.retain(|step| {
            let linear = DMat3::from_mat4(step.matrix());
            let even = DMat3::IDENTITY * linear.x_axis.length_squared();
            (linear.transpose() * linear).abs_diff_eq(even, 1e-9)
        });
        // The ground and the grid lie under the model at rest, whose parts explode from elsewhere.
        if world.form == Form::Posed {
            (world.form, scene.time, scene.clip) = (Form::Instanced, None, None);
        }
        let mut stored = world.with(|world| world.frame = Transform::compose(&scene.transforms));
        let places: Vec<Vec<DVec3>> = (world.pieces.iter())
            .map(|piece| {
                world.corners(piece, piece.stance.matrix()).iter().map(|it| it.position).collect()
            })
            .collect();
        let centre = middle(places.iter().flatten().copied());
        for (piece, own) in stored.pieces.iter_mut().zip(&places) {
            piece.offset = (middle(own.iter().copied()) - centre) * scene.explode;
        }
        stored.pieces.retain(|piece| {
            let is_in = |names: &[String]| names.iter().any(|name| name == piece.name);
            !is_in(&scene.hide) && (scene.isolate.is_empty() || is_in(&scene.isolate))
        });
        let plain = scene.with(|scene| {
            (scene.hide, scene.isolate) = (Vec::new(), Vec::new());
            (scene.explode, scene.transforms) = (0.0, Vec::new());
        });
        judge.compare((&stored.model(), &plain), (&world.model(), &scene), Bound::ROUNDING);
    });
}

/// Multiplies every length in a scene.
fn scale_lengths(scene: &mut Scene, factor: f64) {
    let (camera, lights) = (&mut scene.camera, &mut scene.lighting.lights);
    let mut points = vec![&mut camera.eye, &mut camera.target];
    let mut lengths =
        vec![&mut camera.distance, &mut camera.view_height, &mut camera.near, &mut camera.far];
    lengths.extend(scene.contours.as_mut().map(|contours| &mut contours.step));
    for light in lights.iter_mut().filter(|light| light.kind != LightKind::Directional) {
        let [constant, linear, quadratic] = light.attenuation;
        light.attenuation = [constant, linear / factor, quadratic / (factor * factor)];
        light.position *= factor;
        points.push(&mut light.aim);
        lengths.extend([&mut light.range, &mut light.size]);
    }
    points.into_iter().flatten().for_each(|point| *point *= factor);
    lengths.into_iter().flatten().for_each(|length| *length *= factor);
    scene.section.iter_mut().for_each(|plane| plane[3] *= factor);
    scene.protractor.iter_mut().flatten().for_each(|point| *point *= factor);
}

#[test]
fn scaling_model_and_camera_together_changes_nothing() {
    for_each_case("scaling", |judge, Case { world, mut scene, mut dice, .. }| {
        // These show lengths, or fall on round numbers.
        (scene.dimensions, scene.ruler, scene.grid) = (false, None, false);
        scene.contours.iter_mut().for_each(|contours| _ = contours.step.get_or_insert(0.4));
        let (factor, bound) = match dice.one_in(3) {
            true => (dice.pick(&[1e-3, 0.3, 25.4, 1e4]), Bound::ROUNDING),
            false => (2f64.powi(dice.pick(&[-16, -3, 1, 14])), Bound::EXACT),
        };
        let (scale, model) = (DMat4::from_scale(DVec3::splat(factor)), world.model());
        let mut scaled = scene.with(|scene| scale_lengths(scene, factor));
        if dice.one_in(2) {
            scaled.transforms.push(Transform::Matrix(scale));
            judge.compare((&model, &scene), (&model, &scaled), bound);
        } else {
            let conjugate = |step: &Transform| {
                let matrix = step.matrix();
                Transform::Matrix(DMat4 { w_axis: scale * matrix.w_axis, ..matrix })
            };
            scaled.transforms = scene.transforms.iter().map(conjugate).collect();
            let larger = world.with(|world| world.frame = scale).model();
            judge.compare((&model, &scene), (&larger, &scaled), bound);
        }
    });
}

#[test]
fn drawing_a_crop_or_the_whole_changes_nothing() {
    for_each_case("cropping", |judge, Case { mut world, mut scene, mut dice, .. }| {
        // Occlusion on the model knows only what the picture shows. Panes, the axes and labels are
        // laid out within the picture.
        (scene.occlusion, scene.layout) = (false, Layout::Single);
        (scene.axes, scene.dimensions, scene.ruler, scene.protractor) = (false, false, None, None);
        // The painter sorts what clipping leaves of each triangle.
        ignore_single_triangles(&mut scene);
        // The grid's axes lie on its other lines, so the lift of each decides which shows.
        scene.grid = false;
        let has_lines = draws_on_faces(&scene) || scene.vanishing_points;
        if !has_lines {
            let wires = world.shapes.iter_mut().filter(|shape| shape.mode == Mode::Lines);
            wires.for_each(|shape| shape.mode = Mode::Points);
        }
        let model = world.model();
        scene.pin_camera(&model).unwrap();
        let view = scene.viewports(&model).unwrap()[0];
        if !view.perspective {
            // The eye of a parallel view moves with the crop, and would take such lamps along.
            let lamps =
                scene.lighting.lights.iter_mut().filter(|it| it.kind != LightKind::Directional);
            lamps.for_each(|light| light.follows_camera = false);
        }

        // Hatching and dashes are fixed to the picture, and repeat every eight pixels.
        let (corner, size) = ([dice.below(4) * 8, dice.below(3) * 8], [39, 32]);
        let pixels = DVec2::from([0, 1].map(|axis| {
            f64::from(corner[axis]) + (f64::from(size[axis]) - f64::from(scene.size[axis])) / 2.0
        }));
        let slide = pixels * DVec2::new(view.pixel_aspect, -1.0) * view.pixel_size;
        let crop = scene.with(|crop| {
            crop.size = size;
            crop.camera.zoom *= f64::from(scene.size[1]) / f64::from(size[1]);
            crop.camera.target = Some(view.target + view.axes * slide.extend(0.0));
            if view.perspective {
                crop.camera.shift -= slide / view.distance;
            }
        });
        // A line or a point is clipped by its middle, so its rim is lost at the border.
        let margin = 3;
        let found = judge.draw(&model, &crop);
        let bound = if has_lines { Bound::SHORTER_LINES } else { Bound::ROUNDING };
        judge.compare_part((&model, &scene), &found, corner, margin, bound);
    });
}

/// A model keeps its poses, caps, edges and bounds, and a renderer its passes.
#[test]
fn drawing_another_scene_before_changes_nothing() {
    for_each_case("history", |judge, Case { world, scene, mut dice, .. }| {
        let model = world.model();
        let expected =
            Renderer::with_threads(Backend::Cpu, 1).unwrap().render(&model, &scene).unwrap();
        for _ in 0..2 {
            let model = world.model();
            judge.draw(&model, &with_one_other_field(&mut dice, &world, &scene));
            if judge.draw(&model, &scene).rgba() != expected.rgba() {
                judge.faults.push(format!("{}: the pictures differ", judge.case));
            }
        }
    });
}

/// Takes, from another random scene, one of the fields that move the model or its shadows.
fn with_one_other_field(dice: &mut Dice, world: &World, scene: &Scene) -> Scene {
    const FIELDS: [&str; 12] = [
        "time",
        "explode",
        "hide",
        "isolate",
        "transforms",
        "section",
        "caps",
        "lighting",
        "material",
        "lines",
        "contours",
        "camera",
    ];
    let mut fields = serde_json::to_value(scene).unwrap();
    loop {
        let other =
            scenes::random_scene(dice, world).with(|it| it.time = it.time.map(|time| time / 2.0));
        let (other, name) = (serde_json::to_value(other).unwrap(), dice.pick(&FIELDS));
        if other[name] != fields[name] {
            fields[name] = other[name].clone();
            return serde_json::from_value(fields).unwrap();
        }
    }
}
