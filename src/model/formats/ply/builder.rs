//! Collects the rows of a PLY file into a draft.

use std::ops::Range;

use super::header::Header;
use super::layout::{COLOR, ENDS, Fields, Kind, Layout, NORMAL, POSITION, TEXTURE, UV};
use super::row::Row;
use crate::model::draft::{Draft, NONE, Style, extend_from, strip};
use crate::model::formats::text::decode_name;
use crate::model::formats::{Context, colors};
use crate::model::images::Alpha;
use crate::model::notes::printable;
use crate::model::{Material, TextureMap};

pub(super) struct Builder {
    draft: Draft,
    /// By the header, since faces may come first.
    vertex_count: usize,
    texture_count: usize,
    vertex_colors: Vec<[f32; 4]>,
    vertex_uvs: Vec<[f32; 2]>,
    /// These are empty, or have one for each face or line.
    face_colors: Vec<[f32; 4]>,
    line_colors: Vec<[f32; 4]>,
}

impl Builder {
    pub(super) fn new(header: &Header) -> Self {
        let vertices = header.elements.iter().find(|element| element.name == "vertex");
        Self {
            draft: Draft::plain(Default::default()),
            vertex_count: vertices.map_or(0, |element| element.count),
            texture_count: header.textures.len(),
            vertex_colors: Vec::new(),
            vertex_uvs: Vec::new(),
            face_colors: Vec::new(),
            line_colors: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn add(&mut self, layout: &Layout, row: &Row) -> Result<(), String> {
        let fields = layout.fields(row);
        let color = narrowed(&fields, COLOR.start..COLOR.end - 1).map(|[r, g, b]| {
            [r, g, b, fields.scalars[COLOR.end - 1].map_or(f32::NAN, |a| a as f32)]
        });
        let geometry = &mut self.draft.geometry;
        match layout.kind {
            Kind::Vertex => {
                geometry.positions.extend(numbers(&fields, POSITION));
                geometry.normals.extend(narrowed(&fields, NORMAL));
                self.vertex_uvs.extend(narrowed(&fields, UV));
                self.vertex_colors.extend(color);
            }
            Kind::Face => self.add_face(&fields, color)?,
            Kind::Strips => {
                for one in fields.indices.split(|&index| index == -1.0) {
                    let indices = one.iter().map(|&index| checked(index, self.vertex_count));
                    for triangle in strip(&indices.collect::<Result<Vec<_>, _>>()?) {
                        geometry.corners.extend(triangle);
                        geometry.face_sizes.push(3);
                    }
                }
            }
            Kind::Edge => {
                let ends = numbers(&fields, ENDS).unwrap_or_default();
                let [from, to] = ends.map(|end| checked(end, self.vertex_count));
                extend_from(
                    &mut self.line_colors,
                    geometry.lines.len(),
                    colors::NO_COLOR,
                    color.as_slice(),
                );
                geometry.lines.push([from?, to?]);
            }
            Kind::Other => {}
        }
        self.draft.geometry.check_limits()
    }

    fn add_face(&mut self, fields: &Fields, color: Option<[f32; 4]>) -> Result<(), String> {
        let uvs = fields.corner_uvs.as_chunks::<2>().0;
        let has_uvs = uvs.len() == fields.indices.len() || !self.vertex_uvs.is_empty();
        let texture = fields.scalars[TEXTURE].unwrap_or(0.0);
        let textured = has_uvs && (0.0..self.texture_count as f64).contains(&texture);
        let material = if textured { texture as u32 } else { NONE };
        self.draft.restyle(self.draft.geometry.counts(), Style { material, ..Style::default() });

        let geometry = &mut self.draft.geometry;
        let (start, face) = (geometry.corners.len(), geometry.face_sizes.len());
        for &index in fields.indices {
            geometry.corners.push(checked(index, self.vertex_count)?);
        }
        geometry.close_face(start)?;
        if geometry.face_sizes.len() > face {
            extend_from(&mut self.face_colors, face, colors::NO_COLOR, color.as_slice());
            if uvs.len() == fields.indices.len() {
                geometry.corner_uvs.resize(start, NONE);
                geometry.corner_uvs.extend((geometry.uvs.len() as u32..).take(uvs.len()));
                geometry.uvs.extend(uvs.iter().map(|uv| uv.map(|value| value as f32)));
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self, header: &Header, context: &mut Context) -> Draft {
        let geometry = &mut self.draft.geometry;
        if !geometry.normals.is_empty() {
            geometry.corner_normals = geometry.corners.clone();
        }
        if geometry.uvs.is_empty() && !self.vertex_uvs.is_empty() {
            geometry.uvs = std::mem::take(&mut self.vertex_uvs);
            geometry.corner_uvs = geometry.corners.clone();
        }
        geometry.show_lone_vertices();
        self.draft.colors = colors::to_bytes(&self.vertex_colors);
        self.color_elements();
        self.draft.materials = header.textures.iter().map(|name| textured(name, context)).collect();
        self.draft.textures_replace_colors = true;
        self.draft
    }

    /// Gives each face and line that has a colour its own copies of its vertices, in that colour.
    fn color_elements(&mut self) {
        let Draft { geometry, colors: vertex_colors, .. } = &mut self.draft;
        let mut paint = |indices: &mut [u32], color: Option<[u8; 4]>| {
            for index in indices.iter_mut().filter(|_| color.is_some()) {
                let copy = geometry.positions.len();
                geometry.positions.push(geometry.positions[*index as usize]);
                extend_from(vertex_colors, copy, None, &[color]);
                *index = copy as u32;
            }
        };
        // Where vertices have colours too, those show more.
        if self.vertex_colors.is_empty() {
            let mut rest = geometry.corners.as_mut_slice();
            for (&size, color) in
                geometry.face_sizes.iter().zip(colors::to_bytes(&self.face_colors))
            {
                let face;
                (face, rest) = rest.split_at_mut(size as usize);
                paint(face, color);
            }
        }
        for (line, color) in geometry.lines.iter_mut().zip(colors::to_bytes(&self.line_colors)) {
            paint(line, color);
        }
    }
}

/// The values in `range`, if the row has them all.
#[inline]
fn numbers<const N: usize>(fields: &Fields, range: Range<usize>) -> Option<[f64; N]> {
    let values = &fields.scalars[range];
    values.iter().all(Option::is_some).then(|| std::array::from_fn(|at| values[at].unwrap_or(0.0)))
}

#[inline]
fn narrowed<const N: usize>(fields: &Fields, range: Range<usize>) -> Option<[f32; N]> {
    numbers(fields, range).map(|values| values.map(|value| value as f32))
}

#[inline]
fn checked(index: f64, count: usize) -> Result<u32, String> {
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
    let diffuse_map = Some(TextureMap::plain(image.texture));
    let opacity_map = diffuse_map.filter(|_| image.see_through);
    Material {
        ambient: [1.0; 3],
        diffuse: [1.0; 3],
        specular: [0.0; 3],
        diffuse_map,
        opacity_map,
        ..plain
    }
}
