//! Decides the order in which a tile's triangles are rasterized: the nearest first, in a few rounds,
//! so that most of those that are hidden never are.

use std::ops::Range;

use fearless_simd::Simd;

use super::bins::{Bins, Entry, Kind};
use super::hierarchical_z::HierarchicalZ;
use super::layout::{BLOCKS, BLOCKS_ACROSS};
use super::shader::Shader;
use super::tile::Tile;
use super::{large, points, small};
use crate::backend::windows::{self, each_window};

/// Building the hierarchical z-buffer costs about as much as rasterizing twenty small triangles.
const FEW: usize = 64;
const MOST_ROUNDS: usize = 8;
/// Cut-outs are shaded whenever their boxes add up to so many blocks. Fewer would leave vectors part
/// empty, and more would shade what the same round hides.
const BLOCKS_IN_ROUND: usize = 256;

/// Fills the z-buffer, and then shades the see-through fragments in front of it. `finish` gets each
/// run of blocks while the A-buffer holds their fragments: the whole tile, if the budget allows.
pub(super) fn rasterize<S: Simd>(
    shader: &mut Shader<S>,
    bins: &[Bins],
    index: usize,
    is_begun: bool,
    tile: &mut Tile,
    mut finish: impl FnMut(&mut Shader<S>, &mut Tile, Range<usize>),
) {
    let list = |entries: &mut Vec<Entry>, transparent| {
        entries.clear();
        bins.iter().for_each(|bins| entries.extend_from_slice(bins.of_tile(index, transparent)));
    };
    list(&mut tile.waiting, false);
    draw_opaque(shader.simd, bins, is_begun, tile);

    list(&mut tile.waiting, true);
    let budget = tile.layers.budget;
    if tile.waiting.iter().map(Entry::block_count).sum::<usize>() <= budget {
        draw_see_through(shader, bins, tile);
        return finish(shader, tile, 0..BLOCKS);
    }
    let (mut all, whole) = (std::mem::take(&mut tile.waiting), [[0, BLOCKS_ACROSS as i32 - 1]; 2]);
    each_window(whole, (&mut all, &Entry::window), budget as u64, &mut |window, entries| {
        tile.layers.clear();
        tile.waiting.clear();
        tile.waiting.extend(entries.iter().map(|entry| entry.within(window)));
        draw_see_through(shader, bins, tile);
        finish(shader, tile, windows::places(window, BLOCKS_ACROSS));
    });
}

/// Adds the triangles of `tile.waiting` to the A-buffer, the nearest first. Cut-outs are shaded a few at
/// a time, so that their solid texels hide much of those that follow.
fn draw_see_through<S: Simd>(shader: &mut Shader<S>, bins: &[Bins], tile: &mut Tile) {
    let (simd, mut waiting) = (shader.simd, std::mem::take(&mut tile.waiting));
    waiting.sort_unstable_by_key(|entry| entry.nearest.to_bits());
    let round = if shader.may_meet_solid_layers { BLOCKS_IN_ROUND } else { usize::MAX };
    // The number left at which the hidden ones are next dropped.
    let mut next_look = waiting.len();
    while !waiting.is_empty() {
        if waiting.len() <= next_look && waiting.len() > FEW / 2 {
            drop_hidden(&mut waiting, &HierarchicalZ::of(simd, tile));
            next_look = waiting.len().saturating_sub(FEW.max(waiting.len() / 8));
        }
        let (mut rest, mut blocks) = (waiting.len(), 0);
        while rest > 0 && blocks < round {
            rest -= 1;
            blocks += waiting[rest].block_count();
        }
        waiting[rest..].reverse();
        for alike in waiting[rest..].chunk_by(|a, b| a.kind == b.kind) {
            draw_alike::<S, true>(simd, bins, alike, tile);
        }
        waiting.truncate(rest);
        tile.layers.shade(shader, &mut tile.planes);
    }
    tile.waiting = waiting;
}

/// Adds the triangles of `tile.waiting` to the z-buffer. If that `is_begun`, it may hide some at once.
pub(super) fn draw_opaque<S: Simd>(simd: S, bins: &[Bins], is_begun: bool, tile: &mut Tile) {
    let (mut waiting, mut due) = (std::mem::take(&mut tile.waiting), std::mem::take(&mut tile.due));
    if is_begun && waiting.len() > FEW / 2 {
        drop_hidden(&mut waiting, &HierarchicalZ::of(simd, tile));
    }
    for _ in 0..MOST_ROUNDS {
        if waiting.len() <= FEW {
            break;
        }
        take_nearest(&mut waiting, &mut due);
        draw(simd, bins, &mut due, tile);
        if waiting.len() > FEW / 2 {
            drop_hidden(&mut waiting, &HierarchicalZ::of(simd, tile));
        }
    }
    draw(simd, bins, &mut waiting, tile);
    (tile.waiting, tile.due) = (waiting, due);
}

/// Moves the entries that are nearer than most from `waiting` to `due`. Like the other loops here,
/// it writes every entry and only counts the ones it keeps, since a branch could not be foreseen.
fn take_nearest(waiting: &mut Vec<Entry>, due: &mut Vec<Entry>) {
    let sample = waiting.iter().step_by(waiting.len() / 32).map(|entry| entry.nearest);
    let mut depths = [0.0; 32];
    depths.iter_mut().zip(sample).for_each(|(depth, nearest)| *depth = nearest);
    let threshold = *depths.select_nth_unstable_by(20, f32::total_cmp).1;
    due.resize(waiting.len(), Entry::default());
    let (mut kept, mut taken) = (0, 0);
    for place in 0..waiting.len() {
        let entry = waiting[place];
        (waiting[kept], due[taken]) = (entry, entry);
        let near = usize::from(entry.nearest >= threshold);
        (kept, taken) = (kept + 1 - near, taken + near);
    }
    waiting.truncate(kept);
    due.truncate(taken);
}

fn drop_hidden(entries: &mut Vec<Entry>, coarse: &HierarchicalZ) {
    let mut kept = 0;
    for place in 0..entries.len() {
        let entry = entries[place];
        entries[kept] = entry;
        kept += usize::from(!coarse.hides(&entry));
    }
    entries.truncate(kept);
}

/// The entries of one kind, and the rest.
fn take_kind(entries: &mut [Entry], kind: Kind) -> (&mut [Entry], &mut [Entry]) {
    let mut count = 0;
    for place in 0..entries.len() {
        if entries[place].kind == kind {
            entries.swap(count, place);
            count += 1;
        }
    }
    entries.split_at_mut(count)
}

/// Draws opaque entries, in any order.
fn draw<S: Simd>(simd: S, bins: &[Bins], entries: &mut [Entry], tile: &mut Tile) {
    let (large, mut small) = take_kind(entries, Kind::Large);
    if bins.iter().any(|bins| !bins.squares.is_empty()) {
        let squares;
        (squares, small) = take_kind(small, Kind::Square);
        draw_alike::<S, false>(simd, bins, squares, tile);
    }
    draw_alike::<S, false>(simd, bins, large, tile);
    draw_alike::<S, false>(simd, bins, small, tile);
}

/// Draws entries of one kind, in order.
fn draw_alike<S: Simd, const TRANSPARENT: bool>(
    simd: S,
    bins: &[Bins],
    entries: &[Entry],
    tile: &mut Tile,
) {
    let Some(first) = entries.first() else { return };
    let draw = match (first.kind, tile.samples) {
        (Kind::Small, 1) => small::draw::<S, 1, TRANSPARENT>,
        (Kind::Small, _) => small::draw::<S, 4, TRANSPARENT>,
        (Kind::Large, 1) => large::draw::<S, 1, TRANSPARENT>,
        (Kind::Large, _) => large::draw::<S, 4, TRANSPARENT>,
        (Kind::Square, 1) => points::draw::<S, 1>,
        (Kind::Square, _) => points::draw::<S, 4>,
    };
    draw(simd, bins, entries, tile);
}
