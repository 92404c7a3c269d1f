//! Brings triangles' data into lanes.

use fearless_simd::Simd;

use super::records::{Corners, Record, copy_corners, load_records};
use super::simd::{Floats, LANES, words};
use crate::stages::interpolate::{Corner, Facet};
use crate::stages::lanes::{Ints, Lanes};
use crate::stages::point::{Extra, Tangent, view_from_extra};
use crate::stages::primitive::Primitive;
use crate::stages::vector::V3;

/// The corners of each lane's triangle. All belong to the draw of `first`.
#[inline(always)]
pub(super) fn gather_corners<S: Simd>(
    simd: S,
    first: &Primitive,
    ids: &[i32; LANES],
    colored: bool,
    records: &mut Corners,
) -> [Corner<Floats<S>>; 3] {
    let (mesh, triangles) =
        (&first.instance.mesh, words(simd, ids) - first.instance.first_id as i32);
    copy_corners(mesh, &triangles, records);
    let mut colors = [[-1; LANES]; 3];
    if colored && !mesh.colors.is_empty() {
        for lane in 0..LANES {
            for (colors, vertex) in colors.iter_mut().zip(mesh.triangles[triangles[lane] as usize])
            {
                colors[lane] = i32::from_le_bytes(mesh.colors[vertex as usize]);
            }
        }
    }
    [
        corner(simd, first, &records.0[0], &colors[0]),
        corner(simd, first, &records.0[1], &colors[1]),
        corner(simd, first, &records.0[2], &colors[2]),
    ]
}

#[inline(always)]
pub(super) fn corner<S: Simd>(
    simd: S,
    first: &Primitive,
    records: &[Record; LANES],
    colors: &[i32; LANES],
) -> Corner<Floats<S>> {
    let [x, y, z, normal_x] = load_records(simd, records, 0);
    let [normal_y, normal_z, u, v] = load_records(simd, records, 4);
    Corner {
        position: V3::new(x, y, z) + V3::all(x, &first.draw.offset),
        normal: V3::new(normal_x, normal_y, normal_z),
        uv: [u, v],
        color: words(simd, colors),
    }
}

/// The same for the corners' extras, in view space.
#[inline(always)]
pub(super) fn gather_extras<S: Simd>(
    simd: S,
    first: &Primitive,
    ids: &[i32; LANES],
    records: &mut Corners,
) -> [Extra<Floats<S>>; 3] {
    let mesh = &first.instance.mesh;
    let extras: &[Record] = bytemuck::cast_slice(&mesh.extras);
    for (lane, &id) in ids.iter().enumerate() {
        let vertices = mesh.triangles[(id as u32 - first.instance.first_id) as usize];
        for (corner, vertex) in records.0.iter_mut().zip(vertices) {
            corner[lane] = extras.get(vertex as usize).copied().unwrap_or_default();
        }
    }
    let [a, b, c] = &records.0;
    [extra(simd, first, a), extra(simd, first, b), extra(simd, first, c)]
}

#[inline(always)]
fn extra<S: Simd>(simd: S, first: &Primitive, records: &[Record; LANES]) -> Extra<Floats<S>> {
    let [x, y, z, handedness] = load_records(simd, records, 0);
    let [u, v, ..] = load_records(simd, records, 4);
    let tangent = Tangent { direction: V3::new(x, y, z), handedness };
    view_from_extra(&first.instance.placement, Extra { tangent, uv: [u, v] })
}

/// One facet in every lane.
#[inline(always)]
pub(super) fn spread<L: Lanes>(facet: &Facet<f32>, like: L) -> Facet<L> {
    #[inline(always)]
    fn three<L: Lanes>([a, b, c]: [V3<f32>; 3], like: L) -> [V3<L>; 3] {
        [V3::all(like, &a.to_array()), V3::all(like, &b.to_array()), V3::all(like, &c.to_array())]
    }
    let ([x, y, w], word) = (three([facet.x, facet.y, facet.w], like), like.bits());
    Facet {
        x,
        y,
        w,
        turn: like.all(facet.turn),
        side: like.all(facet.side),
        position_view: three(facet.position_view, like),
        normal_view: three(facet.normal_view, like),
        u: V3::all(like, &facet.u.to_array()),
        v: V3::all(like, &facet.v.to_array()),
        color: [word.all(facet.color[0]), word.all(facet.color[1]), word.all(facet.color[2])],
    }
}
