//! How two pictures of one request differ.

use std::sync::Arc;

use egui::ColorImage;

use super::Drawn;
use super::request::image_of;
use crate::compare::versus::Contrast;
use crate::compare::{Differences, Tolerance};
use crate::{Error, Result};

pub(in crate::viewer) struct Difference {
    /// From left to right.
    pub pair: [Arc<Drawn>; 2],
    pub found: Findings,
    /// Each differing pixel in the colour of its cause, or of its size.
    pub image: Arc<ColorImage>,
}

pub(in crate::viewer) enum Findings {
    /// Between two back ends.
    Causes(Differences),
    /// Between two settings.
    Counted(Contrast),
}

impl Findings {
    pub fn differing(&self) -> usize {
        match self {
            Self::Causes(found) => found.differing(),
            Self::Counted(found) => found.differing,
        }
    }
}

impl Difference {
    pub(super) fn between(pair: &[Arc<Drawn>; 2]) -> Result<Self> {
        let [left, right] = pair;
        let Some(pictures) = left.picture.as_deref().zip(right.picture.as_deref()) else {
            return Err(Error::Invalid("the pictures were not read back".into()));
        };
        if left.request.has_two_scenes() {
            let found = Contrast::between(pictures.into());
            let image = image_of(&found.picture);
            return Ok(Self { pair: pair.clone(), image, found: Findings::Counted(found) });
        }
        let tolerance = Tolerance::between(left.backend, right.backend)?;
        let found = Differences::find(left.subject.plan()?, pictures.into(), tolerance);
        let image = image_of(&found.picture(pictures.0));
        Ok(Self { pair: pair.clone(), image, found: Findings::Causes(found) })
    }
}
