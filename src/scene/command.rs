//! Writes a scene as the command that draws it.

use std::path::Path;

use super::{Look, Scene};
use crate::error::{escaped, steers};
use crate::options::{Kind, Options, Setting};

impl Scene {
    /// The `rasterscope render` line that draws this scene, to the byte, quoted for a shell.
    /// `others` are more arguments, such as `--backend` and its value.
    pub(crate) fn render_command(&self, model: Option<&Path>, others: &[String]) -> String {
        let model = model.map(|path| match path.to_string_lossy() {
            name if name.len() > 1 && name.starts_with('-') => {
                Path::new(".").join(path).display().to_string()
            }
            name => name.into_owned(),
        });
        let all = model.into_iter().chain(others.iter().cloned()).chain(self.to_arguments());
        let all: Vec<String> = all.map(|word| quoted(&word)).collect();
        format!("rasterscope render {} -o view.png", all.join(" "))
    }

    /// The arguments that turn the default scene into this one.
    pub(crate) fn to_arguments(&self) -> Vec<String> {
        // Other flags imply these when they are left out, so they are always written.
        const ALWAYS: [&str; 4] = ["size", "projection", "azimuth", "elevation"];
        let studio = self.look().filter(|&look| look == Look::Studio);
        let preset = Self::default().with(|scene| scene.set_look(studio.unwrap_or(Look::Classic)));
        let is_set = |setting: &&Setting<Self>| {
            ALWAYS.contains(&setting.flag.name) || setting.values(self) != setting.values(&preset)
        };
        let set: Vec<_> = Self::settings().iter().filter(is_set).collect();
        let mut arguments = Vec::new();
        arguments.extend(studio.iter().flat_map(|look| words("look", look.to_string())));
        for setting @ Setting { flag, .. } in &set {
            // An eye takes the place of the angles, and a file's camera that of most of the scene's.
            let is_replaced = set.iter().any(|other| {
                other.flag.conflicts.contains(&flag.name) && !other.values(self).is_empty()
            });
            for value in setting.values(self).iter().filter(|_| !is_replaced) {
                match flag.kind {
                    Kind::Switch => arguments.push(format!("--{}", flag.name)),
                    _ => arguments.extend(words(flag.name, value.to_string())),
                }
            }
        }
        let steps = self.transforms.iter().map(|step| step.to_flag());
        arguments.extend(steps.flat_map(|(name, value)| words(name, value)));
        arguments
    }
}

/// A value that begins with a dash is joined to its flag, lest it be taken for another.
fn words(flag: &str, value: String) -> Vec<String> {
    match value.starts_with('-') {
        true => vec![format!("--{flag}={value}")],
        false => vec![format!("--{flag}"), value],
    }
}

/// The word as this system's shell takes it.
fn quoted(word: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || "-_=+.,:/@".contains(c);
    if !word.is_empty() && word.chars().all(plain) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{}\"", escaped(word).replace('"', "\"\""))
    } else if word.contains(steers) {
        // The line is printed, and only this kind of quote can spell a control character.
        format!("$'{}'", word.as_bytes().escape_ascii())
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
