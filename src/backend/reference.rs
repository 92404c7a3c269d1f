//! The plain pipeline: one primitive after another, one sample at a time. It defines the picture.
//!
//! `find_visible` takes each triangle from its corners to the z-buffer, and `shade_sample` then colours
//! what is seen. `stages/primitive.rs` calls the stages that both need.

use std::collections::HashMap;
use std::sync::Arc;

use super::windows::{budget_for, cells, each_window_of};
use super::{Rasterizer, Stopwatch};
use crate::Result;
use crate::canvas::{Canvas, empty_z_buffer};
use crate::frame::{Filter, Frame, Globals, Images, NO_PRIMITIVE, TRANSPARENT, Work};
use crate::stages::classic::blend::{encode_pixel, resolve};
use crate::stages::classic::raster::{Window, bounds, is_nearer, rasterize};
use crate::stages::classic::viewport::pixel_centre;
use crate::stages::effects::a_buffer::{Fragment, composite};
use crate::stages::effects::filter::filter_row;
use crate::stages::effects::ground::backdrop;
use crate::stages::effects::image::Rows;
use crate::stages::fragment::Shaded;
use crate::stages::math::Rgba;
use crate::stages::primitive::{Primitive, primitives};

pub(super) struct Reference;

/// What the rasterizer found, for every sample of a window of the picture.
struct Visibility {
    /// The z-buffer: the depth and id of the nearest opaque primitive.
    opaque: Vec<(f32, u32)>,
    /// The A-buffer: the depth and id of each see-through one.
    see_through: HashMap<usize, Vec<(f32, u32)>>,
}

impl Rasterizer for Reference {
    fn draw(&mut self, frame: &Frame, canvas: &mut Canvas, watch: &mut Stopwatch) -> Result<()> {
        let frame = &frame.with_images(run_passes(frame)?);
        if !frame.passes.is_empty() {
            watch.lap("passes");
        }
        if canvas.is_detailed() {
            canvas.images = frame.images.clone();
        }
        for_each_window(frame, canvas, |canvas, window, visibility| {
            watch.lap("rasterize");
            for pixel in cells(window) {
                let mut colors = [Rgba::default(); 4];
                for (color, sample) in colors.iter_mut().zip(canvas.sample_range(pixel)) {
                    let layers = visibility.see_through.get(&sample);
                    let seen = shade_sample(frame, pixel, visibility.opaque[sample], layers);
                    *color = seen.color;
                    if canvas.is_detailed() {
                        (canvas.depth[sample], canvas.ids[sample]) = (seen.depth, seen.id);
                    }
                }
                let index = canvas.index(pixel);
                canvas.color[index] = finish_pixel(&frame.globals, &colors);
            }
            watch.lap("shade");
        })
    }
}

/// Transforms, clips and rasterizes every primitive, and tests its depth.
fn find_visible(frame: &Frame, canvas: &Canvas, window: Window, visibility: &mut Visibility) {
    let Visibility { opaque, see_through } = visibility;
    see_through.clear();
    for primitive in primitives(frame) {
        let (id, transparent) = (primitive.id(), primitive.material().has(TRANSPARENT));
        primitive.for_each_set_up_triangle(|triangle| {
            rasterize(&triangle, window, canvas.samples, |pixel, number, depth| {
                let sample = canvas.sample_range(pixel).start + number;
                if transparent {
                    see_through.entry(sample).or_default().push((depth, id));
                } else if is_nearer(depth, id, opaque[sample].0, opaque[sample].1) {
                    opaque[sample] = (depth, id);
                }
            });
        });
    }
}

/// Colours the nearest opaque primitive, and lays what is in front of it over it.
pub(crate) fn shade_sample(
    frame: &Frame,
    pixel: [u32; 2],
    opaque: (f32, u32),
    see_through: Option<&Vec<(f32, u32)>>,
) -> Fragment {
    let shade = |(depth, id): (f32, u32)| {
        if id == NO_PRIMITIVE {
            return Fragment { depth, id, color: backdrop(frame, pixel_centre(pixel)), tint: 0 };
        }
        let Shaded { color, tint, .. } = Primitive::with_id(frame, id).shade(pixel);
        Fragment { depth, id, color, tint }
    };
    let behind = shade(opaque);
    let Some(layers) = see_through else { return behind };
    let in_front =
        layers.iter().filter(|&&(depth, id)| is_nearer(depth, id, behind.depth, behind.id));
    composite(&mut in_front.copied().map(shade).collect::<Vec<_>>(), behind)
}

/// A pixel's bytes, from the colours of as many samples as the frame has.
pub(crate) fn finish_pixel(globals: &Globals, colors: &[Rgba<f32>; 4]) -> [u8; 4] {
    encode_pixel(globals, resolve(globals, colors)).to_le_bytes()
}

/// Rasterizes the picture and hands it to `finish`: whole, or in windows if its see-through
/// triangles would overfill the A-buffer.
fn for_each_window(
    frame: &Frame,
    canvas: &mut Canvas,
    mut finish: impl FnMut(&mut Canvas, Window, &Visibility),
) -> Result<()> {
    let opaque = empty_z_buffer(canvas.size, canvas.samples)?;
    let mut visibility = Visibility { opaque, see_through: HashMap::new() };
    let mut glass = Vec::new();
    for primitive in primitives(frame).filter(|it| it.material().has(TRANSPARENT)) {
        let (whole, samples) = (frame.globals.window(), frame.globals.samples);
        primitive.for_each_set_up_triangle(|it| glass.push(bounds(&it, whole, samples)));
    }
    each_window_of(&frame.globals, glass, budget_for(frame), |window| {
        find_visible(frame, canvas, window, &mut visibility);
        finish(canvas, window, &visibility);
    });
    Ok(())
}

/// The results of a frame's passes, each worked out afresh.
pub(crate) fn run_passes(frame: &Frame) -> Result<Images> {
    let mut images = Images::default();
    for pass in &frame.passes {
        let words = match &pass.work {
            Work::Depth(frame) => draw_depth(frame)?,
            Work::Filter(filter) => run_filter(filter, &images),
        };
        // The passes that share an image follow one another in it.
        Arc::make_mut(&mut images[pass.target]).extend(words);
    }
    Ok(images)
}

/// The words that a filter makes of its source among `images`.
pub(crate) fn run_filter(filter: &Filter, images: &Images) -> Vec<u32> {
    let [width, height] = filter.globals.size.map(|texels| texels as usize);
    let mut words = vec![0; width * height];
    for (y, row) in (0..).zip(words.chunks_mut(width)) {
        filter_row(0.0f32, filter, Rows::new(&images[filter.source], filter.globals.size), y, row);
    }
    words
}

/// The bits of each pixel's depth. Only cut-outs are shaded, to find their holes.
fn draw_depth(frame: &Frame) -> Result<Vec<u32>> {
    let mut canvas = Canvas::default();
    canvas.resize(frame.globals.size, 1, false)?;
    let mut words = vec![0; canvas.color.len()];
    for_each_window(frame, &mut canvas, |canvas, window, Visibility { opaque, see_through }| {
        for pixel in cells(window) {
            let sample = canvas.index(pixel);
            let through = |layers| shade_sample(frame, pixel, opaque[sample], Some(layers)).depth;
            words[sample] = see_through.get(&sample).map_or(opaque[sample].0, through).to_bits();
        }
    })?;
    Ok(words)
}
