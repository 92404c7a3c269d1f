//! What every reader produces: the file's polygons, in its own coordinates and order.

use std::sync::Arc;

use glam::DMat4;

use crate::memory::{self, ensure, extend, reserve};
use crate::model::geometry::part::Group;
use crate::model::input::limits::{FACE_CORNERS, PRIMITIVES, VERTICES};
use crate::model::rig::{Deformation, Rig};
use crate::model::{Checked, Material, PunctualLight, VertexExtra};

/// In place of an index: no such attribute, or the default material.
pub(crate) const NONE: u32 = u32::MAX;
/// The smoothing group of faces that keep their own normal.
pub(crate) const FLAT: u32 = 0;
/// The smoothing group of faces that the crease angle decides about.
pub(crate) const BY_ANGLE: u32 = u32::MAX;

/// The axis that points up in a format's files, as a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Up {
    #[default]
    Y,
    Z,
    /// The format's specification says so, or the formula of a shape.
    AlwaysZ,
}

impl Up {
    /// Whether models stand this way without being asked to.
    pub(crate) fn is_binding(self) -> bool {
        self == Self::AlwaysZ
    }
}

/// A model before triangulation. Position indices are in range; any other index may dangle.
#[derive(Default)]
pub(crate) struct Draft {
    pub geometry: Geometry,
    /// sRGB and straight alpha, for the first so many positions.
    pub colors: Vec<Option<[u8; 4]>>,
    /// For the first so many positions.
    pub extras: Vec<VertexExtra>,
    /// In rising order. Each holds until the next, and the first starts at zero.
    pub spans: Vec<Span>,
    pub materials: Vec<Material>,
    /// The names of the material variants.
    pub variants: Vec<String>,
    pub lights: Vec<PunctualLight>,
    pub part_names: Vec<String>,
    /// For the first so many parts.
    pub part_groups: Vec<Option<Arc<Group>>>,
    /// Whether a texture replaces vertex colours, instead of multiplying them. Scanners write the
    /// same colours both ways, and the product would be too dark.
    pub textures_replace_colors: bool,
    /// Meshes that only `instances` draw. Their spans name this draft's materials.
    pub meshes: Vec<Draft>,
    /// Drawn in this order, after the draft's own geometry.
    pub instances: Vec<DraftInstance>,
    /// What moves those. Its bindings count them, in rising order.
    pub(in crate::model) rig: Option<Rig>,
    /// For one of `meshes` that is skinned or morphed. Its faces are all triangles.
    pub(in crate::model) deformation: Deformation,
}

/// One use of one of a draft's meshes.
pub(crate) struct DraftInstance {
    /// Known to be in range.
    pub mesh: usize,
    /// Affine. It may mirror, and if the mesh has one part it may flatten.
    pub file_from_mesh: DMat4,
    /// What its part is called; if this is empty, the mesh's own names are used.
    pub name: String,
    pub group: Option<Arc<Group>>,
}

impl DraftInstance {
    /// Of a mesh that is already in the file's coordinates.
    pub(crate) fn in_place(mesh: usize) -> Self {
        Self { mesh, file_from_mesh: DMat4::IDENTITY, name: String::new(), group: None }
    }
}

#[derive(Default)]
pub(crate) struct Geometry {
    pub positions: Vec<[f64; 3]>,
    pub normals: Vec<[f32; 3]>,
    pub uvs: Vec<[f32; 2]>,
    /// How many corners each face has: three or more.
    pub face_sizes: Vec<u32>,
    /// The position of each corner, face after face.
    pub corners: Vec<u32>,
    /// For the first so many corners.
    pub corner_normals: Vec<u32>,
    /// For the first so many corners.
    pub corner_uvs: Vec<u32>,
    pub lines: Vec<[u32; 2]>,
    pub points: Vec<u32>,
    /// For the first so many points.
    pub point_normals: Vec<u32>,
}

/// Counts of faces, lines and points.
pub(crate) type Counts = [usize; 3];

pub(crate) struct Span {
    pub start: Counts,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Style {
    pub material: u32,
    pub part: u32,
    pub smoothing: u32,
}

impl Default for Style {
    fn default() -> Self {
        Self { material: NONE, part: 0, smoothing: BY_ANGLE }
    }
}

impl Draft {
    /// A draft of one unnamed part in the default material.
    pub(crate) fn plain(geometry: Geometry) -> Self {
        let spans = vec![Span { start: [0; 3], style: Style::default() }];
        Self { geometry, spans, part_names: vec![String::new()], ..Self::default() }
    }

    /// Makes room for one more span and one more part, and for so many bytes of names.
    pub(crate) fn make_room(&mut self, name_bytes: usize) -> memory::Result<()> {
        reserve(&mut self.spans, 1)?;
        reserve(&mut self.part_names, 1)?;
        // An allocation takes some bytes of its own.
        ensure(name_bytes + 32)
    }

    /// Gives `style` to all from `start` on.
    pub(crate) fn restyle(&mut self, start: Counts, style: Style) {
        self.spans.pop_if(|last| last.start == start);
        if self.spans.last().is_none_or(|last| last.style != style) {
            self.spans.push(Span { start, style });
        }
    }

    /// Each span's style, with where it starts and ends.
    pub(crate) fn span_ranges(&self) -> impl Iterator<Item = (Style, Counts, Counts)> {
        let ends = self.spans.iter().skip(1).map(|span| span.start).chain([self.geometry.counts()]);
        self.spans.iter().zip(ends).map(|(span, end)| (span.style, span.start, end))
    }

    /// Each span's style, with the positions that its faces, its lines and its points use.
    pub(crate) fn positions_by_span(&self) -> impl Iterator<Item = (Style, [&[u32]; 3])> {
        let Geometry { face_sizes, corners, lines, points, .. } = &self.geometry;
        let mut corners = corners.as_slice();
        self.span_ranges().map(move |(style, start, end)| {
            let faces;
            (faces, corners) =
                corners.split_at(face_sizes[start[0]..end[0]].iter().sum::<u32>() as usize);
            (style, [faces, lines[start[1]..end[1]].as_flattened(), &points[start[2]..end[2]]])
        })
    }

    pub(crate) fn color(&self, position: u32) -> Option<[u8; 4]> {
        self.colors.get(position as usize).copied().flatten()
    }
}

impl Geometry {
    pub(crate) fn counts(&self) -> Counts {
        [self.face_sizes.len(), self.lines.len(), self.points.len()]
    }

    pub(crate) fn triangle_count(&self) -> usize {
        self.corners.len() - 2 * self.face_sizes.len()
    }

    pub(crate) fn check_limits(&self) -> Checked<()> {
        PRIMITIVES.check((self.triangle_count() + self.lines.len() + self.points.len()) as u64)?;
        VERTICES.check(self.positions.len().max(self.normals.len()).max(self.uvs.len()) as u64)
    }

    /// Makes a face of the corners from `start` on; or a line or a point, if there are too few.
    pub(crate) fn close_face(&mut self, start: usize) -> Checked<()> {
        match self.corners[start..] {
            [] => {}
            [point] => self.points.push(point),
            [from, to] => self.lines.push([from, to]),
            ref corners => {
                FACE_CORNERS.check(corners.len() as u64)?;
                self.face_sizes.push(corners.len() as u32);
                return Ok(());
            }
        }
        self.corners.truncate(start);
        Ok(())
    }

    /// Appends `more`, whose indices already count from the start of `self`.
    pub(crate) fn append(&mut self, more: Self) -> memory::Result<()> {
        try_extend_from(&mut self.corner_normals, self.corners.len(), NONE, &more.corner_normals)?;
        try_extend_from(&mut self.corner_uvs, self.corners.len(), NONE, &more.corner_uvs)?;
        extend(&mut self.positions, &more.positions)?;
        extend(&mut self.normals, &more.normals)?;
        extend(&mut self.uvs, &more.uvs)?;
        extend(&mut self.face_sizes, &more.face_sizes)?;
        extend(&mut self.corners, &more.corners)?;
        extend(&mut self.lines, &more.lines)?;
        extend(&mut self.points, &more.points)
    }
}

/// Puts `more` at `start` of a list that only reaches as far as it has something to say.
pub(crate) fn extend_from<T: Copy>(list: &mut Vec<T>, start: usize, filler: T, more: &[T]) {
    if !more.is_empty() {
        list.resize(start, filler);
        list.extend_from_slice(more);
    }
}

/// The same, where the list may be too long for memory.
#[inline]
pub(crate) fn try_extend_from<T: Copy>(
    list: &mut Vec<T>,
    start: usize,
    filler: T,
    more: &[T],
) -> memory::Result<()> {
    if !more.is_empty() {
        reserve(list, (start + more.len()).saturating_sub(list.len()))?;
    }
    extend_from(list, start, filler, more);
    Ok(())
}

/// The triangles of a strip, all wound as its first is.
pub(crate) fn strip(indices: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let wind = |(at, three): (usize, &[u32])| [three[0], three[1 + at % 2], three[2 - at % 2]];
    indices.windows(3).enumerate().map(wind)
}
