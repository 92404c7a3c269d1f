//! `completions` and `man`: made from the same definitions as the help.

use std::path::PathBuf;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man as Page;

use super::{console, files};
use crate::output::write_whole;

/// Prints a script that lets a shell complete commands and flags
#[derive(clap::Args)]
pub(super) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(super) fn run<Program: CommandFactory>(self) -> anyhow::Result<()> {
        // The generator panics if it cannot write, so it gets memory and not the pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Program::command(), "rasterscope", &mut script);
        console::write(|out| out.write_all(&script))
    }
}

/// Prints the manual page
#[derive(clap::Args)]
pub(super) struct Man {
    /// Saves it in this folder instead, with a page for each command
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

impl Man {
    pub(super) fn run<Program: CommandFactory>(self) -> anyhow::Result<()> {
        let mut program = Program::command().disable_help_subcommand(true);
        program.build();
        let Some(folder) = self.output else {
            return console::write(|out| Page::new(program).render(out));
        };
        files::make_folder(&folder)?;
        let mut commands = vec![&program];
        while let Some(command) = commands.pop() {
            let page = Page::new(command.clone());
            write_whole(&folder.join(page.get_filename()), |file| page.render(file))?;
            commands.extend(command.get_subcommands());
        }
        Ok(())
    }
}
