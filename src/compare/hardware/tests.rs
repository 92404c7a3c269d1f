//! What the tests of `compare` need from inside the model of a rasterizer.

use super::outline::Outline;
use super::{Side, centre_of, gather, judge_all};
use crate::compare::quirks::Quirks;
use crate::compare::{Cause, Verdict};
use crate::frame::{Frame, Shape};
use crate::stages::primitive::Primitive;

/// The verdict on every pixel of one picture, whether or not another differs there.
pub(in crate::compare) fn judge_alone(side: Side) -> Vec<Option<Verdict>> {
    judge_all(
        [side; 2],
        |_, _| Some(Cause::Unexplained),
        |trial, pixel, ids| match trial.0[0].pixel_is_bounded(pixel, ids) {
            Some(is_bounded) => (!is_bounded).then(|| Cause::Unbounded.into()),
            None => Some(Verdict { cause: Cause::Unexplained, outside: [true, false] }),
        },
    )
}

/// Whether a triangle that snapping may flatten touches the pixel.
pub(in crate::compare) fn has_sliver(frame: &Frame, pixel: [u32; 2], quirks: Quirks) -> bool {
    (gather(frame, &[pixel], quirks)[0].iter())
        .map(|&id| Primitive::with_id(frame, id))
        .filter(|primitive| primitive.instance.shape == Shape::Triangles)
        .filter_map(|primitive| Outline::new(primitive, quirks))
        .any(|outline| outline.precision_at(centre_of(pixel), 0.5).stretch().is_infinite())
}
