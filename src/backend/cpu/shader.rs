//! Shades sixteen fragments at once, whichever primitives they belong to.

use std::ops::Range;

use fearless_simd::Simd;

use super::simd::{
    ALL_LANES, Floats, LANES, Mask, SetBits, equal, floats, greater, lane_bits, same_float,
    same_word, transpose, words,
};
use super::tile::NOTHING;
use crate::frame::{
    Frame, PAINT_DASHED, PAINT_DEPTH_CUE, PAINT_SHOW_DEPTH, PAINT_VERTEX_COLORS, Shape,
};
use crate::stages::blend::{encode_pixel, sample_share};
use crate::stages::interpolate::{
    Corner, CornerLight, Facet, facet, light_corners, surface_at, weights_at,
};
use crate::stages::lanes::{Ints, Lanes};
use crate::stages::primitive::Primitive;
use crate::stages::shade::{sample_maps, shade};
use crate::stages::stroke::{Segment, shade_stroke};
use crate::stages::vector::{Rgba, V3};

/// One thread's state for shading one frame. Neighbouring blocks mostly show the same draw, and
/// often the same primitive, so it remembers the last of each.
pub(super) struct Shader<'a, S: Simd> {
    pub simd: S,
    pub frame: &'a Frame,
    /// The bytes of a pixel that shows nothing.
    pub background_pixel: i32,
    /// A primitive of the last draw, and that draw's ids.
    draw: Option<(Primitive<'a>, Range<i32>)>,
    /// The triangle that fills every lane of `facets`, or `NOTHING`.
    prepared: i32,
    facets: Option<Facet<Floats<S>>>,
    corner_light: Option<CornerLight<Floats<S>>>,
    segment: Option<(i32, Segment)>,
}

impl<'a, S: Simd> Shader<'a, S> {
    pub(super) fn new(simd: S, frame: &'a Frame) -> Self {
        let mut background = Rgba::all(0.0, &frame.globals.background);
        if frame.globals.samples > 1 {
            background = sample_share(background).scale(4.0);
        }
        let background_pixel = encode_pixel(&frame.globals, background);
        Self {
            simd,
            frame,
            background_pixel,
            draw: None,
            prepared: NOTHING,
            facets: None,
            corner_light: None,
            segment: None,
        }
    }

    /// The colour of each lane's primitive at its pixel's centre, or the background.
    #[inline(never)]
    pub(super) fn shade(&mut self, ids: &[i32; LANES], centres: [Floats<S>; 2]) -> Rgba<Floats<S>> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let lanes = words(self.simd, ids);
                let mut result = Rgba::all(centres[0], &self.frame.globals.background);
                let mut pending = lane_bits(greater(lanes, lanes.all(NOTHING)));
                while let Some(lane) = SetBits(pending).next() {
                    let (first, range) = self.locate(ids[lane]);
                    let in_draw = greater(lanes, lanes.all(range.start - 1))
                        & greater(lanes.all(range.end), lanes);
                    let color = match first.layer.shape {
                        Shape::Triangles => self.shade_triangles(first, ids, in_draw, centres),
                        Shape::Strokes => {
                            self.shade_strokes(first, ids, lane_bits(in_draw), centres)
                        }
                    };
                    if lane_bits(in_draw) == ALL_LANES {
                        return color;
                    }
                    result = Rgba::choose(in_draw, color, result);
                    pending &= !lane_bits(in_draw);
                }
                result
            },
        )
    }

    /// The primitive with this id, and the ids of its draw.
    #[inline(always)]
    fn locate(&mut self, id: i32) -> (Primitive<'a>, Range<i32>) {
        if let Some((known, ids)) = &self.draw
            && ids.contains(&id)
        {
            return (Primitive { index: id as u32 - known.layer.first_id, ..*known }, ids.clone());
        }
        let primitive = Primitive::with_id(self.frame, id as u32);
        let start = (primitive.layer.first_id + primitive.draw.first) as i32;
        self.draw.insert((primitive, start..start + primitive.draw.count as i32)).clone()
    }

    #[inline(always)]
    fn shade_triangles(
        &mut self,
        first: Primitive,
        ids: &[i32; LANES],
        in_draw: Mask<S>,
        centres: [Floats<S>; 2],
    ) -> Rgba<Floats<S>> {
        // Lanes of other draws repeat the first triangle, and their results are dropped.
        let first_id = same_word(self.simd, first.id() as i32);
        let ids = Floats::choose_ints(in_draw, words(self.simd, ids), first_id);
        let single = lane_bits(equal(ids, first_id)) == ALL_LANES;
        if !single || self.prepared != first.id() as i32 {
            self.prepare(first, if single { None } else { Some(&*ids) });
        }
        let (globals, paint) = (&self.frame.globals, first.paint());
        let facets = self.facets.as_ref().expect("they were just prepared");
        let (weights, footprint) = weights_at(globals, paint, facets, centres);
        let surface = surface_at(globals, paint, facets, &self.corner_light, weights);
        let texels = sample_maps(&self.frame.textures, paint, &footprint);
        shade(globals, paint, &surface, &texels, centres).color
    }

    /// Works out the facet of each lane's triangle; without `ids`, of `first` in every lane.
    #[inline(never)]
    fn prepare(&mut self, first: Primitive, ids: Option<&[i32; LANES]>) {
        let simd = self.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                let corners = match ids {
                    Some(ids) => gather_corners(simd, &first, ids),
                    None => {
                        let [a, b, c] = first.corners();
                        [spread_corner(simd, &a), spread_corner(simd, &b), spread_corner(simd, &c)]
                    }
                };
                let globals = &self.frame.globals;
                let facets = self.facets.insert(facet(globals, &first.layer.placement, &corners));
                self.corner_light = light_corners(globals, first.paint(), facets);
                self.prepared = if ids.is_some() { NOTHING } else { first.id() as i32 };
            },
        );
    }

    /// Strokes cover few pixels, and most have one colour, so they are shaded on scalars.
    #[inline(never)]
    fn shade_strokes(
        &mut self,
        first: Primitive,
        ids: &[i32; LANES],
        lanes: u32,
        centres: [Floats<S>; 2],
    ) -> Rgba<Floats<S>> {
        let (globals, paint) = (&self.frame.globals, first.paint());
        let varies =
            paint.has(PAINT_VERTEX_COLORS | PAINT_DEPTH_CUE | PAINT_SHOW_DEPTH | PAINT_DASHED);
        let mut channels = [[0.0; LANES]; 4];
        for lane in SetBits(lanes) {
            let segment = match self.segment {
                Some((id, segment)) if id == ids[lane] || !varies => segment,
                _ => {
                    let stroke =
                        Primitive { index: ids[lane] as u32 - first.layer.first_id, ..first };
                    self.segment
                        .insert((ids[lane], stroke.segment().expect("it covers a sample")))
                        .1
                }
            };
            let color =
                shade_stroke(globals, paint, &segment, [centres[0][lane], centres[1][lane]]).color;
            if !varies {
                return Rgba::all(centres[0], &color.to_array());
            }
            [channels[0][lane], channels[1][lane], channels[2][lane], channels[3][lane]] =
                color.to_array();
        }
        load_color(self.simd, &channels)
    }
}

#[inline(always)]
pub(super) fn load_color<S: Simd>(
    simd: S,
    [red, green, blue, alpha]: &[[f32; LANES]; 4],
) -> Rgba<Floats<S>> {
    Rgba {
        rgb: V3::new(floats(simd, red), floats(simd, green), floats(simd, blue)),
        alpha: floats(simd, alpha),
    }
}

#[inline(always)]
pub(super) fn store_color<S: Simd>(color: Rgba<Floats<S>>) -> [[f32; LANES]; 4] {
    [*color.rgb.x, *color.rgb.y, *color.rgb.z, *color.alpha]
}

#[inline(always)]
fn spread_corner<S: Simd>(simd: S, corner: &Corner<f32>) -> Corner<Floats<S>> {
    let like = same_float(simd, 0.0);
    Corner {
        position: V3::all(like, &corner.position.to_array()),
        normal: V3::all(like, &corner.normal.to_array()),
        uv: [like.all(corner.uv[0]), like.all(corner.uv[1])],
        color: same_word(simd, corner.color),
    }
}

#[inline(always)]
fn gather_corners<S: Simd>(
    simd: S,
    first: &Primitive,
    ids: &[i32; LANES],
) -> [Corner<Floats<S>>; 3] {
    let triangles = &first.layer.mesh.triangles[..];
    let mut indices = [[0; LANES]; 3];
    for lane in 0..LANES {
        let [a, b, c] = triangles[(ids[lane] as u32 - first.layer.first_id) as usize];
        (indices[0][lane], indices[1][lane], indices[2][lane]) = (a as i32, b as i32, c as i32);
    }
    [
        gather_corner(simd, first, &indices[0]),
        gather_corner(simd, first, &indices[1]),
        gather_corner(simd, first, &indices[2]),
    ]
}

#[inline(always)]
fn gather_corner<S: Simd>(simd: S, first: &Primitive, indices: &[i32; LANES]) -> Corner<Floats<S>> {
    let mesh = &first.layer.mesh;
    let vertices: &[[[f32; 4]; 2]] = bytemuck::cast_slice(&mesh.vertices);
    let mut records = [&vertices[0]; LANES];
    for lane in 0..LANES {
        records[lane] = &vertices[indices[lane] as u32 as usize];
    }
    let ([x, y, z, normal_x], [normal_y, normal_z, u, v]) =
        (transpose(simd, &records, 0), transpose(simd, &records, 1));
    let colored = first.paint().has(PAINT_VERTEX_COLORS) && !mesh.colors.is_empty();
    Corner {
        position: V3::new(x, y, z) + V3::all(x, &first.draw.offset),
        normal: V3::new(normal_x, normal_y, normal_z),
        uv: [u, v],
        color: if colored {
            words(simd, indices).gather(&mesh.colors)
        } else {
            same_word(simd, -1)
        },
    }
}
