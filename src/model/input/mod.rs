//! What stands between a file and its reader: options, limits, side files and warnings.

pub(crate) mod guard;
pub(super) mod limits;
pub(super) mod names;
pub(super) mod options;
pub(super) mod resolver;
pub(super) mod side_files;
pub(super) mod warnings;
