//! Draws a picture into a texture that stays on the adapter, ready to be shown.

use std::sync::Arc;
use std::time::Duration;

use super::finisher::Step;
use super::hosted::Running;
use super::renderer::Engine;
use super::wgsl::target::Target;
use super::{Renderer, Stopwatch};
use crate::compose::Plan;
use crate::device::Gpu;
use crate::{Error, Result};

impl Stopwatch {
    fn gpu_time(&self) -> Option<Duration> {
        self.gpu_times.iter().copied().sum::<Option<Duration>>().filter(|time| !time.is_zero())
    }
}

impl Renderer {
    /// Draws over a texture of `gpu` that has the plan's size, as sRGB levels with premultiplied
    /// alpha. No pixel is read back. Returns the time by the adapter's own clock, if it has one.
    pub(crate) fn draw_to_texture(
        &mut self,
        plan: &Plan,
        gpu: &Arc<Gpu>,
        view: &wgpu::TextureView,
    ) -> Result<Option<Duration>> {
        self.backend().check_method(plan)?;
        let Engine::Adapter(hosted) = &mut self.engine else {
            return Err(Error::Invalid(format!("{} cannot draw to a texture", self.backend())));
        };
        hosted.run(|Running { gpu: own, rasterizer, finisher }| {
            if !Arc::ptr_eq(own, gpu) {
                return Err(gpu.replaced());
            }
            let mut watch = Stopwatch::start();
            for (index, pane) in plan.panes.iter().enumerate() {
                let is_right_eye = plan.anaglyph && index == 1;
                let view = if is_right_eye { finisher.right_eye(gpu, plan.size)? } else { view };
                let target = Target::Texture { texture: view.texture(), origin: pane.origin };
                rasterizer.draw_frame(&pane.frame, target, &mut watch)?;
            }
            let is_clear = plan.panes.iter().any(|pane| pane.frame.globals.background[3] < 1.0);
            let steps = [(plan.anaglyph, Step::JoinEyes), (is_clear, Step::Premultiply)];
            for (_, step) in steps.into_iter().filter(|(needed, _)| *needed) {
                gpu.checked(|| finisher.apply(gpu, step, view))?;
            }
            Ok(watch.gpu_time())
        })
    }

    /// Draws over `picture`, and returns the same time as the above.
    #[cfg(feature = "viewer")]
    pub(crate) fn draw_to_memory(
        &mut self,
        plan: &Plan,
        keep: super::Keep,
        picture: &mut crate::Picture,
    ) -> Result<Option<Duration>> {
        Ok(self.draw_timed(plan, keep, picture)?.gpu_time())
    }
}
