//! The textbook ways to find the nearest surface, one to a file (Sutherland, Sproull and
//! Schumacker, "A Characterization of Ten Hidden-Surface Algorithms", 1974).
//!
//! All work in device space, where every line of sight runs along the depth axis, and on the very
//! triangles that the z-buffer gets: clipped, culled and snapped. So they cover the same samples,
//! and can differ only in which triangle they find there. `reference` shades what they find.

mod bsp;
mod buffers;
mod octree;
mod painter;
mod ray_cast;
mod scan_line;
#[cfg(test)]
mod tests;
mod triangle;
mod z_buffer;

pub(crate) use buffers::Buffers;
use triangle::Grid;
pub(crate) use triangle::ScreenTriangle;

use super::windows::{budget_for, each_window_of};
use super::{Backend, Rasterizer, Stopwatch};
use crate::canvas::Canvas;
use crate::compose::{OtherMethod, Plan};
use crate::frame::{Frame, Images};
use crate::scene::Visibility;
use crate::stages::primitive::primitives;
use crate::{Error, Result};

/// A method that has sorted the triangles, or built its tree, and is ready to draw. It works in
/// turns: a turn paints one polygon, or does one row of pixels.
trait Method: Send + Sync {
    /// For each triangle, the last turn that deals with it.
    fn last_turns(&self, triangles: &[ScreenTriangle]) -> Vec<u32>;

    /// Takes the first so many turns, within the window of the buffers' grid.
    fn draw(&self, triangles: &[ScreenTriangle], turns: u32, buffers: &mut Buffers);
}

/// One frame under one method, which can be drawn up to any triangle.
pub(crate) struct Drawing {
    /// With the results of its passes.
    pub frame: Frame,
    /// What clipping and culling leave of the model's triangles, in order of id.
    pub triangles: Vec<ScreenTriangle>,
    /// The model's triangles in the order in which they are finished: how many turns have been
    /// taken by then, and the id.
    pub finished: Vec<(u32, u32)>,
    method: Box<dyn Method>,
}

impl Drawing {
    pub(crate) fn new(frame: Frame, visibility: Visibility) -> Result<Self> {
        let (end, grid) = (frame.model_triangles(), Grid::of(&frame));
        let (mut triangles, mut finished) = (Vec::new(), Vec::new());
        for primitive in primitives(&frame).take_while(|primitive| primitive.id() < end) {
            ScreenTriangle::for_each(primitive, |triangle| triangles.push(triangle));
            finished.push((0, primitive.id()));
        }
        let method: Box<dyn Method> = match visibility {
            Visibility::ZBuffer => Box::new(z_buffer::ZBuffer),
            Visibility::Painter => Box::new(painter::Painter::sort(&triangles)),
            Visibility::Bsp => Box::new(bsp::Tree::build(&triangles)?),
            Visibility::ScanLine => Box::new(scan_line::EdgeTable::new(&triangles, grid)),
            Visibility::RayCast => Box::new(ray_cast::RayCaster::new(&triangles, grid)),
        };
        for (triangle, turn) in triangles.iter().zip(method.last_turns(&triangles)) {
            let place = finished.partition_point(|&(_, id)| id < triangle.id);
            finished[place].0 = finished[place].0.max(turn + 1);
        }
        if visibility == Visibility::ZBuffer {
            // It comes to a triangle in its turn even if nothing is left of it. The other methods
            // drop all such before they begin.
            (1..finished.len())
                .for_each(|at| finished[at].0 = finished[at].0.max(finished[at - 1].0));
        }
        finished.sort_unstable();
        Ok(Self { frame, triangles, finished, method })
    }

    /// How many turns it takes to finish `count` of the model's triangles.
    pub(crate) fn turns_for(&self, count: u32) -> u32 {
        self.finished.iter().take(count as usize).next_back().map_or(0, |&(turns, _)| turns)
    }

    /// The buffers once `count` of the model's triangles are finished.
    #[cfg(feature = "viewer")]
    pub(crate) fn model_after(&self, count: u32) -> Result<Buffers> {
        let mut buffers = Buffers::new(Grid::of(&self.frame))?;
        self.method.draw(&self.triangles, self.turns_for(count), &mut buffers);
        Ok(buffers)
    }

    /// The same, with the rest of the frame.
    #[cfg(feature = "viewer")]
    pub(crate) fn after(&self, count: u32) -> Result<Buffers> {
        let mut buffers = self.model_after(count)?;
        self.each_of_rest(count, |it| z_buffer::draw_triangle(&it, &mut buffers));
        Ok(buffers)
    }

    /// Caps, lines, points and guides come with the model's last triangle, and are always tested
    /// against the depths found.
    fn each_of_rest(&self, count: u32, mut visit: impl FnMut(ScreenTriangle)) {
        let is_whole = count as usize >= self.finished.len();
        for primitive in primitives(&self.frame).skip(self.finished.len()) {
            if is_whole || self.frame.is_backdrop(primitive.draw) {
                ScreenTriangle::for_each(primitive, &mut visit);
            }
        }
    }

    /// Draws the frame up to `count` of the model's triangles, a window at a time. `visit` gets the
    /// buffers after each, whose A-buffer keeps to `budget` fragments if it can.
    fn each_window_after(
        &self,
        count: u32,
        budget: u64,
        mut visit: impl FnMut(&Buffers),
    ) -> Result<()> {
        let grid = Grid::of(&self.frame);
        let (mut buffers, mut boxes) = (Buffers::new(grid)?, Vec::new());
        let mut list = |it: ScreenTriangle| boxes.extend(it.see_through.then(|| grid.bounds(&it)));
        self.triangles.iter().copied().for_each(&mut list);
        self.each_of_rest(count, list);
        each_window_of(&self.frame.globals, boxes, budget, |window| {
            buffers.move_to(window);
            self.method.draw(&self.triangles, self.turns_for(count), &mut buffers);
            self.each_of_rest(count, |it| z_buffer::draw_triangle(&it, &mut buffers));
            visit(&buffers);
        });
        Ok(())
    }
}

impl OtherMethod {
    /// Draws in place of a back end on the host, which is left to work out the frame's passes.
    pub(super) fn draw(
        self,
        host: &mut dyn Rasterizer,
        frame: &Frame,
        canvas: &mut Canvas,
        watch: &mut Stopwatch,
    ) -> Result<()> {
        let mut images = Images::default();
        if !frame.passes.is_empty() {
            let (mut bare, mut scratch) = (frame.clone(), Canvas::default());
            bare.instances.iter_mut().for_each(|instance| instance.draws.clear());
            scratch.resize(canvas.size, canvas.samples, true)?;
            host.draw(&bare, &mut scratch, watch)?;
            images = scratch.images;
        }
        if canvas.is_detailed() {
            canvas.images = images.clone();
        }
        let drawing = Drawing::new(frame.with_images(images), self.visibility)?;
        watch.lap("sort");
        let budget = budget_for(&drawing.frame);
        drawing.each_window_after(self.stop_after.unwrap_or(u32::MAX), budget, |buffers| {
            watch.lap("visibility");
            buffers.shade(&drawing.frame, canvas);
            watch.lap("shade");
        })
    }
}

impl Backend {
    /// Whether it can draw with this method.
    pub(crate) fn offers(self, visibility: Visibility) -> bool {
        visibility == Visibility::ZBuffer || matches!(self, Self::Reference | Self::Cpu)
    }

    /// Fails if the plan needs a method that the back end does not offer.
    pub(super) fn check_method(self, plan: &Plan) -> Result<()> {
        match plan.other_method {
            Some(OtherMethod { visibility, .. }) if !self.offers(visibility) => {
                Err(Error::Invalid(format!(
                    "the {visibility} method runs only on the CPU, and the {self} back end has \
                     only the z-buffer; use the cpu or the reference back end"
                )))
            }
            _ => Ok(()),
        }
    }
}
