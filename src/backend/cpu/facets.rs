//! Gets the facet of each lane's triangle, by the cheapest of three ways: it is there already; the
//! lanes show a few triangles, whose facets are remembered; or each lane's is worked out anew.

use fearless_simd::Simd;

use super::gather::{gather_corners, gather_extras, spread};
use super::layout::{JOBS, NOTHING};
use super::records::Corners;
use super::simd::{Floats, Mask, SetBits, Words, equal, lane_bits, same_float};
use crate::frame::*;
use crate::stages::classic::interpolate::{Facet, facing_normal, make_facet, normal_at};
use crate::stages::classic::shade::{CornerLight, light_corners};
use crate::stages::math::{Ints, Lanes, V3};
use crate::stages::pbr::tangent::CornerExtra;
use crate::stages::primitive::Primitive;

/// How many triangles are remembered, by a hash of their ids.
const REMEMBERED: usize = 256;
/// With more triangles than this in a vector, gathering their corners is quicker.
const FEW: usize = 4;
/// So it is if more than this many of them are not remembered yet.
const MOST_LEARNT: usize = 2;
/// Options that never ask where a point is.
const PLACELESS: Flags =
    CULLED | TEXTURED | TRANSPARENT | CUTOUT | UNLIT | VERTEX_COLORS | LINEAR_COLORS;

/// Which attributes a material reads, beside the normal. The others are not interpolated.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub position: bool,
    pub uv: bool,
    pub second_uv: bool,
    pub color: bool,
}

impl Needs {
    pub(super) fn of(globals: &Globals, material: &Material) -> Self {
        let lights = globals.lights();
        Self {
            position: material.has(!PLACELESS)
                || globals.shading != SHADING_PHONG
                || lights.iter().any(|light| light.position[3] != 0.0),
            uv: material.has(TEXTURED),
            second_uv: material.maps.iter().any(|map| map.has(MAP_SECOND_UV)),
            color: material.has(VERTEX_COLORS),
        }
    }
}

/// The triangles of one vector.
#[derive(Clone, Copy)]
pub(super) struct Prepared<S: Simd> {
    /// Only the attributes that are needed are filled in.
    pub facet: Facet<Floats<S>>,
    /// The unit normal, if all lanes show one triangle whose corners have one normal.
    pub flat_normal: Option<V3<Floats<S>>>,
    /// For flat and Gouraud shading on the classic path.
    pub corner_light: Option<CornerLight<Floats<S>>>,
    pub extras: Option<[CornerExtra<Floats<S>>; 3]>,
}

pub(super) struct Facets<S: Simd> {
    /// They are filled in turn, so those of a whole batch are there at once.
    prepared: [Prepared<S>; JOBS],
    latest: usize,
    /// The triangle that fills every lane of the latest, or `NOTHING`.
    filling: i32,
    ids: [i32; REMEMBERED],
    remembered: [Facet<f32>; REMEMBERED],
    records: Corners,
}

/// Rows of a grid are often a power of two apart, so the low bits alone would collide.
#[inline(always)]
fn slot_of(id: i32) -> usize {
    (id.cast_unsigned().wrapping_mul(0x9e37_79b9) >> (32 - REMEMBERED.ilog2())) as usize
}

impl<S: Simd> Facets<S> {
    pub(super) fn new(simd: S) -> Self {
        let none = V3::splat(0.0);
        let blank = Facet {
            x: none,
            y: none,
            w: none,
            turn: 0.0,
            side: 0.0,
            position_view: [none; 3],
            normal_view: [none; 3],
            u: none,
            v: none,
            color: [0; 3],
        };
        let facet = spread(&blank, same_float(simd, 0.0));
        Self {
            prepared: [Prepared { facet, flat_normal: None, corner_light: None, extras: None };
                JOBS],
            latest: 0,
            filling: NOTHING,
            ids: [NOTHING; REMEMBERED],
            remembered: [blank; REMEMBERED],
            records: Corners::default(),
        }
    }

    /// `ids` all belong to the draw of `first`, and `id` is one of them. Gives the number by which
    /// [`get`](Self::get) finds their facets.
    #[inline(always)]
    pub(super) fn prepare(
        &mut self,
        first: &Primitive,
        needs: Needs,
        ids: Words<S>,
        id: i32,
    ) -> usize {
        let others = lane_bits(!equal(ids, ids.broadcast(id)));
        if others != 0 || self.filling != id {
            self.filling = if others == 0 { id } else { NOTHING };
            self.latest = (self.latest + 1) % JOBS;
            self.fill(first, needs, &ids, (id, others));
        }
        self.latest
    }

    #[inline(always)]
    pub(super) fn get(&self, number: usize) -> &Prepared<S> {
        &self.prepared[number % JOBS]
    }

    /// `others` has a bit for each lane that does not show `id`.
    #[inline(never)]
    fn fill(&mut self, first: &Primitive, needs: Needs, ids: &Words<S>, (id, others): (i32, u32)) {
        ids.simd.vectorize(
            #[inline(always)]
            || {
                let (mut distinct, mut count, mut rest) = ([id; FEW], 1, others);
                while count < FEW
                    && let Some(lane) = SetBits(rest).next()
                {
                    (distinct[count], count) = (ids[lane], count + 1);
                    rest &= !lane_bits(equal(*ids, ids.broadcast(ids[lane])));
                }
                let is_known = rest == 0 && self.remember(first, &distinct[..count]);
                match count {
                    _ if !is_known => self.gather(first, needs, ids),
                    1 => self.merge(needs, ids, [id]),
                    2 => self.merge(needs, ids, [id, distinct[1]]),
                    _ => self.merge(needs, ids, distinct),
                }
                let (globals, material) = (&first.frame.globals, first.material());
                let own = &mut self.prepared[self.latest % JOBS];
                (own.flat_normal, own.corner_light, own.extras) = (None, None, None);
                let Facet { normal_view: [a, b, c], .. } = &self.remembered[slot_of(id)];
                if others == 0 && a == b && a == c {
                    let normal = normal_at(&own.facet, V3::splat(own.facet.side.broadcast(0.0)));
                    own.flat_normal = Some(facing_normal(normal, own.facet.side));
                }
                if material.has(VERTEX_EXTRAS) {
                    own.extras = Some(gather_extras(ids.simd, first, ids, &mut self.records));
                } else if !material.has(PBR_PATH)
                    && let Some(light) = light_corners(globals, material, &own.facet)
                {
                    own.corner_light = Some(light);
                }
            },
        );
    }

    /// Learns triangles of the draw of `first`. False if too many are new, or one has taken the slot
    /// of another.
    #[inline(always)]
    fn remember(&mut self, first: &Primitive, ids: &[i32]) -> bool {
        let unknown = ids.iter().filter(|&&id| self.ids[slot_of(id)] != id).count();
        if unknown == 0 || unknown > MOST_LEARNT {
            return unknown == 0;
        }
        for &id in ids {
            if self.ids[slot_of(id)] != id {
                self.ids[slot_of(id)] = id;
                let index = id as u32 - first.instance.first_id;
                learn(&Primitive { index, ..*first }, &mut self.remembered[slot_of(id)]);
            }
        }
        ids.iter().all(|&id| self.ids[slot_of(id)] == id)
    }

    #[inline(always)]
    fn gather(&mut self, first: &Primitive, needs: Needs, ids: &Words<S>) {
        let corners = gather_corners(ids.simd, first, ids, needs.color, &mut self.records);
        let made = make_facet(first.frame.globals.shading, &first.instance.placement, &corners);
        let own = &mut self.prepared[self.latest % JOBS].facet;
        (own.x, own.y, own.w, own.turn, own.side) = (made.x, made.y, made.w, made.turn, made.side);
        own.normal_view = made.normal_view;
        if needs.uv {
            (own.u, own.v) = (made.u, made.v);
        }
        if needs.position {
            own.position_view = made.position_view;
        }
        own.color = made.color;
    }

    /// Each lane shows one of `distinct`, which are remembered.
    #[inline(always)]
    fn merge<const N: usize>(&mut self, needs: Needs, ids: &Words<S>, distinct: [i32; N]) {
        let own = &mut self.prepared[self.latest % JOBS].facet;
        let mut sources =
            Sources { like: own.side, all: [(&self.remembered[0], equal(*ids, *ids)); N] };
        for (place, source) in sources.all.iter_mut().enumerate() {
            let id = distinct[place];
            *source = (&self.remembered[slot_of(id)], equal(*ids, ids.broadcast(id)));
        }
        own.x = sources.three(|facet| &facet.x);
        own.y = sources.three(|facet| &facet.y);
        own.w = sources.three(|facet| &facet.w);
        own.turn = sources.one(|facet| facet.turn);
        own.side = sources.one(|facet| facet.side);
        for at in 0..3 {
            own.normal_view[at] = sources.three(|facet| &facet.normal_view[at]);
        }
        if needs.uv {
            own.u = sources.three(|facet| &facet.u);
            own.v = sources.three(|facet| &facet.v);
        }
        for at in (0..3).filter(|_| needs.position) {
            own.position_view[at] = sources.three(|facet| &facet.position_view[at]);
        }
        for at in (0..3).filter(|_| needs.color) {
            own.color[at] = sources.one(|facet| f32::with_bits(facet.color[at])).bits();
        }
    }
}

#[inline(never)]
fn learn(triangle: &Primitive, facet: &mut Facet<f32>) {
    *facet = triangle.facet();
}

/// A few facets, each with the lanes that show it.
struct Sources<'a, S: Simd, const N: usize> {
    like: Floats<S>,
    all: [(&'a Facet<f32>, Mask<S>); N],
}

impl<S: Simd, const N: usize> Sources<'_, S, N> {
    /// A field of each lane's facet.
    #[inline(always)]
    fn one(&self, field: impl Fn(&Facet<f32>) -> f32) -> Floats<S> {
        let mut values = self.like.broadcast(field(self.all[0].0));
        for (facet, lanes) in &self.all[1..] {
            values = Floats::select(*lanes, self.like.broadcast(field(facet)), values);
        }
        values
    }

    #[inline(always)]
    fn three(&self, field: impl Fn(&Facet<f32>) -> &V3<f32>) -> V3<Floats<S>> {
        V3::new(self.one(|it| field(it).x), self.one(|it| field(it).y), self.one(|it| field(it).z))
    }
}
