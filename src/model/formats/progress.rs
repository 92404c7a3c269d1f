//! Reports how much of a file has been read.

use std::io::{self, Read};

use crate::model::LoadOptions;
use crate::model::input::limits::FILE_BYTES;

/// The share of a load's time that reading takes.
const READING_SHARE: f32 = 0.7;

/// Reports progress, and holds a pipe to the limit on size.
pub(super) struct ProgressReader<'a> {
    reader: &'a mut dyn Read,
    done: u64,
    reported: u64,
    pub length: Option<u64>,
    options: &'a LoadOptions,
}

impl<'a> ProgressReader<'a> {
    /// It reports nothing until it is given a length.
    pub(super) fn new(reader: &'a mut dyn Read, options: &'a LoadOptions) -> Self {
        Self { reader, done: 0, reported: 0, length: None, options }
    }
}

impl Read for ProgressReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.done += count as u64;
        FILE_BYTES.check(self.done).map_err(io::Error::other)?;
        if let Some(length) = self.length.filter(|length| self.done - self.reported > length / 200)
        {
            self.reported = self.done;
            self.options.report(READING_SHARE * (self.done as f32 / length as f32).min(1.0));
        }
        Ok(count)
    }
}
