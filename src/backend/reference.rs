//! The plain pipeline: one primitive after another, one sample at a time. It defines the picture.

use std::collections::HashMap;
use std::sync::Arc;

use super::windows::{Window, budget_for, cells, each_window, shared};
use super::{Keep, Rasterizer, Stopwatch};
use crate::Result;
use crate::canvas::Canvas;
use crate::frame::{Filter, Frame, Globals, Images, NO_PRIMITIVE, PAINT_TRANSPARENT, Work};
use crate::model::memory;
use crate::stages::blend::{Fragment, composite, encode_pixel, sample_share};
use crate::stages::filter::filter_row;
use crate::stages::ground::backdrop;
use crate::stages::image::Rows;
use crate::stages::primitive::{Primitive, pixel_centre, primitives};
use crate::stages::raster::{is_nearer, sample_offsets, sample_position};
use crate::stages::shade::Shaded;
use crate::stages::vector::Rgba;

pub(super) struct Reference;

/// What the rasterizer found, for every sample of a window of the picture.
struct Visibility {
    /// The z-buffer: the depth and id of the nearest opaque primitive.
    opaque: Vec<(f32, u32)>,
    /// The A-buffer: the depth and id of each see-through one.
    see_through: HashMap<usize, Vec<(f32, u32)>>,
}

impl Rasterizer for Reference {
    fn draw(
        &mut self,
        frame: &Frame,
        keep: Keep,
        canvas: &mut Canvas,
        watch: &mut Stopwatch,
    ) -> Result<()> {
        let frame = &frame.with_images(run_passes(frame)?);
        if !frame.passes.is_empty() {
            watch.lap("passes");
        }
        if keep == Keep::Everything {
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
                    if keep == Keep::Everything {
                        (canvas.depth[sample], canvas.ids[sample]) = (seen.depth, seen.id);
                    }
                }
                let index = canvas.index(pixel);
                canvas.color[index] = resolve(&frame.globals, &colors);
            }
            watch.lap("shade");
        })
    }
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

/// Rasterizes the picture and hands it to `finish`: whole, or in windows if its see-through
/// triangles would overfill the A-buffer.
fn for_each_window(
    frame: &Frame,
    canvas: &mut Canvas,
    mut finish: impl FnMut(&mut Canvas, Window, &Visibility),
) -> Result<()> {
    let (mut opaque, samples) = (Vec::new(), canvas.color.len() * canvas.samples as usize);
    memory::may_fail(|| opaque.try_reserve_exact(samples)).map_err(|_| canvas.too_large())?;
    opaque.resize(samples, (0.0, NO_PRIMITIVE));
    let mut visibility = Visibility { opaque, see_through: HashMap::new() };
    let mut boxes = Vec::new();
    for glass in primitives(frame).filter(|it| it.paint().has(PAINT_TRANSPARENT)) {
        glass.for_each_set_up_triangle(|it| boxes.push(it.bounds(canvas.size, canvas.samples)));
    }
    let whole = canvas.size.map(|pixels| [0, pixels as i32 - 1]);
    let budget = budget_for(frame) / u64::from(canvas.samples);
    each_window(whole, (&mut boxes, &|&own| own), budget, &mut |window, _| {
        rasterize(frame, canvas, window, &mut visibility);
        finish(canvas, window, &visibility);
    });
    Ok(())
}

/// Transforms, clips and rasterizes every primitive, and tests its depth.
fn rasterize(frame: &Frame, canvas: &Canvas, window: Window, visibility: &mut Visibility) {
    let Visibility { opaque, see_through } = visibility;
    see_through.clear();
    for primitive in primitives(frame) {
        let (id, transparent) = (primitive.id(), primitive.paint().has(PAINT_TRANSPARENT));
        primitive.for_each_set_up_triangle(|triangle| {
            for pixel in cells(shared(triangle.bounds(canvas.size, canvas.samples), window)) {
                for (sample, &offset) in
                    canvas.sample_range(pixel).zip(sample_offsets(canvas.samples))
                {
                    let position = sample_position(pixel, offset);
                    if !triangle.covers(position) {
                        continue;
                    }
                    let depth = triangle.depth_at(position);
                    if transparent {
                        see_through.entry(sample).or_default().push((depth, id));
                    } else if is_nearer(depth, id, opaque[sample].0, opaque[sample].1) {
                        opaque[sample] = (depth, id);
                    }
                }
            }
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
pub(crate) fn resolve(globals: &Globals, colors: &[Rgba<f32>; 4]) -> [u8; 4] {
    let color = match globals.samples {
        1 => colors[0],
        _ => colors.iter().fold(Rgba::default(), |sum, &color| sum.plus(sample_share(color))),
    };
    encode_pixel(globals, color).to_le_bytes()
}
