//! The flags that every command takes if it draws a model. `scene::command` writes them.

mod camera;
mod display;
mod environment;
mod lights;
mod pose;
mod shadows;
#[cfg(all(test, feature = "viewer"))]
mod tests;
mod transforms;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::ensure;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::{self, Progress};
use super::files;
use super::given::Given;
use super::idle::Idle;
use crate::color::Color;
use crate::scene::text::parse_number;
use crate::scene::{Animation, Reflectance};
use crate::{Backend, Error, LoadOptions, Model, Renderer, Scene, Shape};

/// How a model is read.
#[derive(Args, Clone)]
#[command(about = None, long_about = None)]
pub(super) struct LoadFlags {
    /// In place of MODEL: sphere, ellipsoid, cylinder, cone, torus or ripple, cut into 3 to 1024
    /// segments (32 unless given)
    #[arg(long, value_name = "NAME[:SEGMENTS]")]
    pub shape: Option<Shape>,
    /// Where a file has no normals, edges that turn by more than this are sharp [default: 35]
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    crease_angle: Option<f64>,
    /// Adds another model, in its own coordinates; may be repeated
    #[arg(long, value_name = "MODEL")]
    pub with: Vec<PathBuf>,
    #[arg(skip)]
    classic_only: bool,
}

impl LoadFlags {
    pub(super) fn options(&self) -> LoadOptions {
        let angle = self.crease_angle.unwrap_or(LoadOptions::DEFAULT_CREASE_ANGLE);
        let mut options = LoadOptions::default().crease_angle(angle);
        options.classic_only = self.classic_only;
        options
    }

    /// The same flags for a model that is only drawn in this scene, which may spare reading some maps.
    pub(super) fn only_for(&self, scene: &Scene) -> Self {
        let classic_only = scene.reflectance != Reflectance::Pbr && !scene.names_environment();
        Self { classic_only, ..self.clone() }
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

    /// Fails if there are both a shape and a MODEL.
    pub(super) fn check_shape(&self, has_model: bool) -> anyhow::Result<()> {
        ensure!(
            self.shape.is_none() || !has_model,
            "--shape goes in place of MODEL; to draw both, name the model with --with"
        );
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

/// How a model is read and drawn. Put it last in a command, since it starts headings in the help.
#[derive(Args)]
#[command(about = None, long_about = None, next_help_heading = "Picture")]
pub(super) struct DrawFlags {
    /// What draws the picture [default: gpu in the window if there is a GPU, else cpu]
    #[arg(long, value_parser = one_of(Backend::ALL))]
    pub backend: Option<Backend>,
    /// Threads of the cpu back end [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Width and height in pixels; one number gives a square
    #[arg(long, value_name = "WxH", value_parser = parse_size, allow_hyphen_values = true)]
    pub size: Option<[u32; 2]>,
    /// Samples in each pixel; 4 smooths edges
    #[arg(long, value_name = "N", value_parser = one_of(&[1u32, 4]))]
    samples: Option<u32>,
    /// A name, hex digits, a form such as hsv(210,0.5,0.8), or transparent
    #[arg(long, value_name = "COLOR")]
    background: Option<Color>,
    /// Starts from a saved view or from key frames; other flags change it
    #[arg(long = "scene", visible_alias = "keys", value_name = "FILE")]
    pub saved: Option<PathBuf>,
    #[command(flatten)]
    pub load: LoadFlags,
    #[command(flatten)]
    camera: camera::CameraFlags,
    #[command(flatten)]
    pose: pose::PoseFlags,
    #[command(flatten)]
    display: display::DisplayFlags,
    #[command(flatten)]
    environment: environment::EnvironmentFlags,
    #[command(flatten)]
    shadows: shadows::ShadowFlags,
    #[command(flatten)]
    lights: lights::LightFlags,
    #[command(flatten)]
    transforms: transforms::TransformFlags,
}

impl DrawFlags {
    /// 0 means one for each core.
    pub(super) fn threads(&self) -> usize {
        self.threads.map_or(0, usize::from)
    }

    /// The back end that was asked for, or else `cpu`.
    pub(super) fn backend(&self) -> Backend {
        self.backend.unwrap_or(Backend::Cpu)
    }

    pub(super) fn renderer(&self) -> anyhow::Result<Renderer> {
        Ok(self.renderer_of(self.backend())?)
    }

    pub(super) fn renderer_of(&self, backend: Backend) -> crate::Result<Renderer> {
        let threads = self.threads.filter(|_| backend == Backend::Cpu);
        let threads = threads.map(|count| format!(" on {count} threads")).unwrap_or_default();
        log::debug!("drawing with {backend}{threads}");
        Renderer::with_threads(backend, self.threads())
    }

    /// Warns of the flags that other flags overrule, and of those that `idle` lists.
    pub(super) fn warn(&self, given: &Given, idle: Idle) {
        let is_overruled = self.saved.is_none() && self.camera.overrules_view();
        given.warn_of(idle.when(is_overruled, "view", "--azimuth and --elevation take its place"));
        if given.has("light") {
            self.lights.warn_of_idle_settings();
        }
    }

    /// The flags that are idle on these back ends, whatever the scene.
    pub(super) fn idle(&self, backends: &[Backend], has_model: bool) -> Idle {
        let reads_no_file = !has_model && self.load.with.is_empty();
        let why = "a shape and the built-in model bring their own normals";
        Idle::on(backends).when(reads_no_file, "crease-angle", why)
    }

    /// The saved view, or else the command's own `defaults`, as the flags change it.
    pub(super) fn scene(&self, defaults: Scene) -> anyhow::Result<Scene> {
        self.applied_to(self.saved.as_ref().map_or(Ok(defaults), Scene::load)?)
    }

    /// The saved key frames, if there are two or more, each as the flags change it.
    pub(super) fn animation(&self) -> anyhow::Result<Option<Animation>> {
        let Some(path) = &self.saved else { return Ok(None) };
        let mut keys = Animation::load(path)?.keys().to_vec();
        for key in &mut keys {
            key.scene = self.applied_to(key.scene.clone())?;
        }
        Ok((keys.len() > 1).then(|| Animation::new(keys)).transpose()?)
    }

    fn applied_to(&self, mut scene: Scene) -> anyhow::Result<Scene> {
        set(&mut scene.size, self.size);
        set(&mut scene.samples, self.samples);
        set(&mut scene.background, self.background);
        self.shadows.apply(&mut scene);
        let saved_camera = scene.camera;
        self.camera.apply(&mut scene, self.saved.is_some())?;
        scene.prefer_aimed_camera(saved_camera);
        self.pose.apply(&mut scene);
        self.display.apply(&mut scene);
        self.lights.apply(&mut scene);
        self.environment.apply(&mut scene);
        scene.transforms.extend(&self.transforms.0);
        scene.validate()?;
        Ok(scene)
    }
}

/// Replaces `field` if the flag was given.
fn set<T, V: Into<T>>(field: &mut T, flag: Option<V>) {
    if let Some(value) = flag {
        *field = value.into();
    }
}

/// Parses one of `choices` by its name, and lists them in the help and in completions.
pub(super) fn one_of<T>(choices: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Display + FromStr + Clone + Send + Sync + 'static,
    T::Err: std::error::Error + Send + Sync,
{
    let names = choices.iter().map(|choice| &*choice.to_string().leak());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

/// A value, or the word `auto`.
#[derive(Clone, Copy)]
enum OrAuto<T> {
    Auto,
    Given(T),
}

fn or_auto<T>(
    parse: fn(&str) -> Result<T, Error>,
) -> impl Fn(&str) -> Result<OrAuto<T>, Error> + Clone {
    move |text| {
        if text.eq_ignore_ascii_case("auto") {
            Ok(OrAuto::Auto)
        } else {
            parse(text).map(OrAuto::Given)
        }
    }
}

fn parse_size(text: &str) -> Result<[u32; 2], Error> {
    let (width, height) = text.split_once(['x', 'X']).unwrap_or((text, text));
    let size = width.parse().ok().zip(height.parse().ok());
    size.map(Into::into).ok_or_else(|| Error::Invalid("use WIDTHxHEIGHT, such as 1280x720".into()))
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
