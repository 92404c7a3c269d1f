//! A mesh of a model, stored once however many instances show it. Its edges, shells and measures
//! are worked out on demand, and kept with it.

mod cloud;
mod edges;
mod flaws;
mod measures;
mod shells;
mod topology;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

pub(crate) use edges::EdgeRule;
pub(crate) use measures::area;
pub(crate) use shells::OPEN;

use super::bounds;
use super::lru_cache::LruCache;
use super::mesh::Mesh;

/// A mesh, and what its primitives are made of. It lies in a space of its own, *mesh space*, where
/// it is centred on the origin and about one unit across.
#[derive(Debug, Default)]
pub struct Prototype {
    pub(crate) mesh: Arc<Mesh>,
    /// For each triangle, bit `k` is set if the edge from corner `k` to the next is an edge of
    /// the file's own polygon, and clear if triangulation made it.
    pub(crate) polygon_edges: Vec<u8>,
    /// These cover `mesh.triangles`, in order.
    pub(crate) triangle_runs: Vec<Run>,
    /// These cover the first of `mesh.strokes`, in order.
    pub(crate) line_runs: Vec<Run>,
    /// These cover the rest of `mesh.strokes`, in order.
    pub(crate) point_runs: Vec<Run>,
    /// How many parts the runs name.
    pub(crate) part_count: u32,
    /// The vertices that the view is not fitted to, in rising order: strays, and those that only
    /// faces without area have.
    pub(crate) unframed: Vec<u32>,
    pub(crate) has_strays: bool,
    pub(crate) derived: PrototypeCache,
}

/// What has been derived from one prototype so far, for all its instances.
#[derive(Debug, Default)]
pub(crate) struct PrototypeCache {
    bounds: OnceLock<[DVec3; 2]>,
    topology: OnceLock<topology::Topology>,
    shells: OnceLock<Vec<u32>>,
    flaws: OnceLock<flaws::Flaws>,
    measures: OnceLock<measures::Measures>,
    cloud: OnceLock<cloud::Cloud>,
    edges: LruCache<EdgeRule, Arc<edges::Edges>, 2>,
}

/// Consecutive primitives of one part and one material. A prototype numbers those on its own, and
/// [`Instance::run`](crate::model::Instance::run) gives the model's numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub primitives: Range<u32>,
    pub material: u32,
    pub part: u32,
    /// Whether `mesh.colors` replaces the material's ambient and diffuse colour here.
    pub vertex_colors: bool,
    /// Whether one of those colours is see-through.
    pub vertex_alpha: bool,
}

/// A mesh of triangles or of strokes, in model space. Its runs name the part and the material of
/// the surface that each primitive came from.
#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub mesh: Arc<Mesh>,
    pub runs: Vec<Run>,
}

impl Prototype {
    /// The lowest and the highest corner, in mesh space.
    pub(crate) fn bounds(&self) -> [DVec3; 2] {
        let vertices = 0..self.mesh.vertices.len() as u32;
        *self.derived.bounds.get_or_init(|| bounds::around(vertices.map(|v| self.mesh.position(v))))
    }

    /// The same primitives between vertices that have moved.
    pub(crate) fn with_mesh(&self, mesh: Mesh) -> Self {
        Self {
            mesh: Arc::new(mesh),
            polygon_edges: self.polygon_edges.clone(),
            triangle_runs: self.triangle_runs.clone(),
            line_runs: self.line_runs.clone(),
            point_runs: self.point_runs.clone(),
            part_count: self.part_count,
            unframed: self.unframed.clone(),
            has_strays: self.has_strays,
            derived: PrototypeCache::default(),
        }
    }

    pub(crate) fn line_count(&self) -> usize {
        self.line_runs.last().map_or(0, |run| run.primitives.end as usize)
    }

    pub(crate) fn primitive_count(&self) -> usize {
        self.mesh.triangles.len() + self.mesh.strokes.len()
    }

    pub(crate) fn run_of(&self, triangle: u32) -> &Run {
        let runs = &self.triangle_runs;
        &runs[runs.partition_point(|run| run.primitives.end <= triangle)]
    }

    /// Every run, with the vertex at each corner of its primitives.
    pub(crate) fn corners_by_run(&self) -> impl Iterator<Item = (&Run, impl Iterator<Item = u32>)> {
        let corners = |triangles: Range<u32>, strokes: Range<u32>| {
            let triangles = &self.mesh.triangles[triangles.start as usize..triangles.end as usize];
            triangles
                .as_flattened()
                .iter()
                .copied()
                .chain(self.mesh.strokes.some(strokes).flatten())
        };
        let surfaces = (self.triangle_runs.iter())
            .map(move |run| (run, corners(run.primitives.clone(), 0..0)));
        let strokes = (self.line_runs.iter().chain(&self.point_runs))
            .map(move |run| (run, corners(0..0, run.primitives.clone())));
        surfaces.chain(strokes)
    }
}

/// Records that the next primitive, `index`, has the part and material of `source`.
pub(crate) fn extend_runs(runs: &mut Vec<Run>, index: u32, source: &Run) {
    match runs.last_mut() {
        Some(last) if (last.part, last.material) == (source.part, source.material) => {
            last.primitives.end = index + 1;
        }
        _ => runs.push(Run {
            primitives: index..index + 1,
            vertex_colors: false,
            vertex_alpha: false,
            ..*source
        }),
    }
}
