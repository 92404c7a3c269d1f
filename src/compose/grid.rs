//! The round patch of grid under the model.

use std::sync::{Arc, LazyLock};

use glam::{DMat4, DVec3};

use super::sketch::line_mesh;
use super::styles::{self, AXIS_COLORS};
use super::{Composer, round_step};
use crate::frame::{Draw, Material, Shape};
use crate::model::Mesh;
use crate::scene::{Axis, GRID_REACH};

/// Cells are drawn out to this many from the middle.
const MOST_RINGS: i32 = 20;

/// The sides of unit cells in the plane z = 0, in rings of one cell's width from the middle
/// outward; and where each ring starts.
static CELLS: LazyLock<(Arc<Mesh>, Vec<u32>)> = LazyLock::new(|| {
    let span = || -MOST_RINGS..=MOST_RINGS;
    let corners = span().flat_map(|x| span().map(move |y| DVec3::new(x.into(), y.into(), 0.0)));
    let mut sides: Vec<_> =
        corners.flat_map(|at| [[at, at + DVec3::X], [at, at + DVec3::Y]]).collect();
    let ring = |[start, end]: &[DVec3; 2]| start.midpoint(*end).length() as i32;
    sides.retain(|side| ring(side) < MOST_RINGS);
    sides.sort_by_key(ring);
    let starts = (0..=MOST_RINGS).map(|n| sides.partition_point(|side| ring(side) < n) as u32);
    let starts = starts.collect();
    (Arc::new(line_mesh(sides)), starts)
});

impl Composer<'_> {
    /// Lines fall on round coordinates. They fade by rings of opaque colour, which cost far less
    /// than see-through ones.
    pub(super) fn add_grid(&mut self) {
        let arranged = &self.arranged.at_rest();
        let up = Axis::nearest(self.scene.camera.up) as usize;
        let downward = -self.scene.camera.up[up].signum();
        let reach = GRID_REACH * arranged.radius();
        let step = round_step(reach / 12.0);
        let rings = ((reach / step) as i32 - 1).clamp(1, MOST_RINGS) as usize;

        let mut middle = (arranged.center() / step).round() * step;
        // Lines are lifted toward the eye, and would show through a floor at their own height.
        let clearance = (4.0 * self.viewport.pixel_size).min(0.05 * arranged.radius());
        middle[up] = arranged.bounds[usize::from(downward > 0.0)][up] + downward * clearance;
        let plane = [(up + 1) % 3, (up + 2) % 3, up];
        let [across, along, normal] = plane.map(|axis| (DVec3::AXES[axis] * step).extend(0.0));
        let world_from_grid = DMat4::from_cols(across, along, normal, middle.extend(1.0));

        let (mesh, starts) = &*CELLS;
        let draws = (0..rings).map(|ring| {
            let outward = ring as f32 / rings as f32;
            let color = self.ink(0.24 * (1.0 - outward * outward));
            let material = self.add_material(Material::plain(color));
            let first = starts[ring];
            Draw { material, first, count: starts[ring + 1] - first, ..Draw::default() }
        });
        let draws = draws.collect();

        // The lines through the origin have the colours of their axes.
        for (axis, other) in [(plane[0], plane[1]), (plane[1], plane[0])] {
            let half = ((rings as f64 * step).powi(2) - middle[other].powi(2)).max(0.0).sqrt();
            let mut through = middle;
            through[other] = 0.0;
            let line = [-half, half].map(|end| through + DVec3::AXES[axis] * end);
            let color = styles::mix(styles::paper(self.scene), AXIS_COLORS[axis], 0.55);
            self.add_lines((half > 0.0).then_some(line), styles::line(color, 1.25, 0));
        }
        self.add(mesh, Shape::Strokes, self.place(world_from_grid, None), draws);
    }
}
