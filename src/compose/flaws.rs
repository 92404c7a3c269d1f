//! Marks the edges that keep a model from being watertight.

use super::Composer;
use super::styles::{self, Rgb};
use crate::Result;
use crate::frame::{DASHED, OVERLAY, Shape, TRANSPARENT};

pub(crate) const OPEN_EDGE: Rgb = [1.0, 0.03, 0.02];
pub(crate) const NON_MANIFOLD_EDGE: Rgb = [0.0, 0.3, 1.0];

impl Composer<'_> {
    /// Boldly where they show, and dashed over everything, so that a hole at the back is found too.
    pub(super) fn add_flawed_edges(&mut self) -> Result<()> {
        if !self.scene.flawed_edges {
            return Ok(());
        }
        self.arranged.model.ensure_room_for_edges()?;
        let width = self.scene.lines.width;
        let ways = [(2.0 * width + 1.5, 0), (width + 0.5, DASHED | OVERLAY | TRANSPARENT)];
        for (source, instance) in self.arranged.instances().iter().enumerate() {
            let flaws = instance.prototype.flaws();
            for (edges, color) in
                [(&flaws.open, OPEN_EDGE), (&flaws.non_manifold, NON_MANIFOLD_EDGE)]
            {
                for (width, flags) in ways {
                    let draws = self.draws(Some(instance), &edges.runs, |composer, _| {
                        composer.add_material(styles::line(color, width, flags))
                    });
                    if !draws.is_empty() {
                        self.add_for(source, &edges.mesh, Shape::Strokes, draws);
                    }
                }
            }
        }
        Ok(())
    }
}
