//! Cuts a stream of text into blocks of whole statements, so that threads can share them.

use std::io::{self, Read};
use std::path::Path;

use super::Decoded;
use super::statements::{Statements, trim};
use crate::model::formats::unreadable;
use crate::model::limits::LINE_BYTES;
use crate::{Error, Result};

/// Small enough to stay in cache with all that is made from it.
const BLOCK_BYTES: usize = 1 << 17;

pub(in crate::model) struct Blocks<R> {
    source: Decoded<R>,
    /// The start of the next block.
    rest: Vec<u8>,
}

impl<R: Read> Blocks<R> {
    pub(in crate::model) fn new(source: R) -> io::Result<Self> {
        Ok(Self { source: Decoded::new(source)?, rest: Vec::new() })
    }

    /// The next block, or an empty one at the end.
    fn read(&mut self) -> io::Result<Vec<u8>> {
        let mut block = std::mem::take(&mut self.rest);
        loop {
            // Doubling keeps the search linear in a very long line.
            let wanted = BLOCK_BYTES.max(block.len());
            block.reserve_exact(wanted);
            if self.source.by_ref().take(wanted as u64).read_to_end(&mut block)? < wanted {
                return Ok(block);
            }
            if let Some(end) = last_statement_end(&block) {
                self.rest = block.split_off(end);
                return Ok(block);
            }
            LINE_BYTES.check(block.len() as u64).map_err(io::Error::other)?;
        }
    }
}

/// Just after the last line end that is surely complete and that no backslash continues.
fn last_statement_end(block: &[u8]) -> Option<usize> {
    let complete = |&at: &usize| {
        block[at] == b'\n' || block.get(at + 1).is_some_and(|next| !matches!(next, b'\r' | b'\n'))
    };
    let continued = |at: usize| {
        let line = &block[at.saturating_sub(256)..at];
        trim(line).ends_with(b"\\")
    };
    let mut ends = memchr::memrchr2_iter(b'\n', b'\r', block).filter(complete);
    ends.find(|&at| !continued(at)).map(|at| at + 1)
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read()).filter(|block| !block.as_ref().is_ok_and(Vec::is_empty))
    }
}

/// Gives `visit` each statement in turn, and adds the place to what it complains of. The stream
/// starts after so many `lines`; returns how many there are at its end.
pub(in crate::model) fn each_statement(
    path: &Path,
    source: impl Read,
    mut lines: u64,
    mut visit: impl FnMut(&[u8]) -> std::result::Result<(), String>,
) -> Result<u64> {
    for block in Blocks::new(source).map_err(|cause| unreadable(path, &cause))? {
        let block = block.map_err(|cause| unreadable(path, &cause))?;
        let mut statements = Statements::new(&block);
        for statement in &mut statements {
            visit(&statement.text)
                .map_err(|why| Error::at_line(path, lines + statement.line, why))?;
        }
        lines += statements.lines;
    }
    Ok(lines)
}
