//! Binary STL: 80 bytes of header, a count, and 50 bytes for each facet.

use std::io::{Cursor, Read};

use super::Soup;
use crate::Result;
use crate::model::draft::Draft;
use crate::model::formats::Context;
use crate::model::limits::PRIMITIVES;

const HEADER: u64 = 84;
const FACET: u64 = 50;
const FACETS_PER_BATCH: u64 = 4096;

fn promised_facets(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(80..)?.first_chunk()?).into())
}

/// How long a file that starts with `head` is, if it is a binary STL.
pub(in crate::model) fn promised_length(head: &[u8]) -> Option<u64> {
    Some(HEADER + FACET * promised_facets(head)?)
}

pub(in crate::model) fn is_within_limits(length: u64) -> bool {
    length / FACET <= PRIMITIVES.most
}

pub(in crate::model) fn read_binary(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    let mut header = Vec::new();
    reader.take(HEADER).read_to_end(&mut header).map_err(|cause| context.unreadable(cause))?;
    let count = facet_count(context, &header, length)?;
    let palette = Palette::of(&header);
    let mut soup = Soup::new();
    for done in (0..count).step_by(FACETS_PER_BATCH as usize) {
        // stl_io takes any header that starts with "solid" for text, so it gets a blank one.
        let wanted = FACETS_PER_BATCH.min(count - done);
        let mut batch = [&[0; 80], &(wanted as u32).to_le_bytes()[..]].concat();
        let read = reader.take(wanted * FACET).read_to_end(&mut batch);
        let found = read.map_err(|cause| context.unreadable(cause))? as u64 / FACET;
        if found < wanted {
            return Err(context.error(cut_short(count, done + found)));
        }
        let mut cursor = Cursor::new(&batch);
        let facets =
            stl_io::create_stl_reader(&mut cursor).map_err(|cause| context.unreadable(cause))?;
        for (facet, bytes) in facets.zip(batch[HEADER as usize..].chunks(FACET as usize)) {
            let color = palette.color(u16::from_le_bytes([bytes[48], bytes[49]]));
            for vertex in facet.map_err(|cause| context.unreadable(cause))?.vertices {
                soup.add_corner(vertex.0.map(f64::from), color);
            }
            soup.draft.geometry.face_sizes.push(3);
        }
    }
    Ok(soup.draft)
}

fn facet_count(context: &mut Context, header: &[u8], length: Option<u64>) -> Result<u64> {
    let short = || {
        context.error(format!("has {} bytes, but a binary STL has at least {HEADER}", header.len()))
    };
    let mut count = promised_facets(header).ok_or_else(short)?;
    if let Some(body) = length.map(|length| length.saturating_sub(HEADER)) {
        let room = body / FACET;
        if room < count {
            return Err(context.error(cut_short(count, room)));
        }
        // Writers that stream leave the count at zero.
        if room > count && body.is_multiple_of(FACET) {
            context.warn(format!("its header counts {count} triangles, but all {room} are read"));
            count = room;
        }
    }
    PRIMITIVES.check(count).map_err(|why| context.error(why))?;
    Ok(count)
}

fn cut_short(promised: u64, found: u64) -> String {
    format!("is cut short: its header counts {promised} triangles, but it holds {found}")
}

/// The two conventions for a colour of three times five bits in a facet's last two bytes.
enum Palette {
    /// Red is lowest, and the top bit asks for the header's colour instead.
    Magics([u8; 4]),
    /// Blue is lowest, and the top bit says that there is a colour.
    VisCam,
}

impl Palette {
    fn of(header: &[u8]) -> Self {
        let after = memchr::memmem::find(header, b"COLOR=").map(|at| &header[at + 6..]);
        match after {
            Some(&[r, g, b, ..]) => Self::Magics([r, g, b, u8::MAX]),
            _ => Self::VisCam,
        }
    }

    fn color(&self, bits: u16) -> Option<[u8; 4]> {
        let [low, middle, high] =
            [0, 5, 10].map(|shift| (((bits >> shift & 31) * 255 + 15) / 31) as u8);
        match (self, bits >> 15) {
            // All zeros is what a writer that knows no facet colours leaves.
            (Self::Magics(_), 0) if bits != 0 => Some([low, middle, high, u8::MAX]),
            (Self::Magics(whole), _) => Some(*whole),
            (Self::VisCam, 0) => None,
            (Self::VisCam, _) => Some([high, middle, low, u8::MAX]),
        }
    }
}
