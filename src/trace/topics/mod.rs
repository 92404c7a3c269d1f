//! The flags of each algorithm, and how its working becomes a table, facts and a figure.

pub(super) mod buffers;
pub(super) mod cells;
pub(super) mod characters;
pub(super) mod clip_lines;
pub(super) mod clip_shapes;
pub(super) mod coding;
pub(super) mod curves;
pub(super) mod fills;
pub(super) mod lines;
pub(super) mod morphs;
pub(super) mod outcodes;
pub(super) mod polygons;
pub(super) mod seeds;
pub(super) mod slopes;
pub(super) mod solids;
pub(super) mod spans;
pub(super) mod splines;
mod transform_flags;
pub(super) mod transforms;
pub(super) mod viewports;

use glam::{DVec2, IVec2, ivec2};

use crate::Result;
use crate::planar::require;

/// The most pixels in the box of an exercise that visits each of them.
const MOST_BOX_PIXELS: f64 = 65_536.0;

fn invalid(why: impl Into<String>) -> crate::Error {
    crate::Error::Invalid(why.into())
}

/// The error for a pixel value that lies beyond a table of colours.
fn no_entry(code: usize, entries: usize) -> crate::Error {
    invalid(format!("there is no entry {code}: the last is {}", entries - 1))
}

/// The values of a flag that takes one for each of `count` things, or one for them all.
fn one_for_each<T: Clone>(flag: &str, given: &[T], count: usize, noun: &str) -> Result<Vec<T>> {
    match given {
        [only] => Ok(vec![only.clone(); count]),
        _ if given.len() == count => Ok(given.to_vec()),
        _ => Err(invalid(format!(
            "--{flag} has {} values, but needs one for each {noun}, which makes {count}",
            given.len()
        ))),
    }
}

/// The pixels of the box around some points, in rows from the bottom.
fn pixels_around(points: &[DVec2]) -> Result<Vec<IVec2>> {
    let low = points.iter().copied().fold(DVec2::INFINITY, DVec2::min).floor();
    let high = points.iter().copied().fold(low, DVec2::max).ceil();
    let too_many = format!("too many pixels in the figure's box: the limit is {MOST_BOX_PIXELS}");
    require((high - low + 1.0).element_product() <= MOST_BOX_PIXELS, &too_many)?;
    let (low, high) = (low.as_ivec2(), high.as_ivec2());
    Ok((low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| ivec2(x, y))).collect())
}
