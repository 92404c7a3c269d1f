//! `trace`: a textbook algorithm, step by step.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, ensure};

use super::given::Given;
use super::idle::Idle;
use super::{console, files};
use crate::planar::Engine;
use crate::trace::values::join_numbers;
use crate::trace::{Exercise, with_example};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Backend {
    /// In Rust
    #[value(alias = "reference")]
    Cpu,
    /// In WGSL compute shaders
    Compute,
}

/// Works a textbook algorithm step by step, and prints the table that a student would write
///
/// Here y points up, and pixel centres have whole coordinates. A list of points is written as
/// `2,3 7,1 -4,5`, and a number may be a fraction such as 25/3.
#[derive(clap::Args)]
#[command(subcommand_value_name = "ALGORITHM", subcommand_help_heading = "Algorithms")]
#[command(
    arg_required_else_help = true,
    disable_help_subcommand = true,
    mut_subcommands(with_example)
)]
pub(super) struct Trace {
    #[command(subcommand)]
    exercise: Exercise,
    // A global flag is also handed to the top command, so its id must differ from all there.
    /// Where the algorithm runs
    #[arg(
        id = "engine",
        long = "backend",
        value_name = "BACKEND",
        global = true,
        default_value = "cpu",
        help_heading = "Running and output"
    )]
    backend: Backend,
    /// Prints JSON
    #[arg(long, global = true, help_heading = "Running and output")]
    json: bool,
    /// Draws the figure on an enlarged grid; - writes the PNG in place of the table
    #[arg(short, long, global = true, value_name = "F.png", help_heading = "Running and output")]
    output: Option<PathBuf>,
}

impl Trace {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let output = self.output.as_deref();
        let is_piped = output.is_some_and(files::is_piped);
        ensure!(!(is_piped && self.json), "`-o -` and --json cannot share standard output");
        output.map(files::check_png).transpose()?;
        let trace = match self.backend {
            Backend::Cpu => self.exercise.work(|| Ok(Engine::cpu()))?,
            Backend::Compute => (self.exercise.work_in_wgsl(Engine::compute))
                .context("this algorithm has no WGSL twin; leave out --backend compute")??,
        };
        let is_on_cpu = matches!(self.backend, Backend::Cpu);
        let idle = Idle::default().when(is_on_cpu, "adapter", "it needs --backend compute");
        let idle = trace.idle.iter().fold(idle, |idle, (flags, why)| idle.when(true, flags, why));
        given.warn_of(idle);
        if let Some(path) = output {
            ensure!(!trace.figure.is_empty(), "this exercise has nothing to draw; leave out -o");
            files::write_png(&trace.figure.picture()?, path)?;
        }
        if self.json {
            console::print(serde_json::to_string(&trace)?)?;
        } else if !is_piped {
            let text = trace.to_string();
            console::print(text.strip_suffix('\n').unwrap_or(&text))?;
        }
        Ok(())
    }
}

/// If the program's arguments are for `trace`, joins each list of numbers to its flag.
pub(super) fn joined(all: Vec<OsString>) -> Vec<OsString> {
    if all.get(1).is_some_and(|command| command == "trace") { join_numbers(all) } else { all }
}
