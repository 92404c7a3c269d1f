//! Turns a figure at one step into boxes, lines, discs and labels, for a PNG or for the window.

use glam::{DVec2, dvec2};

use super::{Figure, Mark, Role, Tone, View};
use crate::clipping::narrow_range;
use crate::trace::values::number;

pub(crate) type Rgb = [u8; 3];

/// Something to paint, in pixels from the picture's top left.
pub(crate) enum Shape {
    Box {
        min: DVec2,
        max: DVec2,
        color: Rgb,
    },
    Line {
        ends: [DVec2; 2],
        width: f64,
        color: Rgb,
    },
    Disc {
        center: DVec2,
        radius: f64,
        color: Rgb,
    },
    /// One line of fixed-width text, by its top left corner.
    Label {
        corner: DVec2,
        text: String,
        color: Rgb,
    },
}

impl Shape {
    /// The room that one character of a label takes.
    pub(crate) const LETTER: DVec2 = dvec2(8.0, 15.0);
}

pub(crate) struct Palette {
    pub paper: Rgb,
    pub ink: Rgb,
    pub pixel: Rgb,
    pub current: Rgb,
    pub ideal: Rgb,
    pub window: Rgb,
    pub result: Rgb,
}

impl Palette {
    pub(crate) const LIGHT: Self = Self {
        paper: [255, 255, 255],
        ink: [32, 36, 44],
        pixel: [96, 156, 232],
        current: [176, 60, 200],
        ideal: [222, 84, 16],
        window: [20, 140, 76],
        result: [24, 92, 208],
    };
    #[cfg(feature = "viewer")]
    pub(crate) const DARK: Self = Self {
        paper: [22, 24, 29],
        ink: [226, 230, 238],
        pixel: [58, 122, 208],
        current: [250, 214, 80],
        ideal: [255, 140, 84],
        window: [84, 204, 132],
        result: [104, 176, 255],
    };

    /// `color` laid thinly on the paper.
    fn tint(&self, color: Rgb, strength: f32) -> Rgb {
        let mix = |paper: u8, color: u8| {
            f32::from(paper) + (f32::from(color) - f32::from(paper)) * strength
        };
        [0, 1, 2].map(|channel| mix(self.paper[channel], color[channel]).round() as u8)
    }

    fn of_cell(&self, tone: Tone, is_current: bool) -> Rgb {
        let color = if is_current { self.current } else { self.pixel };
        match tone {
            Tone::Lit(coverage) => {
                self.tint(color, if is_current { coverage.max(0.4) } else { coverage })
            }
            Tone::Mirrored => self.tint(color, 0.45),
            Tone::Skipped => self.tint(color, 0.16),
            Tone::Wall(1) => self.tint(self.ink, 0.45),
            Tone::Wall(other) => self.tint(
                [self.window, self.ideal][usize::from(other % 2)],
                0.2 + f32::from(other / 2) * 0.15,
            ),
            Tone::Color(color) => {
                let [red, green, blue, _] = color.to_bytes();
                [red, green, blue]
            }
        }
    }

    /// The colour and the width of a line.
    fn of_role(&self, role: Role) -> (Rgb, f64) {
        match role {
            Role::Guide => (self.tint(self.ink, 0.5), 1.0),
            Role::Window => (self.window, 2.0),
            Role::Ideal | Role::Caption => (self.ideal, 1.6),
            Role::Working => (self.current, 2.5),
            Role::Result => (self.result, 3.5),
        }
    }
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
        let widest = view
            .visible()
            .iter()
            .flat_map(|corner| corner.to_array())
            .map(|value| format!("{value:.0}").len())
            .max();
        let digits = widest.unwrap_or(1) as f64
            + if self.is_raster || view.scale < 100.0 { 0.0 } else { 3.0 };
        let tick = view.round_step((digits + 1.0) * Shape::LETTER.x).max(if self.is_raster {
            1.0
        } else {
            1e-4
        });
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
        for cell in figure.cells.iter().filter(|cell| cell.step <= done) {
            let corner =
                |offset: DVec2| self.view.to_picture(cell.pixel.as_dvec2() + offset).round();
            let min = corner(dvec2(-0.5, 0.5));
            let max = corner(dvec2(0.5, -0.5)).max(min + 1.0);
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
        values
            .map(|value| (value, self.view.to_picture(DVec2::splat(value))[axis].round()))
            .collect()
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
        let lines = points.windows(2).filter_map(|pair| self.clipped([pair[0], pair[1]]));
        let lines: Vec<Shape> = lines.map(|ends| Shape::Line { ends, width, color }).collect();
        self.shapes.extend(lines);
        if mark.label.is_some()
            && mark.role != Role::Caption
            && self.clipped([points[0]; 2]).is_some()
        {
            self.shapes.push(Shape::Disc { center: points[0], radius: 2.0 + width * 0.8, color });
        }
    }

    /// The part of a line that lies in the picture, by Liang-Barsky.
    fn clipped(&self, [from, to]: [DVec2; 2]) -> Option<[DVec2; 2]> {
        let (delta, room) = (to - from, self.view.size - from);
        let mut sides =
            [(-delta.x, from.x), (delta.x, room.x), (-delta.y, from.y), (delta.y, room.y)]
                .into_iter();
        let range = sides.try_fold([0.0, 1.0], |range, (p, q)| narrow_range(range, p, q))?;
        Some(range.map(|t| from + delta * t))
    }

    /// Puts each label at the first corner of its point where it covers no other, or leaves it out.
    fn labels(&mut self, marks: &[&Mark]) {
        let mut taken: Vec<[DVec2; 2]> = Vec::new();
        for mark in marks.iter().rev() {
            let Some(text) = mark.label.as_ref().filter(|text| !text.is_empty()) else { continue };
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
            if let Some(corner) = corners.into_iter().find(is_free) {
                taken.push([corner, corner + size]);
                let color = if mark.role == Role::Guide {
                    self.palette.ink
                } else {
                    self.palette.of_role(mark.role).0
                };
                let pad = dvec2(2.0, 0.0);
                self.shapes.push(Shape::Box {
                    min: corner - pad,
                    max: corner + size + pad,
                    color: self.palette.paper,
                });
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
        let label = |(value, corner): (f64, DVec2)| Shape::Label {
            corner: corner.round(),
            text: number(value),
            color,
        };
        self.shapes.extend(under.chain(beside).map(label));
    }
}
