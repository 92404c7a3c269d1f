//! Saved views and key frames: one JSON format, which holds only what differs.
//!
//! `scene` differs from the default scene, and each key's `scene` from the key before it. Objects
//! are merged name by name; all else is replaced, and `null` stands for the default.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Map, Value, json};

use super::lenient::{Nulls, strict};
use super::{Animation, Key, Scene};
use crate::output::write_whole;
use crate::{Error, Result};

const VERSION: u64 = 1;
const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(Deserialize)]
#[serde(expecting = "a saved view, which begins with {\"rasterscope\": 1")]
struct Header {
    rasterscope: Option<u64>,
}

/// Read once with `S = Scene`, for errors that have a line, and once as plain values to merge.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents<S> {
    #[serde(rename = "rasterscope")]
    _version: IgnoredAny,
    scene: Option<S>,
    keys: Option<Vec<StoredKey<S>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredKey<S> {
    time: f64,
    ease: Option<bool>,
    scene: Option<S>,
}

impl Scene {
    /// Reads a saved view. Of a file with key frames, it gives the first.
    ///
    /// # Errors
    /// If the file cannot be read, is not a valid view, or comes from a newer version.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Animation::load(path)?.keys()[0].scene.clone())
    }

    /// Saves the view as a small JSON file, whole or not at all.
    ///
    /// # Errors
    /// If the scene is not valid, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.validate()?;
        let scene = changes(&Self::default().to_value(), self.to_value());
        write(path.as_ref(), &json!({ "rasterscope": VERSION, "scene": scene }))
    }

    pub(super) fn to_value(&self) -> Value {
        json!(self)
    }
}

impl Animation {
    /// Reads key frames. A saved view counts as one key frame.
    ///
    /// # Errors
    /// If the file cannot be read, is not valid, or comes from a newer version.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = read(path)?;
        let (text, without_nulls) = (strict(&text, Nulls::Keep), strict(&text, Nulls::Drop));
        parse::<IgnoredAny>(path, &text, "not valid JSON: ")?;
        check_version(path, parse::<Header>(path, &text, "")?.rasterscope)?;
        let Contents { scene, keys, .. } = parse::<Contents<Scene>>(path, &without_nulls, "")?;
        let changes = keys.into_iter().flatten().filter_map(|key| key.scene);
        scene.into_iter().chain(changes).for_each(|scene| scene.environment.source.note_input());
        let Contents { scene, keys, .. } = parse::<Contents<Value>>(path, &text, "")?;

        let mut state = Scene::default().to_value();
        merge(&mut state, scene.unwrap_or(json!({})));
        let stored = keys.unwrap_or(vec![StoredKey { time: 0.0, ease: None, scene: None }]);
        let mut keys = Vec::new();
        for StoredKey { time, ease, scene } in stored {
            merge(&mut state, scene.unwrap_or(json!({})));
            drop_nulls(&mut state);
            let scene = Scene::deserialize(&state).map_err(|cause| Error::file(path, cause))?;
            keys.push(Key { time, ease: ease.unwrap_or(false), scene });
        }
        Self::new(keys).map_err(|cause| Error::file(path, cause))
    }

    /// Saves the key frames in the format of a saved view, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let mut before = Scene::default().to_value();
        let mut keys = Vec::new();
        for Key { time, ease, scene } in self.keys() {
            let changed = changes(&before, scene.to_value());
            keys.push(json!({ "time": time, "ease": ease, "scene": changed }));
            before = scene.to_value();
        }
        write(path.as_ref(), &json!({ "rasterscope": VERSION, "keys": keys }))
    }
}

fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    crate::output::note_input(path);
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::io(path, "read", cause))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::file(path, "is over 16 MiB, which is too large for a saved view"));
    }
    // Editors on Windows may add a byte-order mark, or save as UTF-16.
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// `kind` goes before the message of an error.
fn parse<T: DeserializeOwned>(path: &Path, text: &str, kind: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|cause| {
        let message = cause.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(what, _)| what);
        let message: String = message.chars().filter(|c| !c.is_control()).collect();
        // This is what serde_json says of a value of another type where a choice should be.
        let is_choice = kind.is_empty() && message == "expected value";
        let message = if is_choice { "expected the name of a choice" } else { &message };
        Error::at_line(path, cause.line().max(1) as u64, format!("{kind}{message}")).because(cause)
    })
}

fn check_version(path: &Path, version: Option<u64>) -> Result<()> {
    let complaint = match version {
        Some(1..=VERSION) => return Ok(()),
        None | Some(0) => format!("is not a saved view: it lacks \"rasterscope\": {VERSION}"),
        Some(newer) => format!(
            "has format version {newer}, but this Rasterscope reads up to version {VERSION}; \
             a newer one can open it"
        ),
    };
    Err(Error::file(path, complaint))
}

#[cfg(feature = "viewer")]
impl Scene {
    /// This scene with the changes that turned `before` into `after`.
    pub(crate) fn changed_like(&self, before: &Self, after: &Self) -> Result<Self> {
        let mut value = self.to_value();
        merge(&mut value, changes(&before.to_value(), after.to_value()));
        serde_json::from_value(value).map_err(|cause| Error::Invalid(cause.to_string()))
    }

    /// The settings in which this scene differs from `other`, as a saved view would write them.
    pub(crate) fn settings_unlike(&self, other: &Self) -> Value {
        changes(&other.to_value(), self.to_value())
    }
}

fn merge(base: &mut Value, change: Value) {
    match (base, change) {
        (Value::Object(base), Value::Object(change)) => {
            for (name, value) in change {
                merge(base.entry(name).or_insert(Value::Null), value);
            }
        }
        (base, change) => *base = change,
    }
}

/// A member that is left out takes its default.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(members) => {
            members.retain(|_, member| !member.is_null());
            members.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

/// What [`merge`] needs to turn `before` into `after`.
fn changes(before: &Value, after: Value) -> Value {
    match after {
        Value::Object(after) if before.is_object() => {
            let differing = after.into_iter().filter(|(name, value)| before[name] != *value);
            let nested = differing.map(|(name, value)| (changes(&before[&name], value), name));
            nested.map(|(value, name)| (name, value)).collect::<Map<_, _>>().into()
        }
        after => after,
    }
}

fn write(path: &Path, value: &Value) -> Result<()> {
    write_whole(path, |file| writeln!(file, "{}", indented(value, "")))
}

/// As serde's pretty printer, but with a vector on one line.
fn indented(value: &Value, margin: &str) -> String {
    let inner = format!("{margin}  ");
    let block = |open, lines: Vec<String>, close| {
        format!("{open}\n{inner}{}\n{margin}{close}", lines.join(&format!(",\n{inner}")))
    };
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let line = |(name, value)| format!("\"{name}\": {}", indented(value, &inner));
            block('{', fields.iter().map(line).collect(), '}')
        }
        Value::Array(items) => {
            let lines: Vec<_> = items.iter().map(|item| indented(item, &inner)).collect();
            if items.iter().any(Value::is_object) {
                block('[', lines, ']')
            } else {
                format!("[{}]", lines.join(", "))
            }
        }
        other => other.to_string(),
    }
}
