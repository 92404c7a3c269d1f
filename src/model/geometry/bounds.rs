//! Boxes along the axes, each given by its lowest and its highest corner, and the matrices that
//! move them.

use glam::{DMat3, DMat4, DVec3};

use crate::model::input::limits::LARGEST_COORDINATE;

pub(crate) type Bounds = [DVec3; 2];

pub(crate) const EMPTY: Bounds = [DVec3::INFINITY, DVec3::NEG_INFINITY];

#[inline]
pub(crate) fn union(a: Bounds, b: Bounds) -> Bounds {
    [a[0].min(b[0]), a[1].max(b[1])]
}

pub(crate) fn around(points: impl IntoIterator<Item = DVec3>) -> Bounds {
    points.into_iter().fold(EMPTY, |all, point| union(all, [point; 2]))
}

/// The box around a box that an affine matrix has moved (Arvo, 1990).
pub(crate) fn around_moved([low, high]: Bounds, matrix: DMat4) -> Bounds {
    (0..3).fold([matrix.w_axis.truncate(); 2], |[least, most], axis| {
        let [a, b] = [low, high].map(|corner| matrix.col(axis).truncate() * corner[axis]);
        [least + a.min(b), most + a.max(b)]
    })
}

/// Whether the matrix takes boxes to boxes, so that [`around_moved`] keeps tight bounds tight.
pub(crate) fn keeps_boxes(matrix: DMat4) -> bool {
    let linear = DMat3::from_mat4(matrix);
    (0..3).all(|row| linear.row(row).cmpne(DVec3::ZERO).bitmask().count_ones() <= 1)
}

/// The origin and the unit of a space in which the box is centred and about one unit across. The
/// unit is a power of two, so that scaling rounds nothing.
pub(crate) fn unit_space([low, high]: Bounds) -> (DVec3, f64) {
    let extent = (high - low).max_element();
    let exponent = if extent > 1.0 / LARGEST_COORDINATE { libm::frexp(extent).1 } else { 0 };
    ((low + high) / 2.0, libm::ldexp(1.0, exponent))
}

/// Takes points out of the space that has this origin and unit.
pub(crate) fn out_of((origin, unit): (DVec3, f64)) -> DMat4 {
    DMat4::from_translation(origin) * DMat4::from_scale(DVec3::splat(unit))
}

/// Takes points into the space that has this origin and unit.
pub(crate) fn into((origin, unit): (DVec3, f64)) -> DMat4 {
    DMat4::from_scale(DVec3::splat(unit.recip())) * DMat4::from_translation(-origin)
}

/// Whether no number in the matrix is so large that it counts as infinite.
pub(crate) fn is_finite(matrix: DMat4) -> bool {
    matrix.to_cols_array().iter().all(|number| number.abs() <= LARGEST_COORDINATE)
}

#[inline]
pub(crate) fn is_finite_point(point: impl Into<DVec3>) -> bool {
    point.into().abs().cmple(DVec3::splat(LARGEST_COORDINATE)).all()
}

/// Turns normals as the inverse transpose does, but exists for a matrix that flattens too.
pub(crate) fn cofactors(DMat3 { x_axis: x, y_axis: y, z_axis: z }: DMat3) -> DMat3 {
    DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))
}
