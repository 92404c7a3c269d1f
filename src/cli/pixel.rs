//! `pixel`: the history of one pixel.

use std::path::PathBuf;

use super::flags::{backend_parser, check_pixel, parse_pixel};
use super::given::Given;
use super::idle::Idle;
use super::{console, files};
use crate::backend::Keep;
use crate::compare::history::History;
use crate::compare::sheet::magnifier;
use crate::compose::{Plan, plan};
use crate::request::DrawFlags;
use crate::{Backend, Error, Picture, Scene};

/// Shows why a pixel has its colour: every triangle that covers it, at every stage
#[derive(clap::Args)]
pub(super) struct Pixel {
    /// A model file, or - for standard input [default: the built-in model]
    model: Option<PathBuf>,
    /// The pixel, counted from 0,0 at the top left
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel, allow_hyphen_values = true)]
    at: [u32; 2],
    /// The back ends whose colours are shown [default: all that can run here]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = backend_parser())]
    #[arg(action = clap::ArgAction::Set, conflicts_with = "backend")]
    backends: Vec<Backend>,
    /// Saves a magnified view of the pixel in each back end's picture
    #[arg(short, long, value_name = "FILE.png")]
    output: Option<PathBuf>,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    draw: DrawFlags,
}

impl Pixel {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let scene = self.draw.scene(Scene::default())?;
        check_pixel(self.at, &scene)?;
        let model = self.draw.load.model(self.model.as_deref())?;
        self.output.iter().try_for_each(|path| files::check_png_beside("the history", path))?;
        let plan = plan(&model, &scene)?;
        let drawn = self.pictures(&plan)?;
        drawn.iter().for_each(|(_, picture)| console::log_drawn(picture));
        let backends: Vec<_> = drawn.iter().map(|(backend, _)| *backend).collect();
        let idle = self.draw.idle(&backends, self.model.is_some());
        self.draw.warn(given, idle.or(Idle::in_pictures(&model, [&scene])));
        let pictures: Vec<_> = drawn.iter().map(|(backend, picture)| (*backend, picture)).collect();
        let history = History::of(&model, &scene, &plan, self.at, &pictures)?;
        self.output.iter().try_for_each(|path| magnifier(&pictures, self.at).save_png(path))?;
        if self.json {
            return console::print(serde_json::to_string_pretty(&history)?);
        }
        for (index, section) in history.sections().iter().enumerate() {
            console::print(format_args!("{}{}", if index > 0 { "\n" } else { "" }, section.title))?;
            section.rows.iter().try_for_each(|(name, value)| {
                console::print(format_args!("  {name:12}  {value}"))
            })?;
        }
        Ok(())
    }

    /// A picture from each back end that was named, and then from the others unless there is a list.
    fn pictures(&self, plan: &Plan) -> anyhow::Result<Vec<(Backend, Picture)>> {
        let (named, others) = match self.backends[..] {
            [] => (&[self.draw.backend()][..], Backend::ALL),
            _ => (&self.backends[..], &[][..]),
        };
        let mut pictures: Vec<(Backend, Picture)> = Vec::new();
        let method = plan.other_method.map(|other| other.visibility);
        let others = others.iter().filter(|other| method.is_none_or(|method| other.offers(method)));
        for &backend in named.iter().chain(others) {
            if pictures.iter().any(|(drawn, _)| *drawn == backend) {
                continue;
            }
            match self.draw.renderer_of(backend) {
                Err(Error::NoAdapter(_)) if !named.contains(&backend) => {
                    console::warn(format_args!("{backend} is left out, as no adapter can run it"));
                }
                renderer => pictures.push((backend, renderer?.picture_of(plan, Keep::Everything)?)),
            }
        }
        Ok(pictures)
    }
}
