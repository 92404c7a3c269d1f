//! Shades strokes: points sixteen at a time, and lines on scalars, since they cover few pixels and
//! most have one colour.

use fearless_simd::Simd;

use super::gather::corner;
use super::simd::{Floats, LANES, SetBits, load_color};
use crate::frame::{
    Instance, PAINT_DASHED, PAINT_DEPTH_CUE, PAINT_LIT_POINTS, PAINT_OCCLUDED, PAINT_SHOW_DEPTH,
    PAINT_VERTEX_COLORS,
};
use crate::stages::primitive::Primitive;
use crate::stages::stroke::{Segment, shade_stroke, stroke_color};
use crate::stages::transform::{view_from_model, view_from_normal};
use crate::stages::vector::Rgba;

/// Without one of these, all strokes of a paint have one colour.
const VARYING: u32 = PAINT_VERTEX_COLORS
    | PAINT_DEPTH_CUE
    | PAINT_SHOW_DEPTH
    | PAINT_DASHED
    | PAINT_LIT_POINTS
    | PAINT_OCCLUDED;

/// Remembers the last line, and its id.
#[derive(Default)]
pub(super) struct StrokeShader(Option<(i32, Segment)>);

impl StrokeShader {
    /// The colours in `lanes`, which has a bit for each. `ids` all belong to the draw of `first`.
    #[inline(never)]
    pub(super) fn shade<S: Simd>(
        &mut self,
        simd: S,
        first: &Primitive,
        ids: &[i32; LANES],
        lanes: u32,
        centres: [Floats<S>; 2],
    ) -> Rgba<Floats<S>> {
        let paint = first.paint();
        let varies = paint.has(VARYING);
        if varies
            && !paint.has(PAINT_DASHED)
            && let Some(color) = shade_points(simd, first, ids, centres)
        {
            return color;
        }
        let mut channels = [[0.0; LANES]; 4];
        for lane in SetBits(lanes) {
            let segment = match self.0 {
                Some((id, segment)) if id == ids[lane] || !varies => segment,
                _ => {
                    let index = ids[lane] as u32 - first.instance.first_id;
                    let segment = Primitive { index, ..*first }.segment();
                    self.0.insert((ids[lane], segment.expect("it covers a sample"))).1
                }
            };
            let centre = [centres[0][lane], centres[1][lane]];
            let color = shade_stroke(first.frame, paint, &segment, centre).color;
            if !varies {
                return Rgba::all(centres[0], &color.to_array());
            }
            [channels[0][lane], channels[1][lane], channels[2][lane], channels[3][lane]] =
                color.to_array();
        }
        load_color(simd, &channels)
    }
}

/// `None` unless the strokes are all points. A point has one colour, position and normal all over, so
/// none of the work that a line needs is done.
#[inline(never)]
fn shade_points<S: Simd>(
    simd: S,
    first: &Primitive,
    ids: &[i32; LANES],
    centres: [Floats<S>; 2],
) -> Option<Rgba<Floats<S>>> {
    simd.vectorize(
        #[inline(always)]
        || {
            let Instance { mesh, placement, first_id, .. } = first.instance;
            let (mut records, mut colors) = ([[0.0; 8]; LANES], [-1; LANES]);
            for lane in 0..LANES {
                let [vertex, end, ..] = mesh.strokes.get(ids[lane] as u32 - first_id);
                if vertex != end {
                    return None;
                }
                records[lane] = bytemuck::cast(mesh.vertices[vertex as usize]);
                colors[lane] =
                    mesh.colors.get(vertex as usize).map_or(-1, |&it| i32::from_le_bytes(it));
            }
            let point = corner(simd, first, &records, &colors);
            let lit = [
                view_from_model(placement, point.position),
                view_from_normal(placement, point.normal),
            ];
            let here = (-lit[0].z, Rgba::unpack(point.color));
            Some(stroke_color(first.frame, first.paint(), here, lit, centres).color)
        },
    )
}
