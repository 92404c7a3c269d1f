//! Small drawings that explain the model: lines in the world, and marks and words on the screen.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::styles::{self, Rgb};
use super::{Composer, lettering};
use crate::frame::{Draw, Material, OVERLAY, Placement, Shape, TRANSPARENT};
use crate::model::{Mesh, Vertex, safe_f32};

/// The height of a capital letter, in the units of [`Marks::scale`].
pub(super) const TEXT_HEIGHT: f64 = 10.0;

/// How far forward a mark on the screen lies.
#[derive(Clone, Copy)]
pub(super) enum Level {
    BehindModel,
    /// The rim around lines and text that have one.
    Outline,
    Lines,
    /// The plain patch under a text.
    Plate,
    Text,
}

/// Flat shapes at positions in pixels of the picture. They are triangles, which unlike strokes
/// keep exactly the depth that they are given.
pub(super) struct Marks {
    /// Pixels for one unit of size: more than one in a large picture.
    pub scale: f64,
    paper: Rgb,
    vertices: Vec<Vertex>,
    /// The colour of each run of quadrilaterals, and their number.
    runs: Vec<(Rgb, u32)>,
}

impl Marks {
    pub(super) fn line(&mut self, [start, end]: [DVec2; 2], width: f64, color: Rgb, level: Level) {
        let along = (end - start).normalize_or(DVec2::X) * (width * self.scale / 2.0);
        let (start, end, across) = (start - along, end + along, along.perp());
        self.quad([start + across, end + across, end - across, start - across], color, level);
    }

    pub(super) fn dot(&mut self, center: DVec2, radius: f64, color: Rgb) {
        let corners = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        self.quad(corners.map(|corner| center + corner * radius * self.scale), color, Level::Lines);
    }

    /// The material of the ruler and the protractor.
    pub(super) fn measuring_line(&self) -> Material {
        styles::line(styles::HIGHLIGHT, (2.0 * self.scale).min(16.0), OVERLAY | TRANSPARENT)
    }

    /// Half the width and height of a text, in pixels.
    pub(super) fn half_size(&self, text: &str) -> DVec2 {
        DVec2::new(lettering::width(text), 1.0) * (TEXT_HEIGHT * self.scale / 2.0)
    }

    pub(super) fn text(&mut self, text: &str, center: DVec2, color: Rgb) {
        self.letters(text, center, 1.25, color, Level::Text);
    }

    /// A text in lines of the given width.
    pub(super) fn letters(
        &mut self,
        text: &str,
        center: DVec2,
        width: f64,
        color: Rgb,
        level: Level,
    ) {
        // On pixel centres, upright and level lines are sharp.
        let corner = (center - self.half_size(text)).floor() + 0.5;
        let height = TEXT_HEIGHT * self.scale;
        for line in lettering::lines(text) {
            self.line(line.map(|point| corner + point * height), width, color, level);
        }
    }

    /// A text on a patch of background, so that it can be read over anything.
    pub(super) fn label(&mut self, text: &str, center: DVec2, color: Rgb) {
        let half = self.half_size(text) + 4.0 * self.scale;
        let corners = [half, DVec2::new(-half.x, half.y), -half, DVec2::new(half.x, -half.y)];
        self.quad(corners.map(|corner| (center + corner).round()), self.paper, Level::Plate);
        self.text(text, center, color);
    }

    fn quad(&mut self, corners: [DVec2; 4], color: Rgb, level: Level) {
        // The depths of one level differ a little too, so that later marks cover earlier ones on
        // hardware that does not break ties as we do.
        let order = self.runs.len().min(400) as f64 * 1e-6;
        let depth = match level {
            Level::BehindModel => 1e-9 + order * 1e-4,
            Level::Outline => 0.997 + order,
            Level::Lines => 0.998 + order,
            Level::Plate => 0.9985,
            Level::Text => 0.999 + order,
        };
        self.vertices.extend(corners.map(|corner| vertex(corner.extend(depth))));
        match self.runs.last_mut() {
            Some((last, count)) if *last == color => *count += 1,
            _ => self.runs.push((color, 1)),
        }
    }
}

impl Composer<'_> {
    pub(super) fn marks(&self) -> Marks {
        let scale = (f64::from(self.scene.size[0].min(self.scene.size[1])) / 720.0)
            .max(self.scene.label_scale);
        Marks { scale, paper: styles::paper(self.scene), vertices: Vec::new(), runs: Vec::new() }
    }

    pub(super) fn add_marks(&mut self, marks: Marks) {
        if marks.runs.is_empty() {
            return;
        }
        let mut draws = Vec::new();
        let mut first = 0;
        for (color, quads) in marks.runs {
            let material = self.add_material(Material::plain(color));
            draws.push(Draw { material, first, count: 2 * quads, ..Draw::default() });
            first += 2 * quads;
        }

        let half = self.viewport.half_size();
        let clip_from_pixel =
            DMat4::from_diagonal(DVec4::new(1.0 / half.x, -1.0 / half.y, 1.0, 1.0))
                * DMat4::from_translation(-self.viewport.middle().extend(0.0));
        let placement = Placement::new(clip_from_pixel, DMat4::IDENTITY, None);
        self.add(&quad_mesh(marks.vertices), Shape::Triangles, placement, draws);
    }

    /// Adds lines between points of the world.
    pub(super) fn add_lines(
        &mut self,
        lines: impl IntoIterator<Item = [DVec3; 2]>,
        material: Material,
    ) {
        let (center, unit) = (self.arranged.center(), self.arranged.unit);
        let mesh = line_mesh(lines.into_iter().map(|ends| ends.map(|end| (end - center) / unit)));
        let world_from_mesh =
            DMat4::from_translation(center) * DMat4::from_scale(DVec3::splat(unit));
        let count = mesh.strokes.len() as u32;
        if count > 0 {
            let draw = Draw { material: self.add_material(material), count, ..Draw::default() };
            let placement = self.place(world_from_mesh, None);
            self.add(&Arc::new(mesh), Shape::Strokes, placement, vec![draw]);
        }
    }
}

/// Loose quadrilaterals, each with its own four vertices.
pub(super) fn quad_mesh(vertices: Vec<Vertex>) -> Arc<Mesh> {
    let halves = |v: u32| [[v, v + 1, v + 2], [v, v + 2, v + 3]];
    let triangles = (0..vertices.len() as u32).step_by(4).flat_map(halves).collect();
    Arc::new(Mesh { vertices: Arc::new(vertices), triangles, ..Mesh::default() })
}

/// Loose lines, each with its own two vertices.
pub(super) fn line_mesh(lines: impl IntoIterator<Item = [DVec3; 2]>) -> Mesh {
    let vertices: Vec<Vertex> = lines.into_iter().flatten().map(vertex).collect();
    let strokes = (0..vertices.len() as u32).step_by(2).map(|v| [v, v + 1, v, v]).collect();
    Mesh { vertices: Arc::new(vertices), strokes, ..Mesh::default() }
}

/// The four edges of a box that run along `axis`. `corners` are in the order of `box_corners`.
pub(super) fn box_edges(corners: &[DVec3; 8], axis: usize) -> impl Iterator<Item = [DVec3; 2]> {
    (0..8)
        .filter(move |low| low >> axis & 1 == 0)
        .map(move |low| [corners[low], corners[low | 1 << axis]])
}

pub(super) fn vertex(position: DVec3) -> Vertex {
    Vertex { position: position.to_array().map(safe_f32), normal: [0.0, 0.0, 1.0], uv: [0.0; 2] }
}
