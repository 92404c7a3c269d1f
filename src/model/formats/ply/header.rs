//! The header of a PLY file, put into the strict spelling that the parser knows.

use std::io::{self, BufRead, Read};

use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{ElementDef, Encoding};
use rustc_hash::FxHashSet;

use super::row::Row;
use crate::model::formats::Context;
use crate::model::formats::text::{quoted_bytes, split_word, trim, words};
use crate::model::limits::{HEADER_BYTES, PRIMITIVES, VERTICES};
use crate::model::notes::quoted;
use crate::{Error, Result};

pub(super) struct Header {
    pub encoding: Encoding,
    /// Those that have properties, and so take up room.
    pub elements: Vec<ElementDef>,
    /// The names in MeshLab's `comment TextureFile` lines.
    pub textures: Vec<Vec<u8>>,
    pub lines: u64,
}

impl Header {
    /// Leaves `reader` at the first row.
    pub(super) fn read(
        context: &Context,
        reader: &mut impl BufRead,
        length: Option<u64>,
    ) -> Result<Self> {
        let lines = read_lines(reader).map_err(|cause| context.unreadable(cause))?;
        let lines = lines.ok_or_else(|| context.error("its PLY header has no end_header line"))?;
        let mut plain = String::new();
        let mut textures = Vec::new();
        let mut names = Names::default();
        let blank = lines.iter().take_while(|line| line.is_empty()).count();
        for line in &lines[blank..] {
            let (label, name) = split_word(split_word(line).1);
            if label.eq_ignore_ascii_case(b"TextureFile") {
                textures.push(name.to_vec());
            }
            plain += &(names.respell(line) + "\n");
        }
        let parsed =
            Parser::<Row>::new().read_ply_header(&mut plain.as_bytes()).map_err(|cause| {
                let Some(at) = cause.line().map(|line| (blank + line).clamp(1, lines.len())) else {
                    return context.error("its PLY header has no valid format line");
                };
                let found = quoted_bytes(&lines[at - 1]);
                let valid = "a valid format, element, property or comment line";
                Error::at_line(
                    context.path,
                    at as u64,
                    format!("found {found} where {valid} should be"),
                )
            })?;
        let elements =
            parsed.elements.into_values().filter(|element| !element.properties.is_empty());
        let (encoding, lines) = (parsed.encoding, lines.len() as u64);
        let header = Self { encoding, elements: elements.collect(), textures, lines };
        header.check_counts(length).map_err(|why| context.error(why))?;
        Ok(header)
    }

    fn check_counts(&self, length: Option<u64>) -> std::result::Result<(), String> {
        for element in &self.elements {
            let count = element.count as u64;
            if element.name == "vertex" { VERTICES } else { PRIMITIVES }.check(count)?;
            // Every value takes a byte at least.
            if let Some(length) =
                length.filter(|&length| length < count * element.properties.len() as u64)
            {
                let name = quoted(&element.name);
                return Err(format!(
                    "is cut short: {length} bytes cannot hold the {count} {name} rows of its header"
                ));
            }
        }
        Ok(())
    }
}

/// The trimmed lines up to `end_header`, or nothing if that never comes.
fn read_lines(reader: &mut impl BufRead) -> io::Result<Option<Vec<Vec<u8>>>> {
    let mut reader = reader.take(HEADER_BYTES.most);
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
            if trim(&line).eq_ignore_ascii_case(b"end_header") {
                return Ok(Some(lines));
            }
            line.clear();
        }
    }
    Ok(None)
}

/// The names that are taken. The parser would let a repeat replace the first, and misread all rows.
#[derive(Default)]
struct Names {
    elements: FxHashSet<String>,
    properties: FxHashSet<String>,
}

impl Names {
    fn respell(&mut self, line: &[u8]) -> String {
        let mut words: Vec<_> =
            words(line).map(|word| String::from_utf8_lossy(word).to_lowercase()).collect();
        let (taken, at) = match words.first().map(String::as_str) {
            None | Some("comment" | "obj_info" | "created") => return "comment".to_owned(),
            Some("element") if words.len() == 3 => {
                self.properties = FxHashSet::default();
                (&mut self.elements, 1)
            }
            Some("property") if words.len() >= 3 => (&mut self.properties, words.len() - 1),
            _ => return words.join(" "),
        };
        let mut name = words[at].replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if name.starts_with(|c: char| c.is_ascii_digit()) || taken.contains(&name) {
            name = format!("_{name}-{}", taken.len());
        }
        taken.insert(name.clone());
        words[at] = name;
        words.join(" ")
    }
}
