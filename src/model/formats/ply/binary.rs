//! Cuts the bytes of a binary PLY file into rows.

use std::io::{self, Read};

use super::builder::Builder;
use super::cut_short;
use super::element::{Element, Kind, POSITION};
use super::row::{Row, RowError};
use crate::model::formats::Context;
use crate::model::formats::plausible::{is_coordinate, is_padding};
use crate::model::input::names::quoted;
use crate::{Result, memory};

const BLOCK_BYTES: usize = 1 << 17;
/// So many rows are tried to tell what lies ahead.
const TRIAL_ROWS: usize = 32;
/// So many elements are tried for them, which keeps the work linear.
const MOST_TRIED: usize = 4;

/// `length` is that of the rows, where it is known.
pub(super) fn read(
    context: &mut Context,
    reader: impl Read,
    length: Option<u64>,
    elements: &[Element],
    big_endian: bool,
    builder: &mut Builder,
) -> Result<()> {
    let window = Window { reader, bytes: Vec::new(), start: 0, ended: false };
    let mut rows = Rows { context, elements, big_endian, builder, window, row: Row::default() };
    for (at, element) in elements.iter().enumerate() {
        match length.and_then(|length| vertices_by_length(elements, at, length)) {
            Some((count, next)) => rows.read_doubtful(at, count, next)?,
            None => rows.read(at, element.count)?,
        }
    }
    rows.read_surplus()
}

/// Vertices that other rows follow have no end of their own. This gives how many the file's length
/// has room for if all faces are triangles, where that is not the header's count; and the element
/// that comes next.
fn vertices_by_length(elements: &[Element], at: usize, length: u64) -> Option<(u64, usize)> {
    let vertices = Some(&elements[at]).filter(|element| element.kind == Kind::Vertex)?;
    let next = (at + 1..elements.len()).find(|&next| elements[next].count > 0)?;
    let mut others = elements.iter().filter(|element| element.kind != Kind::Vertex);
    let room = others.try_fold(length, |room, other| {
        room.checked_sub(other.count.checked_mul(other.row_bytes(3))?)
    })?;
    let size = vertices.row_bytes(0);
    (room > 0 && room.is_multiple_of(size) && room / size != vertices.count)
        .then_some((room / size, next))
}

/// The bytes of a stream that are read and not yet used.
struct Window<R> {
    reader: R,
    bytes: Vec<u8>,
    start: usize,
    ended: bool,
}

impl<R: Read> Window<R> {
    #[inline]
    fn ahead(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Reads more. Doubling keeps the work linear in a very long row.
    fn widen(&mut self) -> io::Result<()> {
        self.bytes.drain(..std::mem::take(&mut self.start));
        let wanted = BLOCK_BYTES.max(self.bytes.len());
        // A row's lists take up to eight times its bytes.
        memory::ensure(8 * (wanted - BLOCK_BYTES))
            .and_then(|()| memory::reserve(&mut self.bytes, wanted))
            .map_err(|why| io::Error::other(why.to_string()))?;
        self.ended =
            self.reader.by_ref().take(wanted as u64).read_to_end(&mut self.bytes)? < wanted;
        Ok(())
    }
}

struct Rows<'a, 'b, 'c, R> {
    context: &'a mut Context<'b>,
    elements: &'a [Element],
    big_endian: bool,
    builder: &'a mut Builder<'c>,
    window: Window<R>,
    row: Row,
}

impl<R: Read> Rows<'_, '_, '_, R> {
    /// Reads rows of an element until it has `count`, or the file ends between two.
    fn read(&mut self, at: usize, count: u64) -> Result<()> {
        let element = &self.elements[at];
        while self.builder.found[at] < count {
            if element.is_plain_face() && !self.big_endian {
                let due = count - self.builder.found[at];
                self.window.start += self.builder.add_triangles(at, self.window.ahead(), due);
            }
            let found = self.builder.found[at];
            if found == count {
                break;
            }
            let fault = match self.row.decode(element, self.window.ahead(), self.big_endian) {
                Ok(size) => {
                    self.window.start += size;
                    self.builder.add(at, &self.row).err()
                }
                Err(RowError::Short) if !self.window.ended => {
                    self.window.widen().map_err(|cause| self.context.unreadable(cause))?;
                    None
                }
                Err(RowError::Short) if matches!(self.window.ahead(), b"" | b"\n" | b"\r\n") => {
                    break;
                }
                Err(RowError::Short) => return Err(self.context.error(cut_short(element, found))),
                Err(RowError::Length(length)) => Some(RowError::of_length(length)),
            };
            if let Some(why) = fault {
                return Err(self
                    .context
                    .error(format!("{} row {found}: {why}", quoted(&element.name))));
            }
        }
        Ok(())
    }

    /// Reads vertices of which there are as many as the header counts, or `by_length`. What comes
    /// after the smaller number tells which.
    fn read_doubtful(&mut self, at: usize, by_length: u64, next: usize) -> Result<()> {
        let counted = self.elements[at].count;
        self.read(at, counted.min(by_length))?;
        let ends_here = match self.elements[next].kind {
            Kind::Other => by_length < counted || !self.lies_ahead(at, 0, TRIAL_ROWS)?,
            _ => self.lies_ahead(next, counted.max(by_length), TRIAL_ROWS)?,
        };
        if ends_here { Ok(()) } else { self.read(at, counted.max(by_length)) }
    }

    /// Reads what follows the counted rows: as rows of an element that the header calls empty, or
    /// as more of the last one.
    fn read_surplus(&mut self) -> Result<()> {
        let last = self.elements.iter().rposition(|element| element.count > 0).unwrap_or(0);
        let is_drawn = |&at: &usize| {
            self.elements
                .get(at)
                .is_some_and(|one| one.kind != Kind::Other && one.lacks().is_none())
        };
        let empty = (last + 1..self.elements.len()).filter(is_drawn).take(MOST_TRIED);
        let mut candidates: Vec<usize> = empty.chain(Some(last).filter(is_drawn)).collect();
        let mut current = None;
        loop {
            self.look_ahead()?;
            let ahead = self.window.ahead();
            // Among rows that were not counted, only the very end of the file can be padding.
            if (current.is_none() || ahead.len() <= 1024) && is_padding(ahead) {
                return Ok(());
            }
            let vertices = self.builder.vertex_count() as u64;
            let mut next = None;
            for &at in &candidates {
                if self.lies_ahead(
                    at,
                    vertices,
                    if current == Some(at) { 1 } else { TRIAL_ROWS },
                )? {
                    next = Some(at);
                    break;
                }
            }
            // A flawed row among sound ones, or a part of one, belongs to the element before it.
            let Some(at) = next.or(current) else {
                self.context.warn("what follows its last row is not rows, and is skipped");
                return Ok(());
            };
            self.read(at, self.builder.found[at] + 1)?;
            candidates.retain(|&candidate| candidate >= at);
            current = Some(at);
        }
    }

    /// Has the window hold a good many bytes, or all that are left.
    #[inline]
    fn look_ahead(&mut self) -> Result<()> {
        if self.window.ahead().len() < BLOCK_BYTES / 8 && !self.window.ended {
            self.window.widen().map_err(|cause| self.context.unreadable(cause))?;
        }
        Ok(())
    }

    /// Whether the next rows, up to `most`, look like an element's in a file of so many `vertices`.
    fn lies_ahead(&mut self, at: usize, vertices: u64, most: usize) -> Result<bool> {
        self.look_ahead()?;
        let element = &self.elements[at];
        let due = element.count.saturating_sub(self.builder.found[at]);
        let wanted = if due == 0 { most } else { due.min(most as u64) as usize };
        let (mut offset, mut tried, mut plausible) = (0, 0, 0);
        while tried < wanted
            && let Ok(size) =
                self.row.decode(element, &self.window.ahead()[offset..], self.big_endian)
        {
            let fits = self.is_plausible(element, vertices);
            // A scan may have gaps, marked by NaN, but faces must start with the first row.
            if !fits && tried == 0 && element.kind != Kind::Vertex {
                return Ok(false);
            }
            (offset, tried, plausible) = (offset + size, tried + 1, plausible + usize::from(fits));
        }
        Ok(2 * plausible > tried)
    }

    fn is_plausible(&self, element: &Element, vertices: u64) -> bool {
        if element.kind == Kind::Vertex {
            let position = self.row.values::<3>(POSITION);
            return position.iter().all(|&value| is_coordinate(value))
                || position.iter().all(|value| value.is_nan());
        }
        self.row.joins_vertices(element)
            && self.row.vertices(element).iter().all(|&index| index < vertices as f64)
    }
}
