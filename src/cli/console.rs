//! Standard output and standard error: results, warnings and progress.
//!
//! All text goes out here, with whatever could steer a terminal spelt out.

use std::ffi::OsString;
use std::fmt::Display;
use std::hash::BuildHasher;
use std::io::{self, Write};
#[cfg(not(test))]
use std::io::{IsTerminal, stderr, stdout};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::error::{ContextKind, ContextValue};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use rustc_hash::FxBuildHasher;

#[cfg(test)]
use super::tests::streams::{stderr, stdout};
use crate::error::{escaped, escaped_lines, steers};

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Shows our own warnings; `RUST_LOG` can ask for more, such as wgpu's.
pub(super) fn start_log() {
    env_logger::Builder::from_env(env_logger::Env::new().default_filter_or("rasterscope=warn"))
        .format(|out, record| match record.level() {
            log::Level::Warn => writeln!(out, "warning: {}", escaped(record.args())),
            level => {
                writeln!(out, "{}: {}", level.as_str().to_lowercase(), escaped_lines(record.args()))
            }
        })
        .init();
}

/// Logs the hash of a picture that may not be saved, which tells whether two runs drew the same.
pub(super) fn log_drawn(picture: &crate::Picture) {
    log::debug!("drew a picture whose hash is {:016x}", FxBuildHasher.hash_one(picture.rgba()));
}

pub(super) fn is_terminal() -> bool {
    stdout().is_terminal()
}

/// Writes a file's bytes to standard output. A reader that has seen enough and gone, as `head`
/// does, is no fault.
pub(super) fn write(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = io::BufWriter::new(stdout());
    match fill(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("standard output cannot be written"),
    }
}

/// Prints a result, and a line end.
pub(super) fn print(text: impl Display) -> anyhow::Result<()> {
    write(|out| writeln!(out, "{}", escaped_lines(text)))
}

/// Prints rows of a name and a value, with the values lined up.
pub(super) fn print_table(rows: &[(&str, String)]) -> anyhow::Result<()> {
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    write(|out| {
        rows.iter().try_for_each(|(name, value)| writeln!(out, "{name:width$}  {}", escaped(value)))
    })
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn note(text: impl Display) {
    let _ = writeln!(stderr(), "{}", escaped_lines(text));
}

pub(super) fn warn(text: impl Display) {
    note(format_args!("warning: {}", escaped(text)));
}

pub(super) fn error(error: &anyhow::Error) {
    // The library's own errors already tell of their sources.
    let told =
        error.chain().position(|cause| cause.is::<crate::Error>()).map_or(usize::MAX, |at| at + 1);
    let tell = |cause: &(dyn std::error::Error + 'static)| {
        if cause.is::<crate::Error>() { cause.to_string() } else { escaped(cause) }
    };
    let causes: Vec<_> = error.chain().take(told).map(tell).collect();
    note(format_args!("error: {}", causes.join(": ")));
}

/// clap's error about `arguments`, made safe to print. It quotes them as they are, among the escape
/// codes of its own colours.
pub(super) fn tamed(mut error: clap::Error, arguments: &[OsString]) -> clap::Error {
    if !arguments.iter().any(|word| word.to_string_lossy().contains(steers)) {
        return error;
    }
    let quote = |(kind, value): (_, &_)| match value {
        ContextValue::String(text) => Some((kind, ContextValue::String(escaped(text)))),
        _ => None,
    };
    for (kind, value) in error.context().filter_map(quote).collect::<Vec<_>>() {
        error.insert(kind, value);
    }
    error.remove(ContextKind::Suggested);
    if !error.use_stderr() {
        return error;
    }
    let text = escaped_lines(&error);
    clap::Error::raw(error.kind(), text.trim_start_matches("error: "))
}

/// A progress bar that shows only on a terminal, and only once the work has proved long.
#[derive(Clone)]
pub(super) struct Progress {
    bar: Arc<ProgressBar>,
    /// `None` if it will never show.
    due: Option<Instant>,
}

impl Progress {
    pub(super) fn new(task: &'static str, steps: u64) -> Self {
        let style = ProgressStyle::with_template("{msg} {bar:32} {percent:>3}%, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(steps), ProgressDrawTarget::hidden())
            .with_style(style)
            .with_message(task)
            .with_finish(ProgressFinish::AndClear);
        Self { bar: Arc::new(bar), due: stderr().is_terminal().then(|| Instant::now() + PATIENCE) }
    }

    pub(super) fn set(&self, done: u64) {
        if self.due.is_some_and(|due| Instant::now() >= due) && self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(done);
    }

    /// Takes the bar off the screen while `work` prints.
    pub(super) fn suspend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.bar.suspend(work)
    }
}
