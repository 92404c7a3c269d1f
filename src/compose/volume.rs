//! The camera's view volume from outside, and what clipping does to the model. The verdicts and
//! the polygons come from the pipeline's own stages.

use std::sync::Arc;

use glam::{DVec2, DVec3, DVec4};

use super::Composer;
use super::sketch::{Marks, TEXT_HEIGHT, box_edges};
use super::styles::{self, HIGHLIGHT, Rgb};
use crate::color::Color;
use crate::frame::{Draw, Frame, Material, Placement, Shape};
use crate::model::Mesh;
use crate::scene::Viewport;
use crate::stages::classic::clip::{PLANE_NAMES, clip, outcode};
use crate::stages::classic::transform::{ClipPoint, clip_from_model};
use crate::stages::math::V3;

/// A triangle's verdict is one of these, or the first plane that all its corners lie outside.
const INSIDE: usize = 6;
const CLIPPED: usize = 7;
/// The bits of the six planes of the view volume; the next is the section's.
const VOLUME_BITS: i32 = 0b11_1111;

/// From Okabe and Ito's palette, which colour-blind people can tell apart.
const VERDICT_COLORS: [[u8; 3]; 8] = [
    [86, 180, 233],
    [0, 114, 178],
    [0, 158, 115],
    [150, 205, 130],
    [213, 94, 0],
    [204, 121, 167],
    [215, 215, 215],
    [150, 120, 60],
];

impl Composer<'_> {
    /// `seen` is the camera that is looked at, and `frame` what it draws.
    pub(super) fn add_view_volume(&mut self, seen: &Viewport, frame: &Frame, marks: &mut Marks) {
        let instances = self.arranged.instances();
        for (source, instance) in instances.iter().enumerate() {
            self.add_for(source, &instance.prototype.mesh, Shape::Triangles, Vec::new());
        }
        let (mut found, mut outlines) = ([false; 8], Vec::new());
        for (source, seen) in frame.instances[..instances.len()].iter().enumerate() {
            self.add_by_verdict(source, &seen.placement, &mut found, &mut outlines);
        }

        // The frame's clip space differs from the viewport's only by a common factor.
        let world_from_clip = (seen.clip_from_view() * seen.view_from_world()).inverse();
        let to_world = |point: ClipPoint<f32>| {
            let point =
                world_from_clip * DVec4::from([point.x, point.y, point.z, point.w].map(f64::from));
            point.truncate() / point.w
        };
        let bold = |color: Rgb| styles::line(color, (1.5 * marks.scale).min(16.0), 0);
        self.add_lines(outlines.into_iter().map(|ends| ends.map(to_world)), bold(HIGHLIGHT));

        let (ink, corners) = (self.ink(1.0), seen.corners());
        self.add_lines((0..3).flat_map(|axis| box_edges(&corners, axis)), bold(ink));
        if seen.perspective {
            let rays = corners[..4].iter().map(|&corner| -> [DVec3; 2] { [seen.eye, corner] });
            self.add_lines(rays, Material::plain(self.ink(0.45)));
            if let Some(eye) = self.viewport.project(seen.eye) {
                marks.dot(eye, 5.0, ink);
            }
        }
        self.mark_legend(marks, found);
    }

    /// Adds one of the model's instances in the colours of its verdicts under `seen`, and notes
    /// in `found` which those are.
    fn add_by_verdict(
        &mut self,
        source: usize,
        seen: &Placement,
        found: &mut [bool; 8],
        outlines: &mut Vec<[ClipPoint<f32>; 2]>,
    ) {
        let instance = &self.arranged.instances()[source];
        let (mesh, runs) = (&instance.prototype.mesh, &instance.prototype.triangle_runs);
        let (mut triangles, mut draws) = (Vec::new(), Vec::new());
        for part in self.draws(Some(instance), runs, |_, _| 0) {
            let sorted = sort_by_verdict(mesh, &part, seen, outlines).into_iter().enumerate();
            for (verdict, alike) in sorted.filter(|(_, all)| !all.is_empty()) {
                let material = self.add_material(styles::matte(srgb(VERDICT_COLORS[verdict])));
                let (first, count) = (triangles.len() as u32, alike.len() as u32);
                draws.push(Draw { material, first, count, ..part });
                triangles.extend(alike);
                found[verdict] = true;
            }
        }
        // Most of a large model's instances have one verdict, and need no mesh of their own.
        if triangles == mesh.triangles {
            self.add_for(source, mesh, Shape::Triangles, draws);
        } else {
            let sorted = Mesh { vertices: mesh.vertices.clone(), triangles, ..Mesh::default() };
            self.add_for(source, &Arc::new(sorted), Shape::Triangles, draws);
        }
    }

    /// One row for what is drawn, and one for the planes that reject something.
    fn mark_legend(&self, marks: &mut Marks, found: [bool; 8]) {
        let ink = self.ink(1.0);
        let ([low, high], step) = (self.corners(), 1.8 * TEXT_HEIGHT * marks.scale);
        let entry = |name, verdict: usize| found[verdict].then_some((name, Some(verdict)));
        let drawn = [entry("inside", INSIDE), entry("clipped", CLIPPED)];
        let mut rejected = vec![found[..INSIDE].contains(&true).then_some(("outside", None))];
        rejected.extend((0..INSIDE).map(|plane| entry(PLANE_NAMES[plane], plane)));

        let mut at = low;
        for row in [&drawn[..], &rejected] {
            at = DVec2::new(low.x + step / 2.0, at.y + step);
            for &(name, verdict) in row.iter().flatten() {
                let half_width = marks.half_size(name).x;
                if at.x + step + 2.0 * half_width > high.x {
                    at = DVec2::new(low.x + step / 2.0, at.y + step);
                }
                if let Some(verdict) = verdict {
                    marks.dot(at + DVec2::X * step / 3.0, 6.0, srgb(VERDICT_COLORS[verdict]));
                    at.x += step * 0.9;
                }
                marks.text(name, at + DVec2::X * half_width, ink);
                at.x += 2.0 * half_width + step * 0.7;
            }
        }
    }
}

fn srgb([red, green, blue]: [u8; 3]) -> Rgb {
    styles::linear(Color::rgb(red, green, blue))
}

/// Sorts a draw's triangles, and collects the sides of the polygons that clipping makes of them.
fn sort_by_verdict(
    mesh: &Mesh,
    draw: &Draw,
    placement: &Placement,
    outlines: &mut Vec<[ClipPoint<f32>; 2]>,
) -> [Vec<[u32; 3]>; 8] {
    let mut sorted: [Vec<[u32; 3]>; 8] = Default::default();
    for &triangle in &mesh.triangles[draw.first as usize..][..draw.count as usize] {
        let corners = triangle.map(|vertex| {
            let [x, y, z] = std::array::from_fn(|k| {
                mesh.vertices[vertex as usize].position[k] + draw.offset[k]
            });
            clip_from_model(placement, V3::new(x, y, z))
        });
        let [a, b, c] = corners.each_ref().map(|corner| outcode(corner) & VOLUME_BITS);
        let verdict = match (a | b | c, a & b & c) {
            (0, _) => INSIDE,
            (_, 0) => CLIPPED,
            (_, shared) => shared.trailing_zeros() as usize,
        };
        sorted[verdict].push(triangle);
        if verdict == CLIPPED {
            let polygon = clip(&corners);
            let ends = polygon.corners().iter().zip(polygon.corners().iter().cycle().skip(1));
            outlines.extend(ends.map(|(&start, &end)| [start, end]));
        }
    }
    sorted
}
