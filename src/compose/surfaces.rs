//! The instances for what the model's file holds: its triangles, lines and points.

use rustc_hash::FxHashMap;

use super::{Composer, styles};
use crate::frame::{Draw, Material, Shape};
use crate::model::{Instance, Run};
use crate::scene::Style;

/// The index in the frame of each of the model's materials, with or without vertex colours and their alpha.
type Known = FxHashMap<Option<(u32, bool, bool)>, u32>;

impl Composer<'_> {
    pub(super) fn add_model(&mut self) {
        let (scene, model, instances) =
            (self.scene, self.arranged.model, self.arranged.instances());
        let mut known = Known::default();
        for (source, instance @ Instance { prototype, .. }) in instances.iter().enumerate() {
            let runs =
                if scene.style == Style::Wireframe { &[] } else { &prototype.triangle_runs[..] };
            let material_of = |run: &Run| styles::surface(scene, model, run);
            let draws = self.draws_by_material(instance, runs, &mut known, material_of);
            self.add_for(source, &prototype.mesh, Shape::Triangles, draws);
        }

        let mut known_lines = Known::default();
        let mut known_points: FxHashMap<_, Known> = FxHashMap::default();
        for (source, instance @ Instance { prototype, .. }) in instances.iter().enumerate() {
            let line = |run: &Run| styles::stroke(scene, model, run, scene.lines.width);
            let mut draws =
                self.draws_by_material(instance, &prototype.line_runs, &mut known_lines, line);
            if !prototype.point_runs.is_empty() {
                let (size, is_lit) = (self.point_size(instance), prototype.cloud().has_normals);
                let material_of = if is_lit { styles::lit_points } else { styles::stroke };
                let point = |run: &Run| material_of(scene, model, run, size);
                let known = known_points.entry((size.to_bits(), is_lit)).or_default();
                draws.extend(self.draws_by_material(instance, &prototype.point_runs, known, point));
            }
            if !draws.is_empty() {
                self.add_for(source, &prototype.mesh, Shape::Strokes, draws);
            }
        }
    }

    /// Converts each material once, however many runs use it.
    fn draws_by_material(
        &mut self,
        instance: &Instance,
        runs: &[Run],
        known: &mut Known,
        material_of: impl Fn(&Run) -> Material,
    ) -> Vec<Draw> {
        self.draws(Some(instance), runs, |composer, run| {
            // Without materials all runs share a material, and so can be joined into one draw.
            let source = (run.material, run.vertex_colors, run.vertex_alpha);
            let key = composer.scene.materials.then_some(source);
            *known.entry(key).or_insert_with(|| composer.add_material(material_of(run)))
        })
    }
}
