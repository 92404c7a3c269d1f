//! Turns a rasterized tile into pixels, shading each visible opaque fragment once.

use std::ops::Range;

use fearless_simd::Simd;

use super::cells::{cell_of, even_cells};
use super::composite::Compositor;
use super::ground::ground_pixels;
use super::layout::{BLOCKS, NOTHING, Plane, centres, pixels};
use super::queue::{Queue, Ticket};
use super::shader::Shader;
use super::shortcuts::encode_whole_pixel;
use super::simd::{
    Floats, LANES, Words, equal, first_word, lanes_of, same_float, same_word, words,
};
use super::tile::Tile;
use crate::frame::Frame;
use crate::stages::classic::blend::{encode_pixel, sample_share};
use crate::stages::effects::ground::backdrop;
use crate::stages::math::{Ints, Lanes, Rgba};

/// Blocks that are shaded together. Their fragments stay in the first-level cache.
const RUN: usize = 32;

pub(super) fn resolve<S: Simd>(shader: &mut Shader<S>, tile: &mut Tile, blocks: Range<usize>) {
    if tile.samples == 1 {
        resolve_blocks::<S, 1>(shader, tile, blocks)
    } else {
        resolve_blocks::<S, 4>(shader, tile, blocks)
    }
}

#[inline(never)]
fn resolve_blocks<S: Simd, const SAMPLES: usize>(
    shader: &mut Shader<S>,
    tile: &mut Tile,
    blocks: Range<usize>,
) {
    shader.simd.vectorize(
        #[inline(always)]
        || {
            let (simd, globals) = (shader.simd, &shader.frame.globals);
            let background =
                (!globals.effects.ground.is_shown()).then_some(shader.background_pixel);
            // A cell is judged by all its blocks, so those must all have been rasterized.
            let even = if blocks.len() == BLOCKS {
                even_cells::<S, SAMPLES>(simd, &mut shader.flat_faces, tile, background)
            } else {
                Default::default()
            };
            let mut compositor = Compositor::<S, SAMPLES>::new(simd);
            // Blocks in which each pixel shows one thing, and the others.
            let (mut whole, mut mixed) = (Vec::with_capacity(RUN), Vec::with_capacity(RUN));
            let mut colors = [Rgba::broadcast(same_float(simd, 0.0), &[0.0; 4]); RUN];
            for first in blocks.clone().step_by(RUN) {
                tile.fragments.clear();
                for block in first..blocks.end.min(first + RUN) {
                    let pixels = pixels(simd, tile.origin, block);
                    if let Some(pixel) = even[cell_of(block)] {
                        tile.store_block(block, &[pixel; LANES]);
                    } else if has_whole_pixels::<S, SAMPLES>(simd, tile, block) {
                        let ids = &tile.planes[block * SAMPLES].ids.0;
                        if let Some(bytes) = shortcut(shader, ids, pixels) {
                            tile.store_block(block, &bytes);
                        } else {
                            tile.fragments.push_block(words(simd, ids), pixels);
                            whole.push(block);
                        }
                    } else {
                        mixed.push((block, [Ticket::default(); SAMPLES]));
                    }
                }
                for (block, tickets) in &mut mixed {
                    *tickets = queue_samples(simd, tile, *block);
                }
                shader.shade(&mut tile.fragments);
                for (vector, block) in whole.drain(..).enumerate() {
                    let color = tile.fragments.block_color(simd, vector);
                    tile.store_block(block, &encode_whole_pixel(globals, color));
                }
                for (place, (block, tickets)) in mixed.iter().enumerate() {
                    colors[place] =
                        mixed_color(shader.frame, &mut compositor, tile, *block, tickets);
                }
                for (place, (block, _)) in mixed.drain(..).enumerate() {
                    tile.store_block(block, &encode_pixel(globals, colors[place]));
                }
            }
        },
    );
}

/// Whether a block has no layers, and all samples of each of its pixels show the same.
#[inline(always)]
fn has_whole_pixels<S: Simd, const SAMPLES: usize>(simd: S, tile: &Tile, block: usize) -> bool {
    let planes = &tile.planes.as_chunks::<SAMPLES>().0[block];
    let (first, mut others) = (words(simd, &planes[0].ids.0), same_word(simd, 0));
    for plane in &planes[1..] {
        others |= words(simd, &plane.ids.0) ^ first;
    }
    tile.layers.stack(block).is_none() && !Floats::any(!equal(others, others.broadcast(0)))
}

/// The bytes of a block that shows nothing, or nothing but one flat face.
#[inline(always)]
fn shortcut<S: Simd>(
    shader: &mut Shader<S>,
    ids: &[i32; LANES],
    pixels: Words<S>,
) -> Option<Words<S>> {
    let (id, ids) = (first_word(ids), words(shader.simd, ids));
    if (id != NOTHING && !shader.flat_faces.are_possible)
        || Floats::any(!equal(ids, ids.broadcast(id)))
    {
        None
    } else if id != NOTHING {
        shader.flat_faces.pixels(shader.simd, id as u32, centres(pixels))
    } else if shader.frame.globals.effects.ground.is_shown()
        && let Some(bytes) = ground_pixels(shader.frame, centres(pixels))
    {
        Some(bytes)
    } else {
        Some(ids.broadcast(shader.background_pixel))
    }
}

/// Queues each opaque fragment of a block, at the first sample that shows it.
#[inline(always)]
fn queue_samples<S: Simd, const SAMPLES: usize>(
    simd: S,
    tile: &mut Tile,
    block: usize,
) -> [Ticket; SAMPLES] {
    let (planes, pixels) =
        (&tile.planes.as_chunks::<SAMPLES>().0[block], pixels(simd, tile.origin, block));
    let solid = tile.layers.stack(block).map_or([0; 4], |stack| stack.solid);
    if solid[..SAMPLES] == [u16::MAX; SAMPLES] {
        return [Ticket::default(); SAMPLES];
    }
    let (mut ids, mut new) = ([pixels; SAMPLES], [equal(pixels, pixels); SAMPLES]);
    for sample in 0..SAMPLES {
        ids[sample] = words(simd, &planes[sample].ids.0);
        new[sample] =
            !(equal(ids[sample], pixels.broadcast(NOTHING)) | lanes_of(simd, solid[sample].into()));
    }
    for earlier in 0..SAMPLES {
        for later in earlier + 1..SAMPLES {
            new[later] &= !equal(ids[later], ids[earlier]);
        }
    }
    tile.fragments.push(&new, &ids, pixels)
}

/// The colour of the opaque fragment, or of the background, at each sample of a block.
#[inline(always)]
fn sample_colors<S: Simd, const SAMPLES: usize>(
    frame: &Frame,
    pixels: Words<S>,
    planes: &[Plane; SAMPLES],
    (queue, tickets): (&Queue, &[Ticket; SAMPLES]),
) -> [Rgba<Floats<S>>; SAMPLES] {
    let (simd, mut any_empty) = (pixels.simd, pixels.broadcast(0));
    for plane in planes {
        // Ids are not negative, so one `NOTHING` sets all bits.
        any_empty |= words(simd, &plane.ids.0);
    }
    let mut background = Rgba::broadcast(Floats::with_bits(pixels), &frame.globals.background);
    if frame.globals.effects.ground.is_shown()
        && Floats::any(equal(any_empty, pixels.broadcast(NOTHING)))
    {
        background = backdrop(frame, centres(pixels));
    }
    let mut colors = [background; SAMPLES];
    for sample in 0..SAMPLES {
        let (ids, ticket) = (words(simd, &planes[sample].ids.0), tickets[sample]);
        let mut color = Rgba::select(ticket.lanes(simd), queue.color(simd, ticket), background);
        for earlier in 0..sample {
            let same = equal(ids, words(simd, &planes[earlier].ids.0));
            color = Rgba::select(same, colors[earlier], color);
        }
        colors[sample] = color;
    }
    colors
}

#[inline(always)]
fn mixed_color<S: Simd, const SAMPLES: usize>(
    frame: &Frame,
    compositor: &mut Compositor<S, SAMPLES>,
    tile: &mut Tile,
    block: usize,
    tickets: &[Ticket; SAMPLES],
) -> Rgba<Floats<S>> {
    let pixels = pixels(compositor.simd, tile.origin, block);
    let planes = &mut tile.planes.as_chunks_mut::<SAMPLES>().0[block];
    let mut colors = sample_colors(frame, pixels, planes, (&tile.fragments, tickets));
    if let Some(stack) = tile.layers.stack(block) {
        colors = compositor.lay_over((&tile.layers, stack), planes, colors);
    }
    if SAMPLES == 1 {
        return colors[0];
    }
    let mut sum = sample_share(colors[0]);
    for &color in &colors[1..] {
        sum = sum + sample_share(color);
    }
    sum
}
