//! Turns a figure at one step into boxes, lines, discs and labels, for a PNG or for the window.

use glam::{DVec2, IVec2, dvec2};

use super::palette::Rgb;
use super::{Cell, Figure, Mark, Palette, Role, View};
use crate::clipping::narrow_range;
use crate::trace::values::number;

/// Beyond these, a figure is thinned out so that it stays quick to paint.
const MOST_CELLS: usize = 100_000;
const MOST_LABELS: usize = 200;

/// Something to paint, in pixels from the picture's top left. A label is one line of fixed-width
/// text, placed by its top left corner.
pub(crate) enum Shape {
    Box { min: DVec2, max: DVec2, color: Rgb },
    Line { ends: [DVec2; 2], width: f64, color: Rgb },
    Disc { center: DVec2, radius: f64, color: Rgb },
    Label { corner: DVec2, text: String, color: Rgb },
}

impl Shape {
    /// The room that one character of a label takes.
    pub(crate) const LETTER: DVec2 = dvec2(8.0, 15.0);
}

struct Painter<'a> {
    view: View,
    palette: &'a Palette,
    shapes: Vec<Shape>,
}

impl Figure {
    /// What shows once `done` steps are done, back to front. The last of them is picked out.
    pub(crate) fn shapes(&self, view: View, done: usize, palette: &Palette) -> Vec<Shape> {
        let paper = Shape::Box { min: DVec2::ZERO, max: view.size, color: palette.paper };
        let mut painter = Painter { view, palette, shapes: vec![paper] };
        painter.cells(self, done);
        let tick = view.tick(Shape::LETTER.x, self.is_raster);
        painter.grid(self.is_raster, tick);

        let shows = |mark: &&Mark| {
            if mark.role == Role::Working { mark.step == done } else { mark.step <= done }
        };
        let mut marks: Vec<&Mark> = self.marks.iter().filter(shows).collect();
        marks.sort_by_key(|mark| (mark.label.is_some(), mark.role));
        marks.iter().for_each(|mark| painter.mark(mark));
        painter.labels(&marks);
        painter.axis_numbers(tick);
        painter.shapes
    }
}

impl Painter<'_> {
    fn cells(&mut self, figure: &Figure, done: usize) {
        // Where a large fill's pixels are too small to see, one stands for a block of them. An odd
        // width keeps both colours of a checker.
        let is_dense = figure.cells.len() > MOST_CELLS && self.view.scale < 3.0;
        let block = if is_dense { (3.0 / self.view.scale).ceil().min(63.0) as i32 | 1 } else { 1 };
        let half = f64::from(block) / 2.0;
        let shows = |cell: &&Cell| cell.step <= done && cell.pixel % block == IVec2::ZERO;
        for cell in figure.cells.iter().filter(shows) {
            let corner =
                |offset: DVec2| self.view.to_picture(cell.pixel.as_dvec2() + offset).round();
            let min = corner(dvec2(-half, half));
            let max = corner(dvec2(half, -half)).max(min + 1.0);
            if max.cmplt(DVec2::ZERO).any() || min.cmpgt(self.view.size).any() {
                continue;
            }
            let color = self.palette.of_cell(cell.tone, cell.step == done);
            // Joining a run into one box keeps a large fill quick to paint.
            match self.shapes.last_mut() {
                Some(Shape::Box { min: start, max: end, color: same })
                    if *same == color
                        && (start.y, end.y) == (min.y, max.y)
                        && min.x <= end.x
                        && start.x <= max.x =>
                {
                    (*start, *end) = (start.min(min), end.max(max));
                }
                _ => self.shapes.push(Shape::Box { min, max, color }),
            }
        }
    }

    /// The multiples of `step`, plus `offset`, that show along an axis, and where they are.
    fn ticks(&self, axis: usize, step: f64, offset: f64) -> Vec<(f64, f64)> {
        let [first, last] =
            self.view.visible().map(|corner| ((corner[axis] - offset) / step).floor() as i64);
        let values = (first + 1..=last).take(4096).map(|index| index as f64 * step + offset);
        let position = |value| self.view.to_picture(DVec2::splat(value))[axis].round();
        values.map(|value| (value, position(value))).collect()
    }

    fn grid(&mut self, is_raster: bool, tick: f64) {
        let of_pixels = is_raster && self.view.scale >= 5.0;
        let (step, offset) = if of_pixels { (1.0, 0.5) } else { (tick, 0.0) };
        let mut lines = Vec::new();
        for axis in 0..2 {
            for (value, position) in self.ticks(axis, step, offset) {
                let (mut min, mut max) = (DVec2::ZERO, self.view.size);
                (min[axis], max[axis]) = (position, position + 1.0);
                let color =
                    self.palette.tint(self.palette.ink, if value == 0.0 { 0.3 } else { 0.11 });
                lines.push(Shape::Box { min, max, color });
            }
        }
        // Lines that do not part pixels would hide them, so they go underneath.
        let depth = if of_pixels { self.shapes.len() } else { 1 };
        self.shapes.splice(depth..depth, lines);
    }

    fn mark(&mut self, mark: &Mark) {
        let (color, width) = self.palette.of_role(mark.role);
        let points: Vec<DVec2> =
            mark.points.iter().map(|&at| self.view.to_picture(at) + 0.5).collect();
        let lines =
            points.windows(2).filter_map(|pair| clipped([pair[0], pair[1]], self.view.size));
        self.shapes.extend(lines.map(|ends| Shape::Line { ends, width, color }));
        if mark.label.is_some()
            && mark.role != Role::Caption
            && clipped([points[0]; 2], self.view.size).is_some()
        {
            self.shapes.push(Shape::Disc { center: points[0], radius: 2.0 + width * 0.8, color });
        }
    }

    /// Puts each label at the corner of its point where it hides fewest lines and no other label.
    fn labels(&mut self, marks: &[&Mark]) {
        let mut taken: Vec<[DVec2; 2]> = Vec::new();
        let first_line =
            self.shapes.iter().take_while(|shape| matches!(shape, Shape::Box { .. })).count();
        let labelled = marks.iter().rev().filter_map(|mark| Some((mark, mark.label.as_ref()?)));
        for (mark, text) in labelled.filter(|(_, text)| !text.is_empty()).take(MOST_LABELS) {
            let at = self.view.to_picture(mark.points[0]).round();
            let size = Shape::LETTER * dvec2(text.chars().count() as f64, 1.0);
            let (left, right, above, below) = (-size.x - 8.0, 8.0, -size.y - 5.0, 6.0);
            let corners = [(right, below), (left, above), (right, above), (left, below)]
                .map(|offset| at + DVec2::from(offset));
            let is_free = |corner: &DVec2| {
                let is_apart = |&[min, max]: &[DVec2; 2]| {
                    corner.cmpgt(max).any() || (corner + size).cmplt(min).any()
                };
                corner.cmpge(DVec2::ZERO).all()
                    && (corner + size).cmple(self.view.size).all()
                    && taken.iter().all(is_apart)
            };
            let lines_hidden = |&corner: &DVec2| {
                let is_hidden = |shape: &&Shape| match shape {
                    Shape::Line { ends, .. } => {
                        clipped(ends.map(|end| end - corner), size).is_some()
                    }
                    _ => false,
                };
                self.shapes[first_line..].iter().filter(is_hidden).count()
            };
            if let Some(corner) = corners.into_iter().filter(is_free).min_by_key(lines_hidden) {
                taken.push([corner, corner + size]);
                let (role_color, _) = self.palette.of_role(mark.role);
                let color = if mark.role == Role::Guide { self.palette.ink } else { role_color };
                let pad = dvec2(2.0, 0.0);
                let (min, max) = (corner - pad, corner + size + pad);
                self.shapes.push(Shape::Box { min, max, color: self.palette.paper });
                self.shapes.push(Shape::Label { corner, text: text.clone(), color });
            }
        }
    }

    fn axis_numbers(&mut self, tick: f64) {
        let [across, up] = [0, 1].map(|axis| self.ticks(axis, tick, 0.0));
        let (size, color) = (self.view.size, self.palette.tint(self.palette.ink, 0.65));
        let width = |value: f64| number(value).len() as f64 * Shape::LETTER.x;
        let left =
            up.iter().map(|&(value, _)| width(value)).fold(2.0 * Shape::LETTER.x, f64::max) + 10.0;
        let bottom = size.y - Shape::LETTER.y - 8.0;
        for (min, max) in [(DVec2::ZERO, dvec2(left, size.y)), (dvec2(0.0, bottom), size)] {
            self.shapes.push(Shape::Box { min, max, color: self.palette.paper });
        }
        let half = Shape::LETTER.y / 2.0;
        let under =
            across.iter().filter(|&&(value, x)| x > left && x + width(value) / 2.0 < size.x);
        let under = under.map(|&(value, x)| (value, dvec2(x - width(value) / 2.0, bottom + 4.0)));
        let beside = up.iter().filter(|&&(_, y)| y > half && y < bottom);
        let beside = beside.map(|&(value, y)| (value, dvec2(left - 5.0 - width(value), y - half)));
        for (value, corner) in under.chain(beside) {
            self.shapes.push(Shape::Label { corner: corner.round(), text: number(value), color });
        }
    }
}

/// The part of a line that lies in the box from the origin to `size`, by Liang-Barsky.
fn clipped([from, to]: [DVec2; 2], size: DVec2) -> Option<[DVec2; 2]> {
    let (delta, room) = (to - from, size - from);
    let sides = [(-delta.x, from.x), (delta.x, room.x), (-delta.y, from.y), (delta.y, room.y)];
    let range =
        sides.into_iter().try_fold([0.0, 1.0], |range, (p, q)| narrow_range(range, p, q))?;
    Some(range.map(|t| from + delta * t))
}
