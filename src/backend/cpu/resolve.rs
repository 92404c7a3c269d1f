//! Turns a rasterized tile into pixels, shading each visible fragment once.

use fearless_simd::Simd;

use super::shader::{Shader, load_color, store_color};
use super::simd::{Floats, LANES, SetBits, equal, lane_bits, same_float, same_word, words};
use super::tile::{BLOCK, BLOCKS, BLOCKS_ACROSS, LANE_X, LANE_Y, NOTHING, Tile};
use crate::stages::blend::{encode_pixel, sample_share};
use crate::stages::lanes::Lanes;
use crate::stages::vector::Rgba;

#[inline(never)]
pub(super) fn resolve<S: Simd>(shader: &mut Shader<S>, tile: &mut Tile) {
    shader.simd.vectorize(
        #[inline(always)]
        || {
            let (simd, globals) = (shader.simd, &shader.frame.globals);
            tile.layers.fragments.shade(shader, tile.origin);
            let mut waiting = [false; BLOCKS];
            for (block, waits) in waiting.iter_mut().enumerate() {
                let color = if tile.layers.touches(block) {
                    through_layers(shader, tile, block)
                } else if shows_nothing(simd, tile, block) {
                    tile.store_block(block, &[shader.background_pixel; LANES]);
                    continue;
                } else if tile.samples == 1 {
                    shader.shade(&tile.planes[block].ids.0, centres(simd, tile, block))
                } else {
                    let queued = tile.extras.len();
                    let color = first_fragments(shader, tile, block);
                    if tile.extras.len() > queued {
                        (*waits, tile.sums[block]) = (true, store_color(color));
                        continue;
                    }
                    color
                };
                tile.store_block(block, &encode_pixel(globals, color));
            }
            if tile.extras.len() > 0 {
                add_extras(shader, tile);
                for block in (0..BLOCKS).filter(|&block| waiting[block]) {
                    let color = load_color(simd, &tile.sums[block]);
                    tile.store_block(block, &encode_pixel(globals, color));
                }
            }
        },
    );
}

#[inline(always)]
fn centres<S: Simd>(simd: S, tile: &Tile, block: usize) -> [Floats<S>; 2] {
    let left = tile.origin[0] + (block % BLOCKS_ACROSS * BLOCK) as i32;
    let top = tile.origin[1] + (block / BLOCKS_ACROSS * BLOCK) as i32;
    [
        Floats::from_ints(words(simd, &LANE_X)) + (left as f32 + 0.5),
        Floats::from_ints(words(simd, &LANE_Y)) + (top as f32 + 0.5),
    ]
}

#[inline(always)]
fn shows_nothing<S: Simd>(simd: S, tile: &Tile, block: usize) -> bool {
    let mut common = same_word(simd, NOTHING);
    for plane in &tile.planes[block * tile.samples..][..tile.samples] {
        common &= words(simd, &plane.ids.0);
    }
    !Floats::any(!equal(common, same_word(simd, NOTHING)))
}

/// With four samples: the shares of what each pixel's first sample shows, and of the background.
/// Other fragments go to `tile.extras`, where they fill whole vectors.
#[inline(always)]
fn first_fragments<S: Simd>(
    shader: &mut Shader<S>,
    tile: &mut Tile,
    block: usize,
) -> Rgba<Floats<S>> {
    let simd = shader.simd;
    let planes = &tile.planes[block * 4..][..4];
    let first = sample_share(shader.shade(&planes[0].ids.0, centres(simd, tile, block)));
    let ids = [
        words(simd, &planes[0].ids.0),
        words(simd, &planes[1].ids.0),
        words(simd, &planes[2].ids.0),
        words(simd, &planes[3].ids.0),
    ];
    let (zero, one) = (same_float(simd, 0.0), same_float(simd, 1.0));
    if !Floats::any(!(equal(ids[0], ids[1]) & equal(ids[0], ids[2]) & equal(ids[0], ids[3]))) {
        return first.scale(one.all(4.0));
    }
    let background = sample_share(Rgba::all(zero, &shader.frame.globals.background));
    let mut sum = first;
    for sample in 0..4 {
        // A fragment is counted at the first sample that shows it.
        let mut weight = one;
        for later in sample + 1..4 {
            weight += Floats::choose(equal(ids[sample], ids[later]), one, zero);
        }
        for earlier in 0..sample {
            weight = Floats::choose(equal(ids[sample], ids[earlier]), zero, weight);
        }
        if sample == 0 {
            sum = first.scale(weight);
            continue;
        }
        let empty = equal(ids[sample], same_word(simd, NOTHING));
        sum = sum.plus(background.scale(Floats::choose(empty, weight, zero)));
        for lane in SetBits(lane_bits(weight.exceeds(0.0) & !empty)) {
            tile.extras.push(planes[sample].ids.0[lane], block, lane, weight[lane]);
        }
    }
    sum
}

#[inline(always)]
fn add_extras<S: Simd>(shader: &mut Shader<S>, tile: &mut Tile) {
    tile.extras.shade(shader, tile.origin);
    for (fragment, (&place, &weight)) in
        tile.extras.places.iter().zip(&tile.extras.weights).enumerate()
    {
        let share = sample_share(tile.extras.color(fragment)).scale(weight).to_array();
        let sums = &mut tile.sums[place as usize / LANES];
        for channel in 0..4 {
            sums[channel][place as usize % LANES] += share[channel];
        }
    }
}

/// The colour of a block that has see-through fragments, worked out sample by sample.
#[inline(always)]
fn through_layers<S: Simd>(
    shader: &mut Shader<S>,
    tile: &mut Tile,
    block: usize,
) -> Rgba<Floats<S>> {
    let centres = centres(shader.simd, tile, block);
    let mut sum = Rgba::all(centres[0], &[0.0; 4]);
    let (mut shaded_ids, mut opaque) = ([NOTHING; LANES], [[0.0; LANES]; 4]);
    for sample in 0..tile.samples {
        let plane = &mut tile.planes[block * tile.samples + sample];
        if sample == 0 || plane.ids.0 != shaded_ids {
            (shaded_ids, opaque) = (plane.ids.0, store_color(shader.shade(&plane.ids.0, centres)));
        }
        let mut color = opaque;
        tile.layers.lay_over(block, sample, plane, &mut color);
        let color = load_color(shader.simd, &color);
        sum = if tile.samples == 1 { color } else { sum.plus(sample_share(color)) };
    }
    sum
}
