//! What an exercise draws, and at which step: pixels, with exact shapes over them.

mod palette;
mod png;
mod shapes;
mod view;

use glam::{DVec2, IVec2};

pub(crate) use self::palette::Palette;
pub(crate) use self::shapes::Shape;
pub(crate) use self::view::View;
use crate::color::Color;

#[derive(Debug, Default)]
pub(crate) struct Figure {
    pub(super) cells: Vec<Cell>,
    pub(super) marks: Vec<Mark>,
    /// Whether the grid is one of pixels, and not of round numbers.
    pub is_raster: bool,
}

#[derive(Debug)]
pub(super) struct Cell {
    pub pixel: IVec2,
    pub tone: Tone,
    /// How many steps are done when it appears.
    pub step: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tone {
    /// Drawn by the algorithm, with this coverage.
    Lit(f32),
    /// Drawn by symmetry.
    Mirrored,
    /// Visited, but left out by a pattern.
    Skipped,
    /// There before a fill, in the colour of this number.
    Wall(u8),
    Color(Color),
}

/// A polyline, or with a label (which may be empty) a point.
#[derive(Debug)]
pub(super) struct Mark {
    pub points: Vec<DVec2>,
    pub label: Option<String>,
    pub role: Role,
    /// How many steps are done when it appears.
    pub step: usize,
}

/// Why a mark is there. Later roles are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Guide,
    Window,
    /// The exact shape that was given.
    Ideal,
    /// What one step looks at. It is gone at the next.
    Working,
    Result,
    /// A label with no dot.
    Caption,
}

impl Figure {
    pub(crate) fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.marks.is_empty()
    }

    /// The least and greatest coordinates, over all steps or over what is left at the end.
    pub(crate) fn bounds(&self, with_working: bool) -> [DVec2; 2] {
        let cells = self.cells.iter().map(|cell| cell.pixel.as_dvec2());
        let marks = self.marks.iter().filter(|mark| with_working || mark.role != Role::Working);
        let all = cells.chain(marks.flat_map(|mark| mark.points.iter().copied()));
        all.map(|at| [at; 2])
            .reduce(|[min, max], [at, _]| [min.min(at), max.max(at)])
            .unwrap_or_default()
    }
}
