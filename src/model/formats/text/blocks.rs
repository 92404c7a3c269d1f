//! Cuts a stream of text into blocks of whole statements, so that threads can share them.

use std::io::{self, Read};
use std::path::Path;

use super::Decoded;
use super::statements::{Statements, trim};
use crate::memory::{self, OutOfMemory};
use crate::model::Checked;
use crate::model::formats::unreadable;
use crate::model::input::limits::LINE_BYTES;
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
        // The longest line that is allowed, and its end.
        let longest = LINE_BYTES.most as usize + 3;
        loop {
            // Doubling keeps the search linear in a very long line.
            let wanted = BLOCK_BYTES.max(block.len()).min(longest - block.len());
            memory::may_fail(|| block.try_reserve_exact(wanted))
                .map_err(|_| io::Error::other(String::from(OutOfMemory)))?;
            let ended = self.source.by_ref().take(wanted as u64).read_to_end(&mut block)? < wanted;
            if block.len() as u64 > LINE_BYTES.most {
                // Only the first statement can be this long: an earlier end would have ended the block.
                let limit = &block[..=LINE_BYTES.most as usize];
                if !memchr::memchr2_iter(b'\n', b'\r', limit).any(|at| !is_continued(&block, at)) {
                    return Err(io::Error::other(LINE_BYTES.passed()));
                }
            }
            if ended {
                return Ok(block);
            }
            // At its longest, the block holds a line end, if only the first half of one.
            let at_longest = (block.len() == longest).then_some(longest);
            if let Some(end) = last_statement_end(&block).or(at_longest) {
                self.rest = block.split_off(end);
                return Ok(block);
            }
        }
    }
}

/// Just after the last line end that is surely complete and that no backslash continues.
fn last_statement_end(block: &[u8]) -> Option<usize> {
    let complete = |&at: &usize| {
        block[at] == b'\n' || block.get(at + 1).is_some_and(|next| !matches!(next, b'\r' | b'\n'))
    };
    let mut ends = memchr::memrchr2_iter(b'\n', b'\r', block).filter(complete);
    ends.find(|&at| !is_continued(block, at)).map(|at| at + 1)
}

fn is_continued(block: &[u8], line_end: usize) -> bool {
    trim(&block[line_end.saturating_sub(256)..line_end]).ends_with(b"\\")
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read()).filter(|block| !block.as_ref().is_ok_and(Vec::is_empty))
    }
}

/// What becomes of lines that start with `#`.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::model) enum Comments {
    Skip,
    Keep,
}

/// Gives `visit` each statement with its line, and adds the place to what it complains of. The stream
/// starts after so many `lines`; returns how many there are at its end.
pub(in crate::model) fn each_numbered_statement(
    path: &Path,
    source: impl Read,
    mut lines: u64,
    comments: Comments,
    mut visit: impl FnMut(u64, &[u8]) -> Checked<()>,
) -> Result<u64> {
    for block in Blocks::new(source).map_err(|cause| unreadable(path, cause))? {
        let block = block.map_err(|cause| unreadable(path, cause))?;
        let mut statements = Statements::new(&block);
        statements.keeps_comments = comments == Comments::Keep;
        for statement in &mut statements {
            let line = lines + statement.line;
            visit(line, &statement.text).map_err(|why| Error::at_line(path, line, why))?;
        }
        lines += statements.lines;
    }
    Ok(lines)
}
