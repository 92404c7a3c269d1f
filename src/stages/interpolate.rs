//! Finds what a triangle's surface is like at a pixel, for flat, Gouraud (1971) and Phong shading.
//!
//! Weights come from the unclipped corners in homogeneous coordinates (Olano and Greer, 1997). They
//! are thus perspective-correct, and shading never needs to know how a triangle was clipped.
//! Twin: `shaders/interpolate.wgsl`.

use super::curves::decode_srgb;
use super::lanes::Lanes;
use super::light::{Illumination, illuminate, sight_line, toward_eye};
use super::shade::Surface;
use super::texture::Footprint;
use super::transform::{
    clip_from_model, ndc_from_pixel, ndc_per_pixel, view_from_model, view_from_normal,
};
use super::vector::{Rgba, TINY, V3};
use crate::frame::{
    Globals, PAINT_LINEAR_COLORS, PAINT_TEXTURED, PAINT_VERTEX_COLORS, Paint, Placement,
    SHADING_FLAT, SHADING_GOURAUD, SHADING_PHONG,
};

/// A vertex in model space, with its draw's offset added.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner<L: Lanes> {
    pub position: V3<L>,
    pub normal: V3<L>,
    pub uv: [L; 2],
    /// Four bytes of sRGB and alpha.
    pub color: L::Ints,
}

/// What shading needs of a triangle, worked out once for all its pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facet<L: Lanes> {
    /// The clip coordinates of the three corners; `x` holds each corner's x, and so on.
    pub x: V3<L>,
    pub y: V3<L>,
    pub w: V3<L>,
    /// 1 if the corners run anticlockwise as seen, else -1.
    pub turn: L,
    /// 1 if the front is seen, else -1.
    pub side: L,
    pub position_view: [V3<L>; 3],
    /// The face's own normal in flat shading.
    pub normal_view: [V3<L>; 3],
    pub u: V3<L>,
    pub v: V3<L>,
    pub color: [L::Ints; 3],
}

/// The light at a facet's corners, for flat and Gouraud shading.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CornerLight<L> {
    pub diffuse: [V3<L>; 3],
    pub specular: [V3<L>; 3],
}

/// `shading` is one of the `SHADING_` constants.
#[inline(always)]
pub(crate) fn make_facet<L: Lanes>(
    shading: u32,
    placement: &Placement,
    [a, b, c]: &[Corner<L>; 3],
) -> Facet<L> {
    let clip = [
        clip_from_model(placement, a.position),
        clip_from_model(placement, b.position),
        clip_from_model(placement, c.position),
    ];
    let position_view = [
        view_from_model(placement, a.position),
        view_from_model(placement, b.position),
        view_from_model(placement, c.position),
    ];
    // The sign of the determinant of x, y and w. Differences keep its digits for a small triangle.
    let first = V3::new(clip[0].x, clip[0].y, clip[0].w);
    let to_b = V3::new(clip[1].x, clip[1].y, clip[1].w) - first;
    let to_c = V3::new(clip[2].x, clip[2].y, clip[2].w) - first;
    let turn =
        L::choose(to_b.cross(to_c).dot(first).exceeds(0.0), first.x.all(1.0), first.x.all(-1.0));
    let normal_view = if shading == SHADING_FLAT {
        let across =
            (position_view[1] - position_view[0]).cross(position_view[2] - position_view[0]);
        // The square of a very small face's cross product would pass for zero, hence twice.
        [across.unit().unit().scale(turn.all(placement.winding)); 3]
    } else {
        [
            view_from_normal(placement, a.normal),
            view_from_normal(placement, b.normal),
            view_from_normal(placement, c.normal),
        ]
    };
    Facet {
        x: V3::new(clip[0].x, clip[1].x, clip[2].x),
        y: V3::new(clip[0].y, clip[1].y, clip[2].y),
        w: V3::new(clip[0].w, clip[1].w, clip[2].w),
        turn,
        side: turn * placement.winding,
        position_view,
        normal_view,
        u: V3::new(a.uv[0], b.uv[0], c.uv[0]),
        v: V3::new(a.uv[1], b.uv[1], c.uv[1]),
        color: [a.color, b.color, c.color],
    }
}

/// A normal of unit length on the side that is seen: faces are lit from both.
#[inline(always)]
pub(crate) fn facing_normal<L: Lanes>(normal_view: V3<L>, side: L) -> V3<L> {
    normal_view.scale(side / normal_view.length())
}

/// Gouraud shading lights each corner, and flat shading the centre alone. Phong shading lights
/// each pixel instead, and gets `None`.
#[inline(always)]
pub(crate) fn light_corners<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    facet: &Facet<L>,
) -> Option<CornerLight<L>> {
    if globals.shading == SHADING_PHONG {
        return None;
    }
    let smooth = globals.shading == SHADING_GOURAUD;
    let centre = V3::grey(facet.side.all(1.0 / 3.0)).weigh(&facet.position_view);
    let mut lit = CornerLight { diffuse: [centre; 3], specular: [centre; 3] };
    for corner in 0..3 {
        if smooth || corner == 0 {
            let position = if smooth { facet.position_view[corner] } else { centre };
            let normal = facing_normal(facet.normal_view[corner], facet.side);
            let light = illuminate(globals, paint, position, normal, toward_eye(globals, position));
            (lit.diffuse[corner], lit.specular[corner]) = (light.diffuse, light.specular);
        } else {
            (lit.diffuse[corner], lit.specular[corner]) = (lit.diffuse[0], lit.specular[0]);
        }
    }
    Some(lit)
}

/// A facet as it lies around one place on the screen.
#[derive(Clone, Copy)]
pub(crate) struct Around<L> {
    /// For each corner, in proportion, the area between the place and the opposite edge, which is
    /// positive inside.
    pub areas: V3<L>,
    /// The corners' x and y, moved so that the place is the origin: they are then small, and lose
    /// no digits.
    pub x: V3<L>,
    pub y: V3<L>,
}

/// Twin: part of `weights_at`.
#[inline(always)]
pub(crate) fn signed_areas<L: Lanes>(size: [u32; 2], facet: &Facet<L>, pixel: [L; 2]) -> Around<L> {
    let ndc = ndc_from_pixel(size, pixel);
    let (x, y) = (facet.x - facet.w.scale(ndc[0]), facet.y - facet.w.scale(ndc[1]));
    Around { areas: x.cross(y).scale(facet.turn), x, y }
}

/// The corners' weights, which add up to one, and what the areas were multiplied by for that. A
/// pixel's centre can lie outside a triangle that covers one of its samples; negative areas are then
/// dropped, so that nothing is extrapolated. That moves the point, and `keep_close` limits how far.
#[inline(always)]
pub(crate) fn weights_of<L: Lanes>(areas: V3<L>) -> (V3<L>, L) {
    let areas = V3::new(areas.x.at_least(TINY), areas.y.at_least(TINY), areas.z.at_least(TINY));
    let inverse_sum = (areas.x + areas.y + areas.z).inverse();
    (areas.scale(inverse_sum), inverse_sum)
}

/// Whether the first point is closer to a place than the second. Each is (x w, y w, w), with x and y
/// counted from that place. A point behind the eye is never closer.
#[inline(always)]
fn is_closer<L: Lanes>(a: V3<L>, b: V3<L>) -> L::Mask {
    let (a_w, b_w) = (a.z.at_least(0.0), b.z.at_least(0.0));
    ((b.x * b.x + b.y * b.y) * (a_w * a_w)).above((a.x * a.x + a.y * a.y) * (b_w * b_w))
}

/// The weights of an edge's two ends at its point that is closest to the place. The ends are given as
/// for `is_closer`, and one may lie behind the eye.
#[inline(always)]
fn closest_on_edge<L: Lanes>(start: V3<L>, end: V3<L>) -> [L; 2] {
    // The edge's direction on the screen. The point is where its dot product with that is zero.
    let along = end.scale(start.z) - start.scale(end.z);
    let (to_end, from_start) = (end.dot(along).at_least(TINY), (-start.dot(along)).at_least(0.0));
    let inverse_sum = (to_end + from_start).inverse();
    [to_end * inverse_sum, from_start * inverse_sum]
}

/// Dropping an area slides the shaded point toward the opposite corner, which in a long, thin
/// triangle can be many pixels along it. A point that ends up more than a pixel from the centre is
/// replaced by the triangle's closest one. Others stay, and so does every point if there is one
/// sample, as golden images depend on them. Takes and gives what `weights_of` gives.
#[inline(always)]
pub(crate) fn keep_close<L: Lanes>(
    globals: &Globals,
    facet: &Facet<L>,
    around: &Around<L>,
    (weights, inverse_sum): (V3<L>, L),
) -> (V3<L>, L) {
    let Around { areas, x, y } = *around;
    let is_outside = areas.x.all(TINY).above(areas.x.least(areas.y).least(areas.z));
    if globals.samples == 1 || !L::any(is_outside) {
        return (weights, inverse_sum);
    }
    let x = x.scale(x.x.all(globals.size[0] as f32 * 0.5));
    let y = y.scale(y.x.all(globals.size[1] as f32 * 0.5));
    let (a, b) = (V3::new(x.x, y.x, facet.w.x), V3::new(x.y, y.y, facet.w.y));
    let corners = [a, b, V3::new(x.z, y.z, facet.w.z)];
    let (mut closest, mut point) = (weights, weights.weigh(&corners));
    let strays = is_outside & is_closer(V3::all(x.x, &[1.0, 0.0, 1.0]), point);
    if !L::any(strays) {
        return (weights, inverse_sum);
    }
    let [ab, ba] = closest_on_edge(corners[0], corners[1]);
    let [bc, cb] = closest_on_edge(corners[1], corners[2]);
    let [ca, ac] = closest_on_edge(corners[2], corners[0]);
    let zero = ab.all(0.0);
    for on_edge in [V3::new(ab, ba, zero), V3::new(zero, bc, cb), V3::new(ac, zero, ca)] {
        let candidate = on_edge.weigh(&corners);
        let wins = strays & is_closer(candidate, point);
        (closest, point) = (V3::choose(wins, on_edge, closest), V3::choose(wins, candidate, point));
    }
    // At any point, the sum of the areas times w is the same: the determinant of the corners.
    let sum = (areas.dot(facet.w) / point.z.at_least(TINY)).at_least(TINY);
    (closest, L::choose(strays, sum.inverse(), inverse_sum))
}

/// By the quotient rule, d(uv) is the sum over the corners of d(area) (corner's uv - uv) / sum.
/// Twin: part of `weights_at`.
#[inline(always)]
pub(crate) fn footprint_of<L: Lanes>(
    size: [u32; 2],
    facet: &Facet<L>,
    around: &Around<L>,
    (weights, inverse_sum): (V3<L>, L),
) -> Footprint<L> {
    let uv = [weights.dot(facet.u), weights.dot(facet.v)];
    let (u, v) = (facet.u - V3::grey(uv[0]), facet.v - V3::grey(uv[1]));
    let (step, scale) = (ndc_per_pixel(size), inverse_sum * facet.turn);
    let per_x = around.y.cross(facet.w).scale(scale * step[0]);
    let per_y = facet.w.cross(around.x).scale(scale * step[1]);
    Footprint { uv, per_x: [per_x.dot(u), per_x.dot(v)], per_y: [per_y.dot(u), per_y.dot(v)] }
}

/// The corners' weights at a place on the screen, and the footprint there if the paint is textured.
#[inline(always)]
pub(crate) fn weights_at<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    facet: &Facet<L>,
    pixel: [L; 2],
) -> (V3<L>, Footprint<L>) {
    let around = signed_areas(globals.size, facet, pixel);
    let (weights, inverse_sum) = keep_close(globals, facet, &around, weights_of(around.areas));
    if !paint.has(PAINT_TEXTURED) {
        let none = [inverse_sum.all(0.0); 2];
        return (weights, Footprint { uv: none, per_x: none, per_y: none });
    }
    (weights, footprint_of(globals.size, facet, &around, (weights, inverse_sum)))
}

/// The normal at the point that has the given weights. Since it goes by differences, a face whose
/// corners have one normal has just that normal everywhere.
#[inline(always)]
pub(crate) fn blend_normals<L: Lanes>(facet: &Facet<L>, weights: V3<L>) -> V3<L> {
    let [a, b, c] = facet.normal_view;
    a + ((b - a).scale(weights.y) + (c - a).scale(weights.z))
}

#[inline(always)]
fn corner_color<L: Lanes>(paint: &Paint, word: L::Ints) -> Rgba<L> {
    let color = Rgba::unpack(word);
    if paint.has(PAINT_LINEAR_COLORS) {
        Rgba { rgb: decode_srgb(color.rgb), ..color }
    } else {
        color
    }
}

/// The vertex colour at the point that has the given weights.
#[inline(always)]
pub(crate) fn blend_colors<L: Lanes>(paint: &Paint, facet: &Facet<L>, weights: V3<L>) -> Rgba<L> {
    if !paint.has(PAINT_VERTEX_COLORS) {
        return Rgba::all(weights.x, &[1.0; 4]);
    }
    (corner_color(paint, facet.color[0]).scale(weights.x))
        .plus(corner_color(paint, facet.color[1]).scale(weights.y))
        .plus(corner_color(paint, facet.color[2]).scale(weights.z))
}

/// The surface at the point that has the given weights, and is seen at `pixel`.
#[inline(always)]
pub(crate) fn surface_at<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    facet: &Facet<L>,
    corner_light: &Option<CornerLight<L>>,
    weights: V3<L>,
    pixel: [L; 2],
) -> Surface<L> {
    let position_view = weights.weigh(&facet.position_view);
    let normal_view = facing_normal(blend_normals(facet, weights), facet.side);
    let light = match corner_light {
        Some(lit) => Illumination {
            diffuse: weights.weigh(&lit.diffuse),
            specular: weights.weigh(&lit.specular),
        },
        None => illuminate(globals, paint, position_view, normal_view, sight_line(globals, pixel)),
    };
    let color = blend_colors(paint, facet, weights);
    let (distance, occlusion) = (-position_view.z, weights.x.all(1.0));
    Surface { distance, normal_view, side: facet.side, light, occlusion, color }
}
