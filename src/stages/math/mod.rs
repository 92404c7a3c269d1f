//! The numbers that the stages work on.

mod curves;
mod lanes;
mod vector;

pub(crate) use curves::{exponential, logarithm, power, quintic};
pub(crate) use lanes::{Ints, Lanes, Operand, inlined};
pub(crate) use vector::{Rgba, TINY, V3, linear_map};
