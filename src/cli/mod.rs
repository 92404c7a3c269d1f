//! The command line: one file for each subcommand.
//!
//! Results go to standard output, and all else to standard error. The exit code is 0 for success,
//! 1 for a failed comparison or check, and 2 for bad input, bad usage or no adapter.

mod animate;
mod batch;
mod bench;
mod check;
mod color;
mod compare;
mod console;
mod files;
mod flags;
mod gif;
mod given;
mod idle;
mod info;
mod manual;
mod measure;
mod parser;
mod pixel;
mod render;
#[cfg(test)]
mod tests;
mod trace;
mod versus;
mod view;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::given::Given;
use self::idle::Idle;

/// Views and renders 3D models on the CPU and in WGSL, and compares the pictures.
///
/// Without a command, it opens MODEL in a window. Without MODEL, every command uses the built-in
/// model. Models can be OBJ, STL, PLY, OFF, glTF, GLB or 3MF files or point lists, also within ZIP
/// or gzip files, and `-` reads standard input.
#[derive(Parser)]
#[command(name = "rasterscope", version, args_conflicts_with_subcommands = true)]
#[command(args_override_self = true, max_term_width = 100)]
#[command(after_help = "Exit codes: 0 success; 1 an unexplained pixel or a failed check; \
                        2 bad input, bad usage or no adapter.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::View,
    /// The graphics adapter, by its number in `check` or part of its name [default: the fastest]
    #[arg(long, global = true, value_name = "NAME", help_heading = "Adapter")]
    adapter: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Render),
    Compare(compare::Compare),
    Pixel(pixel::Pixel),
    Check(check::Check),
    Animate(animate::Animate),
    Info(info::Info),
    Measure(measure::Measure),
    Bench(bench::Bench),
    Trace(Box<trace::Trace>),
    Color(color::Convert),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the `rasterscope` program with this process's arguments. Not part of the library's API.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let (cli, given) =
        Cli::read(std::env::args_os().collect()).unwrap_or_else(|error| error.exit());
    console::start_log();
    crate::model::guard::silence_caught_panics();
    crate::output::guard::turn_on(std::path::Path::new(""), cli.command.is_none());
    let chosen = cli.adapter.as_deref().map_or(Ok(()), crate::device::adapters::choose);
    chosen.map_err(Into::into).and_then(|()| cli.run(&given)).unwrap_or_else(|error| {
        console::error(&error);
        ExitCode::from(2)
    })
}

impl Cli {
    fn read(arguments: Vec<OsString>) -> Result<(Self, Given), clap::Error> {
        let (mut command, arguments) = (Self::command(), trace::joined(arguments));
        // The help would repeat the name by which the program was called, whatever that holds.
        let called = arguments.first().and_then(|path| std::path::Path::new(path).file_name());
        if let Some(name) = called {
            command = command.bin_name(crate::error::escaped(name.display()));
        }
        let matches = command.try_get_matches_from(&arguments);
        let matches = matches.map_err(|error| console::tamed(error, &arguments))?;
        Ok((Self::from_arg_matches(&matches)?, Given::new(arguments, &matches)))
    }

    fn read_compare(
        arguments: Vec<OsString>,
    ) -> Result<(Option<compare::Compare>, Given), clap::Error> {
        let (cli, given) = Self::read(arguments)?;
        let Some(Command::Compare(command)) = cli.command else { return Ok((None, given)) };
        Ok((Some(command), given))
    }

    fn run(self, given: &Given) -> anyhow::Result<ExitCode> {
        use Command::*;
        if matches!(self.command, Some(Info(_) | Color(_) | Completions(_) | Man(_))) {
            given.warn_of(Idle::without_drawing("this command draws nothing"));
        }
        match self.command {
            None => self.view.run(given),
            Some(Render(command)) => command.run(given),
            Some(Compare(command)) => match &command.versus {
                Some(flags) => versus::run(&command, flags, given, Self::read_compare),
                None => return command.run(given),
            },
            Some(Pixel(command)) => command.run(given),
            Some(Check(command)) => return command.run(),
            Some(Animate(command)) => command.run(given),
            Some(Info(command)) => command.run(given),
            Some(Measure(command)) => command.run(given),
            Some(Bench(command)) => command.run(given),
            Some(Trace(command)) => command.run(given),
            Some(Color(command)) => command.run(),
            Some(Completions(command)) => command.run::<Self>(),
            Some(Man(command)) => command.run::<Self>(),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}
