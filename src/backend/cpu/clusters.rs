//! Boxes around runs of a mesh's primitives, so that a whole run can be skipped at once if it is out
//! of view or hidden. The tests allow for the stages' rounding, and so never change the picture.

use std::sync::{Arc, Weak};

use glam::{DVec2, DVec3, DVec4, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bins::BlockBounds;
use super::layout::BLOCK;
use crate::frame::{Draw, Frame, Instance, Placement, Shape};
use crate::model::Mesh;

/// Primitives in a cluster. Files mostly list neighbours together, so they are taken in order.
pub(super) const CLUSTER: u32 = 256;
/// A mesh that puts fewer primitives into a frame is quicker to draw than to look up.
const FEWEST_WORTH_IT: usize = 1 << 13;
/// Many times what transforming and clipping can lose, as a share of the terms that they add up.
const ROUNDING: f64 = 1e-5;

/// The lowest and the highest corner of a cluster, in the mesh's space.
pub(super) type Cluster = [Vec3; 2];

/// The clusters of the meshes that have been drawn, by each mesh's address.
#[derive(Default)]
pub(super) struct Clusters(FxHashMap<(usize, Shape), Known>);

struct Known {
    /// Keeps the address from being used again.
    mesh: Weak<Mesh>,
    /// How many instances have drawn it.
    uses: usize,
    clusters: Vec<Cluster>,
}

fn key(instance: &Instance) -> (usize, Shape) {
    (Arc::as_ptr(&instance.mesh).addr(), instance.shape)
}

impl Clusters {
    /// Measuring a mesh takes about as long as setting it up, so it waits for the mesh's second use.
    pub(super) fn update(&mut self, frame: &Frame) {
        self.0.retain(|_, known| known.mesh.strong_count() > 0);
        for instance in frame.instances.iter().filter(|instance| !instance.draws.is_empty()) {
            let (mesh, count) = (&instance.mesh, instance.primitive_count() as usize);
            if count < CLUSTER as usize {
                continue;
            }
            let fresh = || Known { mesh: Arc::downgrade(mesh), uses: 0, clusters: Vec::new() };
            let known = self.0.entry(key(instance)).or_insert_with(fresh);
            known.uses = known.uses.saturating_add(1);
            let is_worth_it = known.uses > 1 && known.uses.saturating_mul(count) >= FEWEST_WORTH_IT;
            if is_worth_it && known.clusters.is_empty() {
                known.clusters = match instance.shape {
                    Shape::Triangles => measure(mesh, count, |index| mesh.triangles[index]),
                    Shape::Strokes => measure(mesh, count, |index| {
                        let [from, to, ..] = mesh.strokes.get(index as u32);
                        [from, to]
                    }),
                };
            }
        }
    }

    /// None, if the instance's mesh has not been measured.
    pub(super) fn of(&self, instance: &Instance) -> &[Cluster] {
        self.0.get(&key(instance)).map_or(&[], |known| &known.clusters)
    }
}

/// `corners` gives the vertices of each of `count` primitives.
fn measure<const N: usize>(
    mesh: &Mesh,
    count: usize,
    corners: impl Fn(usize) -> [u32; N] + Sync,
) -> Vec<Cluster> {
    let around = |first: usize| {
        let vertices = (first..count.min(first + CLUSTER as usize)).flat_map(&corners);
        let points = vertices.map(|vertex| Vec3::from(mesh.vertices[vertex as usize].position));
        points.fold([Vec3::MAX, Vec3::MIN], |[low, high], point| [low.min(point), high.max(point)])
    };
    (0..count).into_par_iter().step_by(CLUSTER as usize).with_min_len(64).map(around).collect()
}

/// A cluster's centre and half its size, with its draw's offset added.
fn moved([low, high]: &Cluster, draw: &Draw) -> (DVec3, DVec3) {
    let (low, high) = (low.as_dvec3(), high.as_dvec3());
    (low.midpoint(high) + Vec3::from(draw.offset).as_dvec3(), (high - low) / 2.0)
}

fn rows(placement: &Placement) -> [DVec4; 4] {
    placement.clip_from_model.map(|row| DVec4::from(row.map(f64::from)))
}

/// The planes of the view volume and of the section in a mesh's space, each with its rounding.
pub(super) struct Frustum([(DVec4, DVec4); 7]);

impl Frustum {
    pub(super) fn of(placement: &Placement) -> Self {
        let ([x, y, z, w], section) =
            (rows(placement), DVec4::from(placement.section.map(f64::from)));
        let terms =
            [(w, x), (w, -x), (w, y), (w, -y), (w, -z), (z, DVec4::ZERO), (section, DVec4::ZERO)];
        Self(terms.map(|(a, b)| (a + b, (a.abs() + b.abs()) * ROUNDING)))
    }

    /// False only if all of the cluster lies outside one plane.
    pub(super) fn may_hold(&self, cluster: &Cluster, draw: &Draw) -> bool {
        let (centre, half) = moved(cluster, draw);
        let size = (centre.abs() + half).extend(1.0);
        self.0.iter().all(|(plane, rounding)| {
            plane.dot(centre.extend(1.0)) + plane.truncate().abs().dot(half) + rounding.dot(size)
                >= 0.0
        })
    }
}

/// Where on the screen a cluster of triangles can lie.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// No sample of it is nearer. It is infinite if the cluster reaches the plane of the eye.
    pub nearest: f32,
    pub blocks: BlockBounds,
}

impl Extent {
    /// Of something that nothing can be known to hide.
    pub(super) const UNKNOWN: Self = Self { nearest: f32::INFINITY, blocks: [0; 4] };

    pub(super) fn of(
        cluster: &Cluster,
        placement: &Placement,
        draw: &Draw,
        size: [u32; 2],
    ) -> Self {
        let ((centre, half), rows) = (moved(cluster, draw), rows(placement));
        let terms = (centre.abs() + half).extend(1.0);
        let rounding = DVec4::from(rows.map(|row| row.abs().dot(terms))) * ROUNDING;
        let middle = DVec4::from(rows.map(|row| row.dot(centre.extend(1.0))));
        let [along_x, along_y, along_z] =
            [0, 1, 2].map(|axis| DVec4::from(rows.map(|row| row[axis])) * half[axis]);
        let (mut low, mut high) = (DVec3::MAX, DVec3::MIN);
        for corner in 0..8 {
            let side = |axis: u32| if corner >> axis & 1 == 0 { -1.0 } else { 1.0 };
            let clip = middle + along_x * side(0) + along_y * side(1) + along_z * side(2);
            if clip.w <= 2.0 * rounding.w {
                return Self::UNKNOWN;
            }
            let inverse = clip.w.recip();
            let ndc = clip.truncate() * inverse;
            let doubt = (rounding.truncate() + ndc.abs() * rounding.w) * (2.0 * inverse);
            (low, high) = (low.min(ndc - doubt), high.max(ndc + doubt));
        }
        // The extra pixel is for snapping.
        let size = DVec2::from(size.map(f64::from));
        let block = |x: f64, y: f64, extra: f64| {
            let pixel = (DVec2::new(x, -y) + 1.0) * size / 2.0 + extra;
            pixel.clamp(DVec2::ZERO, size - 1.0).to_array().map(|pixel| pixel as u32 / BLOCK as u32)
        };
        let ([left, top], [right, bottom]) =
            (block(low.x, high.y, -1.0), block(high.x, low.y, 1.0));
        Self { nearest: high.z as f32, blocks: [left, right, top, bottom] }
    }
}
