//! Opening, reloading and saving.

use std::fs;

use tempfile::TempDir;

use super::*;
use crate::viewer::files::Purpose;

const BROKEN: &str = "v 0 0 0\nf 1 2 3\n";

/// A window on the first of the files, which lie in a new folder.
fn rig_on(files: &[(&str, &str)]) -> (Rig, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    crate::output::guard::turn_on(folder.path(), true);
    let mut rig = Rig::new(launch(Source::Paths(vec![folder.path().join(files[0].0)])));
    rig.app.screenshot_folder = folder.path().to_owned();
    (rig, folder)
}

fn triangles(rig: &Rig) -> usize {
    rig.app.state.as_ref().unwrap().model().triangle_count()
}

#[test]
fn dropped_file_opens_and_a_broken_one_leaves_the_model_up() {
    let two = cube("a", 0.0) + &cube("b", 30.0);
    let (mut rig, folder) =
        rig_on(&[("one.obj", &cube("a", 0.0)), ("bad.obj", BROKEN), ("two.obj", &two)]);
    rig.drop_file(folder.path().join("bad.obj"));
    rig.until("the reason", |rig| rig.says("bad.obj:2: "));
    assert_eq!((triangles(&rig), rig.app.title()), (12, "one.obj - Rasterscope".to_owned()));

    rig.press(Key::T);
    rig.drag(at(2.0, 2.0), at(3.0, 2.0));
    rig.drop_file(folder.path().join("two.obj"));
    rig.until("the other model", |rig| triangles(rig) == 24);
    assert_eq!(rig.state().viewports()[0].target, DVec3::new(15.0, 0.0, 0.0));
    assert!(rig.scene().section.is_none() && !rig.says("bad.obj"));
}

#[test]
fn model_that_is_named_but_not_yet_read_is_never_saved_over() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.obj", "b.obj"].map(|name| folder.path().join(name));
    paths.iter().for_each(|path| fs::write(path, cube("a", 0.0)).unwrap());
    crate::output::guard::turn_on(folder.path(), true);
    let mut rig = Rig::new(launch(Source::Paths(paths.to_vec())));
    crate::output::guard::consent(&paths[1]);
    rig.app.use_file(Purpose::SaveView, &paths[1]);
    rig.until("the refusal", |rig| rig.says("is an input file"));
    assert_eq!(fs::read_to_string(&paths[1]).unwrap(), cube("a", 0.0));
}

#[test]
fn arrows_step_through_a_folder_by_number_and_past_a_broken_file() {
    let good = cube("cube", 0.0);
    let names = ["m2.obj", "M10.OBJ", "m1.obj", "notes.txt", ".m0.obj"];
    let (mut rig, _folder) =
        rig_on(&[&names.map(|name| (name, &*good))[..], &[("m3.obj", BROKEN)]].concat());
    rig.press(Key::ArrowRight);
    rig.until("the reason", |rig| rig.says("m3.obj:2: "));
    for (key, name) in
        [(Key::ArrowRight, "M10.OBJ"), (Key::ArrowRight, "m1.obj"), (Key::ArrowLeft, "M10.OBJ")]
    {
        rig.press(key);
        rig.until(name, |rig| rig.app.title().starts_with(name));
    }
}

#[test]
fn changed_file_reloads_under_the_same_camera_unless_it_is_broken() {
    let (mut rig, folder) = rig_on(&[("m.obj", &(cube("a", -2.0) + &cube("b", 2.0)))]);
    let path = folder.path().join("m.obj");
    rig.state().set(|scene| scene.isolate = vec!["a".into(), "b".into()]);
    fs::write(&path, BROKEN).unwrap();
    rig.until("the reason", |rig| rig.says("The last good version stays up"));
    assert_eq!(triangles(&rig), 24);

    // As an editor saves: a new file takes the old one's place.
    fs::write(folder.path().join("new"), cube("a", -2.0)).unwrap();
    fs::rename(folder.path().join("new"), &path).unwrap();
    rig.until("the new version", |rig| triangles(rig) == 12);
    assert_eq!(rig.state().viewports()[0].target, DVec3::ZERO);
    assert_eq!(covered(&rig.picture()), 100 * 100);
    assert!(!rig.says("last good"));
}

#[test]
fn side_file_reloads_the_model_when_it_appears_and_when_it_changes() {
    let (mut rig, folder) =
        rig_on(&[("m.obj", &format!("mtllib m.mtl\nusemtl paint\n{}", cube("a", 0.0)))]);
    assert!(rig.says("warning"));
    for (diffuse, color) in [("1 0 0", [255, 0, 0, 255]), ("0 0 1", [0, 0, 255, 255])] {
        let before = Arc::clone(rig.state().model());
        fs::write(folder.path().join("m.mtl"), format!("newmtl paint\nillum 0\nKd {diffuse}\n"))
            .unwrap();
        rig.until("the reload", |rig| {
            !Arc::ptr_eq(rig.app.state.as_ref().unwrap().model(), &before)
        });
        assert_eq!(rig.picture().pixel(200, 200), color);
    }
}

#[test]
fn saved_view_brings_back_the_same_picture() {
    let (mut rig, folder) = rig_on(&[("m.obj", &cube("a", 0.0))]);
    let view = folder.path().join("m.view.json");
    [Key::E, Key::T, Key::Num6, Key::Num8].into_iter().for_each(|key| rig.press(key));
    let saved = rig.picture();
    rig.app.use_file(Purpose::SaveView, &view);
    [Key::E, Key::T, Key::Enter].into_iter().for_each(|key| rig.press(key));
    assert!(rig.picture().rgba() != saved.rgba());
    rig.drop_file(view);
    assert!(rig.picture().rgba() == saved.rgba());
}

#[test]
fn view_of_another_model_is_refused_with_the_reason() {
    let (mut rig, folder) = rig_on(&[("m.obj", &cube("a", 0.0))]);
    let (view, before) = (folder.path().join("other.json"), rig.scene().clone());
    Scene { hide: vec!["wheel".into()], ..Scene::default() }.save(&view).unwrap();
    rig.drop_file(view);
    rig.until("the reason", |rig| rig.says("other.json: the model has no part \"wheel\""));
    assert_eq!(*rig.scene(), before);
}

#[test]
fn screenshot_waits_for_the_present_scene_and_replaces_no_file() {
    let (mut rig, folder) = rig_on(&[("m.obj", &cube("a", 0.0)), ("m-1.png", "precious")]);
    rig.picture();
    rig.state().set(|scene| scene.camera.view_height = Some(4.0));
    rig.press(Key::F12);
    rig.until("the screenshot", |rig| rig.says("m-2.png"));
    assert_eq!(covered(&Picture::load_png(folder.path().join("m-2.png")).unwrap()), 200 * 200);
    assert_eq!(fs::read_to_string(folder.path().join("m-1.png")).unwrap(), "precious");
}

/// Presses Ctrl+S, and types a path in place of the one that is offered.
fn save_view_as(rig: &mut Rig, path: &std::path::Path) {
    rig.press_with(Modifiers::COMMAND, Key::S);
    rig.rest();
    rig.press_with(Modifiers::COMMAND, Key::A);
    rig.send([Event::Text(path.display().to_string())]);
    rig.press(Key::Enter);
    rig.rest();
}

#[test]
fn saving_never_replaces_the_model_its_side_file_or_a_view_that_was_read() {
    let model = format!("mtllib m.mtl\n{}", cube("a", 0.0));
    let files =
        [("m.obj", &*model), ("m.mtl", "newmtl paint\n"), ("v.json", "{\"rasterscope\": 1}")];
    let (mut rig, folder) = rig_on(&files);
    rig.drop_file(folder.path().join("v.json"));
    for (name, text) in files {
        save_view_as(&mut rig, &folder.path().join(name));
        assert!(rig.says(&format!("{name}: is an input file")), "{:?}", rig.texts);
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

#[test]
fn saving_replaces_another_file_only_after_asking() {
    let (mut rig, folder) = rig_on(&[("m.obj", &cube("a", 0.0)), ("notes.txt", "precious")]);
    let notes = folder.path().join("notes.txt");
    save_view_as(&mut rig, &notes);
    rig.press(Key::Enter);
    assert!(rig.says("Replace notes.txt?"));
    rig.click_on(&["Keep it"]);
    rig.app.use_file(Purpose::SaveView, &notes);
    assert_eq!(fs::read_to_string(&notes).unwrap(), "precious");
    save_view_as(&mut rig, &notes);
    rig.click_on(&["Replace"]);
    assert_eq!(Scene::load(&notes).unwrap(), *rig.scene());
}

#[test]
fn folder_opens_past_a_broken_first_file_and_named_files_are_stepped_in_their_order() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("a.obj"), BROKEN).unwrap();
    ["b.obj", "c.obj", "d.obj"]
        .iter()
        .for_each(|name| fs::write(at(name), cube("a", 0.0)).unwrap());
    let mut rig = Rig::new(launch(Source::Paths(vec![folder.path().to_owned()])));
    rig.until("the reason", |rig| rig.says("a.obj:2: ") && rig.app.title().starts_with("b.obj"));

    let mut rig = Rig::new(launch(Source::Paths(vec![at("d.obj"), at("b.obj")])));
    for name in ["d.obj", "b.obj", "d.obj"] {
        rig.until(name, |rig| rig.app.title().starts_with(name));
        rig.press(Key::ArrowRight);
    }
}

#[test]
fn new_name_never_stands_over_the_old_picture() {
    let two = cube("a", 0.0) + &cube("b", 30.0);
    let (mut rig, _folder) = rig_on(&[("one.obj", &cube("a", 0.0)), ("two.obj", &two)]);
    rig.picture();
    rig.press(Key::ArrowRight);
    rig.until("the next model", |rig| {
        let shown = rig.app.snapshot.as_ref().unwrap().panes[0].shown().unwrap();
        let is_named = rig.app.title().starts_with("two.obj");
        assert_eq!(is_named, shown.subject.model.triangle_count() == 24);
        is_named
    });
}
