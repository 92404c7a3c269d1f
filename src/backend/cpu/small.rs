//! Rasterizes small triangles. Their edges fit 16 bits, and sixteen are set up at once.

use fearless_simd::Simd;

use super::bins::{Bins, Entry};
use super::layout::{BLOCK, BLOCKS_ACROSS, LANE_X, LANE_Y};
use super::records::{Record, load_records};
use super::simd::{
    Floats, LANES, SetBits, Words, dot_pairs, equal, floats, greater, lane_bits, least, pair,
    same_word, words,
};
use super::target::Target;
use super::tile::Tile;
use crate::stages::classic::raster::{DepthPlane, depth_plane, sample_offsets};
use crate::stages::classic::viewport::{DevicePoint, SUBPIXEL_BITS};
use crate::stages::math::{Ints, Lanes};

/// A small triangle is narrower and lower than this many sub-pixel steps: 48 pixels. It is then less
/// than 2^15 steps from the corner of any tile that it touches.
pub(super) const SMALL: i32 = 48 << SUBPIXEL_BITS;

/// The fields of a small triangle's record, from its corners in clockwise order.
#[inline(always)]
pub(super) fn pack<L: Lanes>([a, b, c]: &[DevicePoint<L>; 3], id: L::Ints) -> [[L; 4]; 2] {
    let to_b = ((b.x - a.x) & 0xffff) | ((b.y - a.y) << 16);
    let to_c = ((c.x - a.x) & 0xffff) | ((c.y - a.y) << 16);
    [
        [L::with_bits(a.x), L::with_bits(a.y), L::with_bits(to_b), L::with_bits(to_c)],
        [a.depth, b.depth, c.depth, L::with_bits(id)],
    ]
}

/// Sixteen triangles, set up for one tile.
#[repr(C, align(64))]
struct Group<const SAMPLES: usize> {
    /// For each edge, its `a` and `b` as a pair.
    edges: [[i32; LANES]; 3],
    /// A sample of the pixel (x, y) of the tile is inside an edge if `a x + b y` exceeds this.
    thresholds: [[[i32; LANES]; 3]; SAMPLES],
    /// The same for the first pixel of a block in which any sample may be inside.
    block_thresholds: [[i32; LANES]; 3],
    /// From the first corner to the tile's first sample.
    offset: [[f32; LANES]; 2],
    depth: DepthPlane<[f32; LANES]>,
    ids: [i32; LANES],
}

#[inline(always)]
fn set_up<S: Simd, const SAMPLES: usize>(
    simd: S,
    records: &[Record; LANES],
    origin: [i32; 2],
) -> Group<SAMPLES> {
    let [x, y, to_b, to_c] = load_records(simd, records, 0);
    let [depth_a, depth_b, depth_c, ids] = load_records(simd, records, 4);
    let (x, y) = (x.bits() - (origin[0] << SUBPIXEL_BITS), y.bits() - (origin[1] << SUBPIXEL_BITS));
    let (to_b, to_c, zero) = (to_b.bits(), to_c.bits(), same_word(simd, 0));
    let corners = [
        DevicePoint { x, y, depth: depth_a },
        DevicePoint { x: x + ((to_b << 16) >> 16), y: y + (to_b >> 16), depth: depth_b },
        DevicePoint { x: x + ((to_c << 16) >> 16), y: y + (to_c >> 16), depth: depth_c },
    ];
    let places = sample_offsets(SAMPLES as u32);
    let (mut edges, mut thresholds) = ([zero; 3], [[[0; LANES]; 3]; SAMPLES]);
    let mut block_thresholds = [[0; LANES]; 3];
    for edge in 0..3 {
        // As in `raster::Edge`.
        let (from, to) = (&corners[edge], &corners[(edge + 1) % 3]);
        let (a, b) = (from.y - to.y, to.x - from.x);
        let top_left = greater(a, zero) | (equal(a, zero) & greater(b, zero));
        edges[edge] = pair(a, b);
        let at_origin = Floats::select_ints(top_left, zero, zero.broadcast(-1))
            - dot_pairs(edges[edge], pair(from.x, from.y));
        let mut easiest = zero.broadcast(i32::MAX);
        for sample in 0..SAMPLES {
            let place = zero.broadcast(places[sample][0] | places[sample][1] << 16);
            let threshold = !((at_origin + dot_pairs(edges[edge], place)) >> SUBPIXEL_BITS);
            (thresholds[sample][edge], easiest) = (*threshold, least(easiest, threshold));
        }
        let per_pixel = a.at_least(0) + b.at_least(0);
        block_thresholds[edge] = *(easiest - (per_pixel << BLOCK.ilog2()) + per_pixel);
    }
    let depth = depth_plane(&corners, Floats::from_ints(dot_pairs(edges[0], to_c)));
    Group {
        edges: [*edges[0], *edges[1], *edges[2]],
        thresholds,
        block_thresholds,
        offset: [
            *Floats::from_ints(zero.broadcast(places[0][0]) - x),
            *Floats::from_ints(zero.broadcast(places[0][1]) - y),
        ],
        depth: DepthPlane {
            origin: *depth.origin,
            slope: [*depth.slope[0], *depth.slope[1]],
            range: [*depth.range[0], *depth.range[1]],
        },
        ids: *ids.bits(),
    }
}

/// For each block of a tile's row or column, and each lane: its pixel's x or y.
#[repr(C, align(64))]
struct LanePlaces {
    /// As one half of a pair.
    paired: [[i32; LANES]; BLOCKS_ACROSS],
    /// In sub-pixel steps.
    steps: [[f32; LANES]; BLOCKS_ACROSS],
}

impl LanePlaces {
    const fn new(lanes: [i32; LANES], shift: u32) -> Self {
        let mut table =
            Self { paired: [[0; LANES]; BLOCKS_ACROSS], steps: [[0.0; LANES]; BLOCKS_ACROSS] };
        let mut place = 0;
        while place < BLOCKS_ACROSS * LANES {
            let (block, lane) = (place / LANES, place % LANES);
            let pixel = (block * BLOCK) as i32 + lanes[lane];
            table.paired[block][lane] = pixel << shift;
            table.steps[block][lane] = (pixel << SUBPIXEL_BITS) as f32;
            place += 1;
        }
        table
    }
}

static ACROSS: LanePlaces = LanePlaces::new(LANE_X, 0);
static DOWN: LanePlaces = LanePlaces::new(LANE_Y, 16);

#[inline(never)]
pub(super) fn draw<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    bins: &[Bins],
    entries: &[Entry],
    tile: &mut Tile,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut target = Target::<SAMPLES, TRANSPARENT>::of(tile);
            let mut records = [[0.0; 8]; LANES];
            for entries in entries.chunks(LANES) {
                // Lanes beyond the last entry keep what they had, and are not drawn.
                for (record, entry) in records.iter_mut().zip(entries) {
                    *record = bins[entry.job as usize].small[entry.place as usize];
                }
                let group = set_up::<S, SAMPLES>(simd, &records, target.origin);
                for (lane, entry) in entries.iter().enumerate() {
                    draw_one(simd, &group, lane % LANES, entry.blocks, &mut target);
                }
            }
        },
    );
}

/// Of the square of 4x4 blocks that begins at `first`, those that the triangle may touch and that are
/// not beyond `last`.
#[inline(always)]
fn touched_blocks<S: Simd, const SAMPLES: usize>(
    simd: S,
    group: &Group<SAMPLES>,
    lane: usize,
    first: [usize; 2],
    last: [usize; 2],
) -> u32 {
    let in_square = words(simd, &ACROSS.paired[0]) | words(simd, &DOWN.paired[0]);
    let pixels = (in_square << BLOCK.ilog2()) + ((first[0] | first[1] << 16) * BLOCK) as i32;
    let mut touched = equal(pixels, pixels);
    for edge in 0..3 {
        let steps = dot_pairs(pixels, pixels.broadcast(group.edges[edge][lane]));
        touched &= greater(steps, steps.broadcast(group.block_thresholds[edge][lane]));
    }
    let (columns, rows) = ((last[0] - first[0]).min(3), (last[1] - first[1]).min(3));
    lane_bits(touched) & (((2 << columns) - 1) * 0x1111) & ((16 << (4 * rows)) - 1)
}

#[inline(always)]
fn draw_one<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    group: &Group<SAMPLES>,
    lane: usize,
    blocks: [u8; 4],
    target: &mut Target<SAMPLES, TRANSPARENT>,
) {
    let [left, right, top, bottom] =
        [blocks[0] as usize, blocks[1] as usize, blocks[2] as usize, blocks[3] as usize];
    let mut first = [left, top];
    while first[1] <= bottom {
        for bit in SetBits(touched_blocks(simd, group, lane, first, [right, bottom])) {
            let block =
                [(first[0] + bit % 4) % BLOCKS_ACROSS, (first[1] + bit / 4) % BLOCKS_ACROSS];
            draw_block(simd, group, lane, block, target);
        }
        first = if first[0] + 4 <= right { [first[0] + 4, first[1]] } else { [left, first[1] + 4] };
    }
}

#[inline(always)]
fn draw_block<S: Simd, const SAMPLES: usize, const TRANSPARENT: bool>(
    simd: S,
    group: &Group<SAMPLES>,
    lane: usize,
    [column, row]: [usize; 2],
    target: &mut Target<SAMPLES, TRANSPARENT>,
) {
    let pixels: Words<S> = words(simd, &ACROSS.paired[column]) | words(simd, &DOWN.paired[row]);
    let mut covered = [equal(pixels, pixels); SAMPLES];
    for edge in 0..3 {
        let steps = dot_pairs(pixels, pixels.broadcast(group.edges[edge][lane]));
        for (sample, thresholds) in group.thresholds.iter().enumerate() {
            covered[sample] &= greater(steps, steps.broadcast(thresholds[edge][lane]));
        }
    }
    let DepthPlane { origin, slope, range } = &group.depth;
    let depth = DepthPlane {
        origin: origin[lane],
        slope: [slope[0][lane], slope[1][lane]],
        range: [range[0][lane], range[1][lane]],
    };
    let offset = [
        floats(simd, &ACROSS.steps[column]) + group.offset[0][lane],
        floats(simd, &DOWN.steps[row]) + group.offset[1][lane],
    ];
    let block = row * BLOCKS_ACROSS + column;
    target.draw(simd, block, &covered, (&depth, group.ids[lane] as u32), offset);
}
