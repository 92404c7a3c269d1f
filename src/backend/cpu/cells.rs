//! Proves that a square of 16x16 pixels inside one triangle has one colour, from its corners alone.
//!
//! The walls of exported rooms have normals that are nearly equal, but not quite. Their colour
//! changes by a level or two across the screen, so most squares are spared shading. The bounds
//! below allow for rounding, so no byte changes.

use fearless_simd::Simd;

use super::flat::FlatFaces;
use super::gather::spread;
use super::layout::{BLOCK, BLOCKS_ACROSS, NOTHING};
use super::shortcuts::encode_whole_pixel;
use super::simd::{Floats, equal, floats, lane_bits, same_word, words};
use super::tile::Tile;
use crate::frame::Material;
use crate::stages::classic::interpolate::{
    Facet, barycentrics, facing_normal, normal_at, weights_at,
};
use crate::stages::classic::light::{highlight_rim, view_direction};
use crate::stages::math::{Lanes, Rgba, V3};

/// Blocks along a cell's side.
const CELL: usize = 4;
const CELLS_ACROSS: usize = BLOCKS_ACROSS / CELL;
/// From a cell's first pixel to its last.
const SPAN: f32 = (CELL * BLOCK - 1) as f32;
/// More than rounding can move a unit vector, or a colour in proportion to itself.
const ROUNDING: f32 = 1e-5;
/// Normals that differ by more than this over a cell are not worth a closer look.
const MOST_TURN: f32 = 0.01;

/// The place of a block's cell in what [`even_cells`] gives.
#[inline(always)]
pub(super) fn cell_of(block: usize) -> usize {
    block / (BLOCKS_ACROSS * CELL) * CELLS_ACROSS + block % BLOCKS_ACROSS / CELL
}

/// For each cell of a tile, in rows: the bytes of all its pixels, if they are known to be the same.
#[inline(always)]
pub(super) fn even_cells<S: Simd, const SAMPLES: usize>(
    simd: S,
    faces: &mut FlatFaces,
    tile: &Tile,
    background: Option<i32>,
) -> [Option<i32>; CELLS_ACROSS * CELLS_ACROSS] {
    let mut colors = [None; CELLS_ACROSS * CELLS_ACROSS];
    if !faces.are_possible {
        return colors;
    }
    for (cell, color) in colors.iter_mut().enumerate() {
        let [column, row] = [cell % CELLS_ACROSS * CELL, cell / CELLS_ACROSS * CELL];
        let Some(id) = only_id::<S, SAMPLES>(simd, tile, row * BLOCKS_ACROSS + column) else {
            continue;
        };
        if id == NOTHING {
            *color = background;
        } else if let Some((material, facet)) = faces.facet(id as u32) {
            let first = [
                (tile.origin[0] + (column * BLOCK) as i32) as f32 + 0.5,
                (tile.origin[1] + (row * BLOCK) as i32) as f32 + 0.5,
            ];
            *color = even_color(simd, faces, material, &facet, first);
        }
    }
    colors
}

#[inline(always)]
fn only_id<S: Simd, const SAMPLES: usize>(simd: S, tile: &Tile, first_block: usize) -> Option<i32> {
    let blocks = tile.planes.as_chunks::<SAMPLES>().0;
    let (id, zero) = (blocks[first_block][0].ids.0[0], same_word(simd, 0));
    for row in 0..CELL {
        let mut others = zero;
        let start = first_block + row * BLOCKS_ACROSS;
        for (block, planes) in (start..).zip(&blocks[start..start + CELL]) {
            for plane in planes {
                others |= words(simd, &plane.ids.0) ^ id;
            }
            if tile.layers.stack(block).is_some() {
                return None;
            }
        }
        if Floats::any(!equal(others, zero)) {
            return None;
        }
    }
    Some(id)
}

/// `first` is the centre of the cell's first pixel.
#[inline(always)]
fn even_color<S: Simd>(
    simd: S,
    faces: &FlatFaces,
    material: &Material,
    facet: &Facet<f32>,
    first: [f32; 2],
) -> Option<i32> {
    let globals = faces.globals();
    let corners = [
        floats(simd, bytemuck::cast_ref(&[[0.0, SPAN, 0.0, SPAN]; 4])) + first[0],
        floats(simd, bytemuck::cast_ref(&[[0.0, 0.0, SPAN, SPAN]; 4])) + first[1],
    ];
    let lanes = spread(facet, corners[0]);

    // Areas are linear on the screen, so if the corners are inside the triangle, all the cell is.
    // Its normals then lie among those of the corners, but for the areas' rounding.
    let areas = barycentrics(globals.size, &lanes, corners).areas;
    let blended = normal_at(&lanes, weights_at(areas).0);
    let normals = facing_normal(blended, lanes.side);
    let normal = V3::new(normals.x[0], normals.y[0], normals.z[0]);
    let turns = (normals - V3::broadcast(normals.x, &normal.to_array())).length();
    let turn = turns[1].max(turns[2]).max(turns[3]);
    if turn > MOST_TURN || lane_bits(areas.x.min(areas.y).min(areas.z).above(0.0)) & 15 != 15 {
        return None;
    }
    let [a, b, c] = facet.normal_view;
    let area_error =
        4.0 * ROUNDING * (facet.x.dot(facet.x) + facet.y.dot(facet.y) + facet.w.dot(facet.w));
    let least = |values: Floats<S>| values[0].min(values[1]).min(values[2].min(values[3]));
    let blend_error = ROUNDING * a.length()
        + ((b - a).length() + (c - a).length())
            * (ROUNDING + area_error / least(areas.x + areas.y + areas.z));
    let turn = turn + blend_error / least(blended.length());
    if turn > MOST_TURN {
        return None;
    }

    // A reflection turns twice as fast as the normal, and the line of sight by at most its step.
    let (n_dot_l, reflected) = faces.mirror(normal);
    let cosine = reflected.dot(view_direction(globals, first).normalize());
    let sway = 2.0 * turn + SPAN * (globals.sight[0].abs() + globals.sight[2].abs()) + ROUNDING;
    if material.is_glossy()
        && n_dot_l + turn > 0.0
        && cosine + sway > highlight_rim(material.shininess)
    {
        return None;
    }
    let (diffuse, doubt) = (faces.diffuse(normal), faces.total_light() * turn);
    let encode = |diffuse: V3<f32>, factor: f32| {
        let color = faces.color(material, diffuse, 0.0);
        encode_whole_pixel(globals, Rgba { rgb: color.rgb * factor, ..color })
    };
    let darkest = encode(diffuse - doubt, 1.0 - ROUNDING);
    (darkest == encode(diffuse + doubt, 1.0 + ROUNDING)).then_some(darkest)
}
