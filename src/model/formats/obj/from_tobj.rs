//! Takes the models and materials that a caller has read with tobj, whatever its load options were.

use super::libraries::add_materials;
use super::mtl::Definition;
use crate::model::Checked;
use crate::model::formats::draft::{Draft, Geometry, NONE, Style, extend_from};
use crate::model::formats::{Context, cloud, colors};
use crate::model::input::names::{out_of_range, quoted};
use crate::{Error, Result};

/// Each model becomes a part. tobj drops smoothing groups, so the crease angle makes any normals.
pub(in crate::model) fn from_tobj(
    context: &mut Context,
    models: &[tobj::Model],
    materials: &[tobj::Material],
) -> Result<Draft> {
    let mut draft = Draft { textures_replace_colors: true, ..Draft::default() };
    let mut vertex_colors = Vec::new();
    for (part, tobj::Model { name, mesh }) in (0..).zip(models) {
        let material = mesh.material_id.filter(|&number| number < materials.len());
        if material != mesh.material_id {
            context.warn("some meshes use a material that is not in the list, and do without");
        }
        let material = material.map_or(NONE, |number| number as u32);
        draft.restyle(draft.geometry.counts(), Style { material, part, ..Style::default() });
        draft.part_names.push(name.clone());

        let first = draft.geometry.positions.len();
        append(&mut draft.geometry, mesh)
            .map_err(|why| Error::Invalid(format!("tobj model {part}, {}: {why}", quoted(name))))?;
        let own = mesh.vertex_color.as_chunks().0.iter().take(mesh.positions.len() / 3);
        let own: Vec<_> = own.map(|&[r, g, b]| [r as f32, g as f32, b as f32, f32::NAN]).collect();
        extend_from(&mut vertex_colors, first, colors::NO_COLOR, &own);
    }
    cloud::show_lone_vertices(&mut draft.geometry).map_err(Error::Invalid)?;
    draft.colors = colors::to_bytes(&vertex_colors, context)?;
    let library = context.path;
    let definitions: Vec<_> = materials.iter().map(|one| Definition::of(one, library)).collect();
    add_materials(&definitions, &mut draft, context);
    Ok(draft)
}

fn append(geometry: &mut Geometry, mesh: &tobj::Mesh) -> Checked<()> {
    let (first, first_normal, first_uv) =
        (geometry.positions.len(), geometry.normals.len(), geometry.uvs.len());
    let positions = Attribute::new("position", &mesh.positions, &mesh.indices, mesh)?;
    let normals = Attribute::<3>::new("normal", &mesh.normals, &mesh.normal_indices, mesh)?;
    let uvs =
        Attribute::<2>::new("texture coordinate", &mesh.texcoords, &mesh.texcoord_indices, mesh)?;
    geometry.positions.extend(positions.items);
    geometry.normals.extend(normals.items.iter().map(|normal| normal.map(|x| x as f32)));
    geometry.uvs.extend(uvs.items.iter().map(|uv| uv.map(|x| x as f32)));
    geometry.check_limits()?;

    // tobj lists no arities if every face is a triangle.
    let triangles = if mesh.face_arities.is_empty() { mesh.indices.len() / 3 } else { 0 };
    let arities = mesh.face_arities.iter().map(|&arity| arity as usize);
    let arities = arities.chain(std::iter::repeat_n(3, triangles));
    let (corners, listed) = (arities.clone().sum::<usize>(), mesh.indices.len());
    if corners != listed {
        return Err(format!("its faces have {corners} corners, but it has {listed} indices"));
    }
    let mut next = 0;
    for arity in arities {
        let (face, start) = (next..next + arity, geometry.corners.len());
        next += arity;
        geometry.corners.extend(mesh.indices[face.clone()].iter().map(|at| at + first as u32));
        geometry.close_face(start)?;
        if arity >= 3 {
            normals.add_corners(&mut geometry.corner_normals, start, face.clone(), first_normal);
            uvs.add_corners(&mut geometry.corner_uvs, start, face, first_uv);
        }
    }
    Ok(())
}

/// Items of `N` numbers, and the item of each corner. Every index is in range.
struct Attribute<'a, const N: usize> {
    items: &'a [[f64; N]],
    /// Empty if the mesh lacks the attribute.
    indices: &'a [u32],
}

impl<'a, const N: usize> Attribute<'a, N> {
    fn new(
        what: &str,
        numbers: &'a [f64],
        indices: &'a [u32],
        mesh: &'a tobj::Mesh,
    ) -> Checked<Self> {
        let (items, []) = numbers.as_chunks() else {
            return Err(format!("it has {} numbers for {what}s of {N} each", numbers.len()));
        };
        // With `single_index`, the indices of the positions serve for every attribute.
        let shares = indices.is_empty() && items.len() == mesh.positions.len() / 3;
        let indices = if shares { &mesh.indices } else { indices };
        let (found, corners, count) = (indices.len(), mesh.indices.len(), items.len());
        if found != corners && found != 0 {
            return Err(format!("it has {found} {what} indices for {corners} corners"));
        }
        match indices.iter().find(|&&index| index as usize >= count) {
            Some(index) => Err(out_of_range(what, index, count)),
            None => Ok(Self { items, indices }),
        }
    }

    /// Puts the indices of `face` at `start` of a draft's list, in which our items start at `first`.
    fn add_corners(
        &self,
        list: &mut Vec<u32>,
        start: usize,
        face: std::ops::Range<usize>,
        first: usize,
    ) {
        if let Some(indices) = self.indices.get(face) {
            list.resize(start, NONE);
            list.extend(indices.iter().map(|index| index + first as u32));
        }
    }
}
