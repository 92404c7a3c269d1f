//! OFF, the Object File Format of Geomview. After its counts, its rows are those of a text PLY file.

use std::io::Read;

use super::Context;
use super::draft::Draft;
use super::ply::{self, Element};
use super::text::{
    Decoded, Statements, number, quoted_bytes, split_word, trim, uncommented, words,
};
use crate::Result;
use crate::model::input::limits::HEADER_BYTES;

const COLOR: [&str; 4] = ["red", "green", "blue", "alpha"];

/// The letters before `OFF` in a file's first word, and what follows it on the line. ModelNet's
/// files have their first count there, with no blank before it.
fn split_keyword(line: &[u8]) -> Option<(String, &[u8])> {
    let word = split_word(line).0.to_ascii_uppercase();
    let at = memchr::memmem::find(&word, b"OFF")?;
    let fits = word[..at].iter().all(|letter| b"STCN4".contains(letter))
        && word[at + 3..].iter().all(u8::is_ascii_digit);
    // A small n among capitals stands for a count of dimensions, and a capital for normals.
    let letters = if line[at..].starts_with(b"OFF") { &line[..at] } else { &word[..at] };
    fits.then(|| (String::from_utf8_lossy(letters).into_owned(), trim(&line[at + 3..])))
}

/// Whether a file's first statement is that of an OFF file.
pub(super) fn starts(statement: &[u8]) -> bool {
    split_keyword(statement).is_some()
}

pub(super) fn read(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    let mut reader = Decoded::new(reader).map_err(|cause| context.unreadable(cause))?;
    let mut head = Vec::new();
    let read = reader.by_ref().take(HEADER_BYTES.most).read_to_end(&mut head);
    read.map_err(|cause| context.unreadable(cause))?;

    let mut statements = Statements::new(&head);
    let (mut letters, mut counts) = (None, Vec::new());
    // Numbers after the counts on their line are the first rows.
    let mut rows = Vec::new();
    while counts.len() < 2 {
        let statement = statements.next().ok_or_else(|| match head.len() as u64 {
            length if length == HEADER_BYTES.most => context.error(HEADER_BYTES.passed()),
            _ => context.error("its OFF header has no counts of vertices and faces"),
        })?;
        let mut text = trim(uncommented(&statement.text));
        // The keyword may be left out.
        if letters.is_none()
            && let Some((own, rest)) = split_keyword(text)
        {
            (letters, text) = (Some(own), rest);
        }
        for word in words(text) {
            if counts.len() == 3 {
                rows.extend([word, b" "].concat());
                continue;
            }
            let count = number(word).filter(|count| count.fract() == 0.0).ok_or_else(|| {
                let message = if word.eq_ignore_ascii_case(b"BINARY") {
                    "is binary OFF, but only text OFF can be read".to_owned()
                } else {
                    format!("found {} where a count should be", quoted_bytes(word))
                };
                context.error_at(statement.line, message)
            })?;
            counts.push(count as u64);
        }
    }
    let letters = letters.unwrap_or_default();
    if letters.contains(['4', 'n']) {
        return Err(context.error("is OFF in other than three dimensions, which cannot be drawn"));
    }
    let elements = elements(&letters, counts[0], counts[1]);
    rows.push(b'\n');
    let body = rows.as_slice().chain(statements.rest()).chain(reader);
    ply::read_rows(context, body, length, elements, statements.lines - 1)
}

fn elements(letters: &str, vertices: u64, faces: u64) -> Vec<Element> {
    let (mut needed, mut optional) = (vec!["x", "y", "z"], Vec::new());
    if letters.contains('N') {
        needed.extend(["nx", "ny", "nz"]);
    }
    if letters.contains('C') {
        needed.extend(COLOR);
    }
    if letters.contains("ST") {
        needed.extend(["s", "t"]);
    } else if letters.contains('C') {
        optional.extend(needed.pop());
    }
    vec![
        Element::of_text("vertex", vertices, &needed, &optional),
        Element::of_text("face", faces, &["vertex_indices"], &COLOR),
    ]
}
