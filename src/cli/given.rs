//! What was typed on the command line, as against what has a default.

use std::collections::BTreeSet;
use std::ffi::OsString;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::console;
use super::idle::Idle;

pub(super) struct Given {
    /// With the program's name first.
    pub arguments: Vec<OsString>,
    /// Without their dashes.
    flags: BTreeSet<String>,
}

impl Given {
    pub(super) fn new(arguments: Vec<OsString>, matches: &ArgMatches) -> Self {
        // The innermost command has the global flags too.
        let mut command = matches;
        while let Some((_, inner)) = command.subcommand() {
            command = inner;
        }
        let ids = command.ids().map(clap::Id::as_str);
        let given = ids.filter(|id| command.value_source(id) == Some(ValueSource::CommandLine));
        Self { arguments, flags: given.map(|id| id.replace('_', "-")).collect() }
    }

    pub(super) fn has(&self, flag: &str) -> bool {
        self.flags.contains(flag)
    }

    /// The same, as if no other flags than these had been given.
    pub(super) fn only(mut self, flags: Vec<&str>) -> Self {
        self.flags.retain(|flag| flags.contains(&flag.as_str()));
        self
    }

    /// Names those of the idle flags that were given, in one warning for each reason.
    pub(super) fn warn_of(&self, idle: Idle) {
        let mut unnamed = self.flags.clone();
        for (flags, why) in idle.reasons() {
            let given = flags.into_iter().filter(|flag| unnamed.remove(*flag));
            match &given.map(|flag| format!("--{flag}")).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => console::warn(format_args!("{only} has no effect: {why}")),
                [others @ .., last] => console::warn(format_args!(
                    "{} and {last} have no effect: {why}",
                    others.join(", ")
                )),
            }
        }
    }
}
