//! Compares two pictures that were drawn with different settings. They are meant to differ, so the
//! pixels are counted and get no cause.

use super::differences::{channel_error, marked};
use super::sheet::Sheet;
use crate::Picture;

/// The colours of the smallest and of the largest difference.
const FAINT: [f32; 3] = [40.0, 90.0, 200.0];
const STRONG: [f32; 3] = [255.0, 230.0, 90.0];

pub(crate) struct Contrast {
    pub differing: usize,
    pub max_channel_error: u8,
    /// The first picture in dim grey, with each differing pixel from blue to yellow by how much it
    /// differs.
    pub picture: Picture,
}

impl Contrast {
    /// Of two pictures of one size.
    pub(crate) fn between([first, second]: [&Picture; 2]) -> Self {
        let pairs = first.pixels().iter().zip(second.pixels());
        let errors: Vec<u8> = pairs.map(|(a, b)| channel_error(a, b)).collect();
        let max_channel_error = errors.iter().copied().fold(0, u8::max);
        let mark = |&error: &u8| {
            (error > 0).then(|| Self::color(f32::from(error) / f32::from(max_channel_error)))
        };
        let differing = errors.iter().filter(|&&error| error > 0).count();
        Self { differing, max_channel_error, picture: marked(first, errors.iter().map(mark)) }
    }

    /// For a difference that is this share of the largest. The root brings out small ones.
    pub(crate) fn color(share: f32) -> [u8; 3] {
        [0, 1, 2].map(|at| (FAINT[at] + (STRONG[at] - FAINT[at]) * share.sqrt()).round() as u8)
    }

    pub(crate) fn pixels(&self) -> usize {
        self.picture.pixels().len()
    }

    pub(crate) fn verdict(&self) -> String {
        let (differing, pixels, most) = (self.differing, self.pixels(), self.max_channel_error);
        if differing == 0 {
            return format!("the pictures agree in all {pixels} pixels");
        }
        format!("the pictures differ in {differing} of {pixels} pixels, by up to {most} of 255")
    }

    /// Both pictures under their labels, and their difference.
    pub(crate) fn sheet(&self, [first, second]: [(&str, &Picture); 2]) -> Picture {
        let key = "blue is the least, and yellow the most";
        let panes =
            [(first.0, "", first.1), (second.0, "", second.1), ("difference", key, &self.picture)];
        let mut sheet = Sheet::of_pictures(&panes, 1);
        sheet.caption(&self.verdict());
        sheet.finish()
    }
}
