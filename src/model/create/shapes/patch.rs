//! Cuts a parametric surface into a grid of polygons.

use glam::DVec3;

use crate::model::formats::draft::Geometry;

/// Adds the surface `at(u, v)`, which gives a point and its normal for u and v from 0 to 1. Its
/// front is the side from which u runs to the right and v runs up. Where two corners of a cell
/// meet, as at a pole, the cell is a triangle.
pub(crate) fn add_patch(
    geometry: &mut Geometry,
    [columns, rows]: [u32; 2],
    at: impl Fn(f64, f64) -> [DVec3; 2],
) {
    let add_vertex = |geometry: &mut Geometry, column: f64, row: u32| {
        let [point, normal] = at(column / f64::from(columns), f64::from(row) / f64::from(rows));
        // Adding zero turns -0 into 0, so that the two sides of a seam have the same bits.
        geometry.positions.push((point + 0.0).into());
        geometry.normals.push(normal.normalize().as_vec3().into());
        geometry.positions.len() as u32 - 1
    };
    let first = geometry.positions.len() as u32;
    for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
        add_vertex(geometry, column.into(), row);
    }
    for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
        let corner = |right: u32, up: u32| first + (row + up) * (columns + 1) + column + right;
        let [a, b, c, d] = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
        let meet = |one: u32, other: u32| {
            geometry.positions[one as usize] == geometry.positions[other as usize]
        };
        // A cone's apex has no one normal, so each face takes that of its own middle there.
        let middle = f64::from(column) + 0.5;
        let face: &[u32] = match (meet(a, b), meet(c, d)) {
            (true, _) => &[add_vertex(geometry, middle, row), c, d],
            (_, true) => &[a, b, add_vertex(geometry, middle, row + 1)],
            _ => &[a, b, c, d],
        };
        add_face(geometry, face);
    }
}

/// Adds a flat polygon, whose corners run anticlockwise about `normal`.
pub(crate) fn add_polygon(
    geometry: &mut Geometry,
    normal: DVec3,
    corners: impl Iterator<Item = DVec3>,
) {
    let first = geometry.positions.len() as u32;
    geometry.positions.extend(corners.map(|corner| (corner + 0.0).to_array()));
    geometry.normals.resize(geometry.positions.len(), normal.as_vec3().into());
    let face: Vec<u32> = (first..geometry.positions.len() as u32).collect();
    add_face(geometry, &face);
}

/// Each position has the normal of the same index.
fn add_face(geometry: &mut Geometry, corners: &[u32]) {
    geometry.face_sizes.push(corners.len() as u32);
    geometry.corners.extend(corners);
    geometry.corner_normals.extend(corners);
}
