//! Turns a reader's draft into a model: centred, triangulated, with normals and shared vertices.

mod faces;
mod placement;
mod runs;
mod smoothing;
mod sweep;
mod triangulate;
mod vertices;

use std::sync::Arc;

use super::draft::{Draft, NONE};
use super::formats::Context;
use super::{Material, Mesh, Model};
use crate::Result;
use faces::Faces;
use runs::Runs;

pub(super) fn assemble(mut draft: Draft, mut context: Context) -> Result<Model> {
    draft.geometry.check_limits().map_err(|why| context.error(why))?;
    let placed = placement::place(&mut draft, &mut context)?;

    let own_materials = draft.materials.len();
    if draft.spans.iter().any(|span| span.style.material == NONE) {
        draft.materials.push(Material::default());
        for span in &mut draft.spans {
            span.style.material = span.style.material.min(own_materials as u32);
        }
    }
    let runs = Runs::of(&draft);
    let colored = runs.all().any(|run| run.vertex_colors);
    if runs.all().all(|run| draft.materials[run.material as usize].opacity == 0.0) {
        context.warn("every material is wholly transparent, so nothing shows");
    }

    let textured = |run: &super::Run| draft.materials[run.material as usize].diffuse_map.is_some();
    if draft.geometry.corner_uvs.is_empty()
        && draft.geometry.uvs.is_empty()
        && runs.triangles.iter().any(textured)
    {
        context.warn("has textures but no texture coordinates, so each shows as one colour");
    }

    let faces = Faces::of(&draft);
    context.options.report(0.75);
    let crease_angle = context.options.crease_angle;
    let (mut table, corner_vertices) = vertices::of_faces(&draft, &faces, crease_angle, colored);
    context.options.report(0.95);
    let (triangles, polygon_edges) = triangulate::all(&draft.geometry, &faces, corner_vertices);
    let strokes = table.add_strokes(&draft);
    context.options.report(1.0);

    let (vertices, colors) = (Arc::new(table.vertices), Arc::new(table.colors));
    Ok(Model {
        mesh: Arc::new(Mesh { vertices, colors, triangles, strokes }),
        origin: placed.origin,
        unit: placed.unit,
        bounds: placed.bounds,
        polygon_edges,
        triangle_runs: runs.triangles,
        line_runs: runs.lines,
        point_runs: runs.points,
        materials: draft.materials,
        own_materials,
        textures: Arc::new(context.images.textures),
        parts: placed.parts,
        warnings: context.notes.finish(),
        source_files: context.side_files.seen,
        derived: Default::default(),
    })
}
