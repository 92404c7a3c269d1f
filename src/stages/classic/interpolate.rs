//! Finds the point of a triangle that a pixel shows, and its normal, colour and texture coordinates.
//!
//! The weights come from the unclipped corners in homogeneous coordinates (Olano and Greer, 1997), so
//! shading never needs to know how a triangle was clipped. Twin: `shaders/classic/interpolate.wgsl`.

use super::srgb::decode_srgb;
use super::texture::Footprint;
use super::transform::{Corner, transform, view_from_model, view_from_normal};
use super::viewport::{ndc_from_pixel, ndc_per_pixel};
use crate::frame::{LINEAR_COLORS, Material, Placement, SHADING_FLAT, VERTEX_COLORS};
use crate::stages::math::{Lanes, Rgba, TINY, V3};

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

/// `shading` is one of the `SHADING_` constants.
#[inline(always)]
pub(crate) fn make_facet<L: Lanes>(
    shading: u32,
    placement: &Placement,
    corners: &[Corner<L>; 3],
) -> Facet<L> {
    let [a, b, c] = transform(placement, corners);
    let (x, y, w) = (V3::new(a.x, b.x, c.x), V3::new(a.y, b.y, c.y), V3::new(a.w, b.w, c.w));
    // The sign of the determinant of x, y and w. Differences keep its digits for a small triangle.
    let [a, b, c] = [V3::new(a.x, a.y, a.w), V3::new(b.x, b.y, b.w), V3::new(c.x, c.y, c.w)];
    let turn = L::select((b - a).cross(c - a).dot(a).above(0.0), 1.0, -1.0);
    let [a, b, c] = [corners[0].position, corners[1].position, corners[2].position];
    let position_view = [
        view_from_model(placement, a),
        view_from_model(placement, b),
        view_from_model(placement, c),
    ];
    let normal_view = if shading == SHADING_FLAT {
        let [a, b, c] = position_view;
        // On a tiny face the squared length underflows, so it takes two `normalize`s to reach 1.
        [(b - a).cross(c - a).normalize().normalize() * placement.winding; 3]
    } else {
        let [a, b, c] = [corners[0].normal, corners[1].normal, corners[2].normal];
        [
            view_from_normal(placement, a),
            view_from_normal(placement, b),
            view_from_normal(placement, c),
        ]
    };
    let ([a, b, c], side) = (corners, turn * placement.winding);
    let (u, v) = (V3::new(a.uv[0], b.uv[0], c.uv[0]), V3::new(a.uv[1], b.uv[1], c.uv[1]));
    let color = [a.color, b.color, c.color];
    Facet { x, y, w, turn, side, position_view, normal_view, u, v, color }
}

/// Barycentric coordinates that do not yet add up to one.
#[derive(Clone, Copy)]
pub(crate) struct Barycentrics<L> {
    /// For each corner, in proportion: the area on the screen between the pixel and the opposite edge,
    /// over the corner's w. It is positive inside.
    pub areas: V3<L>,
    /// The corners' clip x and y, counted from the pixel: they are then small, and lose no digits.
    pub x: V3<L>,
    pub y: V3<L>,
}

#[inline(always)]
pub(crate) fn barycentrics<L: Lanes>(
    size: [u32; 2],
    facet: &Facet<L>,
    pixel: [L; 2],
) -> Barycentrics<L> {
    let ndc = ndc_from_pixel(size, pixel);
    let (x, y) = (facet.x - facet.w * ndc[0], facet.y - facet.w * ndc[1]);
    Barycentrics { areas: x.cross(y) * facet.turn, x, y }
}

/// How much each corner counts at a point, and what the areas were multiplied by to add up to one.
pub(crate) type Weights<L> = (V3<L>, L);

/// Perspective-correct interpolation (Heckbert and Moreton, 1991): the areas are over w, and dividing
/// by their sum undoes that. A pixel's centre can lie outside a triangle that covers one of its
/// samples. Negative areas are then dropped, so that nothing is extrapolated.
#[inline(always)]
pub(crate) fn weights_at<L: Lanes>(areas: V3<L>) -> Weights<L> {
    let areas = V3::new(areas.x.max(TINY), areas.y.max(TINY), areas.z.max(TINY));
    let inverse_sum = 1.0 / areas.sum();
    (areas * inverse_sum, inverse_sum)
}

#[inline(always)]
pub(crate) fn weigh<L: Lanes>(weights: V3<L>, &[a, b, c]: &[V3<L>; 3]) -> V3<L> {
    a * weights.x + b * weights.y + c * weights.z
}

/// By the quotient rule, d(uv) is the sum over the corners of d(area) (corner's uv - uv) / sum.
#[inline(always)]
pub(crate) fn footprint_at<L: Lanes>(
    size: [u32; 2],
    facet: &Facet<L>,
    barycentrics: &Barycentrics<L>,
    (weights, inverse_sum): Weights<L>,
) -> Footprint<L> {
    let uv = [weights.dot(facet.u), weights.dot(facet.v)];
    let (u, v) = (facet.u - uv[0], facet.v - uv[1]);
    let (step, scale) = (ndc_per_pixel(size), inverse_sum * facet.turn);
    let per_x = barycentrics.y.cross(facet.w) * (scale * step[0]);
    let per_y = facet.w.cross(barycentrics.x) * (scale * step[1]);
    Footprint { uv, per_x: [per_x.dot(u), per_x.dot(v)], per_y: [per_y.dot(u), per_y.dot(v)] }
}

/// One point of a surface.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Surface<L> {
    pub position_view: V3<L>,
    /// Of unit length, and on the side that is seen.
    pub normal_view: V3<L>,
    /// 1 if the front is seen, else -1.
    pub side: L,
    /// The vertex colour, in sRGB unless the material has `LINEAR_COLORS`.
    pub color: Rgba<L>,
}

pub(crate) fn surface_at(
    material: &Material,
    facet: &Facet<f32>,
    weights: V3<f32>,
) -> Surface<f32> {
    Surface {
        position_view: weigh(weights, &facet.position_view),
        normal_view: facing_normal(normal_at(facet, weights), facet.side),
        side: facet.side,
        color: color_at(material, facet, weights),
    }
}

/// It goes by differences, so that a face whose corners have one normal has just that everywhere.
#[inline(always)]
pub(crate) fn normal_at<L: Lanes>(facet: &Facet<L>, weights: V3<L>) -> V3<L> {
    let [a, b, c] = facet.normal_view;
    a + ((b - a) * weights.y + (c - a) * weights.z)
}

/// A normal of unit length on the side that is seen: faces are lit from both.
#[inline(always)]
pub(crate) fn facing_normal<L: Lanes>(normal_view: V3<L>, side: L) -> V3<L> {
    normal_view * (side / normal_view.length())
}

#[inline(always)]
pub(crate) fn color_at<L: Lanes>(material: &Material, facet: &Facet<L>, weights: V3<L>) -> Rgba<L> {
    if !material.has(VERTEX_COLORS) {
        return Rgba::broadcast(weights.x, &[1.0; 4]);
    }
    corner_color::<L>(material, facet.color[0]) * weights.x
        + corner_color::<L>(material, facet.color[1]) * weights.y
        + corner_color::<L>(material, facet.color[2]) * weights.z
}

#[inline(always)]
fn corner_color<L: Lanes>(material: &Material, word: L::Ints) -> Rgba<L> {
    let color = Rgba::unpack(word);
    if material.has(LINEAR_COLORS) { Rgba { rgb: decode_srgb(color.rgb), ..color } } else { color }
}
