//! Asks for a file: through the system's dialog, or by a typed path where there is none.

use std::future::Future;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::time::{Duration, Instant};

use egui::{Context, Id, Key, Modal, TextEdit, Ui};

use super::folder::folder_of;
use crate::model::formats;
use crate::output::guard;
use crate::viewer::background::{BackgroundTask, Wake};

/// The system answers alike when it has no dialog and when the user cancels, but no user is this
/// quick.
const NEVER_SHOWN: Duration = Duration::from_millis(700);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::viewer) enum Purpose {
    OpenModel,
    AddModel,
    OpenPanorama,
    LoadView,
    SaveView,
    SaveKeyFrames,
    SaveFigure,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::OpenModel => "Open a model",
            Self::AddModel => "Add a model",
            Self::OpenPanorama => "Open a panorama",
            Self::LoadView => "Load a view or key frames",
            Self::SaveView => "Save the view",
            Self::SaveKeyFrames => "Save the key frames",
            Self::SaveFigure => "Save the figure",
        }
    }

    /// The end of the name that is suggested for a new file.
    fn suffix(self) -> Option<&'static str> {
        match self {
            Self::SaveView => Some("view.json"),
            Self::SaveKeyFrames => Some("keys.json"),
            Self::SaveFigure => Some("png"),
            Self::OpenModel | Self::AddModel | Self::OpenPanorama | Self::LoadView => None,
        }
    }
}

enum Answer {
    Chosen(PathBuf),
    /// A file that the user has agreed to replace.
    Confirmed(PathBuf),
    Cancelled,
    NoDialog,
}

struct Question {
    purpose: Purpose,
    /// The path as typed so far.
    text: String,
    typing: bool,
    /// The file that would be replaced, while the user is asked about that.
    in_the_way: Option<PathBuf>,
}

pub(in crate::viewer) struct Dialog {
    system: BackgroundTask<Answer>,
    question: Option<Question>,
}

impl Dialog {
    pub fn new(wake: Wake) -> Self {
        Self { system: BackgroundTask::new("dialog", wake), question: None }
    }

    /// Whether a question of the window's own has the keyboard.
    pub fn is_modal(&self) -> bool {
        self.question.as_ref().is_some_and(|asked| asked.typing || asked.in_the_way.is_some())
    }

    /// Starts beside `model`. Does nothing while another question is open.
    pub fn ask(&mut self, purpose: Purpose, model: &Path) {
        if self.question.is_some() {
            return;
        }
        let folder = folder_of(model);
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        let stem = model.file_stem().unwrap_or_default().to_string_lossy();
        let name = purpose.suffix().map(|suffix| format!("{stem}.{suffix}"));
        let text = folder.join(name.as_deref().unwrap_or_default()).display().to_string();
        self.question = Some(Question { purpose, text, typing: cfg!(test), in_the_way: None });
        // Tests must not open a dialog on the desktop that they run on.
        if cfg!(test) {
            return;
        }

        let dialog = rfd::AsyncFileDialog::new().set_title(purpose.title()).set_directory(folder);
        let dialog = if matches!(purpose, Purpose::OpenModel | Purpose::AddModel) {
            let both_cases = formats::extensions().flat_map(|e| [e.to_string(), e.to_uppercase()]);
            dialog.add_filter("Models", &both_cases.collect::<Vec<_>>())
        } else if purpose == Purpose::OpenPanorama {
            dialog.add_filter("Panoramas", &["hdr", "HDR", "exr", "EXR"])
        } else if purpose == Purpose::SaveFigure {
            dialog.add_filter("Pictures", &["png"])
        } else {
            dialog.add_filter("Views", &["json"])
        };
        // macOS wants the dialog made on this thread; any thread may wait for it.
        let chosen: Pin<Box<dyn Future<Output = _> + Send>> = match name {
            Some(name) => Box::pin(dialog.set_file_name(name).save_file()),
            None => Box::pin(dialog.pick_file()),
        };
        self.system.start(move || {
            let asked = Instant::now();
            Ok(match pollster::block_on(chosen) {
                // These systems' dialogs ask before replacing a file. A portal need not.
                Some(file) if cfg!(any(windows, target_os = "macos")) => {
                    Answer::Confirmed(file.path().to_owned())
                }
                Some(file) => Answer::Chosen(file.path().to_owned()),
                None if asked.elapsed() < NEVER_SHOWN => Answer::NoDialog,
                None => Answer::Cancelled,
            })
        });
    }

    /// Gives the file once it is chosen.
    pub fn show(&mut self, context: &Context) -> Option<(Purpose, PathBuf)> {
        let question = self.question.as_mut()?;
        let answer = match self.system.poll() {
            Some(answer) => answer.unwrap_or(Answer::NoDialog),
            None if question.in_the_way.is_some() => question.confirm(context)?,
            None if question.typing => question.prompt(context)?,
            None => return None,
        };
        context.request_repaint();
        let saving = question.purpose.suffix().is_some();
        match answer {
            // An input is refused whatever the user says, so there is nothing to ask.
            Answer::Chosen(path) if saving && path.is_file() && guard::check(&path).is_ok() => {
                question.in_the_way = Some(path);
            }
            Answer::Confirmed(path) => {
                if saving {
                    guard::consent(&path);
                }
                return Some((self.question.take()?.purpose, path));
            }
            Answer::Chosen(path) => return Some((self.question.take()?.purpose, path)),
            Answer::Cancelled => self.question = None,
            Answer::NoDialog => question.typing = true,
        }
        None
    }
}

impl Question {
    /// Enter does not agree, since it may still be held from choosing the name.
    fn confirm(&self, context: &Context) -> Option<Answer> {
        let path = self.in_the_way.as_ref()?;
        modal(context, "replace prompt", |ui| {
            ui.heading(format!("Replace {}?", path.file_name().unwrap_or_default().display()));
            ui.label(format!("{} exists already. What it holds will be lost.", path.display()));
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                let keep = ui.button("Keep it").clicked().then_some(Answer::Cancelled);
                keep.or(ui.button("Replace").clicked().then(|| Answer::Confirmed(path.clone())))
            })
            .inner
        })
    }

    fn prompt(&mut self, context: &Context) -> Option<Answer> {
        modal(context, "path prompt", |ui| {
            ui.heading(self.purpose.title());
            ui.weak("This desktop has no file dialog, so type the path.");
            ui.add(TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY))
                .request_focus();
            let path = PathBuf::from(self.text.trim());
            let verb = if self.purpose.suffix().is_some() { "Save" } else { "Open" };
            ui.horizontal(|ui| {
                if ui.button(verb).clicked() || ui.input(|input| input.key_pressed(Key::Enter)) {
                    return Some(Answer::Chosen(path));
                }
                ui.button("Cancel").clicked().then_some(Answer::Cancelled)
            })
            .inner
        })
    }
}

/// Asks a question over the window. Closing it cancels.
fn modal(
    context: &Context,
    id: &str,
    ask: impl FnOnce(&mut Ui) -> Option<Answer>,
) -> Option<Answer> {
    let modal = Modal::new(Id::unique(id)).show(context, |ui| {
        ui.set_width((context.content_rect().width() - 60.0).clamp(0.0, 460.0));
        ask(ui)
    });
    let closed = modal.should_close();
    modal.inner.or(closed.then_some(Answer::Cancelled))
}
