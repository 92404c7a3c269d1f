//! Judges the passes that come before a frame's own, each by itself.
//!
//! A depth pass is held to the same geometric rules as the picture. A filter has exact arithmetic
//! on every back end, so it must give just what the Rust stage makes of the same source. Both sides
//! are held to that, and each picture's colours are then judged from its own images.

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use super::hardware::{Side, judge_depth_maps};
use super::{Cause, Tolerance, probe};
use crate::frame::{Filter, Frame, Images, Pass, Work};
use crate::stages::effects::filter::filter_row;
use crate::stages::effects::image::Rows;
use crate::{Backend, Renderer};

/// How the texels of one kind of pass differ between two back ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct PassTally {
    pub name: &'static str,
    pub texels: usize,
    pub differing: usize,
    pub unbounded: usize,
    pub unexplained: usize,
    /// In how many of those each side is outside its bounds.
    pub outside_bounds: [usize; 2],
}

/// The tally of a pass's kind, which is added if it is the first.
fn tally_of<'a>(tallies: &'a mut Vec<PassTally>, pass: &Pass) -> &'a mut PassTally {
    let name = pass.target.stage();
    let place = tallies.iter().position(|tally| tally.name == name).unwrap_or_else(|| {
        tallies.push(PassTally { name, ..PassTally::default() });
        tallies.len() - 1
    });
    &mut tallies[place]
}

/// What a pass left among some images; nothing if the back end did not hand it back.
fn words_of<'a>(pass: &Pass, images: &'a Images) -> &'a [u32] {
    images[pass.target].get(pass.words()).unwrap_or_default()
}

fn count_differing(a: &[u32], b: &[u32]) -> usize {
    a.par_iter().zip(b).with_min_len(1 << 16).filter(|(a, b)| a != b).count()
        + a.len().abs_diff(b.len())
}

/// Judges both sides' images, and returns them with each texel that is outside its bounds put right.
/// Pixels that such a texel has changed are then outside theirs too, and no others.
pub(super) fn accept(
    frame: &Frame,
    images: [&Images; 2],
    tolerance: Tolerance,
    tallies: &mut Vec<PassTally>,
) -> [Images; 2] {
    let mut accepted = [Images::default(), Images::default()];
    for pass in &frame.passes {
        let words = images.map(|images| words_of(pass, images));
        let differing = count_differing(words[0], words[1]);
        let tally = tally_of(tallies, pass);
        tally.texels += pass.words().len();
        tally.differing += differing;
        let right = match &pass.work {
            Work::Filter(filter) if differing > 0 => {
                accepted.each_ref().map(|it| run_filter(filter, it))
            }
            Work::Depth(frame) if differing > 0 && words[0].len() == words[1].len() => {
                accept_depths(frame, words, tolerance, tally)
            }
            _ => [0, 1].map(|side| {
                if words[side].is_empty() { words[1 - side] } else { words[side] }.to_vec()
            }),
        };
        let mut unexplained = 0;
        for texel in (0..right[0].len()).filter(|_| differing > 0) {
            let outside = [0, 1].map(|side| words[side].get(texel) != right[side].get(texel));
            (0..2).for_each(|side| tally.outside_bounds[side] += usize::from(outside[side]));
            unexplained += usize::from(outside != [false; 2]);
        }
        tally.unexplained += if tolerance.quirks().is_some() { unexplained } else { differing };
        for (images, words) in accepted.iter_mut().zip(right) {
            Arc::make_mut(&mut images[pass.target]).extend(words);
        }
    }
    accepted
}

/// What the reference back end makes of a filter's source among `images`, but on all threads.
fn run_filter(filter: &Filter, images: &Images) -> Vec<u32> {
    let [width, height] = filter.globals.size.map(|texels| texels as usize);
    let mut words = vec![0; width * height];
    let rows = words.par_chunks_mut(width).enumerate();
    let source = Rows::new(&images[filter.source], filter.globals.size);
    rows.for_each(|(y, row)| filter_row(0.0_f32, filter, source, y as i32, row));
    words
}

/// Two depth maps, in which each texel that is outside its bounds has been taken from the other map.
fn accept_depths(
    frame: &Frame,
    maps: [&[u32]; 2],
    tolerance: Tolerance,
    tally: &mut PassTally,
) -> [Vec<u32>; 2] {
    // A depth pass keeps no ids, so it is drawn again for them.
    let redrawn =
        Renderer::new(Backend::Cpu).and_then(|mut cpu| probe::draw_with(&mut cpu, frame.clone()));
    let Ok(redrawn) = redrawn else { return [maps[1].to_vec(), maps[0].to_vec()] };
    let sides = tolerance.0.map(|hardware| Side::new(frame, &redrawn, hardware));
    let verdicts = judge_depth_maps(sides, maps.map(bytemuck::cast_slice));
    tally.unbounded += verdicts.iter().flatten().filter(|it| it.cause == Cause::Unbounded).count();
    [0, 1].map(|side| {
        let source =
            |texel: usize| side ^ usize::from(verdicts[texel].is_some_and(|it| it.outside[side]));
        (0..verdicts.len()).map(|texel| maps[source(texel)][texel]).collect()
    })
}
