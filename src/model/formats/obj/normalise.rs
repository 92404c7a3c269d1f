//! Rewrites a material library in the one spelling that tobj reads.
//!
//! tobj takes UTF-8, exact letter case and three numbers for a colour, and gives up on a whole
//! library at its first fault. Here each statement is mended or dropped on its own.

use std::fmt::Write;
use std::path::Path;

use super::maps::MapStatement;
use super::names::without_remark;
use crate::model::formats::text::{
    Statements, decode_all, number, quoted_bytes, split_word, uncommented, words,
};
use crate::model::input::side_files::percent_decoded;
use crate::model::input::warnings::Warnings;

/// A library in tobj's spelling.
#[derive(Default)]
pub(super) struct Normalised {
    /// ASCII. Names are [`escaped`].
    pub text: String,
    /// For each material, the keyword and the line in the file of each map. tobj keeps no lines.
    pub map_lines: Vec<Vec<(String, u64)>>,
}

pub(super) fn normalise(library: &Path, bytes: &[u8], warnings: &mut Warnings) -> Normalised {
    let Normalised { mut text, mut map_lines } = Normalised::default();
    let mut damaged = false;
    for statement in Statements::new(&decode_all(bytes)) {
        let (keyword, value) = split_word(&statement.text);
        let keyword = keyword.to_ascii_lowercase();
        if keyword == b"newmtl" {
            map_lines.push(Vec::new());
            // The quotes keep a name that is empty.
            let _ = writeln!(text, "newmtl \"{}\"", escaped(without_remark(value)));
            continue;
        }
        let Some(lines) = map_lines.last_mut() else { continue };
        if let Some(keyword) = map_keyword(&keyword) {
            if MapStatement::parse(value, None).is_some() {
                let _ = writeln!(text, "{keyword} {}", escaped(value));
                lines.push((keyword, statement.line));
            }
        } else if !add_value(&mut text, &keyword, value) && !std::mem::replace(&mut damaged, true) {
            let found = quoted_bytes(&statement.text);
            let message = format!("{found} should hold only numbers; what can be read is used");
            warnings.warn_at(library, statement.line, message);
        }
    }
    Normalised { text, map_lines }
}

/// The usual spelling of a map's keyword, which is given in lower case. Nothing for other keywords.
pub(super) fn map_keyword(keyword: &[u8]) -> Option<String> {
    let usual = match keyword {
        b"map_ka" => "map_Ka",
        b"map_kd" => "map_Kd",
        b"map_ks" => "map_Ks",
        b"map_ke" => "map_Ke",
        b"map_ns" => "map_Ns",
        b"map_pr" => "map_Pr",
        b"map_pm" => "map_Pm",
        b"map_d" | b"map_opacity" => "map_d",
        b"bump" | b"map_bump" => "bump",
        b"norm" | b"map_norm" | b"map_kn" => "norm",
        b"disp" | b"decal" | b"refl" | [b'm', b'a', b'p', b'_', ..] => {
            return Some(escaped(keyword));
        }
        _ => return None,
    };
    Some(usual.to_owned())
}

/// Writes `%E9` and the like for all but plain ASCII. A name may be in any code page, and its
/// bytes are needed to find its file.
fn escaped(name: &[u8]) -> String {
    let mut text = String::with_capacity(name.len());
    for &byte in name {
        match byte {
            b' '..=b'~' if byte != b'%' => text.push(byte.into()),
            _ => _ = write!(text, "%{byte:02X}"),
        }
    }
    text
}

pub(super) fn unescaped(text: &str) -> Vec<u8> {
    percent_decoded(text.as_bytes())
}

/// Appends a statement of numbers in tobj's spelling. Returns whether it was sound.
fn add_value(plain: &mut String, keyword: &[u8], value: &[u8]) -> bool {
    let (keyword, count) = match keyword {
        b"ka" => ("Ka", 3),
        b"kd" => ("Kd", 3),
        b"ks" => ("Ks", 3),
        b"ke" => ("Ke", 3),
        b"tf" => ("Tf", 3),
        b"ns" => ("Ns", 1),
        b"d" => ("d", 1),
        b"tr" => ("Tr", 1),
        b"pr" => ("Pr", 1),
        b"pm" => ("Pm", 1),
        b"illum" => ("illum", 1),
        _ => return true,
    };
    let is = |word: &[u8], name: &str| word.eq_ignore_ascii_case(name.as_bytes());
    let mut words = words(uncommented(value)).peekable();
    let in_xyz =
        words.next_if(|word| is(word, "xyz") || is(word, "-halo")).is_some_and(|w| is(w, "xyz"));
    let mut sound = true;
    let mut read = |word| {
        let whole = number(word).filter(|value| value.is_finite());
        sound &= whole.is_some();
        whole.or_else(|| leading_number(word))
    };
    let numbers: Option<Vec<_>> = words.take(count).map(&mut read).collect();
    let color = match numbers.as_deref() {
        Some(&[grey]) => [grey; 3],
        Some(&[r, g, b]) => [r, g, b],
        _ => return false,
    };
    let [r, g, b] = if in_xyz { linear_from_xyz(color) } else { color };
    *plain += &match (keyword, count) {
        ("illum", _) => format!("illum {}\n", r as u8),
        (_, 1) => format!("{keyword} {r:e}\n"),
        _ => format!("{keyword} {r:e} {g:e} {b:e}\n"),
    };
    sound
}

/// What C's `atof` makes of a number with stray letters after it, as in `0.5c`.
fn leading_number(word: &[u8]) -> Option<f64> {
    let end = word.iter().rposition(|byte| !byte.is_ascii_alphabetic())?;
    number(&word[..=end]).filter(|value| value.is_finite())
}

/// CIE XYZ to the primaries of sRGB.
fn linear_from_xyz([x, y, z]: [f64; 3]) -> [f64; 3] {
    [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
        .map(|row| row[0] * x + row[1] * y + row[2] * z)
}
