//! Reads the numbers and points of an exercise, and writes those of its working.

use std::ffi::OsString;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use glam::{DVec2, DVec3, IVec2};
use serde_json::Value;

use crate::planar::{Choice, MAX_COORDINATE, Rect};

/// How a flag's value is shown in the help. The 2D tab knows by these which values can be dragged.
pub(crate) const POINT: &str = "X,Y";
pub(crate) const POINTS: &str = "X,Y ...";
pub(crate) const RECT: &str = "XMIN,YMIN,XMAX,YMAX";
pub(crate) const RADIUS: &str = "RADIUS";
pub(super) const VECTOR: &str = "X,Y,Z";
pub(super) const VECTORS: &str = "X,Y,Z ...";

/// A list given as one value. The alias keeps clap from expecting the flag once for each item.
pub(super) type List<T> = Vec<T>;

type Parsed<T> = Result<T, String>;

/// Turns `--points 1,2 -3,4` into one argument. Left apart, clap takes `-3,4` for a flag, or if
/// told not to, takes the next flag for a point.
pub(crate) fn join_numbers(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let is_numeric = |word: &OsString| {
        let digits = word.as_encoded_bytes().iter().find(|byte| !b"-+.([".contains(byte));
        digits.is_some_and(u8::is_ascii_digit)
    };
    let mut joined: Vec<OsString> = Vec::new();
    for word in arguments {
        match joined.last_mut() {
            Some(flag) if flag.as_encoded_bytes().starts_with(b"--") && is_numeric(&word) => {
                flag.push(if flag.as_encoded_bytes().contains(&b'=') { " " } else { "=" });
                flag.push(word);
            }
            _ => joined.push(word),
        }
    }
    joined
}

/// The items of a list, however it is punctuated.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ",;()[]".contains(c)).filter(|word| !word.is_empty())
}

/// A decimal, or a fraction such as `25/3`.
pub(super) fn real(word: &str) -> Parsed<f64> {
    let (top, bottom) = word.trim().split_once('/').unwrap_or((word.trim(), "1"));
    let value = top.parse::<f64>().and_then(|top| Ok(top / bottom.parse::<f64>()?));
    match value {
        Ok(value) if value.abs() <= MAX_COORDINATE.into() => Ok(value),
        Ok(value) if value.is_finite() => {
            Err(format!("{word} is out of range: the limit is {MAX_COORDINATE} either way"))
        }
        _ => Err(format!("`{word}` is not a number")),
    }
}

pub(super) fn natural<T: TryFrom<u64>>(word: &str) -> Parsed<T> {
    let number: u64 =
        word.trim().parse().map_err(|_| format!("`{word}` is not a whole number of 0 or more"))?;
    T::try_from(number).map_err(|_| format!("{word} is too large"))
}

pub(super) fn naturals<T: TryFrom<u64>>(text: &str) -> Parsed<List<T>> {
    words(text).map(natural).collect()
}

pub(super) fn reals(text: &str) -> Parsed<List<f64>> {
    words(text).map(real).collect()
}

/// One or more groups of `N` numbers.
pub(super) fn tuples<const N: usize>(text: &str) -> Parsed<List<[f64; N]>> {
    let numbers = reals(text)?;
    let found = plural(numbers.len(), "number");
    match numbers.as_chunks() {
        (tuples, []) if !tuples.is_empty() => Ok(tuples.to_vec()),
        _ => Err(format!("expected points of {N} numbers each, but found {found}")),
    }
}

pub(super) fn exactly<const N: usize>(text: &str) -> Parsed<[f64; N]> {
    reals(text)?.try_into().map_err(|found: Vec<f64>| {
        format!("expected {}, but found {}", plural(N, "number"), found.len())
    })
}

pub(crate) fn points(text: &str) -> Parsed<List<DVec2>> {
    Ok(tuples(text)?.into_iter().map(DVec2::from).collect())
}

pub(super) fn point(text: &str) -> Parsed<DVec2> {
    exactly(text).map(DVec2::from)
}

pub(super) fn vectors(text: &str) -> Parsed<List<DVec3>> {
    Ok(tuples(text)?.into_iter().map(DVec3::from).collect())
}

pub(super) fn vector(text: &str) -> Parsed<DVec3> {
    exactly(text).map(DVec3::from)
}

pub(super) fn pixel(text: &str) -> Parsed<IVec2> {
    let point = point(text)?;
    (point == point.round()).then(|| point.as_ivec2()).ok_or("a pixel has whole coordinates".into())
}

pub(super) fn rect(text: &str) -> Parsed<Rect> {
    let [left, bottom, right, top] = exactly(text)?;
    Rect::new([left, bottom].into(), [right, top].into()).map_err(|error| error.to_string())
}

/// Parses an option, and lists its values in the help.
pub(super) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    let listed =
        T::VALUES.iter().map(|&(_, name, help)| PossibleValue::new(name).help(help.trim()));
    PossibleValuesParser::new(listed).try_map(|text| {
        let found = T::VALUES.iter().find(|&&(_, name, _)| name == text);
        found.map(|&(value, ..)| value).ok_or("unknown")
    })
}

/// A number to four decimals, or in powers of ten if that would hide it.
pub(crate) fn number(value: f64) -> String {
    match value.abs() {
        ..1e-12 => "0".to_owned(),
        1e-12..1e-4 => format!("{value:.2e}"),
        _ => format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned(),
    }
}

/// A simple fraction as such, if four decimals would cut it short; else the [`number`].
pub(super) fn fraction(value: f64) -> String {
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-9;
    match (2..=1000).map(f64::from).find(|&bottom| is_whole(value * bottom)) {
        Some(bottom) if value.abs() < 1e4 && !is_whole(value * 1e4) => {
            format!("{}/{bottom}", (value * bottom).round())
        }
        _ => number(value),
    }
}

pub(super) fn tuple(numbers: &[f64]) -> String {
    format!("({})", listed(numbers, ", ", |&value| number(value)))
}

pub(crate) fn pair(point: impl Into<DVec2>) -> String {
    tuple(&point.into().to_array())
}

pub(super) fn triple(vector: DVec3) -> String {
    tuple(&vector.to_array())
}

pub(crate) fn listed<T>(
    items: impl IntoIterator<Item = T>,
    between: &str,
    write: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(between)
}

pub(super) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Writes whole numbers without a fraction, and so -0 as 0.
pub(super) fn tidy(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Object(fields) => {
            fields.into_iter().map(|(key, field)| (key, tidy(field))).collect()
        }
        _ => match value.as_f64() {
            Some(number) if value.is_f64() && number.fract() == 0.0 && number.abs() < 9e15 => {
                (number as i64).into()
            }
            _ => value,
        },
    }
}
