//! Interpolates what only physically based materials need of a triangle: a tangent, and a second set
//! of texture coordinates. Twin: `shaders/pbr/tangent.wgsl`.

use crate::frame::Placement;
use crate::stages::classic::interpolate::{Facet, weigh};
use crate::stages::math::{Lanes, V3, linear_map};

/// The direction in which u grows. It is not of unit length, and is zero where there is none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tangent<L> {
    pub direction: V3<L>,
    /// Positive if v grows along the normal's cross product with `direction`, and else negative.
    pub handedness: L,
}

/// What a vertex has beyond its `Corner`; see [`crate::model::VertexExtra`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CornerExtra<L> {
    pub tangent: Tangent<L>,
    pub uv: [L; 2],
}

#[inline(always)]
pub(crate) fn view_from_tangent<L: Lanes>(placement: &Placement, of: Tangent<L>) -> Tangent<L> {
    let direction = linear_map(&placement.view_from_model, of.direction);
    Tangent { direction, handedness: of.handedness * placement.winding }
}

#[inline(always)]
pub(crate) fn tangent_at<L: Lanes>([a, b, c]: &[CornerExtra<L>; 3], weights: V3<L>) -> Tangent<L> {
    let (a, b, c) = (a.tangent, b.tangent, c.tangent);
    Tangent {
        direction: weigh(weights, &[a.direction, b.direction, c.direction]),
        handedness: weights.dot(V3::new(a.handedness, b.handedness, c.handedness)),
    }
}

/// The facet with the second set of texture coordinates in place of the first.
#[inline(always)]
pub(crate) fn with_second_uv<L: Lanes>(of: &Facet<L>, [a, b, c]: &[CornerExtra<L>; 3]) -> Facet<L> {
    Facet { u: V3::new(a.uv[0], b.uv[0], c.uv[0]), v: V3::new(a.uv[1], b.uv[1], c.uv[1]), ..*of }
}
