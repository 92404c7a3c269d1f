//! A struct's table of flags, and the arguments that are applied through it.

use super::flag::Flag;
use super::notation::Notation;
use super::value::Value;
use crate::Result;

type Reader<S> = Box<dyn Fn(&mut S, &Value) -> Result<()> + Send + Sync>;
pub(super) type Query<S, T> = Box<dyn Fn(&S) -> T + Send + Sync>;

/// A flag, and what it does in the struct `S`.
pub(crate) struct Setting<S> {
    pub flag: Flag,
    pub read: Reader<S>,
    /// Gives the field in the flag's notation.
    pub write: Query<S, Vec<Value>>,
    pub checks: Vec<Query<S, Result<()>>>,
    /// A test that the flag has no effect without, and the reason to give.
    pub needs: Option<(Query<S, bool>, &'static str)>,
}

impl<S> Setting<S> {
    /// The reason why the flag has no effect, if `all` lacks what it needs.
    pub(crate) fn why_idle(&self, all: &S) -> Option<&'static str> {
        self.needs.as_ref().filter(|(test, _)| !test(all)).map(|(_, why_not)| *why_not)
    }

    /// The values to give this flag for what `all` holds. There are none if it would take another
    /// flag.
    pub(crate) fn values(&self, all: &S) -> Vec<Value> {
        let mut values = (self.write)(all);
        values.retain(|value| self.flag.offers(value));
        values
    }
}

/// A struct that [`options!`](super::options) has declared.
pub(crate) trait Options: Default + 'static {
    /// In the order of its fields.
    fn settings() -> &'static [Setting<Self>];

    /// Applies those of the arguments that are its own, in the order given.
    fn set(&mut self, arguments: &Arguments) -> Result<()> {
        for (name, value) in &arguments.0 {
            let mut own = Self::settings().iter().filter(|setting| setting.flag.name == *name);
            own.try_for_each(|setting| (setting.read)(self, value))?;
        }
        Ok(())
    }

    /// Fails at the first field that is out of range.
    fn check_ranges(&self) -> Result<()> {
        let mut checks = Self::settings().iter().flat_map(|setting| &setting.checks);
        checks.try_for_each(|check| check(self))
    }
}

/// The names of flags, each with a value that it takes, in the order given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Arguments(pub Vec<(&'static str, Value)>);

impl Arguments {
    pub(crate) fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|(name, _)| *name == flag)
    }

    /// Each value of a flag.
    pub(crate) fn all<T: Notation>(&self, flag: &str) -> impl Iterator<Item = T> {
        let own = self.0.iter().filter(move |(name, _)| *name == flag);
        own.filter_map(|(_, value)| T::read(value).ok())
    }

    pub(crate) fn get<T: Notation>(&self, flag: &str) -> Option<T> {
        self.all(flag).last()
    }
}
