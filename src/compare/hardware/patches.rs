//! Gathers what may cover a sample into surfaces, so that a crack between two triangles is never
//! excused by the edge they share.
//!
//! A rasterizer moves a shared corner alike for all its triangles. Take some triangles whose edges
//! near the sample all cancel in pairs. The rim of that patch stays clear of the sample however the
//! corners move, so it winds around the sample as often as before: if at all, something covers it.

use glam::DVec2;

use super::coverage::Coverage;
use super::outline::Outline;
use crate::frame::{Shape, TRANSPARENT};

/// Moves a sample off any edge or corner that it lies on exactly; far less than any snap.
const NUDGE: DVec2 = DVec2::new(1.0e-6, 0.618e-6);

/// A primitive that may cover the sample.
pub(super) struct Candidate<'a> {
    pub outline: &'a Outline<'a>,
    pub coverage: Coverage,
}

/// One primitive; or several that are joined, of which one covers the sample.
#[derive(Clone)]
pub(super) struct Patch {
    pub ids: Vec<u32>,
    pub sure: bool,
    pub see_through: bool,
    pub depth: [f64; 2],
}

/// From one position in model space to another.
type Edge = [[f32; 3]; 2];

impl Candidate<'_> {
    pub(super) fn id(&self) -> u32 {
        self.outline.primitive.id()
    }

    fn see_through(&self) -> bool {
        self.outline.primitive.material().has(TRANSPARENT)
    }

    /// The edges that may pass over the sample; none if it cannot be part of a patch.
    fn near_edges(&self, sample: DVec2) -> Vec<Edge> {
        let primitive = &self.outline.primitive;
        if self.coverage.sure || self.coverage.cut || primitive.instance.shape != Shape::Triangles {
            return Vec::new();
        }
        let part = self.outline.polygon.within(sample, self.coverage.precision.distance);
        let corners = primitive.corners().map(|corner| corner.position.to_array());
        (0..3)
            .filter(|&opposite| part.iter().any(|point| point.shares[opposite] == 0.0))
            .map(|opposite| [corners[(opposite + 1) % 3], corners[(opposite + 2) % 3]])
            .collect()
    }

    /// Whether it is an opaque copy of an earlier triangle. The same shader then gives it the same
    /// coverage and depth, so it can never win.
    pub(super) fn repeats(&self, earlier: &Self) -> bool {
        let [a, b] = [self, earlier].map(|candidate| &candidate.outline.primitive);
        earlier.id() < self.id()
            && !self.see_through()
            && a.instance.shape == Shape::Triangles
            && self.is_drawn_like(earlier)
            && a.draw.material == b.draw.material
            && a.transform() == b.transform()
    }

    fn is_drawn_like(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|candidate| &candidate.outline.primitive);
        std::ptr::eq(a.instance, b.instance)
            && a.draw.offset == b.draw.offset
            && a.facing() == b.facing()
            && self.see_through() == other.see_through()
    }
}

/// Puts each candidate in one patch.
pub(super) fn patches(candidates: &[Candidate], sample: DVec2) -> Vec<Patch> {
    let edges: Vec<_> = candidates.iter().map(|candidate| candidate.near_edges(sample)).collect();
    let mut free = vec![true; candidates.len()];
    let mut patches = Vec::new();
    for (seed, candidate) in candidates.iter().enumerate() {
        if !free[seed] {
            continue;
        }
        let members = patch_around(seed, candidates, &edges, &free).filter(|patch| {
            is_sealed(&patch.iter().map(|&index| &candidates[index]).collect::<Vec<_>>(), sample)
        });
        let mut patch = Patch {
            ids: Vec::new(),
            sure: candidate.coverage.sure || members.is_some(),
            see_through: candidate.see_through(),
            depth: candidate.coverage.depth,
        };
        for index in members.unwrap_or(vec![seed]) {
            let [low, high] = candidates[index].coverage.depth;
            free[index] = false;
            patch.ids.push(candidates[index].id());
            patch.depth = [patch.depth[0].min(low), patch.depth[1].max(high)];
        }
        patches.push(patch);
    }
    patches
}

/// Adds neighbours to `seed` until all near edges have cancelled; `None` if one is left open.
fn patch_around(
    seed: usize,
    candidates: &[Candidate],
    edges: &[Vec<Edge>],
    free: &[bool],
) -> Option<Vec<usize>> {
    let (mut patch, mut open) = (vec![seed], edges[seed].clone());
    while let Some(&[from, to]) = open.last() {
        let neighbour = (0..candidates.len()).find(|&index| {
            free[index]
                && edges[index].contains(&[to, from])
                && !patch.contains(&index)
                && candidates[index].is_drawn_like(&candidates[seed])
        })?;
        patch.push(neighbour);
        for &[from, to] in &edges[neighbour] {
            match open.iter().position(|edge| *edge == [to, from]) {
                Some(twin) => drop(open.swap_remove(twin)),
                None => open.push([from, to]),
            }
        }
    }
    (patch.len() > 1).then_some(patch)
}

/// Whether the patch surely covers the sample; if it is see-through, exactly once.
fn is_sealed(patch: &[&Candidate], sample: DVec2) -> bool {
    let polygons = patch.iter().map(|member| &member.outline.polygon);
    let winding: f64 =
        polygons.filter(|it| it.holds(sample + NUDGE, 0.0)).map(|it| it.winding).sum();
    let unfolded = |member: &&Candidate| {
        member.outline.polygon.winding == winding && member.coverage.precision.keeps_winding()
    };
    winding != 0.0
        && !patch[0].outline.is_culled(winding)
        && (!patch[0].see_through() || patch.iter().all(unfolded))
}
