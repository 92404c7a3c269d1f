//! Runs commands within this process, to show that none drops a flag in silence.

#[cfg(feature = "viewer")]
mod command;
mod flags;
pub(super) mod streams;
mod table;
mod trace;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::{Cli, console};

/// All that a run leaves behind.
#[derive(Clone)]
struct Outcome {
    succeeded: bool,
    /// Standard output, the log, and each file that was written.
    results: BTreeMap<PathBuf, Vec<u8>>,
    /// Standard error.
    said: String,
}

impl Outcome {
    /// Whether a warning or a refusal is about this flag, and does not only suggest it.
    fn names(&self, flag: &str) -> bool {
        let subjects = self.said.lines().map(|line| line.split(" no effect").next().unwrap());
        let mut words = subjects.flat_map(|line| line.split([' ', ',', '\'', '`', ':']));
        words.any(|word| word == flag)
    }
}

/// A folder for inputs, which a command line calls `in/`, and one for outputs, `out/`.
struct Workshop {
    folder: tempfile::TempDir,
    known: BTreeMap<String, Outcome>,
}

impl Workshop {
    fn new(inputs: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("in")).unwrap();
        for (name, text) in inputs {
            fs::write(folder.path().join("in").join(name), text).unwrap();
        }
        Self { folder, known: BTreeMap::new() }
    }

    /// Splits a line as a shell does.
    fn arguments(&self, line: &str) -> Vec<OsString> {
        let place = |word: String| match word.split_once('/') {
            Some(("in" | "out", _)) => self.folder.path().join(word).into(),
            _ => OsString::from(word),
        };
        shlex::split(&format!("rasterscope {line}")).unwrap().into_iter().map(place).collect()
    }

    /// A line is run only once, since many flags are compared with the same one.
    fn run(&mut self, line: &str) -> Outcome {
        if let Some(known) = self.known.get(line) {
            return known.clone();
        }
        let out = self.folder.path().join("out");
        fs::create_dir(&out).unwrap();
        let mut succeeded = false;
        let [printed, said, logged] = streams::written_by(|| {
            succeeded = run(self.arguments(line)).inspect_err(console::error).is_ok();
        });
        let mut results = BTreeMap::from([("-".into(), printed), ("log".into(), logged)]);
        if line.starts_with("bench") {
            // Its times differ from run to run, but their form does not.
            results.get_mut(Path::new("-")).unwrap().truncate(1);
        }
        read_files(&out, &mut results);
        fs::remove_dir_all(out).unwrap();
        let outcome = Outcome { succeeded, results, said: String::from_utf8(said).unwrap() };
        self.known.entry(line.to_owned()).or_insert(outcome).clone()
    }
}

/// In place of opening the window, prints what it would be given.
fn run(arguments: Vec<OsString>) -> anyhow::Result<()> {
    let (cli, given) = Cli::read(arguments)?;
    #[cfg(feature = "viewer")]
    if cli.command.is_none() {
        use crate::viewer::{Launch, Source};
        let Launch { source, with, load_options, scene, backend, threads, animation, .. } =
            cli.view.launch(&given, Default::default())?;
        let shape = if let Source::Shape(shape) = source { Some(shape) } else { None };
        let launch = (shape, with, load_options, scene, backend, threads, animation);
        return console::print(format_args!("{launch:?}"));
    }
    cli.run(&given).map(drop)
}

fn read_files(folder: &Path, files: &mut BTreeMap<PathBuf, Vec<u8>>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            read_files(&path, files);
        } else {
            files.insert(path.clone(), fs::read(path).unwrap());
        }
    }
}

/// The flags that clap knows for a command, with their dashes.
fn flags_of(command: &clap::Command) -> Vec<String> {
    let names = command.get_arguments().filter_map(clap::Arg::get_long);
    names
        .filter(|name| !["help", "version"].contains(name))
        .map(|name| format!("--{name}"))
        .collect()
}
