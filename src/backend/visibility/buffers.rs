//! What a method has found at each sample, and how that becomes a picture.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::triangle::{Grid, Sample, ScreenTriangle};
use crate::Result;
use crate::backend::reference::{finish_pixel, shade_sample};
use crate::backend::windows::{self, Window};
use crate::canvas::{Canvas, empty_z_buffer};
use crate::frame::{Frame, NO_PRIMITIVE};
use crate::stages::classic::raster::{depth_at, is_nearer};
use crate::stages::effects::a_buffer::Fragment;

pub(crate) struct Buffers {
    pub grid: Grid,
    /// The depth and id of the opaque triangle that shows. Only the z-buffer method depends on
    /// these depths; the others note them for the see-through fragments and lines that follow.
    pub opaque: Vec<(f32, u32)>,
    /// The A-buffer: the depth and id of each see-through fragment in the grid's window.
    see_through: FxHashMap<usize, Vec<(f32, u32)>>,
}

impl Buffers {
    pub(super) fn new(grid: Grid) -> Result<Self> {
        let opaque = empty_z_buffer(grid.size, grid.samples)?;
        Ok(Self { grid, opaque, see_through: FxHashMap::default() })
    }

    /// Goes on to other pixels, and empties the A-buffer for them.
    pub(super) fn move_to(&mut self, window: Window) {
        self.grid.window = window;
        self.see_through.clear();
    }

    /// Puts a triangle's fragment at a sample. An opaque one replaces what was there.
    pub(super) fn put(&mut self, sample: Sample, triangle: &ScreenTriangle, depth: f32) {
        if triangle.see_through {
            self.see_through.entry(sample.index).or_default().push((depth, triangle.id));
        } else {
            self.opaque[sample.index] = (depth, triangle.id);
        }
    }

    /// Paints over what is there, be that nearer or farther. No order of painting can tell apart
    /// two depths that are equal but for rounding, so those go by the z-buffer's rule for a tie.
    pub(super) fn paint(&mut self, sample: Sample, triangle: &ScreenTriangle) {
        let depth = depth_at(&triangle.set_up, sample.position);
        let (stored, owner) = self.opaque[sample.index];
        let is_tie = f64::from((depth - stored).abs()) <= 4.0 * triangle.rounding();
        if !is_tie || is_nearer(depth, triangle.id, stored, owner) {
            self.put(sample, triangle, depth);
        }
    }

    /// Of triangles that all cover a sample, puts the nearest opaque one there, and each
    /// see-through one. Returns whether there was an opaque one.
    pub(super) fn put_nearest<'a>(
        &mut self,
        sample: Sample,
        covering: impl Iterator<Item = &'a ScreenTriangle>,
    ) -> bool {
        let mut nearest = (0.0, NO_PRIMITIVE);
        for triangle in covering {
            let depth = depth_at(&triangle.set_up, sample.position);
            if triangle.see_through {
                self.put(sample, triangle, depth);
            } else if is_nearer(depth, triangle.id, nearest.0, nearest.1) {
                nearest = (depth, triangle.id);
            }
        }
        self.opaque[sample.index] = nearest;
        nearest.1 != NO_PRIMITIVE
    }

    /// Shades every sample of the grid's window as `reference` does. The canvas has the frame's size.
    pub(crate) fn shade(&self, frame: &Frame, canvas: &mut Canvas) {
        let (width, samples) = (self.grid.size[0] as usize, self.grid.samples as usize);
        let seen_at = |index: usize| {
            let (first, mut seen) = (index * samples, [Fragment::default(); 4]);
            let pixel = [index % width, index / width].map(|at| at as u32);
            for (which, sample) in (first..first + samples).enumerate() {
                let (opaque, layers) = (self.opaque[sample], self.see_through.get(&sample));
                let is_alike = which > 0
                    && opaque.1 == self.opaque[sample - 1].1
                    && layers.or(self.see_through.get(&(sample - 1))).is_none();
                // A triangle has one colour for the whole pixel.
                seen[which] = match is_alike {
                    true => Fragment { depth: opaque.0, ..seen[which - 1] },
                    false => shade_sample(frame, pixel, opaque, layers),
                };
            }
            seen
        };
        let color_of = |seen: [Fragment; 4]| finish_pixel(&frame.globals, &seen.map(|it| it.color));
        let (pixels, is_detailed) =
            (windows::places(self.grid.window, width), canvas.is_detailed());
        let colors = pixels.clone().into_par_iter().zip(&mut canvas.color[pixels.clone()]);
        if !is_detailed {
            return colors.for_each(|(index, color)| *color = color_of(seen_at(index)));
        }
        let own = pixels.start * samples..pixels.end * samples;
        let (depths, ids) = (&mut canvas.depth[own.clone()], &mut canvas.ids[own]);
        let details = depths.par_chunks_mut(samples).zip(ids.par_chunks_mut(samples));
        colors.zip(details).for_each(|((index, color), (depths, ids))| {
            let seen = seen_at(index);
            (0..samples).for_each(|at| (depths[at], ids[at]) = (seen[at].depth, seen[at].id));
            *color = color_of(seen);
        });
    }
}
