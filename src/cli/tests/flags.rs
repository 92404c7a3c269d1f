use clap::CommandFactory;

use super::table::*;
use super::{Cli, Workshop, flags_of};
use crate::Picture;

const RENDER: &str = FORMS[0].0;

fn workshop() -> Workshop {
    let workshop = Workshop::new(INPUTS);
    for (name, grey) in [("in/golden.png", 9), ("in/other.png", 99)] {
        let picture = Picture::from_rgba(40, 40, vec![grey; 40 * 40 * 4]).unwrap();
        picture.save_png(workshop.folder.path().join(name)).unwrap();
    }
    workshop
}

fn name_in(usage: &str) -> &str {
    usage.split([' ', '=']).next().unwrap()
}

/// The name of a form's command; the window's is empty.
fn command_of(form: &str) -> &str {
    Some(name_in(form)).filter(|name| !name.contains('/')).unwrap_or_default()
}

/// Each command's name with each of its flags, from clap's own definitions.
fn all_flags() -> Vec<(String, String)> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let window = cfg!(feature = "viewer").then_some(("", &program));
    let commands = program.get_subcommands().map(|it| (it.get_name(), it)).chain(window);
    let flags = commands
        .flat_map(|(name, it)| flags_of(it).into_iter().map(move |flag| (name.into(), flag)));
    flags.filter(|(name, flag): &(String, _)| !ON_AN_ADAPTER.contains(&(name, flag))).collect()
}

/// The table's use of a flag, with what it needs, and whether it is one for a picture.
fn use_of(command: &str, flag: &str) -> (&'static str, &'static str, bool) {
    let own =
        OWN_FLAGS.iter().find(|(owner, usage, _)| (*owner, name_in(usage)) == (command, flag));
    let shared = || PICTURE_FLAGS.iter().find(|(usage, _)| name_in(usage) == flag);
    match (own, shared()) {
        (Some(&(_, usage, needs)), _) => (usage, needs, false),
        (_, Some(&(usage, needs))) => (usage, needs, true),
        _ if flag == "--adapter" => ("--adapter 1", "", false),
        _ => panic!("`{command} {flag}` has no entry in the table"),
    }
}

/// Checks the cases on a few threads. Those of a pool would take up another case while they waited,
/// and mix what the two print.
fn assert_no_faults<T: Sync>(cases: &[T], check: impl Fn(&T) -> Vec<String> + Sync) {
    let faults: Vec<_> = std::thread::scope(|scope| {
        let work = |some: &[T]| some.iter().flat_map(&check).collect::<Vec<_>>();
        let shares = cases.chunks(cases.len().div_ceil(4));
        let threads: Vec<_> = shares.map(|some| scope.spawn(move || work(some))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[derive(Debug, PartialEq)]
enum Fate {
    Acts,
    Warned,
    Refused,
    /// In silence.
    Dropped,
    /// A warning says that it has no effect, but it has one.
    Slandered,
}

/// What becomes of a flag when it is added to a form that has `others`.
fn fate(workshop: &mut Workshop, form: &str, others: &str, usage: &str) -> Fate {
    let without = workshop.run(&form.replace("{}", others));
    let with = workshop.run(&form.replace("{}", &format!("{others} {usage}")));
    let differs = with.results != without.results;
    match (with.succeeded, with.names(name_in(usage))) {
        (false, _) => Fate::Refused,
        (true, true) if differs => Fate::Slandered,
        (true, true) => Fate::Warned,
        (true, false) if differs => Fate::Acts,
        (true, false) => Fate::Dropped,
    }
}

#[test]
fn flags_and_commands_all_have_an_entry_in_the_table() {
    for (command, flag) in all_flags() {
        use_of(&command, &flag);
        assert!(FORMS.iter().any(|(form, _)| command_of(form) == command), "{command} has no form");
    }
}

#[test]
fn flags_act_or_are_named_in_every_form_of_every_command() {
    let all = all_flags();
    let check = |&(form, shows): &(&str, Shows)| {
        let (mut workshop, mut faults) = (workshop(), Vec::new());
        let plain = workshop.run(&form.replace("{}", ""));
        assert!(plain.succeeded && !plain.said.contains("warning"), "{form}: {}", plain.said);
        for (command, flag) in all.iter().filter(|(command, _)| command == command_of(form)) {
            let (usage, needs, is_for_picture) = use_of(command, flag);
            if shows == Shows::Sheet && is_for_picture && flag != "--with" {
                continue;
            }
            let form = match flag.as_str() {
                "--shape" => form.replace("in/parts.obj", "").replace("in/twin.obj", ""),
                _ => form.to_owned(),
            };
            let fate = fate(&mut workshop, &form, needs, usage);
            let line = form.replace("{}", &format!("{needs} {usage}"));
            let outcome = workshop.run(&line);
            let is_right = match fate {
                Fate::Acts => true,
                Fate::Warned if is_for_picture => {
                    shows == Shows::Some || IDLE.contains(&(command, flag))
                }
                Fate::Warned => {
                    flag == "--adapter" || IDLE.contains(&(command, flag)) && !form.contains(".gif")
                }
                Fate::Refused => {
                    outcome.names(flag)
                        || flag == "--output" && outcome.names("-o")
                        || REFUSALS.iter().any(|it| outcome.said.contains(it))
                }
                Fate::Dropped | Fate::Slandered => false,
            };
            faults
                .extend((!is_right).then(|| format!("{fate:?}: {line}: {}", outcome.said.trim())));
        }
        faults
    };
    assert_no_faults(FORMS, check);
}

/// Flags that a command may have no use for, although it draws a picture.
const IDLE: [(&str, &str); 2] = [("measure", "--ruler"), ("animate", "--fps")];
/// Refusals that show that a flag has acted.
const REFUSALS: [&str; 3] = ["shows the background", "the painter method", "38x38"];

#[test]
fn flags_act_or_are_named_whatever_the_other_settings() {
    let check = |setting: &&str| {
        let (mut workshop, mut faults) = (workshop(), Vec::new());
        for &(usage, needs) in PICTURE_FLAGS {
            let flag = name_in(usage);
            // Without what they need, these ask for what holds already.
            let is_needed =
                flag.starts_with("--no-") || ["--near", "--far", "--translate"].contains(&flag);
            let holds = |(flags, under): &(&str, &str)| {
                setting.contains(under) && flags.split(' ').any(|it| it == flag)
            };
            let tries = [Some(needs), (!is_needed && setting.is_empty()).then_some("")];
            for needs in
                tries.into_iter().flatten().filter(|_| !setting.split(' ').any(|it| it == flag))
            {
                let others = format!("{needs} {setting}");
                let fate = fate(&mut workshop, RENDER, &others, usage);
                if fate == Fate::Slandered
                    || fate == Fate::Dropped && !HOLD_ALREADY.iter().any(holds)
                {
                    faults.push(format!("{fate:?}: {usage} with {others}"));
                }
            }
        }
        faults
    };
    assert_no_faults(SETTINGS, check);
}

#[test]
fn flags_within_versus_change_the_second_picture() {
    let mut workshop = workshop();
    for (usage, needs) in PICTURE_FLAGS {
        let model = if usage.starts_with("--shape") { "" } else { "in/parts.obj" };
        let usage =
            usage.replace("in/", &format!("{}/", workshop.folder.path().join("in").display()));
        let usage = shlex::try_quote(&usage.replace('\\', "/")).unwrap().into_owned();
        let outcome =
            workshop.run(&format!("compare {model} --size 40 {needs} --versus {usage} --json"));
        let text =
            |name: &str| String::from_utf8_lossy(&outcome.results[std::path::Path::new(name)]);
        match name_in(usage.trim_start_matches('\'')) {
            "--size" => assert!(outcome.names("--size")),
            "--backend" => assert!(text("log").contains("drawing with reference\n")),
            "--threads" => assert!(text("log").contains("on 3 threads\n")),
            flag => {
                let report: serde_json::Value = serde_json::from_str(&text("-")).unwrap();
                assert!(
                    report["differing"] != 0 && !outcome.names(flag),
                    "{usage}: {}",
                    outcome.said
                );
            }
        }
    }
}

#[test]
fn flags_that_are_idle_are_named_once_with_the_reason() {
    let mut workshop = workshop();
    for (line, said) in [
        (
            "render --size 8 -o - --style depth --shadows --ambient 1 --exposure 2",
            "--ambient, --exposure and --shadows have no effect: the style is not lit",
        ),
        (
            "render --size 8 -o - --shape cone --crease-angle 5",
            "--crease-angle has no effect: a shape and the built-in model bring their own normals",
        ),
        (
            "render in/flat.obj --size 8 -o - --light point:1,1,1:cone=5",
            "in --light, cone= has no effect on a point light",
        ),
        (
            "render in/flat.obj --size 8 -o - --style overdraw --background white",
            "--background has no effect: the overdraw style needs a dark one",
        ),
        (
            "render in/matte.obj --size 8 -o - --shininess 9",
            "--shininess has no effect: there are no highlights; add --specular",
        ),
        (
            "render in/flat.obj --size 8 -o - --light point:1,1,1 --no-diffuse --no-specular",
            "--light has no effect: --no-diffuse and --no-specular leave all of its light out",
        ),
        (
            "render in/flat.obj --size 8 -o - --explode 1",
            "--explode has no effect: the model has only one part",
        ),
        (
            "render in/flat.obj in/parts.obj --size 8 -o out/ --time 1",
            "--time has no effect: the model has no clip",
        ),
        ("render in/flat.obj in/rigged.gltf in/parts.obj --size 8 -o out/ --time 1", ""),
        ("render in/flat.obj --size 8 -o - --save-scene out/a.json --line-color red", ""),
        ("animate in/rigged.gltf --size 8 -o out/ --clip 0 --fps 8", ""),
        ("compare in/flat.obj --size 8 --line-color red --versus '--style edges'", ""),
        (
            "compare in/flat.obj --size 8 --versus '--observer 1,2'",
            "--observer has no effect: there is no --layout view-volume",
        ),
        ("compare in/flat.obj --size 8 --versus '-o a.png'", "-o has no effect within --versus"),
    ] {
        let outcome = workshop.run(line);
        let expected = if said.is_empty() { String::new() } else { format!("warning: {said}\n") };
        assert_eq!((outcome.succeeded, outcome.said), (true, expected), "{line}");
    }
}
