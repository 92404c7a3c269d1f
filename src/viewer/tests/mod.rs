//! Drives the whole interface without a window, through the events that one would send.

mod adapter;
mod clips;
mod files;
mod keys;
mod measure;
mod panel;
mod parts;
mod pointer;
mod remembering;
mod steps;
mod teaching;
mod travel;
mod versus;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use egui::{
    Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, Vec2, pos2, vec2,
};
use glam::DVec3;

use super::app::App;
use super::state::State;
use super::{Launch, Source, bars, theme};
use crate::scene::{Camera, Projection};
use crate::{Backend, LoadOptions, Model, Picture, Scene};

/// Leaves 400 by 400 points for the picture.
const WINDOW: Vec2 =
    vec2(400.0 + super::panel::WIDTH, 400.0 + bars::TOP_HEIGHT + bars::BOTTOM_HEIGHT);
const DEADLINE: Duration = Duration::from_secs(120);

/// A cube from -1 to 1 along x, y and z, moved along x.
fn cube(name: &str, shift: f64) -> String {
    let mut text = format!("o {name}\n");
    for corner in crate::scene::box_corners([DVec3::NEG_ONE, DVec3::ONE]) {
        text += &format!("v {} {} {}\n", corner.x + shift, corner.y, corner.z);
    }
    for face in [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]
    {
        text += &format!("f {}\n", face.map(|corner: i32| (corner - 8).to_string()).join(" "));
    }
    text
}

fn piped(text: &str) -> Source {
    Source::Piped(Box::new(
        Model::from_bytes("test.obj", text.as_bytes(), &LoadOptions::default()).unwrap(),
    ))
}

/// From the front and in parallel, with 50 pixels to a unit in a picture 400 high.
fn launch(source: Source) -> Launch {
    let camera = Camera {
        projection: Projection::Orthographic,
        azimuth: 0.0,
        elevation: 0.0,
        view_height: Some(8.0),
        ..Camera::default()
    };
    Launch {
        source,
        with: Vec::new(),
        load_options: LoadOptions::default(),
        scene: Scene { camera, samples: 1, ..Scene::default() },
        backend: Backend::Cpu,
        backend_given: true,
        size_given: false,
        threads: 1,
        animation: None,
        preferences: Default::default(),
    }
}

/// Where the window of [`launch`] shows a point of the xy plane.
fn at(x: f32, y: f32) -> Pos2 {
    pos2(200.0 + 50.0 * x, bars::TOP_HEIGHT + 200.0 - 50.0 * y)
}

fn drag_events(button: PointerButton, modifiers: Modifiers, from: Pos2, to: Pos2) -> [Event; 4] {
    let event = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers };
    [Event::PointerMoved(from), event(from, true), Event::PointerMoved(to), event(to, false)]
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|cause| cause.to_string())
    }
}

struct Rig {
    app: App,
    context: Context,
    woken: Receiver<()>,
    size: Vec2,
    clock: f64,
    /// Of the last frame: each text with its place, the wish for another frame, and what else it
    /// asked of the window.
    texts: Vec<(String, Rect)>,
    repaint_delay: Duration,
    commands: Vec<egui::ViewportCommand>,
    /// How many textures egui has been asked to make.
    textures_made: usize,
    /// The box around all that the last frame drew in the colour of a part's outline.
    outline: Rect,
}

impl Rig {
    fn new(launch: Launch) -> Self {
        let (sender, woken) = channel();
        let app = App::new(launch, Arc::new(move || _ = sender.send(()))).unwrap();
        let (texts, repaint_delay, commands, textures_made) = Default::default();
        let context = theme::context();
        let mut rig = Self {
            app,
            context,
            woken,
            size: WINDOW,
            clock: 0.0,
            texts,
            repaint_delay,
            commands,
            textures_made,
            outline: Rect::NOTHING,
        };
        rig.until("the first model", |rig| rig.app.ready());
        rig.state().lineup.against = Backend::Reference;
        rig
    }

    fn with_cube() -> Self {
        Self::new(launch(piped(&cube("cube", 0.0))))
    }

    fn with_two_cubes() -> Self {
        Self::new(launch(piped(&(cube("left", -2.0) + &cube("right", 2.0)))))
    }

    fn state(&mut self) -> &mut State {
        self.app.state.as_mut().unwrap()
    }

    fn scene(&self) -> &Scene {
        self.app.state.as_ref().unwrap().scene()
    }

    fn run(&mut self, input: RawInput) {
        self.clock += 0.1;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        self.app.receive_model().unwrap();
        let input = RawInput { screen_rect, time: Some(self.clock), ..input };
        let mut output = self.app.frame(&self.context, input);
        for (_, changes) in output.textures_delta.set.drain() {
            self.textures_made += changes.iter().filter(|change| change.is_whole()).count();
        }
        output.textures_delta.clear();
        let root = output.viewport_output.remove(&egui::ViewportId::ROOT).unwrap();
        (self.repaint_delay, self.commands) = (root.repaint_delay, root.commands);
        self.app.drawing.note_presented();
        self.texts.clear();
        self.outline = Rect::NOTHING;
        let mut shapes: Vec<&Shape> =
            output.shapes.iter().rev().map(|clipped| &clipped.shape).collect();
        while let Some(shape) = shapes.pop() {
            match shape {
                Shape::Text(text) => {
                    self.texts.push((text.galley.text().to_owned(), text.visual_bounding_rect()))
                }
                Shape::Mesh(mesh) => {
                    let bright =
                        mesh.vertices.iter().filter(|vertex| vertex.color == theme::CAUTION);
                    bright.for_each(|vertex| self.outline.extend_with(vertex.pos));
                }
                Shape::Vec(inner) => shapes.extend(inner.iter().rev()),
                _ => {}
            }
        }
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.run(RawInput { events: events.into_iter().collect(), ..RawInput::default() });
    }

    /// Enough frames for folds and lists to come to rest.
    fn rest(&mut self) {
        (0..8).for_each(|_| self.send([]));
    }

    fn until(&mut self, what: &str, done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        self.send([]);
        while !done(self) {
            assert!(
                start.elapsed() < DEADLINE,
                "waited in vain for {what}; the window says {:?}",
                self.texts
            );
            // Whether woken or not, it is time to look again.
            let _ = self.woken.recv_timeout(Duration::from_millis(50));
            self.send([]);
        }
    }

    fn says(&self, part: &str) -> bool {
        self.texts.iter().any(|(text, _)| text.contains(part))
    }

    /// The single or the right picture of the present scene.
    fn picture(&mut self) -> Arc<Picture> {
        self.app.drawing.needs_picture = true;
        self.until("a picture", |rig| {
            rig.app.snapshot.as_ref().is_some_and(|shown| shown.current().is_some())
        });
        self.app.drawing.needs_picture = false;
        self.app
            .snapshot
            .as_ref()
            .unwrap()
            .current()
            .unwrap()
            .last()
            .unwrap()
            .picture
            .clone()
            .unwrap()
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.send([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    /// All within one frame.
    fn drag_with(&mut self, button: PointerButton, modifiers: Modifiers, from: Pos2, to: Pos2) {
        self.send(drag_events(button, modifiers, from, to));
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_with(PointerButton::Primary, Modifiers::NONE, from, to);
    }

    fn click(&mut self, position: Pos2) {
        self.send([Event::PointerMoved(position)]);
        self.drag(position, position);
        self.rest();
    }

    /// The last thing drawn that has this text.
    fn find(&self, label: &str) -> Rect {
        let found = self.texts.iter().rfind(|(text, _)| text == label);
        found.unwrap_or_else(|| panic!("nothing says {label:?} among {:?}", self.texts)).1
    }

    /// A fold of the panel is looked for in its tab.
    fn click_on(&mut self, labels: &[&str]) {
        self.rest();
        for label in labels {
            if let Some(tab) = super::panel::tests::tab_of(label) {
                self.click(self.find(tab).center());
            }
            self.click(self.find(label).center());
        }
    }

    fn spin_wheel(&mut self, position: Pos2, notches: f32) {
        let wheel = Event::MouseWheel {
            unit: egui::MouseWheelUnit::Line,
            delta: vec2(0.0, notches),
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        };
        self.send([Event::PointerMoved(position), wheel]);
    }

    fn drop_file(&mut self, path: PathBuf) {
        self.run(RawInput { dropped_files: vec![Arc::new(Dropped(path))], ..RawInput::default() });
    }
}

/// How many pixels are not the background's.
fn covered(picture: &Picture) -> usize {
    picture
        .pixels()
        .iter()
        .filter(|&&pixel| pixel != Scene::default().background.to_bytes())
        .count()
}
