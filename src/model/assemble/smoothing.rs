//! Makes normals for the corners that meet at one point.
//!
//! Faces that share a smooth edge join into a fan, and a fan's normal is the mean of its faces',
//! weighted by their angles at the point (Thürmer and Wüthrich, 1998). So the result does not
//! depend on how polygons were cut into triangles, and one rough edge of a scan splits nothing.
//! A face that winds against its neighbours is turned over for the mean, and gets it turned back.

use std::f32::consts::PI;

use glam::Vec3;

use super::faces::Faces;
use crate::model::formats::draft::{BY_ANGLE, FLAT, Geometry};
use crate::model::geometry::disjoint_sets::DisjointSets;

/// Faces that turn by more are a sheet's front and back, whose normals would cancel.
const FOLDED_BACK: f32 = -0.999;
/// How many other faces on one edge a face is compared with, which keeps the work linear.
const MOST_ON_EDGE: usize = 4;
/// A fan of more triangles takes the general way.
const MOST_IN_RING: usize = 12;

/// Holds its scratch space from one point to the next.
#[derive(Clone)]
pub(super) struct Smoother<'a> {
    geometry: &'a Geometry,
    faces: &'a Faces,
    /// For each corner of the model, a number that is equal where positions are.
    points: &'a [u32],
    least_cosine: f32,
    /// The far point of an edge, then the corner that has it, then whether it leaves the corner.
    edges: Vec<u64>,
    /// The corners, joined into fans.
    fans: DisjointSets,
    sums: Vec<Vec3>,
}

impl<'a> Smoother<'a> {
    pub(super) fn new(
        geometry: &'a Geometry,
        faces: &'a Faces,
        points: &'a [u32],
        crease_angle: f64,
    ) -> Self {
        // The slack keeps edges of exactly the crease angle on one side of it.
        let least_cosine = libm::cos(crease_angle.to_radians()) as f32 - 1e-6;
        let (edges, fans, sums) = Default::default();
        Self { geometry, faces, points, least_cosine, edges, fans, sums }
    }

    /// A unit normal for each of `corners`, which are all those at one point.
    pub(super) fn normals(&mut self, corners: &[u32]) -> &[Vec3] {
        self.edges.clear();
        self.sums.clear();
        self.fans.reset(corners.len());
        for (at, &corner) in corners.iter().enumerate() {
            let neighbours = self.faces.neighbours(corner as usize);
            for (leaves, far) in neighbours.into_iter().enumerate() {
                self.edges.push(u64::from(self.points[far]) << 32 | (at << 1 | leaves) as u64);
            }
            self.sums.push(self.weighted_normal(corner as usize, neighbours));
        }
        self.join_fans(corners);
        // A fan's root is its first corner, so each sum is complete before it is handed out.
        for at in 0..corners.len() {
            let ((root, turned), own) = (self.fans.find(at as u32), self.sums[at]);
            if root as usize != at {
                self.sums[root as usize] += if turned { -own } else { own };
            }
        }
        for (at, &corner) in corners.iter().enumerate() {
            self.sums[at] = match self.fans.find(at as u32) {
                (root, _) if root as usize == at => self.finish(self.sums[at], corner),
                (root, false) => self.sums[root as usize],
                (root, true) => -self.sums[root as usize],
            };
        }
        &self.sums
    }

    /// What [`Self::normals`] gives all of `corners`, if they are a few triangles that close into one
    /// smooth fan. Following that fan around is much quicker than sorting its edges.
    #[inline]
    pub(super) fn only_normal(&self, corners: &[u32]) -> Option<Vec3> {
        let count = corners.len();
        if count > MOST_IN_RING
            || !self.faces.are_triangles()
            || self.faces.only_group() != Some(BY_ANGLE)
        {
            return None;
        }
        let (mut far_points, mut normals) = ([[0; 2]; MOST_IN_RING], [Vec3::ZERO; MOST_IN_RING]);
        let mut neighbours = [[0; 2]; MOST_IN_RING];
        for (at, &corner) in corners.iter().enumerate() {
            let (face, place) = (corner as usize / 3, corner as usize % 3);
            neighbours[at] = [3 * face + [2, 0, 1][place], 3 * face + [1, 2, 0][place]];
            far_points[at] = [self.points[neighbours[at][0]], self.points[neighbours[at][1]]];
            normals[at] = self.faces.normals[face];
        }
        let mut at = 0;
        for step in 1..=count {
            let next = far_points[..count].iter().position(|far| far[0] == far_points[at][1])?;
            let cosine = normals[at].dot(normals[next]);
            if !(cosine > FOLDED_BACK && cosine >= self.least_cosine)
                || (next == 0) != (step == count)
            {
                return None;
            }
            at = next;
        }
        let mut sum = self.weighted_normal(corners[0] as usize, neighbours[0]);
        for at in 1..count {
            sum += self.weighted_normal(corners[at] as usize, neighbours[at]);
        }
        Some(self.finish(sum, corners[0]))
    }

    #[inline]
    fn finish(&self, sum: Vec3, corner: u32) -> Vec3 {
        let own = self.faces.normals[self.faces.owner(corner as usize)];
        let mean = sum.try_normalize().unwrap_or(own);
        // A flat fan keeps its face's very bits, so that flat surfaces are evenly lit.
        let normal = if mean.abs_diff_eq(own, 1e-6) { own } else { mean };
        if normal == Vec3::ZERO { Vec3::Z } else { normal }
    }

    fn join_fans(&mut self, corners: &[u32]) {
        self.edges.sort_unstable();
        let corner_of = |edge: u64| edge as u32 >> 1;
        for sides in self.edges.chunk_by(|a, b| a >> 32 == b >> 32) {
            for (first, &a) in sides.iter().enumerate() {
                for &b in sides[first + 1..].iter().take(MOST_ON_EDGE) {
                    // Faces that wind alike run along their shared edge in opposite directions.
                    // Among more than two, those that do not are different sheets.
                    let turned = (a ^ b) & 1 == 0;
                    let (a, b) = (corner_of(a), corner_of(b));
                    if (!turned || sides.len() == 2)
                        && self.is_smooth(corners[a as usize], corners[b as usize], turned)
                    {
                        self.fans.join(a, b, turned);
                    }
                }
            }
        }
    }

    #[inline]
    fn is_smooth(&self, a: u32, b: u32, turned: bool) -> bool {
        let [one, other] = [a, b].map(|corner| self.faces.owner(corner as usize));
        let (normals, positions) = (&self.faces.normals, &self.geometry.corners);
        let cosine = normals[one].dot(if turned { -normals[other] } else { normals[other] });
        self.faces.group(one) == self.faces.group(other)
            && cosine > FOLDED_BACK
            && match self.faces.group(one) {
                FLAT => false,
                BY_ANGLE => cosine >= self.least_cosine,
                // Within a group, exporters mark a sharp edge by repeating its vertices.
                _ => positions[a as usize] == positions[b as usize],
            }
    }

    #[inline(always)]
    fn weighted_normal(&self, corner: usize, neighbours: [usize; 2]) -> Vec3 {
        let normal = self.faces.normals[self.faces.owner(corner)];
        let here = self.geometry.corner_position(corner);
        let back = self.geometry.corner_position(neighbours[0]) - here;
        let on = self.geometry.corner_position(neighbours[1]) - here;
        let lengths = (back.length_squared() * on.length_squared()).sqrt();
        // A polygon that repeats a corner has two here, and each counts as a narrow one.
        let angle =
            if lengths > 0.0 { arc_cosine((back.dot(on) / lengths) as f32) } else { PI / 4.0 };
        let is_triangle =
            self.faces.are_triangles() || self.faces.corners(self.faces.owner(corner)).len() == 3;
        let reflex = !is_triangle && on.cross(back).dot(normal.as_dvec3()) < 0.0;
        normal * if reflex { 2.0 * PI - angle } else { angle }
    }
}

/// Within 7e-5 (Abramowitz and Stegun, 4.4.45), which is plenty for a weight.
#[inline]
fn arc_cosine(cosine: f32) -> f32 {
    let x = cosine.abs().min(1.0);
    let acute =
        (1.0 - x).sqrt() * (1.570_728_8 + x * (-0.212_114_4 + x * (0.074_261 - x * 0.018_729_3)));
    if cosine < 0.0 { PI - acute } else { acute }
}
