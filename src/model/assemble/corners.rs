//! Turns corners into vertices, one for all the corners whose attributes are equal.
//!
//! The corners at each point are linked into a list, and each point is then settled on its own, in
//! parallel. Vertices are numbered in order of first use, which keeps drawing local in memory.
//! One word for each corner serves for all three steps: a link, then a slot, then a vertex.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use glam::Vec3;
use rayon::prelude::*;

use super::faces::Faces;
use super::smoothing::Smoother;
use super::vertices::{VertexTable, unit};
use crate::memory;
use crate::model::formats::draft::{BY_ANGLE, Draft, Geometry, NONE};
use crate::model::geometry::weld::first_equals;
use crate::model::safe_f32;

const POINTS_PER_TASK: usize = 1 << 14;
/// How many of a point's vertices a corner is compared with, which keeps the work linear.
const MOST_COMPARED: usize = 16;

/// A vertex that is yet to be numbered. All else about it can be had from any of its corners.
struct PendingVertex {
    normal: [f32; 3],
    number: u32,
}

/// The distinct vertices of all faces, and the one that each corner uses.
#[derive(Default)]
pub(super) struct DistinctVertices {
    /// Each corner's point, unless that is its position.
    welded: Option<Vec<u32>>,
    /// For each task's points.
    pending: Vec<Vec<PendingVertex>>,
    /// For each corner, a place among those of its point's task.
    slots: Vec<AtomicU32>,
}

impl DistinctVertices {
    pub(super) fn of(draft: &Draft, faces: &Faces, crease_angle: f64) -> memory::Result<Self> {
        let geometry = &draft.geometry;
        if geometry.corners.is_empty() {
            return Ok(Self::default());
        }
        let by_angle = |corner| {
            faces.group(faces.owner(corner)) == BY_ANGLE && geometry.corner_normal(corner).is_none()
        };
        let welded = if (0..geometry.corners.len()).any(by_angle) { weld(geometry)? } else { None };
        let points = welded.as_ref().unwrap_or(&geometry.corners);
        let smoother = Smoother::new(geometry, faces, points, crease_angle);

        memory::ensure(4 * (geometry.positions.len() + points.len()))?;
        // Each point's last corner, and each corner's previous one at the same point.
        let mut lasts = vec![NONE; geometry.positions.len()];
        let link = |(corner, &point): (usize, &u32)| {
            AtomicU32::new(std::mem::replace(&mut lasts[point as usize], corner as u32))
        };
        let slots: Vec<_> = points.iter().enumerate().map(link).collect();
        let tasks = lasts.par_chunks(POINTS_PER_TASK);
        let pending = tasks
            .map(|lasts| settle(draft, faces, smoother.clone(), lasts, &slots))
            .collect::<Result<_, _>>()?;
        Ok(Self { welded, pending, slots })
    }

    /// Adds the vertices to the table, and gives the one that each corner uses.
    pub(super) fn number(self, draft: &Draft, table: &mut VertexTable) -> memory::Result<Vec<u32>> {
        let (Self { welded, mut pending, slots }, geometry) = (self, &draft.geometry);
        let points = welded.as_ref().unwrap_or(&geometry.corners);
        table.reserve(pending.iter().map(Vec::len).sum())?;
        let numbers = slots.into_iter().enumerate().map(|(corner, slot)| {
            let task = points[corner] as usize / POINTS_PER_TASK;
            let vertex = &mut pending[task][slot.into_inner() as usize];
            if vertex.number == NONE {
                let uv = corner_uv(geometry, corner);
                vertex.number = table.push(draft, geometry.corners[corner], vertex.normal, uv);
            }
            vertex.number
        });
        Ok(numbers.collect())
    }
}

/// For each corner, the first position that equals its own in single precision; or nothing if no
/// two are equal.
fn weld(geometry: &Geometry) -> memory::Result<Option<Vec<u32>>> {
    let key = |index: u32| {
        let [x, y, z] = geometry.positions[index as usize];
        [safe_f32(x).to_bits().into(), safe_f32(y).to_bits().into(), safe_f32(z).to_bits().into()]
    };
    let Some(firsts) = first_equals(geometry.positions.len(), key)? else { return Ok(None) };
    memory::ensure(size_of_val(&geometry.corners[..]))?;
    Ok(Some(geometry.corners.par_iter().map(|&at| firsts[at as usize]).collect()))
}

/// Finds the distinct vertices of some points, and replaces their corners' links by their slots.
fn settle(
    draft: &Draft,
    faces: &Faces,
    mut smoother: Smoother,
    lasts: &[u32],
    slots: &[AtomicU32],
) -> memory::Result<Vec<PendingVertex>> {
    let geometry = &draft.geometry;
    let is_bare = geometry.corner_normals.is_empty() && geometry.corner_uvs.is_empty();
    let (mut pending, mut distinct, mut corners) = (Vec::new(), Vec::new(), Vec::new());
    memory::reserve(&mut pending, lasts.len())?;
    for &last in lasts.iter().filter(|&&last| last != NONE) {
        corners.clear();
        let mut corner = last;
        while corner != NONE {
            corners.push(corner);
            corner = slots[corner as usize].load(Relaxed);
        }
        corners.reverse();
        let first = pending.len();

        // Nearly every point of a scan or a fine mesh is one vertex, with one fan around it.
        let position = |corner: &u32| geometry.corners[*corner as usize];
        if is_bare
            && (draft.colors.is_empty()
                || corners.iter().all(|corner| position(corner) == position(&last)))
            && let Some(normal) = smoother.only_normal(&corners)
        {
            memory::push(&mut pending, PendingVertex { normal: unit(normal), number: NONE })?;
            corners.iter().for_each(|&corner| slots[corner as usize].store(first as u32, Relaxed));
            continue;
        }

        let complete = corners.iter().all(|&c| geometry.corner_normal(c as usize).is_some());
        let made = if complete { &[] } else { smoother.normals(&corners) };
        distinct.clear();
        for (at, &corner) in corners.iter().enumerate() {
            let corner = corner as usize;
            let normal: Vec3 = match geometry.corner_normal(corner) {
                // Lighting takes the front from the winding, so the normals must agree with it.
                Some(given) if faces.is_opposed(faces.owner(corner)) => -given,
                Some(given) => given,
                None => made[at],
            };
            let key = (normal, corner_uv(geometry, corner), draft.color(geometry.corners[corner]));
            let mut recent = distinct.len().saturating_sub(MOST_COMPARED)..distinct.len();
            let slot = recent.find(|&slot| distinct[slot] == key).unwrap_or(distinct.len());
            if slot == distinct.len() {
                distinct.push(key);
                memory::push(&mut pending, PendingVertex { normal: unit(normal), number: NONE })?;
            }
            slots[corner].store((first + slot) as u32, Relaxed);
        }
    }
    pending.shrink_to_fit();
    Ok(pending)
}

#[inline]
fn corner_uv(geometry: &Geometry, corner: usize) -> [f32; 2] {
    let uv = geometry.corner_uvs.get(corner).and_then(|&index| geometry.uvs.get(index as usize));
    uv.copied().filter(|[u, v]| u.is_finite() && v.is_finite()).unwrap_or_default()
}
