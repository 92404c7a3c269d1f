//! `bench`: how long frames take over one orbit.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Map, json};

use super::console::{self, Progress};
use super::given::Given;
use super::idle::Idle;
use crate::request::DrawFlags;
use crate::{Model, Picture, Renderer, Scene};

/// These start threads, build pipelines and upload the model, and are not timed.
const WARM_UP_FRAMES: u32 = 2;

/// Times one orbit about the target; every frame is drawn whole, into a picture in memory
#[derive(clap::Args)]
pub(super) struct Bench {
    /// A model file, or - for standard input [default: the built-in model]
    model: Option<PathBuf>,
    /// Frames in the orbit
    #[arg(long, value_name = "N", default_value_t = 60)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    draw: DrawFlags,
}

/// For each frame, its whole time and the time of each stage.
#[derive(Default)]
struct Times {
    frames: Vec<Duration>,
    stages: Vec<(&'static str, Vec<Duration>)>,
}

impl Bench {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let scene = self.draw.scene(Scene { samples: 1, ..Scene::default() })?;
        let model = self.draw.load.model(self.model.as_deref())?;
        let in_scene = Idle::in_pictures(&model, [&scene]).unless(true, Idle::OF_AN_ORBIT);
        let idle = self.draw.idle(&[self.draw.backend()], self.model.is_some());
        self.draw.warn(given, idle.or(in_scene));
        let mut renderer = self.draw.renderer()?;
        let Times { mut frames, stages } = self.orbit(&mut renderer, &model, scene.clone())?;

        let (median, p95) = (quantile_ms(&mut frames, 0.5), quantile_ms(&mut frames, 0.95));
        let stages =
            stages.into_iter().map(|(name, mut times)| (name, quantile_ms(&mut times, 0.5)));
        let [width, height] = scene.size;
        if self.json {
            let stages: Map<_, _> = stages.map(|(name, ms)| (name.to_owned(), json!(ms))).collect();
            console::print(json!({
                "median_ms": median,
                "p95_ms": p95,
                "stages": stages,
                "frames": self.frames,
                "backend": renderer.backend().name(),
                "adapter": renderer.adapter_name(),
                "size": scene.size,
                "samples": scene.samples,
                "triangles": model.triangle_count(),
            }))?;
        } else {
            let mut rows = vec![("back end", renderer.backend().to_string())];
            rows.extend(renderer.adapter_name().map(|name| ("adapter", name)));
            rows.extend([
                ("triangles", model.triangle_count().to_string()),
                ("size", format!("{width}x{height}")),
                ("samples", scene.samples.to_string()),
                ("frames", self.frames.to_string()),
                ("median", format!("{median:.2} ms ({:.0} frames a second)", 1000.0 / median)),
                ("p95", format!("{p95:.2} ms")),
            ]);
            let titles = ["stages"].into_iter().chain(std::iter::repeat(""));
            rows.extend(titles.zip(stages.map(|(name, ms)| format!("{ms:.2} ms {name}"))));
            console::print_table(&rows)?;
        }
        Ok(())
    }

    fn orbit(
        &self,
        renderer: &mut Renderer,
        model: &Model,
        mut scene: Scene,
    ) -> anyhow::Result<Times> {
        scene.pin_camera(model)?;
        let (start, mut picture, mut times) =
            (scene.camera.azimuth, Picture::empty(), Times::default());
        for _ in 0..WARM_UP_FRAMES {
            renderer.render_into(model, &scene, &mut picture)?;
        }
        let progress = Progress::new("Timing", self.frames.into());
        for frame in 1..=self.frames {
            scene.camera.azimuth = start + 360.0 * f64::from(frame) / f64::from(self.frames);
            let began = Instant::now();
            let stages = renderer.render_into_timed(model, &scene, &mut picture)?;
            times.frames.push(began.elapsed());
            for (stage, time) in stages {
                match times.stages.iter_mut().find(|(name, _)| *name == stage) {
                    Some((_, all)) => all.push(time),
                    None => times.stages.push((stage, vec![time])),
                }
            }
            console::log_drawn(&picture);
            progress.set(frame.into());
        }
        Ok(times)
    }
}

/// Interpolates between the two nearest ranks, and rounds to a microsecond.
fn quantile_ms(times: &mut [Duration], share: f64) -> f64 {
    times.sort_unstable();
    let rank = share * (times.len() - 1) as f64;
    let [below, above] = [rank.floor(), rank.ceil()].map(|rank| times[rank as usize].as_secs_f64());
    ((below + (above - below) * rank.fract()) * 1e6).round() / 1e3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bench_quantiles_match_values_worked_by_hand() {
        let mut times = [40, 10, 30, 20].map(Duration::from_millis);
        assert_eq!(quantile_ms(&mut times, 0.5), 25.0);
        assert_eq!(quantile_ms(&mut times, 0.95), 38.5);
        assert_eq!(quantile_ms(&mut times[..1], 0.95), 10.0);
    }
}
