//! Parses one block of an OBJ file, apart from all others.

use super::elements::Elements;
use super::keyword::Keyword;
use super::tally::Tally;
use super::vertex_data;
use crate::model::formats::draft::{Counts, Geometry};
use crate::model::formats::text::{Statement, Statements, quoted_bytes, split_word, uncommented};

/// A statement that names something, and so affects what follows.
pub(super) struct Change {
    pub keyword: Keyword,
    pub value: Vec<u8>,
    pub line: u64,
    /// How much the block had drawn by then.
    pub at: Counts,
}

pub(super) struct Scanned<'a> {
    statements: Vec<(Keyword, Statement<'a>)>,
    pub tally: Tally,
}

/// A block's content. Indices and lines count from the start of the file.
#[derive(Default)]
pub(super) struct Parsed {
    pub geometry: Geometry,
    /// For the first so many of the block's positions.
    pub colors: Vec<[f32; 4]>,
    pub changes: Vec<Change>,
    pub ahead: Vec<(u32, u64)>,
    pub unknown: Option<(u64, String)>,
    pub warnings: Vec<(u64, &'static str)>,
    /// What stopped the parsing, and whether a good vertex came before it.
    pub error: Option<(u64, String)>,
    pub has_vertices: bool,
}

impl<'a> Scanned<'a> {
    pub(super) fn new(block: &'a [u8]) -> Self {
        let mut scanned =
            Self { statements: Vec::with_capacity(block.len() / 24), tally: Tally::default() };
        let mut statements = Statements::new(block);
        for statement in &mut statements {
            let keyword = Keyword::of(split_word(&statement.text).0);
            scanned.tally.count(keyword);
            scanned.statements.push((keyword, statement));
        }
        scanned.tally.lines = statements.lines;
        scanned
    }

    /// `before` tallies all earlier blocks.
    pub(super) fn parse(self, before: Tally) -> Parsed {
        let mut parsed = Parsed::default();
        let mut elements = Elements::default();
        let mut defined = before;
        for (keyword, statement) in self.statements {
            let line = before.lines + statement.line;
            let (word, rest) = split_word(&statement.text);
            let outcome = match keyword {
                Keyword::Position | Keyword::Uv | Keyword::Normal => {
                    defined.count(keyword);
                    let (geometry, colors) = (&mut elements.geometry, &mut parsed.colors);
                    vertex_data::add(keyword, uncommented(rest), geometry, colors).map(|()| None)
                }
                Keyword::Face | Keyword::Line | Keyword::Point => {
                    elements.add(keyword, uncommented(rest), &defined, line)
                }
                Keyword::FreeForm => Ok(Some("free-form curves and surfaces are skipped")),
                Keyword::Call => Ok(Some("call and csh statements are skipped")),
                Keyword::Harmless => Ok(None),
                Keyword::Unknown => {
                    parsed.unknown.get_or_insert_with(|| (line, quoted_bytes(word)));
                    Ok(None)
                }
                _ => {
                    let at = elements.geometry.counts();
                    parsed.changes.push(Change { keyword, value: rest.to_vec(), line, at });
                    Ok(None)
                }
            };
            match outcome {
                Ok(Some(warning)) if parsed.warnings.iter().all(|known| known.1 != warning) => {
                    parsed.warnings.push((line, warning));
                }
                Ok(_) => parsed.has_vertices |= keyword == Keyword::Position,
                Err(message) => return Parsed { error: Some((line, message)), ..parsed },
            }
        }
        Parsed { geometry: elements.geometry, ahead: elements.ahead, ..parsed }
    }
}
