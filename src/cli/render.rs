//! `render`: one picture of a model, or one of each of many.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use super::batch::Batch;
use super::files;
use super::given::Given;
use super::idle::Idle;
use crate::request::DrawFlags;
use crate::{Model, Scene};

/// Draws a model to a PNG file, or many models to a folder
#[derive(clap::Args)]
pub(super) struct Render {
    /// Model files, or - for standard input [default: the built-in model]
    #[arg(value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// A PNG file, - for standard output, or a folder
    #[arg(short, long, value_name = "PATH", required_unless_present_any = ["depth", "save_scene"])]
    output: Option<PathBuf>,
    /// Also saves each pixel's distance along the view axis; infinity where nothing is drawn
    #[arg(long, value_name = "FILE.pfm")]
    depth: Option<PathBuf>,
    /// Also saves the view, for --scene and for the window
    #[arg(long, value_name = "FILE.json")]
    save_scene: Option<PathBuf>,
    #[command(flatten)]
    draw: DrawFlags,
}

impl Render {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let scene = self.draw.scene(Scene::default())?;
        self.draw.load.check_shape(!self.models.is_empty())?;
        match &self.output {
            Some(folder) if self.models.len() > 1 || files::names_folder(folder) => {
                self.many(&scene, folder, given)
            }
            _ => self.one(&scene, given),
        }
    }

    fn one(&self, scene: &Scene, given: &Given) -> anyhow::Result<()> {
        ensure!(self.models.len() <= 1, "several models need -o and a folder");
        let model =
            self.draw.load.only_for(scene).model(self.models.first().map(PathBuf::as_path))?;
        self.check_outputs()?;
        self.draw.warn(given, self.idle(&model, scene));
        if self.output.is_some() || self.depth.is_some() {
            self.save_picture(&model, scene)?;
        }
        Ok(self.save_scene.iter().try_for_each(|path| scene.save(path))?)
    }

    fn save_picture(&self, model: &Model, scene: &Scene) -> anyhow::Result<()> {
        let mut renderer = self.draw.renderer()?;
        // Depth is taken at pixel centres, so an antialiased picture cannot supply it.
        let draw_detailed =
            || renderer.render_detailed(model, &Scene { samples: 1, ..scene.clone() });
        let detailed = self.depth.is_some().then(draw_detailed).transpose()?;
        if let Some(output) = &self.output {
            match detailed.as_ref().filter(|_| scene.samples == 1) {
                Some(picture) => files::write_png(picture, output)?,
                None => files::write_png(&renderer.render(model, scene)?, output)?,
            }
        }
        if let Some((picture, path)) = detailed.zip(self.depth.as_ref()) {
            picture.save_depth(path)?;
        }
        Ok(())
    }

    fn idle(&self, model: &Model, scene: &Scene) -> Idle {
        let (has_picture, has_depth) = (self.output.is_some(), self.depth.is_some());
        if !has_picture && !has_depth {
            let why = "nothing is drawn, and a saved view holds only the scene";
            return Idle::without_drawing(why).when(true, "shape with crease-angle", why);
        }
        let idle = self.draw.idle(&[self.draw.backend()], !self.models.is_empty());
        let in_scene = match (&self.save_scene, has_picture) {
            // The saved view holds every setting, whether or not this picture shows it.
            (Some(_), _) => Idle::default(),
            (None, true) => Idle::in_pictures(model, [scene]),
            (None, false) => Idle::in_depth(model, scene).or(Idle::in_pictures(model, [scene])),
        };
        // In a parallel view that is fitted, the angle settles how far away the eye is.
        idle.when(!has_picture, "crease-angle", "without -o, no colours are saved")
            .or(in_scene.unless(has_depth && scene.camera.distance.is_none(), "fov"))
    }

    fn check_outputs(&self) -> anyhow::Result<()> {
        self.output.iter().try_for_each(|path| files::check_png(path))?;
        let others = [(&self.depth, "depth is", "pfm"), (&self.save_scene, "views are", "json")];
        for (path, subject, format) in others {
            let Some(path) = path else { continue };
            ensure!(!files::is_piped(path), "only -o can go to standard output; name a file");
            files::check_output(path, subject, format)?;
        }
        files::check_distinct([&self.output, &self.depth, &self.save_scene].into_iter().flatten())
    }

    /// Goes on past a model that fails, and names all such at the end.
    fn many(&self, scene: &Scene, folder: &Path, given: &Given) -> anyhow::Result<()> {
        ensure!(
            self.depth.is_none() && self.save_scene.is_none(),
            "--depth and --save-scene go with one model and one picture, not with a folder"
        );
        let is_file =
            files::is_piped(folder) || files::has_extension(folder, "png") && !folder.is_dir();
        let count = self.models.len();
        ensure!(!is_file, "{count} models need a folder for -o, not {}", folder.display());
        let mut batch = Batch::new(&self.draw, scene, &self.models)?;
        files::make_folder(folder)?;
        let models = match &self.models[..] {
            [] => vec![None],
            named => named.iter().map(|path| Some(path.as_path())).collect(),
        };
        let failed = batch.run(&models, folder);
        let idle = self.draw.idle(&[self.draw.backend()], !self.models.is_empty());
        self.draw.warn(given, idle.or(batch.idle.unwrap_or_default()));
        let names = failed.join(", ");
        ensure!(failed.is_empty(), "{} of {} models failed: {names}", failed.len(), models.len());
        Ok(())
    }
}
