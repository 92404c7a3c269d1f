//! What two back ends may differ by.

use super::Verdict;
use super::hardware::{Side, judge_pixel};
use super::passes::{self, PassTally};
use super::quirks::Quirks;
use crate::canvas::Canvas;
use crate::frame::Frame;
use crate::{Backend, Result};

/// For each of two pictures, the quirks of the hardware's rasterizer if that drew it. The pictures
/// may differ only if it drew just one of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tolerance(pub [Option<Quirks>; 2]);

impl Tolerance {
    /// Probes the adapter the first time that it matters.
    pub(crate) fn between(first: Backend, second: Backend) -> Result<Self> {
        let quirks = |backend: Backend| (!backend.is_exact()).then(Quirks::of_adapter).transpose();
        Ok(Self([quirks(first)?, quirks(second)?]))
    }

    /// The hardware's quirks, if the pictures may differ.
    pub(super) fn quirks(self) -> Option<Quirks> {
        self.0[0].xor(self.0[1])
    }

    /// The verdict on one pixel of two detailed canvases of a frame, if it differs.
    pub(super) fn verdict_at(
        self,
        frame: &Frame,
        canvases: [&Canvas; 2],
        pixel: [u32; 2],
    ) -> Option<Verdict> {
        // A pixel that is the same in both spares judging the passes.
        let [first, second] = canvases.map(|canvas| {
            let samples = canvas.sample_range(pixel);
            let color = canvas.color[canvas.index(pixel)];
            (color, &canvas.ids[samples.clone()], &canvas.depth[samples])
        });
        if first == second {
            return None;
        }
        self.after_passes(frame, canvases, &mut Vec::new(), |sides| judge_pixel(sides, pixel))
    }

    /// Judges the frame's passes, whose texels are counted in `tallies`, and then runs `judge` on
    /// the pictures.
    pub(super) fn after_passes<T>(
        self,
        frame: &Frame,
        canvases: [&Canvas; 2],
        tallies: &mut Vec<PassTally>,
        judge: impl FnOnce([Side; 2]) -> T,
    ) -> T {
        let accepted = passes::accept(frame, canvases.map(|canvas| &canvas.images), self, tallies);
        let frames = accepted.map(|images| frame.with_images(images));
        judge([0, 1].map(|side| Side::new(&frames[side], canvases[side], self.0[side])))
    }
}
