//! Numbers as the command line writes them.

use glam::DVec3;

use crate::{Error, Result};

/// Exactly `N` finite numbers with commas between.
pub(crate) fn parse_numbers<const N: usize>(text: &str) -> Result<[f64; N]> {
    let number = |word: &str| word.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| not_numbers(text, N))
}

pub(super) fn not_numbers(text: &str, count: usize) -> Error {
    Error::Invalid(match count {
        1 => format!("{text:?} is not a finite number"),
        _ => format!("{text:?} is not {count} finite numbers with commas between"),
    })
}

pub(crate) fn parse_number(text: &str) -> Result<f64> {
    parse_numbers(text).map(|[number]| number)
}

pub(crate) fn parse_point(text: &str) -> Result<DVec3> {
    parse_numbers(text).map(DVec3::from)
}

/// Splits `FIRST:SECOND`. `form` is what the error shows as valid.
pub(crate) fn halves<'a>(text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    text.split_once(':')
        .ok_or_else(|| Error::Invalid(format!("{text:?} is not of the form {form}")))
}

/// The shortest text that parses back to each number, with commas between.
pub(crate) fn list(numbers: &[f64]) -> String {
    let one = |&number: &f64| match number.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e16 => number.to_string(),
        _ => format!("{number:e}"),
    };
    numbers.iter().map(one).collect::<Vec<_>>().join(",")
}

pub(crate) fn triple(vector: DVec3) -> String {
    list(vector.as_ref())
}
