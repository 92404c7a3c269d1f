//! One frame of the window: reads the input, lays out the parts and puts up new models.

mod commands;
mod keyboard;
mod remembering;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Context, Event, FullOutput, RawInput, Ui, ViewportCommand};

use super::background::Wake;
use super::bars::{self, Tab};
use super::color_tab::ColorTab;
use super::drawing::{Drawing, Snapshot};
use super::files::{Dialog, Loaded, Loader, Purpose, is_view};
use super::inspector::Inspector;
use super::picture_area::{self, PictureArea};
use super::planar_tab::PlanarTab;
use super::state::{Comparison, State};
use super::steps_tab::StepsTab;
use super::{Launch, Source, help, panel};
use crate::scene::Animation;
use crate::{Backend, Model, Result, Scene};

/// While playing, a finished picture brings on the next frame. This is for when none is drawn.
const PLAYING_PAUSE: Duration = Duration::from_millis(50);
/// Notches of the wheel that are fewer seconds apart are undone together.
const WHEEL_PAUSE: f64 = 0.5;
/// A window narrower than this, in points, hides its panel unless the user asks for it.
const ROOM_FOR_PANEL: f32 = 640.0;

pub(super) struct App {
    /// Absent until the first model has been read.
    pub state: Option<State>,
    /// What the state is then made of.
    start: (Scene, Backend, Option<Animation>),
    backend_given: bool,
    /// The name of the back ends' adapter, if that is a program on the CPU and nothing has been
    /// done about it yet.
    software_adapter: Option<String>,
    /// What to call a model that has no file.
    origin: &'static str,
    loader: Loader,
    dialog: Dialog,
    pub(super) drawing: Drawing,
    picture_area: PictureArea,
    pub inspector: Inspector,
    /// What the last frame showed.
    pub snapshot: Option<Snapshot>,
    tab: Tab,
    steps: StepsTab,
    planar: PlanarTab,
    color: ColorTab,
    /// Whether the user wants the panel, once that has been said.
    panel: Option<bool>,
    pub help: bool,
    /// Whether a screenshot waits for the picture that is being drawn.
    screenshot_wanted: bool,
    pub screenshot_folder: PathBuf,
    shown_title: String,
    /// The name of the model in the picture, which a new one takes over only once it is drawn.
    pictured_name: Option<String>,
    walking_keys: keyboard::WalkingKeys,
    /// The clock time of the wheel's last notch.
    last_zoom: f64,
    pub remembered: remembering::Remembered,
}

impl App {
    pub(super) fn new(launch: Launch, wake: Wake) -> Result<Self> {
        let mut app = Self {
            state: None,
            start: (launch.scene, launch.backend, launch.animation),
            backend_given: launch.backend_given,
            software_adapter: None,
            origin: if matches!(launch.source, Source::Piped(_)) { "stdin" } else { "knot" },
            loader: Loader::new(launch.load_options, &wake),
            dialog: Dialog::new(Arc::clone(&wake)),
            drawing: Drawing::new(launch.threads, Arc::clone(&wake)),
            picture_area: PictureArea::new(Arc::clone(&wake)),
            steps: StepsTab::new(Arc::clone(&wake)),
            inspector: Inspector::new(wake),
            snapshot: None,
            tab: Tab::Model,
            planar: PlanarTab::default(),
            color: ColorTab::default(),
            panel: None,
            help: false,
            screenshot_wanted: false,
            screenshot_folder: PathBuf::new(),
            shown_title: String::new(),
            pictured_name: None,
            walking_keys: Default::default(),
            last_zoom: f64::NEG_INFINITY,
            remembered: remembering::Remembered::new(launch.preferences),
        };
        match launch.source {
            Source::Sample => {
                app.begin(Model::sample())?.lineup.comparison = Comparison::SideBySide
            }
            Source::Shape(shape) => app.loader.open_shape(shape, launch.with.clone()),
            Source::Piped(model) => drop(app.begin(*model)?),
            Source::Paths(paths) => app.loader.open(&paths, launch.with.clone())?,
        }
        if let Some(state) = app.state.as_ref().filter(|_| !launch.with.is_empty()) {
            app.loader.add(state.model(), launch.with);
        }
        Ok(app)
    }

    fn begin(&mut self, model: Model) -> Result<&mut State> {
        let (scene, backend, animation) = &mut self.start;
        let mut state = State::new(model, scene.clone(), *backend)?;
        if let Some(animation) = animation.take().filter(|animation| animation.keys().len() > 1) {
            state.load_view(animation)?;
        }
        self.remembered.begin(&mut state);
        state.end_step();
        Ok(self.state.insert(state))
    }

    /// Takes note of the adapter that the back ends have got, by name if it is a software one.
    pub(super) fn use_adapter(&mut self, software: Option<String>) {
        self.software_adapter = software.filter(|_| !self.backend_given);
    }

    pub(super) fn ready(&self) -> bool {
        self.state.is_some()
    }

    /// The model's file, or a name that stands in for it.
    fn model_path(&self) -> &Path {
        let loading = self.loader.progress().filter(|_| !self.ready()).map(|(path, _)| path);
        let origin = self.loader.shape().map_or(self.origin, |shape| shape.kind.name());
        self.loader.path().or(loading).unwrap_or(Path::new(origin))
    }

    fn loaded_name(&self) -> String {
        self.model_path().file_name().unwrap_or_default().display().to_string()
    }

    fn model_name(&self) -> String {
        self.pictured_name.clone().unwrap_or_else(|| self.loaded_name())
    }

    pub(super) fn title(&self) -> String {
        format!("{} - Rasterscope", self.model_name())
    }

    /// The size in pixels of a window whose pictures have the given size.
    pub(super) fn window_size(&mut self, picture: [u32; 2], scale: f32) -> [u32; 2] {
        self.panel = Some(true);
        let comparison =
            self.state.as_ref().map_or(Comparison::Single, |state| state.lineup.comparison);
        let [width, height] = picture_area::room_for(picture, scale, comparison);
        let pixels = |points: f32| (points * scale).round() as u32;
        self.picture_area.wished_size = Some(picture);
        let size = [
            width + pixels(panel::WIDTH),
            height + pixels(bars::TOP_HEIGHT) + pixels(bars::BOTTOM_HEIGHT),
        ];
        // Wayland rounds a size to whole points, which must not take away from the picture.
        size.map(|side| pixels((side as f32 / scale - 0.001).ceil()))
    }

    /// Puts up a model that has been read.
    ///
    /// # Errors
    /// Only for the first one: until then there is no model to stay up in its place.
    pub(super) fn receive_model(&mut self) -> Result<()> {
        let Some(Loaded { outcome, again, skipped }) = self.loader.poll() else { return Ok(()) };
        let state = match &mut self.state {
            None => self.begin(outcome?)?,
            Some(state) => {
                let shown = outcome
                    .and_then(|model| if again { state.reload(model) } else { state.open(model) });
                if let Err(problem) = shown {
                    let kept = if again { "\nThe last good version stays up." } else { "" };
                    state.complain(format!("{problem}{kept}"));
                    return Ok(());
                }
                state
            }
        };
        skipped.iter().for_each(|problem| log::warn!("{problem}"));
        match &skipped[..] {
            [] => {}
            [only] => state.complain(format!("Passed over {only}")),
            [first, ..] => {
                state.complain(format!("Passed over {} files, first {first}", skipped.len()))
            }
        }
        let model = Arc::clone(state.model());
        model.warnings().iter().for_each(|warning| log::warn!("{warning}"));
        self.loader.accept(&model);
        if let Some(path) = self.loader.path().filter(|_| !again) {
            self.remembered.note_opened(path);
        }
        Ok(())
    }

    /// egui merges the input of a pass, which loses clicks and the order of keys and drags when
    /// frames are slow. So each click and each key gets a pass, and the last pass is shown.
    pub(super) fn frame(&mut self, context: &Context, mut input: RawInput) -> FullOutput {
        let events = std::mem::take(&mut input.events);
        let together = |earlier: &Event, later: &Event| {
            !matches!(earlier, Event::PointerButton { pressed: false, .. })
                && !matches!(later, Event::Key { pressed: true, .. } | Event::Copy)
        };
        let mut output = FullOutput::default();
        for batch in events.chunk_by(together).chain(events.is_empty().then_some(&[][..])) {
            let pass = RawInput { events: batch.to_vec(), ..input.clone() };
            output.append(context.run_ui(pass, |ui| self.ui(ui)));
            input.dropped_files.clear();
        }
        output
    }

    fn shows_panel(&self, context: &Context) -> bool {
        self.panel.unwrap_or(
            self.remembered.wants_panel() && context.content_rect().width() >= ROOM_FOR_PANEL,
        )
    }

    fn ui(&mut self, ui: &mut Ui) {
        let context = &ui.ctx().clone();
        self.take_input(context);
        let shows_panel = self.shows_panel(context);
        let mut actions = Vec::new();
        bars::top(ui, &mut self.tab, self.remembered.recent(), &mut actions);
        let (name, loaded_name) = (self.model_name(), self.loaded_name());
        let undrawn = (name != loaded_name).then(|| (Path::new(&loaded_name), 1.0));
        self.state.iter_mut().for_each(|state| state.shape = self.loader.shape());
        let whole = ui.available_rect_before_wrap();
        match (self.tab, &mut self.state) {
            (Tab::Model, Some(state)) => {
                if let Some(adapter) = self.software_adapter.take() {
                    state.prefer_cpu(&adapter);
                }
                state.advance(ui.input(|input| input.time));
                bars::bottom(ui, &name, state, self.loader.progress().or(undrawn));
                if shows_panel {
                    panel::show(ui, state, &mut actions);
                }
                let probed = state.probe;
                let dock = self.inspector.show(ui, state);
                let area = ui.available_rect_before_wrap();
                let snapshot = self.picture_area.show(ui, state, &mut self.drawing, &dock);
                self.inspector.follow(state, self.snapshot.insert(snapshot));
                if state.probe != probed {
                    context.request_repaint();
                }
                bars::notice(ui, area, state);
                if state.playback.playing {
                    context.request_repaint_after(PLAYING_PAUSE);
                }
                self.help = self.help && help::show(context);
            }
            (Tab::Steps, Some(state)) => self.steps.ui(ui, state, &mut actions),
            (Tab::Model | Tab::Steps, None) => bars::first_progress(ui, self.loader.progress()),
            (Tab::Planar, _) => self.planar.ui(ui, &mut actions),
            (Tab::Color, _) => self.color.ui(ui),
        }
        if let (Tab::Steps | Tab::Planar, Some(state)) = (self.tab, &mut self.state) {
            bars::notice(ui, whole, state);
        }
        for action in actions {
            self.act(context, action);
            context.request_repaint();
        }
        self.finish_frame(context);
    }

    fn take_input(&mut self, context: &Context) {
        self.take_keys(context);
        let dropped = context.input(|input| input.raw.dropped_files.clone());
        let Some(file) = dropped.last() else { return };
        self.tab = Tab::Model;
        let paths: Vec<_> = dropped.iter().map(|file| file.path().to_owned()).collect();
        let adds = context.input(|input| input.modifiers.shift) && !is_view(file.path());
        match &self.state {
            Some(state) if adds => self.loader.add(state.model(), paths),
            _ if paths.len() > 1 => {
                let opened = self.loader.open(&paths, Vec::new());
                self.report(opened.map(|()| None));
            }
            _ => self.use_file(Purpose::OpenModel, file.path()),
        }
    }

    /// One step to undo is a whole drag, a whole run of the wheel, or all that was played.
    fn end_step_at_rest(&mut self, context: &Context) {
        let (now, is_held, zooms) = context.input(|input| {
            let zooms = input.events.iter().any(|event| picture_area::zoom_of(event).is_some());
            (input.time, input.pointer.any_down(), zooms)
        });
        let spinning = now - self.last_zoom < WHEEL_PAUSE;
        if zooms {
            self.last_zoom = now;
        }
        if zooms || spinning {
            context.request_repaint_after_secs(WHEEL_PAUSE as f32);
        }
        let busy = is_held || zooms || spinning || self.walking_keys.are_moving();
        if let Some(state) = self.state.as_mut().filter(|state| !busy && !state.playback.playing) {
            state.end_step();
        }
    }

    fn finish_frame(&mut self, context: &Context) {
        self.end_step_at_rest(context);
        if self.tab != Tab::Model || self.snapshot.as_ref().is_some_and(Snapshot::shows_its_model) {
            let name = Some(self.loaded_name());
            if std::mem::replace(&mut self.pictured_name, name) != self.pictured_name {
                context.request_repaint();
            }
        }
        if let Some((purpose, path)) = self.dialog.show(context) {
            self.use_file(purpose, &path);
        }
        if self.screenshot_wanted
            && let Some(outcome) = self.screenshot()
        {
            (self.screenshot_wanted, self.drawing.needs_picture) = (false, false);
            self.report(outcome.map(|path| Some(format!("Saved {}", path.display()))));
            context.request_repaint();
        }
        if let Some(due) = self.loader.due() {
            context.request_repaint_after(due.saturating_duration_since(Instant::now()));
        }
        if self.shown_title != self.title() {
            self.shown_title = self.title();
            context.send_viewport_cmd(ViewportCommand::Title(self.title()));
        }
    }
}
