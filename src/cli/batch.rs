//! `render` to a folder: one picture of each of many models.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::Context;
use rustc_hash::FxHashSet;

use super::console::{self, Progress};
use super::files;
use super::flags::warn_about;
use super::idle::Idle;
use crate::output::guard::{self, note_model};
use crate::output::{Pending, note_input};
use crate::request::DrawFlags;
use crate::{Model, Renderer, Scene};

/// So much of a model that cannot be read, and of each of its libraries, is searched for names.
const SEARCHED_BYTES: u64 = 64 << 20;

pub(super) struct Batch<'a> {
    flags: &'a DrawFlags,
    scene: &'a Scene,
    renderer: Renderer,
    /// The models of `--with`, which are in every picture.
    added: Vec<Model>,
    /// A file that is in a picture's way may be the texture of a model still to come, so that
    /// picture waits until all are read: its model's index, and where it belongs.
    held: Vec<(usize, PathBuf, Pending)>,
    /// The models that could not be read.
    unread: Vec<PathBuf>,
    /// The flags that no picture so far has used.
    pub idle: Option<Idle>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(
        flags: &'a DrawFlags,
        scene: &'a Scene,
        models: &[PathBuf],
    ) -> anyhow::Result<Self> {
        models.iter().for_each(|model| note_model(model));
        flags.load.check_piped(models.iter().map(PathBuf::as_path))?;
        let added = flags.load.added()?;
        let (held, unread, idle) = Default::default();
        Ok(Self { flags, scene, renderer: flags.renderer()?, added, held, unread, idle })
    }

    /// Goes on past a model that fails, and gives the names of all such.
    pub(super) fn run(&mut self, models: &[Option<&Path>], folder: &Path) -> Vec<String> {
        let shape_name = self.flags.load.shape.map(|shape| Path::new(shape.kind.name()));
        let progress = Progress::new("Rendering", models.len() as u64);
        let (mut taken, mut failed) = (FxHashSet::default(), Vec::new());
        let mut check = |index: usize, result: anyhow::Result<()>| {
            if let Err(error) = result {
                progress.suspend(|| console::error(&error));
                let model = models[index].unwrap_or(Path::new("the built-in model"));
                failed.push(model.display().to_string());
            }
        };
        for (index, &path) in models.iter().enumerate() {
            progress.set(index as u64);
            let output = folder.join(picture_name(path.or(shape_name), &mut taken));
            check(index, self.draw((index, path), output, &progress));
        }
        if !self.held.is_empty() {
            for model in &self.unread {
                note_named_files(model, self.held.iter().map(|(_, output, _)| output.as_path()));
            }
        }
        for (index, _, picture) in self.held.drain(..) {
            check(index, picture.finish().map_err(Into::into));
        }
        failed
    }

    fn draw(
        &mut self,
        (index, path): (usize, Option<&Path>),
        output: PathBuf,
        progress: &Progress,
    ) -> anyhow::Result<()> {
        let mut model = match self.flags.load.shape {
            Some(shape) => Model::from_shape(shape)?,
            None => files::read_model(path, &self.flags.load.options())
                .inspect_err(|_| self.unread.extend(path.map(Path::to_owned)))?,
        };
        progress.suspend(|| warn_about(&model));
        guard::check(&output)?;
        let name = || path.unwrap_or(&output).display().to_string();
        if !self.added.is_empty() {
            model = Model::merge([&model].into_iter().chain(&self.added)).with_context(name)?;
        }
        let picture = self.renderer.render(&model, self.scene).with_context(name)?;
        let idle = Idle::in_pictures(&model, [self.scene]);
        self.idle = self.idle.take().into_iter().chain([idle]).reduce(Idle::and);

        let pending = Pending::fill(&output, |file| picture.write_png(file))?;
        if !output.exists() {
            return Ok(pending.finish()?);
        }
        self.held.push((index, output, pending));
        Ok(())
    }
}

/// The model's name with `.png`, and a number if an earlier picture has that name.
fn picture_name(model: Option<&Path>, taken: &mut FxHashSet<String>) -> String {
    let stem = model.filter(|path| !files::is_piped(path)).and_then(Path::file_stem);
    let stem = stem.map_or("model".into(), |stem| stem.to_string_lossy());
    let mut name = format!("{stem}.png");
    // Some file systems ignore letter case.
    for number in 2u64.. {
        if taken.insert(name.to_lowercase()) {
            break;
        }
        name = format!("{stem}-{number}.png");
    }
    name
}

/// A broken model's reader may stop before it comes to the textures. So this takes for an input
/// each of `pictures` whose name is in the model's text, or in that of its material libraries.
fn note_named_files<'a>(model: &Path, pictures: impl Iterator<Item = &'a Path>) {
    let read = |path: &Path| {
        let mut bytes = Vec::new();
        // A pipe would never end, and what cannot be read names nothing.
        if path.is_file() {
            let _ = File::open(path).and_then(|it| it.take(SEARCHED_BYTES).read_to_end(&mut bytes));
        }
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let fold = |text: &str| text.to_lowercase().replace("%20", " ").replace('_', " ");
    let own = read(model);
    let lists = own.lines().filter_map(|line| line.trim().strip_prefix("mtllib"));
    let names = lists.flat_map(|list| list.split_whitespace().chain([list.trim()]));
    let mut libraries: FxHashSet<_> = names.map(|name| model.with_file_name(name)).collect();
    libraries.insert(model.with_extension("mtl"));
    let texts: Vec<_> =
        libraries.iter().map(|path| fold(&read(path))).chain([fold(&own)]).collect();
    for picture in pictures {
        let name = fold(&picture.file_name().unwrap_or_default().to_string_lossy());
        let is_in = |text: &String| {
            text.match_indices(&name).any(|(at, _)| !text[..at].ends_with(char::is_alphanumeric))
        };
        if texts.iter().any(is_in) {
            note_input(picture);
        }
    }
}
