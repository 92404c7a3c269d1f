//! Shades strokes: points sixteen at a time, and lines on scalars, since they cover few pixels and
//! most have one colour.

use fearless_simd::Simd;

use super::gather::corner;
use super::simd::{Floats, LANES, SetBits, load_color};
use crate::frame::*;
use crate::stages::classic::transform::{view_from_model, view_from_normal};
use crate::stages::effects::stroke::{Segment, StrokePoint};
use crate::stages::fragment::{shade_stroke, shade_stroke_point};
use crate::stages::math::Rgba;
use crate::stages::primitive::Primitive;

/// With no flags but these, all strokes of a material have one colour.
const UNIFORM: Flags =
    TRANSPARENT | CUTOUT | UNLIT | SILHOUETTE | OVERLAY | SHOW_OVERDRAW | TONE_MAPPED;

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
        let material = first.material();
        let varies = material.has(!UNIFORM);
        if varies
            && !material.has(DASHED)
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
            let color = shade_stroke(first.frame, material, &segment, centre).color;
            if !varies {
                return Rgba::broadcast(centres[0], &color.to_array());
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
            let position_view = view_from_model(placement, point.position);
            let point = StrokePoint {
                distance: -position_view.z,
                color: Rgba::unpack(point.color),
                position_view,
                normal_view: view_from_normal(placement, point.normal),
            };
            Some(shade_stroke_point(first.frame, first.material(), &point, centres).color)
        },
    )
}
