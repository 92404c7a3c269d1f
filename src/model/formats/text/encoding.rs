//! Turns UTF-16 and UTF-32 into UTF-8 as it streams by, and decodes names.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::memory;
use crate::model::input::names::{decode_name, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    /// UTF-8 or a legacy code page.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

impl Encoding {
    /// The encoding that a file's start shows, and the length of its byte order mark.
    fn of(head: &[u8]) -> (Self, usize) {
        match head {
            [0xef, 0xbb, 0xbf, ..] => (Self::Bytes, 3),
            [0xff, 0xfe, 0, 0, ..] => (Self::Utf32 { big_endian: false }, 4),
            [0, 0, 0xfe, 0xff, ..] => (Self::Utf32 { big_endian: true }, 4),
            [0xff, 0xfe, ..] => (Self::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Self::Utf16 { big_endian: true }, 2),
            [9..=126, 0, 9..=126, 0, ..] => (Self::Utf16 { big_endian: false }, 0),
            [0, 9..=126, 0, 9..=126, ..] => (Self::Utf16 { big_endian: true }, 0),
            _ => (Self::Bytes, 0),
        }
    }
}

/// A reader that drops the byte order mark, and gives wide encodings as UTF-8.
pub(in crate::model) struct Decoded<R> {
    source: R,
    encoding: Encoding,
    /// Read, but not decoded yet.
    raw: Vec<u8>,
    ready: io::Cursor<Vec<u8>>,
}

impl<R: Read> Decoded<R> {
    pub(in crate::model) fn new(mut source: R) -> io::Result<Self> {
        let mut raw = Vec::new();
        source.by_ref().take(4).read_to_end(&mut raw)?;
        let (encoding, mark) = Encoding::of(&raw);
        raw.drain(..mark);
        Ok(Self { source, encoding, raw, ready: io::Cursor::default() })
    }

    fn refill(&mut self) -> io::Result<()> {
        let ended = self.source.by_ref().take(1 << 16).read_to_end(&mut self.raw)? == 0;
        let mut raw = std::mem::take(&mut self.raw);
        let text = match self.encoding {
            Encoding::Bytes => raw,
            Encoding::Utf16 { big_endian } => {
                let high_byte = raw.len().checked_sub(1 + usize::from(big_endian));
                if !ended && high_byte.is_some_and(|at| raw[at] & 0xfc == 0xd8) && raw.len() > 2 {
                    // The other half of this surrogate pair is still to come.
                    self.raw = raw.split_off(raw.len() - 2);
                }
                let encoding = if big_endian { UTF_16BE } else { UTF_16LE };
                encoding.decode_without_bom_handling(&raw).0.into_owned().into_bytes()
            }
            Encoding::Utf32 { big_endian } => {
                let read = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let units = raw.as_chunks().0.iter().map(|&unit| char::from_u32(read(unit)));
                units.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>().into()
            }
        };
        self.ready = io::Cursor::new(text);
        Ok(())
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            if self.encoding == Encoding::Bytes && self.raw.is_empty() {
                return self.source.read(buffer);
            }
            self.refill()?;
        }
        self.ready.read(buffer)
    }
}

/// Fails unless there is memory for [`decode_all`].
pub(in crate::model) fn ensure_decodable(bytes: &[u8]) -> memory::Result<()> {
    let is_copied = !matches!(Encoding::of(bytes), (Encoding::Bytes, _));
    // Two bytes may become three, in a list that doubles as it grows.
    memory::ensure_each(bytes.len(), if is_copied { 3 } else { 0 })
}

/// What [`Decoded`] makes of text that is all in memory.
pub(in crate::model) fn decode_all(bytes: &[u8]) -> Cow<'_, [u8]> {
    if let (Encoding::Bytes, mark) = Encoding::of(bytes) {
        return bytes[mark..].into();
    }
    let mut text = Vec::new();
    let read = Decoded::new(bytes).and_then(|mut all| all.read_to_end(&mut text));
    read.expect("reading from memory cannot fail");
    text.into()
}

pub(in crate::model) fn quoted_bytes(bytes: &[u8]) -> String {
    quoted(&decode_name(bytes))
}
