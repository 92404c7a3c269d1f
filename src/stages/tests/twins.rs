//! Holds each stage and its shader to one set of names.
//!
//! A free function on either side must have a namesake on the other, or be named in a "Twin:" comment
//! there, or have a comment of its own that begins with "Twin:" or "No twin:".

use super::{files_in, read};

/// What a comment has in backquotes after the word "Twin".
fn twins_named(comment: &str) -> Vec<&str> {
    let rest = comment.split_once("Twin").unwrap_or_default().1;
    rest.split('`').skip(1).step_by(2).collect()
}

/// The files that a file's header names as its twins.
fn twin_files(text: &str) -> Vec<&str> {
    let mut names = twins_named(text.split("\n\n").next().unwrap());
    names.retain(|name| name.starts_with("src/") || name.starts_with("shaders/"));
    names
}

/// Each free function's name, and the comment above it.
fn functions(text: &str) -> Vec<(&str, String)> {
    let (mut found, mut comment) = (Vec::new(), String::new());
    for line in text.lines() {
        if line.starts_with("//") {
            comment.push_str(line.trim_start_matches('/'));
        } else if !line.starts_with(['#', '@']) {
            let rest = line.split_once("fn ").unwrap_or_default().1;
            if !rest.is_empty() && !line.starts_with(' ') {
                found.push((rest.split(['(', '<']).next().unwrap(), comment.clone()));
            }
            comment.clear();
        }
    }
    found
}

/// Whether the text defines a function, a method or a struct of this name.
fn defines(text: &str, name: &str) -> bool {
    ["fn", "struct"].iter().any(|keyword| {
        ['(', '<', ' '].iter().any(|next| text.contains(&format!("{keyword} {name}{next}")))
    })
}

/// The functions of `text` that break the rule, and the names in its comments that `twin` lacks.
fn strays(text: &str, twin: &str) -> Vec<String> {
    let (others, mut found) = (functions(twin), Vec::new());
    for (name, comment) in functions(text) {
        let is_claimed = others.iter().any(|other| twins_named(&other.1).contains(&name));
        let is_explained = !twins_named(&comment).is_empty() || comment.contains("No twin: ");
        if !(defines(twin, name) || is_claimed || is_explained) {
            found.push(format!("`{name}` has no namesake, and no \"Twin:\" or \"No twin:\""));
        }
        for word in twins_named(&comment).join("::").split("::") {
            if word.contains(char::is_alphabetic) && !defines(twin, word) {
                found.push(format!("`{name}` names `{word}`, which its twin lacks"));
            }
        }
    }
    found
}

#[test]
fn twins_share_their_names_or_say_why_not() {
    let (mut faults, mut unpaired) = (Vec::new(), Vec::new());
    let folders = ["", "/classic", "/effects", "/math", "/pbr"];
    for stage in folders.iter().flat_map(|folder| files_in(&format!("src/stages{folder}"))) {
        let rust = read(&stage);
        let Some(shader) = twin_files(&rust).pop() else {
            unpaired.extend((!stage.ends_with("/mod.rs")).then_some(stage));
            continue;
        };
        assert_eq!(shader, stage.replace("src/stages", "shaders").replace(".rs", ".wgsl"));
        let wgsl = read(shader);
        let named_back = twin_files(&wgsl);
        assert!(named_back.contains(&stage.as_str()), "{shader} does not name {stage}");
        let all_rust: String = named_back.into_iter().map(read).collect();
        faults.extend(strays(&rust, &wgsl).iter().map(|fault| format!("{stage}: {fault}")));
        faults.extend(strays(&wgsl, &all_rust).iter().map(|fault| format!("{shader}: {fault}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(unpaired, ["src/stages/planted.rs", "src/stages/math/lanes.rs"]);
}

#[test]
fn twins_under_two_names_and_stale_comments_are_found() {
    let rust = "pub(crate) fn facet<L>() {}\n";
    assert!(strays(rust, "fn facet() {}\n").is_empty());
    assert!(strays(rust, "// Twin: `facet`.\nfn make_facet() {}\n").is_empty());
    assert_eq!(strays(rust, "fn make_facet() {}\n").len(), 1);
    assert_eq!(strays("// Twin: `face`.\nfn make_facet() {}\n", rust).len(), 1);
}
