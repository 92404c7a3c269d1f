//! Parses `v`, `vt` and `vn` statements.

use super::keyword::Keyword;
use crate::model::Checked;
use crate::model::formats::colors::NO_COLOR;
use crate::model::formats::draft::{Geometry, extend_from};
use crate::model::formats::text::{each_number, number_in, words};

/// Adds one statement to a block's geometry, and any colour to `colors`.
#[inline]
pub(super) fn add(
    keyword: Keyword,
    values: &[u8],
    geometry: &mut Geometry,
    colors: &mut Vec<[f32; 4]>,
) -> Checked<()> {
    add_words(keyword, values, geometry, colors).or_else(|why| {
        // Fixed-width columns leave no blank before a minus sign.
        let mut parted = String::new();
        let mut part = |word| each_number(word, |value| parted += &format!("{value:e} "));
        if !words(values).all(|word| part(word).is_some()) {
            return Err(why);
        }
        add_words(keyword, parted.as_bytes(), geometry, colors).map_err(|_| why)
    })
}

/// Adds nothing if it fails.
#[inline]
fn add_words(
    keyword: Keyword,
    values: &[u8],
    geometry: &mut Geometry,
    colors: &mut Vec<[f32; 4]>,
) -> Checked<()> {
    let mut words = words(values).peekable();
    match keyword {
        Keyword::Position => {
            let position = numbers("a vertex", &mut words, 3)?;
            let (mut color, mut found) = (NO_COLOR, 0);
            for (channel, word) in color.iter_mut().zip(words) {
                *channel = number_in("a vertex", word)? as f32;
                found += 1;
            }
            // A lone fourth value is a weight, which only free-form geometry uses.
            if found >= 3 {
                extend_from(colors, geometry.positions.len(), NO_COLOR, &[color]);
            }
            geometry.positions.push(position);
        }
        Keyword::Uv => {
            let uv = numbers("a texture coordinate", &mut words, 0)?;
            geometry.uvs.push(uv.map(|value| value as f32));
        }
        _ => {
            // A normal without numbers is made afresh, as one of zeros is.
            let needed = if words.peek().is_some() { 3 } else { 0 };
            geometry
                .normals
                .push(numbers("a normal", &mut words, needed)?.map(|value| value as f32));
        }
    }
    Ok(())
}

/// Reads up to `N` numbers. Those beyond the `needed` first ones are zero if they are left out.
#[inline]
fn numbers<'a, const N: usize>(
    what: &str,
    words: &mut impl Iterator<Item = &'a [u8]>,
    needed: usize,
) -> Checked<[f64; N]> {
    let mut values = [0.0; N];
    for (found, value) in values.iter_mut().enumerate() {
        match words.next() {
            Some(word) => *value = number_in(what, word)?,
            None if found >= needed => break,
            None => {
                let numbers = if found == 1 { "number" } else { "numbers" };
                return Err(format!("{what} has {found} {numbers}, but needs {needed}"));
            }
        }
    }
    Ok(values)
}
