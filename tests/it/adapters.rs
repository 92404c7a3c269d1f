//! `--adapter`, and the list of adapters that `check` prints.

#[cfg(target_os = "linux")]
mod memory;

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::Scratch;

#[test]
fn adapter_is_listed_by_check_and_chosen_by_number_or_by_name() {
    // The list comes before the tests, which need not be waited for.
    let mut check = Command::new(env!("CARGO_BIN_EXE_rasterscope"));
    let mut check =
        check.arg("check").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let line = BufReader::new(check.stdout.take().unwrap()).lines().next();
    drop((check.kill(), check.wait()));
    let line = line.expect("an adapter; see scripts/test").unwrap();
    let name = line.strip_prefix("--adapter 1  ").and_then(|rest| rest.split_once(": ")).unwrap().0;

    let scratch = Scratch::new();
    for wish in ["1".to_owned(), name.to_uppercase()] {
        let mut bench =
            scratch.command("bench models/cube.obj --size 8 --frames 1 --backend gpu --json");
        let run = bench.args(["--adapter", &wish]).assert().success();
        let report: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
        assert_eq!(report["adapter"], name);
    }
    for wish in ["99", "abacus"] {
        let error = scratch.refusal(&format!("render -o a.png --adapter {wish}"));
        assert!(
            error.contains(&format!("matches --adapter {wish}")) && error.contains(name),
            "{error}"
        );
    }
}
