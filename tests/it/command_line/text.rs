//! Nothing that is printed can steer a terminal.

use rasterscope::Model;

use crate::support::Scratch;

/// An escape sequence, its one-character form, a return, a bell, a new line and a turn of direction.
const STEERING: &str = "a\x1b[2J\u{9b}\r\x07\nFORGED\u{202e}";
const SPELT_OUT: &str = r"a\u001b[2J\u009b\u000d\u0007\u000aFORGED\u202e";

/// All that a line prints, with `STEERING` in place of `@`.
fn printed(scratch: &Scratch, line: &str) -> String {
    let words = line.split(' ').map(|word| word.replace('@', STEERING));
    // Without colours, clap would strip some escape sequences as if they were its own.
    let output = scratch.command("").args(words).env("CLICOLOR_FORCE", "1").output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let steers = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
    assert!(!text.contains(steers) && !text.contains("\nFORGED"), "{line}: {text:?}");
    text
}

#[test]
fn text_of_errors_has_no_control_characters() {
    let scratch = Scratch::new();
    for line in [
        "info @.obj",
        "@",
        "render @.obj @.stl -o out",
        "render --size 8 -o @/a.png",
        "render --size 8 -o @.jpg",
        "render -o models/cube.obj/@/",
        "render --size 8 -o a.png --environment @",
        "render --size 8 -o a.png --scene @",
        "render --size 8 -o a.png --hide @",
        "render --size 8 -o a.png --clip @",
        "render --size @",
        "render --style @",
        "render --background @",
        "render --@",
        "render --cull=@",
        "info a @",
        "animate -o @.mp4",
        "compare --size 8 --against @",
        "compare --versus --style='@'",
        "compare --versus '--@'",
        "color @",
        "trace @",
        "trace dda-line --from @ --to 1,1",
        "trace transform-2d --points 1,1 --rotate @",
    ] {
        let text = printed(&scratch, line);
        assert!(text.contains("error") && text.contains("FORGED"), "{line}: {text}");
    }
    let error = Model::load(STEERING).unwrap_err().to_string();
    assert!(error.starts_with(&format!("{SPELT_OUT}: ")), "{error}");
}

#[cfg(unix)]
#[test]
fn text_of_warnings_and_results_has_no_control_characters() {
    let scratch = Scratch::new();
    scratch
        .write(&format!("{STEERING}.obj"), "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    printed(&scratch, "animate --size 8 --frames 2 -o @.png");
    for line in [
        "info @.obj",
        "animate --size 8 --frames 1 -o @.png",
        "compare --size 8 --against @-0000.png",
    ] {
        let text = printed(&scratch, line);
        assert!(text.contains(SPELT_OUT), "{line}: {text}");
    }
    let report = printed(&scratch, "compare --size 8 --against @-0000.png --json");
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["compared"][1], format!("{STEERING}-0000.png"), "JSON keeps its meaning");
}
