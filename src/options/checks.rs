//! Refuses numbers that cannot be drawn with, and says what would be valid.

use std::ops::RangeInclusive;

use glam::DVec3;

use crate::{Error, Result};

/// Lengths lie between these, so that products of a few fit an `f64`.
pub(crate) const SMALLEST: f64 = 1e-60;
pub(crate) const LARGEST: f64 = 1e60;

pub(crate) fn require(holds: bool, complaint: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Invalid(complaint())) }
}

pub(crate) fn within(name: &str, values: &[f64], range: RangeInclusive<f64>) -> Result<()> {
    values.iter().try_for_each(|value| {
        require(range.contains(value), || {
            format!("{name} is {value:?}, but must be from {} to {}", range.start(), range.end())
        })
    })
}

pub(crate) fn finite(name: &str, values: &[f64]) -> Result<()> {
    values.iter().try_for_each(|value| {
        require(value.abs() <= LARGEST, || {
            format!("{name} has {value:?}, but needs numbers from -{LARGEST:e} to {LARGEST:e}")
        })
    })
}

pub(crate) fn positive(name: &str, values: &[f64]) -> Result<()> {
    values.iter().try_for_each(|&value| {
        require(value > 0.0, || format!("{name} is {value:?}, but must be above 0"))?;
        require((SMALLEST..=LARGEST).contains(&value), || {
            format!("{name} is {value:e}, but must be from {SMALLEST:e} to {LARGEST:e}")
        })
    })
}

/// The first three numbers must not all be zero.
pub(crate) fn direction(name: &str, values: &[f64]) -> Result<()> {
    finite(name, values)?;
    require(DVec3::from_slice(values).length() >= SMALLEST, || {
        format!("{name} has no length, but must be a direction, such as 0,1,0")
    })
}
