//! Gives clap the declared flags, and takes from it those that were given.

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};

use crate::options::{Arguments, Flag, Kind, Value};
use crate::request::{self, DrawFlags, LoadFlags, check_value, flags_of};

fn arg(flag: &'static Flag) -> Arg {
    let arg = (Arg::new(flag.name).long(flag.name).visible_aliases(flag.alias))
        .help(&flag.help)
        .conflicts_with_all(&flag.conflicts)
        .overrides_with_all(flag.undoes);
    let arg = match flag.details {
        Some(details) => arg.long_help(format!("{}\n\n{details}", flag.help)),
        None => arg,
    };
    let choices = PossibleValuesParser::new(flag.choices.iter().map(String::as_str));
    let arg = match flag.kind {
        Kind::Switch => return arg.action(ArgAction::SetTrue),
        Kind::Path => arg
            .value_parser(PathBufValueParser::new().map(Value::Path))
            .value_hint(ValueHint::AnyPath),
        _ if !flag.choices.is_empty() => arg.value_parser(choices.map(Value::Text)),
        kind => arg.allow_hyphen_values(kind == Kind::Numbers).value_parser(|text: &str| {
            let value = Value::Text(text.to_owned());
            check_value(flag, &value).map(|()| value)
        }),
    };
    arg.value_name(flag.form).action(if flag.repeats { ArgAction::Append } else { ArgAction::Set })
}

/// What was given of `flags`, in the order of the command line.
fn read(flags: &[&'static Flag], matches: &ArgMatches) -> Result<DrawFlags, clap::Error> {
    let mut given = Vec::new();
    for flag in flags {
        if matches.value_source(flag.name) == Some(ValueSource::CommandLine) {
            let values = match flag.kind {
                Kind::Switch => vec![flag.switch_value()],
                _ => matches.get_many(flag.name).into_iter().flatten().cloned().collect(),
            };
            let places = matches.indices_of(flag.name).into_iter().flatten();
            given.extend(places.zip(values).map(|(place, value)| (place, (flag.name, value))));
        }
    }
    given.sort_by_key(|&(place, _)| place);
    DrawFlags::new(Arguments(given.into_iter().map(|(_, argument)| argument).collect()))
        .map_err(|error| clap::Error::raw(ErrorKind::ValueValidation, error))
}

/// Lets a command flatten `$type` into itself, given its arguments and a function that reads them.
macro_rules! flattens {
    ($type:ty, $args:expr, $read:expr) => {
        impl Args for $type {
            fn augment_args(command: Command) -> Command {
                command.args($args)
            }

            fn augment_args_for_update(command: Command) -> Command {
                Self::augment_args(command)
            }
        }

        impl FromArgMatches for $type {
            fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
                $read(matches)
            }

            fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
                Self::from_arg_matches(matches).map(|new| *self = new)
            }
        }
    };
}

flattens!(
    DrawFlags,
    request::flags().iter().map(|flag| arg(flag).help_heading(flag.heading.1)),
    |matches| read(request::flags(), matches)
);
flattens!(LoadFlags, flags_of::<Self>().into_iter().map(arg), |matches| {
    read(&flags_of::<Self>(), matches).map(|flags| flags.load)
});
