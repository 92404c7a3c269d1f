//! The instances that are derived from the model's surface: edges, section caps and contours.

use glam::DVec3;

use super::styles::{self, flag};
use super::{Composer, round_step};
use crate::angle::sin_cos;
use crate::frame::{
    CULLED, DASHED, DEPTH_CUE, Draw, Flags, HATCH_FALLING, HATCH_RISING, OVERLAY, SILHOUETTE,
    Shape, TRANSPARENT,
};
use crate::model::derived::EdgeRule;
use crate::model::{Instance, Run};
use crate::scene::{Arrangement, Edges, Style};
use crate::{Error, Result};

/// About so many contours cross the model, unless a step is given.
const USUAL_CONTOURS: f64 = 20.0;
const MOST_CONTOURS: f64 = 2000.0;

impl Composer<'_> {
    pub(super) fn add_edges(&mut self) -> Result<()> {
        if !self.draws_edges() {
            return Ok(());
        }
        self.arranged.model.ensure_room_for_edges()?;
        let lines = &self.scene.lines;
        let rule = EdgeRule {
            crease_cosine: (lines.edges == Edges::Feature).then(|| sin_cos(lines.feature_angle).1),
            parts_apart: self.arranged.pose.parts_apart(),
        };
        for (source, instance) in self.arranged.instances().iter().enumerate() {
            let edges = instance.prototype.edges(rule);
            let kinds = [(&edges.fixed[..], 0), (&edges.smooth[..], SILHOUETTE)];
            for draws in self.edge_draws(Some(instance), &kinds) {
                self.add_for(source, &edges.mesh, Shape::Strokes, draws);
            }
        }
        Ok(())
    }

    pub(super) fn add_section(&mut self) -> Result<()> {
        let (scene, Arrangement { model, pose, keep, world_from_model, .. }) =
            (self.scene, self.arranged);
        let capped = scene.caps && scene.style != Style::Wireframe;
        let Some(keep) = keep.filter(|_| capped || self.draws_edges()) else { return Ok(()) };
        model.ensure_room_for_edges()?;
        let section = model.section(pose, keep);
        if capped && section.is_open {
            model.warn_of_open_section();
        }
        let uncut = self.place(*world_from_model, None);
        if capped {
            let draws = self.draws(None, &section.caps.runs, |composer, run| {
                let mut material = styles::cap(scene, model, run);
                // Neighbouring parts are hatched in opposite directions, as in a drawing.
                let hatch = [HATCH_RISING, HATCH_FALLING][run.part as usize % 2];
                material.flags |=
                    flag(!scene.style.is_diagnostic(), hatch) | flag(scene.cull, CULLED);
                composer.add_material(material)
            });
            self.add(&section.caps.mesh, Shape::Triangles, uncut, draws);
        }
        if self.draws_edges() {
            for draws in self.edge_draws(None, &[(&section.outline.runs, 0)]) {
                self.add(&section.outline.mesh, Shape::Strokes, uncut, draws);
            }
        }
        Ok(())
    }

    pub(super) fn add_contours(&mut self) -> Result<()> {
        let Some(contours) = self.scene.contours else { return Ok(()) };
        let Arrangement { model, pose, world_from_model, bounds: [low, high], .. } = self.arranged;
        let extent = DVec3::dot(high - low, contours.axis.unit());
        let usual = round_step(extent.max(1e-3 * self.arranged.radius()) / USUAL_CONTOURS);
        let step = contours.step.unwrap_or(usual);
        let height = world_from_model.row(contours.axis as usize) / step;
        let drawing =
            (extent / step <= MOST_CONTOURS).then(|| model.contours(pose, height)).flatten();
        let drawing = drawing.ok_or_else(|| {
            Error::Invalid(format!(
                "a contour step of {step:?} gives too many lines on this model; try {:?}",
                usual.max(4.0 * step)
            ))
        })?;
        let draws = self.stroke_draws(None, &[(&drawing.runs, 0)], self.scene.lines.width, 0);
        let placement = self.place(*world_from_model, self.arranged.keep);
        self.add(&drawing.mesh, Shape::Strokes, placement, draws);
        Ok(())
    }

    fn draws_edges(&self) -> bool {
        self.scene.style == Style::Edges || self.scene.style.is_line_drawing()
    }

    /// The draws for each time that some edges are drawn. The dashed style draws them twice: boldly
    /// where they show, and thinly over everything.
    fn edge_draws(
        &mut self,
        instance: Option<&Instance>,
        kinds: &[(&[Run], Flags)],
    ) -> Vec<Vec<Draw>> {
        let width = self.scene.lines.width;
        let ways: &[(f64, Flags)] = match self.scene.style {
            Style::Dashed => &[(2.0 * width, 0), (width, DASHED | OVERLAY | TRANSPARENT)],
            _ => &[(width, 0)],
        };
        let draws =
            ways.iter().map(|&(width, flags)| self.stroke_draws(instance, kinds, width, flags));
        draws.filter(|draws| !draws.is_empty()).collect()
    }

    /// `kinds` are lists of runs, each with the material flags that only it has.
    fn stroke_draws(
        &mut self,
        instance: Option<&Instance>,
        kinds: &[(&[Run], Flags)],
        width: f64,
        flags: Flags,
    ) -> Vec<Draw> {
        let (scene, model) = (self.scene, self.arranged.model);
        let mut draws = Vec::new();
        for &(runs, own_flags) in kinds {
            let flags = flags | own_flags | flag(scene.depth_cue, DEPTH_CUE);
            draws.extend(self.draws(instance, runs, |composer, run| {
                composer.add_material(styles::line(styles::ink(scene, model, run), width, flags))
            }));
        }
        draws
    }
}
