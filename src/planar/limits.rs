//! Refuses input that would overflow, or take long, before any work is done.

use glam::DVec2;

use crate::{Error, Result};

/// The largest magnitude of a coordinate.
pub const MAX_COORDINATE: i32 = 1_000_000_000;
/// The greatest width or height of a figure that is turned into pixels.
// One shader invocation walks a whole line, and lavapipe stops its loops at 65,535 turns in all.
pub const MAX_EXTENT: u32 = 32_768;
/// The most pixels in one figure.
pub const MAX_PIXELS: u32 = 1 << 20;
/// The most vertices in a polygon with its holes, or in a polyline.
pub const MAX_VERTICES: u32 = 1024;

/// Fails with `why` unless `holds`.
pub(crate) fn require(holds: bool, why: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Invalid(why.to_owned())) }
}

pub(super) fn check_points<P: Copy + Into<DVec2>>(points: &[P]) -> Result<()> {
    let mut values = points.iter().flat_map(|&point| point.into().to_array());
    match values.find(|value| value.is_nan() || value.abs() > MAX_COORDINATE.into()) {
        Some(value) => Err(Error::Invalid(format!(
            "the coordinate {value:e} is out of range: the limit is {MAX_COORDINATE} either way"
        ))),
        None => Ok(()),
    }
}

/// Checks the coordinates and the size of a figure that will be turned into pixels.
pub(super) fn check_extent<P: Copy + Into<DVec2>>(points: &[P]) -> Result<()> {
    check_points(points)?;
    let (min, max) = bounds(points.iter().map(|&point| point.into()));
    at_most((max - min).max_element().ceil() as u64, MAX_EXTENT, "pixels across the figure")
}

pub(super) fn check_pixel_count(count: u64) -> Result<()> {
    at_most(count, MAX_PIXELS, "pixels in the figure")
}

pub(super) fn check_vertices(points: &[DVec2]) -> Result<()> {
    at_most(points.len() as u64, MAX_VERTICES, "vertices")?;
    check_points(points)
}

pub(super) fn at_most(count: u64, limit: u32, what: &str) -> Result<()> {
    if count > limit.into() {
        return Err(Error::Invalid(format!("too many {what}: {count}, and the limit is {limit}")));
    }
    Ok(())
}

/// The least and greatest coordinates.
pub(super) fn bounds(points: impl Iterator<Item = DVec2>) -> (DVec2, DVec2) {
    let nothing = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    points.fold(nothing, |(min, max), point| (min.min(point), max.max(point)))
}
