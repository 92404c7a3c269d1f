//! `animate`: a turntable, a clip or key frames, as a GIF or as numbered PNGs.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use super::console::{self, Progress};
use super::files;
use super::gif;
use super::given::Given;
use super::idle::Idle;
use crate::options::numbers::parse_number;
use crate::output::guard;
use crate::request::DrawFlags;
use crate::scene::{Animation, Layout};
use crate::{Clip, Model, Picture, Scene};

const TURNTABLE_FRAMES: u32 = 100;
const MOST_FRAMES: u32 = 100_000;

/// Makes a turntable, or plays the model's --clip or key frames, as a GIF or as numbered PNGs
#[derive(clap::Args)]
pub(super) struct Animate {
    /// A model file, or - for standard input [default: the built-in model]
    model: Option<PathBuf>,
    /// NAME.gif; NAME.png for NAME-0000.png and so on; or a folder for frame-0000.png and so on
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// How many frames [default: 100 for a turntable; otherwise as --fps gives]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MOST_FRAMES as i64))]
    frames: Option<u32>,
    /// Frames a second; a GIF can have up to 50
    #[arg(long, value_name = "N", default_value = "25", value_parser = parse_number)]
    #[arg(allow_hyphen_values = true)]
    fps: f64,
    /// Turns the camera while --clip plays
    #[arg(long, conflicts_with = "scene")]
    turntable: bool,
    #[command(flatten)]
    draw: DrawFlags,
}

impl Animate {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let is_gif = files::has_extension(&self.output, "gif");
        let fastest = if is_gif { gif::MOST_FRAMES_A_SECOND } else { 1000.0 };
        let fps = self.fps;
        ensure!(
            (0.01..=fastest).contains(&fps),
            "fps is {fps}, but must be from 0.01 to {fastest}"
        );
        let first = self.draw.scene(Scene::new(640, 480))?;
        let model = self.draw.load.model(self.model.as_deref())?;

        let clip = model.find_clip(first.clip.as_deref())?.map(|clip| &model.clips()[clip]);
        let playable = clip.filter(|clip| first.time.is_none() && clip.duration() > 0.0);
        let plays = playable.is_some() && first.clip.is_some();

        let keys = self.draw.animation()?;
        let is_turntable = keys.is_none() && !plays;
        let in_scenes = match &keys {
            Some(keys) => Idle::in_pictures(&model, keys.keys().iter().map(|key| &key.scene)),
            None => Idle::in_pictures(&model, [&first]),
        };
        let steps_in = |animation: &Animation| ((animation.duration() * fps).round() as u32).max(1);
        // A turntable or a clip stops one step short of its start, so that it loops; key frames
        // reach their end.
        let (animation, count, steps) = match keys {
            Some(keys) => {
                let count = self.frames.unwrap_or(steps_in(&keys) + 1);
                ensure!(
                    count <= MOST_FRAMES,
                    "the keys make {count} frames, but {MOST_FRAMES} is the most"
                );
                // A key that does not suit the model is better found before the first frame.
                keys.keys().iter().try_for_each(|key| key.scene.viewports(&model).map(drop))?;
                (keys, count, (count - 1).max(1))
            }
            None if plays => {
                let clip = self.clip(&model, &first)?;
                let count = self.frames.unwrap_or(steps_in(&clip));
                ensure!(
                    count <= MOST_FRAMES,
                    "the clip makes {count} frames, but {MOST_FRAMES} is the most; give --frames"
                );
                (clip, count, count)
            }
            None => {
                if let Some(name) = playable.filter(|_| !self.turntable).map(Clip::name) {
                    console::note(format_args!(
                        "note: this is a turntable; to play the model's clip, add --clip {name:?}"
                    ));
                }
                let count = self.frames.unwrap_or(TURNTABLE_FRAMES);
                (Animation::turntable(&model, &first, 1.0)?, count, count)
            }
        };
        let is_four = first.layout == Layout::FourView;
        let idle = (self.draw.idle(&[self.draw.backend()], self.model.is_some()))
            .when(
                !is_gif && (is_turntable || self.frames.is_some()),
                "fps",
                "PNG files hold no rate, and it does not settle their number here",
            )
            .when(is_four, "turntable", "the four views have fixed cameras");
        let in_scenes = in_scenes.unless(is_turntable || self.turntable, Idle::OF_AN_ORBIT);
        self.draw.warn(given, idle.or(in_scenes));
        let mut renderer = self.draw.renderer()?;
        let draw = |frame: u32| {
            let time = animation.duration() * (f64::from(frame) / f64::from(steps));
            renderer
                .render(&model, &Scene { size: first.size, ..animation.scene_at(&model, time)? })
        };
        if is_gif {
            guard::check(&self.output)?;
            gif::save(&self.output, count, fps, first.background, draw)?;
        } else {
            save_numbered(&self.output, count, draw)?;
        }
        Ok(())
    }

    /// The model's clip, with one turn of the camera if that was asked for.
    fn clip(&self, model: &Model, scene: &Scene) -> crate::Result<Animation> {
        let clip = Animation::of_clip(model, scene)?;
        if !self.turntable {
            return Ok(clip);
        }
        let mut keys = clip.keys().to_vec();
        // The model must fit from every side, all through the clip.
        let centred = scene.with(|scene| scene.camera.target = keys[0].scene.camera.target);
        let mut camera = Animation::turntable(model, &keys[0].scene, 1.0)?.keys()[0].scene.camera;
        for step in 1..8 {
            let turned = centred.with(|scene| scene.camera.azimuth += 45.0 * f64::from(step));
            let needed = Animation::of_clip(model, &turned)?.keys()[0].scene.camera;
            if (needed.view_height, needed.distance) > (camera.view_height, camera.distance) {
                (camera.view_height, camera.distance) = (needed.view_height, needed.distance);
            }
        }
        for key in &mut keys {
            (key.scene.camera, key.scene.file_camera) = (camera, None);
            camera.azimuth += 360.0;
        }
        Animation::new(keys)
    }
}

fn save_numbered(
    output: &Path,
    count: u32,
    mut draw: impl FnMut(u32) -> crate::Result<Picture>,
) -> anyhow::Result<()> {
    let is_folder =
        files::names_folder(output) || output.extension().is_none() && !files::is_piped(output);
    ensure!(
        is_folder || files::has_extension(output, "png"),
        "{}: an animation needs a name that ends in .gif or .png, or a folder",
        output.display()
    );
    let stem = if is_folder { output.join("frame") } else { output.with_extension("") };
    let digits = (count - 1).to_string().len().max(4);
    let path_of = |frame: u32| {
        let mut name = stem.clone().into_os_string();
        name.push(format!("-{frame:0digits$}.png"));
        PathBuf::from(name)
    };
    (0..count).try_for_each(|frame| guard::check(&path_of(frame)))?;
    files::check_distinct((0..count).map(path_of))?;
    if is_folder {
        files::make_folder(output)?;
    }
    let progress = Progress::new("Animating", count.into());
    for frame in 0..count {
        progress.set(frame.into());
        draw(frame)?.save_png(path_of(frame))?;
    }
    drop(progress);
    let next = path_of(count);
    if next.exists() {
        log::warn!("{} was there before, and a video tool will take it as well", next.display());
    }
    Ok(())
}
