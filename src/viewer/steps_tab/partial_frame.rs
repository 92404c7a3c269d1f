//! A frame as it stands after some of its triangles, and what became of the last one's fragments.

use std::sync::Arc;

use egui::{Color32, ColorImage};
use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::backend::reference::run_passes;
use crate::backend::visibility::{Buffers, Drawing, ScreenTriangle};
use crate::canvas::Canvas;
use crate::compose::plan;
use crate::frame::NO_PRIMITIVE;
use crate::scene::Visibility;
use crate::stages::classic::raster::{depth_at, is_nearer};
use crate::stages::classic::viewport::SUBPIXEL_BITS;
use crate::viewer::widgets::{counted, grouped};
use crate::{Error, Model, Result, Scene};

/// A frame is drawn again for each step, which must not take many seconds.
const MOST_TRIANGLES: u32 = 1_000_000;
/// Device coordinates for one pixel.
pub(super) const STEPS_PER_PIXEL: f64 = (1 << SUBPIXEL_BITS) as f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Passed,
    Failed,
    /// Painted over something nearer.
    Wrong,
}

impl Outcome {
    pub fn possible(method: Visibility) -> [Self; 2] {
        [Self::Passed, if method == Visibility::Painter { Self::Wrong } else { Self::Failed }]
    }

    /// They differ in lightness too, for eyes that confuse red and green.
    pub fn color(self) -> Color32 {
        match self {
            Self::Passed => Color32::from_rgb(0x3d, 0xd6, 0x9a),
            Self::Failed => Color32::from_rgb(0xd9, 0x38, 0x3a),
            Self::Wrong => Color32::from_rgb(0xc8, 0x3c, 0xd2),
        }
    }

    pub fn meaning(self, method: Visibility) -> &'static str {
        match (self, method) {
            (Self::Passed, Visibility::ZBuffer) => "Passed: the nearest so far",
            (Self::Passed, Visibility::Painter | Visibility::Bsp) => "Passed: painted on top",
            (Self::Passed, _) => "Passed: the nearest of all",
            (Self::Failed, Visibility::Bsp) => "Failed: its piece was painted over",
            (Self::Failed, _) => "Failed: something is nearer",
            (Self::Wrong, _) => "Wrong: painted over something nearer",
        }
    }
}

/// The present triangle at one pixel.
pub(super) struct Fragment {
    pub depth: f32,
    pub outcome: Outcome,
    /// The depth and id of the triangle that it replaced, or lost to.
    pub rival: Option<(f32, u32)>,
}

pub(super) struct PartialFrame {
    model: Arc<Model>,
    /// It has one sample and one pane. `render` draws the same colours from it.
    pub scene: Scene,
    pub drawing: Arc<Drawing>,
    pub color: ColorImage,
    /// Depth in grey, with the present triangle's fragments in the colours of their outcomes.
    pub depth: ColorImage,
    /// The id of the triangle that was finished last, and what clipping and culling left of it.
    pub present: Option<u32>,
    pub parts: Vec<ScreenTriangle>,
    pub fragments: FxHashMap<[u32; 2], Fragment>,
    /// For a method that goes down the picture, how many rows it has done.
    pub rows_done: Option<u32>,
}

fn whole(scene: &Scene) -> Scene {
    Scene { stop_after: None, ..scene.clone() }
}

impl PartialFrame {
    /// `sorted` comes from [`Self::drawing_for`].
    pub fn new(model: Arc<Model>, scene: Scene, sorted: Option<Arc<Drawing>>) -> Result<Self> {
        let drawing = sorted.map_or_else(|| sort(&model, &scene).map(Arc::new), Ok)?;
        let count = scene.stop_after.unwrap_or(u32::MAX).min(drawing.finished.len() as u32);
        let (buffers, mut canvas) = (drawing.after(count)?, Canvas::default());
        canvas.resize(scene.size, 1, false)?;
        buffers.shade(&drawing.frame, &mut canvas);

        let present = count.checked_sub(1).map(|last| drawing.finished[last as usize].1);
        let parts = drawing.triangles.iter().filter(|part| Some(part.id) == present).copied();
        let is_by_rows = matches!(scene.visibility, Visibility::ScanLine | Visibility::RayCast);
        let size = scene.size.map(|side| side as usize);
        let mut partial = Self {
            color: ColorImage::from_rgba_unmultiplied(size, canvas.color.as_flattened()),
            depth: ColorImage::new(size, greys(&drawing, &buffers)),
            present,
            parts: parts.collect(),
            fragments: FxHashMap::default(),
            rows_done: is_by_rows.then(|| drawing.turns_for(count)),
            model,
            scene,
            drawing,
        };
        let drawing = Arc::clone(&partial.drawing);
        partial.judge(&drawing.model_after(count.saturating_sub(1))?, &drawing.model_after(count)?);
        Ok(partial)
    }

    /// Finds each fragment's outcome, from the buffers before and after the present triangle.
    fn judge(&mut self, before: &Buffers, after: &Buffers) {
        let width = self.scene.size[0] as usize;
        for part @ &ScreenTriangle { id, see_through, set_up } in &self.parts {
            for sample in after.grid.covered_by(part) {
                let depth = depth_at(&set_up, sample.position);
                let (old, new) = (before.opaque[sample.index], after.opaque[sample.index]);
                let shows = new.1 == id || see_through && is_nearer(depth, id, new.0, new.1);
                let (outcome, rival) = match shows {
                    true if old.0 > depth => (Outcome::Wrong, old),
                    true => (Outcome::Passed, old),
                    false => (Outcome::Failed, new),
                };
                let rival = Some(rival).filter(|rival| ![NO_PRIMITIVE, id].contains(&rival.1));
                let pixel = [sample.index % width, sample.index / width].map(|at| at as u32);
                self.fragments.insert(pixel, Fragment { depth, outcome, rival });
                self.depth.pixels_mut()[sample.index] = outcome.color();
            }
        }
    }

    /// Its sorted triangles, if they serve for another step of the same frame.
    pub fn drawing_for(&self, model: &Arc<Model>, scene: &Scene) -> Option<Arc<Drawing>> {
        let is_same = Arc::ptr_eq(&self.model, model) && whole(&self.scene) == whole(scene);
        is_same.then(|| Arc::clone(&self.drawing))
    }

    pub fn total(&self) -> u32 {
        self.drawing.finished.len() as u32
    }

    /// The fragment nearest to the middle of the present triangle's longest edge, where an edge
    /// function changes sign.
    pub fn pixel_of_interest(&self) -> [u32; 2] {
        let edges = self.parts.iter().flat_map(edges_of);
        let longest = edges.max_by(|[a, b], [c, d]| a.distance(*b).total_cmp(&c.distance(*d)));
        let middle = longest.map(|[from, to]| from.midpoint(to).to_array().map(|at| at as u32));
        let middle @ [x, y] = middle.unwrap_or(self.scene.size.map(|side| side / 2));
        let gap = |pixel: &[u32; 2]| (pixel[0].abs_diff(x) + pixel[1].abs_diff(y), *pixel);
        self.fragments.keys().copied().min_by_key(gap).unwrap_or(middle)
    }

    /// What became of the present triangle.
    pub fn caption(&self) -> String {
        let Some(id) = self.present else { return "No triangle has been drawn.".to_owned() };
        let count = |outcome| self.fragments.values().filter(|it| it.outcome == outcome).count();
        let fate = match (self.parts.len(), self.fragments.len()) {
            (0, _) => "was dropped: it is out of view, culled or seen edge on".to_owned(),
            (_, 0) => "covers no pixel's centre".to_owned(),
            (_, all) => {
                let (other, word) = match count(Outcome::Wrong) {
                    0 => (count(Outcome::Failed), "failed"),
                    wrong => (wrong, "painted over something nearer"),
                };
                let (passed, other) = (grouped(count(Outcome::Passed)), grouped(other));
                format!("makes {}: {passed} passed, {other} {word}", counted(all, "fragment"))
            }
        };
        format!("Triangle {id} {fate}.")
    }
}

fn sort(model: &Model, scene: &Scene) -> Result<Drawing> {
    let frame = plan(model, &whole(scene))?.panes.swap_remove(0).frame;
    if frame.counted_triangles() > MOST_TRIANGLES {
        let most = grouped(MOST_TRIANGLES);
        return Err(Error::Invalid(format!(
            "up to {most} triangles can be watched; hide some parts, or choose a shape"
        )));
    }
    Drawing::new(frame.with_images(run_passes(&frame)?), scene.visibility)
}

/// The ends of a triangle's edges, in pixels.
pub(super) fn edges_of(triangle: &ScreenTriangle) -> [[DVec2; 2]; 3] {
    let [a, b, c] = triangle.corners().map(|corner| corner.truncate() / STEPS_PER_PIXEL);
    [[a, b], [b, c], [c, a]]
}

/// From white at the model's nearest point to dark grey at its farthest, and black where empty.
fn greys(drawing: &Drawing, buffers: &Buffers) -> Vec<Color32> {
    let ranges = drawing.triangles.iter().map(|triangle| triangle.set_up.depth.range);
    let range = ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([0.0, 1.0]);
    let [far, near] = range.map(|depth| drawing.frame.depth_range.distance(depth));
    let grey = |&(depth, id): &(f32, u32)| {
        let beyond = drawing.frame.depth_range.distance(depth) - near;
        let share = (beyond / (far - near).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        Color32::from_gray(if id == NO_PRIMITIVE { 0 } else { (245.0 - 200.0 * share) as u8 })
    };
    buffers.opaque.iter().map(grey).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Backend, Renderer, Shape, ShapeKind};

    #[test]
    fn still_has_the_colours_that_stop_after_draws_by_every_method() {
        let model = Arc::new(Model::from_shape(Shape::new(ShapeKind::Torus, 6)).unwrap());
        let mut renderer = Renderer::new(Backend::Cpu).unwrap();
        for (&visibility, count) in
            Visibility::ALL.iter().flat_map(|it| [0, 17, 36].map(|n| (it, n)))
        {
            let scene =
                Scene { samples: 1, visibility, stop_after: Some(count), ..Scene::new(32, 24) };
            let expected = renderer.render(&model, &scene).unwrap();
            let partial = PartialFrame::new(Arc::clone(&model), scene, None).unwrap();
            assert!(partial.color.as_raw() == expected.rgba(), "{visibility} after {count}");
        }
    }
}
