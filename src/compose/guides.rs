//! What helps to read a picture: axes, vanishing points, dimensions, the ruler and pane titles.

use glam::{DVec2, DVec3};

use super::Composer;
use super::sketch::{Level, Marks, TEXT_HEIGHT, box_edges};
use super::styles::{self, AXIS_COLORS, HIGHLIGHT};
use crate::frame::Material;
use crate::scene::{Axis, Role, box_corners, short_number};

/// Nearly black, since the axes' own colours are light.
const OUTLINE: styles::Rgb = [0.008; 3];

impl Composer<'_> {
    pub(super) fn add_guides(&mut self, mut marks: Marks) {
        let scene = self.scene;
        if scene.grid {
            self.add_grid();
        }
        let converging = self.viewport.perspective && self.viewport.role != Role::Observer;
        let vanishing_points = scene.vanishing_points && converging;
        if vanishing_points || scene.dimensions {
            let corners = box_corners(self.arranged.bounds);
            let edges = (0..3).flat_map(|axis| box_edges(&corners, axis));
            self.add_lines(edges, Material::plain(self.ink(0.5)));
        }
        if vanishing_points {
            self.mark_vanishing_points(&mut marks);
        }
        if scene.dimensions {
            self.mark_dimensions(&mut marks);
        }
        if let Some(ends) = scene.ruler {
            self.mark_ruler(&mut marks, ends);
        }
        if let Some(points) = scene.protractor {
            self.mark_protractor(&mut marks, points);
        }
        if scene.axes {
            self.mark_axes(&mut marks);
        }
        self.mark_pane(&mut marks);
        self.add_marks(marks);
    }

    /// The pane's top left and bottom right corner.
    pub(super) fn corners(&self) -> [DVec2; 2] {
        [-1.0, 1.0].map(|side| self.viewport.middle() + self.viewport.half_size() * side)
    }

    pub(super) fn ink(&self, strength: f32) -> styles::Rgb {
        let paper = styles::paper(self.scene);
        styles::mix(paper, styles::contrasting(paper), strength)
    }

    /// Rules a pane off from its neighbours, and names a fixed view.
    fn mark_pane(&self, marks: &mut Marks) {
        let [low, high] = self.corners();
        if let Role::Fixed(view) = self.viewport.role {
            let center = low + marks.half_size(view.name()) + TEXT_HEIGHT * marks.scale;
            marks.text(view.name(), center, self.ink(0.7));
        }
        if matches!(self.viewport.role, Role::Fixed(_) | Role::Observer) {
            for (start, end) in [(low.x, low.with_y(high.y)), (low.y, low.with_x(high.x))] {
                if start > 0.0 {
                    marks.line([low, end], 2.0, self.ink(0.3), Level::Lines);
                }
            }
        }
    }

    fn mark_axes(&self, marks: &mut Marks) {
        let [low, high] = self.corners();
        let length = (30.0 * marks.scale).min(self.viewport.half_size().min_element() / 3.0);
        let margin = length + 22.0 * marks.scale;
        let origin = DVec2::new(low.x + margin, high.y - margin).floor();
        let mut axes =
            [Axis::X, Axis::Y, Axis::Z].map(|axis| (axis, self.viewport.axes.row(axis as usize)));
        axes.sort_by(|a, b| a.1.z.total_cmp(&b.1.z));
        for (axis, in_view) in axes {
            let flat =
                (in_view.truncate() - self.viewport.shear * in_view.z) * DVec2::new(1.0, -1.0);
            let flat = flat.clamp_length_max(1.0);
            let (tip, color) = (origin + flat * length, AXIS_COLORS[axis as usize]);
            marks.line([origin, tip], 2.0, color, Level::Lines);
            let letter =
                (flat.length() > 0.15).then(|| tip + flat.normalize() * 11.0 * marks.scale);
            letter.iter().for_each(|&center| marks.text(axis.name(), center, color));
            if self.scene.outline_axes {
                marks.line([origin, tip], 4.5, OUTLINE, Level::Outline);
                if let Some(center) = letter {
                    marks.letters(axis.name(), center, 4.0, OUTLINE, Level::Outline);
                }
            }
        }
    }

    /// Extends the edges of the bounding box to where they meet, behind the model.
    fn mark_vanishing_points(&self, marks: &mut Marks) {
        let corners = box_corners(self.arranged.bounds);
        let up = Axis::nearest(self.scene.camera.up);
        // Far outside the pane, lines are cut short before single precision has to hold them.
        let longest = 8.0 * self.viewport.half_size().length();
        let mut on_horizon = Vec::new();
        for &axis in Axis::ALL {
            let Some(point) = self.viewport.vanishing_point(axis.unit()) else { continue };
            let color = AXIS_COLORS[axis as usize];
            for ends in box_edges(&corners, axis as usize) {
                let depth = |end: usize| self.viewport.depth(ends[end]);
                let Some(start) = self.viewport.project(ends[usize::from(depth(1) < depth(0))])
                else {
                    continue;
                };
                let line = [start, start + (point - start).clamp_length_max(longest)];
                marks.line(line, 1.0, styles::mix(self.ink(0.0), color, 0.7), Level::BehindModel);
            }
            marks.dot(point, 5.0, color);
            let away = DVec2::new(-12.0, 12.0 * (point.y - self.viewport.middle().y).signum());
            marks.text(axis.name(), point + away * marks.scale, color);
            on_horizon.extend((axis != up).then_some(point));
        }
        if let [first, second] = on_horizon[..] {
            let along = (second - first).normalize_or_zero();
            let nearest = first + along * along.dot(self.viewport.middle() - first);
            let horizon = [nearest - along * longest, nearest + along * longest];
            marks.line(horizon, 1.0, self.ink(0.35), Level::BehindModel);
        }
    }

    /// Each length goes beside the edge of the box that stands farthest out from the model.
    fn mark_dimensions(&self, marks: &mut Marks) {
        let corners = box_corners(self.arranged.bounds);
        let Some(center) = self.viewport.project(self.arranged.center()) else { return };
        for axis in 0..3 {
            let placed = box_edges(&corners, axis).filter_map(|[start, end]| {
                let (from, to) = (self.viewport.project(start)?, self.viewport.project(end)?);
                let (middle, across) = (from.midpoint(to), (to - from).try_normalize()?.perp());
                let outward = across * across.dot(middle - center).signum();
                // Of two edges that stand equally far out, the lower or the right one is taken.
                let merit =
                    outward.dot(middle - center) * (1.0 + 0.3 * outward.y + 0.1 * outward.x);
                (from.distance(to) > 12.0).then_some((merit, middle, outward, start.distance(end)))
            });
            if let Some((_, middle, outward, length)) = placed.max_by(|a, b| a.0.total_cmp(&b.0)) {
                let text = format!("{} {}", Axis::ALL[axis], short_number(length));
                self.label_beside(marks, &text, middle, outward, 8.0);
            }
        }
    }

    fn mark_ruler(&mut self, marks: &mut Marks, [start, end]: [DVec3; 2]) {
        self.add_lines([[start, end]], marks.measuring_line());
        let (Some(from), Some(to)) = (self.viewport.project(start), self.viewport.project(end))
        else {
            return;
        };
        [from, to].into_iter().for_each(|point| marks.dot(point, 5.0, HIGHLIGHT));
        if start != end {
            let text = short_number(start.distance(end));
            let across = (to - from).normalize_or(DVec2::X).perp();
            let upward = across * -across.y.signum();
            self.label_beside(marks, &text, from.midpoint(to), upward, 9.0);
        }
    }

    /// Puts a label `gap` units from a point toward `side`, or as near to there as fits in the pane.
    pub(super) fn label_beside(
        &self,
        marks: &mut Marks,
        text: &str,
        at: DVec2,
        side: DVec2,
        gap: f64,
    ) {
        let ([low, high], half) = (self.corners(), marks.half_size(text));
        let center = at + side * (half.dot(side.abs()) + gap * marks.scale);
        let room = half + 5.0 * marks.scale;
        marks.label(text, center.min(high - room).max(low + room), self.ink(1.0));
    }
}
