//! A tile's A-buffer: the see-through fragments in front of the opaque ones.
//!
//! Fragments are shaded soon after they are rasterized. One whose alpha is 1, as most of a cut-out's
//! are, multiplies all behind it by zero. So it is *solid*: it goes into the z-buffer, and hides the
//! triangles that come later.

use fearless_simd::Simd;

use super::depth::{is_nearer, sample_depths, store};
use super::layout::{BLOCKS, LANE_X, LANE_Y, Plane};
use super::queue::{Queue, Ticket};
use super::shader::Shader;
use super::simd::{Floats, Mask, Words, equal, lane_bits, lanes_of, words};
use crate::stages::classic::raster::DepthPlane;
use crate::stages::classic::viewport::{HALF_PIXEL, SUBPIXEL_BITS};
use crate::stages::math::{Ints, Lanes};

/// The patches that all threads together may hold, at about 500 bytes each.
const BUDGET: usize = 128_000;
/// One thread's share is enough for 15 to 62 layers over its whole tile. The queue's own sizes, which
/// double, are just above these.
const SHARES: [usize; 2] = [4_000, 16_000];

/// The fragments of one primitive in one block.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub id: u32,
    pub ticket: Ticket,
    /// Whether each of its fragments has turned out to be solid or a hole, so that none is a layer.
    pub is_solid_or_clear: bool,
    block: u16,
    /// For each sample, a bit for each lane in which it may be seen.
    seen: [u16; 4],
    depth: DepthPlane<f32>,
    /// From the triangle's first corner to the block's first sample, in sub-pixel steps.
    offset: [f32; 2],
    /// The link to the patch that its block had before it.
    earlier: u32,
}

impl Patch {
    #[inline(always)]
    pub(super) fn depths<S: Simd, const SAMPLES: usize>(&self, simd: S) -> [Floats<S>; SAMPLES] {
        let across = Floats::from_ints(words(simd, &LANE_X) << SUBPIXEL_BITS) + self.offset[0];
        let down = Floats::from_ints(words(simd, &LANE_Y) << SUBPIXEL_BITS) + self.offset[1];
        sample_depths(&self.depth, [across, down])
    }

    /// Its depth in the middle of its block, by which a block's patches are put roughly in order.
    #[inline(always)]
    pub(super) fn middle_depth(&self) -> f32 {
        self.depth.at(self.offset.map(|to_first| to_first + (3 * HALF_PIXEL) as f32))
    }

    /// The lanes in which it covers a sample, and is nearer than that sample's plane.
    #[inline(always)]
    pub(super) fn wins<S: Simd>(&self, sample: usize, depth: Floats<S>, plane: &Plane) -> Mask<S> {
        lanes_of(depth.simd, self.seen[sample].into())
            & is_nearer(depth.simd, depth, self.id, plane)
    }
}

/// What one block has.
#[derive(Clone, Copy, Default)]
pub(super) struct Stack {
    /// The link to its latest patch. Links count from 1, and 0 ends a list.
    latest: u32,
    /// For each sample, a bit for each lane in which the z-buffer holds a solid fragment.
    pub solid: [u16; 4],
    /// Whether any of its fragments has a tint.
    pub is_tinted: bool,
}

pub(super) struct Layers {
    /// How many patches it may hold at a time, unless they are all in one block.
    pub budget: usize,
    /// One for each block, or none while the tile has no patches.
    stacks: Vec<Stack>,
    patches: Vec<Patch>,
    /// How many of the patches have been shaded.
    shaded: usize,
    pub fragments: Queue,
}

impl Layers {
    /// For one of so many threads.
    pub(super) fn new(threads: usize) -> Self {
        let (stacks, patches, fragments) = Default::default();
        let budget = (BUDGET / threads).clamp(SHARES[0], SHARES[1]);
        Self { budget, stacks, patches, shaded: 0, fragments }
    }

    pub(super) fn clear(&mut self) {
        self.stacks.clear();
        self.patches.clear();
        self.fragments.clear();
        self.shaded = 0;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.patches.is_empty()
    }

    /// `None` unless something see-through shows in the block.
    #[inline(always)]
    pub(super) fn stack(&self, block: usize) -> Option<&Stack> {
        self.stacks.get(block).filter(|stack| stack.latest != 0)
    }

    /// A stack's patches, the latest first.
    #[inline(always)]
    pub(super) fn patches(&self, stack: &Stack) -> impl Iterator<Item = &Patch> {
        let patch_at = |link: u32| self.patches.get((link as usize).wrapping_sub(1));
        std::iter::successors(patch_at(stack.latest), move |patch| patch_at(patch.earlier))
    }

    /// `seen` has the lanes for each sample, and `offset` is that of the first lane.
    #[inline(always)]
    pub(super) fn push<S: Simd, const SAMPLES: usize>(
        &mut self,
        (block, pixels): (usize, Words<S>),
        seen: &[Mask<S>; SAMPLES],
        (&depth, id): (&DepthPlane<f32>, u32),
        offset: [f32; 2],
    ) {
        let (mut lanes, mut bits) = (seen[0], [0; 4]);
        for (sample, &seen) in seen.iter().enumerate() {
            (lanes, bits[sample]) = (lanes | seen, lane_bits(seen) as u16);
        }
        if Floats::any(lanes) {
            let [ticket] = self.fragments.push(&[lanes], &[pixels.broadcast(id as i32)], pixels);
            let block = block as u16;
            self.patches.push(Patch {
                id,
                ticket,
                is_solid_or_clear: false,
                block,
                seen: bits,
                depth,
                offset,
                earlier: 0,
            });
        }
    }

    /// Shades the patches that are new. Those that are more than a hole join their blocks' stacks,
    /// and their solid fragments go into `planes`.
    #[inline(never)]
    pub(super) fn shade<S: Simd>(&mut self, shader: &mut Shader<S>, planes: &mut [Plane]) {
        let simd = shader.simd;
        if self.shaded == self.patches.len() {
            return;
        }
        for alike in self.patches[self.shaded..].chunk_by(|a, b| a.id == b.id) {
            shader.expect(alike[0].id);
        }
        shader.shade(&mut self.fragments);
        self.stacks.resize(BLOCKS, Stack::default());
        simd.vectorize(
            #[inline(always)]
            || {
                for place in self.shaded..self.patches.len() {
                    if planes.len() == BLOCKS {
                        self.admit::<S, 1>(simd, place, planes.as_chunks_mut().0);
                    } else {
                        self.admit::<S, 4>(simd, place, planes.as_chunks_mut().0);
                    }
                }
            },
        );
        self.shaded = self.patches.len();
    }

    #[inline(always)]
    fn admit<S: Simd, const SAMPLES: usize>(
        &mut self,
        simd: S,
        place: usize,
        blocks: &mut [[Plane; SAMPLES]],
    ) {
        let patch = &mut self.patches[place];
        let (alpha, tint) =
            (self.fragments.alpha(simd, patch.ticket), self.fragments.tint(simd, patch.ticket));
        let is_tinted = Floats::any(!equal(tint, tint.broadcast(0)));
        // Colour is premultiplied, so a hole has none.
        if !(Floats::any(alpha.above(0.0)) | is_tinted) {
            return;
        }
        let (stack, one) = (&mut self.stacks[patch.block as usize], alpha.broadcast(1.0));
        patch.earlier = std::mem::replace(&mut stack.latest, place as u32 + 1);
        stack.is_tinted |= is_tinted;
        let solid = !one.above(alpha);
        if Floats::any(solid) {
            let is_overlay = patch.depth.range[1] >= 1.0;
            patch.is_solid_or_clear =
                !(is_tinted | is_overlay | Floats::any(alpha.above(0.0) & !solid));
            let depths = patch.depths::<S, SAMPLES>(simd);
            for (sample, plane) in blocks[patch.block as usize].iter_mut().enumerate() {
                // An overlay, whose depth is 1, leaves the depth and the id to what is behind it.
                let wins =
                    solid & one.above(depths[sample]) & patch.wins(sample, depths[sample], plane);
                store(simd, wins, depths[sample], patch.id, plane);
                stack.solid[sample] |= lane_bits(wins) as u16;
            }
        }
    }
}
