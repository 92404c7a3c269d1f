//! One frame of the window: reads the input, lays out the parts and carries out what is asked.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{CentralPanel, Context, Frame, Ui, ViewportCommand};

use super::action::Action;
use super::bars::{self, Tab};
use super::color_tab::ColorTab;
use super::drawing::{Drawing, Snapshot};
use super::errand::Wake;
use super::files::{self, Dialog, Loaded, Loader, Purpose};
use super::inspector::Inspector;
use super::planar_tab::PlanarTab;
use super::stage::{self, Stage};
use super::state::{Comparison, State};
use super::{Launch, Source, help, panel, theme};
use crate::scene::Animation;
use crate::{Backend, Error, LoadOptions, Model, Result, Scene};

/// While playing, a finished picture brings on the next frame. This is for when none is drawn.
const PLAYING_PAUSE: Duration = Duration::from_millis(50);
/// A window that opens narrower than this, in points, starts without its panel.
const ROOM_FOR_PANEL: f32 = 640.0;

pub(super) struct App {
    /// Absent until the first model has been read.
    pub state: Option<State>,
    /// What the state is then made of.
    start: (Scene, Backend, Option<Animation>),
    /// What to call a model that has no file.
    origin: &'static str,
    pub loader: Loader,
    dialog: Dialog,
    drawing: Drawing,
    stage: Stage,
    pub inspector: Inspector,
    /// What the last frame showed.
    pub snapshot: Option<Snapshot>,
    pub tab: Tab,
    planar: PlanarTab,
    color: ColorTab,
    /// Undecided until the first frame.
    pub panel: Option<bool>,
    pub help: bool,
    /// A screenshot waits for the picture that is being drawn.
    screenshot_wanted: bool,
    pub screenshot_folder: PathBuf,
    shown_title: String,
}

impl App {
    pub(super) fn new(launch: Launch, wake: Wake) -> Result<Self> {
        let mut app = Self {
            state: None,
            start: (launch.scene, launch.backend, launch.animation),
            origin: if matches!(launch.source, Source::Piped(_)) { "stdin" } else { "knot" },
            loader: Loader::new(launch.load_options, &wake),
            dialog: Dialog::new(Arc::clone(&wake)),
            drawing: Drawing::new(launch.threads, Arc::clone(&wake)),
            stage: Stage::default(),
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
        };
        match launch.source {
            Source::Sample => {
                app.begin(Model::sample())?.lineup.comparison = Comparison::SideBySide
            }
            Source::Piped(model) => drop(app.begin(*model)?),
            Source::Path(path) => app.loader.open(&path)?,
        }
        Ok(app)
    }

    fn begin(&mut self, model: Model) -> Result<&mut State> {
        let (scene, backend, animation) = &mut self.start;
        let mut state = State::new(model, scene.clone(), *backend)?;
        if let Some(animation) = animation.take().filter(|animation| animation.keys().len() > 1) {
            state.load_view(animation)?;
        }
        Ok(self.state.insert(state))
    }

    pub(super) fn ready(&self) -> bool {
        self.state.is_some()
    }

    /// The model's file, or a name that stands in for it.
    fn model_path(&self) -> &Path {
        let loading = self.loader.progress().filter(|_| !self.ready()).map(|(path, _)| path);
        self.loader.path().or(loading).unwrap_or(Path::new(self.origin))
    }

    fn model_name(&self) -> String {
        self.model_path().file_name().unwrap_or_default().display().to_string()
    }

    pub(super) fn title(&self) -> String {
        format!("{} - Rasterscope", self.model_name())
    }

    /// The size in pixels of a window whose pictures have the given size.
    pub(super) fn window_size(&mut self, picture: [u32; 2], scale: f32) -> [u32; 2] {
        self.panel = Some(true);
        let comparison =
            self.state.as_ref().map_or(Comparison::Single, |state| state.lineup.comparison);
        let [width, height] = stage::room_for(picture, scale, comparison);
        let pixels = |points: f32| (points * scale).round() as u32;
        [
            width + pixels(panel::WIDTH),
            height + pixels(bars::TOP_HEIGHT) + pixels(bars::BOTTOM_HEIGHT),
        ]
    }

    /// Puts up a model that has been read.
    ///
    /// # Errors
    /// Only for the first one: until then there is no model to stay up in its place.
    pub(super) fn receive_model(&mut self) -> Result<()> {
        let Some(Loaded { outcome, again }) = self.loader.poll() else { return Ok(()) };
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
        let model = Arc::clone(state.model());
        model.warnings().iter().for_each(|warning| log::warn!("{warning}"));
        self.loader.accept(&model);
        Ok(())
    }

    pub(super) fn ui(&mut self, ui: &mut Ui) {
        let context = &ui.ctx().clone();
        let panel = *self.panel.get_or_insert(ui.available_width() >= ROOM_FOR_PANEL);
        self.take_input(context);
        let mut actions = Vec::new();
        bars::top(ui, &mut self.tab, &mut actions);
        let name = self.model_name();
        match (self.tab, &mut self.state) {
            (Tab::Model, Some(state)) => {
                state.advance(ui.input(|input| input.time));
                bars::bottom(ui, &name, state, self.loader.progress());
                if self.panel.unwrap_or(panel) {
                    panel::show(ui, state, &mut actions);
                }
                let area = ui.available_rect_before_wrap();
                let snapshot = self.snapshot.insert(self.stage.show(ui, state, &mut self.drawing));
                self.inspector.show(context, state, snapshot);
                bars::notice(ui, area, state);
                if state.playback.playing {
                    context.request_repaint_after(PLAYING_PAUSE);
                }
                self.help = self.help && help::show(context);
            }
            (Tab::Model, None) => {
                CentralPanel::default().frame(Frame::new().fill(theme::BAR)).show(ui, |ui| {
                    ui.add_space(0.45 * ui.available_height());
                    ui.vertical_centered(|ui| {
                        self.loader.progress().map(|(path, share)| bars::progress(ui, path, share))
                    });
                });
            }
            (Tab::Planar, _) => self.planar.ui(ui),
            (Tab::Color, _) => self.color.ui(ui),
        }
        for action in actions {
            self.act(context, action);
            context.request_repaint();
        }
        self.finish_frame(context);
    }

    fn take_input(&mut self, context: &Context) {
        // Keys belong to a field or a list while the user is in one.
        let busy =
            context.egui_wants_keyboard_input() || context.any_popup_open() || self.dialog.typing();
        let (events, dropped) =
            context.input(|input| (input.events.clone(), input.raw.dropped_files.clone()));
        for action in events.iter().filter_map(Action::of_event) {
            let selecting = action == Action::CopyCommand && has_selected_text(context);
            let free =
                !busy && !selecting && (self.tab == Tab::Model || action == Action::Fullscreen);
            if free || action == Action::Quit {
                self.act(context, action);
            }
        }
        if let Some(file) = dropped.last() {
            self.tab = Tab::Model;
            self.use_file(Purpose::OpenModel, file.path());
        }
    }

    fn finish_frame(&mut self, context: &Context) {
        if let Some((purpose, path)) = self.dialog.show(context) {
            self.use_file(purpose, &path);
        }
        if self.screenshot_wanted
            && let Some(outcome) = self.screenshot()
        {
            self.screenshot_wanted = false;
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

    fn act(&mut self, context: &Context, action: Action) {
        let model = self.model_path().to_owned();
        let unless = |done: bool, excuse: &str| (!done).then(|| excuse.to_owned());
        match action {
            Action::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Action::Fullscreen => {
                let full = context.input(|input| input.viewport().fullscreen) == Some(true);
                context.send_viewport_cmd(ViewportCommand::Fullscreen(!full));
            }
            _ if !self.ready() => {}
            Action::Help => self.help ^= true,
            Action::Dismiss if self.help => self.help = false,
            Action::Panel => self.panel = self.panel.map(|shown| !shown),
            Action::Open => self.dialog.ask(Purpose::OpenModel, &model),
            Action::LoadView => self.dialog.ask(Purpose::LoadView, &model),
            Action::SaveView => self.dialog.ask(Purpose::SaveView, &model),
            Action::SaveKeyFrames => self.dialog.ask(Purpose::SaveKeyFrames, &model),
            Action::Step(by) => {
                let stepped = self.loader.step(by > 0);
                self.report(
                    stepped
                        .map(|done| unless(done, "There is no other model in a folder to go to")),
                );
            }
            Action::Reload => {
                let started = self.loader.reload();
                self.report(
                    started.map(|done| unless(done, "This model has no file to read again")),
                );
            }
            Action::Screenshot => self.screenshot_wanted = true,
            Action::CopyCommand => {
                let Some(command) = self.command() else { return };
                // For where there is no clipboard. Nobody may be reading.
                let _ = writeln!(std::io::stdout(), "{command}");
                context.copy_text(command);
                self.report(Ok(Some("Copied the command that draws this view".to_owned())));
            }
            _ => self.state.iter_mut().for_each(|state| state.apply(action)),
        }
    }

    /// The `render` line that gives the bytes of the single, or the right, picture.
    pub(super) fn command(&self) -> Option<String> {
        let state = self.state.as_ref()?;
        let file =
            self.loader.path().map(|path| std::path::absolute(path).unwrap_or(path.to_owned()));
        let file = file.or((self.origin == "stdin").then(|| "-".into()));
        let mut others = Vec::new();
        if !state.lineup.backend.is_exact() {
            others.extend(["--backend".to_owned(), state.lineup.backend.to_string()]);
        }
        let crease_angle = self.loader.options().crease_angle;
        if crease_angle != LoadOptions::DEFAULT_CREASE_ANGLE {
            others.extend(["--crease-angle".to_owned(), crease_angle.to_string()]);
        }
        Some(state.scene().render_command(file.as_deref(), &others))
    }

    /// `None` while the picture is still being drawn.
    fn screenshot(&self) -> Option<Result<PathBuf>> {
        let snapshot = self.snapshot.as_ref()?;
        if let Some(failure) = snapshot.failure() {
            return Some(Err(Error::Invalid(format!("there is no picture to save: {failure}"))));
        }
        let playing = self.state.as_ref()?.playback.playing;
        let drawn = if playing { snapshot.matched() } else { snapshot.current() }?.last()?;
        let path = files::screenshot_path(&self.screenshot_folder, self.model_path());
        Some(drawn.picture.save_png(&path).map(|()| std::path::absolute(&path).unwrap_or(path)))
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: &Path) {
        let Some(state) = &mut self.state else { return };
        let saved = |()| Some(format!("Saved {}", path.display()));
        let outcome = match purpose {
            Purpose::OpenModel if !files::is_view(path) => self.loader.open(path).map(|()| None),
            Purpose::OpenModel | Purpose::LoadView => Animation::load(path).and_then(|animation| {
                state.load_view(animation).map_err(|cause| Error::file(path, cause))?;
                Ok(Some(format!("Loaded {}", path.display())))
            }),
            Purpose::SaveView => state.scene().save(path).map(saved),
            Purpose::SaveKeyFrames => {
                state.playback.keys().map_or(Ok(None), |keys| keys.save(path).map(saved))
            }
        };
        self.report(outcome);
    }

    fn report(&mut self, outcome: Result<Option<String>>) {
        match (&mut self.state, outcome) {
            (Some(state), Ok(Some(news))) => state.tell(news),
            (Some(state), Err(problem)) => state.complain(problem),
            _ => {}
        }
    }
}

fn has_selected_text(context: &Context) -> bool {
    context.plugin::<egui::text_selection::LabelSelectionState>().lock().has_selection()
}
