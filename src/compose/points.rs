//! How large a model's points are drawn.

use glam::DMat3;

use super::Composer;
use crate::frame::MAX_STROKE_WIDTH;
use crate::model::Instance;

/// Squares of this many times their spacing cover all but e^-6 of a surface that is sampled at random.
const OVERLAP: f64 = 2.45;
/// No automatic point is smaller, in pixels.
const SMALLEST: f64 = 1.5;

impl Composer<'_> {
    /// In pixels. An automatic size closes the gaps of a cloud at the distance of the target.
    pub(super) fn point_size(&self, instance: &Instance) -> f64 {
        let lines = &self.scene.lines;
        let Some(spacing) = instance.prototype.cloud().spacing.filter(|_| lines.auto_point_size)
        else {
            return lines.point_size;
        };
        let world_from_mesh =
            DMat3::from_mat4(self.arranged.world_from_model * instance.model_from_mesh);
        let pixels = OVERLAP * spacing * libm::cbrt(world_from_mesh.determinant().abs())
            / self.viewport.pixel_size;
        // Steps of a quarter pixel let instances share a material.
        ((4.0 * pixels).ceil() / 4.0).clamp(SMALLEST, MAX_STROKE_WIDTH.into())
    }
}
