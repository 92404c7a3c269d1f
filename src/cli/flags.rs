//! What commands do with the flags for a picture: read the model, make a renderer, and warn.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::{self, Progress};
use super::files;
use super::given::Given;
use super::idle::Idle;
use crate::request::{DrawFlags, LoadFlags};
use crate::scene::{Animation, Camera, Light, Reflectance, View};
use crate::{Backend, Error, Model, Renderer, Scene};

impl LoadFlags {
    /// The same flags for a model that is only drawn in this scene, which may spare reading some maps.
    pub(super) fn only_for(&self, scene: &Scene) -> Self {
        let mut flags = self.clone();
        flags.classic_only = scene.reflectance != Reflectance::Pbr && !scene.names_environment();
        flags
    }

    /// Reads a file, standard input for `-`, or the built-in model; and then those of `--with`.
    pub(super) fn model(&self, path: Option<&Path>) -> anyhow::Result<Model> {
        self.check_shape(path.is_some())?;
        if self.with.is_empty() {
            return self.one_model(path);
        }
        self.check_piped(path)?;
        let own = self.one_model(path)?;
        Ok(Model::merge([&own].into_iter().chain(&self.added()?))?)
    }

    /// Reads the models of `--with`.
    pub(super) fn added(&self) -> anyhow::Result<Vec<Model>> {
        self.with.iter().map(|path| self.one_model(Some(path))).collect()
    }

    /// Fails if more than one of these models and those of `--with` is standard input.
    pub(super) fn check_piped<'a>(
        &'a self,
        models: impl IntoIterator<Item = &'a Path>,
    ) -> anyhow::Result<()> {
        let paths = self.with.iter().map(PathBuf::as_path).chain(models);
        let piped = paths.filter(|path| files::is_piped(path)).count();
        ensure!(piped <= 1, "`-` is given {piped} times, but standard input holds one model");
        Ok(())
    }

    /// Reads one model, and prints its warnings.
    pub(super) fn one_model(&self, path: Option<&Path>) -> anyhow::Result<Model> {
        if let (None, Some(shape)) = (path, self.shape) {
            return Ok(Model::from_shape(shape)?);
        }
        let model = {
            let progress = Progress::new("Reading", 100);
            let options = self.options().progress(move |done| progress.set((done * 100.0) as u64));
            files::read_model(path, &options)?
        };
        warn_about(&model);
        Ok(model)
    }
}

pub(super) fn warn_about(model: &Model) {
    model.warnings().iter().for_each(console::warn);
}

impl DrawFlags {
    pub(super) fn renderer(&self) -> anyhow::Result<Renderer> {
        Ok(self.renderer_of(self.backend())?)
    }

    pub(super) fn renderer_of(&self, backend: Backend) -> crate::Result<Renderer> {
        let threads = self.threads.filter(|_| backend == Backend::Cpu);
        let threads = threads.map(|count| format!(" on {} threads", count.0)).unwrap_or_default();
        log::debug!("drawing with {backend}{threads}");
        Renderer::with_threads(backend, self.threads())
    }

    /// Warns of the flags that other flags overrule, and of those that `idle` lists.
    pub(super) fn warn(&self, given: &Given, idle: Idle) {
        let is_overruled = self.saved.is_none() && self.overrules_view();
        given.warn_of(idle.when(is_overruled, "view", "--azimuth and --elevation take its place"));
        for light in self.arguments.all::<Light>("light").filter(|_| given.has("light")) {
            for setting in light.changed_settings().filter(|it| it.why_idle(&light).is_some()) {
                let (setting, kind) = (setting.flag.name, light.kind);
                console::warn(format_args!(
                    "in --light, {setting}= has no effect on a {kind} light"
                ));
            }
        }
    }

    /// Whether other flags replace all that `--view` sets in the default camera.
    fn overrules_view(&self) -> bool {
        let given = &self.arguments;
        let rest = |view| {
            let mut camera = Camera::default();
            camera.set_view(view);
            let projection = given.get("projection").unwrap_or(camera.projection);
            (projection, given.get("shift").unwrap_or(camera.shift))
        };
        let has_angles = given.has("azimuth") && given.has("elevation");
        has_angles && given.get("view").is_some_and(|view| rest(view) == rest(View::Front))
    }

    /// The flags that are idle on these back ends, whatever the scene.
    pub(super) fn idle(&self, backends: &[Backend], has_model: bool) -> Idle {
        let reads_no_file = !has_model && self.load.with.is_empty();
        let why = "a shape and the built-in model bring their own normals";
        Idle::on(backends).when(reads_no_file, "crease-angle", why)
    }

    /// The saved key frames, if there are two or more, each as the flags change it.
    pub(super) fn animation(&self) -> anyhow::Result<Option<Animation>> {
        let Some(path) = &self.saved else { return Ok(None) };
        let mut keys = Animation::load(path)?.keys().to_vec();
        for key in &mut keys {
            key.scene.apply(&self.arguments, true)?;
        }
        Ok((keys.len() > 1).then(|| Animation::new(keys)).transpose()?)
    }
}

/// Parses a back end by its name, and lists them all in the help and in completions.
pub(super) fn backend_parser() -> impl TypedValueParser<Value = Backend> {
    let names = Backend::ALL.iter().map(|backend| backend.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Backend>())
}

/// Parses `X,Y`: a pixel, counted from the top left.
pub(super) fn parse_pixel(text: &str) -> Result<[u32; 2], Error> {
    let pixel =
        text.split_once(',').and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()));
    pixel
        .map(Into::into)
        .ok_or_else(|| Error::Invalid("use X,Y in whole pixels, such as 640,360".into()))
}

/// Fails if the pixel lies outside the scene's picture.
pub(super) fn check_pixel([x, y]: [u32; 2], scene: &Scene) -> anyhow::Result<()> {
    let [width, height] = scene.size;
    ensure!(
        x < width && y < height,
        "pixel {x},{y} is outside the picture, which runs from 0,0 to {},{}",
        width - 1,
        height - 1
    );
    Ok(())
}
