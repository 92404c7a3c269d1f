//! PLY, as text and in both byte orders.
//!
//! `header` lists the elements, `text` or `binary` cuts the data into their rows, and `builder`
//! collects those. Where the header's counts and the data disagree, the data is trusted as long as
//! it ends on a whole row.

mod binary;
mod builder;
mod element;
mod header;
mod row;
mod scalar;
mod text;
mod vertices;

use std::io::{BufReader, Read};

use super::Context;
use super::draft::Draft;
use super::text::Decoded;
use crate::Result;
use crate::model::Checked;
use crate::model::input::limits::{PRIMITIVES, VERTICES};
use crate::model::input::names::quoted;
use builder::Builder;
pub(super) use element::Element;
use element::Kind;
use header::{Encoding, Header};

pub(super) fn read(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    let decoded = Decoded::new(reader).map_err(|cause| context.unreadable(cause))?;
    let mut reader = BufReader::new(decoded);
    let header = Header::read(context, &mut reader)?;
    let length = length.map(|length| length.saturating_sub(header.bytes));
    read_body(context, reader, length, &header)
}

/// Reads rows of text that come after so many `lines`, and take up at most `length` bytes.
pub(super) fn read_rows(
    context: &mut Context,
    reader: impl Read,
    length: Option<u64>,
    elements: Vec<Element>,
    lines: u64,
) -> Result<Draft> {
    let header =
        Header { encoding: Encoding::Text, elements, textures: Vec::new(), lines, bytes: 0 };
    read_body(context, reader, length, &header)
}

fn read_body(
    context: &mut Context,
    reader: impl Read,
    length: Option<u64>,
    header: &Header,
) -> Result<Draft> {
    for element in header.elements.iter().filter(|element| element.count > 0) {
        if let Some(needed) = element.lacks() {
            return Err(context.error(format!("its {} element needs {needed}", element.name)));
        }
    }
    let mut builder = Builder::new(header);
    expect(header, length, &mut builder).map_err(|why| context.error(why))?;
    match header.encoding {
        Encoding::Text => text::read(context, reader, header, &mut builder)?,
        Encoding::Binary { big_endian } => {
            binary::read(context, reader, length, &header.elements, big_endian, &mut builder)?;
        }
    }
    builder.finish(context)
}

/// Holds the file to the limits before it is read, and makes room for it. A count that the file
/// is too short for is only wrong.
fn expect(header: &Header, length: Option<u64>, builder: &mut Builder) -> Checked<()> {
    let rows = |element: &Element| {
        let least_bytes = match header.encoding {
            Encoding::Text => 2 * (element.properties.len() - element.optional) as u64,
            Encoding::Binary { .. } => element.row_bytes(0),
        };
        length.map_or(element.count, |length| element.count.min((length + 1) / least_bytes))
    };
    let total = |kind: Kind| {
        let own = header.elements.iter().filter(|element| element.kind == kind);
        own.map(rows).fold(0, u64::saturating_add)
    };
    let (vertices, faces, edges) = (total(Kind::Vertex), total(Kind::Face), total(Kind::Edge));
    VERTICES.check(vertices)?;
    let is_cloud = faces == 0 && total(Kind::Strips) == 0 && vertices / 4 > edges;
    PRIMITIVES.check(edges.saturating_add(if is_cloud { vertices } else { faces }))?;
    if length.is_some() && header.encoding != Encoding::Text {
        builder.reserve(vertices as usize, faces as usize)?;
    }
    Ok(())
}

fn cut_short(element: &Element, found: u64) -> String {
    let (name, count) = (quoted(&element.name), element.count);
    format!(
        "the file is cut short: its header counts {count} {name} rows, but it holds {found} and a part of one"
    )
}
