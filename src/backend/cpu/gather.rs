//! Brings triangles' data into lanes.

use fearless_simd::Simd;

use super::records::{Corners, Record, copy_corners, load_records};
use super::simd::{Floats, LANES, words};
use crate::stages::classic::interpolate::Facet;
use crate::stages::classic::transform::Corner;
use crate::stages::math::{Ints, Lanes, V3};
use crate::stages::pbr::tangent::{CornerExtra, Tangent, view_from_tangent};
use crate::stages::primitive::Primitive;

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
        position: V3::new(x, y, z) + first.draw.offset,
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
) -> [CornerExtra<Floats<S>>; 3] {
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
fn extra<S: Simd>(simd: S, first: &Primitive, records: &[Record; LANES]) -> CornerExtra<Floats<S>> {
    let [x, y, z, handedness] = load_records(simd, records, 0);
    let [u, v, ..] = load_records(simd, records, 4);
    let tangent = Tangent { direction: V3::new(x, y, z), handedness };
    CornerExtra { tangent: view_from_tangent(&first.instance.placement, tangent), uv: [u, v] }
}

/// One facet in every lane.
#[inline(always)]
pub(super) fn spread<L: Lanes>(facet: &Facet<f32>, like: L) -> Facet<L> {
    #[inline(always)]
    fn three<L: Lanes>([a, b, c]: [V3<f32>; 3], like: L) -> [V3<L>; 3] {
        [
            V3::broadcast(like, &a.to_array()),
            V3::broadcast(like, &b.to_array()),
            V3::broadcast(like, &c.to_array()),
        ]
    }
    let ([x, y, w], word) = (three([facet.x, facet.y, facet.w], like), like.bits());
    Facet {
        x,
        y,
        w,
        turn: like.broadcast(facet.turn),
        side: like.broadcast(facet.side),
        position_view: three(facet.position_view, like),
        normal_view: three(facet.normal_view, like),
        u: V3::broadcast(like, &facet.u.to_array()),
        v: V3::broadcast(like, &facet.v.to_array()),
        color: [
            word.broadcast(facet.color[0]),
            word.broadcast(facet.color[1]),
            word.broadcast(facet.color[2]),
        ],
    }
}
