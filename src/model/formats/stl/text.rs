//! Text STL, read word by word, so that line ends may fall anywhere.

use std::io::Read;

use super::soup::Soup;
use crate::Result;
use crate::model::Checked;
use crate::model::formats::Context;
use crate::model::formats::draft::{Draft, Style};
use crate::model::formats::text::{
    Comments, decode_name, each_number, each_numbered_statement, quoted_bytes, split_word, trim,
    words,
};

/// Whether the words of a facet come early in the text, whatever stands before them.
pub(in crate::model) fn holds_facets(text: &[u8]) -> bool {
    let mut words = words(text);
    let mut comes = |keyword: &[u8]| words.any(|word| word.eq_ignore_ascii_case(keyword));
    comes(b"facet") && comes(b"loop") && comes(b"vertex") && comes(b"endfacet")
}

pub(in crate::model) fn read_text(context: &mut Context, reader: &mut dyn Read) -> Result<Draft> {
    let mut file =
        File { soup: Soup::new(), facet_start: 0, due: Due::Keyword, open: false, ended: false };
    let mut stray = None;
    let lines = each_numbered_statement(context.path, reader, 0, Comments::Skip, |line, text| {
        // Writers sign their work before the first solid and after the last, which is no fault.
        if let Some(word) = file.add(text)?.filter(|_| file.open) {
            stray.get_or_insert_with(|| (line, quoted_bytes(word)));
        }
        Ok(())
    })?;
    if file.pending_corners() > 0 || matches!(file.due, Due::Vertex { .. }) {
        return Err(context.error_at(lines, "the file ends within a facet"));
    }
    if let Some((line, word)) = stray {
        let message = format!("lines that are not STL are skipped; the first starts with {word}");
        context.warn_at(line, message);
    }
    if file.open && !file.ended {
        context.warn("has no endsolid, so it may be cut short");
    }
    file.soup.finish().map_err(|why| context.error(why))
}

/// What the next word should be.
#[derive(Clone, Copy)]
enum Due {
    Keyword,
    /// A number of the facet's normal, or a keyword.
    Normal,
    Vertex {
        position: [f64; 3],
        found: usize,
    },
}

struct File {
    soup: Soup,
    /// The first corner that is not part of a face yet.
    facet_start: usize,
    due: Due,
    /// Whether a solid has begun and not ended.
    open: bool,
    /// Whether an `endsolid` came after the last facet.
    ended: bool,
}

impl File {
    /// Reads a line, which may hold several statements, up to a word that STL does not have.
    fn add<'a>(&mut self, mut line: &'a [u8]) -> Checked<Option<&'a [u8]>> {
        while !line.is_empty() {
            let (word, rest) = split_word(line);
            if let Due::Vertex { .. } = self.due {
                self.add_coordinates(word)?;
                line = rest;
                continue;
            }
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            let begins = |start: &str| begins(word, start);
            // A number may follow its keyword with no blank between them.
            let leads = |keyword: &str| {
                begins(keyword) && !word.get(keyword.len()).is_some_and(u8::is_ascii_alphabetic)
            };
            let due = std::mem::replace(&mut self.due, Due::Keyword);
            let whole = std::mem::replace(&mut line, rest);
            if leads("vertex") {
                line = trim(&whole["vertex".len()..]);
                if self.ended && each_number(split_word(line).0, |_| ()).is_none() {
                    return Ok(Some(word));
                }
                self.due = Due::Vertex { position: [0.0; 3], found: 0 };
            } else if leads("normal") {
                self.due = Due::Normal;
            } else if is("endloop") || is("endfacet") || is("facet") {
                self.close_facet(is("endloop"))?;
            } else if begins("endsolid") || is("end") && self::begins(line, "solid") {
                self.close_facet(false)?;
                (self.open, self.ended) = (false, true);
                break;
            } else if is("end") {
                self.close_facet(self::begins(line, "loop"))?;
                line = split_word(line).1;
            } else if begins("solid") {
                self.close_facet(false)?;
                let name_end = memchr::memmem::find(&line.to_ascii_lowercase(), b"facet normal")
                    .unwrap_or(line.len());
                self.start_solid(&line[..name_end])?;
                line = &line[name_end..];
            } else if is("color") {
                break;
            } else if !is("outer") && !is("loop") && !is("outerloop") {
                // Fortran writes stars for a number that is too wide.
                let in_normal = matches!(due, Due::Normal)
                    && (word[0] == b'*' || each_number(word, |_| ()).is_some());
                if !in_normal {
                    return Ok(Some(word));
                }
                self.due = Due::Normal;
            }
        }
        Ok(None)
    }

    #[inline]
    fn add_coordinates(&mut self, word: &[u8]) -> Checked<()> {
        let Due::Vertex { position, found } = &mut self.due else { return Ok(()) };
        let before = *found;
        let read = each_number(word, |value| {
            position[(*found).min(2)] = value;
            *found += 1;
        });
        let is_keyword = || ["vertex", "end"].iter().any(|keyword| begins(word, keyword));
        match (read, *found) {
            (Some(()), ..3) => Ok(()),
            (Some(()), 3) => {
                let position = *position;
                self.soup.reserve(1, 1)?;
                self.soup.add_corner(position);
                (self.due, self.ended) = (Due::Keyword, false);
                Ok(())
            }
            (Some(()), found) => Err(format!("a vertex needs 3 numbers, but this has {found}")),
            _ if is_keyword() => Err(format!("a vertex needs 3 numbers, but this has {before}")),
            _ => Err(format!("a vertex has {} where a number should be", quoted_bytes(word))),
        }
    }

    fn start_solid(&mut self, name: &[u8]) -> Checked<()> {
        let draft = &mut self.soup.draft;
        draft.make_room(name.len())?;
        let style = Style { part: draft.part_names.len() as u32, ..Style::default() };
        draft.part_names.push(decode_name(name).into());
        draft.restyle(draft.geometry.counts(), style);
        self.open = true;
        Ok(())
    }

    fn pending_corners(&self) -> usize {
        self.soup.draft.geometry.corners.len() - self.facet_start
    }

    fn close_facet(&mut self, needed: bool) -> Checked<()> {
        let pending = self.pending_corners();
        let geometry = &mut self.soup.draft.geometry;
        match pending {
            0 if !needed => return Ok(()),
            ..3 => return Err(format!("a facet needs 3 vertices, but this has {pending}")),
            _ => geometry.close_face(self.facet_start)?,
        }
        self.facet_start = geometry.corners.len();
        geometry.check_limits()
    }
}

#[inline]
fn begins(text: &[u8], start: &str) -> bool {
    text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
}
