//! Hands the flags for a picture to the Python binding, which takes each as a keyword. Nothing here
//! is part of the library's API.

use std::path::Path;

use crate::options::Arguments;
use crate::options::checks::require;
pub use crate::options::{Flag, Kind, Value};
pub use crate::request::flags;
use crate::request::{DrawFlags, LoadFlags, check_value, flags_of};
use crate::{LoadOptions, Model, Renderer, Result, Scene};

/// Whether the flag says how a model is read, and not how it is drawn.
pub fn is_for_loading(flag: &Flag) -> bool {
    flags_of::<LoadFlags>().iter().any(|loading| loading.name == flag.name)
}

/// What some flags ask for.
pub struct Settings(DrawFlags);

impl Settings {
    /// Takes flags with their values, in order, and refuses what the command line would.
    pub fn new(given: Vec<(&'static Flag, Value)>) -> Result<Self> {
        for (place, (flag, value)) in given.iter().enumerate() {
            let Flag { name, choices, .. } = flag;
            require(flag.offers(value), || {
                let choices = choices.join(", ");
                format!("invalid value '{value}' for '--{name}' [possible values: {choices}]")
            })?;
            check_value(flag, value)?;
            for (earlier, _) in &given[..place] {
                let clash =
                    earlier.conflicts.contains(name) || flag.conflicts.contains(&earlier.name);
                require(!clash, || {
                    format!("the argument '--{}' cannot be used with '--{name}'", earlier.name)
                })?;
            }
        }
        let named = given.into_iter().map(|(flag, value)| (flag.name, value));
        DrawFlags::new(Arguments(named.collect())).map(Self)
    }

    /// The scene that `render` would draw.
    pub fn scene(&self) -> Result<Scene> {
        self.0.scene(Scene::default())
    }

    /// The renderer that `render` would use.
    pub fn renderer(&self) -> Result<Renderer> {
        Renderer::with_threads(self.0.backend(), self.0.threads())
    }

    /// How a model is read.
    pub fn load_options(&self) -> LoadOptions {
        self.0.load.options()
    }

    /// Reads the file, or else makes the shape or the built-in model.
    pub fn model(&self, path: Option<&Path>) -> Result<Model> {
        self.0.load.check_shape(path.is_some())?;
        match (path, self.0.load.shape) {
            (Some(path), _) => Model::load_with(path, &self.load_options()),
            (None, Some(shape)) => Model::from_shape(shape),
            (None, None) => Ok(Model::sample()),
        }
    }
}

/// Does what `--adapter` does, for the whole process.
#[cfg(feature = "gpu")]
pub fn choose_adapter(wish: &str) -> Result<()> {
    crate::device::adapters::choose(wish)
}
