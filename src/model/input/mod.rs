//! What stands between a file and its reader: options, limits, side files and warnings.

pub(crate) mod guard;
pub(crate) mod limits;
pub(super) mod names;
pub(super) mod options;
pub(super) mod resolver;
pub(super) mod side_files;
pub(super) mod warnings;

/// The outcome of a step whose complaint still lacks the file's name.
pub(crate) type Checked<T> = Result<T, String>;
