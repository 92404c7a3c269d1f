//! The flags of each algorithm, and how its working becomes a table, facts and a figure.

pub(super) mod characters;
pub(super) mod clip_lines;
pub(super) mod clip_shapes;
pub(super) mod coding;
pub(super) mod curves;
pub(super) mod fills;
pub(super) mod lines;
pub(super) mod outcodes;
pub(super) mod polygons;
pub(super) mod seeds;
mod steps;
pub(super) mod transforms;
pub(super) mod viewports;

fn invalid(why: impl Into<String>) -> crate::Error {
    crate::Error::Invalid(why.into())
}
