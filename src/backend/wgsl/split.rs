//! How a frame is split into regions that fit the work buffers.

use super::job::Region;
use crate::{Error, Result};

/// Which of the buffers with an entry for each sample a frame uses.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::backend) struct Needs {
    pub depths_and_ids: bool,
    pub fragments: bool,
    pub colors: bool,
    pub layers: bool,
}

/// What is recorded at once: a region, drawn in jobs of at most `span` primitives.
#[derive(Clone, Copy)]
pub(in crate::backend) struct Portion {
    pub region: Region,
    pub span: u32,
}

impl Portion {
    pub(super) fn halves(self) -> Result<[Self; 2]> {
        Ok(self.region.halves().ok_or_else(too_deep)?.map(|region| Self { region, ..self }))
    }
}

pub(super) fn too_deep() -> Error {
    Error::Gpu(
        "too many surfaces lie over one pixel for this adapter; the cpu back end has no such limit"
            .into(),
    )
}

/// Frames that agree in these are likely to need the same split.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Likeness {
    pub size: [u32; 2],
    pub samples: u32,
    pub needs: Needs,
    /// The number of primitives, to within a factor of two.
    pub magnitude: Option<u32>,
}

/// The portions in which a frame was drawn in the end.
pub(super) struct Split {
    pub of: Likeness,
    pub portions: Vec<Portion>,
    /// The see-through fragments of the frame that was split, and how many frames in a row have
    /// since had less than half as many.
    pub nodes: u64,
    pub lighter_frames: u32,
}

impl Split {
    /// So many are remembered, for the panes of a picture.
    pub(super) const KEPT: usize = 8;
    /// After so many lighter frames, the whole frame is tried again.
    pub(super) const PATIENCE: u32 = 16;
}
