//! The header of a PLY file: its encoding, and the elements that its rows belong to.

use std::io::{self, BufRead, Read};

use super::element::{Element, Kind, Property};
use super::scalar::Scalar;
use crate::Result;
use crate::model::formats::Context;
use crate::model::formats::text::{number, quoted_bytes, split_word, trim, uncommented, words};
use crate::model::input::limits::HEADER_BYTES;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    Binary { big_endian: bool },
}

pub(super) struct Header {
    pub encoding: Encoding,
    /// Those that have properties, and so take up room.
    pub elements: Vec<Element>,
    /// The names in MeshLab's `comment TextureFile` lines.
    pub textures: Vec<Vec<u8>>,
    pub lines: u64,
    pub bytes: u64,
}

impl Header {
    /// Leaves `reader` at the first row.
    pub(super) fn read(context: &mut Context, reader: &mut impl BufRead) -> Result<Self> {
        let mut limited = reader.take(HEADER_BYTES.most);
        let lines = read_lines(&mut limited).map_err(|cause| context.unreadable(cause))?;
        let bytes = HEADER_BYTES.most - limited.limit();
        let lines = lines.ok_or_else(|| match limited.limit() {
            0 => context.error(HEADER_BYTES.passed()),
            _ => context.error("its PLY header has no end_header line"),
        })?;
        let (mut encoding, mut elements, mut textures) = (None, Vec::<Element>::new(), Vec::new());
        for (at, line) in (1..).zip(&lines) {
            let (label, name) = split_word(split_word(line).1);
            if label.eq_ignore_ascii_case(b"TextureFile") {
                textures.push(name.to_vec());
            }
            let text = String::from_utf8_lossy(uncommented(line)).to_lowercase();
            let text = text.replace("unsigned ", "u").replace("long long", "long");
            let words: Vec<_> = text.split(|c| c <= ' ').filter(|word| !word.is_empty()).collect();
            let understood = match words[..] {
                [] | ["ply" | "comment" | "obj_info" | "created" | "end_header", ..] => Some(()),
                ["format", name, ..] => encoding_named(name).map(|named| encoding = Some(named)),
                ["element", name, count] => {
                    count_in(count).map(|count| elements.push(Element::new(name, count)))
                }
                ["property", ref rest @ ..] => {
                    elements.last_mut().zip(property(rest)).map(|(last, new)| last.add(new))
                }
                // To skip a misspelt declaration would misread every row.
                ["format" | "element", ..] => None,
                [_, "list", _, _, _] => None,
                [_, kind, _] if Scalar::named(kind).is_some() => None,
                [_, name, _] if Element::new(name, 0).kind != Kind::Other => None,
                _ => Some(()),
            };
            understood.ok_or_else(|| {
                let (found, valid) = (quoted_bytes(line), "format, element, property or comment");
                context.error_at(at, format!("found {found} where a valid {valid} line should be"))
            })?;
        }
        let encoding =
            encoding.ok_or_else(|| context.error("its PLY header has no format line"))?;
        elements.retain(|element| !element.properties.is_empty());
        // Indices refer to the first element of vertices, so any other is not drawn.
        let repeats = elements.iter_mut().filter(|element| element.kind == Kind::Vertex).skip(1);
        repeats.for_each(|element| element.kind = Kind::Other);
        Ok(Self { encoding, elements, textures, lines: lines.len() as u64, bytes })
    }
}

fn encoding_named(name: &str) -> Option<Encoding> {
    match name.replace('-', "_").as_str() {
        "ascii" => Some(Encoding::Text),
        "binary_little_endian" | "binary" => Some(Encoding::Binary { big_endian: false }),
        "binary_big_endian" => Some(Encoding::Binary { big_endian: true }),
        _ => None,
    }
}

/// A negative count is one that its writer never filled in.
fn count_in(word: &str) -> Option<u64> {
    number(word.as_bytes()).filter(|count| count.fract() == 0.0).map(|count| count as u64)
}

/// What follows the word `property`. CloudCompare's names may hold blanks.
fn property(words: &[&str]) -> Option<Property> {
    let (length, kind, name) = match *words {
        ["list", length, kind, ref name @ ..] => (Some(Scalar::named(length)?), kind, name),
        [kind, ref name @ ..] => (None, kind, name),
        [] => return None,
    };
    (!name.is_empty()).then_some(Property::new(&name.join("_"), Scalar::named(kind)?, length))
}

/// The trimmed lines up to `end_header`, or nothing if that never comes.
fn read_lines(reader: &mut impl BufRead) -> io::Result<Option<Vec<Vec<u8>>>> {
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    let mut uses_lone_returns = false;
    while let Some(&byte) = reader.fill_buf()?.first() {
        reader.consume(1);
        let next = reader.fill_buf()?.first().copied();
        // After the header, a byte that looks like a line feed may be the first of the data.
        uses_lone_returns |=
            byte == b'\r' && lines.is_empty() && !matches!(next, Some(b'\n' | b'\r'));
        line.push(byte);
        if byte == b'\n' || byte == b'\r' && uses_lone_returns || next.is_none() {
            lines.push(trim(&line).to_vec());
            if words(&line).next().is_some_and(|word| word.eq_ignore_ascii_case(b"end_header")) {
                return Ok(Some(lines));
            }
            line.clear();
        }
    }
    Ok(None)
}
