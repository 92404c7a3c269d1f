//! Users hold our pictures to golden images, so released command lines must keep their pixels.
//!
//! The tables in `tests/data/released` have a hash for each command line, recorded from the released
//! program. `RASTERSCOPE_PROGRAM` names another program to hold to them, such as
//! `wine rasterscope.exe`. For a slow emulator, `RASTERSCOPE_EVERY=4` checks every fourth picture.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use rasterscope::Picture;

use crate::support::{Scratch, repository};

/// The 64-bit FNV-1a hash.
fn hash(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

fn program() -> Command {
    let Ok(line) = env::var("RASTERSCOPE_PROGRAM") else {
        return Command::new(env!("CARGO_BIN_EXE_rasterscope"));
    };
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().expect("RASTERSCOPE_PROGRAM is empty"));
    command.args(words);
    command
}

/// The hash of the colours that `render` gives for these arguments, followed by its depth file; or,
/// if they begin with `animate`, of the colours of each frame.
fn hash_of_output(arguments: &str) -> u64 {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), program());
    if !arguments.starts_with("animate ") {
        command.args(["render", "--depth"]).arg(folder.path().join("depth.pfm"));
    }
    command.current_dir(repository("")).args(arguments.split_whitespace()).arg("--size=160x120");
    let output = command.arg("-o").arg(folder.path().join("color.png")).output().unwrap();
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));

    let mut files: Vec<_> =
        folder.path().read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    files.sort();
    let contents = |path: &PathBuf| match path.extension().is_some_and(|it| it == "png") {
        true => Picture::load_png(path).unwrap().rgba().to_vec(),
        false => std::fs::read(path).unwrap(),
    };
    hash(&files.iter().flat_map(contents).collect::<Vec<_>>())
}

/// Each recorded hash, and its arguments. A second hash on a line is for one sample.
fn recorded(name: &str) -> Vec<(u64, String)> {
    fn leading_hash(text: &str) -> Option<(u64, &str)> {
        let (word, rest) = text.split_once(' ')?;
        Some((u64::from_str_radix(word, 16).ok()?, rest))
    }
    let table = std::fs::read_to_string(repository("tests/data/released").join(name)).unwrap();
    let mut pictures = Vec::new();
    for row in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (first, rest) = leading_hash(row).expect(row);
        let second = leading_hash(rest);
        pictures.push((first, second.map_or(rest, |(_, arguments)| arguments).to_owned()));
        pictures.extend(second.map(|(hash, arguments)| (hash, format!("{arguments} --samples 1"))));
    }
    pictures
}

/// Checks a table of hashes, and returns how many it has.
fn assert_hashes_hold(name: &str) -> usize {
    let every = env::var("RASTERSCOPE_EVERY").map_or(1, |step| step.parse().unwrap());
    let changed = |(recorded, arguments): &(u64, String)| {
        let found = hash_of_output(arguments);
        (found != *recorded).then(|| format!("{found:016x} {arguments}"))
    };
    let pictures = recorded(name);
    let changed: Vec<_> = pictures.iter().step_by(every).filter_map(changed).collect();
    assert!(changed.is_empty(), "these pictures differ from {name}:\n{}", changed.join("\n"));
    pictures.len()
}

#[test]
fn released_command_lines_keep_their_pixels_and_depths() {
    assert!(assert_hashes_hold("pictures.txt") >= 80);
}

#[test]
fn released_materials_shadows_clips_and_methods_keep_theirs() {
    assert!(assert_hashes_hold("newer-pictures.txt") >= 180);
}

#[test]
fn released_hashes_cover_every_flag_that_changes_a_picture() {
    let others = "--output --depth --save-scene --size --backend --adapter --threads --help";
    let pictures = ["pictures.txt", "newer-pictures.txt"].map(recorded).concat();
    let used: Vec<_> = pictures.iter().flat_map(|(_, arguments)| arguments.split(' ')).collect();
    let help = Scratch::new().run("render --help");
    let headings = help.lines().filter(|line| line.len() - line.trim_start().len() <= 6);
    let flags =
        headings.filter_map(|line| line.split_whitespace().take(2).find(|it| it.starts_with("--")));
    let (covered, left): (Vec<_>, Vec<_>) =
        flags.partition(|flag| used.contains(flag) || others.split(' ').any(|it| it == *flag));
    assert!(covered.len() > 80 && left.is_empty(), "of {}, no hash has {left:?}", covered.len());
}
