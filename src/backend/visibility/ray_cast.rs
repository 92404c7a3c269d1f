//! Ray casting (Appel, 1968): follows the line of sight through each sample to the first triangle
//! that it meets. An octree spares it all triangles but those in the boxes on its way.
//!
//! In device space a ray runs along the depth axis. It meets a triangle that covers its sample, at
//! the depth which that triangle has there.

use super::octree::{self, Cell, Contents};
use super::triangle::{Grid, Sample};
use super::{Buffers, Method, ScreenTriangle};
use crate::stages::classic::raster::{depth_at, is_inside};

pub(super) struct RayCaster {
    grid: Grid,
    cells: Vec<Cell>,
}

impl RayCaster {
    pub(super) fn new(triangles: &[ScreenTriangle], grid: Grid) -> Self {
        Self { grid, cells: octree::build(triangles) }
    }

    /// Follows a ray through one cell, from front to back. Returns whether it was stopped there.
    fn cast(
        &self,
        ray: Sample,
        cell: &Cell,
        triangles: &[ScreenTriangle],
        buffers: &mut Buffers,
    ) -> bool {
        match &cell.contents {
            Contents::Octants(first) => {
                let middle = cell.low.midpoint(cell.high);
                let is_upper =
                    |axis: usize| usize::from(f64::from(ray.position[axis]) >= middle[axis]);
                let far = first + is_upper(0) + 2 * is_upper(1);
                [far + 4, far].iter().any(|&at| self.cast(ray, &self.cells[at], triangles, buffers))
            }
            Contents::Triangles(listed) => {
                // A triangle can reach beyond the cell. A hit out there counts in its own cell.
                let is_hit = |triangle: &&ScreenTriangle| {
                    is_inside(&triangle.set_up, ray.position)
                        && (cell.low.z..cell.high.z)
                            .contains(&f64::from(depth_at(&triangle.set_up, ray.position)))
                };
                let listed = listed.iter().map(|&index| &triangles[index as usize]);
                buffers.put_nearest(ray, listed.filter(is_hit))
            }
        }
    }
}

impl Method for RayCaster {
    fn last_turns(&self, triangles: &[ScreenTriangle]) -> Vec<u32> {
        self.grid.last_rows(triangles)
    }

    fn draw(&self, triangles: &[ScreenTriangle], turns: u32, buffers: &mut Buffers) {
        let root = &self.cells[0];
        for ray in buffers.grid.within([[0, self.grid.size[0] as i32 - 1], [0, turns as i32 - 1]]) {
            let meets = |axis: usize| {
                (root.low[axis]..root.high[axis]).contains(&f64::from(ray.position[axis]))
            };
            if meets(0) && meets(1) {
                self.cast(ray, root, triangles, buffers);
            }
        }
    }
}
