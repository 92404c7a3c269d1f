//! Stops a frame partway, and says which visibility method is to draw it.
//!
//! The model's triangles come first, and are the ones that are counted. Caps, lines, points and
//! guides come with the last of them.

use super::Pane;
use crate::Result;
use crate::frame::{Draw, Frame, SKY};
use crate::scene::{Scene, Visibility};

/// A visibility method other than the z-buffer. It has an order of its own, and so must do its own
/// stopping.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OtherMethod {
    pub visibility: Visibility,
    pub stop_after: Option<u32>,
}

impl OtherMethod {
    /// A pixel's history retraces the z-buffer, so it fails if the picture may be another.
    pub(crate) fn check_history(self) -> Result<()> {
        if self.visibility != Visibility::Painter && self.stop_after.is_none() {
            return Ok(());
        }
        Err(crate::Error::Invalid(format!(
            "a pixel's history follows the z-buffer, whose picture may differ from this one by the \
             {} method; the window's Steps tab shows what that does at a pixel",
            self.visibility
        )))
    }
}

/// For the z-buffer, takes out of the frames what comes after the stop, so that any back end can
/// draw them. For another method, checks that they are small enough.
pub(super) fn apply(scene: &Scene, panes: &mut [Pane]) -> Result<Option<OtherMethod>> {
    let &Scene { visibility, stop_after, .. } = scene;
    if visibility != Visibility::ZBuffer {
        panes.iter().try_for_each(|pane| visibility.check_size(pane.frame.counted_triangles()))?;
        return Ok(Some(OtherMethod { visibility, stop_after }));
    }
    if let Some(count) = stop_after {
        panes.iter_mut().for_each(|pane| pane.frame.stop_after(count));
    }
    Ok(None)
}

impl Frame {
    /// How many of the model's triangles are drawn, whether or not they are in view.
    pub(crate) fn counted_triangles(&self) -> u32 {
        let end = self.model_triangles();
        let own = self.instances.iter().take_while(|instance| instance.first_id < end);
        own.flat_map(|instance| &instance.draws).map(|draw| draw.count).sum()
    }

    /// Whether a draw stands for the background, and so is there before the first triangle.
    pub(crate) fn is_backdrop(&self, draw: &Draw) -> bool {
        self.material(draw).has(SKY)
    }

    /// Keeps only the first `count` of the model's triangles, unless that is all of them.
    fn stop_after(&mut self, count: u32) {
        if count >= self.counted_triangles() {
            return;
        }
        let (mut left, mut instances) = (count, std::mem::take(&mut self.instances));
        for instance in &mut instances {
            instance.draws.retain_mut(|draw| {
                if !self.is_backdrop(draw) {
                    draw.count = draw.count.min(left);
                    left -= draw.count;
                }
                draw.count > 0
            });
        }
        self.instances = instances;
    }
}
