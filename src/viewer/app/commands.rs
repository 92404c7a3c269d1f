//! Carries out the actions that touch files or the window, and hands the rest to the state.

use std::io::Write;
use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use super::App;
use crate::environment::Prefiltered;
use crate::scene::{Animation, EnvironmentSource, Visibility};
use crate::viewer::action::Action;
use crate::viewer::bars::Tab;
use crate::viewer::files::{self, Purpose};
use crate::{Error, LoadOptions, Result};

impl App {
    pub(super) fn act(&mut self, context: &Context, action: Action) {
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
            Action::Panel => {
                self.panel = Some(!self.shows_panel(context));
                self.remembered.note_panel(self.shows_panel(context));
            }
            Action::OpenRecent(place) => {
                if let Some(path) = self.remembered.recent().get(place).cloned() {
                    self.use_file(Purpose::OpenModel, &path);
                }
            }
            Action::Open => self.dialog.ask(Purpose::OpenModel, &model),
            Action::AddModel => self.dialog.ask(Purpose::AddModel, &model),
            Action::OpenPanorama => self.dialog.ask(Purpose::OpenPanorama, &model),
            Action::LoadView => self.dialog.ask(Purpose::LoadView, &model),
            Action::SaveView => self.dialog.ask(Purpose::SaveView, &model),
            Action::SaveKeyFrames => self.dialog.ask(Purpose::SaveKeyFrames, &model),
            Action::SaveFigure => self.dialog.ask(Purpose::SaveFigure, self.planar.name().as_ref()),
            Action::Shape(shape) => {
                let with = self.loader.shape().map(|_| self.loader.added().to_vec());
                self.loader.open_shape(shape, with.unwrap_or_default());
            }
            Action::Step(by) => {
                let stepped = self.loader.step(by > 0);
                self.report(stepped.map(|done| unless(done, "There is no other model to go to")));
            }
            Action::Reload => {
                let started = self.loader.reload();
                self.report(Ok(unless(started, "This model has no file to read again")));
            }
            Action::Screenshot => {
                (self.screenshot_wanted, self.drawing.needs_picture) = (true, true)
            }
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
    fn command(&self) -> Option<String> {
        let state = self.state.as_ref()?;
        let file =
            self.loader.path().map(|path| std::path::absolute(path).unwrap_or(path.to_owned()));
        let file = file.or((self.origin == "stdin").then(|| "-".into()));
        let (file, mut others) = match self.loader.shape() {
            Some(shape) => (None, vec!["--shape".to_owned(), shape.to_string()]),
            None => (file, Vec::new()),
        };
        let watched = self.steps.scene().filter(|_| self.tab == Tab::Steps);
        let is_z_buffer = state.scene_in(1).visibility == Visibility::ZBuffer;
        for path in self.loader.added() {
            let path = std::path::absolute(path).unwrap_or(path.clone());
            others.extend(["--with".to_owned(), path.display().to_string()]);
        }
        if watched.is_none() && is_z_buffer && !state.lineup.backend().is_exact() {
            others.extend(["--backend".to_owned(), state.lineup.backend().to_string()]);
        }
        let crease_angle = self.loader.options().crease_angle;
        if crease_angle != LoadOptions::DEFAULT_CREASE_ANGLE {
            others.extend(["--crease-angle".to_owned(), crease_angle.to_string()]);
        }
        Some(watched.unwrap_or(state.scene_in(1)).render_command(file.as_deref(), &others))
    }

    /// `None` while the picture is still being drawn.
    pub(super) fn screenshot(&self) -> Option<Result<PathBuf>> {
        let snapshot = self.snapshot.as_ref()?;
        if let Some(failure) = snapshot.failure() {
            return Some(Err(Error::Invalid(format!("there is no picture to save: {failure}"))));
        }
        let playing = self.state.as_ref()?.playback.playing;
        let drawn = if playing { snapshot.matched() } else { snapshot.current() }?.last();
        let drawn = drawn.filter(|drawn| drawn.subject.preview.is_none())?;
        let path = files::screenshot_path(&self.screenshot_folder, self.model_path());
        let saved = drawn.picture.as_ref()?.save_png(&path);
        Some(saved.map(|()| std::path::absolute(&path).unwrap_or(path)))
    }

    pub fn use_file(&mut self, purpose: Purpose, path: &Path) {
        let Some(state) = &mut self.state else { return };
        let saved = |()| Some(format!("Saved {}", path.display()));
        let is_panorama =
            purpose == Purpose::OpenModel && files::has_extension(path, &["hdr", "exr"]);
        let outcome = match if is_panorama { Purpose::OpenPanorama } else { purpose } {
            Purpose::OpenPanorama => Prefiltered::load(path).map(|_| {
                let source = EnvironmentSource::File(path.to_owned());
                state.set(|scene| {
                    (scene.environment.source, scene.environment.visible) = (source, true)
                });
                None
            }),
            Purpose::OpenModel if !files::is_view(path) => {
                self.loader.open(&[path.to_owned()], Vec::new()).map(|()| None)
            }
            Purpose::OpenModel | Purpose::LoadView => Animation::load(path).and_then(|animation| {
                state.load_view(animation).map_err(|cause| Error::file(path, cause))?;
                self.remembered.rebase(state);
                Ok(Some(format!("Loaded {}", path.display())))
            }),
            Purpose::AddModel => {
                self.loader.add(state.model(), [path.to_owned()]);
                Ok(None)
            }
            Purpose::SaveFigure => self.planar.save_figure(path).map(saved),
            Purpose::SaveView => state.scene().save(path).map(saved),
            Purpose::SaveKeyFrames => {
                state.playback.keys().map_or(Ok(None), |keys| keys.save(path).map(saved))
            }
        };
        self.report(outcome);
    }

    pub(super) fn report(&mut self, outcome: Result<Option<String>>) {
        match (&mut self.state, outcome) {
            (Some(state), Ok(Some(news))) => state.tell(news),
            (Some(state), Err(problem)) => state.complain(problem),
            _ => {}
        }
    }
}
