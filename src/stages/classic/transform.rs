//! Takes a triangle's corners from model space to clip space, and to view space for lighting.
//! `scene/projection.rs` makes the matrices. Twin: `shaders/classic/transform.wgsl`.

use crate::frame::Placement;
use crate::stages::math::{Lanes, V3, linear_map};

/// A vertex in model space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner<L: Lanes> {
    pub position: V3<L>,
    pub normal: V3<L>,
    pub uv: [L; 2],
    /// Four bytes of sRGB and alpha.
    pub color: L::Ints,
}

/// A point in homogeneous clip space. It is in view if -w <= x, y <= w and 0 <= z <= w.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ClipPoint<L> {
    pub x: L,
    pub y: L,
    pub z: L,
    pub w: L,
    /// How far it lies on the kept side of the section plane.
    pub kept: L,
}

#[inline(always)]
pub(crate) fn transform<L: Lanes>(to: &Placement, [a, b, c]: &[Corner<L>; 3]) -> [ClipPoint<L>; 3] {
    let [a, b, c] = [a.position, b.position, c.position];
    [clip_from_model(to, a), clip_from_model(to, b), clip_from_model(to, c)]
}

#[inline(always)]
pub(crate) fn clip_from_model<L: Lanes>(placement: &Placement, p: V3<L>) -> ClipPoint<L> {
    let ([x, y, z, w], section) = (&placement.clip_from_model, &placement.section);
    let kept = if placement.sectioned != 0 { apply_row(section, p) } else { p.x.broadcast(1.0) };
    let (x, y, z, w) = (apply_row(x, p), apply_row(y, p), apply_row(z, p), apply_row(w, p));
    ClipPoint { x, y, z, w, kept }
}

#[inline(always)]
pub(crate) fn view_from_model<L: Lanes>(placement: &Placement, p: V3<L>) -> V3<L> {
    let [x, y, z] = &placement.view_from_model;
    V3::new(apply_row(x, p), apply_row(y, p), apply_row(z, p))
}

/// The result is not of unit length.
#[inline(always)]
pub(crate) fn view_from_normal<L: Lanes>(placement: &Placement, normal: V3<L>) -> V3<L> {
    linear_map(&placement.view_from_normal, normal)
}

/// One row of a matrix, applied to the point (p, 1).
#[inline(always)]
fn apply_row<L: Lanes>(row: &[f32; 4], p: V3<L>) -> L {
    (p.x * row[0] + p.y * row[1]) + (p.z * row[2] + row[3])
}
