//! A run that is interrupted leaves no temporary file, and ends as the signal would have it.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::support::Scratch;

const ENDLESS_GIF: &str = "animate models/cube.obj --size 64 --frames 100000 -o a.gif";

/// A run, which a failed test does not leave behind.
struct Run(Child);

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

impl Run {
    /// Runs the program after some lines of shell, and waits for its first temporary file.
    fn until_it_writes(scratch: &Scratch, before: &str, line: &str) -> Self {
        let script = format!("{before}\nexec \"$0\" {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_rasterscope")]);
        let mut run = Self(shell.current_dir(scratch.path("")).spawn().unwrap());
        let deadline = Instant::now() + Duration::from_secs(120);
        while temporary_files(scratch) == 0 {
            assert!(run.0.try_wait().unwrap().is_none() && Instant::now() < deadline, "{line}");
            std::thread::sleep(Duration::from_millis(2));
        }
        run
    }

    /// Sends the signals in turn, and gives the one that ended it.
    fn end_by(mut self, signals: &[i32]) -> Option<i32> {
        for signal in signals {
            let kill = format!("kill -{signal} {}", self.0.id());
            assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        }
        self.0.wait().unwrap().signal()
    }
}

fn temporary_files(scratch: &Scratch) -> usize {
    let names = scratch.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| name.to_string_lossy().starts_with(".rasterscope-")).count()
}

/// Whether this process ignores a signal, as a job in the background does. Its children then do too.
fn is_ignored(signal: i32) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status().unwrap().success()
}

#[test]
fn signals_remove_the_unfinished_file_and_keep_the_old_one() {
    let scratch = Scratch::new();
    scratch.write("a.gif", "old");
    scratch.write("cube.png", "old");
    // The first picture waits for the second model, which never comes.
    let batch = "render models/cube.obj pipe -o . --size 8";
    for (before, line) in [("", ENDLESS_GIF), ("[ -p pipe ] || mkfifo pipe", batch)] {
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            let signal = if is_ignored(signal) { libc::SIGTERM } else { signal };
            let ended_by = Run::until_it_writes(&scratch, before, line).end_by(&[signal]);
            assert_eq!((ended_by, temporary_files(&scratch)), (Some(signal), 0), "{line}");
        }
    }
    assert_eq!([scratch.read("a.gif"), scratch.read("cube.png")], [b"old"; 2]);
}

#[test]
fn signals_that_were_ignored_stay_so() {
    let scratch = Scratch::new();
    let run = Run::until_it_writes(&scratch, "trap '' HUP INT", ENDLESS_GIF);
    assert_eq!(run.end_by(&[libc::SIGHUP, libc::SIGINT, libc::SIGTERM]), Some(libc::SIGTERM));
    assert_eq!(temporary_files(&scratch), 0);
}
