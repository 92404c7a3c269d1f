//! Numbers as locales and C runtimes spell them.

use super::{is_blank, quoted_bytes};

/// The length of the first word of `text`, if that is a decimal number as Rust, and so tobj,
/// reads it.
#[inline]
pub(in crate::model) fn plain_length(text: &[u8]) -> Option<usize> {
    let byte = |at: usize| if at < text.len() { text[at] } else { b' ' };
    let after_sign = |at: usize| at + usize::from(matches!(byte(at), b'-' | b'+'));
    let after_digits = |mut at: usize| {
        while byte(at).is_ascii_digit() {
            at += 1;
        }
        at
    };
    let start = after_sign(0);
    let point = after_digits(start);
    let mut end = if byte(point) == b'.' { after_digits(point + 1) } else { point };
    let mut has_digits = point > start || end > point + 1;
    if matches!(byte(end), b'e' | b'E') {
        let exponent = after_sign(end + 1);
        end = after_digits(exponent);
        has_digits &= end > exponent;
    }
    (has_digits && is_blank(byte(end))).then_some(end)
}

/// Reads a number, also with a decimal comma, a Fortran exponent or a separator after it. Every
/// spelling of NaN and infinity gives a value that is not finite.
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
pub(in crate::model) fn number_in(what: &str, word: &[u8]) -> Result<f64, String> {
    number(word)
        .ok_or_else(|| format!("{what} has {} where a number should be", quoted_bytes(word)))
}
