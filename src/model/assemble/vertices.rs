//! The vertices of a mesh while it is built, and those of its lines and points.

use glam::Vec3;
use rayon::prelude::*;

use crate::memory::{self, OutOfMemory};
use crate::model::formats::draft::{Draft, Geometry, NONE, Span};
use crate::model::{Stroke, Strokes, Vertex, VertexExtra, safe_f32};

/// A cloud's points become vertices so many at a time.
const POINTS_PER_BATCH: usize = 1 << 17;
/// For a vertex without a colour, in a face whose other vertices have one.
const UNCOLORED: [u8; 4] = [204, 204, 204, 255];

#[derive(Default)]
pub(super) struct VertexTable {
    pub vertices: Vec<Vertex>,
    pub colors: Vec<[u8; 4]>,
    pub extras: Vec<VertexExtra>,
    /// As [`Prototype::unframed`](crate::model::Prototype::unframed).
    pub unframed: Vec<u32>,
    colored: bool,
    extended: bool,
    /// For each position, whether the view is fitted without it; or empty.
    left_out: Vec<bool>,
}

#[inline]
pub(super) fn unit(normal: Vec3) -> [f32; 3] {
    normal.as_dvec3().normalize().to_array().map(safe_f32)
}

impl VertexTable {
    pub(super) fn new(draft: &Draft, colored: bool, left_out: Vec<bool>) -> Self {
        let needs_extras =
            |span: &Span| draft.materials[span.style.material as usize].needs_extras();
        let extended = draft.spans.iter().any(needs_extras);
        Self { colored, extended, left_out, ..Self::default() }
    }

    pub(super) fn reserve(&mut self, more: usize) -> memory::Result<()> {
        memory::ensure(more * size_of::<Vertex>() + if self.colored { 4 * more } else { 0 })?;
        memory::reserve(&mut self.extras, if self.extended { more } else { 0 })?;
        memory::may_fail(|| self.vertices.try_reserve_exact(more)).map_err(|_| OutOfMemory)?;
        memory::may_fail(|| self.colors.try_reserve_exact(if self.colored { more } else { 0 }))
            .map_err(|_| OutOfMemory)
    }

    /// Adds the vertices of lines and points, and returns those as strokes.
    pub(super) fn add_strokes(&mut self, draft: &mut Draft) -> memory::Result<Strokes> {
        let Geometry { lines, points, .. } = &draft.geometry;
        if self.vertices.is_empty()
            && lines.is_empty()
            && !self.extended
            && points.is_sorted_by(|a, b| a < b)
        {
            return self.take_cloud(draft);
        }
        let draft = &*draft;
        let Geometry { positions, lines, points, .. } = &draft.geometry;
        if lines.is_empty() && points.is_empty() {
            return Ok(Strokes::default());
        }
        // A point with a normal cannot share the vertex of a line.
        self.reserve((2 * lines.len()).min(positions.len()) + points.len().min(positions.len()))?;
        memory::ensure(4 * positions.len() + size_of::<Stroke>() * (lines.len() + points.len()))?;
        let mut numbers = vec![NONE; positions.len()];
        let mut number = |position: u32, normal: [f32; 3]| {
            let number = &mut numbers[position as usize];
            if *number == NONE || self.vertices[*number as usize].normal != normal {
                *number = self.push(draft, position, normal, [0.0; 2]);
            }
            *number
        };
        let mut strokes = Vec::with_capacity(lines.len() + points.len());
        for ends in lines {
            let [from, to] = ends.map(|end| number(end, [0.0; 3]));
            strokes.push([from, to, from, from]);
        }
        for (at, &point) in points.iter().enumerate() {
            strokes
                .push([number(point, draft.geometry.point_normal(at).map_or([0.0; 3], unit)); 4]);
        }
        Ok(Strokes::Listed(strokes))
    }

    /// The same for points alone, each at a later position than the one before it. The draft gives
    /// up its positions from the last one down, so that a large cloud is never in memory twice.
    fn take_cloud(&mut self, draft: &mut Draft) -> memory::Result<Strokes> {
        let points = &draft.geometry.points;
        let (count, is_left_out) = (points.len(), |&at: &u32| {
            self.left_out.get(points[at as usize] as usize) == Some(&true)
        });
        self.unframed = if self.left_out.is_empty() {
            Vec::new()
        } else {
            (0..count as u32).filter(is_left_out).collect()
        };
        if self.colored {
            memory::reserve(&mut self.colors, count)?;
            self.colors.extend(points.iter().map(|&point| draft.color(point).unwrap_or(UNCOLORED)));
        }
        draft.colors = Vec::new();
        // Zeroed memory takes up no room until it is written to.
        memory::ensure(count * size_of::<Vertex>())?;
        self.vertices =
            memory::may_fail(|| bytemuck::try_zeroed_vec(count)).map_err(|()| OutOfMemory)?;
        for (batch, vertices) in self.vertices.chunks_mut(POINTS_PER_BATCH).enumerate().rev() {
            let (first, geometry) = (batch * POINTS_PER_BATCH, &mut draft.geometry);
            vertices.par_iter_mut().enumerate().with_min_len(1 << 12).for_each(|(at, vertex)| {
                vertex.position =
                    geometry.positions[geometry.points[first + at] as usize].map(safe_f32);
                vertex.normal = geometry.point_normal(first + at).map_or([0.0; 3], unit);
            });
            geometry.positions.truncate(geometry.points[first] as usize);
            geometry.positions.shrink_to_fit();
        }
        (draft.geometry.normals, draft.geometry.point_normals) = Default::default();
        Ok(Strokes::Cloud(count as u32))
    }

    /// Appends a copy of a vertex, and gives its number.
    pub(super) fn duplicate(&mut self, vertex: u32) -> u32 {
        let vertex = vertex as usize;
        self.vertices.push(self.vertices[vertex]);
        self.colors.extend(self.colors.get(vertex).copied());
        self.extras.extend(self.extras.get(vertex).copied());
        self.vertices.len() as u32 - 1
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        draft: &Draft,
        position: u32,
        normal: [f32; 3],
        uv: [f32; 2],
    ) -> u32 {
        if self.left_out.get(position as usize) == Some(&true) {
            self.unframed.push(self.vertices.len() as u32);
        }
        if self.colored {
            self.colors.push(draft.color(position).unwrap_or(UNCOLORED));
        }
        if self.extended {
            self.extras.push(draft.extras.get(position as usize).copied().unwrap_or_default());
        }
        let position = draft.geometry.positions[position as usize].map(safe_f32);
        self.vertices.push(Vertex { position, normal, uv: uv.map(|value| safe_f32(value.into())) });
        self.vertices.len() as u32 - 1
    }
}
