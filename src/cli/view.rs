//! No subcommand: the window.

use std::path::PathBuf;

use super::given::Given;
use crate::request::DrawFlags;
#[cfg(feature = "viewer")]
use crate::viewer::{Launch, Preferences};

#[derive(clap::Args)]
pub(super) struct View {
    /// Model files or folders to step through, or - for standard input [default: the built-in model]
    #[arg(value_name = "MODEL")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    draw: DrawFlags,
}

impl View {
    #[cfg(feature = "viewer")]
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        crate::viewer::run(self.launch(given, Preferences::of_user())?)
    }

    #[cfg(feature = "viewer")]
    pub(super) fn launch(&self, given: &Given, preferences: Preferences) -> anyhow::Result<Launch> {
        use super::files::is_piped;
        use super::idle::Idle;
        use crate::viewer::Source;
        use crate::{Backend, Scene};

        let draw = &self.draw;
        let mut usual = Scene { grid: true, axes: true, outline_axes: true, ..Scene::default() };
        usual.camera.auto_up = Some(true);
        if !self.models.is_empty() {
            usual.set_look(crate::scene::Look::Studio);
        }
        let mut scene = draw.scene(preferences.applied_to(usual))?;
        if !given.has("label-scale") {
            // A saved view holds the scale of the screen that it was saved on.
            scene.label_scale = 1.0;
        }
        // A setting that does not show yet still sets its control, so it is not idle.
        draw.warn(given, Idle::default());
        draw.load.check_shape(!self.models.is_empty())?;
        let source = match &self.models[..] {
            [] => draw.load.shape.map_or(Source::Sample, Source::Shape),
            [path] if is_piped(path) => Source::Piped(Box::new(draw.load.one_model(Some(path))?)),
            paths if paths.iter().any(|path| is_piped(path)) => {
                anyhow::bail!("`-` cannot be one of several models; name a file instead")
            }
            [path, ..] if !path.exists() && path.extension().is_none() => anyhow::bail!(
                "{}: there is no such file or command; `rasterscope --help` lists the commands",
                path.display()
            ),
            paths => Source::Paths(paths.to_vec()),
        };
        Ok(Launch {
            source,
            with: draw.load.with.clone(),
            load_options: draw.load.options(),
            scene,
            backend: draw.backend.unwrap_or(Backend::Gpu),
            backend_given: draw.backend.is_some(),
            size_given: given.has("size"),
            threads: draw.threads(),
            animation: draw.animation()?,
            preferences,
        })
    }

    #[cfg(not(feature = "viewer"))]
    pub(super) fn run(self, _: &Given) -> anyhow::Result<()> {
        anyhow::bail!(
            "this build has no window; use a command such as `render`, or the `viewer` feature"
        )
    }
}
