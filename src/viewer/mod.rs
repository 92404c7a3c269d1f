//! The window.
//!
//! Only `event_loop` and `screen` know that there is one. All else takes egui's plain input and
//! gives its plain output, so it runs in tests without a display.

mod action;
mod app;
mod background;
mod bars;
mod choosers;
mod color_tab;
mod drawing;
mod event_loop;
mod files;
mod fonts;
mod help;
mod inspector;
mod panel;
mod picture_area;
mod planar_tab;
mod preferences;
mod screen;
mod state;
mod steps_tab;
#[cfg(test)]
mod tests;
mod theme;
mod transport;
mod widgets;

use std::path::PathBuf;

pub(crate) use event_loop::run;
pub(crate) use preferences::Preferences;

use crate::scene::Animation;
use crate::{Backend, LoadOptions, Model, Scene};

/// The model that the window opens with.
pub(crate) enum Source {
    /// The built-in model, shown side by side.
    Sample,
    /// Model files, or folders of them, to step through. The first that can be read is shown.
    Paths(Vec<PathBuf>),
    Shape(crate::Shape),
    /// What was read from standard input.
    Piped(Box<Model>),
}

/// What the command line asks of the window.
pub(crate) struct Launch {
    pub source: Source,
    /// More models for the same picture.
    pub with: Vec<PathBuf>,
    pub load_options: LoadOptions,
    /// Shown as it is, so the caller turns on the grid and the axes.
    pub scene: Scene,
    pub backend: Backend,
    /// If not, the single view starts with `cpu` on a software adapter.
    pub backend_given: bool,
    /// Whether to size the window so that the picture has `scene.size`.
    pub size_given: bool,
    /// Of the `cpu` back end; 0 means one for each core.
    pub threads: usize,
    /// Key frames, which start to play at once.
    pub animation: Option<Animation>,
    pub preferences: Preferences,
}
