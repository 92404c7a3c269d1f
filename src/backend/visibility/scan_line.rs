//! The scan-line algorithm (Wylie, Romney, Evans and Erdahl, 1967; Watkins, 1970). It goes down the
//! picture with a list of the triangles that the present line meets, and along that line from one
//! edge to the next. It compares only the triangles that it is inside, and needs no stored depths.
//!
//! Triangles may cross between two edges, so they are compared at each sample of a span.

use super::triangle::{Grid, Sample};
use super::{Buffers, Method, ScreenTriangle};
use crate::stages::classic::raster::edge;
use crate::stages::classic::viewport::SUBPIXEL_BITS;

pub(super) struct EdgeTable {
    grid: Grid,
    /// For each row of pixels, the triangles whose edges begin there.
    entering: Vec<Vec<usize>>,
}

impl EdgeTable {
    pub(super) fn new(triangles: &[ScreenTriangle], grid: Grid) -> Self {
        let mut entering = vec![Vec::new(); grid.size[1] as usize];
        for (index, triangle) in triangles.iter().enumerate() {
            let [_, [top, bottom]] = grid.bounds(triangle);
            if top <= bottom {
                entering[top as usize].push(index);
            }
        }
        Self { grid, entering }
    }

    /// Does the line through sample number `which` of each pixel in a row.
    fn scan(
        &self,
        (row, which): (u32, usize),
        active: &[usize],
        triangles: &[ScreenTriangle],
        buffers: &mut Buffers,
    ) {
        let (start, mut crossings) = (self.grid.sample([0, row], which), Vec::new());
        for &index in active {
            let [enter, leave] = span(&triangles[index], start, buffers.grid.window[0]);
            if enter < leave {
                crossings.extend([(enter as u32, index), (leave as u32, index)]);
            }
        }
        crossings.sort_unstable();

        let mut inside: Vec<usize> = Vec::new();
        for (&(from, crossed), &(to, _)) in crossings.iter().zip(crossings.iter().skip(1)) {
            match inside.iter().position(|&index| index == crossed) {
                Some(place) => _ = inside.swap_remove(place),
                None => inside.push(crossed),
            }
            for sample in (from..to).map(|x| self.grid.sample([x, row], which)) {
                buffers.put_nearest(sample, inside.iter().map(|&index| &triangles[index]));
            }
        }
    }
}

/// The first pixel of a line that is inside a triangle, and the first after it that is not.
/// `start` is the line's sample in pixel 0, and only the pixels from `left` to `right` count.
fn span(triangle: &ScreenTriangle, start: Sample, [left, right]: [i32; 2]) -> [i64; 2] {
    let [mut enter, mut leave] = [left, right + 1].map(i64::from);
    for edge in (0..3).map(|index| edge(&triangle.set_up, index)) {
        // Pixel x is on the edge's inner side if `margin + step * x` is zero or more.
        let margin = (edge.value(start.position) - i64::from(!edge.is_top_left())) >> SUBPIXEL_BITS;
        match i64::from(edge.a) {
            step @ 1.. => enter = enter.max(-margin.div_euclid(step)),
            step @ ..0 => leave = leave.min(margin.div_euclid(-step) + 1),
            0 if margin < 0 => leave = 0,
            0 => {}
        }
    }
    [enter, leave]
}

impl Method for EdgeTable {
    fn last_turns(&self, triangles: &[ScreenTriangle]) -> Vec<u32> {
        self.grid.last_rows(triangles)
    }

    fn draw(&self, triangles: &[ScreenTriangle], turns: u32, buffers: &mut Buffers) {
        let (last_rows, mut active) = (self.grid.last_rows(triangles), Vec::new());
        let [top, bottom] = buffers.grid.window[1].map(|row| row as u32);
        for (row, entering) in (0..turns.min(bottom + 1)).zip(&self.entering) {
            active.extend(entering);
            for which in (0..self.grid.samples as usize).filter(|_| row >= top) {
                self.scan((row, which), &active, triangles, buffers);
            }
            active.retain(|&index| last_rows[index] > row);
        }
    }
}
