//! What a flag is given.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::numbers::{list, not_numbers, parse_numbers};
use crate::{Error, Result};

/// What sort of value a flag takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    /// None.
    Switch,
    /// Numbers, or text that may begin with a minus sign.
    Numbers,
    /// A file's path.
    Path,
    /// Any other text.
    #[default]
    Text,
}

/// The value of a flag. It is displayed as the command line takes it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// What a switch sets its field to.
    Switch(bool),
    /// As Python gives them.
    Numbers(Vec<f64>),
    /// It need not be Unicode.
    Path(PathBuf),
    /// As the command line gives it.
    Text(String),
}

impl Value {
    /// Exactly `N` finite numbers.
    pub(crate) fn to_numbers<const N: usize>(&self) -> Result<[f64; N]> {
        let Self::Numbers(numbers) = self else { return parse_numbers(&self.to_string()) };
        let is_finite = numbers.iter().all(|number| number.is_finite());
        let exact = numbers[..].try_into().ok().filter(|_| is_finite);
        exact.ok_or_else(|| not_numbers(&list(numbers), N))
    }

    /// A whole number in this range.
    pub(crate) fn to_count(&self, range: RangeInclusive<u32>) -> Result<u32> {
        let number =
            self.to_string().parse::<i64>().map_err(|cause| Error::Invalid(cause.to_string()))?;
        let count = u32::try_from(number).ok().filter(|count| range.contains(count));
        count.ok_or_else(|| Error::Invalid(format!("{number} is not in {range:?}")))
    }

    /// Whether it is the word `auto`, which some flags take in place of numbers.
    pub(crate) fn is_auto(&self) -> bool {
        matches!(self, Self::Text(text) if text.eq_ignore_ascii_case("auto"))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Switch(_) => Ok(()),
            Self::Numbers(numbers) => out.write_str(&list(numbers)),
            Self::Path(path) => path.display().fmt(out),
            Self::Text(text) => out.write_str(text),
        }
    }
}
