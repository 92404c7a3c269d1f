//! What is known of a flag, whichever struct it sets.

use std::ops::RangeInclusive;

use super::heading::Heading;
use super::value::{Kind, Value};

/// What one flag is called, and what it takes.
#[derive(Clone, Debug, Default)]
pub struct Flag {
    /// Without the two dashes.
    pub name: &'static str,
    /// The form of its value, such as `X,Y,Z`. It is empty for a switch.
    pub form: &'static str,
    /// What sort of value that is.
    pub kind: Kind,
    /// Every value that it takes, if there are only a few.
    pub choices: Vec<String>,
    /// Whether each use of it adds to the others.
    pub repeats: bool,
    /// Its line in `--help`.
    pub help: String,
    pub(crate) details: Option<&'static str>,
    pub(crate) alias: Option<&'static str>,
    pub(crate) heading: Heading,
    pub(crate) after: Option<&'static str>,
    pub(crate) conflicts: Vec<&'static str>,
    /// The switch that this one turns off again.
    pub(crate) undoes: Option<&'static str>,
    pub(crate) effect: Option<Effect>,
    pub(crate) control: Option<Control>,
}

impl Flag {
    /// `usage` is as in `--zoom F`.
    pub(crate) fn new(heading: Heading, usage: &'static str, help: &str) -> Self {
        let (name, form) = usage.split_once(' ').unwrap_or((usage, ""));
        Self {
            name: name.trim_start_matches('-'),
            form,
            heading,
            help: help.to_owned(),
            ..Self::default()
        }
    }

    /// Whether the value is among its choices, if it has any.
    pub(crate) fn offers(&self, value: &Value) -> bool {
        match self.kind {
            Kind::Switch => *value == self.switch_value(),
            _ => self.choices.is_empty() || self.choices.contains(&value.to_string()),
        }
    }

    /// What it sets its field to, if it is a switch.
    pub fn switch_value(&self) -> Value {
        Value::Switch(!self.name.starts_with("no-"))
    }
}

/// All that a flag can change. Where that does not show, the program says that the flag has no
/// effect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effect {
    /// How surfaces are lit.
    Lighting,
    /// Colours, in lit styles and others. It neither moves nor hides anything.
    Colors,
    /// What a picture shows, but not where a ray meets the model.
    Drawing,
}

/// A fold of the window's panel that takes declared controls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Panel {
    Lines,
    Lights,
    Environment,
    Material,
}

/// An option's control in the window.
#[derive(Clone, Debug)]
pub(crate) struct Control {
    pub panel: Panel,
    pub label: &'static str,
    /// The usual values of a number, which its slider spans.
    pub span: Option<RangeInclusive<f64>>,
}
