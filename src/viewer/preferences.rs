//! What the window remembers from one run to the next. No other command reads it.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};

use crate::color::Color;
use crate::output::{guard, write_whole};
use crate::{Error, Result, Scene};

const VERSION: u64 = 1;
const MOST_BYTES: u64 = 1 << 20;

/// What the user has not chosen is `None`, and so follows the program's defaults if those change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Choices {
    /// The latest first.
    pub recent: Vec<PathBuf>,
    /// In points.
    pub window_size: Option<[u32; 2]>,
    pub maximized: bool,
    pub panel: Option<bool>,
    pub grid: Option<bool>,
    pub axes: Option<bool>,
    pub antialiasing: Option<bool>,
    pub background: Option<Color>,
    pub walking_speed: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Contents<T> {
    version: u64,
    #[serde(flatten)]
    choices: T,
}

/// The choices, and the file that keeps them. The default has neither.
#[derive(Default)]
pub(crate) struct Preferences {
    pub(super) choices: Choices,
    path: Option<PathBuf>,
    /// Why the file could not be used.
    pub(super) warning: Option<String>,
}

impl Preferences {
    /// From the platform's folder for configuration.
    pub(crate) fn of_user() -> Self {
        let folders = etcetera::base_strategy::choose_native_strategy().ok();
        folders.map_or_else(Self::default, |folders| {
            Self::at(folders.config_dir().join("rasterscope").join("window.json"))
        })
    }

    /// A file that cannot be used is left alone, since it may be a newer version's or a slip in
    /// editing.
    pub(super) fn at(path: PathBuf) -> Self {
        match read(&path) {
            Ok(choices) => Self { choices, path: Some(path), warning: None },
            Err(problem) => {
                let warning =
                    format!("{problem}. Nothing is remembered until it is mended or deleted.");
                log::warn!("{warning}");
                Self { warning: Some(warning), ..Self::default() }
            }
        }
    }

    /// The window's default scene as the user has changed it. Flags go over this.
    pub(crate) fn applied_to(&self, mut scene: Scene) -> Scene {
        let choices = &self.choices;
        scene.grid = choices.grid.unwrap_or(scene.grid);
        scene.axes = choices.axes.unwrap_or(scene.axes);
        scene.samples = choices.antialiasing.map_or(scene.samples, |on| if on { 4 } else { 1 });
        scene.background = choices.background.unwrap_or(scene.background);
        scene
    }

    /// Changes the choices and saves them. They are read again first, as another window may have
    /// saved its own meanwhile.
    pub(super) fn update(&mut self, change: impl FnOnce(&mut Choices)) {
        let on_disk = self.path.as_deref().and_then(|path| read(path).ok());
        self.choices = on_disk.clone().unwrap_or_else(|| self.choices.clone());
        change(&mut self.choices);
        if let Some(path) =
            self.path.as_ref().filter(|_| on_disk.is_some_and(|old| old != self.choices))
            && let Err(problem) = write(path, &self.choices)
        {
            log::warn!("{problem}");
            self.path = None;
        }
    }
}

fn read(path: &Path) -> Result<Choices> {
    let unreadable = |cause| Error::io(path, "read", cause);
    match path.metadata() {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Choices::default()),
        Ok(found) if !found.is_file() => return Err(Error::file(path, "is not a file")),
        _ => {}
    }
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path).map_err(unreadable)?;
    file.take(MOST_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    let broken = |cause: serde_json::Error| {
        let message = cause.to_string();
        let what = message.rsplit_once(" at line ").map_or(&*message, |(what, _)| what);
        Error::at_line(path, cause.line().max(1) as u64, what)
    };
    let header: Contents<serde_json::Value> = serde_json::from_str(&text).map_err(broken)?;
    if header.version != VERSION {
        let version = header.version;
        let why = format!("has version {version}, but this Rasterscope reads {VERSION}");
        return Err(Error::file(path, why));
    }
    serde_json::from_str(&text).map_err(broken)
}

fn write(path: &Path, choices: &Choices) -> Result<()> {
    let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    made.map_err(|cause| Error::io(path, "written", cause))?;
    guard::consent(path);
    write_whole(path, |file| {
        serde_json::to_writer_pretty(&mut *file, &Contents { version: VERSION, choices })?;
        writeln!(file)
    })
}
