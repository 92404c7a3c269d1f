//! The means by which each option is declared once.
//!
//! [`options!`] declares a struct. Each field has its type and its default, and then the flags that
//! set it, with their help, their range and so on:
//!
//! ```text
//! /// In stops, from -20 to 20: each doubles the light before the tone map.
//! pub exposure: f64 = 0.0,
//!     flag(LIGHTS, "--exposure STOPS", "Doubles the light for each stop [default: {}]"),
//!     range(-20.0..=20.0), affects(Effect::Lighting);
//! ```
//!
//! The words after the default are the methods of [`Declaration`]. Saved views follow from the
//! struct. The command line, Python's keywords, the range checks and *Copy as command* follow from
//! its table of [`Setting`]s, and so do the window's plainest controls.

pub(crate) mod checks;
mod declaration;
mod flag;
pub(crate) mod heading;
mod notation;
pub(crate) mod numbers;
mod setting;
mod value;

pub(crate) use declaration::{Declaration, options};
pub use flag::Flag;
pub(crate) use flag::{Effect, Panel};
pub(crate) use notation::{Notation, notation};
pub(crate) use setting::{Arguments, Options, Setting};
pub use value::{Kind, Value};
