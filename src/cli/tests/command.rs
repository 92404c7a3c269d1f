use clap::{CommandFactory, Parser};
use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::table::PICTURE_FLAGS;
use crate::color::Color;
use crate::options::Flag;
use crate::request::{self, DrawFlags, flags_of};
use crate::scene::{
    Axis, Contours, Edges, Layout, Light, LightKind, Look, Projection, Shading, Style, Transform,
};
use crate::{Backend, Model, Renderer, Scene};

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    draw: DrawFlags,
}

fn parse<S: AsRef<str>>(arguments: impl IntoIterator<Item = S>) -> Scene {
    let words = arguments.into_iter().map(|word| word.as_ref().to_owned());
    let flags = Flags::try_parse_from([String::new()].into_iter().chain(words)).unwrap();
    flags.draw.scene(Scene::default()).unwrap()
}

/// Hands out random numbers between 0 and 1 as the values of options.
struct Dice(std::vec::IntoIter<f64>);

impl Dice {
    fn within(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.next().unwrap()
    }

    fn heads(&mut self) -> bool {
        self.within(0.0, 1.0) < 0.5
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within(0.0, choices.len() as f64) as usize]
    }

    fn point(&mut self) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.within(-3.0, 3.0)))
    }

    fn color(&mut self) -> Color {
        Color::from_linear([(); 4].map(|()| self.within(0.0, 1.2)))
    }

    /// Half the time, changes a number.
    fn vary<T: From<f64>>(&mut self, field: &mut T, low: f64, high: f64) {
        if self.heads() {
            *field = self.within(low, high).into();
        }
    }

    fn light(&mut self) -> Light {
        let mut light = Light::new(self.pick(LightKind::ALL), self.point());
        (light.follows_camera, light.color) = (self.heads(), self.color());
        (light.aim, light.samples) = (self.heads().then(|| self.point()), self.pick(&[1, 2, 3]));
        let [_, linear, quadratic] = &mut light.attenuation;
        for number in
            [&mut light.intensity, &mut light.specular, &mut light.softness, linear, quadratic]
        {
            self.vary(number, 0.0, 1.0);
        }
        self.vary(&mut light.cone, 1.0, 90.0);
        self.vary(&mut light.size, 1e-9, 1e-6);
        light
    }

    fn transform(&mut self) -> Transform {
        let (vector, point) = (self.point(), self.point());
        let (direction, point) = (self.pick(&[vector, DVec3::Y]), self.pick(&[point, DVec3::ZERO]));
        match self.pick(&[0, 1, 2, 3, 4]) {
            0 => Transform::Translate(vector),
            1 => Transform::Rotate { axis: direction, degrees: 99.0 * vector.x, through: point },
            2 => Transform::Scale { by: vector + vector.signum(), about: point },
            3 => Transform::Reflect { normal: direction, through: point },
            _ => Transform::Shear { driver: self.pick(Axis::ALL), factors: [vector.x, vector.y] },
        }
    }

    fn scene(&mut self) -> Scene {
        let mut s = Scene::new(self.pick(&[24, 31]), 20);
        (s.samples, s.background, s.layout) =
            (self.pick(&[1, 4]), self.color(), self.pick(Layout::ALL));
        (s.style, s.shading) = (self.pick(Style::ALL), self.pick(Shading::ALL));
        s.visibility = self.pick(crate::scene::Visibility::ALL);
        s.stop_after = self.pick(&[None, None, Some(2)]);
        let camera = &mut s.camera;
        (camera.projection, camera.up) =
            (self.pick(Projection::ALL), self.pick(&[DVec3::Y, DVec3::NEG_Z]));
        camera.target = self.heads().then(|| self.point());
        camera.eye = self.heads().then(|| self.point() * 9.0);
        if camera.eye.is_none() {
            self.vary(&mut camera.azimuth, -400.0, 400.0);
            self.vary(&mut camera.elevation, -90.0, 90.0);
            self.vary(&mut camera.distance, 1.0, 40.0);
        }
        camera.shift = if self.heads() { self.point().truncate() } else { DVec2::ZERO };
        let (lines, observer) = (&mut s.lines, &mut s.observer);
        for angle in [
            &mut camera.fov,
            &mut camera.alpha,
            &mut camera.phi,
            &mut lines.feature_angle,
            &mut observer.azimuth,
            &mut observer.elevation,
        ] {
            self.vary(angle, 1.0, 90.0);
        }
        for number in [
            &mut camera.zoom,
            &mut observer.zoom,
            &mut lines.width,
            &mut lines.point_size,
            &mut s.explode,
            &mut s.eye_separation,
            &mut s.lighting.ambient_level,
        ] {
            self.vary(number, 0.1, 1.0);
        }
        for number in [
            &mut camera.near,
            &mut s.material.specular,
            &mut s.material.shininess,
            &mut s.material.opacity,
        ] {
            self.vary(number, 1e-3, 1.0);
        }
        self.vary(&mut camera.view_height, 1.0, 30.0);
        self.vary(&mut camera.far, 2.0, 1e20);
        let lighting = &mut s.lighting;
        for switch in [
            &mut s.cull,
            &mut s.tint_back_faces,
            &mut s.depth_cue,
            &mut s.materials,
            &mut s.caps,
            &mut s.grid,
            &mut s.axes,
            &mut s.vanishing_points,
            &mut s.dimensions,
            &mut lighting.ambient,
            &mut lighting.diffuse,
            &mut lighting.specular,
        ] {
            *switch = self.heads();
        }
        if self.heads() {
            lighting.lights = (0..self.pick(&[0, 1, 3])).map(|_| self.light()).collect();
        }
        (lines.edges, lines.color) = (self.pick(Edges::ALL), self.heads().then(|| self.color()));
        s.material.color = self.heads().then(|| self.color());
        s.section = self.heads().then(|| self.point().extend(-0.5).to_array());
        let (axis, step) = (self.pick(Axis::ALL), self.pick(&[None, Some(40.0 / 3.0)]));
        s.contours = self.heads().then_some(Contours { axis, step });
        s.hide = self.heads().then(|| "-a b".to_owned()).into_iter().collect();
        s.isolate = self.heads().then(|| "it's".to_owned()).into_iter().collect();
        s.transforms = (0..self.pick(&[0, 1, 4])).map(|_| self.transform()).collect();
        s.ruler = self.heads().then(|| [self.point(), self.point()]);
        s.protractor = self.heads().then(|| [self.point(), self.point(), self.point()]);
        s.flawed_edges = self.heads();
        if s.camera.up == DVec3::Y {
            s.camera.auto_up = self.pick(&[None, Some(false), Some(true)]);
        }
        if self.heads() {
            (s.lines.point_size, s.lines.auto_point_size) =
                (Scene::default().lines.point_size, true);
        }
        s
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(128))]

    #[test]
    fn command_of_any_scene_gives_back_that_scene_and_its_bytes(
        numbers in prop::collection::vec(0.0..1.0, 256)
    ) {
        let scene = Dice(numbers.into_iter()).scene();
        let again = parse(scene.to_arguments());
        prop_assert_eq!(&again, &scene);

        let text = b"v 0 0 0\nv 3 0 0\nv 0 3 0\nv 0 0 3\no it's\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\no -a b\nl 1 4\np 2\n";
        let model = Model::from_bytes("a.obj", text, &Default::default()).unwrap();
        let mut renderer = Renderer::new(Backend::Reference).unwrap();
        let [first, second] = [scene, again].map(|scene| renderer.render(&model, &scene).unwrap());
        prop_assert_eq!(first.rgba(), second.rgba());
    }
}

#[cfg(unix)]
#[test]
fn command_is_short_and_quoted_for_the_shell() {
    let scene =
        Scene { hide: vec!["it's".into()], background: Color::rgb(1, 2, 3), ..Scene::new(8, 6) };
    assert_eq!(
        scene.render_command(Some("-my part.obj".as_ref()), &["--backend".into(), "gpu".into()]),
        "rasterscope render './-my part.obj' --backend gpu --size 8x6 --background '#010203' \
         --projection perspective --azimuth 30 --elevation 20 --hide 'it'\\''s' -o view.png"
    );
    let command = scene.render_command(Some("it's\x1b[2J\n.obj".as_ref()), &[]);
    assert!(command.starts_with(r"rasterscope render $'it\'s\x1b[2J\n.obj' "), "{command}");
}

#[test]
fn flags_imply_the_projection_and_direction_that_they_need() {
    for (flags, projection, azimuth) in [
        ("--view isometric", Projection::Orthographic, 45.0),
        ("--view isometric --projection perspective", Projection::Perspective, 45.0),
        ("--view right", Projection::Perspective, 90.0),
        ("--view-height 2", Projection::Orthographic, 30.0),
        ("--projection cavalier", Projection::Cavalier, 0.0),
        ("--phi 120", Projection::Oblique, 0.0),
        ("--alpha 50 --azimuth -10", Projection::Oblique, -10.0),
    ] {
        let camera = parse(flags.split(' ')).camera;
        assert_eq!((camera.projection, camera.azimuth), (projection, azimuth), "{flags}");
    }
}

#[test]
fn flags_of_every_command_are_consistent() {
    crate::cli::Cli::command().debug_assert();
}

#[test]
fn command_keeps_the_light_of_a_preset_among_other_lights() {
    let mut scene = Scene::default();
    scene.set_look(Look::Studio);
    scene.lighting.lights.push(Light::new(LightKind::Point, DVec3::ONE));
    assert_eq!(parse(scene.to_arguments()), scene);
}

#[test]
fn flags_that_are_declared_are_all_listed_once() {
    let sorted_names = |flags: &[&'static Flag]| {
        let mut names: Vec<_> = flags.iter().map(|flag| flag.name).collect();
        names.sort_unstable();
        names
    };
    let declared = sorted_names(&[flags_of::<DrawFlags>(), flags_of::<Scene>()].concat());
    assert_eq!(sorted_names(request::flags()), declared, "an `after` names no flag");
    assert!(declared.windows(2).all(|pair| pair[0] != pair[1]));
}

/// The path of each value in a scene that is not an object.
fn fields(path: &str, value: &serde_json::Value) -> Vec<String> {
    match value.as_object() {
        Some(all) => {
            all.iter().flat_map(|(name, it)| fields(&format!("{path}/{name}"), it)).collect()
        }
        None => vec![path.to_owned()],
    }
}

#[test]
fn flags_reach_every_field_of_the_scene_and_commands_give_each_back() {
    let usual = serde_json::json!(Scene::default());
    let mut unreached = fields("", &usual);
    let uses = PICTURE_FLAGS.iter().map(|(usage, _)| *usage).chain(["--up auto"]);
    for usage in uses.filter(|usage| !usage.starts_with("--scene")) {
        let scene = parse(usage.split(' '));
        assert_eq!(parse(scene.to_arguments()), scene, "{usage}");
        let changed = serde_json::json!(scene);
        unreached.retain(|path| changed.pointer(path) == usual.pointer(path));
    }
    assert!(unreached.is_empty(), "no flag in the table sets {unreached:?}");
}
