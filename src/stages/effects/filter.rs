//! Runs a filter pass over a row of its target. Twin: `shaders/effects/filter.wgsl`.

use super::ground::light_ground;
use super::image::Rows;
use super::occlusion::{find_distances, find_horizons, smooth_texel};
use crate::frame::{Filter, Kernel};
use crate::stages::math::{Ints, Lanes};

/// `like` says how many texels to take at once. They all get the first one's taps, so for more than
/// one, a kernel that has several column patterns needs its source deinterleaved.
#[inline(never)]
pub(crate) fn filter_row<L: Lanes>(
    like: L,
    filter: &Filter,
    source: Rows,
    y: i32,
    row: &mut [u32],
) {
    like.kernel(
        #[inline(always)]
        || {
            let (globals, stride) = (&filter.globals, source.stride());
            let occlusion = &globals.effects.occlusion;
            for first in 0..stride {
                for x in (first..row.len()).step_by(L::COUNT * stride) {
                    let at = [x as i32, y];
                    let taps = filter.taps_at(at);
                    let words = match filter.kernel {
                        Kernel::FindDistances => find_distances(occlusion, source, like, at),
                        Kernel::FindHorizons => find_horizons(occlusion, source, taps, like, at),
                        Kernel::LightGround => light_ground(globals, source.words, taps, like, at),
                        Kernel::Smooth => smooth_texel(occlusion, source, like, at),
                    };
                    let mut run = [0; 16];
                    words.store(&mut run);
                    for (texel, &word) in row[x..].iter_mut().step_by(stride).zip(&run[..L::COUNT])
                    {
                        *texel = word;
                    }
                }
            }
        },
    );
}
