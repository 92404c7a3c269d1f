//! Recent files and preferences.

use std::fs;

use super::*;
use crate::viewer::Preferences;

#[test]
fn next_run_has_the_recent_files_and_what_the_user_changed_but_not_the_flags() {
    let folder = tempfile::tempdir().unwrap();
    let (file, model) = (folder.path().join("new/window.json"), folder.path().join("first.obj"));
    fs::write(&model, cube("a", 0.0)).unwrap();
    let preferences = Preferences::at(file.clone());
    let mut rig = Rig::new(Launch { preferences, ..launch(Source::Paths(vec![model])) });
    [Key::G, Key::N].into_iter().for_each(|key| rig.press(key));
    rig.app.remembered.note_scene(rig.app.state.as_ref().unwrap());
    rig.app.remembered.note_window(Some([900, 700]), false);

    let preferences = Preferences::at(file);
    assert_eq!(preferences.applied_to(Scene::default()), Scene { grid: true, ..Scene::default() });
    let mut rig = Rig::new(Launch { preferences, ..launch(piped(&cube("b", 0.0))) });
    assert!(rig.app.remembered.window() == (Some([900, 700]), false) && !rig.says("Projection"));
    rig.click_on(&["File", "first.obj"]);
    rig.until("the recent model", |rig| rig.app.title().starts_with("first.obj"));
}

#[test]
fn broken_or_newer_preferences_are_a_warning_and_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("window.json");
    for (text, reason) in [
        ("{\"version\": 1,\n\"grid\": 7}", "window.json:2: invalid type"),
        ("", "window.json:1: EOF"),
        ("{\"version\": 2, \"grid\": []}", "has version 2"),
    ] {
        fs::write(&file, text).unwrap();
        let preferences = Preferences::at(file.clone());
        let mut rig = Rig::new(Launch { preferences, ..launch(piped(&cube("a", 0.0))) });
        rig.press(Key::N);
        rig.rest();
        assert!(rig.says(reason), "{:?}", rig.texts);
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}
