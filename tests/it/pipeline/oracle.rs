//! Holds `reference` to `examples/tiny_rasterizer.rs`, which shares no formula with it.
//!
//! No pixel is exempt. The oracle does not snap its corners, so it is drawn several times with its
//! sample moved a little, and each pixel must lie within the range that those pictures give.

#[expect(dead_code, reason = "its `main` is for people")]
#[path = "../../../examples/tiny_rasterizer.rs"]
mod tiny;

use std::ops::Range;

use rasterscope::color::Color;
use rasterscope::glam::{DVec2, DVec3, dvec3, ivec2};
use rasterscope::scene::{Camera, Light, LightKind, Projection, Shading};
use rasterscope::{Backend, MaterialData, MeshData, Model, Picture, Renderer, Scene, Triangle};

use crate::support::{model, pixels, repository};

/// In pixels. Snapping moves a corner by up to half of this, and the rest is for `f32`.
const SNAP: f64 = 1.0 / 256.0;
/// In 8-bit levels: each side rounds, and the product's sRGB curve is a polynomial.
const LEVELS: f64 = 1.0;
/// Of a distance: a few roundings of `f32`.
const DISTANCE: f64 = 4e-6;
/// No more pixels than this are described.
const MOST_STRAYS: usize = 20;

const PROJECTIONS: [Projection; 3] =
    [Projection::Perspective, Projection::Orthographic, Projection::Oblique];

/// A model, with the one image that all of it is textured with, if any.
struct Subject {
    model: Model,
    texture: Option<tiny::Texture>,
}

/// A white, glossy material under a warm point light and a cool directional one.
fn scene_from(eye: DVec3, target: DVec3, [near, far]: [f64; 2]) -> Scene {
    let mut scene = Scene::new(97, 71);
    (scene.samples, scene.camera) = (1, Camera::looking_at(eye, target));
    (scene.camera.near, scene.camera.far, scene.camera.fov) = (Some(near), Some(far), 50.0);
    (scene.camera.alpha, scene.camera.phi) = (55.0, 35.0);
    (scene.material.specular, scene.material.shininess) = (Some(0.4), Some(20.0));
    let mut lamp = Light::new(LightKind::Point, eye + dvec3(-0.5, 0.3, 0.1) * eye.distance(target));
    let mut sun = Light::new(LightKind::Directional, [1.0, 0.6, -0.2]);
    (lamp.color, sun.color) = (Color::rgb(210, 190, 150), Color::rgb(90, 120, 170));
    scene.lighting.lights = vec![lamp, sun];
    scene
}

fn linear(color: Color) -> DVec3 {
    DVec3::from_slice(&color.to_bytes().map(|byte| tiny::decode_srgb(f64::from(byte) / 255.0)))
}

/// The same scene in the oracle's terms, as the manual defines them.
fn translate<'a>(subject: &'a Subject, scene: &Scene) -> tiny::Scene<'a> {
    let Camera { projection, fov, view_height, alpha, phi, .. } = scene.camera;
    let (eye, target) = (scene.camera.eye.unwrap(), scene.camera.target.unwrap());
    let step = DVec2::from_angle(phi.to_radians()) / alpha.to_radians().tan();
    let light = |light: &Light| tiny::Light {
        position: light.position.extend(f64::from(light.kind == LightKind::Point)),
        color: linear(light.color),
    };
    tiny::Scene {
        size: ivec2(scene.size[0] as i32, scene.size[1] as i32),
        camera: tiny::Camera {
            eye,
            target,
            projection: match projection {
                Projection::Perspective => tiny::Projection::Perspective,
                Projection::Orthographic => tiny::Projection::Orthographic,
                _ => tiny::Projection::Oblique(step),
            },
            height: view_height
                .unwrap_or(2.0 * eye.distance(target) * (fov / 2.0).to_radians().tan()),
            range: scene.camera.near.unwrap()..scene.camera.far.unwrap(),
        },
        shading: match scene.shading {
            Shading::Flat => tiny::Shading::Flat,
            Shading::Gouraud => tiny::Shading::Gouraud,
            _ => tiny::Shading::Phong,
        },
        lights: scene.lighting.lights.iter().map(light).collect(),
        ambient: scene.lighting.ambient_level,
        specular: scene.material.specular.unwrap(),
        shininess: scene.material.shininess.unwrap(),
        texture: subject.texture.as_ref(),
        background: linear(scene.background),
    }
}

/// What the oracle sees at some offsets from each pixel's centre.
struct Oracle<'a> {
    scene: tiny::Scene<'a>,
    offsets: Vec<DVec2>,
    /// For each pixel, the least and the greatest of its red, green, blue and distance.
    ranges: Vec<[[f64; 2]; 4]>,
}

impl<'a> Oracle<'a> {
    fn new(subject: &'a Subject, scene: &Scene, offsets: Vec<DVec2>) -> Self {
        let mut oracle = Self { scene: translate(subject, scene), offsets, ranges: Vec::new() };
        oracle.ranges = oracle.ranges_of(&Vec::from_iter(subject.model.triangles()));
        // From here on it draws only planes, which must not end where the picture's are cut.
        let Range { start: near, end: far } = oracle.scene.camera.range;
        oracle.scene.camera.range = near / 2.0..far * 2.0;
        oracle
    }

    fn ranges_of(&self, triangles: &[Triangle]) -> Vec<[[f64; 2]; 4]> {
        let Range { start: near, end: far } = self.scene.camera.range;
        let distance = |depth: f64| match self.scene.camera.projection {
            _ if depth == 1.0 => f64::INFINITY,
            tiny::Projection::Perspective => 2.0 * near * far / (far + near - depth * (far - near)),
            _ => near + (far - near) * (depth + 1.0) / 2.0,
        };
        let mut ranges =
            vec![[[f64::INFINITY, 0.0]; 4]; self.scene.size.element_product() as usize];
        for &offset in &self.offsets {
            let drawn = tiny::draw(&self.scene, triangles, offset + 0.5);
            for (range, (color, depth)) in ranges.iter_mut().zip(drawn) {
                let [red, green, blue, _] = tiny::to_bytes(color).map(f64::from);
                for ([low, high], value) in
                    range.iter_mut().zip([red, green, blue, distance(depth)])
                {
                    (*low, *high) = (low.min(value), high.max(value));
                }
            }
        }
        ranges
    }

    /// Describes each pixel of `reference`'s picture that lies outside its ranges.
    fn strays(&self, model: &Model, scene: &Scene) -> Vec<String> {
        let picture =
            Renderer::new(Backend::Reference).unwrap().render_detailed(model, scene).unwrap();
        let mut strays = Vec::new();
        for (index, (x, y)) in pixels(&picture).enumerate() {
            let [colors @ .., distances] = self.ranges[index];
            let color = picture.pixel(x, y);
            let distance = picture.distance(x, y).map_or(f64::INFINITY, f64::from);
            let is_near = |[low, high]: [f64; 2]| {
                (low * (1.0 - DISTANCE)..=high * (1.0 + DISTANCE)).contains(&distance)
            };
            // At an edge the offsets find only a part of a triangle's distances, and its plane has all.
            let is_on_plane = |number: u32| {
                let mut larger = model.triangle(number).unwrap();
                let sum: DVec3 = larger.positions.iter().sum();
                larger.positions = larger.positions.map(|corner| 4.0 * corner - sum);
                let [low, high] = self.ranges_of(&[larger])[index][3];
                is_near([low, high]) && low <= distances[1] && distances[0] <= high
            };
            let holds = |([low, high], byte): ([f64; 2], u8)| {
                (low - LEVELS..=high + LEVELS).contains(&byte.into())
            };
            if !colors.into_iter().zip(color).all(holds)
                || !(is_near(distances) || picture.triangle(x, y).is_some_and(is_on_plane))
            {
                strays.push(format!(
                    "{x},{y} is {color:?} at {distance}, not {colors:?} at {distances:?}"
                ));
            }
            if strays.len() == MOST_STRAYS {
                break;
            }
        }
        strays
    }
}

/// A square grid of offsets, with `steps` on each side of the middle one.
fn grid(radius: f64, steps: i32) -> Vec<DVec2> {
    let row = move |y| (-steps..=steps).map(move |x| ivec2(x, y).as_dvec2() / f64::from(steps));
    (-steps..=steps).flat_map(row).map(|offset| offset * radius).collect()
}

#[track_caller]
fn assert_within(subject: &Subject, scene: &Scene, offsets: Vec<DVec2>) {
    let oracle = Oracle::new(subject, scene, offsets);
    let what = format!("{}, {}", scene.shading, scene.camera.projection);
    let covered = oracle.ranges.iter().filter(|range| range[3][1].is_finite()).count();
    assert!(covered > oracle.ranges.len() / 10, "{what}: only {covered} pixels show the model");
    let strays = oracle.strays(&subject.model, scene);
    assert!(strays.is_empty(), "{what}: {strays:#?}");
}

#[track_caller]
fn assert_within_in_every_mode(subject: &Subject, scene: &Scene) {
    for (&shading, projection) in Shading::ALL.iter().flat_map(|it| PROJECTIONS.map(|to| (it, to)))
    {
        let scene =
            scene.with(|scene| (scene.shading, scene.camera.projection) = (shading, projection));
        assert_within(subject, &scene, grid(SNAP, 1));
    }
}

/// A model of the project's in plain white.
fn white(name: &str) -> Subject {
    let triangles = Vec::from_iter(model(name).triangles());
    let corners =
        Vec::from_iter((0..3 * triangles.len() as u32).step_by(3).map(|at| [at, at + 1, at + 2]));
    let positions = triangles.iter().flat_map(|it| it.positions.map(|corner| corner.to_array()));
    let mut mesh = MeshData::new(Vec::from_iter(positions), corners);
    mesh.normals
        .extend(triangles.iter().flat_map(|it| it.normals.map(|to| to.as_vec3().to_array())));
    with_image(mesh, None)
}

fn with_image(mut mesh: MeshData, image: Option<Picture>) -> Subject {
    let (mut material, texture) = (MaterialData::default(), image.as_ref().map(tiny::Texture::of));
    material.texture = image;
    mesh.material = Some(material);
    Subject { model: Model::from_mesh(&mesh).unwrap(), texture }
}

fn planks() -> Picture {
    Picture::load_png(repository("models/crate.png")).unwrap()
}

/// The square from -1 to 1 in x and z, cut into strips along z. Its texture repeats `repeats` times,
/// and its vertex colours run from red to blue along the strips.
fn floor(strips: u32, repeats: f32) -> MeshData {
    let mut mesh = MeshData::default();
    for strip in 0..=strips {
        let u = strip as f32 / strips as f32;
        mesh.positions.extend([1.0, -1.0].map(|z| [2.0 * f64::from(u) - 1.0, 0.0, z]));
        mesh.uvs.extend([[u * repeats, 0.0], [u * repeats, repeats]]);
        mesh.colors.extend([[255, 200, 120, 255], [120, 200, 255, 255]]);
    }
    let halves = |at: u32| [[at, at + 2, at + 3], [at, at + 3, at + 1]];
    mesh.triangles.extend((0..strips).flat_map(|strip| halves(2 * strip)));
    mesh
}

#[test]
fn oracle_agrees_on_a_smooth_model_that_hides_itself() {
    let knot = white("knot");
    let [low, high] = knot.model.bounds();
    let (target, span) = (low.midpoint(high), low.distance(high));
    let scene = scene_from(target + span * dvec3(0.4, 0.3, 0.7), target, [0.1 * span, 3.0 * span]);
    assert_within_in_every_mode(&knot, &scene);
}

#[test]
fn oracle_agrees_among_triangles_that_cross_each_other_and_all_six_planes() {
    // Square multiples of three irrational numbers scatter as if at random.
    let scatter = |at: u32| (dvec3(2.0, 3.0, 5.0).map(f64::sqrt) * f64::from(at * at)).fract();
    let mut mesh = MeshData::default();
    for first in (0..120).step_by(3) {
        let [a, b, c] = [0, 1, 2].map(|at| 5.0 * scatter(first + at) - 2.5);
        let normal = (b - a).cross(c - a).normalize();
        for (at, position) in (first..).zip([a, b, c]) {
            mesh.positions.push(position.to_array());
            mesh.normals.push((normal + scatter(at + 200) - 0.5).as_vec3().to_array());
            mesh.colors.push(tiny::to_bytes(scatter(at + 400)));
        }
        mesh.triangles.push([first, first + 1, first + 2]);
    }
    let scene = scene_from(dvec3(0.53, 0.91, 1.37), dvec3(-0.4, 0.1, -0.3), [0.7, 1.3]);
    assert_within_in_every_mode(&with_image(mesh, None), &scene);
}

#[test]
fn oracle_agrees_on_a_textured_floor_that_runs_from_behind_the_eye_into_the_distance() {
    let scene = scene_from(dvec3(0.11, 0.17, 0.63), dvec3(-0.1, 0.0, 0.2), [0.01, 5.0]);
    for repeats in [0.3, 3.0] {
        assert_within_in_every_mode(&with_image(floor(1, repeats), Some(planks())), &scene);
    }
}

#[test]
fn oracle_agrees_on_the_fill_rule_where_every_edge_runs_through_pixel_centres() {
    // Seen from the front, a unit is a pixel, and every number is exact in both programs.
    let mut mesh = MeshData::default();
    let rim = [[-6, -6], [0, -6], [6, -6], [6, 0], [6, 6], [0, 6], [-6, 6], [-6, 0]];
    for side in 0..8 {
        let corners = [[0, 0], rim[side], rim[(side + 1) % 8]];
        mesh.positions.extend(corners.map(|[x, y]| [f64::from(x) + 0.5, f64::from(y) + 0.5, 0.0]));
        mesh.colors.extend([[30 * side as u8, 255 - 30 * side as u8, 0, 255]; 3]);
        // Every other triangle faces away.
        mesh.triangles.push([0, 1 + side % 2, 2 - side % 2].map(|at| (3 * side + at) as u32));
    }
    let subject = with_image(mesh, None);
    let mut scene = scene_from(dvec3(0.0, 0.0, 8.0), DVec3::ZERO, [4.0, 12.0]);
    (scene.size, scene.camera.projection) = ([16, 16], Projection::Orthographic);
    scene.camera.view_height = Some(16.0);
    assert_within(&subject, &scene, vec![DVec2::ZERO]);
}

/// With four samples, a triangle is shaded up to a pixel from the centre, and its distance is taken at
/// a sample.
#[test]
fn oracle_bounds_the_colours_of_thin_triangles_with_four_samples() {
    let mut scene = scene_from(dvec3(0.9, 1.3, 1.1), DVec3::ZERO, [0.5, 5.0]);
    (scene.size, scene.samples) = ([61, 47], 4);
    let stripes = (0..64).flat_map(|at| [[20, 20, 20, 255], [255; 4]][at / 32]).collect();
    let stripes = Picture::from_rgba(8, 8, stripes).unwrap();
    let whole = with_image(floor(1, 1.0), Some(stripes.clone()));
    let mut offsets = grid(1.0, 4);
    for sample in [[-1.0, -3.0], [3.0, -1.0], [-3.0, 1.0], [1.0, 3.0]] {
        offsets.extend(grid(SNAP, 1).iter().map(|snap| snap + DVec2::from(sample) / 8.0));
    }
    for projection in PROJECTIONS {
        let scene = scene.with(|scene| scene.camera.projection = projection);
        let oracle = Oracle::new(&whole, &scene, offsets.clone());
        for strips in [1, 40, 700] {
            let cut = with_image(floor(strips, 1.0), Some(stripes.clone()));
            assert_eq!(
                oracle.strays(&cut.model, &scene).first(),
                None,
                "{strips} strips, {projection}"
            );
        }
    }
}

#[test]
fn oracle_tells_each_of_its_modes_from_the_others() {
    let subject = with_image(floor(1, 3.0), Some(planks()));
    let scene = scene_from(dvec3(0.9, 1.3, 1.1), DVec3::ZERO, [0.5, 5.0]);
    let oracle = Oracle::new(&subject, &scene, grid(SNAP, 1));
    let changes: [fn(&mut Scene); 5] = [
        |scene| scene.shading = Shading::Gouraud,
        |scene| scene.camera.projection = Projection::Orthographic,
        |scene| scene.camera.fov += 0.05,
        |scene| scene.camera.near = Some(1.5),
        |scene| scene.material.shininess = Some(17.0),
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let found = oracle.strays(&subject.model, &scene.with(change));
        assert_eq!(found.len(), MOST_STRAYS, "change {number}");
    }
}

#[test]
fn oracle_is_short_enough_to_read() {
    assert!(include_str!("../../../examples/tiny_rasterizer.rs").lines().count() <= 400);
}
