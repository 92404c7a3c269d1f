//! The library's one error type.

use std::fmt::Display;
use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};

/// Why something could not be loaded, drawn or saved. Its text is a whole message for the user,
/// and is safe to print: a control character in a path or a name is spelt out, as in `\u001b`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read, understood or written.
    #[error("{}: {}", place(path, *line), escaped(message))]
    #[non_exhaustive]
    File {
        /// The file at fault.
        path: PathBuf,
        /// The line at fault, counted from 1, where the file has lines.
        line: Option<u64>,
        /// What was found, and what would be valid.
        message: String,
        /// The system's or a parser's own error, if there was one. `message` already tells of it.
        #[source]
        source: Option<Box<dyn std::error::Error + Send + Sync>>,
    },
    /// An option is out of range, or several contradict each other.
    #[error("{}", escaped(.0))]
    Invalid(String),
    /// No graphics adapter can run the shaders. The text says how to get one.
    #[error("{}", escaped(.0))]
    NoAdapter(String),
    /// The adapter failed, ran out of memory or cannot hold the work.
    #[error("{}", escaped_lines(.0))]
    Gpu(String),
}

/// What sort of thing went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or its folder does not exist.
    NotFound,
    /// A file may not be read or written.
    PermissionDenied,
    /// A file could not be read or written for another reason.
    Io,
    /// A file was read, but is broken, of an unknown format, or beyond a limit.
    Format,
    /// An option or an argument is out of range, or several contradict each other.
    Invalid,
    /// No graphics adapter can run the shaders.
    NoAdapter,
    /// The adapter failed.
    Gpu,
}

/// The result of a fallible Rasterscope call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        let source = match self {
            Self::File { source, .. } => source.as_deref(),
            Self::Invalid(_) => return ErrorKind::Invalid,
            Self::NoAdapter(_) => return ErrorKind::NoAdapter,
            Self::Gpu(_) => return ErrorKind::Gpu,
        };
        match source.and_then(|source| source.downcast_ref()).map(io::Error::kind) {
            Some(io::ErrorKind::NotFound) => ErrorKind::NotFound,
            Some(io::ErrorKind::PermissionDenied) => ErrorKind::PermissionDenied,
            None | Some(io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidData) => {
                ErrorKind::Format
            }
            Some(_) => ErrorKind::Io,
        }
    }

    /// Keeps what caused an error about a file.
    pub(crate) fn because(mut self, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        if let Self::File { source, .. } = &mut self {
            *source = Some(Box::new(cause));
        }
        self
    }

    /// The system refused to let a file be `"read"` or `"written"`.
    pub(crate) fn io(path: &Path, verb: &str, cause: io::Error) -> Self {
        Self::file(path, format!("cannot be {verb}: {cause}")).because(cause)
    }

    /// A folder, a device or a pipe stands where a file is needed.
    pub(crate) fn not_a_file(path: &Path, found: &Metadata, message: &str) -> Self {
        let error = Self::file(path, message);
        if found.is_dir() {
            error.because(io::Error::from(io::ErrorKind::IsADirectory))
        } else {
            error
        }
    }

    pub(crate) fn file(path: &Path, message: impl ToString) -> Self {
        Self::File { path: path.to_owned(), line: None, message: message.to_string(), source: None }
    }

    pub(crate) fn at_line(path: &Path, line: u64, message: impl ToString) -> Self {
        let message = message.to_string();
        Self::File { path: path.to_owned(), line: Some(line), message, source: None }
    }
}

/// `FILE` or `FILE:LINE`, as a message begins.
pub(crate) fn place(path: &Path, line: Option<u64>) -> String {
    escaped(path.display()) + &line.map(|line| format!(":{line}")).unwrap_or_default()
}

/// Whether it could steer a terminal: a control character, or a mark that reorders or breaks text.
pub(crate) fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One line of text, with all that [`steers`] spelt out as in JSON.
pub(crate) fn escaped(text: impl Display) -> String {
    let mut line = String::new();
    for c in text.to_string().chars() {
        if steers(c) { line += &format!("\\u{:04x}", u32::from(c)) } else { line.push(c) }
    }
    line
}

/// The same for text whose line ends are its own. JSON keeps its meaning.
pub(crate) fn escaped_lines(text: impl Display) -> String {
    text.to_string().split('\n').map(escaped).collect::<Vec<_>>().join("\n")
}
