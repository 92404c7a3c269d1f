//! All that the flags of a picture ask for: a renderer, a way to read the model, and a scene. The
//! command line and Python both fill it in.

use std::path::PathBuf;
use std::sync::LazyLock;

use crate::options::checks::require;
use crate::options::heading::PICTURE;
use crate::options::{Arguments, Effect, Flag, Options, Value, notation, options};
use crate::{Backend, LoadOptions, Result, Scene, Shape};

options! {
    /// How a model is read and drawn.
    pub(crate) struct DrawFlags {
        pub backend: Option<Backend> = None,
            flag(PICTURE, "--backend BACKEND",
                "What draws the picture [default: gpu in the window if there is a GPU, else cpu]"),
            choices(Backend::ALL);
        pub threads: Option<Threads> = None,
            flag(PICTURE, "--threads N",
                "Threads of the cpu back end [default: one for each core]");
        pub saved: Option<PathBuf> = None,
            flag(PICTURE, "--scene FILE",
                "Starts from a saved view or from key frames; other flags change it"),
            alias("keys"), after("background");
        pub load: LoadFlags = LoadFlags::default(), fields(), after("scene");
        /// Those of the scene are applied later, since each command starts from its own.
        pub arguments: Arguments = Arguments::default();
    }
}

options! {
    /// How a model is read.
    #[derive(Clone)]
    pub(crate) struct LoadFlags {
        pub shape: Option<Shape> = None,
            flag(PICTURE, "--shape NAME[:SEGMENTS]",
                "In place of MODEL: sphere, ellipsoid, cylinder, cone, torus or ripple, cut into 3 \
                 to 1024 segments (32 unless given)");
        crease_angle: f64 = LoadOptions::DEFAULT_CREASE_ANGLE,
            flag(PICTURE, "--crease-angle DEG",
                "Where a file has no normals, edges that turn by more than this are sharp \
                 [default: {}]"),
            affects(Effect::Drawing);
        pub with: Vec<PathBuf> = Vec::new(),
            flag(PICTURE, "--with MODEL",
                "Adds another model, in its own coordinates; may be repeated");
        /// Spares reading the maps that only physically based shading draws.
        pub classic_only: bool = false;
    }
}

/// From 1 to 1024.
#[derive(Clone, Copy)]
pub(crate) struct Threads(pub u32);

notation!(Threads, Text, |value| value.to_count(1..=1024).map(Self), |count| Value::Text(
    count.0.to_string()
));
notation!(Backend);
notation!(Shape);

impl DrawFlags {
    pub(crate) fn new(arguments: Arguments) -> Result<Self> {
        let mut flags = Self::default();
        flags.set(&arguments)?;
        Ok(Self { arguments, ..flags })
    }

    /// 0 means one for each core.
    pub(crate) fn threads(&self) -> usize {
        self.threads.map_or(0, |count| count.0 as usize)
    }

    /// The back end that was asked for, or else `cpu`.
    pub(crate) fn backend(&self) -> Backend {
        self.backend.unwrap_or(Backend::Cpu)
    }

    /// The saved view, or else the command's own `defaults`, as the flags change it.
    pub(crate) fn scene(&self, defaults: Scene) -> Result<Scene> {
        let mut scene = self.saved.as_ref().map_or(Ok(defaults), Scene::load)?;
        scene.apply(&self.arguments, self.saved.is_some())?;
        Ok(scene)
    }
}

impl LoadFlags {
    pub(crate) fn options(&self) -> LoadOptions {
        let mut options = LoadOptions::default().crease_angle(self.crease_angle);
        options.classic_only = self.classic_only;
        options
    }

    /// Fails if there are both a shape and a MODEL.
    pub(crate) fn check_shape(&self, has_model: bool) -> Result<()> {
        require(self.shape.is_none() || !has_model, || {
            "--shape goes in place of MODEL; to draw both, name the model with --with".to_owned()
        })
    }
}

/// Every flag for a picture, in the order of `--help`.
pub fn flags() -> &'static [&'static Flag] {
    fn following(name: Option<&str>, all: &[&'static Flag]) -> Vec<&'static Flag> {
        let next = all.iter().filter(|flag| flag.after == name);
        next.flat_map(|&flag| [vec![flag], following(Some(flag.name), all)].concat()).collect()
    }
    static ALL: LazyLock<Vec<&Flag>> = LazyLock::new(|| {
        let mut all = following(None, &[flags_of::<DrawFlags>(), flags_of::<Scene>()].concat());
        all.sort_by_key(|flag| flag.heading);
        all
    });
    &ALL
}

pub(crate) fn flags_of<T: Options>() -> Vec<&'static Flag> {
    T::settings().iter().map(|setting| &setting.flag).collect()
}

/// Fails if the flag cannot read the value. Its range is checked later, with the whole scene.
pub(crate) fn check_value(flag: &Flag, value: &Value) -> Result<()> {
    let alone = Arguments(vec![(flag.name, value.clone())]);
    DrawFlags::default().set(&alone)?;
    Scene::default().set(&alone)
}
