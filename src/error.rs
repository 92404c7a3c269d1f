//! The library's one error type.

use std::path::{Path, PathBuf};

/// Why something could not be loaded, drawn or saved. Its text is a whole message for the user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read, understood or written.
    #[error("{}{}: {message}", path.display(), line.map(|n| format!(":{n}")).unwrap_or_default())]
    #[non_exhaustive]
    File {
        /// The file at fault.
        path: PathBuf,
        /// The line at fault, counted from 1, where the file has lines.
        line: Option<u64>,
        /// What was found, and what would be valid.
        message: String,
    },
    /// An option is out of range, or several contradict each other.
    #[error("{0}")]
    Invalid(String),
    /// No graphics adapter can run the shaders. The text says how to get one.
    #[error("{0}")]
    NoAdapter(String),
    /// The adapter failed, ran out of memory or cannot hold the work.
    #[error("{0}")]
    Gpu(String),
}

/// The result of a fallible Rasterscope call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn file(path: &Path, message: impl ToString) -> Self {
        Self::File { path: path.to_owned(), line: None, message: message.to_string() }
    }

    pub(crate) fn at_line(path: &Path, line: u64, message: impl ToString) -> Self {
        Self::File { path: path.to_owned(), line: Some(line), message: message.to_string() }
    }
}
