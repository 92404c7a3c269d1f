//! Adds one glTF primitive to a draft, in the scene's coordinates.

use glam::{DMat3, DMat4, DVec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Index, Mesh, Root};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::{Checked, item, materials};
use crate::memory;
use crate::model::formats::draft::{Draft, Geometry, NONE, extend_from, strip, try_extend_from};
use crate::model::input::limits::VERTICES;
use crate::model::input::names::out_of_range;
use crate::model::materials::srgb::{SRGB, to_byte};
use crate::model::{VertexExtra, cofactors, safe_f32};

/// How many triangles, lines and points a mesh has at most. No primitive counts as none, since
/// even that takes time.
pub(super) fn count_in(root: &Root, mesh: &Mesh) -> Checked<u64> {
    mesh.primitives.iter().try_fold(0u64, |sum, primitive| {
        let listed =
            primitive.indices.or(primitive.attributes.get(&Valid(Semantic::Positions)).copied());
        let listed = listed.map(|index| item(&root.accessors, index, "accessor")).transpose()?;
        let each = if let Valid(mode) = primitive.mode { indices_each(mode) as u64 } else { 1 };
        Ok(sum.saturating_add(listed.map_or(0, |accessor| accessor.count.0 / each).max(1)))
    })
}

/// How many more indices one more triangle, line or point takes.
fn indices_each(mode: Mode) -> usize {
    match mode {
        Mode::Triangles => 3,
        Mode::Lines => 2,
        _ => 1,
    }
}

pub(super) struct Source<'a> {
    pub buffers: &'a Buffers<'a>,
    pub primitive: &'a Primitive,
    /// Whether a skin or morph targets will move its vertices.
    pub deforms: bool,
}

/// What a primitive draws.
pub(super) struct Listed<'a> {
    positions: Accessor<'a>,
    mode: Mode,
    /// Places in `vertices`.
    indices: Vec<u32>,
    /// Items of the primitive's accessors. Each becomes a position of the draft.
    pub vertices: Vec<u32>,
}

impl<'a> Source<'a> {
    /// Nothing for a primitive without positions, which the specification says to skip.
    pub(super) fn list(&self) -> Checked<Option<Listed<'a>>> {
        let Some(positions) = self.attribute(Semantic::Positions, 3, 0)? else { return Ok(None) };
        let Valid(mode) = self.primitive.mode else {
            return Err("a primitive's mode is not one of 0 to 6".to_owned());
        };
        let mut indices = self.indices(positions.count)?;
        let is_flat =
            self.deforms && !self.primitive.attributes.contains_key(&Valid(Semantic::Normals));
        let unshared = if is_flat { unshare(mode, &mut indices)? } else { None };
        let mode = if unshared.is_some() { Mode::Triangles } else { mode };
        let vertices = unshared.unwrap_or_else(|| compact(&mut indices));
        Ok(Some(Listed { positions, mode, indices, vertices }))
    }

    /// Makes room for so many more vertices, and for the corners and points that the draft has
    /// already, in each list that this primitive's attributes go to.
    fn make_room(&self, draft: &mut Draft, vertices: usize) -> Checked<()> {
        let Draft { geometry, colors, .. } = draft;
        let (positions, corners) = (geometry.positions.len() + vertices, geometry.corners.len());
        VERTICES.check(positions as u64)?;
        reach(&mut geometry.positions, positions)?;
        for name in self.primitive.attributes.keys() {
            match name {
                Valid(Semantic::Normals) => {
                    memory::reserve(&mut geometry.normals, vertices)?;
                    reach(&mut geometry.corner_normals, corners)?;
                    reach(&mut geometry.point_normals, geometry.points.len())?;
                }
                Valid(Semantic::TexCoords(_)) => {
                    memory::reserve(&mut geometry.uvs, vertices)?;
                    reach(&mut geometry.corner_uvs, corners)?;
                }
                Valid(Semantic::Colors(0)) => reach(colors, positions)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Returns the primitive's vertex for each position that it adds.
    pub(super) fn add_to(
        &self,
        listed: Listed,
        draft: &mut Draft,
        file_from_mesh: DMat4,
    ) -> Checked<Vec<u32>> {
        let Listed { positions, mode, mut indices, vertices } = listed;
        let used = vertices.iter().map(|&vertex| vertex as usize);
        let linear = DMat3::from_mat4(file_from_mesh);
        let mirrored = linear.determinant() < 0.0;

        let geometry = &mut draft.geometry;
        let (first, first_corner) = (geometry.positions.len(), geometry.corners.len());
        indices.iter_mut().for_each(|index| *index += first as u32);
        let first_point = geometry.points.len();
        connect(geometry, mode, &indices, mirrored)?;
        self.make_room(draft, vertices.len())?;
        let geometry = &mut draft.geometry;
        // Colours are gathered before they are added.
        memory::ensure_each((geometry.corners.len() - first_corner).max(vertices.len()), 8)?;
        let place =
            |vertex| file_from_mesh.transform_point3(positions.get(vertex).into()).to_array();
        geometry.positions.extend(used.clone().map(place));
        // Gives the new corners or points the items of an attribute that start at `start`.
        let index = |list: &mut Vec<u32>, positions: &[u32], new: usize, start: usize| {
            if new < positions.len() {
                list.resize(new, NONE);
                list.extend(positions[new..].iter().map(|&at| at - first as u32 + start as u32));
            }
        };

        if let Some(normals) = self.attribute(Semantic::Normals, 3, positions.count)? {
            let turn = cofactors(linear) * if mirrored { -1.0 } else { 1.0 };
            let turned = |vertex| {
                (turn * DVec3::from(normals.get(vertex))).normalize_or_zero().as_vec3().to_array()
            };
            let start = geometry.normals.len();
            index(&mut geometry.corner_normals, &geometry.corners, first_corner, start);
            index(&mut geometry.point_normals, &geometry.points, first_point, start);
            geometry.normals.extend(used.clone().map(turned));
        }
        let sets =
            |material: Index<_>| materials::coordinate_sets(self.buffers.json, material.value());
        let (first_set, second_set) = self.primitive.material.map_or((0, None), sets);
        let extras = self.extras(second_set, linear, used.clone(), positions.count)?;
        try_extend_from(&mut draft.extras, first, VertexExtra::default(), &extras)?;
        if let Some(uvs) =
            self.attribute(Semantic::TexCoords(first_set as u32), 2, positions.count)?
        {
            index(&mut geometry.corner_uvs, &geometry.corners, first_corner, geometry.uvs.len());
            // glTF's v runs down the image.
            geometry.uvs.extend(
                used.clone().map(|at| uvs.get(at)).map(|[u, v]| [u as f32, (1.0 - v) as f32]),
            );
        }
        if let Some(colors) = self.attribute(Semantic::Colors(0), 3, positions.count)? {
            let uses_alpha =
                |material: Index<_>| materials::uses_alpha(self.buffers.json, material.value());
            let alpha = self.primitive.material.is_some_and(uses_alpha);
            let colors: Vec<_> = used.map(|at| Some(Self::color(colors.get(at), alpha))).collect();
            extend_from(&mut draft.colors, first, None, &colors);
        }
        draft.geometry.check_limits().map(|()| vertices)
    }

    /// The tangents and the second texture coordinates of some vertices; or nothing, without either.
    fn extras(
        &self,
        second_set: Option<u64>,
        file_from_mesh: DMat3,
        vertices: impl ExactSizeIterator<Item = usize>,
        count: usize,
    ) -> Checked<Vec<VertexExtra>> {
        // The specification says to ignore tangents where there are no normals.
        let has_normals = self.primitive.attributes.contains_key(&Valid(Semantic::Normals));
        let tangents =
            self.attribute(Semantic::Tangents, 4, count).ok().flatten().filter(|_| has_normals);
        let uvs = second_set.map(|set| self.attribute(Semantic::TexCoords(set as u32), 2, count));
        let uvs = uvs.transpose()?.flatten();
        let mirror = file_from_mesh.determinant().signum();
        let extra = |vertex: usize| {
            let [x, y, z, sign] = tangents.as_ref().map_or([0.0; 4], |all| all.get(vertex));
            let direction = (file_from_mesh * DVec3::new(x, y, z)).try_normalize();
            let tangent = direction.map_or([0.0; 4], |it| it.extend(sign.signum() * mirror).into());
            let [u, v] = uvs.as_ref().map_or([0.0; 2], |all| all.get(vertex));
            VertexExtra {
                tangent: tangent.map(safe_f32),
                uv: [u, 1.0 - v].map(safe_f32),
                padding: [0.0; 2],
            }
        };
        Ok(if tangents.is_some() || uvs.is_some() {
            memory::ensure_each(vertices.len(), size_of::<VertexExtra>())?;
            vertices.map(extra).collect()
        } else {
            Vec::new()
        })
    }

    fn attribute(
        &self,
        name: Semantic,
        components: usize,
        count: usize,
    ) -> Checked<Option<Accessor<'a>>> {
        let Some(&index) = self.primitive.attributes.get(&Valid(name)) else { return Ok(None) };
        let accessor = Accessor::new(self.buffers, index)?;
        if accessor.components < components || accessor.count < count {
            let name = format!("accessor {}", index.value());
            accessor.require(&name, count.max(accessor.count), components)?;
        }
        Ok(Some(accessor))
    }

    fn indices(&self, vertices: usize) -> Checked<Vec<u32>> {
        let accessor = self.primitive.indices.map(|index| Accessor::new(self.buffers, index));
        let accessor = accessor.transpose()?;
        // The list may grow to twice its length, and `compact` copies it.
        memory::ensure_each(
            accessor.as_ref().map_or(vertices, |it| it.count),
            3 * size_of::<u32>(),
        )?;
        let Some(accessor) = accessor else { return Ok((0..vertices as u32).collect()) };
        let checked = |[vertex]: [f64; 1]| match (0.0..vertices as f64).contains(&vertex) {
            true => Ok(vertex as u32),
            false => Err(out_of_range("vertex", vertex, vertices)),
        };
        (0..accessor.count).map(|at| checked(accessor.get(at))).collect()
    }

    /// In sRGB. Its alpha is dropped unless the material, or one of its variants, has a use for it.
    fn color(color: [f64; 4], keeps_alpha: bool) -> [u8; 4] {
        let [r, g, b] = [0, 1, 2].map(|channel| SRGB.encode(color[channel] as f32));
        [r, g, b, if keeps_alpha { to_byte(color[3] as f32) } else { u8::MAX }]
    }
}

/// Makes room in `list` for `length` items in all.
fn reach<T>(list: &mut Vec<T>, length: usize) -> memory::Result<()> {
    memory::reserve(list, length.saturating_sub(list.len()))
}

/// Lists the vertices to read, and renumbers `indices` into that list. Many primitives may share
/// one long accessor, so the list is never longer than `indices`.
fn compact(indices: &mut [u32]) -> Vec<u32> {
    let (Some(&low), Some(&high)) = (indices.iter().min(), indices.iter().max()) else {
        return Vec::new();
    };
    if ((high - low) as usize) < indices.len() {
        indices.iter_mut().for_each(|index| *index -= low);
        return (low..=high).collect();
    }
    let mut used = indices.to_vec();
    used.sort_unstable();
    used.dedup();
    indices.iter_mut().for_each(|index| *index = used.partition_point(|one| one < index) as u32);
    used
}

/// As [`compact`], but each corner of each triangle gets a vertex of its own: flat faces that share
/// a normal now will not once they are bent. `None`, and no change, if there are no triangles.
fn unshare(mode: Mode, indices: &mut Vec<u32>) -> memory::Result<Option<Vec<u32>>> {
    let mut listed = Geometry::default();
    connect(&mut listed, mode, indices, false)?;
    memory::ensure(size_of_val(&listed.corners[..]))?;
    Ok((!listed.corners.is_empty()).then(|| {
        *indices = (0..listed.corners.len() as u32).collect();
        listed.corners
    }))
}

fn connect(
    geometry: &mut Geometry,
    mode: Mode,
    indices: &[u32],
    mirrored: bool,
) -> memory::Result<()> {
    let Geometry { corners, face_sizes, lines, points, .. } = geometry;
    let most = indices.len() / indices_each(mode);
    match mode {
        Mode::Points => memory::reserve(points, most)?,
        Mode::Lines | Mode::LineStrip | Mode::LineLoop => memory::reserve(lines, most)?,
        _ => memory::reserve(corners, 3 * most).and(memory::reserve(face_sizes, most))?,
    }
    let triangle = |[a, b, c]: [u32; 3]| {
        corners.extend(if mirrored { [a, c, b] } else { [a, b, c] });
        face_sizes.push(3);
    };
    let steps = indices.windows(2).map(|ends| [ends[0], ends[1]]);
    match mode {
        Mode::Points => points.extend(indices),
        Mode::Lines => lines.extend(indices.as_chunks::<2>().0),
        Mode::LineStrip => lines.extend(steps),
        Mode::LineLoop => {
            lines.extend(steps);
            if let [first, .., last] = *indices {
                lines.push([last, first]);
            }
        }
        Mode::Triangles => indices.as_chunks().0.iter().copied().for_each(triangle),
        Mode::TriangleStrip => strip(indices).for_each(triangle),
        Mode::TriangleFan => steps.skip(1).map(|[a, b]| [a, b, indices[0]]).for_each(triangle),
    }
    Ok(())
}
