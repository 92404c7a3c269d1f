//! Makes a model of a draft whose meshes are placed by matrices.

use std::mem::{replace, take};
use std::sync::Arc;

use glam::Vec3;

use super::numbering::{PendingInstance, number_instances};
use super::placement::Placement;
use super::prototype_of;
use crate::memory;
use crate::model::formats::Context;
use crate::model::formats::draft::{Draft, DraftInstance, Geometry};
use crate::model::geometry::bounds;
use crate::model::rig::{Deformable, Deformer, Rig, VertexSource};
use crate::model::{Checked, Mesh, Model, Prototype};

/// About the most memory that a vertex or a triangle takes while its mesh is deformed.
const DEFORMED_BYTES: usize = 200;

/// One of a draft's meshes, assembled.
struct Assembled {
    prototype: Arc<Prototype>,
    placed: Placement,
    deformable: Option<Arc<Deformable>>,
}

/// The draft's own geometry comes first. This renumbers the bindings of `rig` to match the model.
pub(super) fn model_of(draft: &mut Draft, rig: &mut Rig, context: &mut Context) -> Checked<Model> {
    let instances = take(&mut draft.instances);
    let own = DraftInstance::in_place(draft.meshes.len());
    let assembled = assemble_meshes(draft, &instances, context)?;

    let lists =
        size_of::<PendingInstance>() * (instances.len() + 1) + size_of_val(&rig.bindings[..]);
    memory::ensure(lists + rig.posture_bytes())?;
    let rest = rig.posture(&[], 0.0);
    let kept = Vec::with_capacity(rig.bindings.len());
    let mut bindings = replace(&mut rig.bindings, kept).into_iter().peekable();
    let numbered = (0..).zip(&instances).map(|(number, instance)| (Some(number), instance));
    let (mut members, mut lost) = (Vec::with_capacity(instances.len() + 1), 0);
    for (number, instance) in [(None, &own)].into_iter().chain(numbered) {
        let mut binding = bindings.next_if(|binding| Some(binding.instance) == number);
        let Some(Assembled { prototype, placed, deformable }) = &assembled[instance.mesh] else {
            continue;
        };
        let draft_from_mesh = bounds::out_of((placed.origin, placed.unit));
        let mut member = PendingInstance {
            prototype: prototype.clone(),
            file_from_mesh: instance.file_from_mesh * draft_from_mesh,
            first_material: 0,
            parts: &placed.parts,
            file_from_parts: Some(instance.file_from_mesh),
            name: &instance.name,
            group: instance.group.as_ref(),
        };
        if let Some(binding) = &mut binding {
            binding.instance = members.len() as u32;
            // The copies at one node morph alike, and so share their shape.
            let earlier =
                rig.bindings.last().filter(|it| it.node == binding.node && it.skin.is_none());
            binding.deformer = earlier.and_then(|it| it.deformer.clone()).or_else(|| {
                deformable.clone().filter(|_| binding.deforms).map(|it| Arc::new(Deformer::new(it)))
            });
            if binding.deformer.is_none() {
                binding.node_from_mesh *= draft_from_mesh;
            } else {
                let size = prototype.mesh.vertices.len() + prototype.primitive_count();
                let joints = binding.skin.map_or(0, |skin| rig.skins[skin as usize].len());
                let weights = rig.nodes[binding.node as usize].weights.len();
                memory::ensure_each(size + 2 * joints + weights + 8, DEFORMED_BYTES)?;
            }
            if let (file_from_mesh, Some(deformed)) = rig.place(binding, &rest) {
                member = PendingInstance {
                    prototype: deformed,
                    file_from_mesh,
                    file_from_parts: None,
                    ..member
                };
            }
        }
        if bounds::is_finite(member.file_from_mesh) {
            members.push(member);
            rig.bindings.extend(binding);
        } else {
            lost += 1;
        }
    }
    if members.is_empty() {
        let why =
            if lost == 0 { "no faces, lines or points" } else { "its matrices are not finite" };
        return Err(format!("holds nothing to draw: {why}"));
    }
    if lost > 0 {
        context.warn(format!("instances whose matrix is not finite are left out ({lost})"));
    }
    number_instances(&members)
}

/// Each of the draft's meshes and then its own geometry; `None` for those that draw nothing.
fn assemble_meshes(
    draft: &mut Draft,
    instances: &[DraftInstance],
    context: &mut Context,
) -> Checked<Vec<Option<Assembled>>> {
    let (meshes, mut materials) = (take(&mut draft.meshes), take(&mut draft.materials));
    let mut is_used = vec![false; meshes.len()];
    instances.iter().for_each(|instance| is_used[instance.mesh] = true);
    is_used.push(true);

    let mut assembled = Vec::new();
    memory::reserve(&mut assembled, is_used.len())?;
    for (mut mesh, is_used) in meshes.into_iter().chain([take(draft)]).zip(is_used) {
        if !is_used || mesh.geometry.counts() == [0; 3] {
            assembled.push(None);
        } else if !mesh.geometry.positions.iter().any(|&at| bounds::is_finite_point(at)) {
            context.warn("a mesh whose coordinates are not finite numbers is left out");
            assembled.push(None);
        } else {
            // Assembling reads the materials, which are lent to each mesh in turn.
            mesh.materials = materials;
            let (prototype, placed) = prototype_of(&mut mesh, context, &|_| ())?;
            materials = mesh.materials;
            let (prototype, deformation) = (Arc::new(prototype), mesh.deformation);
            let deformable = (!deformation.influence_ends.is_empty()).then(|| {
                let (bind, space) = (prototype.clone(), (placed.origin, placed.unit));
                let sources = vertex_sources(&bind.mesh, &mesh.geometry);
                Arc::new(Deformable { bind, space, sources, deformation })
            });
            assembled.push(Some(Assembled { prototype, placed, deformable }));
        }
    }
    draft.materials = materials;
    Ok(assembled)
}

/// `mesh` was assembled from `geometry`, whose faces are all triangles.
fn vertex_sources(mesh: &Mesh, geometry: &Geometry) -> Vec<VertexSource> {
    let mut sources = vec![VertexSource::default(); mesh.vertices.len()];
    let corners = mesh.triangles.as_flattened().iter().zip(&geometry.corners);
    for (corner, (&vertex, &at)) in corners.enumerate() {
        let normal = Vec3::from(mesh.vertices[vertex as usize].normal);
        let sense = geometry.corner_normal(corner).map_or(0.0, |given| given.dot(normal).signum());
        sources[vertex as usize] = VertexSource { at, sense };
    }
    let ends = geometry.lines.iter().copied().chain(geometry.points.iter().map(|&at| [at; 2]));
    for (stroke, ends) in mesh.strokes.iter().zip(ends) {
        for (vertex, at) in stroke.into_iter().zip(ends) {
            sources[vertex as usize] = VertexSource { at, sense: 1.0 };
        }
    }
    sources
}
