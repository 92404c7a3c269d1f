//! Stands in for standard output, standard error and the log, with a set of its own for each thread.

use std::cell::RefCell;
use std::io::{self, Write};

thread_local! {
    static WRITTEN: RefCell<[Vec<u8>; 3]> = RefCell::default();
}

pub(in crate::cli) struct Stream(usize);

pub(in crate::cli) fn stdout() -> Stream {
    Stream(0)
}

pub(in crate::cli) fn stderr() -> Stream {
    Stream(1)
}

impl Stream {
    pub(in crate::cli) fn is_terminal(&self) -> bool {
        false
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        WRITTEN.with_borrow_mut(|written| written[self.0].write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Log;

impl log::Log for Log {
    fn enabled(&self, about: &log::Metadata) -> bool {
        about.target().starts_with("rasterscope::cli")
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            writeln!(Stream(2), "{}", record.args()).unwrap();
        }
    }

    fn flush(&self) {}
}

/// What `work` writes to standard output, to standard error and to the log.
pub(super) fn written_by(work: impl FnOnce()) -> [Vec<u8>; 3] {
    if log::set_logger(&Log).is_ok() {
        log::set_max_level(log::LevelFilter::Debug);
    }
    WRITTEN.take();
    work();
    WRITTEN.take()
}
