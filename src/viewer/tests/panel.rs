//! The panel's controls, found by their labels and clicked.

use proptest::prelude::*;

use super::*;
use crate::scene::{Layout, Light, LightKind, Style, ToneMap, Transform};
use crate::viewer::action::{Action, bindings};

const FOLDS: [&str; 10] = [
    "Animation",
    "Transforms",
    "Material",
    "Lights",
    "Measure",
    "Parts",
    "Section and contours",
    "Lines and surfaces",
    "Four views, volume, stereo",
    "Camera",
];

fn tall(mut rig: Rig) -> Rig {
    rig.size.y = 2000.0;
    rig.rest();
    rig
}

#[test]
fn panel_changes_nothing_by_being_looked_at() {
    let mut start = launch(piped(&cube("cube", 0.0)));
    // Values beyond the sliders' ends, and with more digits than they show.
    let scene = &mut start.scene;
    (scene.explode, scene.lines.width, scene.camera.azimuth) = (7.123456789, 20.0, 400.123456789);
    scene.section = Some([3.0, 1.0, 0.123456789, 0.5]);
    scene.lighting.lights = vec![Light::new(LightKind::Spot, [1.0 / 3.0, 2e7, 3.0])];
    scene.transforms = vec![Transform::rotate([1.0, 2.0, 3.0], 1000.0 / 3.0)];
    scene.background = crate::color::Color::from_linear([0.1234, 0.2, 0.3, 0.5]);
    let mut rig = tall(Rig::new(start));
    let before = rig.scene().clone();
    rig.click_on(&FOLDS);
    assert!(rig.says("Azimuth") && !rig.says("Softness"));
    rig.click_on(&["Appearance"]);
    assert!(rig.says("Softness"));
    assert_eq!(*rig.scene(), before);
}

#[test]
fn panel_chooses_from_lists_and_strips() {
    let mut rig = tall(Rig::with_cube());
    rig.click_on(&[
        "Shaded",
        "Hidden-line",
        "Grid",
        "Four views, volume, stereo",
        "One view",
        "View volume from outside",
    ]);
    let scene = rig.scene();
    assert_eq!(
        (scene.style, scene.grid, scene.layout),
        (Style::HiddenLine, true, Layout::ViewVolume)
    );
    assert!(rig.says("Clip from view"));
}

#[test]
fn panel_has_the_controls_that_options_declare() {
    let mut rig = tall(Rig::with_cube());
    rig.click_on(&["Environment", "Neutral", "Material", "Use the file's materials and textures"]);
    assert_eq!((rig.scene().tone_map, rig.scene().materials), (ToneMap::Neutral, false));
    rig.click(rig.find("Exposure").left_center() + vec2(280.0, 0.0));
    rig.press(Key::Num3);
    rig.send([Event::Text("3".to_owned())]);
    rig.press(Key::Enter);
    rig.rest();
    assert_eq!(rig.scene().exposure, 3.0);
    rig.click_on(&["Use the file's materials and textures"]);
    assert!(rig.scene().materials);
}

#[test]
fn panel_isolates_a_part_and_takes_that_back() {
    let mut rig = tall(Rig::with_two_cubes());
    rig.click_on(&["Parts", "Isolate"]);
    assert_eq!(rig.scene().isolate, ["right"]);
    rig.click_on(&["Isolate", "left"]);
    assert!(rig.scene().isolate.is_empty());
    assert_eq!(rig.state().part_name(), Some("left"));
}

#[test]
fn panel_adds_and_removes_lights() {
    let mut rig = tall(Rig::with_cube());
    rig.click_on(&["Lights", "Add"]);
    assert_eq!(rig.scene().lighting.lights[3].kind, LightKind::Point);
    rig.click_on(&["Remove"; 5]);
    assert!(rig.scene().lighting.lights.is_empty());
    rig.click_on(&["Restore"]);
    assert_eq!(rig.scene().lighting, Default::default());
}

#[test]
fn panel_takes_typed_numbers_and_refuses_those_that_cannot_be_drawn() {
    let mut rig = tall(Rig::with_cube());
    rig.click_on(&["Transforms", "Add a step", "Scale"]);
    let type_factor = |rig: &mut Rig, key: Key| {
        rig.click(rig.find("By").left_center() + vec2(110.0, 0.0));
        rig.press(key);
        rig.send([Event::Text(key.name().to_owned())]);
        rig.press(Key::Enter);
        rig.rest();
    };
    type_factor(&mut rig, Key::Num3);
    let stretched = [Transform::Scale { by: DVec3::new(3.0, 1.0, 1.0), about: DVec3::ZERO }];
    assert_eq!(rig.scene().transforms, stretched);
    assert_eq!(rig.scene().camera.azimuth, 0.0, "the digit was also taken as a key");
    type_factor(&mut rig, Key::Num0);
    assert_eq!(rig.scene().transforms, stretched);
    assert!(rig.says("scale factor"));
}

#[test]
fn slow_frame_loses_no_click_and_keeps_the_order_of_drags_and_keys() {
    let mut rig = tall(Rig::with_cube());
    let mut events = Vec::new();
    let mut drag =
        |from, to| events.extend(drag_events(PointerButton::Primary, Modifiers::NONE, from, to));
    for place in ["Grid", "Axes", "Flat"].map(|label| rig.find(label).center()) {
        drag(place, place);
    }
    drag(at(0.0, 0.0), at(2.0, 0.0));
    let (key, modifiers) = (Key::Num3, Modifiers::NONE);
    events.push(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });
    rig.send(events);
    let scene = rig.scene();
    assert!(scene.grid && scene.axes);
    assert_eq!((scene.shading, scene.camera.azimuth), (crate::scene::Shading::Flat, 90.0));
}

#[test]
fn panel_refuses_a_light_too_many() {
    let mut rig = tall(Rig::with_cube());
    rig.state().set(|scene| scene.lighting.lights = vec![Light::default(); 32]);
    rig.click_on(&["Lights", "Add"]);
    assert!(rig.says("32 is the most") && rig.says("32 of 32"));
}

#[test]
fn panel_records_key_frames_that_turn_the_short_way() {
    let mut rig = tall(Rig::with_cube());
    rig.click_on(&["Animation"]);
    for azimuth in [170.0, -170.0] {
        rig.state().set(|scene| scene.camera.azimuth = azimuth);
        rig.click_on(&["Add key"]);
    }
    rig.state().seek(1.0);
    assert_eq!(rig.scene().camera.azimuth, 180.0);
}

proptest! {
    #![proptest_config(crate::seeded::cases(12))]

    #[test]
    fn any_input_at_any_size_leaves_a_scene_that_can_be_drawn(
        steps in prop::collection::vec((0..8, any::<prop::sample::Index>(), [0.0f32..1.0, 0.0..1.0, 0.0..1.0, 0.0..1.0]), 60),
    ) {
        // All but those that open a dialog, write a file or wake the adapter.
        let harmless = |action| !matches!(action, Action::Screenshot | Action::NextBackend | Action::NextRival);
        let keys: Vec<Key> = bindings().filter(|b| b.0.is_none() && harmless(b.2)).map(|b| b.1).collect();
        let mut rig = Rig::with_two_cubes();
        for (kind, index, [a, b, c, d]) in steps {
            // Left of the panel, and below the menus.
            let room = (rig.size - vec2(crate::viewer::panel::WIDTH, bars::TOP_HEIGHT)).max(Vec2::ZERO);
            let place = |x, y| pos2(0.0, bars::TOP_HEIGHT + 8.0) + vec2(x, y) * room;
            let buttons = [PointerButton::Primary, PointerButton::Middle, PointerButton::Secondary];
            match kind {
                0 => rig.size = vec2(a * a * 900.0, b * b * 600.0),
                1 => rig.drag(place(a, b), place(a, b)),
                2 | 3 => rig.drag_with(*index.get(&buttons), Modifiers::NONE, place(a, b), place(c, d)),
                _ => rig.press(*index.get(&keys)),
            }
        }
        rig.state().playback.playing = false;
        let size = [rig.picture().width(), rig.picture().height()];
        prop_assert_eq!(size, rig.scene().size);
    }
}

#[test]
fn label_scale_of_the_command_line_outlasts_the_screens() {
    let mut launch = launch(piped(&cube("a", 0.0)));
    launch.scene.label_scale = 3.0;
    let rig = Rig::new(launch);
    assert_eq!(rig.app.state.as_ref().unwrap().scene().size, [400, 400]);
    assert_eq!(rig.app.state.as_ref().unwrap().scene().label_scale, 3.0);
}
