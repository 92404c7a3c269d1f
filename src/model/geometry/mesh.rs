//! Geometry as the back ends take it.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3};

/// One corner, in the space of its mesh.
///
/// Every number is finite, and either zero or between 2^-40 and 2^40 in size, which keeps
/// subnormals and infinities out of the pipeline: drivers treat those as they please.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Vertex {
    pub position: [f32; 3],
    /// Of unit length, on the side from which the vertex's faces wind anticlockwise. Lines leave it
    /// zero, and so do points that their file gives none.
    pub normal: [f32; 3],
    /// Texture coordinates; v = 0 is the bottom row of the image.
    pub uv: [f32; 2],
}

/// What a vertex has only where a material needs it. Its numbers keep to a [`Vertex`]'s range.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct VertexExtra {
    /// The direction in which u grows; and 1 if v grows along the normal's cross product with that,
    /// or else -1. All zero if there is none.
    pub tangent: [f32; 4],
    /// The second set of texture coordinates.
    pub uv: [f32; 2],
    pub padding: [f32; 2],
}

/// A line from vertex `[0]` to vertex `[1]`, or a point if those are the same vertex.
///
/// For an edge of a surface, `[2]` and `[3]` are the far corners of the triangles on either side:
/// they tell whether it is a silhouette, and how far to lift it off its faces. Where there is no
/// such triangle they repeat `[0]`.
pub(crate) type Stroke = [u32; 4];

/// A mesh's lines and points.
#[derive(Clone, Debug)]
pub(crate) enum Strokes {
    Listed(Vec<Stroke>),
    /// So many points, the nth at the nth vertex. A list would add nearly half to a cloud's memory.
    Cloud(u32),
}

impl Strokes {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Listed(strokes) => strokes.len(),
            Self::Cloud(points) => *points as usize,
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> Stroke {
        match self {
            Self::Listed(strokes) => strokes[index as usize],
            Self::Cloud(_) => [index; 4],
        }
    }

    pub(crate) fn some(&self, range: Range<u32>) -> impl Iterator<Item = Stroke> {
        range.map(|index| self.get(index))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Stroke> {
        self.some(0..self.len() as u32)
    }

    pub(crate) fn push(&mut self, stroke: Stroke) {
        match self {
            Self::Listed(strokes) => strokes.push(stroke),
            Self::Cloud(_) => *self = self.iter().chain([stroke]).collect(),
        }
    }
}

impl Default for Strokes {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

impl FromIterator<Stroke> for Strokes {
    fn from_iter<I: IntoIterator<Item = Stroke>>(strokes: I) -> Self {
        Self::Listed(Vec::from_iter(strokes))
    }
}

/// Indexed triangles and strokes. Never changed once shared, so back ends cache uploads by address.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub vertices: Arc<Vec<Vertex>>,
    /// sRGB and straight alpha, one for each vertex; or empty.
    pub colors: Arc<Vec<[u8; 4]>>,
    /// One for each vertex if any material [needs them](crate::model::Material::needs_extras); or empty.
    pub extras: Arc<Vec<VertexExtra>>,
    pub triangles: Vec<[u32; 3]>,
    pub strokes: Strokes,
}

impl Mesh {
    #[inline]
    pub(crate) fn position(&self, vertex: u32) -> DVec3 {
        Vec3::from(self.vertices[vertex as usize].position).as_dvec3()
    }
}

/// Rounds to `f32` within the range that [`Vertex`] describes. NaN becomes zero.
#[inline]
pub(crate) fn safe_f32(value: f64) -> f32 {
    const LARGEST: f64 = (1u64 << 40) as f64;
    if value.abs() >= 1.0 / LARGEST { value.clamp(-LARGEST, LARGEST) as f32 } else { 0.0 }
}
