//! The outline of the picked part, which shows through whatever hides it.
//!
//! The part is drawn alone, off the window's thread, and the outline is the border of its pixels.
//! So it follows every projection, section and pose without knowing of them.

use std::sync::{Arc, Mutex};

use crate::scene::{Look, Style};
use crate::threads::lock;
use crate::viewer::background::{BackgroundTask, Wake};
use crate::viewer::drawing::{Request, Subject};
use crate::viewer::state::isolated;
use crate::{Backend, Renderer, Result, Scene};

/// A stretch of the border between two corners of pixels, level or upright.
pub(super) type Border = [[u32; 2]; 2];

pub(super) struct Outline {
    /// Gives the part, and its border in each of the request's pictures.
    task: BackgroundTask<(usize, Vec<Vec<Border>>)>,
    renderer: Arc<Mutex<Option<Renderer>>>,
    /// The number of the request, and the part.
    asked: Option<(u64, usize)>,
    found: Option<(usize, Vec<Vec<Border>>)>,
}

impl Outline {
    pub(super) fn new(wake: Wake) -> Self {
        let task = BackgroundTask::new("outline", wake);
        Self { task, renderer: Arc::default(), asked: None, found: None }
    }

    /// The borders from left to right; `None` until they are known. They lag a moving camera by the
    /// time that the part takes to draw.
    pub(super) fn of(
        &mut self,
        part: Option<usize>,
        request: &Arc<Request>,
    ) -> Option<&[Vec<Border>]> {
        self.found = self.task.poll().and_then(Result::ok).or(self.found.take());
        let part = part?;
        if self.asked.replace((request.number, part)) != Some((request.number, part)) {
            let (request, kept) = (Arc::clone(request), Arc::clone(&self.renderer));
            self.task.start(move || {
                let mut renderer =
                    lock(&kept).take().map_or_else(|| Renderer::new(Backend::Cpu), Ok)?;
                let distinct = if request.has_two_scenes() { 2 } else { 1 };
                let subjects = request.subjects[..distinct].iter();
                let borders = subjects
                    .map(|subject| trace(&mut renderer, subject, part))
                    .collect::<Result<_>>()?;
                *lock(&kept) = Some(renderer);
                Ok((part, borders))
            });
        }
        self.found.as_ref().filter(|found| found.0 == part).map(|found| &found.1[..])
    }
}

fn trace(
    renderer: &mut Renderer,
    Subject { model, scene, .. }: &Subject,
    part: usize,
) -> Result<Vec<Border>> {
    let mut whole = scene.clone();
    whole.pin_camera(model)?;
    whole.set_look(Look::Classic);
    let alone = Scene {
        samples: 1,
        style: Style::Normals,
        materials: false,
        material: Default::default(),
        caps: false,
        contours: None,
        grid: false,
        axes: false,
        dimensions: false,
        ..isolated(&whole, model.parts()[part].name())
    };
    let picture = renderer.render_detailed(model, &alone)?;
    let [width, height] = alone.size;
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
    let mask: Vec<bool> = pixels.map(|[x, y]| picture.triangle(x, y).is_some()).collect();
    Ok(borders(&mask, alone.size))
}

/// Where pixels of the mask meet others, in stretches that are as long as they can be.
fn borders(mask: &[bool], size: [u32; 2]) -> Vec<Border> {
    let mut borders = Vec::new();
    for axis in 0..2 {
        // A place along a line between two rows or two columns, as a corner or as the pixel after it.
        let place = |line: u32, along: u32| if axis == 0 { [along, line] } else { [line, along] };
        let is_in = |[x, y]: [u32; 2]| mask[y as usize * size[0] as usize + x as usize];
        for line in 1..size[1 - axis] {
            let mut start = None;
            for along in 0..=size[axis] {
                if along < size[axis] && is_in(place(line, along)) != is_in(place(line - 1, along))
                {
                    start.get_or_insert(along);
                } else if let Some(start) = start.take() {
                    borders.push([place(line, start), place(line, along)]);
                }
            }
        }
    }
    borders
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn border_goes_round_a_block_but_not_along_the_edge_of_the_picture() {
        let mask: Vec<bool> =
            "..... .###. .###.".chars().filter(|c| *c != ' ').map(|c| c == '#').collect();
        assert_eq!(borders(&mask, [5, 3]), [[[1, 1], [4, 1]], [[1, 1], [1, 3]], [[4, 1], [4, 3]]]);
    }
}
