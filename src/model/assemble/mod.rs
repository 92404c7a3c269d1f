//! Turns a reader's draft into a model: centred, triangulated, with normals and shared vertices.

mod corners;
mod faces;
mod framing;
mod instancing;
pub(super) mod numbering;
mod opacity;
mod placement;
mod runs;
mod smoothing;
mod tangents;
mod triangulate;
mod vertices;

use std::mem::take;
use std::sync::Arc;

use super::formats::Context;
use super::formats::draft::{Draft, NONE};
use super::materials::slots::DIFFUSE_MAP;
use super::rig::{AttachedRig, Rig};
use super::{Checked, Instance, Material, Mesh, Model, Part, Prototype, Run};
use crate::{Error, Result, memory};
use corners::DistinctVertices;
use faces::Faces;
use placement::Placement;
use runs::Runs;
use vertices::VertexTable;

pub(super) fn assemble(draft: Draft, context: Context) -> Result<Model> {
    let path = context.path;
    build(draft, context).map_err(|why| Error::file(path, why))
}

fn build(mut draft: Draft, mut context: Context) -> Checked<Model> {
    crate::threads::start_shared()?;
    let named_materials = (0..draft.materials.len() as u32).collect();
    add_default_material(&mut draft);
    let mut rig = draft.rig.take();
    opacity::reveal(&mut draft, &mut context);
    // Instancing takes the draft's own geometry as one more mesh, and leaves nothing of the draft.
    let (variants, lights) = (take(&mut draft.variants), take(&mut draft.lights));
    let mut model = if draft.instances.is_empty() {
        let options = context.options;
        let (prototype, Placement { origin, unit, bounds, parts, framing }) =
            prototype_of(&mut draft, &mut context, &|done| options.report(done))?;
        let model = Model::bare(vec![Instance::whole(prototype)], (origin, unit), bounds, parts);
        Model { framed: Some(framing.bounds), ..model }
    } else {
        instancing::model_of(&mut draft, rig.as_mut().unwrap_or(&mut Rig::default()), &mut context)?
    };
    if let Some(rig) = &rig {
        let names = rig.cameras.iter().map(|(name, ..)| Part::bytes_for(name.len()));
        memory::ensure(rig.posture_bytes() + names.sum::<usize>())?;
    }
    model.attach(rig.into_iter().map(AttachedRig::whole).collect());
    context.options.report(1.0);
    model.up = context.up;

    (model.materials, model.named_materials) = (draft.materials, named_materials);
    model.textures = context.images.textures.into_iter().map(Arc::new).collect();
    (model.variants, model.lights) = (variants, lights);
    model.length_unit = context.length_unit;
    (model.warnings, model.source_files) = (context.warnings.finish(), context.side_files.seen);
    Ok(model)
}

/// Appends the default material if some span has none, and gives it to all such spans.
fn add_default_material(draft: &mut Draft) {
    let place = draft.materials.len() as u32;
    let of_meshes = draft.meshes.iter_mut().flat_map(|mesh| &mut mesh.spans);
    let mut is_needed = false;
    for span in of_meshes.chain(&mut draft.spans).filter(|span| span.style.material == NONE) {
        (span.style.material, is_needed) = (place, true);
    }
    draft.materials.extend(is_needed.then(Material::default));
}

/// Assembles the draft's own geometry. `report` is told how much of a load that has done.
fn prototype_of(
    draft: &mut Draft,
    context: &mut Context,
    report: &dyn Fn(f32),
) -> Checked<(Prototype, Placement)> {
    draft.geometry.check_limits()?;
    let parts: usize = draft.part_names.iter().map(|name| Part::bytes_for(name.len())).sum();
    let runs = 2 * size_of::<Run>() * draft.spans.len();
    memory::ensure(Faces::bytes_for(&draft.geometry) + parts + runs + size_of::<Prototype>())?;
    let mut placed = placement::place(draft, context)?;
    let runs = Runs::of(draft);
    let colored = runs.all().any(|run| run.vertex_colors);

    let textured = |run: &Run| draft.materials[run.material as usize].maps[DIFFUSE_MAP].is_some();
    if draft.geometry.corner_uvs.is_empty()
        && draft.geometry.uvs.is_empty()
        && runs.triangles.iter().any(textured)
    {
        context.warn("has textures but no texture coordinates, so each shows as one colour");
    }

    let faces = Faces::of(draft);
    report(0.75);
    let distinct = DistinctVertices::of(draft, &faces, context.options.crease_angle)?;
    // Triangles need their normals no more, and the vertices take that memory.
    let polygons = Some(faces).filter(|faces| !faces.are_triangles());
    let mut table = VertexTable::new(draft, colored, take(&mut placed.framing.left_out));
    let corner_vertices = distinct.number(draft, &mut table)?;
    report(0.95);
    let (mut triangles, polygon_edges) =
        triangulate::all(&draft.geometry, polygons, corner_vertices)?;
    tangents::add(&mut table, &mut triangles, &runs.triangles, &draft.materials)?;
    let strokes = table.add_strokes(draft)?;

    let (vertices, colors) = (Arc::new(table.vertices), Arc::new(table.colors));
    let extras = Arc::new(table.extras);
    let prototype = Prototype {
        mesh: Arc::new(Mesh { vertices, colors, extras, triangles, strokes }),
        polygon_edges,
        triangle_runs: runs.triangles,
        line_runs: runs.lines,
        point_runs: runs.points,
        part_count: placed.parts.len() as u32,
        unframed: table.unframed,
        has_strays: placed.framing.strays > 0,
        derived: Default::default(),
    };
    Ok((prototype, placed))
}
