//! Which pixels of two pictures differ, and why.

use super::hardware::judge_pictures;
use super::passes::PassTally;
use super::sheet::opaque;
use super::{Cause, Tolerance, Verdict};
use crate::Picture;
use crate::compose::Plan;

/// A cause for each pixel that differs.
#[derive(Clone, Default)]
pub(crate) struct Differences {
    width: u32,
    causes: Vec<Option<Cause>>,
    counts: [usize; Cause::ALL.len()],
    /// In how many pixels each picture is outside its bounds.
    pub outside_bounds: [usize; 2],
    /// How many pixels differ in their bytes, and not only in what they show.
    pub recolored: usize,
    pub max_channel_error: u8,
    /// One for each kind of pass that the frames have.
    pub passes: Vec<PassTally>,
}

impl std::fmt::Debug for Differences {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let counts = Cause::ALL.iter().map(|&cause| (cause, self.count(cause)));
        let mut map = formatter.debug_map();
        map.entries(counts)
            .entry(&"outside", &self.outside_bounds)
            .entry(&"passes", &self.passes)
            .finish()
    }
}

impl Differences {
    /// Both pictures must have been drawn from `plan` with `Keep::Everything`.
    pub(crate) fn find(plan: &Plan, pictures: [&Picture; 2], tolerance: Tolerance) -> Self {
        let width = plan.size[0] as usize;
        let mut verdicts = vec![None; width * plan.size[1] as usize];
        let mut passes = Vec::new();
        for (index, pane) in plan.panes.iter().enumerate() {
            let canvases = pictures.map(|picture| &picture.canvases[index]);
            let found = tolerance.after_passes(&pane.frame, canvases, &mut passes, judge_pictures);
            let [left, top] = pane.origin.map(|place| place as usize);
            let rows = verdicts.chunks_mut(width).skip(top);
            for (row, found) in rows.zip(found.chunks(pane.frame.globals.size[0] as usize)) {
                // The panes of an anaglyph lie on top of each other.
                for (old, &new) in row[left..].iter_mut().zip(found) {
                    *old = new.into_iter().chain(*old).reduce(Verdict::join);
                }
            }
        }
        Self { passes, ..Self::tally(pictures, &verdicts) }
    }

    /// For pictures of one size that are known by their colours alone.
    pub(super) fn of_colors(pictures: [&Picture; 2]) -> Self {
        let pairs = pictures[0].pixels().iter().zip(pictures[1].pixels());
        let verdicts = pairs.map(|(a, b)| (a != b).then_some(Cause::Unexplained.into()));
        Self::tally(pictures, &Vec::from_iter(verdicts))
    }

    fn tally([first, second]: [&Picture; 2], verdicts: &[Option<Verdict>]) -> Self {
        let causes = verdicts.iter().map(|verdict| verdict.map(|it| it.cause)).collect();
        let mut tally = Self { width: first.width(), causes, ..Self::default() };
        for ((verdict, a), b) in verdicts.iter().zip(first.pixels()).zip(second.pixels()) {
            let Some(Verdict { cause, outside }) = *verdict else { continue };
            (0..2).for_each(|side| tally.outside_bounds[side] += usize::from(outside[side]));
            tally.counts[cause as usize] += 1;
            tally.recolored += usize::from(a != b);
            tally.max_channel_error = tally.max_channel_error.max(channel_error(a, b));
        }
        tally
    }

    pub(crate) fn pixels(&self) -> usize {
        self.causes.len()
    }

    pub(crate) fn differing(&self) -> usize {
        self.counts.iter().sum()
    }

    pub(crate) fn count(&self, cause: Cause) -> usize {
        self.counts[cause as usize]
    }

    pub(crate) fn unexplained_texels(&self) -> usize {
        self.passes.iter().map(|pass| pass.unexplained).sum()
    }

    /// Says which of the two pictures is outside its bounds, and how often; empty if neither is.
    pub(crate) fn blame(&self, labels: [&str; 2]) -> Vec<String> {
        let blame = |side: usize| {
            let texels = self.passes.iter().map(|pass| pass.outside_bounds[side]).sum();
            let counts = [(self.outside_bounds[side], "pixel"), (texels, "texel")];
            let counted = |(count, noun): (usize, &str)| {
                (count > 0).then(|| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
            };
            let places = Vec::from_iter(counts.into_iter().filter_map(counted)).join(" and ");
            (!places.is_empty())
                .then(|| format!("{} is outside the bounds in {places}", labels[side]))
        };
        (0..2).filter_map(blame).collect()
    }

    /// `None` for a pixel that does not differ, or lies outside the picture.
    pub(crate) fn cause(&self, [x, y]: [u32; 2]) -> Option<Cause> {
        let index = y as usize * self.width as usize + x as usize;
        if x < self.width { *self.causes.get(index)? } else { None }
    }

    /// The unexplained pixels, top row first.
    pub(crate) fn unexplained_pixels(&self) -> impl Iterator<Item = [u32; 2]> {
        let width = self.width as usize;
        (self.causes.iter().enumerate())
            .filter(|(_, cause)| **cause == Some(Cause::Unexplained))
            .map(move |(index, _)| [(index % width) as u32, (index / width) as u32])
    }

    /// `backdrop` in dim grey, with each differing pixel in the colour of its cause.
    pub(crate) fn picture(&self, backdrop: &Picture) -> Picture {
        marked(backdrop, self.causes.iter().map(|cause| cause.map(Cause::color)))
    }
}

/// The largest difference in any channel of two pixels.
pub(super) fn channel_error(a: &[u8; 4], b: &[u8; 4]) -> u8 {
    (0..4).map(|at| a[at].abs_diff(b[at])).fold(0, u8::max)
}

/// `backdrop` in dim grey, except for the pixels that `marks` gives a colour.
pub(super) fn marked(backdrop: &Picture, marks: impl Iterator<Item = Option<[u8; 3]>>) -> Picture {
    let paint = |(mark, pixel): (Option<[u8; 3]>, &[u8; 4])| {
        let [red, green, blue, alpha] = pixel.map(u32::from);
        let grey = (10 + (2 * red + 5 * green + blue) * alpha / (32 * 255)) as u8;
        opaque(mark.unwrap_or([grey; 3]))
    };
    let pixels: Vec<_> = marks.zip(backdrop.pixels()).map(paint).collect();
    Picture::from_rgba(backdrop.width(), backdrop.height(), pixels.into_flattened())
        .expect("the backdrop is one of the pictures that were compared")
}
