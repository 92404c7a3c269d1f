//! The z-buffer (Catmull, 1974; Straßer, 1974): takes the triangles in any order, and keeps the
//! nearest depth so far at each sample.
//!
//! Each back end has its own. This one lets a frame be watched, and draws the lines and guides that
//! follow the other methods.

use super::{Buffers, Method, ScreenTriangle};
use crate::stages::classic::raster::{depth_at, is_nearer};

pub(super) struct ZBuffer;

impl Method for ZBuffer {
    fn last_turns(&self, triangles: &[ScreenTriangle]) -> Vec<u32> {
        (0..triangles.len() as u32).collect()
    }

    fn draw(&self, triangles: &[ScreenTriangle], turns: u32, buffers: &mut Buffers) {
        triangles[..turns as usize].iter().for_each(|triangle| draw_triangle(triangle, buffers));
    }
}

pub(super) fn draw_triangle(triangle: &ScreenTriangle, buffers: &mut Buffers) {
    for sample in buffers.grid.covered_by(triangle) {
        let depth = depth_at(&triangle.set_up, sample.position);
        let (stored, owner) = buffers.opaque[sample.index];
        if is_nearer(depth, triangle.id, stored, owner) {
            buffers.put(sample, triangle, depth);
        }
    }
}
