//! Holds one picture to another, pixel by pixel.

use std::path::Path;

use rasterscope::scene::Transform;
use rasterscope::{Model, Picture, Renderer, Scene};

use super::Dice;
use crate::support::pixels;

/// At most so many nudged pictures are drawn to account for a difference.
const MOST_NUDGES: u32 = 64;

/// What a change may do to a pixel. Each channel must be within `levels` of the range that it spans
/// when the model and the camera are nudged by up to `pixels`. Rounding can tip a sample over an
/// edge, or a texel into a shadow, but only if a nudge can too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub pixels: f64,
    pub levels: u8,
}

impl Bound {
    pub(super) const EXACT: Self = Self { pixels: 0.0, levels: 0 };
    /// For the same geometry by other arithmetic. A corner may snap to the next 256th of a pixel,
    /// which moves the line where two faces cross by several times that. A colour may round the
    /// other way.
    pub(super) const ROUNDING: Self = Self { pixels: 1.0 / 32.0, levels: 1 };
    /// For lines that are cut short. How far one is lifted off the faces depends on its length, which
    /// moves the place where it enters a face by a part of its width.
    pub(super) const SHORTER_LINES: Self = Self { pixels: 1.0, levels: 1 };
}

/// Slides the camera, and widens or narrows the lines, which also lifts them more or less.
fn nudged(dice: &mut Dice, model: &Model, scene: &Scene, pixels: f64) -> Scene {
    let (viewport, [low, high]) =
        (scene.viewports(model).unwrap()[0], scene.bounds(model).unwrap());
    let (mut scene, mut reach) = (scene.clone(), pixels * viewport.pixel_size);
    if scene.file_camera.is_some() {
        // It moves with the model, and takes only the zoom from the scene.
        scene.camera.zoom *= 1.0 + dice.signed() * pixels / f64::from(viewport.size[1] / 2);
    } else {
        scene.pin_camera(model).unwrap();
    }
    if pixels < 1.0 {
        // A slide so short passes no texel of a shadow map. Half of the nudge turns the model in them.
        reach /= 2.0;
        let degrees = (reach / (low.distance(high) / 2.0)).to_degrees();
        let (axis, through) = (dice.direction(), low.midpoint(high));
        scene.transforms.push(Transform::Rotate { axis, degrees, through });
    } else {
        // Each sample may then have moved its own way, so a pixel lies between single samples.
        scene.samples = dice.pick(&[1, 1, scene.samples]);
    }
    scene.camera.target = scene.camera.target.map(|target| target + dice.direction() * reach);
    scene.lines.width = (scene.lines.width + dice.signed() * pixels).max(0.1);
    scene
}

/// The lowest and the highest value that each byte of a picture has had.
struct Range([Vec<u8>; 2]);

impl Range {
    fn include(&mut self, picture: &Picture) {
        let [low, high] = &mut self.0;
        for ((low, high), &byte) in low.iter_mut().zip(high).zip(picture.rgba()) {
            (*low, *high) = (byte.min(*low), byte.max(*high));
        }
    }

    /// By how many levels a pixel lies outside it.
    fn excess(&self, (x, y): (u32, u32), width: u32, pixel: [u8; 4]) -> u8 {
        let [low, high] = self.0.each_ref().map(|bytes| &bytes[4 * (y * width + x) as usize..]);
        let outside = |k: usize| pixel[k].abs_diff(pixel[k].clamp(low[k], high[k]));
        (0..4).map(outside).max().unwrap()
    }
}

pub(super) struct Judge {
    /// One renderer draws every case, so that what it wrongly keeps would show.
    pub renderer: Renderer,
    /// The test and the seed.
    pub case: String,
    pub faults: Vec<String>,
}

impl Judge {
    pub(super) fn draw(&mut self, model: &Model, scene: &Scene) -> Picture {
        self.renderer.render(model, scene).unwrap_or_else(|error| panic!("{}: {error}", self.case))
    }

    /// Holds the second picture to the first.
    pub(super) fn compare(
        &mut self,
        first: (&Model, &Scene),
        second: (&Model, &Scene),
        bound: Bound,
    ) {
        let found = self.draw(second.0, second.1);
        self.compare_part(first, &found, [0, 0], 0, bound);
    }

    /// Holds `found`, but for a `margin` around it, to the part of a picture that begins at `corner`.
    pub(super) fn compare_part(
        &mut self,
        (model, scene): (&Model, &Scene),
        found: &Picture,
        corner: [u32; 2],
        margin: u32,
        bound: Bound,
    ) {
        let expected = self.draw(model, scene);
        let mut range = Range([(); 2].map(|()| expected.rgba().to_vec()));
        let is_inside = |at: u32, length: u32| (margin..length - margin).contains(&at);
        let mut suspects: Vec<_> = pixels(found)
            .filter(|&(x, y)| is_inside(x, found.width()) && is_inside(y, found.height()))
            .collect();
        let excess = |range: &Range, (x, y): (u32, u32)| {
            range.excess((corner[0] + x, corner[1] + y), expected.width(), found.pixel(x, y))
        };
        let (dice, mut nudges) = (&mut Dice(0), if bound.pixels > 0.0 { MOST_NUDGES } else { 0 });
        loop {
            suspects.retain(|&pixel| excess(&range, pixel) > bound.levels);
            if suspects.is_empty() || nudges == 0 {
                break;
            }
            range.include(&self.draw(model, &nudged(dice, model, scene, bound.pixels)));
            nudges -= 1;
        }
        let Some(&worst) = suspects.iter().max_by_key(|&&pixel| excess(&range, pixel)) else {
            return;
        };
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.case.replace(' ', "-"));
        expected.save_png(path.with_extension("expected.png")).unwrap();
        found.save_png(path.with_extension("found.png")).unwrap();
        scene.save(path.with_extension("json")).unwrap();
        self.faults.push(format!(
            "{}: {} pixels are outside {bound:?}, and {worst:?} by {} levels; see {}.*",
            self.case,
            suspects.len(),
            excess(&range, worst),
            path.display(),
        ));
    }
}
