//! The classic graphics pipeline in one file: triangles go in, and a picture comes out.
//!
//! `cargo run --example tiny_rasterizer [MODEL [TEXTURE.png]]` saves `tiny_rasterizer.png`. Its
//! columns have flat, Gouraud and Phong shading, and its rows a perspective, an orthographic and an
//! oblique projection. Try it with `models/crate.obj models/crate.png`.
//!
//! Read `draw` first. The steps that it calls follow in their order, each as a textbook has it, in
//! `f64` and with no thought for speed. Rasterscope itself only loads the model and saves the
//! picture. Since the two share no formula, its tests can hold it to what this file draws.

use std::ops::{Add, Mul, Range};

use glam::{DMat4, DVec2, DVec3, DVec4, IVec2, Vec2, dvec2, dvec3, ivec2};
use rasterscope::{Model, Picture, Triangle};

pub struct Scene<'a> {
    pub size: IVec2,
    pub camera: Camera,
    pub shading: Shading,
    pub lights: Vec<Light>,
    /// The light that comes from everywhere.
    pub ambient: f64,
    /// How bright a highlight is, and how small.
    pub specular: f64,
    pub shininess: f64,
    pub texture: Option<&'a Texture>,
    pub background: DVec3,
}

/// The whole pipeline. It gives each pixel, top row first, a colour in linear light and a depth:
/// those at one place in the pixel, `sample`. The centre is (0.5, 0.5).
pub fn draw(scene: &Scene, triangles: &[Triangle], sample: DVec2) -> Vec<(DVec3, f64)> {
    let (camera, size) = (&scene.camera, scene.size.as_dvec2());
    let clip_from_world = camera.clip_from_view(size.x / size.y) * camera.view_from_world();
    let mut pixels = vec![(scene.background, 1.0); scene.size.element_product() as usize];
    for triangle in triangles {
        let polygon = clip(transform(clip_from_world, triangle));
        // What is left is convex, so a fan of triangles fills it.
        for last in 2..polygon.len() {
            let corners = [0, last - 1, last].map(|at| device_from_clip(size, polygon[at]));
            for pixel in rasterize(&corners, scene.size, sample) {
                let place = pixel.as_dvec2() + sample;
                let depth = depth_at(&corners, place);
                // The z-buffer (Catmull, 1974): the nearest wins, and of equals the first.
                let (color, nearest) = &mut pixels[(pixel.y * scene.size.x + pixel.x) as usize];
                if depth < *nearest {
                    (*color, *nearest) = (shade(scene, triangle, &corners, place), depth);
                }
            }
        }
    }
    pixels
}

pub struct Camera {
    pub eye: DVec3,
    pub target: DVec3,
    pub projection: Projection,
    /// How much it shows from bottom to top, in the plane of the target.
    pub height: f64,
    /// From the near plane to the far one, as distances along its axis.
    pub range: Range<f64>,
}

#[derive(Clone, Copy)]
pub enum Projection {
    /// Along lines that meet in the eye.
    Perspective,
    /// Along parallel lines, square to the picture.
    Orthographic,
    /// Along parallel lines that slant. A unit of depth is drawn as this step in the picture: one
    /// of length 1 in a cavalier projection, and of length 1/2 in a cabinet projection.
    Oblique(DVec2),
}

fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}

impl Camera {
    /// In view space the eye is at the origin and looks along -z, with x to its right and y up.
    fn view_from_world(&self) -> DMat4 {
        let back = (self.eye - self.target).normalize();
        let right = DVec3::Y.cross(back).normalize();
        let up = back.cross(right);
        let row = |axis: DVec3| [axis.x, axis.y, axis.z, -axis.dot(self.eye)];
        from_rows([row(right), row(up), row(back), [0.0, 0.0, 0.0, 1.0]])
    }

    /// In clip space a point is in view if x, y and z all lie between -w and w.
    fn clip_from_view(&self, aspect: f64) -> DMat4 {
        let (n, f, d) = (self.range.start, self.range.end, self.eye.distance(self.target));
        let (x, y) = (2.0 / (self.height * aspect), 2.0 / self.height);
        let perspective = from_rows([
            [x * d, 0.0, 0.0, 0.0],
            [0.0, y * d, 0.0, 0.0],
            [0.0, 0.0, (f + n) / (n - f), 2.0 * f * n / (n - f)],
            [0.0, 0.0, -1.0, 0.0], // w is the depth, so dividing by it shrinks what is far.
        ]);
        let orthographic = from_rows([
            [x, 0.0, 0.0, 0.0],
            [0.0, y, 0.0, 0.0],
            [0.0, 0.0, 2.0 / (n - f), (f + n) / (n - f)],
            [0.0, 0.0, 0.0, 1.0],
        ]);
        // Slides each point by its depth behind the target, which is -z - d.
        let shear = |step: DVec2| {
            from_rows([
                [1.0, 0.0, -step.x, -step.x * d],
                [0.0, 1.0, -step.y, -step.y * d],
                [0.0, 0.0, 1.0, 0.0],
                [0.0, 0.0, 0.0, 1.0],
            ])
        };
        match self.projection {
            Projection::Perspective => perspective,
            Projection::Orthographic => orthographic,
            Projection::Oblique(step) => orthographic * shear(step),
        }
    }

    /// The unit direction from a point to the viewer, back along its line of projection.
    fn toward_eye(&self, position: DVec3) -> DVec3 {
        let world_from_view = self.view_from_world().inverse();
        let direction = match self.projection {
            Projection::Perspective => self.eye - position,
            Projection::Orthographic => self.eye - self.target,
            Projection::Oblique(step) => world_from_view.transform_vector3(step.extend(1.0)),
        };
        direction.normalize()
    }
}

/// A point of a triangle, in clip space. It is the sum of the triangle's corners times `weights`,
/// and so are its normal, its colour and all else.
#[derive(Clone, Copy)]
struct ClipPoint {
    position: DVec4,
    weights: DVec3,
}

fn transform(clip_from_world: DMat4, triangle: &Triangle) -> Vec<ClipPoint> {
    let positions = triangle.positions.map(|position| clip_from_world * position.extend(1.0));
    (0..3).map(|at| ClipPoint { position: positions[at], weights: DVec3::AXES[at] }).collect()
}

/// Cuts away what is out of view, one plane after another (Sutherland and Hodgman, 1974). This must
/// come before the division by w, which would mirror what is behind the eye into the picture.
fn clip(mut polygon: Vec<ClipPoint>) -> Vec<ClipPoint> {
    for axis in [DVec4::X, -DVec4::X, DVec4::Y, -DVec4::Y, DVec4::Z, -DVec4::Z] {
        // The first is w + x, the second w - x, and so on. Each is negative outside its plane.
        let distance = |point: ClipPoint| point.position.dot(DVec4::W + axis);
        // Always from the inside end, so that both triangles on an edge get just the same point.
        let crossing = |inside: ClipPoint, outside: ClipPoint| {
            let t = distance(inside) / (distance(inside) - distance(outside));
            let position = inside.position.lerp(outside.position, t);
            ClipPoint { position, weights: inside.weights.lerp(outside.weights, t) }
        };
        let mut kept = Vec::new();
        for (at, &from) in polygon.iter().enumerate() {
            let to = polygon[(at + 1) % polygon.len()];
            match (distance(from) >= 0.0, distance(to) >= 0.0) {
                (true, true) => kept.push(to),
                (true, false) => kept.push(crossing(from, to)),
                (false, true) => kept.extend([crossing(to, from), to]),
                (false, false) => {}
            }
        }
        polygon = kept;
    }
    polygon
}

/// A point on the screen. Its place counts pixels from the top left corner, so y points down.
#[derive(Clone, Copy)]
struct DevicePoint {
    place: DVec2,
    /// -1 on the near plane, and 1 on the far one.
    depth: f64,
    weights_over_w: DVec3,
}

/// The division by w, and then the viewport.
fn device_from_clip(size: DVec2, ClipPoint { position, weights }: ClipPoint) -> DevicePoint {
    let DVec4 { x, y, z, .. } = position / position.w;
    let place = dvec2(1.0 + x, 1.0 - y) / 2.0 * size;
    DevicePoint { place, depth: z, weights_over_w: weights / position.w }
}

/// The edge function (Pineda, 1988): twice the area of a triangle, if it runs clockwise as seen,
/// and else the negative of that. So its sign tells on which side of the edge `place` lies.
fn edge(from: DVec2, to: DVec2, place: DVec2) -> f64 {
    (from - place).perp_dot(to - place)
}

/// The fill rule. A sample just on an edge of a clockwise triangle belongs to it if that is a left
/// edge, which runs up, or a level top edge, which runs right. The neighbour has the same edge the
/// other way round, so exactly one of the two draws the sample.
fn is_inside(from: DVec2, to: DVec2, place: DVec2) -> bool {
    let is_top_left = to.y < from.y || (to.y == from.y && to.x > from.x);
    edge(from, to, place) > 0.0 || (edge(from, to, place) == 0.0 && is_top_left)
}

/// The pixels whose sample the triangle covers. Each pixel of its bounding box is tried.
fn rasterize(corners: &[DevicePoint; 3], size: IVec2, sample: DVec2) -> Vec<IVec2> {
    let [a, b, c] = corners.map(|corner| corner.place);
    let [a, b, c] = if edge(a, b, c) > 0.0 { [a, b, c] } else { [a, c, b] };
    let first = (a.min(b).min(c) - sample).floor().as_ivec2().max(IVec2::ZERO);
    let last = (a.max(b).max(c) - sample).ceil().as_ivec2().min(size - 1);
    let covers = |pixel: &IVec2| {
        let place = pixel.as_dvec2() + sample;
        is_inside(a, b, place) && is_inside(b, c, place) && is_inside(c, a, place)
    };
    let row = |y| (first.x..=last.x).map(move |x| ivec2(x, y));
    (first.y..=last.y).flat_map(row).filter(covers).collect()
}

/// Barycentric coordinates: each corner counts by the share of the area that lies across from it.
fn barycentrics(corners: &[DevicePoint; 3], place: DVec2) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner.place);
    dvec3(edge(b, c, place), edge(c, a, place), edge(a, b, place)) / edge(a, b, c)
}

fn weigh<T: Mul<f64, Output = T> + Add<Output = T>>(weights: DVec3, [a, b, c]: [T; 3]) -> T {
    a * weights.x + b * weights.y + c * weights.z
}

/// Whatever has been divided by w is linear on the screen, and depth has been.
fn depth_at(corners: &[DevicePoint; 3], place: DVec2) -> f64 {
    weigh(barycentrics(corners, place), corners.map(|corner| corner.depth))
}

/// Perspective-correct interpolation (Heckbert and Moreton, 1991). The weights are not linear on
/// the screen, but the weights over w are. They add up to 1/w, so dividing by their sum undoes it.
fn weights_at(corners: &[DevicePoint; 3], place: DVec2) -> DVec3 {
    let over_w = weigh(barycentrics(corners, place), corners.map(|corner| corner.weights_over_w));
    over_w / over_w.element_sum()
}

#[derive(Clone, Copy)]
pub enum Shading {
    Flat,
    Gouraud,
    Phong,
}

/// The colour of a triangle at a place on the screen.
fn shade(scene: &Scene, triangle: &Triangle, corners: &[DevicePoint; 3], place: DVec2) -> DVec3 {
    let (Triangle { positions, normals, .. }, weights) = (*triangle, weights_at(corners, place));
    let colors = triangle.colors.unwrap_or([[255; 4]; 3]).map(from_bytes);
    let mut color = weigh(weights, colors).map(decode_srgb);
    if let Some(texture) = scene.texture {
        let uvs = triangle.uvs.map(|uv| Vec2::from(uv).as_dvec2());
        let uv = |offset: DVec2| weigh(weights_at(corners, place + offset), uvs);
        let steps = [dvec2(0.5, 0.0), dvec2(0.0, 0.5)].map(|half| uv(half) - uv(-half));
        color *= texture.trilinear(uv(DVec2::ZERO), steps).map(decode_srgb);
    }

    // Both sides of a face are lit, so its normals are turned toward the side that is seen.
    let face_normal = (positions[1] - positions[0]).cross(positions[2] - positions[0]);
    let side = face_normal.dot(scene.camera.toward_eye(positions[0])).signum();
    let lit = |point, normal: DVec3| illuminate(scene, color, point, side * normal.normalize());
    match scene.shading {
        // Light the face's centre.
        Shading::Flat => lit(weigh(DVec3::splat(1.0 / 3.0), positions), face_normal),
        // Light the corners, and then interpolate (Gouraud, 1971).
        Shading::Gouraud => weigh(weights, [0, 1, 2].map(|at| lit(positions[at], normals[at]))),
        // Interpolate, and then light (Phong, 1975).
        Shading::Phong => lit(weigh(weights, positions), weigh(weights, normals)),
    }
}

pub struct Light {
    /// A point, with w = 1; or with w = 0, the direction toward a light that is infinitely far.
    pub position: DVec4,
    pub color: DVec3,
}

/// Phong's reflection model: an ambient term, and for each light a diffuse and a specular one.
fn illuminate(scene: &Scene, color: DVec3, position: DVec3, normal: DVec3) -> DVec3 {
    let to_eye = scene.camera.toward_eye(position);
    let mut sum = color * scene.ambient;
    for light in &scene.lights {
        let to_light = (light.position.truncate() - position * light.position.w).normalize();
        let cosine = normal.dot(to_light);
        if cosine > 0.0 {
            let reflected = 2.0 * cosine * normal - to_light;
            let highlight = reflected.dot(to_eye).max(0.0).powf(scene.shininess);
            sum += light.color * (color * cosine + scene.specular * highlight);
        }
    }
    sum
}

/// A square image in sRGB, whose side is a power of two. It repeats in both directions.
pub struct Texture {
    side: i32,
    texels: Vec<DVec3>,
    /// The next level of its mipmap (Williams, 1983): the same image at half the size.
    coarser: Option<Box<Texture>>,
}

impl Texture {
    /// Takes a picture of any size, and stretches it to the next such square.
    pub fn of(image: &Picture) -> Self {
        let (width, height) = (image.width(), image.height());
        let side = width.max(height).next_power_of_two();
        let pixel =
            |at: IVec2| image.pixel(at.x as u32 * width / side, at.y as u32 * height / side);
        Self::new(side as i32, &|at| from_bytes(pixel(at)))
    }

    fn new(side: i32, texel: &dyn Fn(IVec2) -> DVec3) -> Self {
        let texels = (0..side * side).map(|at| texel(ivec2(at % side, at / side))).collect();
        let mut texture = Self { side, texels, coarser: None };
        let mean_of_four = |at: IVec2| {
            let four = [ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(1, 1)];
            let light = four.map(|offset| texture.texel(2 * at + offset).map(decode_srgb));
            (light.iter().sum::<DVec3>() / 4.0).map(encode_srgb)
        };
        texture.coarser = (side > 1).then(|| Box::new(Self::new(side / 2, &mean_of_four)));
        texture
    }

    fn texel(&self, at: IVec2) -> DVec3 {
        self.texels[(at.y.rem_euclid(self.side) * self.side + at.x.rem_euclid(self.side)) as usize]
    }

    /// Blends the four texels around a point. v counts from the bottom, and rows from the top.
    fn bilinear(&self, uv: DVec2) -> DVec3 {
        let place = dvec2(uv.x, 1.0 - uv.y) * f64::from(self.side) - 0.5;
        let (first, t) = (place.floor().as_ivec2(), place - place.floor());
        let row = |left: IVec2| self.texel(left).lerp(self.texel(left + IVec2::X), t.x);
        row(first).lerp(row(first + IVec2::Y), t.y)
    }

    /// Blends the two levels whose texels are nearest in size to a pixel. `steps` is how much uv
    /// changes across the pixel, and down it.
    fn trilinear(&self, uv: DVec2, steps: [DVec2; 2]) -> DVec3 {
        let level = (steps[0].length().max(steps[1].length()) * f64::from(self.side)).log2();
        match &self.coarser {
            Some(coarser) if level >= 1.0 => coarser.trilinear(uv, steps),
            Some(coarser) if level > 0.0 => self.bilinear(uv).lerp(coarser.bilinear(uv), level),
            _ => self.bilinear(uv),
        }
    }
}

/// Light adds up only as it is. Files and screens hold it bent by the sRGB curve.
pub fn encode_srgb(light: f64) -> f64 {
    if light <= 0.0031308 { 12.92 * light } else { 1.055 * light.min(1.0).powf(1.0 / 2.4) - 0.055 }
}

pub fn decode_srgb(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn from_bytes([red, green, blue, _]: [u8; 4]) -> DVec3 {
    dvec3(red.into(), green.into(), blue.into()) / 255.0
}

pub fn to_bytes(light: DVec3) -> [u8; 4] {
    light.map(encode_srgb).extend(1.0).to_array().map(|value| (255.0 * value).round() as u8)
}

fn main() -> rasterscope::Result<()> {
    let mut paths = std::env::args().skip(1);
    let model = paths.next().map_or(Model::from_shape("torus:14".parse()?), Model::load)?;
    let texture = paths.next().map(Picture::load_png).transpose()?.as_ref().map(Texture::of);
    let (triangles, [low, high]) = (Vec::from_iter(model.triangles()), model.bounds());
    let (target, span) = (low.midpoint(high), low.distance(high));
    let lamp = target + span * dvec3(0.1, 0.6, 0.9);

    let mut rgba = Vec::new();
    for (projection, eye) in [
        (Projection::Perspective, target + span * dvec3(0.7, 0.6, 1.2)),
        (Projection::Orthographic, target + span * dvec3(0.7, 0.6, 1.2)),
        (Projection::Oblique(dvec2(0.35, 0.35)), target + span * dvec3(0.0, 0.0, 1.5)),
    ] {
        let scene = |shading| Scene {
            size: ivec2(320, 320),
            camera: Camera { eye, target, projection, height: span, range: span / 9.0..span * 3.0 },
            shading,
            lights: vec![Light { position: lamp.extend(1.0), color: DVec3::splat(0.7) }],
            ambient: 0.1,
            specular: 0.5,
            shininess: 40.0,
            texture: texture.as_ref(),
            background: dvec3(0.04, 0.05, 0.08),
        };
        let scenes = [Shading::Flat, Shading::Gouraud, Shading::Phong].map(scene);
        let pictures = scenes.map(|scene| draw(&scene, &triangles, dvec2(0.5, 0.5)));
        let row = |y: usize| pictures.iter().flat_map(move |pixels| &pixels[320 * y..][..320]);
        rgba.extend((0..320).flat_map(row).flat_map(|&(color, _)| to_bytes(color)));
    }
    Picture::from_rgba(3 * 320, 3 * 320, rgba)?.save_png("tiny_rasterizer.png")
}
