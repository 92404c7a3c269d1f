//! PLY, as text and in both byte orders. ply-rs-bw parses the header and each row.

mod builder;
mod header;
mod layout;
mod row;

use std::io::{BufRead, BufReader, ErrorKind, Read};

use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{ElementDef, Encoding};

use super::Context;
use super::text::{Decoded, each_statement};
use crate::model::draft::Draft;
use crate::model::notes::quoted;
use crate::{Error, Result};
use builder::Builder;
use header::Header;
use layout::Layout;
use row::Row;

pub(super) fn read(
    context: &mut Context,
    reader: &mut dyn Read,
    length: Option<u64>,
) -> Result<Draft> {
    let decoded = Decoded::new(reader).map_err(|cause| context.unreadable(cause))?;
    let mut reader = BufReader::with_capacity(1 << 16, decoded);
    let header = Header::read(context, &mut reader, length)?;
    let layouts = Layout::of_all(context, &header)?;
    let mut builder = Builder::new(&header);
    match header.encoding {
        Encoding::Ascii => read_text(context, reader, &header, &layouts, &mut builder)?,
        _ => read_binary(context, reader, &header, &layouts, &mut builder)?,
    }
    Ok(builder.finish(&header, context))
}

fn read_text(
    context: &mut Context,
    reader: impl Read,
    header: &Header,
    layouts: &[Layout],
    builder: &mut Builder,
) -> Result<()> {
    let widened: Vec<_> = header.elements.iter().map(row::widened).collect();
    let mut due = widened.iter().zip(layouts).flat_map(|(element, layout)| {
        (0..element.count).map(move |index| (element, layout, index))
    });
    let mut surplus = false;
    let lines = each_statement(context.path, reader, header.lines, |line| match due.next() {
        Some((element, layout, _)) => builder.add(layout, &Row::from_text(line, element)?),
        None => {
            surplus = true;
            Ok(())
        }
    })?;
    if surplus {
        context.warn("has more rows than its header counts; those are skipped");
    }
    match due.next() {
        Some((element, _, found)) => {
            Err(Error::at_line(context.path, lines, cut_short(element, found)))
        }
        None => Ok(()),
    }
}

fn read_binary(
    context: &Context,
    mut reader: impl BufRead,
    header: &Header,
    layouts: &[Layout],
    builder: &mut Builder,
) -> Result<()> {
    let parser = Parser::<Row>::new();
    for (element, layout) in header.elements.iter().zip(layouts) {
        for index in 0..element.count {
            let row = match header.encoding {
                Encoding::BinaryBigEndian => parser.read_big_endian_element(&mut reader, element),
                _ => parser.read_little_endian_element(&mut reader, element),
            };
            let place =
                |why: &str| context.error(format!("{} row {index}: {why}", quoted(&element.name)));
            let row = row.map_err(|cause| match cause.kind() {
                ErrorKind::UnexpectedEof => context.error(cut_short(element, index)),
                _ => place(&cause.to_string()),
            })?;
            builder.add(layout, &row).map_err(|why| place(&why))?;
        }
    }
    Ok(())
}

fn cut_short(element: &ElementDef, found: usize) -> String {
    let (name, count) = (quoted(&element.name), element.count);
    format!("the file is cut short: its header counts {count} {name} rows, but it holds {found}")
}
