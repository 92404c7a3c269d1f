//! The plane of each polygon, and the way from a corner to its face and its neighbours.

use std::ops::Range;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::model::formats::draft::{Draft, Geometry};

pub(super) struct Faces {
    /// Of unit length, on the side from which the face winds anticlockwise; zero without area.
    pub normals: Vec<Vec3>,
    /// Each face's smoothing group; or only one, if they all have the same.
    groups: Vec<u32>,
    /// Whether the file's normals point to the face's other side. Empty if it gives none.
    opposed: Vec<bool>,
    /// Each face's first corner, and the end of the last. Empty if all faces are triangles.
    starts: Vec<u32>,
    /// Each corner's face. Empty if all faces are triangles.
    owners: Vec<u32>,
}

impl Faces {
    /// The most memory that they take, with that for placing the positions before them.
    pub(super) fn bytes_for(geometry: &Geometry) -> usize {
        let (faces, corners) = (geometry.face_sizes.len(), geometry.corners.len());
        let for_polygons = if corners > 3 * faces { 4 * corners + 8 * faces } else { 0 };
        (size_of::<Vec3>() + 5) * faces + for_polygons + 2 * geometry.positions.len()
    }

    pub(super) fn of(draft: &Draft) -> Self {
        let geometry = &draft.geometry;
        let (normals, groups, opposed, starts, owners) = Default::default();
        let mut faces = Self { normals, groups, opposed, starts, owners };
        if geometry.triangle_count() > geometry.face_sizes.len() {
            faces.owners.reserve_exact(geometry.corners.len());
            faces.starts.push(0);
            for (face, &size) in geometry.face_sizes.iter().enumerate() {
                faces.owners.extend(std::iter::repeat_n(face as u32, size as usize));
                faces.starts.push(faces.owners.len() as u32);
            }
        }
        let all = (0..geometry.face_sizes.len()).into_par_iter();
        faces.normals = all.clone().map(|face| normal_of(geometry, faces.corners(face))).collect();
        if !geometry.corner_normals.is_empty() {
            let is_opposed = |face| {
                let given = faces.corners(face).filter_map(|corner| geometry.corner_normal(corner));
                given.sum::<Vec3>().dot(faces.normals[face]) < 0.0
            };
            faces.opposed = all.map(is_opposed).collect();
        }
        let mut groups = draft.spans.iter().map(|span| span.style.smoothing);
        match groups.next().filter(|&first| groups.all(|group| group == first)) {
            Some(only) => faces.groups.push(only),
            None => draft
                .span_ranges()
                .for_each(|(style, _, end)| faces.groups.resize(end[0], style.smoothing)),
        }
        faces
    }

    #[inline]
    pub(super) fn are_triangles(&self) -> bool {
        self.starts.is_empty()
    }

    /// The smoothing group of all faces, if they have only one.
    #[inline]
    pub(super) fn only_group(&self) -> Option<u32> {
        if let [only] = self.groups[..] { Some(only) } else { None }
    }

    #[inline]
    pub(super) fn group(&self, face: usize) -> u32 {
        self.only_group().unwrap_or_else(|| self.groups[face])
    }

    #[inline]
    pub(super) fn is_opposed(&self, face: usize) -> bool {
        self.opposed.get(face) == Some(&true)
    }

    #[inline]
    pub(super) fn corners(&self, face: usize) -> Range<usize> {
        if self.starts.is_empty() {
            return 3 * face..3 * face + 3;
        }
        self.starts[face] as usize..self.starts[face + 1] as usize
    }

    #[inline]
    pub(super) fn owner(&self, corner: usize) -> usize {
        self.owners.get(corner).map_or(corner / 3, |&face| face as usize)
    }

    /// The corners before and after `corner` in its face.
    #[inline]
    pub(super) fn neighbours(&self, corner: usize) -> [usize; 2] {
        let Range { start, end } = self.corners(self.owner(corner));
        let before = if corner == start { end - 1 } else { corner - 1 };
        [before, if corner + 1 == end { start } else { corner + 1 }]
    }
}

impl Geometry {
    #[inline]
    pub(super) fn corner_position(&self, corner: usize) -> DVec3 {
        self.positions[self.corners[corner] as usize].into()
    }

    /// The normal that the file gives a corner, if it gives one that has a direction.
    #[inline]
    pub(super) fn corner_normal(&self, corner: usize) -> Option<Vec3> {
        self.normal(*self.corner_normals.get(corner)?)
    }

    /// The same for a point.
    #[inline]
    pub(super) fn point_normal(&self, point: usize) -> Option<Vec3> {
        self.normal(*self.point_normals.get(point)?)
    }

    #[inline]
    fn normal(&self, index: u32) -> Option<Vec3> {
        let normal = Vec3::from(*self.normals.get(index as usize)?);
        (normal.is_finite() && normal != Vec3::ZERO).then_some(normal)
    }
}

/// The summed areas of a fan are Newell's normal, which suits concave and bent polygons too.
#[inline]
fn normal_of(geometry: &Geometry, corners: Range<usize>) -> Vec3 {
    let first = geometry.corner_position(corners.start);
    let mut spoke = geometry.corner_position(corners.start + 1) - first;
    let mut area = DVec3::ZERO;
    for corner in corners.start + 2..corners.end {
        let next = geometry.corner_position(corner) - first;
        area += spoke.cross(next);
        spoke = next;
    }
    area.normalize_or_zero().as_vec3()
}
