use super::{Workshop, flags_of};
use crate::trace::{TOPICS, command};

/// Values that cannot be made by changing a digit of the example's or the default, and an example to
/// take the place of the algorithm's own where that will not do. The first entry that fits is taken.
#[rustfmt::skip]
const USES: &[(&str, &str, &str)] = &[
    ("--style", "dashed", ""),
    ("bresenham-line --start", "leftmost", "--from 15,9 --to 2,2"),
    ("midpoint-line --start", "leftmost", "--from 15,9 --to 2,2"),
    ("--along", "x", "--from 2,2 --to 5,19"),
    ("line-zone --tie", "diagonal", "--from 0,0 --to 4,2"),
    ("--fill-rule", "nonzero", "--polygon 7,12 3,0 13,8 1,8 11,0"),
    ("--samples", "2", ""),
    ("arc --ry", "5", ""),
    ("--pattern", "checker", ""),
    ("rectangle-fill --anchor", "polygon", "--from 1,0 --to 5,5 --pattern checker --json"),
    ("scanline-fill --anchor", "polygon", "--polygon 1,0 6,0 1,5 --pattern checker"),
    ("--hole", "4,4 6,4 5,6", ""),
    ("cell-array --grid", "01/10", ""),
    ("--grid", "111/101/111", "--seed 1,1 --grid 000/000/000"),
    ("--table", "red green blue white", ""),
    ("--colors", "red white green", ""),
    ("--background", "white", "--depths 1 --colors red --opacities 0.5"),
    ("--channel-order", "BGR", ""),
    ("starburst-code --bit-order", "segment-1-highest", ""),
    ("--bit-order", "LRBT", ""),
    ("--edge-order", "LRBT", ""),
    ("cyrus-beck --window", "0,0,5,5", "--window 0,0,9,9 --from -1,2 --to 11,5"),
    ("sutherland-hodgman --window", "0,0,5,5", "--window 0,0,9,9 --subject 2,3 7,1 13,5"),
    ("bitmap-text --origin", "1,0", "--text A --json"),
    ("stroke-text --origin", "1,0", "--text A --json"),
    ("outline-text --origin", "1,0", "--text A --json"),
    ("--far", "5", ""),
    ("--direction", "0,0,1", "--vertices 0,0,0 4,0,0 0,4,0"),
    ("transform-2d --shear", "1,0", ""),
    ("transform-2d --reflect", "x-axis", ""),
    ("transform-2d --frame", "1,1 90", ""),
    ("transform-2d --pivot", "1,1", "--points 3,2 --scale 2"),
    ("transform-2d --about", "y-axis", "--points 3,2 --op reflect --about x-axis"),
    ("transform-2d --op", "scale", "--points 3,2 --op translate --by 2,2"),
    ("transform-2d --by", "3,3", "--points 3,2 --op translate --by 2,2"),
    ("transform-2d --degrees", "30", "--points 3,2 --op rotate --degrees 90"),
    ("transform-3d --shear", "x:1,0", ""),
    ("transform-3d --reflect", "xy-plane", ""),
    ("transform-3d --pivot", "1,1,1", ""),
    ("transform-3d --about", "yz-plane", "--points 3,2,1 --op reflect --about xy-plane"),
    ("transform-3d --op", "scale", "--points 3,2,1 --op translate --by 2,2,2"),
    ("transform-3d --by", "3,3,3", "--points 3,2,1 --op translate --by 2,2,2"),
    ("transform-3d --degrees", "30", "--points 3,2,1 --op rotate --axis x --degrees 90"),
    ("--axis", "y", "--points 3,2,1 --op rotate --axis x --degrees 90"),
    ("--scale", "2", ""),
];

/// The line of an example, with `flag` and its values taken out and `instead` added.
fn changed(example: &str, flag: &str, instead: &str) -> String {
    let kept = example.split(" --").filter(|part| part.split(' ').next() != Some(&flag[2..]));
    format!("trace {} {instead}", kept.collect::<Vec<_>>().join(" --"))
}

/// Other values than `value`: each has one of its digits or letters changed.
fn neighbours(value: &str) -> impl Iterator<Item = String> {
    let places = value.char_indices().filter(|(_, c)| c.is_ascii_alphanumeric());
    places.flat_map(move |(at, _)| {
        ["0", "1", "2"].map(|other| format!("{}{other}{}", &value[..at], &value[at + 1..]))
    })
}

#[test]
fn flags_of_every_algorithm_act_or_are_named() {
    let (mut workshop, mut faults) = (Workshop::new(&[]), Vec::new());
    for example in TOPICS.iter().flat_map(|(_, examples)| *examples) {
        let name = example.split(' ').next().unwrap();
        let algorithm = command().find_subcommand(name).unwrap().clone();
        for (flag, definition) in flags_of(&algorithm).iter().zip(algorithm.get_arguments()) {
            // The plane has no axis to choose, so there it is always warned of.
            if (name, flag.as_str()) == ("transform-2d", "--axis") {
                continue;
            }
            let entry = [format!("{name} {flag}"), flag.clone()]
                .iter()
                .find_map(|key| USES.iter().find(|(own, ..)| own == key));
            let stated = example
                .split(" --")
                .find_map(|part| part.strip_prefix(&format!("{} ", &flag[2..])));
            let default = definition.get_default_values().first().and_then(|it| it.to_str());
            let choices = definition.get_possible_values();
            let values: Vec<String> = match entry {
                Some((_, value, _)) => vec![(*value).into()],
                None if !definition.get_action().takes_values() => vec![String::new()],
                None if !choices.is_empty() => {
                    choices.iter().map(|it| it.get_name().into()).collect()
                }
                None => stated.or(default).into_iter().flat_map(neighbours).collect(),
            };
            let example = entry
                .map(|it| it.2)
                .filter(|it| !it.is_empty())
                .map_or(example.to_string(), |flags| format!("{name} {flags}"));
            let before = workshop.run(&format!("trace {example}"));
            assert!(before.succeeded && before.said.is_empty(), "{example}: {}", before.said);
            let acts = |value: &String| {
                let after = workshop.run(&changed(&example, flag, &format!("{flag} {value}")));
                after.succeeded && after.said.is_empty() && after.results != before.results
            };
            if !values.iter().any(acts) {
                faults.push(format!("{name} {flag}"));
            }
        }
    }
    assert!(faults.is_empty(), "these have no entry, or do not act:\n{}", faults.join("\n"));
}

#[test]
fn flags_that_an_algorithm_has_no_use_for_are_named() {
    let mut workshop = Workshop::new(&[]);
    for (line, idle) in [
        ("transform-2d --points 1,2 --op rotate --degrees 90", "--by 2,2"),
        ("transform-2d --points 1,2 --op rotate --degrees 90", "--axis x"),
        ("transform-2d --points 1,2 --op scale --by 2", "--degrees 9"),
        ("transform-2d --points 1,2 --translate 1,1", "--pivot 3,3"),
        ("transform-2d --points 1,2 --rotate 90@1,1", "--pivot 3,3"),
        ("transform-3d --points 1,2,3 --op shear --driver x --factors 1,2", "--about xy-plane"),
        ("transform-3d --points 1,2,3 --op reflect --about xy-plane", "--axis z"),
        ("rectangle-fill --from 1,1 --to 3,3", "--anchor polygon"),
    ] {
        let [without, with] = ["", idle].map(|more| workshop.run(&format!("trace {line} {more}")));
        assert!(without.succeeded && without.said.is_empty(), "{line}: {}", without.said);
        assert!(
            with.results == without.results && with.names(idle.split(' ').next().unwrap()),
            "{line} {idle}"
        );
    }
}
