//! Walks the elements of an XML part, and reads 3MF's types from their attributes.
//!
//! Names are matched without their prefixes, since a file may choose any prefix for an extension.

use std::borrow::Cow;
use std::path::Path;

use glam::DMat4;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;

use crate::model::Checked;
use crate::model::formats::text::{
    decode_all, ensure_decodable, number_in, quoted_bytes, trim, words,
};
use crate::model::input::names::{decode_name, printable};
use crate::{Error, Result};

/// No element that is read lies deeper.
const DEEPEST: usize = 8;

pub(super) struct Element<'a> {
    pub name: &'a [u8],
    /// The name of the element that holds it; empty for the root.
    pub parent: &'a [u8],
    attributes: Vec<(QName<'a>, Cow<'a, [u8]>)>,
}

/// Gives `visit` each element in turn, and adds the line to what it complains of.
pub(super) fn each_element(
    path: &Path,
    bytes: &[u8],
    mut visit: impl FnMut(&Element) -> Checked<()>,
) -> Result<()> {
    ensure_decodable(bytes).map_err(|why| Error::file(path, why))?;
    let text = decode_all(bytes);
    let mut reader = Reader::from_reader(&*text);
    let mut open: Vec<BytesStart> = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        let mut enter = |tag: &BytesStart| {
            let parent = open.last().map_or(&[][..], |parent| parent.local_name().into_inner());
            visit(&Element::new(tag, parent)?)
        };
        let outcome = match reader.read_event() {
            Ok(Event::Empty(tag)) => enter(&tag),
            Ok(Event::Start(tag)) if open.len() == DEEPEST => {
                reader.read_to_end(tag.name()).map(drop).map_err(broken)
            }
            Ok(Event::Start(tag)) => enter(&tag).map(|()| open.push(tag)),
            Ok(Event::End(_)) => Ok(_ = open.pop()),
            Ok(Event::Eof) => match open.last() {
                Some(tag) => Err(format!("is cut short within {}", quoted_bytes(tag.name().0))),
                None => return Ok(()),
            },
            Ok(_) => Ok(()),
            Err(cause) => Err(broken(cause)),
        };
        outcome.map_err(|why| {
            let before = &text[..start.min(text.len())];
            let breaks = |byte| memchr::memchr_iter(byte, before).count() as u64;
            Error::at_line(path, 1 + breaks(b'\n').max(breaks(b'\r')), why)
        })?;
    }
}

fn broken(cause: impl std::fmt::Display) -> String {
    let cause: String = cause.to_string().chars().take(200).collect();
    printable(&format!("its XML is broken: {cause}"))
}

impl<'a> Element<'a> {
    fn new(tag: &'a BytesStart, parent: &'a [u8]) -> Checked<Self> {
        let mut all = tag.attributes();
        let attributes = all.with_checks(false).map(|one| one.map(|one| (one.key, one.value)));
        let attributes = attributes.collect::<std::result::Result<_, _>>().map_err(broken)?;
        Ok(Self { name: tag.local_name().into_inner(), parent, attributes })
    }

    /// The namespace that this element gives to a prefix.
    pub(super) fn namespace(&self, prefix: &[u8]) -> Option<&[u8]> {
        let declares = |key: &QName| key.0.strip_prefix(b"xmlns:") == Some(prefix);
        self.attributes.iter().find(|(key, _)| declares(key)).map(|(_, value)| &**value)
    }

    /// An attribute as it is written. One that is empty counts as absent.
    pub(super) fn raw(&self, name: &str) -> Option<&[u8]> {
        let is_named = |key: &QName| match key.0.strip_suffix(name.as_bytes()) {
            Some(prefix) => prefix.is_empty() || prefix.ends_with(b":") && prefix != b"xmlns:",
            None => false,
        };
        let (_, value) = self.attributes.iter().find(|(key, _)| is_named(key))?;
        Some(trim(value)).filter(|value| !value.is_empty())
    }

    pub(super) fn text(&self, name: &str) -> Option<String> {
        let written = decode_name(self.raw(name)?);
        Some(quick_xml::escape::unescape(&written).as_deref().unwrap_or(&written).to_owned())
    }

    pub(super) fn number(&self, name: &str) -> Checked<f64> {
        let value = self.raw(name).ok_or_else(|| self.lacks(name))?;
        number_in(name, value)
    }

    pub(super) fn numbers(&self, name: &str) -> Checked<Vec<f64>> {
        words(self.raw(name).unwrap_or_default()).map(|word| number_in(name, word)).collect()
    }

    /// An id or an index.
    pub(super) fn whole(&self, name: &str) -> Checked<u32> {
        self.optional_whole(name)?.ok_or_else(|| self.lacks(name))
    }

    pub(super) fn optional_whole(&self, name: &str) -> Checked<Option<u32>> {
        self.raw(name).map(|word| whole(name, word)).transpose()
    }

    pub(super) fn wholes(&self, name: &str) -> Checked<Vec<u32>> {
        words(self.raw(name).unwrap_or_default()).map(|word| whole(name, word)).collect()
    }

    /// `#RRGGBB` or `#RRGGBBAA`, in sRGB. Nothing, if it is written in another way.
    pub(super) fn color(&self, name: &str) -> Option<[u8; 4]> {
        let digits = str::from_utf8(self.raw(name)?).ok()?.trim_start_matches('#');
        let value = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            6 => Some((value << 8 | 0xff).to_be_bytes()),
            8 => Some(value.to_be_bytes()),
            _ => None,
        }
    }

    /// The `transform` attribute: the images of the three axes, and then that of the origin.
    pub(super) fn transform(&self) -> Checked<DMat4> {
        match self.numbers("transform")?.as_chunks::<3>() {
            ([], []) => Ok(DMat4::IDENTITY),
            (&[x, y, z, origin], []) => {
                let column = |[x, y, z]: [f64; 3], w| [x, y, z, w];
                let columns = [column(x, 0.0), column(y, 0.0), column(z, 0.0), column(origin, 1.0)];
                Ok(DMat4::from_cols_array_2d(&columns))
            }
            (threes, rest) => Err(format!(
                "a transform has {} numbers, but needs 12",
                3 * threes.len() + rest.len()
            )),
        }
    }

    fn lacks(&self, name: &str) -> String {
        format!("the element {} has no attribute \"{name}\"", quoted_bytes(self.name))
    }
}

fn whole(name: &str, word: &[u8]) -> Checked<u32> {
    let value = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
    value.ok_or_else(|| {
        format!("{name} is {}, but must be a whole number from 0", quoted_bytes(word))
    })
}
