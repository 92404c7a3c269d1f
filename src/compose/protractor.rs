//! Draws the angle between two lines that meet at a point.

use glam::{DVec2, DVec3};

use super::Composer;
use super::sketch::Marks;
use super::styles::HIGHLIGHT;
use crate::angle::{between, sin_cos};
use crate::frame::Material;
use crate::scene::short_number;

/// The arc's radius, as a share of the shorter leg.
const ARC_RADIUS: f64 = 0.3;
const ARC_PIECES: u32 = 24;

impl Composer<'_> {
    pub(super) fn mark_protractor(
        &mut self,
        marks: &mut Marks,
        points @ [from, apex, to]: [DVec3; 3],
    ) {
        let material = marks.measuring_line();
        self.add_lines([[apex, from], [apex, to]], material);
        let seen = points.map(|point| self.viewport.project(point));
        seen.into_iter().flatten().for_each(|point| marks.dot(point, 5.0, HIGHLIGHT));
        let Some(degrees) = between(points) else { return };

        let (first, second) = (from - apex, to - apex);
        let along = first.normalize();
        // Legs in one line have no plane of their own, so the arc faces the viewer.
        let across = second.reject_from_normalized(along);
        let in_line = across.length() < 1e-9 * second.length();
        let across = if in_line { self.viewport.axes.z_axis.cross(along) } else { across }
            .normalize_or_zero();
        let radius = ARC_RADIUS * first.length().min(second.length());
        let on_arc = |piece: u32| {
            let (sin, cos) = sin_cos(degrees * f64::from(piece) / f64::from(ARC_PIECES));
            apex + (along * cos + across * sin) * radius
        };
        let arc = (0..ARC_PIECES).map(|piece| [on_arc(piece), on_arc(piece + 1)]);
        self.add_lines(arc, Material { width: material.width * 0.75, ..material });

        let Some((apex, middle)) = seen[1].zip(self.viewport.project(on_arc(ARC_PIECES / 2)))
        else {
            return;
        };
        let outward = (middle - apex).normalize_or(DVec2::NEG_Y);
        self.label_beside(marks, &format!("{}°", short_number(degrees)), middle, outward, 9.0);
    }
}
