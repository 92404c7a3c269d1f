//! `measure`: the distance between the points of a model that two pixels show, or an angle.

use std::path::PathBuf;

use anyhow::Context;
use glam::DVec2;
use serde_json::json;

use super::flags::{check_pixel, parse_pixel};
use super::given::Given;
use super::idle::Idle;
use super::{console, files};
use crate::request::DrawFlags;
use crate::scene::{Hit, short_number};
use crate::{Model, Scene, angle};

/// Measures between the points of a model at two pixels of its picture
#[derive(clap::Args)]
pub(super) struct Measure {
    /// A model file, or - for standard input [default: the built-in model]
    model: Option<PathBuf>,
    /// The first pixel, counted from the top left
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    from: [u32; 2],
    /// The second pixel
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    to: [u32; 2],
    /// A third pixel, at which the angle between the other two is measured
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    via: Option<[u32; 2]>,
    /// Takes a vertex in sight if it is this near; 0 never does
    #[arg(long, value_name = "PIXELS", default_value_t = 8)]
    snap: u16,
    /// Also saves the picture, with a ruler or a protractor
    #[arg(short, long, value_name = "FILE.png")]
    output: Option<PathBuf>,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    draw: DrawFlags,
}

impl Measure {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let mut scene = self.draw.scene(Scene::default())?;
        let model = self.draw.load.model(self.model.as_deref())?;
        self.draw.warn(given, self.idle(&model, &scene));
        let [from, to] =
            [self.pick(&model, &scene, self.from)?, self.pick(&model, &scene, self.to)?];
        let via = self.via.map(|pixel| self.pick(&model, &scene, pixel)).transpose()?;
        let protractor = via.map(|via| [from.point, via.point, to.point]);
        let no_angle = "--via shows the same point as --from or --to, so there is no angle";
        let angle =
            protractor.map(|points| angle::between(points).context(no_angle)).transpose()?;
        if let Some(output) = &self.output {
            files::check_png_beside("the result", output)?;
            match protractor {
                Some(_) => scene.protractor = protractor,
                None => scene.ruler = Some([from.point, to.point]),
            }
            self.draw.renderer()?.render(&model, &scene)?.save_png(output)?;
        }
        let (span, part) = (to.point - from.point, |hit: Hit| model.parts()[hit.part].name());
        if self.json {
            let end =
                |hit: Hit| json!({ "point": hit.point, "part": part(hit), "vertex": hit.snapped });
            let mut result = json!({ "distance": span.length(), "from": end(from), "to": end(to) });
            if let Some(via) = via {
                (result["angle"], result["via"]) = (json!(angle), end(via));
            }
            console::print(result)?;
        } else {
            let numbers = |vector: glam::DVec3| vector.to_array().map(short_number).join(", ");
            let end = |hit: Hit| {
                let kind = if hit.snapped { "a vertex of" } else { "on" };
                format!("{} ({kind} {})", numbers(hit.point), part(hit))
            };
            let mut rows = vec![
                ("distance", short_number(span.length())),
                ("along x, y, z", numbers(span)),
                ("from", end(from)),
                ("to", end(to)),
            ];
            rows.extend(via.map(|via| ("via", end(via))));
            rows.extend(angle.map(|angle| ("angle", format!("{} degrees", short_number(angle)))));
            console::print_table(&rows)?;
        }
        Ok(())
    }

    fn idle(&self, model: &Model, scene: &Scene) -> Idle {
        if self.output.is_none() {
            return Idle::in_ray_cast(model, scene);
        }
        // The measurement is lettered, and is given in the world's coordinates.
        let own_mark = if self.via.is_some() { "protractor" } else { "ruler" };
        (self.draw.idle(&[self.draw.backend()], self.model.is_some()))
            .when(true, own_mark, "the measurement is drawn in its place")
            .or(Idle::in_pictures(model, [scene])
                .unless(true, "label-scale background translate rotate"))
    }

    fn pick(&self, model: &Model, scene: &Scene, pixel @ [x, y]: [u32; 2]) -> anyhow::Result<Hit> {
        check_pixel(pixel, scene)?;
        let center = DVec2::from(pixel.map(f64::from)) + 0.5;
        (scene.pick(model, center, self.snap.into())?)
            .with_context(|| format!("pixel {x},{y} shows the background; choose one on the model"))
    }
}
