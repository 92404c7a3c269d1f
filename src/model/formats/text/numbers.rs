//! Numbers as locales and C runtimes spell them.

use super::quoted_bytes;
use crate::model::Checked;

/// Reads a number, also with a decimal comma, a Fortran exponent or a separator after it. Every
/// spelling of NaN and infinity gives a value that is not finite.
#[inline]
pub(in crate::model) fn number(word: &[u8]) -> Option<f64> {
    let word = str::from_utf8(word).ok()?;
    if let Ok(value) = word.parse() {
        return Some(value);
    }
    let word = word.strip_suffix([',', ';']).unwrap_or(word).to_ascii_lowercase();
    let word = word.replace(',', ".").replace('\u{2212}', "-");
    let unsigned = word.trim_start_matches(['-', '+']);
    if ["nan", "qnan", "snan", "inf", "1.#", "\u{221e}"]
        .iter()
        .any(|start| unsigned.starts_with(start))
    {
        return Some(f64::NAN);
    }
    word.replace('d', "e").parse().ok()
}

/// [`number`], or a complaint about `what` holds the word.
pub(in crate::model) fn number_in(what: &str, word: &[u8]) -> Checked<f64> {
    number(word)
        .ok_or_else(|| format!("{what} has {} where a number should be", quoted_bytes(word)))
}

/// Gives `visit` the number that a word is, or the several that it holds: fixed-width columns
/// leave no blank before a minus sign, and some writers put only commas between numbers. `None` if
/// any of it is not a number.
#[inline]
pub(in crate::model) fn each_number(word: &[u8], mut visit: impl FnMut(f64)) -> Option<()> {
    if let Some(value) = whole_number(word).or_else(|| number(word)) {
        visit(value);
        return Some(());
    }
    let commas = memchr::memchr_iter(b',', word).count();
    let has_signs = (1..word.len()).any(|at| starts_number(word, at));
    let commas_separate =
        word.contains(&b'.') || commas > 1 && !has_signs || word.windows(2).any(|two| two == b",-");
    let separates = |&byte: &u8| byte == b';' || byte == b',' && commas_separate;
    let mut found = None;
    for field in word.split(separates).filter(|field| !field.is_empty()) {
        let mut start = 0;
        for end in (1..field.len()).filter(|&at| starts_number(field, at)).chain([field.len()]) {
            visit(number(&field[start..end])?);
            (start, found) = (end, Some(()));
        }
    }
    found
}

/// Whether there is a sign at `at` that follows the end of another number.
fn starts_number(word: &[u8], at: usize) -> bool {
    matches!(word[at - 1..=at], [b'0'..=b'9' | b'.', b'-' | b'+'])
}

/// A short way for indices and colours, which make up most of a file.
#[inline]
fn whole_number(word: &[u8]) -> Option<f64> {
    let add =
        |sum: u32, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'));
    (1..10).contains(&word.len()).then(|| word.iter().try_fold(0, add))?.map(f64::from)
}
