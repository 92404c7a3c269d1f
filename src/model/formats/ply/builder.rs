//! Collects the rows of a PLY file into a draft.

use super::element::{Element, Kind, TEXTURE};
use super::header::Header;
use super::row::Row;
use super::vertices::{self, Vertices};
use crate::model::formats::colors::{self, VertexColor};
use crate::model::formats::draft::{Draft, NONE, Style, strip, try_extend_from};
use crate::model::formats::images::Alpha;
use crate::model::formats::plausible::miscounted;
use crate::model::formats::text::decode_name;
use crate::model::formats::{Context, cloud};
use crate::model::input::limits::PRIMITIVES;
use crate::model::input::names::{listed, printable, quoted};
use crate::model::materials::slots::{DIFFUSE_MAP, OPACITY_MAP};
use crate::model::{Checked, Material, TextureMap};
use crate::{Result, memory};

pub(super) struct Builder<'a> {
    header: &'a Header,
    /// How many rows each element has had.
    pub found: Vec<u64>,
    draft: Draft,
    /// Which element holds the vertices.
    vertex_element: Option<usize>,
    vertices: Vertices,
    /// For the first so many faces and lines.
    face_colors: Vec<[f32; 4]>,
    line_colors: Vec<[f32; 4]>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(header: &'a Header) -> Self {
        Self {
            header,
            found: vec![0; header.elements.len()],
            draft: Draft::plain(Default::default()),
            vertex_element: header.elements.iter().position(|one| one.kind == Kind::Vertex),
            vertices: Vertices::default(),
            face_colors: Vec::new(),
            line_colors: Vec::new(),
        }
    }

    pub(super) fn reserve(&mut self, vertices: usize, triangles: usize) -> memory::Result<()> {
        let geometry = &mut self.draft.geometry;
        memory::reserve(&mut geometry.positions, vertices)?;
        memory::reserve(&mut geometry.face_sizes, triangles)?;
        memory::reserve(&mut geometry.corners, 3 * triangles)
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.draft.geometry.positions.len()
    }

    /// Adds a row of the element at `at`.
    #[inline]
    pub(super) fn add(&mut self, at: usize, row: &Row) -> Checked<()> {
        let element = &self.header.elements[at];
        self.found[at] += 1;
        // Faces may come first, and then only the header says how many vertices there will be.
        let vertex_count = match self.vertex_element {
            Some(vertices) if vertices > at => self.header.elements[vertices].count as usize,
            _ => self.vertex_count(),
        };
        let geometry = &mut self.draft.geometry;
        match element.kind {
            Kind::Vertex => self.vertices.add(geometry, element, row)?,
            Kind::Face => self.add_face(element, row, vertex_count)?,
            Kind::Strips => {
                let strips = || row.indices.split(|&index| index == -1.0);
                let count: usize = strips().map(|one| one.len().saturating_sub(2)).sum();
                PRIMITIVES.check((geometry.triangle_count() + count) as u64)?;
                memory::reserve(&mut geometry.corners, 3 * count)?;
                memory::reserve(&mut geometry.face_sizes, count)?;
                memory::ensure_each(row.indices.len(), 2 * size_of::<u32>())?;
                for one in strips() {
                    let indices = one.iter().map(|&index| checked(index, vertex_count));
                    for triangle in strip(&indices.collect::<Checked<Vec<_>>>()?) {
                        geometry.corners.extend(triangle);
                        geometry.face_sizes.push(3);
                    }
                }
            }
            Kind::Edge => {
                for ends in row.vertices(element).windows(2) {
                    add_color(&mut self.line_colors, geometry.lines.len(), element, row)?;
                    let line = [checked(ends[0], vertex_count)?, checked(ends[1], vertex_count)?];
                    memory::push(&mut geometry.lines, line)?;
                }
            }
            Kind::Other => {}
        }
        self.draft.geometry.check_limits()
    }

    /// A short way for the little-endian rows of a plain face element. It takes up to `most` for as
    /// long as they are sound triangles that there is room for, and gives the bytes that those take.
    pub(super) fn add_triangles(&mut self, at: usize, bytes: &[u8], most: u64) -> usize {
        const ROW: usize = 13;
        let (vertex_count, geometry) = (self.vertex_count(), &mut self.draft.geometry);
        let room = (geometry.corners.capacity() - geometry.corners.len()) / 3;
        let room = room.min(geometry.face_sizes.capacity() - geometry.face_sizes.len());
        let most = if self.header.textures.is_empty() { most.min(room as u64) as usize } else { 0 };
        let mut taken = 0;
        for [size, rest @ ..] in bytes.as_chunks::<ROW>().0.iter().take(most) {
            let indices = rest.as_chunks().0;
            let [a, b, c] = [indices[0], indices[1], indices[2]].map(u32::from_le_bytes);
            if *size != 3 || a.max(b).max(c) as usize >= vertex_count {
                break;
            }
            geometry.corners.extend([a, b, c]);
            taken += 1;
        }
        geometry.face_sizes.resize(geometry.face_sizes.len() + taken, 3);
        self.found[at] += taken as u64;
        taken * ROW
    }

    #[inline]
    fn add_face(&mut self, element: &Element, row: &Row, vertex_count: usize) -> Checked<()> {
        let uvs = row.corner_uvs.as_chunks::<2>().0;
        let has_own_uvs = uvs.len() == row.indices.len();
        if !self.header.textures.is_empty() {
            let texture = if element.has(TEXTURE) { row.scalars[TEXTURE] } else { 0.0 };
            let textured = (has_own_uvs || !self.vertices.uvs.is_empty())
                && (0.0..self.header.textures.len() as f64).contains(&texture);
            let material = if textured { texture as u32 } else { NONE };
            memory::reserve(&mut self.draft.spans, 1)?;
            self.draft
                .restyle(self.draft.geometry.counts(), Style { material, ..Style::default() });
        }

        let geometry = &mut self.draft.geometry;
        let (start, face) = (geometry.corners.len(), geometry.face_sizes.len());
        memory::reserve(&mut geometry.corners, row.indices.len())?;
        memory::reserve(&mut geometry.face_sizes, 1)?;
        for &index in &row.indices {
            geometry.corners.push(checked(index, vertex_count)?);
        }
        geometry.close_face(start)?;
        if geometry.face_sizes.len() > face {
            add_color(&mut self.face_colors, face, element, row)?;
            if has_own_uvs {
                let more = geometry.corners.len() - geometry.corner_uvs.len();
                memory::reserve(&mut geometry.corner_uvs, more)?;
                memory::reserve(&mut geometry.uvs, uvs.len())?;
                geometry.corner_uvs.resize(start, NONE);
                geometry.corner_uvs.extend((geometry.uvs.len() as u32..).take(uvs.len()));
                geometry.uvs.extend(uvs.iter().map(|uv| uv.map(|value| value as f32)));
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self, context: &mut Context) -> Result<Draft> {
        for (element, &found) in self.header.elements.iter().zip(&self.found) {
            if found != element.count {
                let rows = format!("{} rows", quoted(&element.name));
                context.warn(miscounted(&rows, element.count, found));
            }
        }
        self.settle_geometry(context).map_err(|why| context.error(why))?;
        let is_cloud = self.draft.geometry.face_sizes.is_empty();
        let shows_intensity;
        (self.draft.colors, shows_intensity) = self.vertices.colors(is_cloud, context)?;
        let face_colors = colors::to_bytes(&self.face_colors, context)?;
        let line_colors = colors::to_bytes(&self.line_colors, context)?;
        self.paint(face_colors, &line_colors).map_err(|why| context.error(why))?;
        self.warn_of_undrawn(shows_intensity, context);
        let names = &self.header.textures;
        self.draft.materials = context
            .with_textures(|context| names.iter().map(|name| textured(name, context)).collect());
        self.draft.textures_replace_colors = true;
        Ok(self.draft)
    }

    /// Gives corners the attributes of their vertices, and draws vertices that nothing else does.
    fn settle_geometry(&mut self, context: &mut Context) -> Checked<()> {
        let geometry = &mut self.draft.geometry;
        let count = geometry.positions.len();
        let used = [&geometry.corners, geometry.lines.as_flattened(), &geometry.points];
        if let Some(&highest) = used.iter().filter_map(|indices| indices.iter().max()).max() {
            checked(highest.into(), count)?;
        }
        if !geometry.normals.is_empty() {
            memory::ensure(size_of_val(&geometry.corners[..]))?;
            geometry.corner_normals = geometry.corners.clone();
        }
        if geometry.uvs.is_empty() && !self.vertices.uvs.is_empty() {
            memory::ensure(size_of_val(&geometry.corners[..]))?;
            geometry.uvs = std::mem::take(&mut self.vertices.uvs);
            geometry.corner_uvs = geometry.corners.clone();
        }
        cloud::show_lone_vertices(geometry)?;
        if geometry.face_sizes.is_empty() && geometry.points.is_empty() {
            geometry.points = cloud::unused_vertices(geometry)?;
        } else if geometry.points.is_empty() && count > 2 * geometry.corners.len() + 100 {
            let unused = cloud::unused_vertices(geometry)?.len();
            context.warn(format!(
                "{unused} of its {count} vertices are in no face, and are not drawn"
            ));
        }
        Ok(())
    }

    fn paint(&mut self, faces: Vec<VertexColor>, lines: &[VertexColor]) -> memory::Result<()> {
        // Vertex colours show more than those of faces, unless they are only a writer's default.
        let own = &self.draft.colors;
        let is_white =
            own.first().is_none_or(|first| first.is_none_or(|color| color[..3] == [u8::MAX; 3]));
        if !faces.is_empty() && colors::is_uniform(own) && (is_white || !colors::is_uniform(&faces))
        {
            colors::paint_faces(&mut self.draft, faces.into_iter())?;
        }
        if lines.is_empty() { Ok(()) } else { colors::paint_lines(&mut self.draft, lines) }
    }

    fn warn_of_undrawn(&self, shows_intensity: bool, context: &mut Context) {
        let mut undrawn = Vec::new();
        for (element, _) in
            self.header.elements.iter().zip(&self.found).filter(|(_, found)| **found > 0)
        {
            if element.kind == Kind::Other {
                undrawn.push(element.name.clone());
            } else if vertices::is_splat(element) {
                context
                    .warn("holds Gaussian splats, which are drawn as points of their mean colour");
            } else {
                let own = element
                    .properties
                    .iter()
                    .filter(|one| vertices::is_undrawn(element, one.role, shows_intensity));
                undrawn.extend(own.map(|property| format!("{} {}", element.name, property.name)));
            }
        }
        if !undrawn.is_empty() {
            context
                .warn(format!("these elements and properties are not drawn: {}", listed(&undrawn)));
        }
    }
}

/// Puts a row's colour, if it has one, at `at` in a list.
#[inline]
fn add_color(
    list: &mut Vec<[f32; 4]>,
    at: usize,
    element: &Element,
    row: &Row,
) -> memory::Result<()> {
    let color = vertices::color(element, row).filter(|color| !color[2].is_nan());
    try_extend_from(list, at, colors::NO_COLOR, color.as_slice())
}

#[inline]
fn checked(index: f64, count: usize) -> Checked<u32> {
    if f64::from(index as u32) == index && (index as usize) < count {
        return Ok(index as u32);
    }
    Err(match count {
        0 => format!("vertex {index} is used, but no vertices are defined"),
        _ => format!("vertex {index} is used, but only vertices 0 to {} are defined", count - 1),
    })
}

fn textured(name: &[u8], context: &mut Context) -> Material {
    let plain = Material { name: printable(&decode_name(name)), ..Material::default() };
    let Some(image) = context.named_texture(name, Alpha::Own) else { return plain };
    let mut maps = plain.maps;
    maps[DIFFUSE_MAP] = Some(TextureMap::plain(image.texture));
    maps[OPACITY_MAP] = maps[DIFFUSE_MAP].filter(|_| image.see_through);
    Material { ambient: [1.0; 3], diffuse: [1.0; 3], specular: [0.0; 3], maps, ..plain }
}
