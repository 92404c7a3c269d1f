//! What a reader has at hand: the file's name, its side files, its textures and its warnings.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::draft::Up;
use super::images::{Alpha, Images, LoadedTexture, Source};
use super::text::quoted_bytes;
use super::unreadable;
use crate::Error;
use crate::model::input::limits::IMAGE_BYTES;
use crate::model::input::names::quoted;
use crate::model::input::side_files::SideFiles;
use crate::model::input::warnings::Warnings;
use crate::model::{LoadOptions, Resolver};

/// All that one load gathers beside its geometry.
pub(in crate::model) struct Context<'a> {
    pub path: &'a Path,
    pub options: &'a LoadOptions,
    pub warnings: Warnings,
    pub side_files: SideFiles,
    pub images: Images,
    /// From the table's row for the file's format.
    pub up: Up,
    /// What a length of 1 is, where the file or its format says so.
    pub length_unit: Option<&'static str>,
    /// A file within the archive at `path` that the caller has named, until it is found.
    pub wanted: Option<&'a Path>,
}

impl<'a> Context<'a> {
    pub(in crate::model) fn new(path: &'a Path, options: &'a LoadOptions) -> Self {
        let (warnings, images, up, length_unit, wanted) = Default::default();
        let side_files = SideFiles::new(options.resolver.clone());
        Self { path, options, warnings, side_files, images, up, length_unit, wanted }
    }

    /// Runs `read` for a file at `path` within an archive, whose side files are `files`.
    pub(super) fn within<T>(
        &mut self,
        path: &Path,
        files: Arc<dyn Resolver>,
        read: impl FnOnce(&mut Context) -> T,
    ) -> T {
        let mut inner = Context::new(path, self.options);
        inner.side_files = SideFiles::new(Some(files));
        inner.warnings = std::mem::take(&mut self.warnings);
        let outcome = read(&mut inner);
        let Context {
            warnings,
            images,
            up,
            length_unit,
            path: _,
            options: _,
            side_files: _,
            wanted: _,
        } = inner;
        (self.warnings, self.images, self.up, self.length_unit) =
            (warnings, images, up, length_unit);
        outcome
    }

    pub(in crate::model) fn error(&self, message: impl ToString) -> Error {
        Error::file(self.path, message)
    }

    pub(in crate::model) fn warn(&mut self, message: impl Display) {
        self.warnings.warn(self.path, message);
    }

    pub(super) fn warn_at(&mut self, line: u64, message: impl Display) {
        self.warnings.warn_at(self.path, line, message);
    }

    pub(super) fn error_at(&self, line: u64, message: impl ToString) -> Error {
        Error::at_line(self.path, line, message)
    }

    /// Adds a feature to the one warning that says "is drawn without its ...".
    pub(super) fn undrawn(&mut self, feature: &str) {
        self.warnings.undrawn(feature);
    }

    pub(super) fn unreadable(&self, cause: io::Error) -> Error {
        unreadable(self.path, cause)
    }

    /// Runs `make` so that the images it asks for are decoded in parallel. It runs twice: first it
    /// gets no texture, which only lists them, and its warnings and result are dropped.
    pub(super) fn with_textures<T>(&mut self, make: impl Fn(&mut Self) -> T) -> T {
        let warnings = std::mem::take(&mut self.warnings);
        self.images.start_listing();
        make(self);
        self.warnings = warnings;
        self.images.decode_listed();
        make(self)
    }

    /// The texture that the model's own file calls `name`, or a warning.
    pub(super) fn named_texture(&mut self, name: &[u8], alpha: Alpha) -> Option<LoadedTexture> {
        let found = self.side_files.find(name, &[self.path]);
        let warn = |missing| self.warn(format!("texture {} {missing}", quoted_bytes(name)));
        let path = found.map_err(warn).ok()?;
        self.texture(&path, alpha)
    }

    /// The texture in the image file at `path`, or a warning.
    pub(super) fn texture(&mut self, path: &Path, alpha: Alpha) -> Option<LoadedTexture> {
        let name = quoted(&path.file_name().unwrap_or_default().to_string_lossy());
        let tell = |what| self.warnings.warn(self.path, format!("texture {name} {what}"));
        let bytes = || self.side_files.read(path, IMAGE_BYTES);
        self.images.add(Source::File(path.to_owned()), alpha, bytes, tell)
    }
}
