//! Cuts the text of a PLY or OFF file into rows.
//!
//! Nearly every file has one row on each line, and as many as its header counts. From the first
//! line that breaks this, the rest is kept as numbers, and judged as a whole. If they fill the
//! header's rows exactly, line ends mean nothing. Otherwise each line goes to the element that its
//! shape fits.

use std::io::Read;
use std::ops::Range;

use super::builder::Builder;
use super::cut_short;
use super::element::{Element, Kind};
use super::header::Header;
use super::row::{Row, RowError};
use crate::model::Checked;
use crate::model::formats::Context;
use crate::model::formats::text::{
    Comments, each_number, each_numbered_statement, quoted_bytes, uncommented, words,
};
use crate::model::input::names::quoted;
use crate::{Result, memory};

/// So many empty elements are tried for a line, which keeps the work linear.
const MOST_TRIED: usize = 4;

pub(super) fn read(
    context: &mut Context,
    reader: impl Read,
    header: &Header,
    builder: &mut Builder,
) -> Result<()> {
    let mut rows = Rows { elements: &header.elements, builder, row: Row::default(), current: 0 };
    let mut pending = PendingLines::default();
    each_numbered_statement(context.path, reader, header.lines, Comments::Skip, |line, text| {
        if pending.add(line, text)?
            && pending.lines.len() == 1
            && rows.add_if_regular(&pending.numbers)?
        {
            pending.numbers.clear();
            pending.lines.clear();
        }
        Ok(())
    })?;
    let added = if rows.is_stream(&pending) {
        rows.add_stream(&pending)
    } else {
        rows.add_lines(&pending, context)
    };
    added.map_err(|(line, why)| context.error_at(line, why))?;
    if let Some((line, word)) = pending.stray {
        if let Some(at) = rows.due() {
            let name = quoted(&header.elements[at].name);
            let message = format!("a {name} row has {word} where a number should be");
            return Err(context.error_at(line, message));
        }
        context.warn_at(line, "what follows its last row is not rows, and is skipped");
    }
    Ok(())
}

/// The lines that are not rows yet.
#[derive(Default)]
struct PendingLines {
    numbers: Vec<f64>,
    /// Each line's place in the file, and its share of `numbers`.
    lines: Vec<(u64, Range<usize>)>,
    /// The first word that is not a number, and its line. Nothing after it is kept.
    stray: Option<(u64, String)>,
}

impl PendingLines {
    /// Whether the line was kept.
    #[inline]
    fn add(&mut self, line: u64, text: &[u8]) -> Checked<bool> {
        if self.stray.is_some() {
            return Ok(false);
        }
        let start = self.numbers.len();
        memory::reserve(&mut self.numbers, text.len() / 2 + 1)?;
        for word in words(uncommented(text)) {
            if each_number(word, |value| self.numbers.push(value)).is_some() {
                continue;
            }
            if let Some(truth) =
                [&b"false"[..], b"true"].iter().position(|name| word.eq_ignore_ascii_case(name))
            {
                self.numbers.push(truth as f64);
            } else if self.numbers.len() > start && word.starts_with(b"//") {
                break;
            } else {
                self.numbers.truncate(start);
                if !(word.eq_ignore_ascii_case(b"comment") || word.starts_with(b"//")) {
                    self.stray = Some((line, quoted_bytes(word)));
                }
                return Ok(false);
            }
        }
        memory::push(&mut self.lines, (line, start..self.numbers.len()))?;
        Ok(true)
    }
}

/// A line of the file, and what is wrong there.
type Fault = (u64, String);

struct Rows<'a, 'b> {
    elements: &'a [Element],
    builder: &'a mut Builder<'b>,
    row: Row,
    /// The element of the last row. None before it gets any more.
    current: usize,
}

impl Rows<'_, '_> {
    /// The first element from the current one on that has fewer rows than the header counts.
    #[inline]
    fn due(&self) -> Option<usize> {
        (self.current..self.elements.len())
            .find(|&at| self.builder.found[at] < self.elements[at].count)
    }

    /// Whether the numbers are just one row of an element. `self.row` then holds it.
    #[inline]
    fn fits(&mut self, at: usize, numbers: &[f64]) -> bool {
        self.row.parse(&self.elements[at], numbers, true) == Ok(numbers.len())
    }

    #[inline]
    fn add(&mut self, at: usize) -> Checked<()> {
        self.current = at;
        self.builder.add(at, &self.row)
    }

    /// Takes a line that is the row that the header leads one to expect, and can be no other.
    #[inline]
    fn add_if_regular(&mut self, numbers: &[f64]) -> Checked<bool> {
        let Some(due) = self.due() else { return Ok(false) };
        let starts_element = due != self.current;
        let may_be_surplus = starts_element && self.fits(self.current, numbers);
        let element = &self.elements[due];
        if !self.fits(due, numbers) || may_be_surplus && !self.row.joins_vertices(element) {
            return Ok(false);
        }
        self.add(due).map(|()| true)
    }

    /// Whether the numbers are exactly the rows that the header still counts. That can be chance,
    /// so it does not count against lines that are each a whole row.
    fn is_stream(&mut self, pending: &PendingLines) -> bool {
        let (mut start, mut lines, mut follows_lines) = (0, pending.lines.iter(), true);
        for (element, found) in self.elements.iter().zip(&self.builder.found).skip(self.current) {
            for _ in *found..element.count {
                let Ok(used) = self.row.parse(element, &pending.numbers[start..], false) else {
                    return false;
                };
                start += used;
                follows_lines &= lines.next().is_some_and(|(_, own)| own.end == start);
            }
        }
        let tried = self.current..self.elements.len().min(self.current + MOST_TRIED);
        let is_row = |(_, own): &(u64, Range<usize>)| {
            tried.clone().any(|at| self.fits(at, &pending.numbers[own.clone()]))
        };
        start == pending.numbers.len() && (follows_lines || !pending.lines.iter().all(is_row))
    }

    fn add_stream(&mut self, pending: &PendingLines) -> std::result::Result<(), Fault> {
        let mut start = 0;
        while let Some(at) = self.due()
            && let Ok(used) = self.row.parse(&self.elements[at], &pending.numbers[start..], false)
        {
            self.add(at).map_err(|why| {
                (pending.lines[pending.lines.partition_point(|(_, own)| own.end <= start)].0, why)
            })?;
            start += used;
        }
        Ok(())
    }

    fn add_lines(
        &mut self,
        pending: &PendingLines,
        context: &mut Context,
    ) -> std::result::Result<(), Fault> {
        let mut lines = pending.lines.iter();
        while let Some((line, own)) = lines.next() {
            let mut numbers = &pending.numbers[own.clone()];
            let Some(at) = self.element_for(numbers) else {
                // After rows that the header did not count, a last line that is too short is cut.
                let found = self.builder.found.get(self.current).copied().unwrap_or(0);
                if let Some(element) =
                    self.elements.get(self.current).filter(|one| found > one.count)
                    && lines.len() == 0
                    && self.row.parse(element, numbers, true) == Err(RowError::Short)
                {
                    return Err((*line, cut_short(element, found)));
                }
                context.warn_at(*line, "rows that fit no element of the header are skipped");
                continue;
            };
            let (element, first_count) = (&self.elements[at], numbers.len());
            let misfit = || {
                let found = format!("a {} row has {first_count} numbers", quoted(&element.name));
                (*line, format!("{found}, which do not fit the header's properties"))
            };
            // A row that is wrapped goes on in the next lines, and ends with one of them.
            for joined in 0.. {
                match self.row.parse(element, numbers, true) {
                    Ok(used) if used == numbers.len() => break,
                    Ok(_) if joined == 0 => {
                        let message = "some rows have more numbers than the header has properties";
                        context.warn_at(*line, message);
                        break;
                    }
                    Ok(_) => return Err(misfit()),
                    Err(RowError::Length(length)) => {
                        return Err((*line, RowError::of_length(length)));
                    }
                    Err(RowError::Short) => match lines.next() {
                        Some((_, more)) => numbers = &pending.numbers[own.start..more.end],
                        None if joined > 0 || self.builder.found[at] + 1 == element.count => {
                            return Err(misfit());
                        }
                        None => return Err((*line, cut_short(element, self.builder.found[at]))),
                    },
                }
            }
            self.add(at).map_err(|why| (*line, why))?;
        }
        Ok(())
    }

    /// The element that a line belongs to, by its shape and then by the header's counts.
    fn element_for(&mut self, numbers: &[f64]) -> Option<usize> {
        let (elements, current) = (self.elements, self.current);
        let is_drawable = |&at: &usize| elements.get(at).is_some_and(|one| one.lacks().is_none());
        let fits_current = is_drawable(&current) && self.fits(current, numbers);
        let due = self.due();
        if fits_current && due == Some(current) {
            return due;
        }
        for later in (current + 1..elements.len()).take(MOST_TRIED).filter(is_drawable) {
            let element = &elements[later];
            let is_plain = matches!(element.kind, Kind::Vertex | Kind::Other);
            if self.fits(later, numbers)
                && (self.row.joins_vertices(element) || is_plain && !fits_current)
            {
                return Some(later);
            }
            if element.count > 0 {
                break;
            }
        }
        if fits_current { Some(current) } else { due }
    }
}
