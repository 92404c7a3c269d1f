//! Binary STL: 80 bytes of header, a count, and 50 bytes for each facet.
//!
//! The count is often wrong, so the data decides: facets are read until the file ends, and those
//! beyond the count for as long as they look like facets.

use std::io::{self, Read};

use super::palette::Palette;
use super::soup::Soup;
use crate::model::Checked;
use crate::model::formats::draft::{Draft, try_extend_from};
use crate::model::formats::plausible::{is_coordinate, is_padding, miscounted};
use crate::model::formats::{Context, colors};
use crate::model::input::limits::PRIMITIVES;
use crate::{Result, memory};

const HEADER: usize = 84;
const FACET: usize = 50;
/// A normal and three corners. The attribute follows.
const NUMBERS: usize = 48;
/// Facets are read so many at a time within the count, and so many beyond it.
const COUNTED_PER_BATCH: usize = 1 << 14;
const FACETS_PER_BATCH: usize = 4096;

type Facet = [u8; FACET];

fn promised_facets(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(80..)?.first_chunk()?).into())
}

/// How long a file that starts with `head` is, if it is a binary STL.
pub(in crate::model) fn promised_length(head: &[u8]) -> Option<u64> {
    Some(HEADER as u64 + FACET as u64 * promised_facets(head)?)
}

pub(in crate::model) fn is_within_limits(length: u64) -> bool {
    length / FACET as u64 <= PRIMITIVES.most
}

/// Whether facets follow the header, whatever its count says.
pub(in crate::model) fn starts_with_facets(head: &[u8]) -> bool {
    let facets = head.get(HEADER..).unwrap_or_default().as_chunks().0;
    let counted = promised_facets(head).filter(|&counted| counted > 0).unwrap_or(u64::MAX);
    let facets = &facets[..counted.min(facets.len() as u64) as usize];
    10 * facets.iter().filter(|facet| is_plausible(facet)).count() > 8 * facets.len()
}

pub(in crate::model) fn read_binary(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    let mut header = Vec::new();
    fill(&mut header, reader, HEADER).map_err(|cause| context.unreadable(cause))?;
    let counted = promised_facets(&header).ok_or_else(|| {
        context.error(format!("has {} bytes, but a binary STL has at least {HEADER}", header.len()))
    })?;
    let mut file = File { soup: Soup::new(), attributes: Vec::new() };
    file.expect(counted, length).map_err(|why| context.error(why))?;

    // The facets of one batch are added while the next is read.
    let (mut batch, mut ready, mut found) = (Vec::new(), Vec::new(), 0);
    let rest = loop {
        let wanted = match counted.saturating_sub(found) {
            0 => FACETS_PER_BATCH,
            due => due.min(COUNTED_PER_BATCH as u64) as usize,
        };
        let mut added = Ok(());
        let read = rayon::in_place_scope(|scope| {
            scope.spawn(|_| added = file.add(ready.as_chunks().0));
            fill(&mut batch, reader, wanted * FACET)
        });
        added.map_err(|why| context.error(why))?;
        read.map_err(|cause| context.unreadable(cause))?;
        // Some writers leave out the last facet's attribute.
        let unpadded = batch.len();
        if unpadded % FACET == NUMBERS {
            batch.extend([0; FACET - NUMBERS]);
        }
        let facets = batch.as_chunks().0;
        let taken = if found < counted { facets.len() } else { leading_facets(facets) };
        found += taken as u64;
        if taken < wanted {
            file.add(&facets[..taken]).map_err(|why| context.error(why))?;
            break &batch[unpadded.min(taken * FACET)..unpadded];
        }
        std::mem::swap(&mut batch, &mut ready);
    };
    check_end(context, counted, found, rest)?;
    file.finish(&header).map_err(|why| context.error(why))
}

/// Replaces the contents of `buffer` with the next `count` bytes, or with all that are left.
fn fill(buffer: &mut Vec<u8>, reader: &mut dyn Read, count: usize) -> io::Result<usize> {
    buffer.clear();
    reader.take(count as u64).read_to_end(buffer)
}

/// Judges a file by what is left after its last facet.
fn check_end(context: &mut Context, counted: u64, found: u64, rest: &[u8]) -> Result<()> {
    let in_facet = (1..FACET).contains(&rest.len());
    let is_cut = match found.cmp(&counted) {
        std::cmp::Ordering::Less => found == 0 || in_facet,
        std::cmp::Ordering::Equal => false,
        std::cmp::Ordering::Greater => in_facet && !is_padding(rest),
    };
    if is_cut {
        let part = if in_facet { " and a part of one" } else { "" };
        return Err(context.error(format!(
            "is cut short: its header counts {counted} triangles, but it holds {found}{part}"
        )));
    }
    if found != counted {
        context.warn(miscounted("triangles", counted, found));
    }
    if rest.len() >= FACET && !is_padding(rest) {
        context.warn(format!("what follows its {found} triangles is not facets, and is skipped"));
    }
    Ok(())
}

/// How many of the records that follow the counted ones are facets too.
fn leading_facets(records: &[Facet]) -> usize {
    /// A flawed record is a facet all the same if most of so many from it on are sound.
    const TRIED: usize = 32;
    let is_among_facets = |at: usize| {
        let near = &records[at..records.len().min(at + TRIED)];
        let goes_on = near.len() < TRIED && records.len() == FACETS_PER_BATCH;
        goes_on || 4 * near.iter().filter(|record| is_plausible(record)).count() > 3 * near.len()
    };
    (0..records.len()).take_while(|&at| is_plausible(&records[at]) || is_among_facets(at)).count()
}

fn is_plausible(record: &Facet) -> bool {
    corners(record).as_flattened().iter().all(|&bits| is_coordinate(f32::from_bits(bits).into()))
        && !is_padding(record)
}

/// The bits of their coordinates.
#[inline(always)]
fn corners(facet: &Facet) -> [[u32; 3]; 3] {
    let numbers = facet.as_chunks::<4>().0;
    let number = |at: usize| u32::from_le_bytes(numbers[at]);
    let corner = |at: usize| [number(at), number(at + 1), number(at + 2)];
    [corner(3), corner(6), corner(9)]
}

struct File {
    soup: Soup,
    /// For the facets up to the last whose attribute is not zero.
    attributes: Vec<u16>,
}

impl File {
    fn facet_count(&self) -> u64 {
        self.soup.draft.geometry.face_sizes.len() as u64
    }

    /// Holds the file to the limits before it is read, and makes room for it.
    fn expect(&mut self, counted: u64, length: Option<u64>) -> Checked<()> {
        // Writers that stream cannot go back, and leave the count at one of these.
        let unset = counted == 0 || counted == u64::from(u32::MAX);
        let Some(length) = length else { return PRIMITIVES.check(if unset { 0 } else { counted }) };
        let room = length.saturating_sub(HEADER as u64) / FACET as u64;
        let facets = if unset { room } else { counted.min(room) };
        PRIMITIVES.check(facets)?;
        // A closed surface has half as many vertices as triangles, and a few come twice at first.
        let facets = facets as usize;
        Ok(self.soup.reserve(facets * 9 / 16 + 3 * COUNTED_PER_BATCH.min(facets), 3 * facets)?)
    }

    fn add(&mut self, facets: &[Facet]) -> Checked<()> {
        PRIMITIVES.check(self.facet_count() + facets.len() as u64)?;
        self.soup.reserve(3 * facets.len(), 3 * facets.len())?;
        for (before, facet) in (self.facet_count() as usize..).zip(facets) {
            let attribute = u16::from_le_bytes([facet[NUMBERS], facet[NUMBERS + 1]]);
            if attribute != 0 {
                try_extend_from(&mut self.attributes, before, 0, &[attribute])?;
            }
        }
        self.soup.add_triangles(facets.iter().map(corners));
        Ok(())
    }

    fn finish(self, header: &[u8]) -> memory::Result<Draft> {
        let (mut draft, attributes) = (self.soup.finish()?, self.attributes);
        let palette = Palette::of(header, &attributes);
        if !attributes.is_empty() || palette.color(0).is_some() {
            let attributes = attributes.into_iter().chain(std::iter::repeat(0));
            colors::paint_faces(&mut draft, attributes.map(|bits| palette.color(bits)))?;
        }
        Ok(draft)
    }
}
