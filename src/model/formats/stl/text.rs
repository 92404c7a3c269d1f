//! Text STL. stl_io is not used here: it stops after the first solid, rounds to `f32` before a
//! model can be centred, and names no line.

use std::io::Read;

use super::Soup;
use crate::model::draft::{Draft, Style};
use crate::model::formats::Context;
use crate::model::formats::text::{
    decode_name, each_statement, number_in, quoted_bytes, split_word,
};
use crate::{Error, Result};

pub(in crate::model) fn read_text(context: &mut Context, reader: &mut dyn Read) -> Result<Draft> {
    let mut file = File { soup: Soup::new(), facet_start: 0, in_solid: false };
    let lines = each_statement(context.path, reader, 0, |line| file.add(line))?;
    if file.facet_start < file.soup.draft.geometry.corners.len() {
        return Err(Error::at_line(context.path, lines, "the file ends within a facet"));
    }
    if file.in_solid {
        context.warn("has no endsolid, so it may be cut short");
    }
    Ok(file.soup.draft)
}

struct File {
    soup: Soup,
    /// The first corner that is not part of a face yet.
    facet_start: usize,
    in_solid: bool,
}

impl File {
    /// A line may hold several statements.
    fn add(&mut self, mut line: &[u8]) -> std::result::Result<(), String> {
        while !line.is_empty() {
            let word;
            (word, line) = split_word(line);
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            let begins = |start: &str| {
                word.get(..start.len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
            };
            if is("vertex") {
                let position = three_numbers("a vertex", &mut line)?;
                self.soup.add_corner(position, None);
            } else if is("normal") {
                line = (0..3).fold(line, |rest, _| split_word(rest).1);
            } else if is("endloop") || is("endfacet") || is("facet") {
                self.close_facet(is("endloop"))?;
            } else if is("end") {
                let what = split_word(line).0.to_ascii_lowercase();
                self.close_facet(what == b"loop")?;
                if what == b"solid" {
                    self.in_solid = false;
                    break;
                }
                line = split_word(line).1;
            } else if begins("endsolid") {
                self.in_solid = false;
                return self.close_facet(false);
            } else if begins("solid") {
                self.close_facet(false)?;
                let name_end = memchr::memmem::find(&line.to_ascii_lowercase(), b"facet normal")
                    .unwrap_or(line.len());
                self.start_solid(&line[..name_end]);
                line = &line[name_end..];
            } else if is("color") {
                break;
            } else if !is("outer") && !is("loop") && !is("outerloop") {
                let word = quoted_bytes(word);
                return Err(format!("found {word} where facet, vertex or endsolid should be"));
            }
        }
        Ok(())
    }

    fn start_solid(&mut self, name: &[u8]) {
        let draft = &mut self.soup.draft;
        let style = Style { part: draft.part_names.len() as u32, ..Style::default() };
        draft.part_names.push(decode_name(name).into());
        draft.restyle(draft.geometry.counts(), style);
        self.in_solid = true;
    }

    fn close_facet(&mut self, needed: bool) -> std::result::Result<(), String> {
        let geometry = &mut self.soup.draft.geometry;
        match geometry.corners.len() - self.facet_start {
            0 if !needed => return Ok(()),
            count @ ..3 => return Err(format!("a facet needs 3 vertices, but this has {count}")),
            _ => geometry.close_face(self.facet_start)?,
        }
        self.facet_start = geometry.corners.len();
        geometry.check_limits()
    }
}

fn three_numbers(what: &str, line: &mut &[u8]) -> std::result::Result<[f64; 3], String> {
    let mut numbers = [0.0; 3];
    for (found, number) in numbers.iter_mut().enumerate() {
        if line.is_empty() {
            return Err(format!("{what} needs 3 numbers, but this has {found}"));
        }
        let word;
        (word, *line) = split_word(line);
        *number = number_in(what, word)?;
    }
    Ok(numbers)
}
